use std::f64::consts::PI;

use inhomog::{ErrorKind, Pattern};

use crate::support::*;

fn curve(text: &str, function: &str, dimension: usize, r: f64) -> f64 {
    model(text)
        .theoretical_summary(function, dimension, &[r])
        .unwrap()[0]
}

/// Checks F and G of a model that wraps against its layouts.
#[track_caller]
pub fn assert_voids(text: &str, place: &str, runs: u64, radii: &[f64]) {
    let patterns = draws(text, place, None, runs);
    let probes = draws("uniform", place, Some(100), runs);
    let sides = sides(&window(place));
    let nodes = model(text).number("intensity").unwrap() * window(place).volume();
    let covered = |from: &Pattern, to: &Pattern, r: f64| {
        let near = |a: &[f64], b: &[f64]| {
            let gaps = (0..a.len()).map(|axis| {
                (a[axis] - b[axis])
                    .abs()
                    .min(sides[axis] - (a[axis] - b[axis]).abs())
            });
            (1e-300..r * r).contains(&gaps.map(|gap| gap * gap).sum())
        };
        from.points()
            .filter(|a| to.points().any(|b| near(a, b)))
            .count() as f64
    };
    for &r in radii {
        let f = mean(
            probes
                .iter()
                .zip(&patterns)
                .map(|(probes, pattern)| covered(probes, pattern, r) / 100.0),
        );
        assert_near(
            f,
            curve(text, "F", sides.len(), r),
            0.0,
            &format!("F({r}) of {text}"),
        );
        let lonely = mean(
            patterns
                .iter()
                .map(|pattern| (pattern.count() as f64 - covered(pattern, pattern, r)) / nodes),
        );
        let expected = 1.0 - curve(text, "G", sides.len(), r);
        assert_near(
            (lonely.0, lonely.1.max(1.0 / nodes / runs as f64)),
            expected,
            0.0,
            &format!("1 - G({r}) of {text}"),
        );
    }
}

#[test]
fn ginibre_has_its_reference_values() {
    let text = format!("ginibre:beta=0.7,intensity={}", 1.0 / PI);
    for (function, value) in [
        ("F", 0.541_761),
        ("G", 0.210_697),
        ("K", 0.692_916),
        ("J", 1.722_469),
    ] {
        assert!(
            (curve(&text, function, 2, 0.8) - value).abs() < 1e-6,
            "{function}"
        );
    }
}

#[test]
fn k_has_the_closed_forms_of_the_papers() {
    for r in [0.0, 0.01, 0.07, 0.4, 30.0] {
        let area = PI * r * r;
        let ratio = r * r / 0.0025;
        for (text, expected) in [
            ("poisson", area),
            (
                "gauss_dpp:alpha=0.05",
                area - PI * 0.0025 / 2.0 * (1.0 - libm::exp(-2.0 * ratio)),
            ),
            (
                "cauchy_dpp:alpha=0.05,nu=1.5",
                area - PI * 0.0025 / 4.0 * (1.0 - libm::pow(1.0 + ratio, -4.0)),
            ),
            (
                "thomas:sigma=0.05,mean_size=5,intensity=100",
                area + (1.0 - libm::exp(-ratio / 4.0)) / 20.0,
            ),
            (
                "cauchy_cluster:scale=0.05,mean_size=5,intensity=100",
                area + (1.0 - 1.0 / (1.0 + ratio / 4.0).sqrt()) / 20.0,
            ),
        ] {
            assert!(
                (curve(text, "K", 2, r) - expected).abs() < 1e-10,
                "{text} at {r}"
            );
            assert!((curve(text, "L", 2, r) - (expected / PI).sqrt()).abs() < 1e-8);
        }
        // With the exponent 2, the gamma spectrum is Gauss's.
        let gamma = curve(&format!("gamma_dpp:nu=2,alpha={}", 0.05 * PI), "K", 2, r);
        assert!((gamma - curve("gauss_dpp:alpha=0.05", "K", 2, r)).abs() < 1e-10);
    }
    assert!(
        (curve("uniform:intensity=2", "F", 3, 0.5) - (1.0 - libm::exp(-PI / 3.0))).abs() < 1e-15
    );
}

#[test]
fn the_pair_correlation_is_the_slope_of_k() {
    for text in [
        "ginibre:beta=0.6",
        "thomas:sigma=0.05,mean_size=5",
        "matern_cluster:radius=0.06,mean_size=5",
        "cauchy_cluster:scale=0.05,mean_size=5",
        "matern2:radius=0.05",
        "bessel_dpp:alpha=0.01,sigma=0",
        "lattice:jitter=0.02",
    ] {
        for dimension in if text.starts_with("ginibre") {
            2..=2
        } else {
            1..=3
        } {
            let text = format!("{text},intensity={}", [8, 70, 600][dimension - 1]);
            let rise = |text: &str| {
                curve(text, "K", dimension, 0.0801) - curve(text, "K", dimension, 0.0799)
            };
            assert!(
                (rise(&text) / rise("uniform") / curve(&text, "pcf", dimension, 0.08) - 1.0).abs()
                    < 1e-4,
                "{text} in {dimension}D"
            );
        }
    }
}

#[test]
fn matern_hard_cores_have_their_k() {
    for (place, radius, intensity) in [(PLANE, 0.05, 40), (LINE, 0.05, 3), (SPACE, 0.1, 80)] {
        for name in ["matern1", "matern2"] {
            let text = format!("{name}:radius={radius},intensity={intensity},edge=plane");
            assert_follows_theory(
                &text,
                place,
                None,
                400,
                &[0.9 * radius, 1.3 * radius, 2.5 * radius],
                0.0,
            );
        }
    }
}

#[test]
fn what_theory_lacks_is_unsupported() {
    for (text, function) in [
        ("strauss:radius=1,gamma=0.5", "K"),
        ("lgcp:variance=1,scale=1,intensity=1", "F"),
        ("stable", "pcf"),
    ] {
        assert_eq!(
            model(text)
                .theoretical_summary(function, 2, &[1.0])
                .unwrap_err()
                .kind(),
            ErrorKind::Unsupported
        );
    }
    let message = model("ginibre")
        .theoretical_summary("K", 2, &[1.0])
        .unwrap_err()
        .to_string();
    assert!(message.contains("intensity is missing"), "{message}");
    assert!(
        model("uniform")
            .theoretical_summary("K", 2, &[f64::NAN])
            .is_err()
    );
}
