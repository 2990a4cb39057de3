//! The steps of a fit, in order.

use super::sites::{self, ADVISED_SITES};
use super::study::Study;
use super::{Candidate, DEFAULT_MODELS, Options, Report, candidate, stationarity};
use crate::base::error::Result;
use crate::base::progress::Stage;
use crate::base::settings::Rounded;
use crate::geometry::Pattern;
use crate::models::Model;

/// Fits each candidate to 2D sites by minimum contrast, tests it, and ranks the results.
///
/// The sites and the options decide the report, on any number of threads. Use
/// [`with_progress`](crate::with_progress) to follow or cancel it.
pub fn fit(pattern: &Pattern, options: &Options) -> Result<Report> {
    run(pattern, options).map_err(|error| error.about("fit"))
}

fn run(pattern: &Pattern, options: &Options) -> Result<Report> {
    let stage = Stage::begin();
    options.check()?;
    let models = match options.models.is_empty() {
        true => DEFAULT_MODELS
            .iter()
            .map(|name| name.parse())
            .collect::<Result<Vec<Model>>>()?,
        false => options.models.clone(),
    };
    let sites = sites::prepare(pattern, options.merge)?;
    let stationarity = stationarity::test(&sites)?;
    let study = Study::new(&sites, options)?;
    let plain = study.plain_interaction()?;
    let mut candidates = Vec::new();
    for (index, model) in models.iter().enumerate() {
        let progress = |share: f64| stage.report((index as f64 + share) / models.len() as f64);
        candidates.push(candidate::assess(&study, model, plain, &progress)?);
        progress(1.0)?;
    }
    let contrast = |candidate: &Candidate| candidate.contrast.unwrap_or(f64::INFINITY);
    candidates.sort_by(|a, b| {
        b.passed
            .cmp(&a.passed)
            .then(contrast(a).total_cmp(&contrast(b)))
    });

    let trend = stationarity.p_value <= options.level;
    let mut report = Report {
        sites: sites.clone(),
        intensity: study.intensity,
        options: Options {
            max_radius: Some(study.max_radius),
            ..options.clone()
        },
        warnings: Vec::new(),
        stationarity,
        trend,
        inhomogeneous: trend
            .then(|| Model::from_kernel_estimate(&sites, None))
            .transpose()?,
        curves: study.curves(),
        candidates,
    };
    report.warnings = warnings(&report, pattern.count());
    Ok(report)
}

fn warnings(report: &Report, given: usize) -> Vec<String> {
    let mut warnings = Vec::new();
    let count = report.sites.count();
    if report.trend {
        warnings.push(format!(
            "The sites are not stationary (p = {}): their density varies over the window, and every candidate assumes that it does not. Use a smaller window, or inhomogeneous_poisson from the kernel estimate.",
            Rounded(report.stationarity.p_value)
        ));
    }
    if count < ADVISED_SITES {
        warnings.push(format!("There are only {count} sites. Below {ADVISED_SITES}, estimates are imprecise and the tests reject little."));
    }
    if count < given {
        warnings.push(format!("Merging left {count} of {given} sites."));
    }
    let untested = |candidate: &&Candidate| {
        candidate
            .reason
            .as_ref()
            .is_some_and(|reason| reason.starts_with(candidate::UNTESTED))
    };
    let untested: Vec<_> = report
        .candidates
        .iter()
        .filter(untested)
        .map(|candidate| candidate.name)
        .collect();
    if !untested.is_empty() {
        warnings.push(format!(
            "The choice leaves out {}, which {}.",
            untested.join(", "),
            candidate::UNTESTED
        ));
    }
    for (best, estimate) in report.best().iter().flat_map(|best| {
        best.parameters
            .iter()
            .map(move |estimate| (best.name, estimate))
    }) {
        if let Some(bound) = estimate.bound {
            warnings.push(format!(
                "In {best}, {} lies on the {} bound of its range, so it is a limit rather than an estimate.",
                estimate.name,
                bound.name()
            ));
        }
    }
    warnings
}
