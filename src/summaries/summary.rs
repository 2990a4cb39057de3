//! The choice of a summary function and its edge correction.

use std::fmt;
use std::str::FromStr;

use super::locations::MAX_LOCATIONS;
use crate::base::error::{Error, Result};
use crate::base::settings::{self, Parameter, Settings};
use crate::base::special::{ball_radius, ball_volume};
use crate::geometry::Pattern;

/// How many radii [`Summary::default_radii`] gives, as in spatstat.
const DEFAULT_RADII: usize = 513;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    K,
    L,
    Pcf,
    F,
    G,
    J,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Correction {
    None,
    Border,
    Toroidal,
    Isotropic,
    Translation,
}

const CORRECTIONS: [(&str, Correction); 5] = [
    ("none", Correction::None),
    ("border", Correction::Border),
    ("toroidal", Correction::Toroidal),
    ("isotropic", Correction::Isotropic),
    ("translation", Correction::Translation),
];

const CORRECTION: &str = "how the neighbors beyond the window are made up for";
const OF_PAIRS: Parameter = Parameter::choice(
    "correction",
    &["none", "border", "toroidal", "isotropic", "translation"],
    CORRECTION,
)
.with_default("isotropic");
const OF_SPACINGS: Parameter =
    Parameter::choice("correction", &["none", "border", "toroidal"], CORRECTION)
        .with_default("border");
const BANDWIDTH: Parameter = Parameter::real(
    "bandwidth",
    1e-70,
    1e70,
    "half the width of the Epanechnikov kernel; by default 0.15 of the mean spacing",
);
const LOCATIONS: Parameter = Parameter::integer(
    "locations",
    1,
    MAX_LOCATIONS,
    "places of the grid from which distances are taken; by default a million, or ten a node",
);

const FUNCTIONS: [(&str, Function, &[Parameter]); 6] = [
    ("K", Function::K, &[OF_PAIRS]),
    ("L", Function::L, &[OF_PAIRS]),
    ("pcf", Function::Pcf, &[OF_PAIRS, BANDWIDTH]),
    ("F", Function::F, &[OF_SPACINGS, LOCATIONS]),
    ("G", Function::G, &[OF_SPACINGS]),
    ("J", Function::J, &[OF_SPACINGS, LOCATIONS]),
];

/// A summary function with its settings, written like a model: `K`, `G:correction=toroidal`.
#[derive(Clone, Debug, PartialEq)]
pub struct Summary {
    pub(crate) function: Function,
    settings: Settings,
}

impl Summary {
    /// The names of the functions.
    pub const NAMES: [&str; 6] = ["K", "L", "pcf", "F", "G", "J"];

    /// `function` with its default settings.
    pub(crate) fn of(function: Function) -> Self {
        Self::NAMES[function as usize]
            .parse()
            .expect("a function's own name parses")
    }

    /// One of [`NAMES`](Self::NAMES).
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
        FUNCTIONS[self.function as usize].2
    }

    /// A copy with `key` set to a number.
    pub fn with(&self, key: &str, number: f64) -> Result<Self> {
        let mut summary = self.clone();
        summary.settings.set_number(key, number)?;
        Ok(summary)
    }

    /// 513 evenly spaced radii from 0, over the range in which the function is informative.
    ///
    /// For K, L and pcf that is a quarter of the shortest side, or 1,000 neighbors if that is less.
    /// For F, G and J it ends where a Poisson pattern has reached 0.99999.
    pub fn default_radii(&self, pattern: &Pattern) -> Vec<f64> {
        let window = pattern.window();
        let sides = window
            .upper()
            .iter()
            .zip(window.lower())
            .map(|(upper, lower)| upper - lower);
        let holding = |nodes: f64| {
            ball_radius(
                window.dimension(),
                nodes * window.volume() / pattern.count().max(1) as f64,
            )
        };
        let last = if self.counts_pairs() {
            sides.fold(holding(1000.0), |last, side| last.min(side / 4.0))
        } else {
            holding(libm::log(1e5)).min(sides.map(|side| side * side).sum::<f64>().sqrt() / 2.0)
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
        match self.function {
            Function::K => ball_volume(dimension, radius),
            Function::L => radius,
            Function::Pcf | Function::J => 1.0,
            Function::F | Function::G => -libm::expm1(-intensity * ball_volume(dimension, radius)),
        }
    }

    /// Whether it rests on all close pairs, and not on nearest points.
    pub(crate) fn counts_pairs(&self) -> bool {
        matches!(self.function, Function::K | Function::L | Function::Pcf)
    }

    pub(crate) fn number(&self, key: &str) -> Option<f64> {
        self.settings.number(key)
    }

    pub(super) fn edge_correction(&self) -> Result<Correction> {
        settings::lookup("correction", self.correction(), CORRECTIONS.into_iter())
    }
}

impl FromStr for Summary {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, list) = settings::split(text)?;
        let table = FUNCTIONS.into_iter().map(|entry| (entry.0, entry));
        let (name, function, parameters) = settings::lookup("summary function", &name, table)?;
        let of_pairs =
            |item: &str| matches!(item, "correction=isotropic" | "correction=translation");
        if matches!(function, Function::F | Function::G | Function::J)
            && let Some(item) = list.split(',').find(|item| of_pairs(item))
        {
            return Err(Error::unsupported(format!(
                "{name}: {item} weighs pairs, so it is for K, L and pcf. Use none, border or toroidal"
            )));
        }
        Ok(Self {
            function,
            settings: Settings::parse(name, parameters, &list)?,
        })
    }
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.settings.fmt(f)
    }
}
