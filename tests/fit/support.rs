//! Short ways to fit, and to read a report.

use inhomog::Pattern;
use inhomog::fit::{self, Options, Report};

pub fn options(models: &[&str], simulations: usize) -> Options {
    let mut options = Options::default();
    options.models = models.iter().map(|text| text.parse().unwrap()).collect();
    options.simulations = simulations;
    options
}

pub fn fit_of(sites: &Pattern, models: &[&str], simulations: usize) -> Report {
    fit::fit(sites, &options(models, simulations)).unwrap()
}

pub fn value(report: &Report, model: &str, parameter: &str) -> f64 {
    report
        .candidate(model)
        .unwrap()
        .parameter(parameter)
        .unwrap()
        .value
}
