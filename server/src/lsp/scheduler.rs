//! Tasks, timers and jobs, made of nothing but what the host offers.

use crate::{Host, Job, Urgency};
use futures::channel::oneshot;
use futures::future::{BoxFuture, FutureExt};
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(super) struct Scheduler {
    pub host: Box<dyn Host>,
    queues: Mutex<Queues>,
}

#[derive(Default)]
struct Queues {
    new_tasks: Vec<BoxFuture<'static, ()>>,
    /// Each with the time at which it rings.
    timers: Vec<(Duration, oneshot::Sender<()>)>,
    /// Those that the host gave back.
    jobs: VecDeque<Job>,
}

/// For the handlers.
impl Scheduler {
    /// Starts a task that no request waits for.
    pub(super) fn spawn<T>(&self, task: impl Future<Output = T> + Send + 'static) {
        self.queues().new_tasks.push(async move { _ = task.await }.boxed());
    }

    pub(super) async fn sleep(&self, duration: Duration) {
        let (sender, rung) = oneshot::channel();
        self.queues().timers.push((self.host.now() + duration, sender));
        _ = rung.await;
    }

    /// Does `work` as a job. It is told whether its result is still wanted, and gives nothing if not.
    pub(super) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce(&dyn Fn() -> bool) -> Option<T> + Send + 'static,
    ) -> Result<T, String> {
        let mut work = Some(work);
        let result = self.run(Urgency::Awaited, move |is_wanted| {
            ControlFlow::Break(work.take().and_then(|work| work(is_wanted)))
        });
        result.await?.ok_or_else(|| "the request was cancelled".to_owned())
    }

    /// Calls `slice` until it breaks with a result, or until the caller is dropped.
    pub(super) async fn compute_in_background<T: Send + 'static>(
        &self,
        mut slice: impl FnMut() -> ControlFlow<T> + Send + 'static,
    ) -> Result<T, String> {
        self.run(Urgency::Background, move |_| slice()).await
    }

    /// Frees something large in a job, since that takes a while.
    pub(super) fn discard(&self, garbage: impl Send + 'static) {
        let mut garbage = Some(garbage);
        let slice = move || {
            drop(garbage.take());
            ControlFlow::Break(())
        };
        self.submit(Job { urgency: Urgency::Awaited, slice: Box::new(slice) });
    }

    /// A panic becomes a message, so that a bug fails one request and not the server.
    async fn run<T: Send + 'static>(
        &self,
        urgency: Urgency,
        mut slice: impl FnMut(&dyn Fn() -> bool) -> ControlFlow<T> + Send + 'static,
    ) -> Result<T, String> {
        let (sender, result) = oneshot::channel();
        let mut unanswered = Some(sender);
        let guarded_slice = move || {
            let Some(sender) = unanswered.take() else { return ControlFlow::Break(()) };
            if sender.is_canceled() {
                return ControlFlow::Break(());
            }
            match janus_io::isolate(|| slice(&|| !sender.is_canceled())) {
                Ok(ControlFlow::Continue(())) => {
                    unanswered = Some(sender);
                    return ControlFlow::Continue(());
                }
                Ok(ControlFlow::Break(value)) => _ = sender.send(Ok(value)),
                Err(bug) => _ = sender.send(Err(bug)),
            }
            ControlFlow::Break(())
        };
        self.submit(Job { urgency, slice: Box::new(guarded_slice) });
        result.await.map_err(|_| "the host dropped a job".to_owned())?
    }

    fn submit(&self, job: Job) {
        if let Some(job) = self.host.offload(job) {
            self.queues().jobs.push_back(job);
        }
    }
}

/// For the server's loop.
impl Scheduler {
    pub(super) fn new(host: impl Host) -> Scheduler {
        Scheduler { host: Box::new(host), queues: Mutex::default() }
    }

    pub(super) fn take_new_tasks(&self) -> Vec<BoxFuture<'static, ()>> {
        std::mem::take(&mut self.queues().new_tasks)
    }

    pub(super) fn ring_timers(&self) {
        let now = self.host.now();
        // Dropping a sender wakes the sleeper.
        self.queues().timers.retain(|(due, _)| now < *due);
    }

    /// Does one slice of the most urgent job that the host gave back.
    pub(super) fn work(&self) {
        let Some(mut job) = self.take_job() else { return };
        if (job.slice)().is_continue() {
            self.queues().jobs.push_back(job);
        }
    }

    /// How long until there is a job to do or a timer to ring; nothing if there is neither.
    pub(super) fn time_to_work(&self) -> Option<Duration> {
        let mut queues = self.queues();
        if !queues.jobs.is_empty() {
            return Some(Duration::ZERO);
        }
        queues.timers.retain(|(_, sleeper)| !sleeper.is_canceled());
        let first_due = queues.timers.iter().map(|(due, _)| *due).min()?;
        Some(first_due.saturating_sub(self.host.now()))
    }

    /// Tasks hold the scheduler, so those that never started would keep it alive.
    pub(super) fn clear(&self) {
        let queues = std::mem::take(&mut *self.queues());
        drop(queues);
    }

    fn take_job(&self) -> Option<Job> {
        let jobs = &mut self.queues().jobs;
        let first_awaited = jobs.iter().position(|job| job.urgency == Urgency::Awaited);
        jobs.remove(first_awaited.unwrap_or(0))
    }

    fn queues(&self) -> MutexGuard<'_, Queues> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
