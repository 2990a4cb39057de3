use inhomog::{ErrorKind, Pattern};

use crate::support::*;

/// Means and standard errors of the count, and of the ordered pairs within 0.6, 1 and 1.6 radii.
type Statistics = [(f64, f64); 4];

/// From spatstat's `rmh` on the torus `PLANE`, by `tests/reference/gibbs.R`.
const SPATSTAT: [(&str, Statistics); 3] = [
    (
        "strauss:activity=150,gamma=0.3,radius=0.05",
        [(263.88, 0.89), (24.72, 0.51), (65.18, 0.88), (368.33, 2.91)],
    ),
    (
        "strauss:activity=600,gamma=0.3,radius=0.05",
        [
            (548.53, 1.09),
            (138.10, 1.23),
            (339.47, 2.19),
            (1715.64, 7.42),
        ],
    ),
    (
        "geyer:activity=50,gamma=1.4,radius=0.05,saturation=2",
        [
            (235.81, 1.43),
            (85.26, 1.27),
            (237.82, 2.92),
            (469.45, 5.66),
        ],
    ),
];

/// The same on the torus `FIELD`, for chains that take thousands of sweeps to converge. Release 1.0.0
/// gave 48 nodes, 97 nodes, and 411 pairs within the radius.
const STRONG: [(&str, Option<usize>, Statistics); 3] = [
    (
        "geyer:radius=30,gamma=3,saturation=3,activity=1.71e-5",
        None,
        [
            (170.48, 3.81),
            (207.03, 5.93),
            (494.43, 13.51),
            (703.43, 22.35),
        ],
    ),
    (
        "geyer:radius=30,gamma=2,saturation=4,activity=3.68e-5",
        None,
        [
            (191.57, 4.00),
            (251.93, 7.64),
            (600.23, 17.43),
            (893.47, 30.28),
        ],
    ),
    (
        "strauss:radius=100,gamma=0.05",
        Some(200),
        [
            (200.0, 0.0),
            (371.12, 2.61),
            (394.12, 3.80),
            (3431.25, 14.91),
        ],
    ),
];

const FIELD: &str = "1000x1000";

fn statistics(patterns: &[Pattern], wraps: bool) -> Statistics {
    statistics_at(0.05, patterns, wraps)
}

fn statistics_at(radius: f64, patterns: &[Pattern], wraps: bool) -> Statistics {
    [0.0, 0.6 * radius, radius, 1.6 * radius].map(|r| {
        mean(patterns.iter().map(|pattern| {
            if r == 0.0 {
                pattern.count() as f64
            } else {
                pairs(pattern, wraps, r)
            }
        }))
    })
}

#[track_caller]
fn assert_agree(ours: Statistics, theirs: Statistics, what: &str) {
    for ((mean, error), (expected, their_error)) in ours.into_iter().zip(theirs) {
        assert_near(
            (mean, (error * error + their_error * their_error).sqrt()),
            expected,
            0.0,
            what,
        );
    }
}

#[test]
fn strauss_and_geyer_agree_with_spatstat() {
    for (text, expected) in SPATSTAT {
        for edge in ["wrap", "plane"] {
            let patterns = draws(&format!("{text},edge={edge}"), PLANE, None, 150);
            assert_agree(statistics(&patterns, edge == "wrap"), expected, text);
            assert_even(
                &patterns,
                mean(patterns.iter().map(|pattern| pattern.count() as f64 / 3.0)).0,
                text,
            );
        }
    }
}

#[test]
fn slow_chains_run_until_they_agree_with_spatstat() {
    for (text, count, expected) in STRONG {
        let radius = model(text).number("radius").unwrap();
        let patterns = draws(text, FIELD, count, 16);
        assert_agree(statistics_at(radius, &patterns, true), expected, text);
    }
}

#[test]
fn strong_interactions_agree_with_much_longer_chains() {
    for (text, count) in [
        ("geyer:radius=30,gamma=2,saturation=2,activity=4e-5", None),
        ("geyer:radius=50,gamma=4,saturation=1,activity=1e-5", None),
        ("geyer:radius=60,gamma=0.2,saturation=2,activity=2e-3", None),
        ("geyer:radius=30,gamma=3,saturation=3", Some(60)),
        ("geyer:radius=30,gamma=8,saturation=1", Some(60)),
        ("geyer:radius=20,gamma=1.5,saturation=8", Some(100)),
        ("strauss:radius=100,gamma=0.02,activity=3e-3", None),
        ("strauss:radius=150,gamma=0.05", Some(60)),
        ("hard_core:radius=100,activity=2e-3", None),
    ] {
        let radius = model(text).number("radius").unwrap();
        let default = draws(text, FIELD, count, 60);
        let sweeps = 5.0 * default[0].parameter("sweeps").unwrap();
        let long = draws(&format!("{text},sweeps={sweeps}"), FIELD, count, 30);
        let [default, long] =
            [default, long].map(|patterns| statistics_at(radius, &patterns, true));
        assert_agree(default, long, text);
    }
}

#[test]
fn strong_attraction_meets_an_intensity() {
    // Release 1.0.0 gave 141 nodes.
    let text = "geyer:radius=30,gamma=3,saturation=3,intensity=1.7e-4";
    let patterns = draws(text, FIELD, None, 50);
    assert_near(statistics(&patterns, true)[0], 170.0, 0.0, text);
    assert_near(
        (patterns[0].parameter("activity").unwrap(), 0.0),
        1.71e-5,
        0.015,
        text,
    );
}

#[test]
fn a_chain_that_freezes_is_an_error_unless_its_length_is_given() {
    let text = "strauss:radius=130,gamma=0.001";
    let error = refusal(text, FIELD, Some(200));
    assert!(
        error.contains("cannot be shown to converge") && error.contains("sweeps="),
        "{error}"
    );
    assert_eq!(
        generate(&format!("{text},sweeps=5"), FIELD, Some(200), 1).count(),
        200
    );
}

#[test]
fn an_intensity_is_met_by_solving_for_the_activity() {
    for (text, activity, expected) in [
        ("strauss:gamma=0.3,radius=0.05", 600.0, SPATSTAT[1].1),
        (
            "geyer:gamma=1.4,radius=0.05,saturation=2",
            50.0,
            SPATSTAT[2].1,
        ),
    ] {
        let patterns = draws(
            &format!("{text},intensity={}", expected[0].0 / 3.0),
            PLANE,
            None,
            100,
        );
        assert_agree(statistics(&patterns, true), expected, text);
        assert_near(
            mean(
                patterns
                    .iter()
                    .map(|pattern| pattern.parameter("activity").unwrap()),
            ),
            activity,
            0.015,
            text,
        );
    }
}

#[test]
fn perfect_simulation_agrees_with_a_long_chain_at_a_border() {
    for (text, place) in [
        ("hard_core:activity=130,radius=0.05", HOLED),
        ("strauss:activity=12,gamma=0.2,radius=0.05", LINE),
        ("hard_core:activity=60,radius=0.16", SPACE),
    ] {
        let [perfect, chain] = ["", ",sweeps=30"]
            .map(|sweeps| draws(&format!("{text},edge=border{sweeps}"), place, None, 150));
        assert_eq!(
            (perfect[0].parameter("sweeps"), chain[0].parameter("sweeps")),
            (None, Some(30.0))
        );
        assert_agree(statistics(&perfect, false), statistics(&chain, false), text);
    }
}

#[test]
fn hard_rods_have_the_intensity_of_the_tonks_gas() {
    // The pressure p solves p exp(p r) = activity, and the intensity is p / (1 + p r).
    for (pressure, edge) in [(3.0, "plane"), (3.0, "wrap"), (12.0, "wrap")] {
        let text = format!(
            "hard_core:radius=0.1,activity={},edge={edge}",
            pressure * libm::exp(0.1 * pressure)
        );
        assert_even(
            &draws(&text, LINE, None, 300),
            pressure / (1.0 + 0.1 * pressure),
            &text,
        );
    }
}

#[test]
fn a_count_gives_the_conditional_law() {
    // Rejection from uniform layouts is the definition.
    let uniform = draws("uniform", "0.4x0.2", Some(10), 60_000);
    let weights: Vec<f64> = uniform
        .iter()
        .map(|pattern| libm::pow(0.4, 0.5 * pairs(pattern, true, 0.05)))
        .collect();
    let ours = draws("strauss:gamma=0.4,radius=0.05", "0.4x0.2", Some(10), 3000);
    for r in [0.05, 0.08] {
        let weighted: f64 = uniform
            .iter()
            .zip(&weights)
            .map(|(pattern, weight)| weight * pairs(pattern, true, r))
            .sum();
        assert_near(
            mean(ours.iter().map(|pattern| pairs(pattern, true, r))),
            weighted / weights.iter().sum::<f64>(),
            0.005,
            "pairs",
        );
    }
    assert_even(
        &draws("hard_core:radius=0.1", DISC, Some(150), 60),
        150.0 / window(DISC).volume(),
        "a count on the plane",
    );
}

#[test]
fn default_chains_are_as_good_as_much_longer_ones() {
    for text in [
        "strauss:gamma=0.1,radius=0.08",
        "hard_core:radius=0.075",
        "geyer:gamma=2,radius=0.04,saturation=3",
    ] {
        let default = draws(text, "1x1", Some(100), 80);
        let sweeps = 5.0 * default[0].parameter("sweeps").unwrap();
        let long = draws(&format!("{text},sweeps={sweeps}"), "1x1", Some(100), 40);
        assert_agree(statistics(&default, true), statistics(&long, true), text);
    }
}

#[test]
fn hard_core_holds_in_a_narrow_window_and_when_dense() {
    for (text, count) in [
        ("ssi:radius=2", 1500),
        ("hard_core:radius=2", 1900),
        ("strauss:radius=2,gamma=0", 900),
    ] {
        for edge in ["wrap", "plane", "border"] {
            let pattern = generate(&format!("{text},edge={edge}"), "1000x10", Some(count), 1);
            assert_eq!(
                pairs(&pattern, edge == "wrap", 2.0),
                0.0,
                "{text} with {edge}"
            );
        }
    }
}

#[test]
fn counts_that_do_not_fit_are_refused_with_how_many_do() {
    for text in ["ssi:radius=40", "hard_core:radius=40"] {
        let error = model(text)
            .generate(&window("500x500"), Some(500), 1)
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unreachable);
        assert!(
            error
                .to_string()
                .contains("500 nodes do not fit with radius=40; about 1"),
            "{error}"
        );
    }
    assert!(
        refusal(
            "strauss:activity=5,intensity=5,gamma=0.5,radius=0.1",
            "1x1",
            None
        )
        .contains("contradicts")
    );
}

#[test]
fn ssi_saturates_at_the_known_coverage() {
    // Rényi's constant, and the values of Zhang and Torquato (2013).
    for (place, radius, core, coverage) in [
        (LINE, 0.01, 0.01, 0.747_598),
        (PLANE, 0.03, 7.068_583e-4, 0.547_074),
        (SPACE, 0.1, 5.235_988e-4, 0.384_131),
    ] {
        let patterns = draws(&format!("ssi:radius={radius}"), place, None, 10);
        let covered = |pattern: &Pattern| pattern.count() as f64 * core / pattern.window().volume();
        assert_near(mean(patterns.iter().map(covered)), coverage, 0.0, place);
        assert_eq!(pairs(&patterns[0], true, radius), 0.0);
    }
    let full = generate("ssi:radius=0.1,edge=border", HOLED, None, 1);
    for probe in generate("uniform", HOLED, Some(20_000), 1).points() {
        assert!(
            full.points().any(|node| distance(node, probe) < 0.1),
            "there is room at {probe:?}"
        );
    }
}

#[test]
fn ssi_agrees_with_its_literal_definition() {
    let literal: Vec<Pattern> = draws("uniform", PLANE, Some(4000), 100)
        .iter()
        .map(|candidates| {
            let mut kept: Vec<&[f64]> = Vec::new();
            for candidate in candidates.points() {
                if kept.len() < 300 && kept.iter().all(|node| distance(node, candidate) >= 0.07) {
                    kept.push(candidate);
                }
            }
            Pattern::new(candidates.window(), kept.concat()).unwrap()
        })
        .collect();
    let ours = draws("ssi:radius=0.07,edge=border", PLANE, Some(300), 100);
    assert_agree(statistics(&ours, false), statistics(&literal, false), "ssi");
    for place in [PLANE, DISC] {
        assert_even(
            &draws("ssi:radius=0.07,intensity=100,edge=plane", place, None, 100),
            100.0,
            "ssi",
        );
    }
}
