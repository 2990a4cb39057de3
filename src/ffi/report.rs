//! Reading what a fit found.

use super::arguments::{Output, c_string, choose, lend, lend_name, string};
use super::envelope::inhomog_envelope;
use super::guard::guard;
use super::handle::{Handle, borrow, create, free, peek};
use super::model::inhomog_model;
use super::status::{Failure, INHOMOG_ERROR_UNREACHABLE, Outcome, inhomog_status};
use crate::fit::{Bound, Candidate, Evenness, Report};
use std::ffi::{CString, c_char};

/// The outcome of a fit. It never changes.
///
/// Its candidates are numbered from 0: the best or else the nearest miss, then those that passed by
/// rising contrast, then the others.
pub struct inhomog_report {
    _opaque: [u8; 0],
}

impl Handle for inhomog_report {
    type Value = Findings;
}

/// A report, with its sentences as C strings.
pub(super) struct Findings {
    pub(super) report: Report,
    verdict: CString,
    warnings: Vec<CString>,
    reasons: Vec<CString>,
}

impl Findings {
    pub(super) fn new(report: Report) -> Self {
        let reason = |candidate: &Candidate| c_string(candidate.reason.as_deref().unwrap_or(""));
        Self {
            verdict: c_string(report.verdict()),
            warnings: report.warnings.iter().map(c_string).collect(),
            reasons: report.candidates.iter().map(reason).collect(),
            report,
        }
    }

    fn candidate(&self, index: usize) -> Outcome<&Candidate> {
        nth(&self.report.candidates, index, "candidate")
    }
}

fn nth<'a, T>(items: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    let past = || {
        format!(
            "there is no {what} {index}; there are {}, from 0",
            items.len()
        )
    };
    items.get(index).ok_or_else(|| Failure::invalid(past()))
}

/// What the fit did not arrive at.
fn absent(message: String) -> Failure {
    let status = INHOMOG_ERROR_UNREACHABLE;
    Failure { status, message }
}

fn ruled_out(candidate: &Candidate) -> Failure {
    let reason = candidate.reason.as_deref().unwrap_or_default();
    absent(format!(
        "{} was not fitted and simulated: {reason}",
        candidate.name
    ))
}

/// One family of models, fitted and tested. Its strings are borrowed from the report.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct inhomog_candidate {
    /// The model's name.
    pub name: *const c_char,
    /// Why it did not pass; empty if it did.
    pub reason: *const c_char,
    /// Its distance from the sites' summary function; NaN if it was not fitted.
    pub contrast: f64,
    /// Of the global envelope test; NaN if it was not simulated.
    pub p_value: f64,
    /// The number of its parameters, for inhomog_report_estimate.
    pub estimate_count: usize,
    /// 1 if that test accepts it, otherwise 0.
    pub passed: i32,
    /// 1 if it passed with fewer parameters than the best, otherwise 0.
    pub simpler: i32,
}

/// A fitted parameter.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct inhomog_estimate {
    /// Its key in model text. Borrowed.
    pub name: *const c_char,
    /// Its value in the fitted model.
    pub value: f64,
    /// The start of its bootstrap interval; NaN if the model was not simulated, or is not the best of
    /// the default candidates.
    pub lower: f64,
    /// The end of that interval.
    pub upper: f64,
    /// -1 or 1 if the value lies on the lower or upper bound of its range, otherwise 0.
    pub bound: i32,
}

/// The best model. If no candidate passed there is none, and the status is INHOMOG_ERROR_UNREACHABLE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_best(
    report: *const inhomog_report,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let report = &borrow(report, "report")?.report;
            let best = report.best().and_then(|best| best.model.clone());
            best.ok_or_else(|| absent(report.verdict()))
        })
    }
}

/// The conclusion, in a sentence or two. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_verdict(report: *const inhomog_report) -> *const c_char {
    // SAFETY: the contract.
    unsafe { lend(peek(report).map(|findings| &findings.verdict)) }
}

/// Something that weakens the result, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_warning(
    report: *const inhomog_report,
    index: usize,
) -> *const c_char {
    // SAFETY: the contract.
    unsafe { lend(peek(report).and_then(|findings| findings.warnings.get(index))) }
}

/// A figure of the whole fit: the `count` and `intensity` of the merged sites, the contrast's
/// `max_radius`, `stationarity_p_value`, `trend`, which is 1 if stationarity is rejected, or
/// `undecided`, which is 1 if the sites' clustering cannot be told from a trend. Under a map there are its
/// `smoothing` and the twins' `separation` from the sites; `contrast_f`, `contrast_g`, `contrast_k` and
/// `contrast_j` are those of candidate 0. A figure that does not apply is NaN.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_number(
    report: *const inhomog_report,
    name: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let report = &borrow(report, "report")?.report;
            let contrast = |of: &str| {
                report
                    .contrasts
                    .iter()
                    .find(|(name, _)| *name == of)
                    .map_or(f64::NAN, |found| found.1)
            };
            let numbers = [
                ("count", report.sites.count() as f64),
                ("intensity", report.intensity),
                ("max_radius", report.options.max_radius.unwrap_or(f64::NAN)),
                ("stationarity_p_value", report.stationarity.p_value),
                ("trend", f64::from(u8::from(report.trend))),
                (
                    "undecided",
                    f64::from(u8::from(report.evenness() == Evenness::Undecided)),
                ),
                ("smoothing", report.options.smoothing.unwrap_or(f64::NAN)),
                ("separation", report.separation.unwrap_or(f64::NAN)),
                ("contrast_f", contrast("F")),
                ("contrast_g", contrast("G")),
                ("contrast_k", contrast("K")),
                ("contrast_j", contrast("J")),
            ];
            Output::one(out, "out")?.set(choose("figure", string(name, "name")?, &numbers)?)
        })
    }
}

/// The number of candidates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_count(report: *const inhomog_report) -> usize {
    // SAFETY: the contract.
    unsafe { peek(report).map_or(0, |findings| findings.report.candidates.len()) }
}

/// How a candidate fared.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_candidate(
    report: *const inhomog_report,
    candidate: usize,
    out: *mut inhomog_candidate,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let findings = borrow(report, "report")?;
            let found = findings.candidate(candidate)?;
            let simpler = findings.report.simpler();
            Output::one(out, "out")?.set(inhomog_candidate {
                name: lend_name(Some(found.name)),
                reason: lend(findings.reasons.get(candidate)),
                contrast: found.contrast.unwrap_or(f64::NAN),
                p_value: found.p_value.unwrap_or(f64::NAN),
                estimate_count: found.parameters.len(),
                passed: found.passed.into(),
                simpler: simpler
                    .iter()
                    .any(|&other| std::ptr::eq(other, found))
                    .into(),
            })
        })
    }
}

/// One of a candidate's parameters. The first is the intensity.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_estimate(
    report: *const inhomog_report,
    candidate: usize,
    index: usize,
    out: *mut inhomog_estimate,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let candidate = borrow(report, "report")?.candidate(candidate)?;
            let estimate = nth(&candidate.parameters, index, "estimate")?;
            let [lower, upper] = estimate.interval.unwrap_or([f64::NAN; 2]);
            Output::one(out, "out")?.set(inhomog_estimate {
                name: lend_name(Some(estimate.name)),
                value: estimate.value,
                lower,
                upper,
                bound: estimate
                    .bound
                    .map_or(0, |bound| if bound == Bound::Lower { -1 } else { 1 }),
            })
        })
    }
}

/// A candidate's fitted model, whether or not it passed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_model(
    report: *const inhomog_report,
    candidate: usize,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let candidate = borrow(report, "report")?.candidate(candidate)?;
            candidate.model.clone().ok_or_else(|| ruled_out(candidate))
        })
    }
}

/// A candidate's envelope of `F`, `G`, `K` or `J`; under a map also of `L`, in local spacings.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_envelope(
    report: *const inhomog_report,
    candidate: usize,
    function: *const c_char,
    out: *mut *mut inhomog_envelope,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let candidate = borrow(report, "report")?.candidate(candidate)?;
            let named: Vec<_> = candidate
                .envelopes
                .iter()
                .map(|envelope| (envelope.summary.name(), envelope))
                .collect();
            if named.is_empty() {
                return Err(ruled_out(candidate));
            }
            Ok(choose("function", string(function, "function")?, &named)?.clone())
        })
    }
}

/// Releases a report. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_report_free(report: *mut inhomog_report) {
    // SAFETY: the contract.
    unsafe { free(report) }
}
