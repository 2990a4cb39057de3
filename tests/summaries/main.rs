//! Summary functions, indices and intensity estimates, against spatstat and literal implementations.

mod indices;
mod inhomogeneous;
mod literal;
mod pitfalls;
mod reference;

use inhomog::{Model, Pattern};

fn pattern(window: &str, coords: &[f64]) -> Pattern {
    Pattern::new(&window.parse().unwrap(), coords.to_vec()).unwrap()
}

fn uniform(window: &str, count: usize, seed: u64) -> Pattern {
    "uniform"
        .parse::<Model>()
        .unwrap()
        .generate(&window.parse().unwrap(), Some(count), seed)
        .unwrap()
}

fn summary(pattern: &Pattern, text: &str, radii: &[f64]) -> Vec<f64> {
    pattern.summary(&text.parse().unwrap(), radii).unwrap()
}

/// Equal to within `tolerance` of the larger, or both undefined.
#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64, what: &str) {
    let close = |(a, b): (&f64, &f64)| {
        (a.is_nan() && b.is_nan()) || (a - b).abs() <= tolerance * a.abs().max(b.abs())
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(close),
        "{what}:\n{found:?}\n{expected:?}"
    );
}
