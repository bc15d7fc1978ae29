//! Whether the editor's process still exists.

use sysinfo::{Pid, ProcessRefreshKind, ProcessStatus, ProcessesToUpdate, System};

/// Where the system cannot say, the answer is yes.
pub(super) fn is_running(process: u32) -> bool {
    let (process, own) = (Pid::from_u32(process), Pid::from_u32(std::process::id()));
    let Ok(mut system) = System::new() else { return true };
    let details = ProcessRefreshKind::nothing().without_tasks();
    system.refresh_processes_specifics(ProcessesToUpdate::Some(&[process, own]), false, details);
    if system.process(own).is_none() {
        return true;
    }
    // A zombie has ended, and only its parent has not noticed.
    system
        .process(process)
        .is_some_and(|found| !matches!(found.status(), ProcessStatus::Zombie | ProcessStatus::Dead))
}
