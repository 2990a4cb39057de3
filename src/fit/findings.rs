//! The small parts of a report: curves, outcomes, misfits, estimates and checks.

use crate::base::settings::Rounded;
use crate::summaries::Summary;

/// A summary function of the sites.
///
/// ```
/// # use inhomog::{Model, fit};
/// # let sites = "ssi:radius=50".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(120), 1)?;
/// # let mut options = fit::Options::default();
/// # options.models = vec!["poisson".parse()?, "ssi".parse()?];
/// let report = fit::fit(&sites, &options)?;
/// let g = report.curves.iter().find(|curve| curve.summary.name() == "G").unwrap();
/// assert!(g.observed[10] < g.poisson[10], "fewer close neighbors than Poisson has");
/// # Ok::<(), inhomog::Error>(())
/// ```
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
    /// Whether radii and values are in local spacings 1/√λ(x), and not lengths.
    pub in_local_spacings: bool,
}

/// What became of a candidate.
///
/// ```
/// # use inhomog::{Model, fit};
/// # let sites = "ssi:radius=50".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(120), 1)?;
/// # let mut options = fit::Options::default();
/// # options.models = vec!["poisson".parse()?, "ssi".parse()?];
/// let report = fit::fit(&sites, &options)?;
/// assert_eq!(report.candidate("poisson").unwrap().outcome, fit::Outcome::Rejected);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The envelope test accepts it.
    Passed,
    /// The envelope test rejects it.
    Rejected,
    /// It is plainly wrong, such as a model that repels for sites that cluster, and was not tested in full.
    RuledOut,
    /// A default fit left it out: it is too slow for so many sites, or cannot follow their map.
    Skipped,
    /// It could not be fitted or drawn here.
    Untested,
}

impl Outcome {
    /// `passed`, `rejected`, `ruled_out`, `skipped` or `untested`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Rejected => "rejected",
            Self::RuledOut => "ruled_out",
            Self::Skipped => "skipped",
            Self::Untested => "untested",
        }
    }
}

/// A range of distances over which a function of the sites leaves a model's global envelope.
///
/// ```
/// # use inhomog::{Model, fit};
/// # let sites = "ssi:radius=50".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(120), 1)?;
/// # let mut options = fit::Options::default();
/// # options.models = vec!["poisson".parse()?, "ssi".parse()?];
/// let report = fit::fit(&sites, &options)?;
/// let misfits = report.candidate("poisson").unwrap().misfits();
/// assert!(misfits.iter().any(|misfit| misfit.function == "G" && !misfit.is_above));
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Misfit {
    /// `F`, `G` or `K`, whose radii are lengths, or `L`, whose radii are local spacings.
    pub function: &'static str,
    /// The first and the last radius at which it is outside.
    pub radii: [f64; 2],
    /// Whether the sites' function lies above the envelope, and not below.
    pub is_above: bool,
}

impl Misfit {
    /// What it means, with `length` to write a length: `the sites have more pairs within 40 m to 90 m (K)`.
    pub(crate) fn describe(&self, length: &dyn Fn(f64) -> String) -> String {
        let more = if self.is_above { "more" } else { "fewer" };
        let what = match self.function {
            "F" => "places within reach at",
            "G" => "nearest neighbors within",
            _ => "pairs within",
        };
        let is_local = self.function == "L";
        let mut ends = self
            .radii
            .map(|end| {
                if is_local {
                    Rounded(end).to_string()
                } else {
                    length(end)
                }
            })
            .to_vec();
        ends.dedup();
        let unit = if is_local { " local spacings" } else { "" };
        format!(
            "{more} {what} {}{unit} ({})",
            ends.join(" to "),
            self.function
        )
    }
}

/// A fitted parameter.
///
/// ```
/// # use inhomog::{Model, fit};
/// # let sites = "ssi:radius=50".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(120), 1)?;
/// # let mut options = fit::Options::default();
/// # options.models = vec!["poisson".parse()?, "ssi".parse()?];
/// let report = fit::fit(&sites, &options)?;
/// let radius = report.best().unwrap().parameter("radius").unwrap();
/// let [low, high] = radius.interval.unwrap();
/// assert!(low <= radius.value && radius.value <= high);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// Its key in model text.
    pub name: &'static str,
    /// Its value in the fitted model.
    pub value: f64,
    /// Its interval from a parametric bootstrap. A default fit gives it for the first candidate only.
    pub interval: Option<[f64; 2]>,
    /// The end of its range at which it lies. The best value may then lie beyond, or not exist.
    pub bound: Option<Bound>,
}

impl Estimate {
    pub(super) fn new(name: &'static str, value: f64, bound: Option<Bound>) -> Self {
        Self {
            name,
            value,
            interval: None,
            bound,
        }
    }
}

/// An end of a parameter's range.
///
/// ```
/// assert_eq!(inhomog::fit::Bound::Upper.name(), "upper");
/// ```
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

/// One figure of the sites beside that of the model's layouts.
///
/// ```
/// # use inhomog::{Model, fit};
/// # let sites = "uniform".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(120), 1)?;
/// # let mut options = fit::Options::default();
/// # options.models = vec!["poisson".parse()?];
/// for check in fit::fit(&sites, &options)?.checks {
///     assert!((check.observed / check.mean - 1.0).abs() < 0.2, "{}", check.name);
/// }
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Check {
    /// `voronoi_spread` is the standard deviation of the Voronoi cells' areas over their mean.
    /// `coverage_0db` and `coverage_10db` are the chances that a uniformly placed user has that SIR
    /// from the nearest site, with Rayleigh fading and a path-loss exponent of 4.
    pub name: &'static str,
    /// Its value for the sites.
    pub observed: f64,
    /// Its mean over up to 39 layouts.
    pub mean: f64,
    /// The least and the greatest among them.
    pub range: [f64; 2],
}
