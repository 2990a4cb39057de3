//! What a summary function declares about itself, and what its estimator is given.

use super::bins::Bins;
use super::locations::{Locations, MAX_LOCATIONS};
use crate::base::error::Result;
use crate::base::settings::{Parameter, Settings};
use crate::geometry::Pattern;

/// One entry of [`SUMMARIES`](super::SUMMARIES).
///
/// ```
/// for info in inhomog::summaries::SUMMARIES {
///     println!("{}: {}", info.name(), info.description());
/// }
/// ```
#[derive(Debug)]
pub struct SummaryInfo {
    pub(super) name: &'static str,
    pub(super) description: &'static str,
    pub(super) parameters: &'static [Parameter],
    pub(super) basis: Basis,
    /// The fewest nodes for which it is defined.
    pub(super) least_count: usize,
    /// Its value for a Poisson process, from the intensity, the dimension and the radius.
    pub(super) poisson: fn(f64, usize, f64) -> f64,
    /// The estimate at each of the request's radii.
    pub(super) estimate: fn(&Request) -> Result<Vec<f64>>,
}

impl SummaryInfo {
    /// Its name in the text of a [`Summary`](super::Summary).
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What it is, in one line.
    pub fn description(&self) -> &'static str {
        self.description
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.parameters
    }

    pub(super) fn takes(&self, parameter: &Parameter) -> bool {
        let mut names = self.parameters.iter().map(Parameter::name);
        names.any(|name| name == parameter.name())
    }
}

/// The distances that a function is made of. They decide its corrections and its default radii.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basis {
    /// Those between all close pairs of nodes.
    Pairs,
    /// Those to the nearest node.
    Nearest,
}

/// One estimate to make.
pub(super) struct Request<'a> {
    pub pattern: &'a Pattern,
    pub bins: &'a Bins,
    pub correction: Correction,
    pub settings: &'a Settings,
    /// The grid, for a function that takes [`LOCATIONS`].
    pub locations: Option<&'a Locations>,
    /// The intensity at each node, where the caller gave it.
    pub intensity: Option<&'a [f64]>,
}

/// How the neighbors that the window hides are made up for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Correction {
    None,
    Border,
    Toroidal,
    Isotropic,
    Translation,
}

impl Correction {
    pub const ALL: [Self; 5] = [
        Self::None,
        Self::Border,
        Self::Toroidal,
        Self::Isotropic,
        Self::Translation,
    ];

    /// In the order of [`ALL`](Self::ALL).
    pub const NAMES: &[&str] = &["none", "border", "toroidal", "isotropic", "translation"];

    /// The names of those that need no pairs to weigh.
    pub const UNWEIGHTED: &[&str] = &["none", "border", "toroidal"];
}

const CORRECTION: &str = "how the neighbors beyond the window are made up for";

pub(super) const PAIR_CORRECTION: Parameter =
    Parameter::choice("correction", Correction::NAMES, CORRECTION).with_default("isotropic");

pub(super) const NEAREST_CORRECTION: Parameter =
    Parameter::choice("correction", Correction::UNWEIGHTED, CORRECTION).with_default("border");

pub(super) const LOCATIONS: Parameter = Parameter::integer(
    "locations",
    1,
    MAX_LOCATIONS,
    "places of the grid from which distances are taken; by default a million, or ten a node",
);
