//! Inhomogeneity measures.

use super::arguments::{Output, lend_name, parsed};
use super::guard::guard;
use super::handle::borrow;
use super::pattern::inhomog_pattern;
use super::status::inhomog_status;
use crate::Measure;
use std::ffi::c_char;

/// How inhomogeneous a pattern in the plane is. `name` is `extended_wrap_around`, `wrap_around`,
/// `grid`, `ripley`, `star`, `centered`, `symmetric` or `unanchored`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_measure(
    pattern: *const inhomog_pattern,
    name: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let out = Output::one(out, "out")?;
            out.set(borrow(pattern, "pattern")?.measure(parsed(name, "name")?)?)
        })
    }
}

/// The measure `extended_wrap_around`, and in `term` the name of the term that decided it, which is
/// borrowed for the life of the process.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_extended_wrap_around(
    pattern: *const inhomog_pattern,
    out: *mut f64,
    term: *mut *const c_char,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let out = Output::one(out, "out")?;
            let term = Output::one(term, "term")?;
            let (value, deciding) = borrow(pattern, "pattern")?.extended_wrap_around()?;
            out.set(value)?;
            term.set(lend_name(Some(deciding.name())))
        })
    }
}

/// The name of a measure, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_measure_name(index: usize) -> *const c_char {
    lend_name(Measure::ALL.get(index).map(|measure| measure.name()))
}
