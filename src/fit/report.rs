//! What a fit finds.

use super::{Envelope, Options, Stationarity};
use crate::geometry::Pattern;
use crate::models::Model;
use crate::summaries::Summary;

/// The outcome of [`fit`](super::fit).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The sites that were fitted, after merging.
    pub sites: Pattern,
    /// Sites per unit of area.
    pub intensity: f64,
    /// The settings, with `max_radius` filled in.
    pub options: Options,
    /// Whatever weakens the result, one sentence or two each. A rejected stationarity comes first.
    pub warnings: Vec<String>,
    /// The test of a constant intensity, which all candidates assume.
    pub stationarity: Stationarity,
    /// Whether that test rejects at the chosen level.
    pub trend: bool,
    /// With a trend: `inhomogeneous_poisson` from the kernel estimate of the sites.
    pub inhomogeneous: Option<Model>,
    /// F, G, K and J of the sites.
    pub curves: Vec<Curve>,
    /// Those that passed, by rising contrast; then the others, likewise.
    pub candidates: Vec<Candidate>,
}

/// A summary function of the sites.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The function and its edge correction.
    pub summary: Summary,
    /// Where it is given.
    pub radii: Vec<f64>,
    /// Its estimate; NaN where that is undefined.
    pub observed: Vec<f64>,
    /// Its value for a Poisson process of the same intensity.
    pub poisson: Vec<f64>,
}

/// One family of models, fitted and tested.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Candidate {
    /// The model's name; `poisson` for `uniform`.
    pub name: &'static str,
    /// The fitted model, with its intensity. Absent if it could not be fitted, or was ruled out first.
    pub model: Option<Model>,
    /// The intensity, then each parameter that was fitted.
    pub parameters: Vec<Estimate>,
    /// The mean of |observed^power − model^power|^norm over the range.
    pub contrast: Option<f64>,
    /// Whether the extreme-rank-length test over F, G and K accepts it.
    pub passed: bool,
    /// That test's p-value, if it was run.
    pub p_value: Option<f64>,
    /// Why it did not pass.
    pub reason: Option<String>,
    /// For F, G, K and J, like [`Report::curves`]; empty if it was not simulated.
    pub envelopes: Vec<Envelope>,
    /// One of its simulations: as many nodes as there are sites, in their window.
    pub example: Option<Pattern>,
}

/// A fitted parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its key in model text.
    pub name: &'static str,
    /// Its value in the fitted model.
    pub value: f64,
    /// The percentile interval of a parametric bootstrap, if the model was simulated.
    pub interval: Option<[f64; 2]>,
    /// The end of its range at which it lies. The best value may then lie beyond, or not exist.
    pub bound: Option<Bound>,
}

/// An end of a parameter's range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The least value that is tried.
    Lower,
    /// The greatest.
    Upper,
}

impl Bound {
    /// `lower` or `upper`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Lower => "lower",
            Self::Upper => "upper",
        }
    }
}

impl Candidate {
    /// The fitted parameter with this key.
    pub fn parameter(&self, name: &str) -> Option<&Estimate> {
        self.parameters
            .iter()
            .find(|estimate| estimate.name == name)
    }

    /// Poisson is simpler than the other models that have no parameter but the intensity.
    fn complexity(&self) -> usize {
        if self.name == "poisson" {
            0
        } else {
            self.parameters.len()
        }
    }
}

impl Report {
    /// The candidate with the lowest contrast among those that passed.
    pub fn best(&self) -> Option<&Candidate> {
        self.candidates.first().filter(|candidate| candidate.passed)
    }

    /// The first candidate with this name.
    pub fn candidate(&self, name: &str) -> Option<&Candidate> {
        self.candidates
            .iter()
            .find(|candidate| candidate.name == name)
    }

    /// The candidates that passed with fewer parameters than the best, the simplest first.
    pub fn simpler(&self) -> Vec<&Candidate> {
        let limit = self.best().map_or(0, Candidate::complexity);
        let mut simpler: Vec<_> = self
            .candidates
            .iter()
            .filter(|other| other.passed && other.complexity() < limit)
            .collect();
        simpler.sort_by_key(|other| other.complexity());
        simpler
    }

    /// The conclusion, in a sentence or two.
    pub fn verdict(&self) -> String {
        let Some(best) = self.best() else {
            return "No candidate passes the envelope test, so there is no best model.".to_owned();
        };
        let verdict = format!(
            "{} has the lowest contrast among the candidates that pass.",
            best.name
        );
        let simpler: Vec<_> = self.simpler().iter().map(|other| other.name).collect();
        match simpler[..] {
            [] => verdict,
            [one] => format!("{verdict} A simpler model fits as well: {one}."),
            _ => format!(
                "{verdict} Simpler models fit as well: {}.",
                simpler.join(", ")
            ),
        }
    }
}
