//! Bias, level and power on simulated sites: a small version of examples/calibrate_fit.rs.

use inhomog::fit::{self, stationarity_test};

use crate::{draw, fit_of, options, sloping, value};

#[test]
fn beta_is_recovered_and_the_true_model_is_seldom_rejected() {
    const PATTERNS: u64 = 16;
    let mut rejected = 0;
    let mut trends = 0;
    for beta in [0.3, 0.6, 0.9] {
        let mut sum = 0.0;
        for seed in 0..PATTERNS {
            let report = fit_of(
                &draw(
                    &format!("ginibre:beta={beta},edge=plane"),
                    "10..13,20..22",
                    150,
                    seed,
                ),
                &["ginibre"],
                19,
            );
            sum += value(&report, "ginibre", "beta");
            rejected += u64::from(report.best().is_none());
            trends += u64::from(report.trend);
        }
        assert!(
            (sum / PATTERNS as f64 - beta).abs() < 0.1,
            "{beta}: {}",
            sum / PATTERNS as f64
        );
    }
    assert!(
        10 * rejected.max(trends) <= 3 * PATTERNS,
        "{rejected} rejected, {trends} trends"
    );
}

#[test]
fn the_envelope_test_holds_its_level_and_rejects_clear_departures() {
    let rejected = |truth: &str, patterns: u64| {
        let rejects = |&seed: &u64| {
            let mut options = options(&["poisson"], 39);
            options.seed = seed;
            fit::fit(&draw(truth, "1x1", 150, seed), &options)
                .unwrap()
                .best()
                .is_none()
        };
        (0..patterns).filter(rejects).count()
    };
    assert!((2..=12).contains(&rejected("poisson", 120)));
    assert_eq!(rejected("ginibre:beta=0.9", 8), 8);
    assert_eq!(rejected("thomas:mean_size=5,sigma=0.04", 8), 8);
}

#[test]
fn the_stationarity_test_holds_its_level_and_finds_a_slope() {
    let cases = [
        ("poisson", "1x1", 3),
        ("poisson", "polygon:0 0,1 0,1 0.45,0.55 0.45,0.55 1,0 1", 3),
        ("poisson", "5..25,1..2", 1),
        ("matern2:radius=0.04", "1x1", 0),
        ("thomas:mean_size=5,sigma=0.02", "1x1", 2),
        ("thomas:mean_size=10,sigma=0.05", "1x1", 2),
    ];
    for (model, window, least) in cases {
        let rejected = (0..200)
            .filter(|&seed| {
                stationarity_test(&draw(model, window, 150, seed))
                    .unwrap()
                    .p_value
                    <= 0.05
            })
            .count();
        assert!(
            (least..=20).contains(&rejected),
            "{model} in {window}: {rejected} of 200"
        );
    }
    assert!(
        (0..40)
            .filter(|&seed| stationarity_test(&sloping(150, seed)).unwrap().p_value <= 0.05)
            .count()
            >= 33
    );
}

#[test]
fn each_kind_of_family_recovers_its_parameters() {
    let cases = [
        ("gauss_dpp:alpha=0.5", "G", "alpha", 0.5, 0.15),
        ("matern2:radius=0.45", "F", "radius", 0.45, 0.12),
        ("strauss:radius=0.6,gamma=0.25", "G", "radius", 0.6, 0.2),
        ("thomas:mean_size=4,sigma=0.3", "F", "mean_size", 4.0, 0.3),
        (
            "matern_cluster:mean_size=4,radius=0.6",
            "K",
            "radius",
            0.6,
            0.2,
        ),
        ("lgcp:variance=1,scale=1", "F", "variance", 1.0, 0.5),
    ];
    for (truth, statistic, parameter, expected, tolerance) in cases {
        let name = truth.split(':').next().unwrap();
        let mut options = options(&[name], 39);
        options.statistic = statistic.parse().unwrap();
        let report = fit::fit(&draw(truth, "20x20", 400, 3), &options).unwrap();
        let found = value(&report, name, parameter);
        assert!(
            (found / expected - 1.0).abs() < tolerance && report.best().is_some(),
            "{truth}: {found}, {}",
            report.verdict()
        );
    }
}
