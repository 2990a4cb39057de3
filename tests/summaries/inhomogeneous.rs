//! The summary functions for patterns with a trend.

use std::f64::consts::{PI, TAU};

use inhomog::summaries::{SUMMARIES, Summary};
use inhomog::{Model, Pattern, Window};

use crate::{assert_close, pattern, summary, uniform};

const RADII: [f64; 4] = [0.1, 0.25, 0.45, 30.0];

fn given(nodes: &Pattern, text: &str, intensity: &[f64], radii: &[f64]) -> Vec<f64> {
    let summary = text.parse::<Summary>().unwrap();
    let summary = summary.with_intensity(intensity).unwrap();
    nodes.summary(&summary, radii).unwrap()
}

fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).sum()
}

#[test]
fn the_table_starts_with_the_stationary_functions() {
    assert!(
        SUMMARIES[..6]
            .iter()
            .map(|info| info.name())
            .eq(Summary::NAMES)
    );
    let manual = include_str!("../../docs/summaries.md");
    for info in SUMMARIES {
        assert!(manual.contains(&format!("| `{}` |", info.name())));
    }
}

#[test]
fn a_constant_intensity_gives_the_stationary_estimate() {
    for window in ["4", "2x1.5", "1x2x1.5", "disc:radius=1"] {
        let nodes = uniform(window, 80, 2);
        let mean = 80.0 / nodes.window().volume();
        for correction in ["none", "border", "toroidal", "isotropic", "translation"] {
            if correction == "toroidal" && window.starts_with("disc") {
                continue;
            }
            // The stationary estimates take n(n − 1) pairs for the squared intensity.
            let pairs = if correction == "border" {
                1.0
            } else {
                79.0 / 80.0
            };
            for name in ["K", "pcf"] {
                let plain = summary(
                    &nodes,
                    &format!("{name}:correction={correction}"),
                    &RADII[..3],
                );
                let expected: Vec<_> = plain.iter().map(|value| value * pairs).collect();
                let text = format!("{name}inhom:correction={correction},intensity={mean}");
                assert_close(
                    &summary(&nodes, &text, &RADII[..3]),
                    &expected,
                    1e-11,
                    &text,
                );
            }
        }
    }
}

#[test]
fn each_node_keeps_its_own_intensity_among_ties_and_duplicates() {
    let coords: Vec<f64> = (0..600)
        .flat_map(|node| [node * 7 % 19, node * 5 % 23].map(|step| f64::from(step) / 8.0))
        .collect();
    let nodes = pattern("2.5x3", &coords);
    let intensity: Vec<f64> = (0..600).map(|node| f64::from(20 + node)).collect();
    let weighted: Vec<_> = nodes.points().zip(&intensity).collect();
    for correction in ["none", "toroidal"] {
        let gap = |a: f64, b: f64, side: f64| match correction {
            "none" => a - b,
            _ => (a - b).abs().min(side - (a - b).abs()),
        };
        let literal = RADII.map(|radius| {
            let mut sum = 0.0;
            for (index, (a, at_a)) in weighted.iter().enumerate() {
                for (b, at_b) in &weighted[..index] {
                    let distance = libm::hypot(gap(a[0], b[0], 2.5), gap(a[1], b[1], 3.0));
                    sum += 2.0 * f64::from(distance <= radius) / (*at_a * *at_b);
                }
            }
            sum / 7.5
        });
        let text = format!("Kinhom:correction={correction},normpower=0");
        assert_close(
            &given(&nodes, &text, &intensity, &RADII),
            &literal,
            1e-10,
            &text,
        );
    }
    let border = given(&nodes, "Kinhom:correction=border", &intensity, &RADII);
    assert!(border[2] > 0.0 && border[3].is_nan());
}

/// The mass of a Gaussian in the window, by the midpoint rule over its bounding box.
fn mass_inside(window: &Window, center: &[f64], sigma: f64) -> f64 {
    let dimension = window.dimension();
    let cells: u32 = [100_000, 700, 90][dimension - 1];
    let step = |axis: usize| (window.upper()[axis] - window.lower()[axis]) / f64::from(cells);
    let mass = |cell: u32| {
        let place: Vec<f64> = (0..dimension)
            .map(|axis| {
                window.lower()[axis]
                    + (f64::from(cell / cells.pow(axis as u32) % cells) + 0.5) * step(axis)
            })
            .collect();
        f64::from(window.contains(&place)) * gaussian(&place, center, sigma)
    };
    (0..cells.pow(dimension as u32)).map(mass).sum::<f64>()
        * (0..dimension).map(step).product::<f64>()
}

fn gaussian(a: &[f64], b: &[f64], sigma: f64) -> f64 {
    libm::exp(-squared_distance(a, b) / (2.0 * sigma * sigma))
        / libm::pow(TAU * sigma * sigma, a.len() as f64 / 2.0)
}

#[test]
fn the_kernel_estimate_leaves_a_node_out_and_is_corrected_at_the_edge() {
    const PARTS: &str = "polygon:0 0,3 0.2,2.5 2,0.1 1.7;1 0.5,2 0.6,1.4 1.3;polygon:3.1 0,4 1,3 2";
    for (window, sigma, coords) in [
        ("3", 0.4, &[0.1, 0.9][..]),
        ("1x2x1", 0.4, &[0.1, 0.2, 0.3, 0.5, 0.7, 1.0]),
        ("disc:x=5,y=0,radius=1", 0.1, &[6.0, 0.0, 5.85, 0.1]),
        ("disc:x=5,y=0,radius=1", 3.0, &[5.0, 0.0, 4.5, 0.7]),
        (PARTS, 0.15, &[3.0, 0.2, 2.7, 0.5]),
        (PARTS, 1.0, &[3.3, 1.0, 0.9, 0.6]),
    ] {
        let pair = pattern(window, coords);
        let (a, b) = coords.split_at(pair.dimension());
        let intensity =
            [a, b].map(|node| gaussian(a, b, sigma) / mass_inside(pair.window(), node, sigma));
        let text = "Kinhom:correction=none,normpower=0";
        let found = summary(&pair, &format!("{text},sigma={sigma}"), &[9.0]);
        assert_close(
            &found,
            &given(&pair, text, &intensity, &[9.0]),
            2e-3,
            window,
        );
    }
}

#[test]
fn a_trend_alone_looks_poisson() {
    let model: Model = "inhomogeneous_poisson:weights=1/7,columns=2,intensity=400"
        .parse()
        .unwrap();
    let mut means = [0.0; 4];
    for seed in 0..200 {
        let nodes = model.generate(&"1x1".parse().unwrap(), None, seed).unwrap();
        let at = |node: &[f64]| if node[0] < 0.5 { 100.0 } else { 700.0 };
        let intensity: Vec<_> = nodes.points().map(at).collect();
        let relative = |text| given(&nodes, text, &intensity, &[0.1])[0];
        means[0] += relative("Kinhom:normpower=0") / (PI * 0.01) / 200.0;
        means[1] += relative("Linhom:normpower=0") / 0.1 / 200.0;
        means[2] += relative("pcfinhom:normpower=0") / 200.0;
        means[3] += summary(&nodes, "K", &[0.1])[0] / (PI * 0.01) / 200.0;
    }
    assert_close(&means[..3], &[1.0; 3], 0.035, "with the trend");
    assert!(means[3] > 1.4, "{means:?}");
}

#[test]
fn a_wrong_intensity_is_refused_by_name() {
    let nodes = pattern("9x9", &[1.0, 1.0, 1.2, 1.0, 8.0, 8.0]);
    for (text, cause) in [
        ("Kinhom:intensity=1/2", "2 values, and the pattern 3 nodes"),
        ("Kinhom:intensity=1/0/2", "index 1 is 0"),
        ("pcfinhom:intensity=1/1/-2", "index 2 is -2"),
        ("Linhom:intensity=1,sigma=1", "Keep one"),
        (
            "Kinhom:sigma=0.1",
            "index 2 is 0. No other node lies near it",
        ),
    ] {
        let message = nodes
            .summary(&text.parse().unwrap(), &[1.0])
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "{message}");
    }
    assert!(
        "K".parse::<Summary>()
            .unwrap()
            .with_intensity(&[1.0])
            .is_err()
    );
}
