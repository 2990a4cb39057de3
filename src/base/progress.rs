//! Progress reports and cancellation.
//!
//! The callback lives with the calling thread, so no function needs an argument for it. Worker
//! threads share only the flag that says to stop.

use std::cell::{Cell, RefCell};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::base::error::{Error, ErrorKind, Result};

/// The least time between two calls of the callback.
const PAUSE: Duration = Duration::from_millis(10);

struct Watcher {
    /// Absent on worker threads.
    callback: Option<Box<dyn FnMut(f64) -> bool>>,
    cancelled: Arc<AtomicBool>,
    called: Option<Instant>,
    fraction: f64,
}

thread_local! {
    static WATCHER: RefCell<Option<Watcher>> = const { RefCell::new(None) };
    static STAGES: Cell<u32> = const { Cell::new(0) };
}

/// Runs `work`, and lets `callback` follow and stop the library calls in it.
///
/// The callback runs on the calling thread, at most every 10 ms, with the share of the current call
/// that is done. Once it returns `false`, calls fail with [`ErrorKind::Cancelled`].
///
/// ```
/// let (model, window): (inhomog::Model, _) = ("uniform".parse()?, "1x1".parse()?);
/// let stopped = inhomog::with_progress(|_| false, || model.generate(&window, Some(100_000), 1));
/// assert_eq!(stopped.unwrap_err().kind(), inhomog::ErrorKind::Cancelled);
/// # Ok::<(), inhomog::Error>(())
/// ```
pub fn with_progress<T>(
    callback: impl FnMut(f64) -> bool + 'static,
    work: impl FnOnce() -> T,
) -> T {
    watch(Some(Box::new(callback)), Arc::default(), work)
}

fn watch<T>(
    callback: Option<Box<dyn FnMut(f64) -> bool>>,
    cancelled: Arc<AtomicBool>,
    work: impl FnOnce() -> T,
) -> T {
    struct Restore(Option<Watcher>);
    impl Drop for Restore {
        fn drop(&mut self) {
            WATCHER.set(self.0.take());
        }
    }
    let _restore = Restore(WATCHER.replace(Some(Watcher {
        callback,
        cancelled,
        called: None,
        fraction: 0.0,
    })));
    work()
}

/// A point at which long work can be cancelled. Call it every millisecond or so.
pub(crate) fn poll() -> Result<()> {
    notify(None)
}

fn notify(fraction: Option<f64>) -> Result<()> {
    // The watcher is out of its cell while the callback runs, which may itself call the library.
    let Some(mut watcher) = WATCHER.take() else {
        return Ok(());
    };
    watcher.fraction = fraction.unwrap_or(watcher.fraction);
    if let Some(callback) = &mut watcher.callback
        && !watcher.cancelled.load(Relaxed)
        && watcher
            .called
            .is_none_or(|called| called.elapsed() >= PAUSE)
    {
        watcher
            .cancelled
            .store(!callback(watcher.fraction), Relaxed);
        watcher.called = Some(Instant::now());
    }
    let cancelled = watcher.cancelled.load(Relaxed);
    WATCHER.set(Some(watcher));
    if cancelled {
        return Err(Error::new(
            ErrorKind::Cancelled,
            "cancelled by the progress callback",
        ));
    }
    Ok(())
}

/// Work that knows how much of it is done. Only a thread's outermost stage is heard; inner ones poll.
pub(crate) struct Stage {
    outermost: bool,
}

impl Stage {
    pub(crate) fn begin() -> Self {
        Self {
            outermost: STAGES.replace(STAGES.get() + 1) == 0,
        }
    }

    /// Reports the share that is done, and fails if the caller has cancelled.
    pub(crate) fn report(&self, fraction: f64) -> Result<()> {
        notify(self.outermost.then_some(fraction.clamp(0.0, 1.0)))
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        STAGES.set(STAGES.get() - 1);
    }
}

/// Carries the calling thread's cancellation over to its workers.
pub(crate) struct Relay(Option<Arc<AtomicBool>>);

impl Relay {
    pub(crate) fn from_this_thread() -> Self {
        Self(
            WATCHER
                .with_borrow(|watcher| watcher.as_ref().map(|watcher| watcher.cancelled.clone())),
        )
    }

    pub(crate) fn run<T>(&self, work: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(cancelled) => watch(None, cancelled.clone(), work),
            None => work(),
        }
    }
}
