//! Setting up and running a fit.

use super::arguments::{Output, parsed, string};
use super::guard::guard;
use super::handle::{Handle, borrow, borrow_mut, create, free, peek};
use super::model::inhomog_model;
use super::pattern::inhomog_pattern;
use super::report::{Findings, inhomog_report};
use super::status::inhomog_status;
use crate::Model;
use crate::base::memory;
use crate::fit::{self, Options};
use std::ffi::c_char;

/// The settings of a fit. One thread at a time may change them.
pub struct inhomog_fit_options {
    _opaque: [u8; 0],
}

impl Handle for inhomog_fit_options {
    type Value = Options;
}

/// The default settings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_new(
    out: *mut *mut inhomog_fit_options,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(Options::default())) }
}

/// Adds a candidate. The first replaces the default list. A parameter that it has is held fixed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_add_model(
    options: *mut inhomog_fit_options,
    model: *const inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let model = Model::clone(borrow(model, "model")?);
            Ok(memory::push(
                &mut borrow_mut(options, "options")?.models,
                model,
            )?)
        })
    }
}

/// Sets the summary function of the contrast. The default is `F`. Changing it, or another setting of
/// the contrast, has every family fitted by minimum contrast.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_set_statistic(
    options: *mut inhomog_fit_options,
    function: *const c_char,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            borrow_mut(options, "options")?.statistic = parsed(function, "function")?;
            Ok(())
        })
    }
}

/// Sets the contrast's `min_radius`, `max_radius`, `power` or `norm`; the tests' `simulations` or
/// `level`; `merge`, the distance within which sites count as one; or `smoothing`, the bandwidth of
/// the map in local spacings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_set_number(
    options: *mut inhomog_fit_options,
    key: *const c_char,
    value: f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { guard(|| Ok(borrow_mut(options, "options")?.set(string(key, "key")?, value)?)) }
}

/// Sets `estimator` to `auto` (as suits each family) or `contrast`; `choose` to `simplest` or
/// `contrast`; or `trend`, which says when the models follow a map, to `auto`, `always` or `never`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_set_text(
    options: *mut inhomog_fit_options,
    key: *const c_char,
    value: *const c_char,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let options = borrow_mut(options, "options")?;
            Ok(options.set_text(string(key, "key")?, string(value, "value")?)?)
        })
    }
}

/// Keeps sites that coincide, which are merged by default.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_keep_duplicates(
    options: *mut inhomog_fit_options,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            borrow_mut(options, "options")?.merge = None;
            Ok(())
        })
    }
}

/// Releases the settings. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit_options_free(options: *mut inhomog_fit_options) {
    // SAFETY: the contract.
    unsafe { free(options) }
}

/// Fits each candidate to the 2D `sites`, and tests it. NULL `options` mean the defaults.
///
/// This takes seconds: see inhomog_set_progress.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_fit(
    sites: *const inhomog_pattern,
    options: *const inhomog_fit_options,
    seed: u64,
    out: *mut *mut inhomog_report,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let mut options = peek(options).cloned().unwrap_or_default();
            options.seed = seed;
            Ok(Findings::new(fit::fit(borrow(sites, "sites")?, &options)?))
        })
    }
}

/// The p-value of the test that the intensity of 2D `sites` is constant over their window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_stationarity_test(
    sites: *const inhomog_pattern,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            Output::one(out, "out")?.set(fit::stationarity_test(borrow(sites, "sites")?)?.p_value)
        })
    }
}
