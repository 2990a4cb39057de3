//! All that the library knows of one model.

use super::curves::{Given, Theory};
use super::ranges::Fitting;
use super::request::Request;
use super::sample::Sample;
use crate::base::error::Result;
use crate::base::settings::Parameter;

/// One entry of the [`catalog`](crate::catalog).
///
/// ```
/// let info = inhomog::catalog().iter().find(|info| info.name() == "strauss").unwrap();
/// let gamma = info.parameters().iter().find(|key| key.name() == "gamma").unwrap();
/// assert_eq!(gamma.range(), Some(0.0..=1.0));
/// assert!(info.follows_maps());
/// ```
#[derive(Debug)]
pub struct ModelInfo {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    pub(crate) description: &'static str,
    /// Model text that gives 200 nodes, as a count, in `1000x1000`.
    pub(crate) example: &'static str,
    pub(crate) parameters: &'static [Parameter],
    pub(super) sample: fn(&Request) -> Result<Sample>,
    /// Its summary functions, or [`unknown`](super::curves::unknown).
    pub(super) theory: fn(&Given) -> Result<Option<Theory>>,
    /// Where a fit seeks its parameters.
    pub(crate) fitting: Fitting,
}

impl ModelInfo {
    /// Its name in model text.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Other names that mean the same model.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What its layouts are like, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// Model text that suits a count of 200 in the window `1000x1000`.
    pub fn example(&self) -> &'static str {
        self.example
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    /// Whether its mean density can follow a map. See [`Model::following`](crate::Model::following).
    pub fn follows_maps(&self) -> bool {
        self.parameters.iter().any(|key| key.name() == "weights")
    }
}
