//! Simulated envelopes of a summary function, and the tests that go with them.

use super::ranks::Ranking;
use crate::base::error::{Error, Result};
use crate::base::settings::{Exact, Rounded};
use crate::base::{limits, memory, parallel, random};
use crate::geometry::{Pattern, Window};
use crate::models::Model;
use crate::summaries::{Estimator, Summary};

/// Simulations of one model in an envelope or a fit.
pub const MAX_SIMULATIONS: usize = 100_000;

/// Simulated values that an envelope holds at once, with their ranks: 1 GB.
const MAX_VALUES: f64 = 5e7;

/// A summary function of the data beside its simulations under a model.
///
/// A radius at which the data or a simulation is undefined is left out of the tests.
///
/// ```
/// use inhomog::{Model, fit};
///
/// let sites = "ssi:radius=50".parse::<Model>()?.generate(&"1000x1000".parse()?, Some(150), 1)?;
/// let envelope = fit::envelope(&sites, &"poisson".parse()?, &"G".parse()?, &[20.0, 40.0], 99, 0.05, 1)?;
/// assert!(envelope.p_value <= 0.05 && !envelope.global.holds);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Envelope {
    /// The function and its edge correction.
    pub summary: Summary,
    /// Where it is given.
    pub radii: Vec<f64>,
    /// Its estimate from the data.
    pub observed: Vec<f64>,
    /// The mean of the simulations.
    pub mean: Vec<f64>,
    /// The least and greatest of M simulations. Its level, 2 / (M + 1), holds at one radius only.
    pub pointwise: Band,
    /// The mean, less and plus the greatest deviation of any simulation. Its level is 1 / (M + 1).
    pub deviation: Band,
    /// The extreme-rank-length envelope at the chosen level; in a fit, that of the joint test.
    pub global: Band,
    /// The p-value of the maximum-deviation test.
    pub deviation_p_value: f64,
    /// The p-value of the extreme-rank-length test on this function alone.
    pub p_value: f64,
}

/// A range of values at each radius; NaN where no simulation is defined.
///
/// ```
/// use inhomog::{Model, fit};
///
/// let poisson: Model = "poisson".parse()?;
/// let sites = poisson.generate(&"1000x1000".parse()?, Some(150), 1)?;
/// let band = fit::envelope(&sites, &poisson, &"L".parse()?, &[100.0], 99, 0.05, 1)?.pointwise;
/// assert!(band.lower[0] < 100.0 && 100.0 < band.upper[0]);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Band {
    /// Its lower edge.
    pub lower: Vec<f64>,
    /// Its upper edge.
    pub upper: Vec<f64>,
    /// Whether the data stays within it at every radius.
    pub holds: bool,
}

impl Band {
    fn new(lower: Vec<f64>, upper: Vec<f64>, observed: &[f64]) -> Self {
        let leaves = observed
            .iter()
            .zip(&lower)
            .zip(&upper)
            .any(|((value, lower), upper)| value < lower || value > upper);
        Self {
            lower,
            upper,
            holds: !leaves,
        }
    }

    fn around<'a>(curves: impl Iterator<Item = &'a Vec<f64>>, observed: &[f64]) -> Self {
        let mut lower = vec![f64::NAN; observed.len()];
        let mut upper = vec![f64::NAN; observed.len()];
        for curve in curves {
            for ((lower, upper), &value) in lower.iter_mut().zip(&mut upper).zip(curve) {
                (*lower, *upper) = (lower.min(value), upper.max(value));
            }
        }
        Self::new(lower, upper, observed)
    }
}

impl Envelope {
    /// `curves` are the data, then the simulations. The global band is the hull of those that
    /// `is_accepted` says yes to, given the index and this function's own p-value of each.
    pub(super) fn new(
        summary: &Summary,
        radii: &[f64],
        curves: &[Vec<f64>],
        is_accepted: impl Fn(usize, f64) -> bool,
    ) -> Result<Self> {
        let observed = &curves[0];
        let simulated = &curves[1..];
        let own = Ranking::new(curves)?;
        let accepted = (0..curves.len()).filter(|&index| is_accepted(index, own.p_value(index)));
        // The center includes the data, so that all curves are exchangeable and the level is exact.
        let mut center = mean(curves);
        for curve in curves {
            center
                .iter_mut()
                .zip(curve)
                .filter(|(_, value)| value.is_nan())
                .for_each(|(center, _)| *center = f64::NAN);
        }
        let deviation = |curve: &Vec<f64>| {
            curve
                .iter()
                .zip(&center)
                .map(|(a, b)| (a - b).abs())
                .fold(0.0, f64::max)
        };
        let deviations: Vec<f64> = curves.iter().map(deviation).collect();
        let widest = deviations[1..].iter().copied().fold(0.0, f64::max);
        let edge = |offset: f64| center.iter().map(|center| center + offset).collect();
        Ok(Self {
            summary: summary.clone(),
            radii: radii.to_vec(),
            observed: observed.clone(),
            mean: mean(simulated),
            pointwise: Band::around(simulated.iter(), observed),
            deviation: Band {
                lower: edge(-widest),
                upper: edge(widest),
                holds: deviations[0] <= widest,
            },
            global: Band::around(accepted.map(|index| &curves[index]), observed),
            deviation_p_value: deviations
                .iter()
                .filter(|&&other| other >= deviations[0])
                .count() as f64
                / curves.len() as f64,
            p_value: own.p_value(0),
        })
    }
}

/// At each radius, the mean of the curves that are defined there.
pub(super) fn mean(curves: &[Vec<f64>]) -> Vec<f64> {
    let mut sums = vec![(0.0, 0.0); curves[0].len()];
    for curve in curves {
        for (sum, value) in sums
            .iter_mut()
            .zip(curve)
            .filter(|(_, value)| !value.is_nan())
        {
            *sum = (sum.0 + value, sum.1 + 1.0);
        }
    }
    sums.into_iter().map(|(sum, count)| sum / count).collect()
}

/// Refuses a test that could never reject.
pub(super) fn check_level(simulations: usize, level: f64) -> Result<()> {
    if !(level > 0.0 && level <= 0.5) {
        return Err(Error::invalid(format!(
            "level must be a number above 0 and at most 0.5, not {}",
            Exact(level)
        )));
    }
    limits::check(
        simulations as f64,
        MAX_SIMULATIONS as f64,
        "simulations",
        "Use fewer",
    )?;
    if 1.0 / (simulations + 1) as f64 > level {
        return Err(Error::invalid(format!(
            "{simulations} simulations cannot reject at level {}: the least p-value is 1/{}. Use at least {} simulations",
            Exact(level),
            simulations + 1,
            Rounded((1.0 / level).ceil() - 1.0)
        )));
    }
    Ok(())
}

/// An estimator for data and simulations alike. Their tests hold on any grid for F, so by default
/// it is coarser than for a single estimate: spatstat's 128 × 128, or ten locations a node.
pub(super) fn estimator(
    summary: &Summary,
    window: &Window,
    radii: &[f64],
    count: usize,
) -> Result<Estimator> {
    if matches!(summary.name(), "F" | "J") && summary.number("locations").is_none() {
        let coarse = summary.with("locations", (10 * count).clamp(128 * 128, 1 << 26) as f64)?;
        return Estimator::new(&coarse, window, radii, count);
    }
    Estimator::new(summary, window, radii, count)
}

/// A rough cost of drawing a pattern and estimating a function of it, in nanoseconds.
pub(super) fn simulation_cost(count: usize) -> f64 {
    50_000.0 + 500.0 * count as f64
}

/// Tests whether `pattern` could come from `model`, on one summary function at `radii`.
///
/// The simulations have as many nodes as the pattern, unless the model has an `intensity`.
/// `level` is that of [`Envelope::global`], and must be within the reach of `simulations`.
pub fn envelope(
    pattern: &Pattern,
    model: &Model,
    summary: &Summary,
    radii: &[f64],
    simulations: usize,
    level: f64,
    seed: u64,
) -> Result<Envelope> {
    let simulate = || {
        check_level(simulations, level)?;
        let values = (simulations + 1) as f64 * radii.len() as f64;
        limits::check(
            values,
            MAX_VALUES,
            "simulated values",
            "Use fewer radii or simulations",
        )?;
        memory::require(20.0 * values)?;
        let estimator = estimator(summary, pattern.window(), radii, pattern.count())?;
        let observed = estimator.estimate(pattern)?;
        if observed.iter().all(|value| value.is_nan()) {
            return Err(Error::invalid(format!(
                "{summary} of these {} nodes is defined at none of the radii. Use more nodes or smaller radii",
                pattern.count()
            )));
        }
        let count = model
            .number("intensity")
            .is_none()
            .then_some(pattern.count());
        let mut curves = parallel::map(
            0..simulations,
            simulations as f64 * simulation_cost(pattern.count()),
            |index| {
                estimator.estimate(&model.generate(
                    pattern.window(),
                    count,
                    random::derive(seed, index as u64),
                )?)
            },
        )?;
        curves.insert(0, observed);
        Envelope::new(summary, radii, &curves, |index, p_value| {
            index > 0 && p_value > level
        })
    };
    simulate().map_err(|error: Error| error.about("envelope"))
}
