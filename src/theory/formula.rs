//! What a quantity declares about itself.

use crate::base::error::Result;
use crate::base::settings::{Parameter, Reader};

/// A law or a density, ready to be evaluated.
pub(super) struct Curve {
    pub at: Box<dyn Fn(f64) -> Result<f64>>,
    /// Arguments that show all of it.
    pub arguments: Vec<f64>,
}

impl Curve {
    /// 201 evenly spaced arguments.
    pub(super) fn evenly(from: f64, to: f64) -> Vec<f64> {
        (0..=200)
            .map(|step| (from * f64::from(200 - step) + to * f64::from(step)) / 200.0)
            .collect()
    }
}

/// How a quantity follows from its settings.
#[derive(Debug)]
pub(super) enum Formula {
    Number(fn(&Reader) -> Result<f64>),
    /// With the name of its argument.
    Curve(&'static str, fn(&Reader) -> Result<Curve>),
}

/// One entry of [`quantities`](super::quantities).
///
/// ```
/// use inhomog::theory::{Quantity, quantities};
///
/// let info = quantities()[0];
/// println!("{}: {}", info.description(), info.example().parse::<Quantity>()?.value()?);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Debug)]
pub struct QuantityInfo {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) example: &'static str,
    pub(super) parameters: &'static [Parameter],
    pub(super) formula: Formula,
}

impl QuantityInfo {
    /// Its name in text.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Text whose [`value`](super::Quantity::value) exists.
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }
}
