//! The catalog of models, and writing numbers into text of their syntax.

use super::arguments::{Output, lend_name, string};
use super::guard::guard;
use super::status::{Failure, inhomog_status};
use crate::base::settings::Exact;
use crate::{Parameter, catalog};
use std::ffi::c_char;

/// The name of a model, or NULL when `model` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_name(model: usize) -> *const c_char {
    lend_name(catalog().get(model).map(|info| info.name()))
}

/// What a model is, in one line. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_description(model: usize) -> *const c_char {
    lend_name(catalog().get(model).map(|info| info.description()))
}

/// Text that shows a model with its parameters. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_example(model: usize) -> *const c_char {
    lend_name(catalog().get(model).map(|info| info.example()))
}

/// 1 if a model's mean density can follow a map; otherwise 0.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_follows_maps(model: usize) -> i32 {
    catalog()
        .get(model)
        .is_some_and(|info| info.follows_maps())
        .into()
}

fn parameter(model: usize, index: usize) -> Option<&'static Parameter> {
    catalog().get(model)?.parameters().get(index)
}

/// The key of one of a model's parameters, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_parameter_name(model: usize, index: usize) -> *const c_char {
    lend_name(parameter(model, index).map(Parameter::name))
}

/// What that parameter means. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_parameter_description(
    model: usize,
    index: usize,
) -> *const c_char {
    lend_name(parameter(model, index).map(Parameter::description))
}

/// That parameter's default as text, or NULL if it has none. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_parameter_default(model: usize, index: usize) -> *const c_char {
    lend_name(parameter(model, index).and_then(Parameter::default))
}

/// The numbers that a parameter takes.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct inhomog_parameter_range {
    /// The least, or NaN if it takes only words or a list. "Above 0" starts at 1e-300.
    pub lowest: f64,
    /// The greatest, or NaN likewise.
    pub highest: f64,
    /// 1 if it takes only whole numbers; otherwise 0.
    pub is_integer: i32,
    /// 1 if it takes a list of numbers; otherwise 0.
    pub is_list: i32,
}

/// The numbers that this parameter takes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_catalog_parameter_range(
    model: usize,
    index: usize,
    out: *mut inhomog_parameter_range,
) -> inhomog_status {
    guard(|| {
        let parameter = parameter(model, index)
            .ok_or_else(|| Failure::invalid(format!("model {model} has no parameter {index}")))?;
        let (lowest, highest) = parameter
            .range()
            .map_or((f64::NAN, f64::NAN), |range| range.into_inner());
        // SAFETY: the contract.
        unsafe { Output::one(out, "out") }?.set(inhomog_parameter_range {
            lowest,
            highest,
            is_integer: parameter.is_integer().into(),
            is_list: parameter.is_list().into(),
        })
    })
}

/// One of the words that it takes beside any numbers, or NULL when `word` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_catalog_parameter_word(
    model: usize,
    index: usize,
    word: usize,
) -> *const c_char {
    lend_name(parameter(model, index).and_then(|parameter| parameter.words().get(word).copied()))
}

/// Writes `text` with `key=value` added into `out`, exactly and whatever the locale: for the numbers
/// of a summary function, a quantity, a placement or a walk. `out` has room for `capacity` bytes,
/// of which the lengths of `text` and `key` and 32 more are always enough. It may be `text` itself.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_text_with_number(
    text: *const c_char,
    key: *const c_char,
    value: f64,
    out: *mut c_char,
    capacity: usize,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let text = string(text, "text")?;
            let key = string(key, "key")?;
            if key.is_empty() || key.contains([':', ',', '=']) {
                return Err(Failure::invalid(format!("`{key}` is no parameter's key")));
            }
            let separator = if text.contains(':') { ',' } else { ':' };
            let longer = format!("{text}{separator}{key}={}\0", Exact(value));
            Output::within(out.cast::<u8>(), capacity, longer.len(), "out")?.fill(longer.as_bytes())
        })
    }
}
