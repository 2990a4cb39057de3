//! Models, and drawing layouts from them.

use super::arguments::{Output, array, lend_name, parsed, string};
use super::guard::guard;
use super::handle::{Handle, Printable, borrow, create, free, peek};
use super::pattern::inhomog_pattern;
use super::status::{Failure, inhomog_status};
use super::window::inhomog_window;
use crate::Model;
use std::ffi::c_char;

/// A point process with its parameters. It never changes: inhomog_model_with_* make new ones.
pub struct inhomog_model {
    _opaque: [u8; 0],
}

impl Handle for inhomog_model {
    type Value = Printable<Model>;
}

/// Reads a model: `name` or `name:key=value,key=value`, such as `cluster:target=0.6`.
///
/// Parameters may be left for inhomog_model_with_* to add.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_parse(
    text: *const c_char,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || parsed::<Model>(text, "text")) }
}

/// A copy of `model` with a numeric parameter set. Unlike printing the number into text, this is
/// exact and does not depend on the locale.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_with_number(
    model: *const inhomog_model,
    key: *const c_char,
    value: f64,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(borrow(model, "model")?.with(string(key, "key")?, value)?)
        })
    }
}

/// A copy of `model` with a parameter set from text, such as `edge` to `plane`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_with_text(
    model: *const inhomog_model,
    key: *const c_char,
    value: *const c_char,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let model = borrow(model, "model")?;
            Ok(model.with_text(string(key, "key")?, string(value, "value")?)?)
        })
    }
}

/// A copy of `model` with a parameter set to a list of `count` numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_with_list(
    model: *const inhomog_model,
    key: *const c_char,
    values: *const f64,
    count: usize,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let model = borrow(model, "model")?;
            Ok(model.with_list(string(key, "key")?, array(values, count, "values")?)?)
        })
    }
}

/// A model whose layouts, at any count, are as inhomogeneous as `pattern` by the named measure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_matching(
    pattern: *const inhomog_pattern,
    measure: *const c_char,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(Model::matching(
                borrow(pattern, "pattern")?,
                parsed(measure, "measure")?,
            )?)
        })
    }
}

/// The model's name in the catalog. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_name(model: *const inhomog_model) -> *const c_char {
    // SAFETY: the contract.
    unsafe { lend_name(peek(model).map(|model| model.name())) }
}

/// The model as text that inhomog_model_parse reads back exactly. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_text(model: *const inhomog_model) -> *const c_char {
    // SAFETY: the contract.
    unsafe { peek(model).map_or(std::ptr::null(), Printable::text) }
}

/// The value of a numeric parameter.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_number(
    model: *const inhomog_model,
    key: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let model = borrow(model, "model")?;
            let key = string(key, "key")?;
            let absent = || Failure::invalid(format!("{} has no number named `{key}`", **model));
            Output::one(out, "out")?.set(model.number(key).ok_or_else(absent)?)
        })
    }
}

/// Releases a model. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_free(model: *mut inhomog_model) {
    // SAFETY: the contract.
    unsafe { free(model) }
}

/// Draws a layout of exactly `count` nodes, or of a random number with INHOMOG_ANY_COUNT.
///
/// The same model, window, count and seed give the same layout on every machine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_generate(
    model: *const inhomog_model,
    window: *const inhomog_window,
    count: usize,
    seed: u64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let count = (count != usize::MAX).then_some(count);
            Ok(borrow(model, "model")?.generate(borrow(window, "window")?, count, seed)?)
        })
    }
}
