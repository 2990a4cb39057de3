//! The fit of models to sites: real files, calibration on simulated ones, envelopes and bad input.

mod calibration;
mod envelopes;
mod paris;
mod reports;

use inhomog::fit::{self, Options, Report};
use inhomog::{Model, Pattern};

fn draw(model: &str, window: &str, count: usize, seed: u64) -> Pattern {
    model
        .parse::<Model>()
        .unwrap()
        .generate(&window.parse().unwrap(), Some(count), seed)
        .unwrap()
}

fn options(models: &[&str], simulations: usize) -> Options {
    let mut options = Options::default();
    options.models = models.iter().map(|text| text.parse().unwrap()).collect();
    options.simulations = simulations;
    options
}

fn fit_of(sites: &Pattern, models: &[&str], simulations: usize) -> Report {
    fit::fit(sites, &options(models, simulations)).unwrap()
}

fn value(report: &Report, model: &str, parameter: &str) -> f64 {
    report
        .candidate(model)
        .unwrap()
        .parameter(parameter)
        .unwrap()
        .value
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
