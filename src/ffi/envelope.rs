//! Simulated envelopes.

use super::arguments::{Output, array, choose, parsed, string};
use super::guard::guard;
use super::handle::{Handle, borrow, create, free, peek};
use super::model::inhomog_model;
use super::pattern::inhomog_pattern;
use super::status::inhomog_status;
use crate::fit::{self, Envelope};
use std::ffi::c_char;

/// A summary function of a pattern beside its simulations under a model. It never changes.
pub struct inhomog_envelope {
    _opaque: [u8; 0],
}

impl Handle for inhomog_envelope {
    type Value = Envelope;
}

/// Tests whether `pattern` could come from `model`, by one summary function at `count` radii.
///
/// Each of the `simulations` has as many nodes as the pattern, unless the model has an intensity.
/// `level`, such as 0.05, is that of the global envelope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_envelope_new(
    pattern: *const inhomog_pattern,
    model: *const inhomog_model,
    function: *const c_char,
    radii: *const f64,
    count: usize,
    simulations: usize,
    level: f64,
    seed: u64,
    out: *mut *mut inhomog_envelope,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let pattern = borrow(pattern, "pattern")?;
            let model = borrow(model, "model")?;
            let summary = parsed(function, "function")?;
            let radii = array(radii, count, "radii")?;
            Ok(fit::envelope(
                pattern,
                model,
                &summary,
                radii,
                simulations,
                level,
                seed,
            )?)
        })
    }
}

/// The number of radii, which is the length of each curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_envelope_count(envelope: *const inhomog_envelope) -> usize {
    // SAFETY: the contract.
    unsafe { peek(envelope).map_or(0, |envelope| envelope.radii.len()) }
}

/// A curve, borrowed: `radii`, `observed`, `mean`, or an edge of a band. The bands are `global_lower`
/// and `global_upper` (extreme rank length), and likewise `pointwise` and `deviation`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_envelope_curve(
    envelope: *const inhomog_envelope,
    name: *const c_char,
    out: *mut *const f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let envelope = borrow(envelope, "envelope")?;
            let curves = [
                ("radii", &envelope.radii),
                ("observed", &envelope.observed),
                ("mean", &envelope.mean),
                ("global_lower", &envelope.global.lower),
                ("global_upper", &envelope.global.upper),
                ("pointwise_lower", &envelope.pointwise.lower),
                ("pointwise_upper", &envelope.pointwise.upper),
                ("deviation_lower", &envelope.deviation.lower),
                ("deviation_upper", &envelope.deviation.upper),
            ];
            Output::one(out, "out")?.set(choose("curve", string(name, "name")?, &curves)?.as_ptr())
        })
    }
}

/// The p-value of the test `global` (extreme rank length) or `deviation` (maximum deviation).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_envelope_p_value(
    envelope: *const inhomog_envelope,
    test: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let envelope = borrow(envelope, "envelope")?;
            let tests = [
                ("global", envelope.p_value),
                ("deviation", envelope.deviation_p_value),
            ];
            Output::one(out, "out")?.set(choose("test", string(test, "test")?, &tests)?)
        })
    }
}

/// Releases an envelope. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_envelope_free(envelope: *mut inhomog_envelope) {
    // SAFETY: the contract.
    unsafe { free(envelope) }
}
