//! Patterns: making one from positions, and reading it.

use super::arguments::{Output, array, lend_name, string};
use super::guard::guard;
use super::handle::{Handle, borrow, create, free, peek};
use super::status::{Failure, inhomog_status};
use super::window::inhomog_window;
use crate::Pattern;
use crate::base::memory;
use std::ffi::c_char;

/// Nodes in a window, generated or observed. It never changes.
pub struct inhomog_pattern {
    _opaque: [u8; 0],
}

impl Handle for inhomog_pattern {
    type Value = Pattern;
}

/// A pattern of the caller's `count` points, which are copied. All must lie in the window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_new(
    window: *const inhomog_window,
    coords: *const f64,
    count: usize,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let window = borrow(window, "window")?;
            let coords = array(coords, count.saturating_mul(window.dimension()), "coords")?;
            Ok(Pattern::new(window, memory::copy(coords)?)?)
        })
    }
}

/// The number of nodes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_count(pattern: *const inhomog_pattern) -> usize {
    // SAFETY: the contract.
    unsafe { peek(pattern).map_or(0, Pattern::count) }
}

/// The number of coordinates of each node: 1, 2 or 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_dimension(pattern: *const inhomog_pattern) -> usize {
    // SAFETY: the contract.
    unsafe { peek(pattern).map_or(0, Pattern::dimension) }
}

/// The positions: count times dimension values, x0 y0 x1 y1 ... Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_coords(pattern: *const inhomog_pattern) -> *const f64 {
    // SAFETY: the contract.
    unsafe { peek(pattern).map_or(std::ptr::null(), |pattern| pattern.coords().as_ptr()) }
}

/// A copy of the pattern's window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_window(
    pattern: *const inhomog_pattern,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(borrow(pattern, "pattern")?.window().clone())) }
}

/// The name of one of the values that were solved for while the pattern was generated, such as the
/// `pull` that met a target. NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_parameter_name(
    pattern: *const inhomog_pattern,
    index: usize,
) -> *const c_char {
    // SAFETY: the contract.
    unsafe { lend_name(peek(pattern).and_then(|pattern| Some(pattern.parameters().get(index)?.0))) }
}

/// The value that a parameter was solved to.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_parameter(
    pattern: *const inhomog_pattern,
    name: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            let name = string(name, "name")?;
            let value = pattern
                .parameter(name)
                .ok_or_else(|| not_solved(pattern, name))?;
            Output::one(out, "out")?.set(value)
        })
    }
}

fn not_solved(pattern: &Pattern, name: &str) -> Failure {
    let names: Vec<_> = pattern.parameters().iter().map(|entry| entry.0).collect();
    let names = if names.is_empty() {
        "none".to_owned()
    } else {
        names.join(", ")
    };
    Failure::invalid(format!(
        "this pattern has no solved parameter `{name}`; it has {names}"
    ))
}

/// One of the warnings that came with a generated pattern, such as that its nodes coincide. Show
/// them to the user. NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_warning(
    pattern: *const inhomog_pattern,
    index: usize,
) -> *const c_char {
    // SAFETY: the contract.
    let notes = unsafe { peek(pattern) }.map_or(&[][..], Pattern::notes);
    let warning = notes.iter().filter(|note| note.is_warning()).nth(index);
    warning.map_or(std::ptr::null(), |note| note.as_c_str().as_ptr())
}

/// Releases a pattern. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_free(pattern: *mut inhomog_pattern) {
    // SAFETY: the contract.
    unsafe { free(pattern) }
}
