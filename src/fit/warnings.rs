//! What weakens the result of a fit.

use super::findings::Outcome;
use super::report::Report;
use super::sites::ADVISED_SITES;
use super::stationarity::{Evenness, Stationarity};
use crate::base::settings::Rounded;

/// Twins that are less [separate](Report::separation) from the sites than this give them away.
pub(super) const LEAST_SEPARATION: f64 = 0.93;

/// The warnings of a fit of `given` sites, counted before merging.
pub(super) fn of(report: &Report, given: usize) -> Vec<String> {
    let mut warnings = Vec::from_iter(about_density(report));
    let count = report.sites.count();
    if count < ADVISED_SITES {
        warnings.push(format!("There are only {count} sites. Below {ADVISED_SITES}, estimates are imprecise and the tests reject little."));
    }
    if count < given {
        warnings.push(format!("Merging left {count} of {given} sites."));
    }
    let untested = report
        .candidates
        .iter()
        .filter(|candidate| candidate.outcome == Outcome::Untested);
    let untested: Vec<_> = untested.map(|candidate| candidate.name).collect();
    if !untested.is_empty() {
        warnings.push(format!(
            "The choice leaves out {}, which could not be tested.",
            untested.join(", ")
        ));
    }
    let Some(best) = report.best() else {
        return warnings;
    };
    if let Some(separation) = report
        .separation
        .filter(|&separation| separation < LEAST_SEPARATION)
    {
        warnings.push(format!(
            "A twin's nodes lie only {} times as far from the sites as from another twin's, so the map says something about single sites. If they are confidential, give a greater smoothing.",
            Rounded(separation)
        ));
    }
    for estimate in &best.parameters {
        if let Some(bound) = estimate.bound {
            warnings.push(format!(
                "In {}, {} lies on the {} bound of its range, so it is a limit rather than an estimate.",
                best.name,
                estimate.name,
                bound.name()
            ));
        }
    }
    warnings
}

fn about_density(report: &Report) -> Option<String> {
    let Stationarity {
        p_value,
        long_waves,
        ..
    } = report.stationarity;
    let finding = match report.evenness() {
        Evenness::Even => return None,
        Evenness::Trend => format!(
            "The sites are not stationary (p = {}): their density varies over the window.",
            Rounded(p_value)
        ),
        Evenness::Undecided => format!(
            "The density varies over the window {} times as much as for independent sites. That is a trend, or clustering that cannot be told from one.",
            Rounded(long_waves)
        ),
    };
    let consequence = match (&report.map, report.best()) {
        (Some(_), Some(best)) if !best.follows_map => {
            "The best model follows no map, and ignores that."
        }
        (Some(_), _) => "The models follow a smooth map of it, so they hold for this window alone.",
        (None, Some(_)) => {
            "The best model assumes an even density and passes, but its layouts are not dense where the sites are."
        }
        (None, None) => "Every candidate assumes an even density.",
    };
    Some(format!("{finding} {consequence}"))
}
