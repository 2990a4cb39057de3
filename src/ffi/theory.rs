//! What theory predicts.

use super::arguments::{Output, array, lend_name, parsed, string};
use super::guard::guard;
use super::handle::borrow;
use super::model::inhomog_model;
use super::operations::edge_of;
use super::pattern::inhomog_pattern;
use super::status::inhomog_status;
use crate::theory::{Quantity, quantities};
use std::ffi::c_char;

/// A number from the papers' theory, such as `thinning_survival:k=37,radius=2,parent_intensity=2.5`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_theory(quantity: *const c_char, out: *mut f64) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| Output::one(out, "out")?.set(parsed::<Quantity>(quantity, "quantity")?.value()?))
    }
}

/// A law or a density from the papers' theory at `count` arguments, into the `count` values of `out`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_theory_curve(
    quantity: *const c_char,
    arguments: *const f64,
    count: usize,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let quantity: Quantity = parsed(quantity, "quantity")?;
            let out = Output::array(out, count, "out")?;
            out.fill(&quantity.curve(array(arguments, count, "arguments")?)?)
        })
    }
}

/// The name of a quantity for inhomog_theory, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_theory_name(index: usize) -> *const c_char {
    lend_name(quantities().get(index).map(|info| info.name()))
}

/// A model's own summary function in unbounded space of `dimension` 1, 2 or 3, at `count` radii.
/// Where none is known, the status is INHOMOG_ERROR_UNSUPPORTED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_summary(
    model: *const inhomog_model,
    function: *const c_char,
    dimension: usize,
    radii: *const f64,
    count: usize,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let model = borrow(model, "model")?;
            let function = string(function, "function")?;
            let out = Output::array(out, count, "out")?;
            out.fill(&model.theoretical_summary(
                function,
                dimension,
                array(radii, count, "radii")?,
            )?)
        })
    }
}

/// The mean interference-to-signal ratio when the nodes are base stations, at a path loss `exponent`.
/// `edge` is `wrap`, `border`, or empty for `wrap` in a box and `border` elsewhere. The mean is over
/// `users` places, or with 0 a default number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_misr(
    pattern: *const inhomog_pattern,
    exponent: f64,
    edge: *const c_char,
    users: usize,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            let out = Output::one(out, "out")?;
            out.set(pattern.misr(
                exponent,
                edge_of(edge, pattern)?,
                (users > 0).then_some(users),
            )?)
        })
    }
}
