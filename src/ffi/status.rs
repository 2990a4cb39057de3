//! Status codes and the message of a thread's last failure.

use crate::{Error, ErrorKind};
use std::{cell::UnsafeCell, ffi::c_char};

/// What became of a call. Codes are only ever added, so treat an unknown one as a failure.
pub type inhomog_status = i32;

/// The call succeeded.
pub const INHOMOG_OK: inhomog_status = 0;
/// An argument is NULL, malformed, out of its range, or contradicts another.
pub const INHOMOG_ERROR_INVALID_ARGUMENT: inhomog_status = 1;
/// The request is well formed, but not defined for this window, dimension or model.
pub const INHOMOG_ERROR_UNSUPPORTED: inhomog_status = 2;
/// The count or the target cannot be reached with these parameters.
pub const INHOMOG_ERROR_UNREACHABLE: inhomog_status = 3;
/// The work would pass one of the library's stated limits.
pub const INHOMOG_ERROR_LIMIT: inhomog_status = 4;
/// The system refused the memory that the work needs.
pub const INHOMOG_ERROR_OUT_OF_MEMORY: inhomog_status = 5;
/// The progress callback asked to stop.
pub const INHOMOG_ERROR_CANCELLED: inhomog_status = 6;
/// A fault in the library. Handles passed as `const` are still valid.
pub const INHOMOG_ERROR_INTERNAL: inhomog_status = 7;
/// A file cannot be opened or written, or does not hold what it should.
pub const INHOMOG_ERROR_FILE: inhomog_status = 8;

/// Holds the longest hint several times over.
const MESSAGE_CAPACITY: usize = 2048;

thread_local! {
    // A plain array has no destructor, and needs no memory at the moment when there may be none.
    static MESSAGE: UnsafeCell<[u8; MESSAGE_CAPACITY]> = const { UnsafeCell::new([0; MESSAGE_CAPACITY]) };
}

/// A failure on its way to a C caller.
pub(super) struct Failure {
    pub(super) status: inhomog_status,
    pub(super) message: String,
}

pub(super) type Outcome<T = ()> = Result<T, Failure>;

impl Failure {
    pub(super) fn invalid(message: String) -> Self {
        let status = INHOMOG_ERROR_INVALID_ARGUMENT;
        Self { status, message }
    }

    /// Makes this the thread's last failure.
    pub(super) fn report(self) -> inhomog_status {
        let mut length = self.message.len().min(MESSAGE_CAPACITY - 1);
        while !self.message.is_char_boundary(length) {
            length -= 1;
        }
        MESSAGE.with(|message| {
            // SAFETY: only this thread reaches its buffer, and Rust holds no other reference to it.
            let buffer = unsafe { &mut *message.get() };
            buffer[..length].copy_from_slice(&self.message.as_bytes()[..length]);
            buffer[length] = 0;
        });
        self.status
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        let status = match error.kind() {
            ErrorKind::InvalidArgument => INHOMOG_ERROR_INVALID_ARGUMENT,
            ErrorKind::Unsupported => INHOMOG_ERROR_UNSUPPORTED,
            ErrorKind::Unreachable => INHOMOG_ERROR_UNREACHABLE,
            ErrorKind::Limit => INHOMOG_ERROR_LIMIT,
            ErrorKind::OutOfMemory => INHOMOG_ERROR_OUT_OF_MEMORY,
            ErrorKind::Cancelled => INHOMOG_ERROR_CANCELLED,
            ErrorKind::Internal => INHOMOG_ERROR_INTERNAL,
            ErrorKind::File => INHOMOG_ERROR_FILE,
        };
        let message = error.to_string();
        Self { status, message }
    }
}

/// The reason for this thread's last failure: what was wrong, and what would work.
///
/// Never NULL, and empty before the first failure. The thread's next failure overwrites it.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_last_error() -> *const c_char {
    MESSAGE.with(|message| message.get().cast_const().cast())
}
