//! Checked views of a C caller's pointers, and strings to lend in return.

use super::status::{Failure, INHOMOG_ERROR_LIMIT, Outcome};
use crate::Error;
use crate::base::{limits, settings};
use std::ffi::{CString, c_char};
use std::mem::MaybeUninit;
use std::str::FromStr;

pub(super) fn null(name: &str) -> Failure {
    Failure::invalid(format!("the argument `{name}` is NULL"))
}

/// # Safety
/// `pointer` is NULL or a string that ends in NUL and outlives `'a`.
pub(super) unsafe fn string<'a>(pointer: *const c_char, name: &str) -> Outcome<&'a str> {
    if pointer.is_null() {
        return Err(null(name));
    }
    // SAFETY: the caller's promise.
    let bytes = unsafe { std::ffi::CStr::from_ptr(pointer) };
    let length = bytes.count_bytes() as f64;
    limits::check(
        length,
        limits::MAX_TEXT_BYTES as f64,
        "bytes of text",
        "Shorten it",
    )?;
    (bytes.to_str()).map_err(|_| Failure::invalid(format!("the argument `{name}` is not UTF-8")))
}

/// # Safety
/// As for [`string`].
pub(super) unsafe fn parsed<T>(pointer: *const c_char, name: &str) -> Outcome<T>
where
    T: FromStr<Err = Error>,
{
    // SAFETY: the caller's promise.
    Ok(unsafe { string(pointer, name) }?.parse()?)
}

/// Refuses what cannot be an array, such as a length of -1, before anything is read.
fn check_array<T>(pointer: *const T, length: usize, name: &str) -> Outcome {
    // Three coordinates for each node of the largest pattern is the most that any call takes.
    const LONGEST: usize = 3 * limits::MAX_NODES;
    if length > LONGEST {
        let message = format!("`{name}` would hold {length} values, but the limit is {LONGEST}");
        let status = INHOMOG_ERROR_LIMIT;
        return Err(Failure { status, message });
    }
    if length > 0 && pointer.is_null() {
        return Err(null(name));
    }
    if length > 0 && !pointer.is_aligned() {
        return Err(Failure::invalid(format!(
            "`{name}` is not aligned for its type"
        )));
    }
    Ok(())
}

/// # Safety
/// `pointer` is NULL or points to `length` values that stay unchanged for `'a`.
pub(super) unsafe fn array<'a, T>(
    pointer: *const T,
    length: usize,
    name: &str,
) -> Outcome<&'a [T]> {
    check_array(pointer, length, name)?;
    if length == 0 {
        return Ok(&[]);
    }
    // SAFETY: not NULL, aligned and of a possible size, as checked; the rest is the caller's promise.
    Ok(unsafe { std::slice::from_raw_parts(pointer, length) })
}

/// The entry of `table` that `name` names.
pub(super) fn choose<T: Copy>(what: &str, name: &str, table: &[(&'static str, T)]) -> Outcome<T> {
    Ok(settings::lookup(what, name, table.iter().copied())?)
}

/// Room for results, checked before the work and written after it. It holds no reference, so it may
/// be the very array that the arguments came in.
pub(super) struct Output<T> {
    pointer: *mut MaybeUninit<T>,
    length: usize,
}

impl<T: Copy> Output<T> {
    /// # Safety
    /// `pointer` is NULL or has room for `length` values until the result is dropped.
    pub(super) unsafe fn array(pointer: *mut T, length: usize, name: &str) -> Outcome<Self> {
        check_array(pointer, length, name)?;
        let pointer = pointer.cast();
        Ok(Self { pointer, length })
    }

    /// # Safety
    /// As for [`Self::array`], with one value.
    pub(super) unsafe fn one(pointer: *mut T, name: &str) -> Outcome<Self> {
        // SAFETY: the caller's promise.
        unsafe { Self::array(pointer, 1, name) }
    }

    /// As [`Self::array`], for `needed` values in a buffer whose capacity the caller states.
    ///
    /// # Safety
    /// As for [`Self::array`], with `capacity` values.
    pub(super) unsafe fn within(
        pointer: *mut T,
        capacity: usize,
        needed: usize,
        name: &str,
    ) -> Outcome<Self> {
        if capacity < needed {
            let message = format!("`{name}` has a capacity of {capacity}, but needs {needed}");
            return Err(Failure::invalid(message));
        }
        // SAFETY: the caller's promise, for fewer values.
        unsafe { Self::array(pointer, needed, name) }
    }

    pub(super) fn fill(self, values: &[T]) -> Outcome {
        for (index, &value) in values.iter().take(self.length).enumerate() {
            // SAFETY: `index` is below the length that the constructor was promised.
            unsafe { self.pointer.add(index).write(MaybeUninit::new(value)) };
        }
        Ok(())
    }

    pub(super) fn set(self, value: T) -> Outcome {
        self.fill(&[value])
    }
}

/// `text` as C reads it, which is up to the first NUL.
pub(super) fn c_string(text: impl ToString) -> CString {
    let mut bytes = text.to_string().into_bytes();
    bytes.truncate(
        bytes
            .iter()
            .position(|&byte| byte == 0)
            .unwrap_or(bytes.len()),
    );
    CString::new(bytes).unwrap_or_default()
}

/// Lends a string, or NULL for none.
pub(super) fn lend(text: Option<&CString>) -> *const c_char {
    text.map_or(std::ptr::null(), |text| text.as_ptr())
}

/// Lends one of the library's fixed names for the life of the process.
pub(super) fn lend_name(name: Option<&'static str>) -> *const c_char {
    use std::collections::BTreeMap;
    use std::sync::{Mutex, PoisonError};
    // Bounded by the names in the library's source. A `CString` keeps its address when the map grows.
    static NAMES: Mutex<BTreeMap<&str, CString>> = Mutex::new(BTreeMap::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    lend(name.map(|name| &*names.entry(name).or_insert_with(|| c_string(name))))
}
