//! Shorthands and literal slow implementations.

use inhomog::{Error, Model, Pattern, Window};

pub fn window(text: &str) -> Window {
    text.parse().unwrap()
}

pub fn try_generate(
    model: &str,
    window: &str,
    count: Option<usize>,
    seed: u64,
) -> Result<Pattern, Error> {
    model
        .parse::<Model>()?
        .generate(&window.parse()?, count, seed)
}

#[track_caller]
pub fn generate(model: &str, window: &str, count: Option<usize>, seed: u64) -> Pattern {
    try_generate(model, window, count, seed)
        .unwrap_or_else(|error| panic!("{model} in {window}: {error}"))
}

#[track_caller]
pub fn assert_near(value: f64, expected: f64, tolerance: f64) {
    assert!(
        (value - expected).abs() <= tolerance,
        "{value} is not within {tolerance} of {expected}"
    );
}

#[track_caller]
pub fn assert_says<T: std::fmt::Debug>(result: Result<T, Error>, words: &[&str]) {
    let message = result.unwrap_err().to_string();
    assert!(
        words.iter().all(|word| message.contains(word)),
        "{message:?} lacks one of {words:?}"
    );
}

/// The distance, on a torus between the nearest copies.
pub fn distance(window: &Window, wrap: bool, a: &[f64], b: &[f64]) -> f64 {
    let gaps = (0..a.len()).map(|axis| {
        let gap = (a[axis] - b[axis]).abs();
        if wrap {
            gap.min(window.upper()[axis] - window.lower()[axis] - gap)
        } else {
            gap
        }
    });
    gaps.map(|gap| gap * gap).sum::<f64>().sqrt()
}

/// For each node, the number of others at most `radius` away.
pub fn neighbors(pattern: &Pattern, wrap: bool, radius: f64) -> Vec<usize> {
    let near = |a| {
        pattern
            .points()
            .filter(|b| distance(pattern.window(), wrap, a, b) <= radius)
            .count()
            - 1
    };
    pattern.points().map(near).collect()
}

/// The nodes as a set.
pub fn sorted<'a>(points: impl Iterator<Item = &'a [f64]>) -> Vec<Vec<f64>> {
    let mut points: Vec<_> = points.map(<[f64]>::to_vec).collect();
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}

pub fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
