//! Keeping a long run in touch with its terminal: progress, and Ctrl-C.

use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const QUIET_TIME: Duration = Duration::from_secs(1);

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(crate) struct Supervisor {
    /// Nothing if the run shows its own progress.
    quiet_since: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Supervisor {
    pub(crate) fn start(shows_progress: bool) -> Supervisor {
        // A second Ctrl-C is for a run that cannot answer the first. Without a handler, the first ends it.
        _ = ctrlc::set_handler(|| {
            if INTERRUPTED.swap(true, Ordering::Relaxed) {
                std::process::exit(130);
            }
        });
        Supervisor { quiet_since: shows_progress.then(Instant::now), bar: None }
    }

    /// Whether the run may go on. The progress line is drawn only on a terminal.
    pub(crate) fn proceed(&mut self, steps: u64) -> bool {
        if self.quiet_since.is_some_and(|since| since.elapsed() > QUIET_TIME) {
            let style = || {
                ProgressStyle::with_template("{spinner} {msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner())
            };
            let bar = self.bar.get_or_insert_with(|| ProgressBar::new_spinner().with_style(style()));
            bar.set_message(format!(
                "{} steps; Ctrl-C stops the run and says where it is",
                HumanCount(steps)
            ));
            bar.tick();
        }
        !self.is_interrupted()
    }

    pub(crate) fn is_interrupted(&self) -> bool {
        INTERRUPTED.load(Ordering::Relaxed)
    }

    /// Takes the progress line away before something else is printed.
    pub(crate) fn clear(&mut self) {
        self.bar.take().inspect(|bar| bar.finish_and_clear());
        self.quiet_since = self.quiet_since.map(|_| Instant::now());
    }
}
