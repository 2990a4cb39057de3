//! What surrounds every call from C: the progress callback, and a wall against panics.

use super::status::{Failure, INHOMOG_ERROR_INTERNAL, INHOMOG_OK, Outcome, inhomog_status};
use std::cell::Cell;
use std::ffi::c_void;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Hears how far a long call has come, from 0 to 1. Return 0 to go on; anything else ends the call
/// with INHOMOG_ERROR_CANCELLED. It must return normally: no longjmp, no C++ exception.
pub type inhomog_progress_callback =
    Option<unsafe extern "C" fn(fraction: f64, user_data: *mut c_void) -> i32>;

/// `with_feature!("formats", outcome)` is that outcome, or a failure in a build without the feature.
macro_rules! with_feature {
    ($feature:literal, $outcome:expr) => {{
        #[cfg(feature = $feature)]
        let outcome = $outcome;
        #[cfg(not(feature = $feature))]
        let outcome = Err(crate::Error::feature_off($feature).into());
        outcome
    }};
}
pub(super) use with_feature;

thread_local! {
    pub(super) static PROGRESS: Cell<(inhomog_progress_callback, *mut c_void)> =
        const { Cell::new((None, std::ptr::null_mut())) };
    /// Set while the callback runs. Calls that it makes itself must not report to it again.
    static REPORTING: Cell<bool> = const { Cell::new(false) };
}

/// Calls from C now running. A count for the process, because worker threads can panic too.
static CALLS: AtomicUsize = AtomicUsize::new(0);

/// Runs `work`, and turns its failure or panic into a status.
pub(super) fn guard(work: impl FnOnce() -> Outcome) -> inhomog_status {
    let mut work = Some(work);
    run(&mut || work.take().map_or(Ok(()), |work| work()))
}

/// The part of `guard` that is compiled once, and not for each function.
fn run(work: &mut dyn FnMut() -> Outcome) -> inhomog_status {
    silence_our_panics();
    CALLS.fetch_add(1, Ordering::Relaxed);
    let outcome = panic::catch_unwind(AssertUnwindSafe(|| with_callback(work)));
    CALLS.fetch_sub(1, Ordering::Relaxed);
    match outcome {
        Ok(Ok(())) => INHOMOG_OK,
        Ok(Err(failure)) => failure.report(),
        Err(payload) => {
            let reason = (payload.downcast_ref::<String>().map(String::as_str))
                .or_else(|| payload.downcast_ref::<&str>().copied())
                .unwrap_or("unknown");
            let message = format!("a fault in inhomog, please report it: {reason}");
            let status = INHOMOG_ERROR_INTERNAL;
            Failure { status, message }.report()
        }
    }
}

fn with_callback(work: &mut dyn FnMut() -> Outcome) -> Outcome {
    if PROGRESS.get().0.is_none() || REPORTING.get() {
        return work();
    }
    let report = |fraction| {
        // Read anew each time: the callback may have replaced itself and released its data.
        let (Some(callback), user_data) = PROGRESS.get() else {
            return true;
        };
        if REPORTING.replace(true) {
            return true;
        }
        // SAFETY: the caller of `inhomog_set_progress` vouched for this pair, on this thread.
        let stop = unsafe { callback(fraction, user_data) };
        REPORTING.set(false);
        stop == 0
    };
    crate::with_progress(report, work)
}

/// Keeps Rust from printing a panic that becomes a status. Other Rust code in a statically linked
/// program shares the hook, so outside our calls the earlier hook still runs.
fn silence_our_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let earlier = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if CALLS.load(Ordering::Relaxed) == 0 {
                earlier(info);
            }
        }));
    });
}

#[cfg(test)]
mod tests {
    use super::super::status::inhomog_last_error;
    use super::*;
    use std::ffi::CStr;

    fn last_error() -> String {
        // SAFETY: the pointer is to this thread's buffer, which always holds a NUL.
        let message = unsafe { CStr::from_ptr(inhomog_last_error()) };
        message.to_str().expect("UTF-8").to_owned()
    }

    #[test]
    fn panic_becomes_a_status_with_its_reason() {
        assert_eq!(guard(|| panic!("index {}", 7)), INHOMOG_ERROR_INTERNAL);
        assert!(last_error().ends_with("index 7"));
        assert_eq!(guard(|| Ok(())), INHOMOG_OK);
    }

    #[test]
    fn long_message_is_cut_between_characters() {
        guard(|| Err(Failure::invalid("é".repeat(5000))));
        assert_eq!(last_error(), "é".repeat(1023));
    }
}
