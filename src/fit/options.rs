//! What a caller can choose about a fit.

use super::envelope::{self, MAX_SIMULATIONS};
use crate::base::error::{Error, Result};
use crate::base::settings::{self, Exact, Parameter, Settings};
use crate::models::Model;
use crate::summaries::Summary;

/// The settings of [`fit`](super::fit). Start from [`Options::default`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The candidates; [`DEFAULT_MODELS`](super::DEFAULT_MODELS) if empty. A parameter that a model
    /// has here is held fixed.
    pub models: Vec<Model>,
    /// Decides every simulation. Default 1.
    pub seed: u64,
    /// The function whose contrast is minimized. Default: F with the border correction.
    pub statistic: Summary,
    /// Where the contrast begins, as a length. Default 0.
    pub min_radius: f64,
    /// Where it ends. Default: one mean spacing 1/√λ for F, G and J, and 2.5 for K, L and pcf.
    pub max_radius: Option<f64>,
    /// The power to which both curves are raised, the paper's p. Default 1.
    pub power: f64,
    /// The power of their difference, the paper's q. Default 2.
    pub norm: f64,
    /// Simulations of each fitted model, for its test and its intervals. Default 999: with fewer, many
    /// of them are the most extreme at some radius, and the test misses what shows at few radii.
    pub simulations: usize,
    /// The level of the tests; the intervals cover 1 − `level`. Default 0.05.
    pub level: f64,
    /// Sites within this distance count as one; `None` keeps all. Default 0: exact duplicates.
    pub merge: Option<f64>,
}

static NUMBERS: [Parameter; 7] = [
    Parameter::non_negative("min_radius", "where the contrast begins"),
    Parameter::positive("max_radius", "where the contrast ends"),
    Parameter::real("power", 0.01, 10.0, "the power of each curve"),
    Parameter::real("norm", 0.01, 10.0, "the power of their difference"),
    Parameter::integer(
        "simulations",
        1,
        MAX_SIMULATIONS,
        "simulations of each fitted model",
    ),
    Parameter::positive_to("level", 0.5, "the level of the tests"),
    Parameter::non_negative("merge", "the distance within which sites count as one"),
];

impl Default for Options {
    fn default() -> Self {
        Self {
            models: Vec::new(),
            seed: 1,
            statistic: Summary::of(crate::summaries::Function::F),
            min_radius: 0.0,
            max_radius: None,
            power: 1.0,
            norm: 2.0,
            simulations: 999,
            level: 0.05,
            merge: Some(0.0),
        }
    }
}

impl Options {
    /// Sets one of the numeric fields but `seed` by its name, and checks its range.
    pub fn set(&mut self, key: &str, number: f64) -> Result<()> {
        check(key, number)?;
        match settings::normalize(key).as_str() {
            "min_radius" => self.min_radius = number,
            "max_radius" => self.max_radius = Some(number),
            "power" => self.power = number,
            "norm" => self.norm = number,
            "simulations" => self.simulations = number as usize,
            "level" => self.level = number,
            _ => self.merge = Some(number),
        }
        Ok(())
    }

    /// Whether each setting is in its range and they agree. [`fit`](super::fit) checks this first.
    pub fn check(&self) -> Result<()> {
        let numbers = [
            Some(self.min_radius),
            self.max_radius,
            Some(self.power),
            Some(self.norm),
            Some(self.simulations as f64),
            Some(self.level),
            self.merge,
        ];
        for (parameter, number) in NUMBERS.iter().zip(numbers) {
            number.map_or(Ok(()), |number| check(parameter.name(), number))?;
        }
        if let Some(last) = self.max_radius.filter(|&last| last <= self.min_radius) {
            return Err(Error::invalid(format!(
                "fit: max_radius={} must lie above min_radius={}",
                Exact(last),
                Exact(self.min_radius)
            )));
        }
        envelope::check_level(self.simulations, self.level).map_err(|error| error.about("fit"))
    }
}

fn check(key: &str, number: f64) -> Result<()> {
    Settings::parse("fit", &NUMBERS, "")?.set_number(key, number)
}
