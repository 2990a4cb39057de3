//! The fit of models to sites: calibration on simulated ones, envelopes and bad input.

mod calibration;
mod cities;
mod envelopes;
mod estimators;
mod reports;
mod support;

use inhomog::{Model, Pattern};

use support::{fit_of, options, value};

fn draw(model: &str, window: &str, count: usize, seed: u64) -> Pattern {
    model
        .parse::<Model>()
        .unwrap()
        .generate(&window.parse().unwrap(), Some(count), seed)
        .unwrap()
}

/// The sites of a CSV file with a header, in `1000x1000`.
fn file(text: &str) -> Pattern {
    let cells = text.lines().skip(1).flat_map(|line| line.split(','));
    Pattern::new(
        &"1000x1000".parse().unwrap(),
        cells.map(|cell| cell.parse().unwrap()).collect(),
    )
    .unwrap()
}

/// Uniform sites of the unit square, pushed so that their density is proportional to x.
fn sloping(count: usize, seed: u64) -> Pattern {
    let even = draw("uniform", "1x1", count, seed);
    Pattern::new(
        even.window(),
        even.points()
            .flat_map(|site| [site[0].sqrt(), site[1]])
            .collect(),
    )
    .unwrap()
}
