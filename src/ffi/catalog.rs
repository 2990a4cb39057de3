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
