//! ARCEP's sites in central Paris, against values computed with NumPy and SciPy.

use inhomog::fit::{self, Bound, TrendUse};
use inhomog::{Pattern, Window};

use crate::command::Folder;
use crate::fitting::{fit_of, options, value};
use crate::{path, quoted_path};

/// The sites of the operators whose code starts with `operator`, duplicates and all.
fn sites(operator: &str) -> Pattern {
    let text = std::fs::read_to_string(path("arcep-2018-paris.csv")).unwrap();
    let window: Window = "649000..654000,6860000..6865000".parse().unwrap();
    let position = |line: &str| {
        line.split(';')
            .skip(1)
            .take(2)
            .map(|field| field.parse().ok())
            .collect::<Option<Vec<f64>>>()
    };
    let positions = text
        .lines()
        .filter(|line| line.starts_with(operator))
        .filter_map(position);
    let inside = positions.filter(|site| window.contains(site));
    Pattern::new(&window, inside.flatten().collect()).unwrap()
}

fn distinct_sites(operator: &str) -> Pattern {
    sites(operator).merged(0.0).unwrap()
}

#[test]
fn counts_and_clark_evans_match() {
    for (operator, count, expected) in [
        ("20815", 100, 1.351),
        ("20820", 344, 1.121),
        ("", 1539, 0.722),
    ] {
        let sites = distinct_sites(operator);
        assert_eq!(sites.count(), count);
        assert!((sites.index("clark_evans").unwrap() - expected).abs() < 5e-4);
    }
}

#[test]
fn one_operator_is_repulsive_and_poisson_is_rejected() {
    let sites = sites("20815");
    let report = fit_of(&sites, &[], 199);
    assert_eq!(report.candidates.len(), 10);
    assert!((0.6..=0.95).contains(&value(&report, "ginibre", "beta")));
    assert!(report.candidate("poisson").unwrap().p_value.unwrap() <= 0.01);
    assert!(report.best().is_some() && !report.trend);
    for name in ["poisson", "thomas", "matern_cluster", "lgcp"] {
        assert!(!report.candidate(name).unwrap().passed, "{name}");
    }
    for name in [
        "ginibre",
        "gauss_dpp",
        "cauchy_dpp",
        "matern2",
        "strauss",
        "stable",
    ] {
        assert!(report.candidate(name).unwrap().p_value.is_some(), "{name}");
    }
}

#[test]
fn beta_follows_the_range_as_in_the_reference() {
    for (operator, spacings, expected) in [
        ("20815", 1.3, 0.65),
        ("20815", 0.6, 0.90),
        ("20820", 1.0, 0.09),
    ] {
        let sites = distinct_sites(operator);
        let mut options = options(&["ginibre"], 19);
        // The reference fits an even density, also to the operator whose sites have a trend.
        options.trend = TrendUse::Never;
        options.max_radius = Some(spacings * 5000.0 / (sites.count() as f64).sqrt());
        let beta = value(&fit::fit(&sites, &options).unwrap(), "ginibre", "beta");
        assert!(
            (beta - expected).abs() < 0.03,
            "{operator} to {spacings}: {beta}"
        );
    }
}

#[test]
fn no_repulsive_model_passes_for_all_operators_pooled() {
    let sites = sites("");
    let report = fit_of(
        &sites,
        &[
            "poisson",
            "ginibre",
            "gauss_dpp",
            "cauchy_dpp",
            "matern2",
            "strauss",
            "stable",
        ],
        39,
    );
    assert_eq!(report.sites.count(), 1539);
    assert!(report.best().is_none() && report.verdict().contains("no best model"));
    assert_eq!(
        report
            .candidate("ginibre")
            .unwrap()
            .parameter("beta")
            .unwrap()
            .bound,
        Some(Bound::Lower)
    );
    assert!(
        report
            .candidate("strauss")
            .unwrap()
            .reason
            .as_ref()
            .unwrap()
            .starts_with("ruled out")
    );
}

#[test]
fn the_command_finds_one_operator_repulsive() {
    let file = quoted_path("arcep-2018-paris.csv");
    let flags = "--where Operateur=20815 --window 649000..654000,6860000..6865000 --model poisson --model ginibre --simulations 99 --json";
    let report = Folder::new().ok(&format!("fit {file} {flags}")).json();
    let candidate = |name: &str| {
        report["candidates"]
            .as_array()
            .unwrap()
            .iter()
            .find(|candidate| candidate["name"] == name)
            .unwrap()
    };
    assert_eq!(
        (&report["count"], &candidate("poisson")["passed"]),
        (&100.into(), &false.into())
    );
    assert!((0.6..0.95).contains(&candidate("ginibre")["parameters"]["beta"].as_f64().unwrap()));
}
