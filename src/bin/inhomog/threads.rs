//! Sharing the work on a large file among threads.

use std::panic::resume_unwind;
use std::sync::{Barrier, Mutex, MutexGuard, PoisonError};
use std::thread;

/// Runs `worker` on this thread and on further ones, up to `most` in all.
///
/// The workers take their tasks from a queue, so a thread that cannot start leaves its share to the others.
pub fn share(most: usize, worker: impl Fn() + Sync) {
    let started = Barrier::new(2);
    let helper = || {
        started.wait();
        worker();
    };
    thread::scope(|scope| {
        let start = |_| {
            let helper = thread::Builder::new().spawn_scoped(scope, helper).ok()?;
            // A new thread may queue behind this one for milliseconds; one that wakes gets an idle core.
            started.wait();
            Some(helper)
        };
        let helpers: Vec<_> = (1..most.min(inhomog::thread_limit()))
            .map_while(start)
            .collect();
        worker();
        for helper in helpers {
            helper.join().unwrap_or_else(|panic| resume_unwind(panic));
        }
    });
}

pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `work` on each item, in no particular order, on up to `most` threads.
pub fn map<I: Send, T: Send>(
    most: usize,
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync,
) -> Vec<T> {
    let queue = Mutex::new(items);
    let results = Mutex::new(Vec::new());
    share(most, || {
        for result in std::iter::from_fn(|| lock(&queue).next()).map(&work) {
            lock(&results).push(result);
        }
    });
    std::mem::take(&mut lock(&results))
}
