//! Opaque handles: empty types in the interface, boxed values behind them.
//!
//! The types that C sees hold nothing, so that the library's insides are no part of its ABI.

use super::arguments::{Output, c_string, null};
use super::guard::guard;
use super::status::{Outcome, inhomog_status};
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::ops::Deref;
use std::sync::OnceLock;

pub(super) trait Handle {
    /// What a pointer to the handle really points to.
    type Value;
}

/// # Safety
/// `handle` is NULL, or came from [`create`] and is neither freed nor changed for `'a`.
pub(super) unsafe fn peek<'a, H: Handle>(handle: *const H) -> Option<&'a H::Value> {
    // SAFETY: `create` made the pointer from a box of this type.
    unsafe { handle.cast::<H::Value>().as_ref() }
}

/// # Safety
/// As for [`peek`].
pub(super) unsafe fn borrow<'a, H: Handle>(handle: *const H, name: &str) -> Outcome<&'a H::Value> {
    // SAFETY: the caller's promise.
    unsafe { peek(handle) }.ok_or_else(|| null(name))
}

/// # Safety
/// As for [`peek`], and nothing else uses the handle for `'a`.
pub(super) unsafe fn borrow_mut<'a, H: Handle>(
    handle: *mut H,
    name: &str,
) -> Outcome<&'a mut H::Value> {
    // SAFETY: the caller's promise.
    unsafe { handle.cast::<H::Value>().as_mut() }.ok_or_else(|| null(name))
}

/// Guards a call that returns a new handle through `out`, which is NULL if the call fails.
///
/// # Safety
/// `out` is NULL or can be written.
pub(super) unsafe fn create<H: Handle, T: Into<H::Value>>(
    out: *mut *mut H,
    make: impl FnOnce() -> Outcome<T>,
) -> inhomog_status {
    guard(|| {
        // SAFETY: the caller's promise.
        let slot = || unsafe { Output::one(out, "out") };
        slot()?.set(std::ptr::null_mut())?;
        let value: Box<H::Value> = Box::new(make()?.into());
        slot()?.set(Box::into_raw(value).cast())
    })
}

/// # Safety
/// `handle` is NULL, or came from [`create`] and is not used again.
pub(super) unsafe fn free<H: Handle>(handle: *mut H) {
    if !handle.is_null() {
        // SAFETY: `create` made the pointer from a box of this type.
        drop(unsafe { Box::from_raw(handle.cast::<H::Value>()) });
    }
}

/// A value that can lend its text to C. Most are never asked, so the text is made on demand.
pub(super) struct Printable<T> {
    value: T,
    text: OnceLock<CString>,
}

impl<T: Display> Printable<T> {
    pub(super) fn text(&self) -> *const c_char {
        self.text.get_or_init(|| c_string(&self.value)).as_ptr()
    }
}

impl<T> From<T> for Printable<T> {
    fn from(value: T) -> Self {
        let text = OnceLock::new();
        Self { value, text }
    }
}

impl<T> Deref for Printable<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}
