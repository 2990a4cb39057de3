//! Scoped threads, started only for large work.
//!
//! There is no pool: one would hang in a forked child, and simulation runners fork. Callers cut
//! their work into tasks by its size alone, so results do not depend on the number of threads.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::progress::{self, Relay, Stage};

/// The work, in nanoseconds, that pays for starting one thread.
const WORK_PER_THREAD: f64 = 150_000.0;

static LIMIT: AtomicUsize = AtomicUsize::new(0);
static DEFAULT_LIMIT: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    /// Whether this thread shares a job with others already.
    static BUSY: Cell<bool> = const { Cell::new(false) };
}

/// Limits the threads that one call uses, for the whole process. Results do not depend on it.
///
/// 0 restores the default: the environment variable `INHOMOG_THREADS`, or else all cores.
pub fn set_thread_limit(threads: usize) {
    LIMIT.store(threads, Relaxed);
}

/// The most threads that one call uses. See [`set_thread_limit`].
pub fn thread_limit() -> usize {
    if let limit @ 1.. = LIMIT.load(Relaxed) {
        return limit;
    }
    // A lock here could be copied, held, into a forked child. Racing threads store the same value.
    if DEFAULT_LIMIT.load(Relaxed) == 0 {
        let asked = std::env::var("INHOMOG_THREADS")
            .ok()
            .and_then(|text| text.trim().parse().ok());
        let cores = || thread::available_parallelism().map_or(1, usize::from);
        DEFAULT_LIMIT.store(
            asked.filter(|&threads| threads > 0).unwrap_or_else(cores),
            Relaxed,
        );
    }
    DEFAULT_LIMIT.load(Relaxed)
}

/// Runs `task` on every item, and returns the error of the first item that fails.
///
/// `nanoseconds` is a rough estimate of the whole work, and decides whether threads start. Each
/// thread has its own `state`, for buffers. Progress is reported between tasks.
pub(crate) fn for_each_with<I, S>(
    items: I,
    nanoseconds: f64,
    state: impl Fn() -> S + Sync,
    task: impl Fn(&mut S, I::Item) -> Result<()> + Sync,
) -> Result<()>
where
    I: ExactSizeIterator + Send,
{
    let total = items.len();
    let queue = Mutex::new(items.enumerate());
    share(total, nanoseconds, &|job| {
        let mut state = state();
        loop {
            let Some((index, item)) = lock(&queue).next() else {
                return;
            };
            if !job.run(index, item, |item| task(&mut state, item)) {
                return;
            }
        }
    })
}

pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's view of the work.
struct Job<'a> {
    total: usize,
    stage: Stage,
    /// The first item that failed, and why.
    failure: &'a Mutex<Option<(usize, Error)>>,
}

impl Job<'_> {
    /// Runs the task of one item, unless an earlier one has failed. Returns whether to go on.
    fn run<T>(&self, index: usize, item: T, task: impl FnOnce(T) -> Result<()>) -> bool {
        self.may_start(index) && self.note(index, task(item))
    }

    fn may_start(&self, index: usize) -> bool {
        let wanted = lock(self.failure)
            .as_ref()
            .is_none_or(|(first, _)| index < *first);
        wanted && self.note(index, self.stage.report(index as f64 / self.total as f64))
    }

    fn note(&self, index: usize, outcome: Result<()>) -> bool {
        let Err(error) = outcome else { return true };
        let mut failure = lock(self.failure);
        if failure.as_ref().is_none_or(|(first, _)| index < *first) {
            *failure = Some((index, error));
        }
        false
    }
}

/// Runs `worker` on as many threads as the work is worth. It is not generic, so it is compiled once.
#[inline(never)]
fn share(total: usize, nanoseconds: f64, worker: &(dyn Fn(&Job) + Sync)) -> Result<()> {
    let wanted = total.min((nanoseconds / WORK_PER_THREAD) as usize);
    let threads = if wanted < 2 || BUSY.get() {
        1
    } else {
        wanted.min(thread_limit())
    };
    let failure = Mutex::new(None);
    let work = || {
        let _busy = Busy(BUSY.replace(BUSY.get() || threads > 1));
        worker(&Job {
            total,
            stage: Stage::begin(),
            failure: &failure,
        });
    };
    if threads == 1 {
        work();
    } else {
        // The workers might leave this thread no task, and so no chance to hear the callback.
        progress::poll()?;
        let relay = Relay::from_this_thread();
        thread::scope(|scope| {
            // A thread that cannot start leaves its share to the others.
            let workers: Vec<_> = (1..threads)
                .map_while(|_| {
                    thread::Builder::new()
                        .spawn_scoped(scope, || relay.run(work))
                        .ok()
                })
                .collect();
            work();
            // The scope alone does not wait for a thread to exit, and the host may unload the library next.
            for worker in workers {
                worker
                    .join()
                    .unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }
    lock(&failure)
        .take()
        .map_or(Ok(()), |(_, error)| Err(error))
}

struct Busy(bool);

impl Drop for Busy {
    fn drop(&mut self) {
        BUSY.set(self.0);
    }
}

/// [`for_each_with`] for tasks that need no buffers.
pub(crate) fn for_each<I>(
    items: I,
    nanoseconds: f64,
    task: impl Fn(I::Item) -> Result<()> + Sync,
) -> Result<()>
where
    I: ExactSizeIterator + Send,
{
    for_each_with(items, nanoseconds, || (), |(), item| task(item))
}

/// The results of `task` on every item, in order. See [`for_each_with`].
pub(crate) fn map_with<I, S, T: Send>(
    items: I,
    nanoseconds: f64,
    state: impl Fn() -> S + Sync,
    task: impl Fn(&mut S, I::Item) -> Result<T> + Sync,
) -> Result<Vec<T>>
where
    I: ExactSizeIterator + Send,
{
    let mut slots = memory::collect((0..items.len()).map(|_| None))?;
    for_each_with(
        items.zip(&mut slots),
        nanoseconds,
        state,
        |state, (item, slot)| {
            *slot = Some(task(state, item)?);
            Ok(())
        },
    )?;
    let mut results = memory::with_capacity(slots.len())?;
    results.extend(slots.into_iter().flatten());
    Ok(results)
}

/// [`map_with`] for tasks that need no buffers.
pub(crate) fn map<I, T: Send>(
    items: I,
    nanoseconds: f64,
    task: impl Fn(I::Item) -> Result<T> + Sync,
) -> Result<Vec<T>>
where
    I: ExactSizeIterator + Send,
{
    map_with(items, nanoseconds, || (), |(), item| task(item))
}

/// `f(index, item)` of each item, for an `f` that takes a few nanoseconds.
pub(crate) fn mapped<I: Copy + Sync, T: bytemuck::Zeroable + Send>(
    items: &[I],
    f: impl Fn(usize, I) -> T + Sync,
) -> Result<Vec<T>> {
    const CHUNK: usize = 16_384;
    if items.len() <= CHUNK {
        return memory::collect(
            items
                .iter()
                .enumerate()
                .map(|(index, &item)| f(index, item)),
        );
    }
    let mut values = memory::zeros(items.len())?;
    let chunks = values
        .chunks_mut(CHUNK)
        .zip(items.chunks(CHUNK))
        .enumerate();
    // Most of the time goes into touching new pages.
    for_each(
        chunks,
        5.0 * items.len() as f64,
        |(chunk, (values, items))| {
            for (index, (value, &item)) in (chunk * CHUNK..).zip(values.iter_mut().zip(items)) {
                *value = f(index, item);
            }
            Ok(())
        },
    )?;
    Ok(values)
}
