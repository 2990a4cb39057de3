//! A fit's outcome as text and as JSON.

use serde_json::{Map, Value, json};

use crate::fit::{Candidate, Envelope, Estimate, Report};
use crate::io::text::{excerpt, rounded};
use crate::layout::Layout;
use crate::render::table::aligned;

pub(super) const HEADINGS: [&str; 5] = ["model", "passed", "p", "contrast", "parameters"];

/// `beta=0.78 [0.5, 1] at its upper bound`
fn estimate(estimate: &Estimate) -> String {
    let mut text = format!("{}={}", estimate.name, rounded(estimate.value, 3));
    if let Some([low, high]) = estimate.interval {
        text += &format!(" [{}, {}]", rounded(low, 3), rounded(high, 3));
    }
    if let Some(bound) = estimate.bound {
        text += &format!(" at its {} bound", bound.name());
    }
    text
}

/// A candidate's cells under [`HEADINGS`]. All share the intensity, which is given once elsewhere.
pub(super) fn row(candidate: &Candidate) -> Vec<String> {
    let own = candidate
        .parameters
        .iter()
        .filter(|parameter| parameter.name != "intensity");
    let mut details: Vec<_> = own.map(estimate).collect();
    details.extend(
        candidate
            .reason
            .clone()
            .filter(|_| candidate.p_value.is_none()),
    );
    vec![
        candidate.name.into(),
        if candidate.passed { "yes" } else { "no" }.into(),
        candidate
            .p_value
            .map_or_else(|| "-".into(), |p| format!("{p:.3}")),
        candidate
            .contrast
            .map_or_else(|| "-".into(), |contrast| format!("{contrast:.2e}")),
        details.join("; "),
    ]
}

pub(super) fn stationarity(report: &Report) -> String {
    let verdict = if report.trend {
        "REJECTED"
    } else {
        "not rejected"
    };
    format!(
        "{verdict} (p = {})",
        rounded(report.stationarity.p_value, 2)
    )
}

/// The ranking and the verdict, for a terminal. The last line is the best model.
pub fn report_text(report: &Report) -> String {
    let mut rows = vec![HEADINGS.map(String::from).to_vec()];
    rows.extend(report.candidates.iter().map(row));
    let mut text = format!(
        "{} sites in {}, intensity {}\nstationarity: {}\n\n{}\n{}\n",
        report.sites.count(),
        excerpt(&report.sites.window().to_string()),
        rounded(report.intensity, 3),
        stationarity(report),
        aligned(&rows),
        report.verdict()
    );
    if report.inhomogeneous.is_some() {
        text += "For layouts with the sites' own trend, run `inhomog match --kernel` with the same file and flags.\n";
    }
    if let Some(model) = report.best().and_then(|best| best.model.as_ref()) {
        text += &format!("\n{model}\n");
    }
    text
}

fn candidate_json(candidate: &Candidate) -> Value {
    let by_name = |value: &dyn Fn(&Estimate) -> Option<Value>| -> Map<_, _> {
        candidate
            .parameters
            .iter()
            .filter_map(|estimate| Some((estimate.name.to_owned(), value(estimate)?)))
            .collect()
    };
    let tests = |envelope: &Envelope| {
        let tests = json!({
            "within_global": envelope.global.holds,
            "within_pointwise": envelope.pointwise.holds,
            "within_deviation": envelope.deviation.holds,
            "p_value": envelope.p_value,
            "deviation_p_value": envelope.deviation_p_value,
        });
        (envelope.summary.name().to_owned(), tests)
    };
    json!({
        "name": candidate.name,
        "model": candidate.model.as_ref().map(ToString::to_string),
        "parameters": by_name(&|estimate| Some(json!(estimate.value))),
        "contrast": candidate.contrast,
        "passed": candidate.passed,
        "p_value": candidate.p_value,
        "reason": candidate.reason,
        "intervals": by_name(&|estimate| Some(json!(estimate.interval?))),
        "on_bound": by_name(&|estimate| Some(json!(estimate.bound?.name()))),
        "envelopes": candidate.envelopes.iter().map(tests).collect::<Map<_, _>>(),
    })
}

/// All of a fit of `layout`, as a JSON document.
pub fn report_json(report: &Report, layout: &Layout) -> String {
    let options = &report.options;
    let document = json!({
        "count": report.sites.count(),
        "best": report.best().and_then(|best| best.model.as_ref()).map(ToString::to_string),
        "candidates": report.candidates.iter().map(candidate_json).collect::<Vec<_>>(),
        "verdict": report.verdict(),
        "simpler": report.simpler().iter().map(|candidate| candidate.name).collect::<Vec<_>>(),
        "warnings": report.warnings,
        "stationarity": {"rejected": report.trend, "statistic": report.stationarity.statistic, "p_value": report.stationarity.p_value},
        "inhomogeneous": report.inhomogeneous.as_ref().map(ToString::to_string),
        "window": report.sites.window().to_string(),
        "crs": layout.projection.as_ref().map(|projection| projection.text()),
        "intensity": report.intensity,
        "method": {
            "seed": options.seed,
            "statistic": options.statistic.to_string(),
            "min_radius": options.min_radius,
            "max_radius": options.max_radius,
            "power": options.power,
            "norm": options.norm,
            "simulations": options.simulations,
            "level": options.level,
        },
    });
    format!("{document:#}\n")
}
