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
