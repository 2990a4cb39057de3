//! The choice of a summary function and its edge correction.

use std::fmt;
use std::str::FromStr;

use super::function::{Basis, Correction, SummaryInfo};
use super::inhomogeneous::INTENSITY;
use super::{empty_space, inhomogeneous, j_function, nearest, pair_correlation, ripley};
use crate::base::error::{Error, Result};
use crate::base::settings::{self, Parameter, Settings};
use crate::base::special::ball_radius;
use crate::geometry::Pattern;

/// Every summary function. Parsing, messages and the command's help come from this table.
pub static SUMMARIES: &[SummaryInfo] = &[
    ripley::K,
    ripley::L,
    pair_correlation::PCF,
    empty_space::F,
    nearest::G,
    j_function::J,
    inhomogeneous::K,
    inhomogeneous::L,
    inhomogeneous::PCF,
];

/// How many radii [`Summary::default_radii`] gives, as in spatstat.
const DEFAULT_RADII: usize = 513;

/// A summary function with its settings, written like a model: `K`, `G:correction=toroidal`.
///
/// ```
/// use inhomog::summaries::Summary;
///
/// let pcf = "pcf:correction=border".parse::<Summary>()?.with("bandwidth", 2.5)?;
/// assert_eq!(pcf.to_string(), "pcf:correction=border,bandwidth=2.5");
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Summary {
    pub(super) info: &'static SummaryInfo,
    pub(super) settings: Settings,
}

impl Summary {
    /// The names of the functions for patterns without a trend. [`SUMMARIES`] lists all.
    pub const NAMES: [&str; 6] = ["K", "L", "pcf", "F", "G", "J"];

    /// Its name in [`SUMMARIES`].
    pub fn name(&self) -> &'static str {
        self.settings.owner()
    }

    /// The name of its edge correction.
    pub fn correction(&self) -> &'static str {
        self.settings
            .reader()
            .word("correction")
            .unwrap_or_default()
    }

    /// The keys that it takes.
    pub fn parameters(&self) -> &'static [Parameter] {
        self.info.parameters
    }

    /// A copy with `key` set to a number.
    pub fn with(&self, key: &str, number: f64) -> Result<Self> {
        let mut summary = self.clone();
        summary.settings.set_number(key, number)?;
        Ok(summary)
    }

    /// A copy of `Kinhom`, `Linhom` or `pcfinhom` that takes the intensity at each node from
    /// `at_nodes`, and does not estimate it.
    pub fn with_intensity(&self, at_nodes: &[f64]) -> Result<Self> {
        let mut summary = self.clone();
        summary.settings.set_list(INTENSITY.name(), at_nodes)?;
        Ok(summary)
    }

    /// 513 evenly spaced radii from 0, over the range in which the function is informative.
    ///
    /// For those that count pairs, that is a quarter of the shortest side, or 1,000 neighbors if that is less.
    /// For F, G and J it ends where a Poisson pattern has reached 0.99999.
    pub fn default_radii(&self, pattern: &Pattern) -> Vec<f64> {
        const MOST_NEIGHBORS: f64 = 1000.0;
        /// A ball that expects n Poisson nodes is empty with the probability exp(−n).
        const BALLS_PER_EMPTY_ONE: f64 = 1e5;
        let window = pattern.window();
        let sides = window.sides();
        let radius_holding = |nodes: f64| {
            let volume = nodes * window.volume() / pattern.count().max(1) as f64;
            ball_radius(window.dimension(), volume)
        };
        let last = if self.counts_pairs() {
            let quarters = sides.map(|side| side / 4.0);
            quarters.fold(radius_holding(MOST_NEIGHBORS), f64::min)
        } else {
            let diagonal = sides.map(|side| side * side).sum::<f64>().sqrt();
            radius_holding(libm::log(BALLS_PER_EMPTY_ONE)).min(diagonal / 2.0)
        };
        (0..DEFAULT_RADII)
            .map(|step| last * step as f64 / (DEFAULT_RADII - 1) as f64)
            .collect()
    }

    /// The function's value for a Poisson process; NaN unless `dimension` is 1, 2 or 3.
    pub fn poisson(&self, intensity: f64, dimension: usize, radius: f64) -> f64 {
        if !(1..=3).contains(&dimension) {
            return f64::NAN;
        }
        (self.info.poisson)(intensity, dimension, radius)
    }

    /// Whether it rests on all close pairs, and not on nearest points.
    pub(crate) fn counts_pairs(&self) -> bool {
        self.info.basis == Basis::Pairs
    }

    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        self.settings.number(key)
    }

    pub(super) fn edge_correction(&self) -> Result<Correction> {
        let table = Correction::NAMES.iter().copied().zip(Correction::ALL);
        settings::lookup("correction", self.correction(), table)
    }
}

impl FromStr for Summary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, list) = settings::split(text)?;
        let table = SUMMARIES.iter().map(|info| (info.name, info));
        let info = settings::lookup("summary function", &name, table)?;
        let weighs_pairs =
            |item: &&str| matches!(*item, "correction=isotropic" | "correction=translation");
        if info.basis == Basis::Nearest
            && let Some(item) = list.split(',').find(weighs_pairs)
        {
            return Err(Error::unsupported(format!(
                "{}: {item} weighs pairs, so it is for K, L and pcf. Use none, border or toroidal",
                info.name
            )));
        }
        Ok(Self {
            info,
            settings: Settings::parse(info.name, info.parameters, &list)?,
        })
    }
}

impl PartialEq for Summary {
    fn eq(&self, other: &Self) -> bool {
        self.settings == other.settings
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(f)
    }
}
