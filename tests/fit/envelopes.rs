//! Envelopes of one function under one model.

use inhomog::fit::{Envelope, envelope};
use inhomog::{ErrorKind, Pattern, Result};

use crate::draw;

fn poisson(
    sites: &Pattern,
    summary: &str,
    radii: &[f64],
    simulations: usize,
    seed: u64,
) -> Result<Envelope> {
    envelope(
        sites,
        &"poisson".parse()?,
        &summary.parse()?,
        radii,
        simulations,
        0.05,
        seed,
    )
}

fn steps(last: f64) -> Vec<f64> {
    (0..=20).map(|step| last * f64::from(step) / 20.0).collect()
}

#[test]
fn data_beyond_all_99_simulations_has_p_of_one_in_100() {
    let found = poisson(
        &draw("thomas:mean_size=10,sigma=0.01", "1x1", 120, 1),
        "K",
        &steps(0.1),
        99,
        1,
    )
    .unwrap();
    assert_eq!((found.p_value, found.deviation_p_value), (0.01, 0.01));
    assert!(!found.pointwise.holds && !found.deviation.holds && !found.global.holds);
}

#[test]
fn a_level_out_of_reach_is_refused() {
    let sites = draw("uniform", "1x1", 50, 1);
    let error = poisson(&sites, "F", &[0.1], 10, 1).unwrap_err();
    assert!(
        error.to_string().contains("1/11") && error.to_string().contains("at least 19"),
        "{error}"
    );
    assert!(poisson(&sites, "F", &[0.1], 19, 1).is_ok());
    assert_eq!(
        poisson(&sites, "F", &[0.1], usize::MAX, 1)
            .unwrap_err()
            .kind(),
        ErrorKind::Limit
    );
}

#[test]
fn an_undefined_tail_leaves_the_test_working() {
    let found = poisson(
        &draw("matern2:radius=0.045", "1x1", 120, 1),
        "J",
        &steps(0.4),
        99,
        1,
    )
    .unwrap();
    assert!(found.observed[20].is_nan() && found.mean[20].is_nan());
    assert!(
        found.p_value <= 0.02 && (found.mean[1] - 1.0).abs() < 0.02,
        "{found:?}"
    );
}

#[test]
fn draws_of_no_or_one_node_are_left_out() {
    let sites = draw("thomas:mean_size=30,sigma=0.001", "1x1", 30, 1);
    let model = "poisson:intensity=3".parse().unwrap();
    let summary = "G:correction=none".parse().unwrap();
    let found = envelope(&sites, &model, &summary, &steps(0.02), 99, 0.05, 1).unwrap();
    assert!(
        found.p_value > 0.01 && found.p_value < 0.02,
        "{}",
        found.p_value
    );
}

#[test]
fn global_tests_hold_their_level_and_pointwise_envelopes_do_not() {
    let all: Vec<Envelope> = (0..400)
        .map(|seed| {
            poisson(
                &draw("uniform", "1x1", 60, 1000 + seed),
                "L",
                &steps(0.2),
                39,
                seed,
            )
            .unwrap()
        })
        .collect();
    let count = |rejects: fn(&Envelope) -> bool| all.iter().filter(|found| rejects(found)).count();
    assert!((10..=32).contains(&count(|found| found.p_value <= 0.05)));
    assert!((10..=32).contains(&count(|found| found.deviation_p_value <= 0.05)));
    assert!(count(|found| !found.pointwise.holds) > 80);
    for found in &all {
        assert_eq!(found.deviation.holds, found.deviation_p_value > 0.025);
        let global = &found.global;
        let pointwise = &found.pointwise;
        assert!(
            (0..=20).all(|at| pointwise.lower[at] <= global.lower[at]
                && global.upper[at] <= pointwise.upper[at])
        );
    }
}
