//! Each theoretical quantity against a literal simulation, a closed form or a published value.

mod caged;
mod catalog;
mod matern;
mod misr;
mod thinning;

use inhomog::theory::Quantity;
use inhomog::{Model, Pattern};

fn quantity(text: &str) -> Quantity {
    text.parse().unwrap()
}

#[track_caller]
fn value(text: &str) -> f64 {
    quantity(text).value().unwrap()
}

fn poisson(intensity: f64, window: &str, seed: u64) -> Pattern {
    let model = "uniform"
        .parse::<Model>()
        .unwrap()
        .with("intensity", intensity)
        .unwrap();
    model
        .generate(&window.parse().unwrap(), None, seed)
        .unwrap()
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter()
        .zip(b)
        .map(|(a, b)| (a - b) * (a - b))
        .sum::<f64>()
        .sqrt()
}

/// The cube from `-half` to `half`, as window text.
fn cube(half: f64, dimension: usize) -> String {
    vec![format!("-{half}..{half}"); dimension].join(",")
}

#[track_caller]
fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

/// Within four standard errors of the mean of the samples.
#[track_caller]
fn assert_mean(samples: impl Iterator<Item = f64>, expected: f64) {
    let samples: Vec<_> = samples.collect();
    let count = samples.len() as f64;
    let mean = samples.iter().sum::<f64>() / count;
    let variance = samples.iter().map(|x| (x - mean) * (x - mean)).sum::<f64>() / (count - 1.0);
    assert_near(mean, expected, 4.0 * (variance / count).sqrt());
}
