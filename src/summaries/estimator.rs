//! The path that every estimate of a summary function takes.

use super::bins::Bins;
use super::locations::Locations;
use super::summary::{Correction, Function, Summary};
use super::{empty_space, nearest, pair_correlation, ripley};
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::settings::Exact;
use crate::base::special::ball_radius;
use crate::geometry::{Pattern, Window, by_dimension};

/// Radii in one call.
pub const MAX_RADII: usize = 1_000_000;

/// A summary function, prepared for the patterns of one window.
pub(crate) struct Estimator {
    summary: Summary,
    correction: Correction,
    radii: Vec<f64>,
    bins: Bins,
    /// For F and J.
    locations: Option<Locations>,
}

impl Estimator {
    /// `count` is the size of the patterns to come, which sets the default grid of F.
    pub(crate) fn new(
        summary: &Summary,
        window: &Window,
        radii: &[f64],
        count: usize,
    ) -> Result<Self> {
        limits::check(
            radii.len() as f64,
            MAX_RADII as f64,
            "radii",
            "Ask for fewer",
        )?;
        if let Some(&radius) = radii
            .iter()
            .find(|radius| !(0.0..f64::INFINITY).contains(*radius))
        {
            return Err(Error::invalid(format!(
                "a radius must be a finite number from 0 on, not {}",
                Exact(radius)
            )));
        }
        let correction = summary.edge_correction()?;
        if correction == Correction::Toroidal && !window.is_box() {
            return Err(Error::unsupported(
                "correction=toroidal joins the opposite sides of a box, and this window is not one. Use correction=border",
            ));
        }
        let bins = Bins::new(if radii.is_empty() { &[0.0] } else { radii });
        let locations = match summary.function {
            Function::F | Function::J => {
                let wanted = summary
                    .number("locations")
                    .unwrap_or_else(|| Locations::default_count(count));
                Some(Locations::new(
                    window,
                    wanted,
                    &bins,
                    correction == Correction::Border,
                )?)
            }
            _ => None,
        };
        Ok(Self {
            summary: summary.clone(),
            correction,
            radii: radii.to_vec(),
            bins,
            locations,
        })
    }

    /// The values at the radii. All are NaN for a pattern with too few nodes.
    pub(crate) fn estimate(&self, pattern: &Pattern) -> Result<Vec<f64>> {
        if pattern.count() < self.least_count() {
            return Ok(vec![f64::NAN; self.radii.len()]);
        }
        let values = by_dimension!(pattern.dimension(), D => self.by_bin::<D>(pattern))?;
        Ok(self.bins.in_order_of(&self.radii, &values))
    }

    fn least_count(&self) -> usize {
        if self.summary.function == Function::F {
            0
        } else {
            2
        }
    }

    fn by_bin<const D: usize>(&self, pattern: &Pattern) -> Result<Vec<f64>> {
        let bins = &self.bins;
        let correction = self.correction;
        let empty = match &self.locations {
            Some(locations) => empty_space::estimate::<D>(pattern, locations, bins, correction)?,
            None => Vec::new(),
        };
        Ok(match self.summary.function {
            Function::K => ripley::estimate::<D>(pattern, bins, correction)?,
            Function::L => ripley::estimate::<D>(pattern, bins, correction)?
                .iter()
                .map(|&k| ball_radius(D, k))
                .collect(),
            Function::Pcf => pair_correlation::estimate::<D>(
                pattern,
                bins,
                correction,
                self.summary.number("bandwidth"),
            )?,
            Function::F => empty,
            Function::G => nearest::estimate::<D>(pattern, bins, correction)?,
            Function::J => {
                let nearest = nearest::estimate::<D>(pattern, bins, correction)?;
                empty
                    .into_iter()
                    .zip(nearest)
                    .map(|(f, g)| j_from(f, g))
                    .collect()
            }
        })
    }
}

/// J = (1 − G) / (1 − F), which is undefined once F has reached 1.
pub(crate) fn j_from(f: f64, g: f64) -> f64 {
    if f < 1.0 {
        (1.0 - g) / (1.0 - f)
    } else {
        f64::NAN
    }
}

impl Pattern {
    /// The estimate of a summary function at each of `radii`, which may come in any order.
    ///
    /// It is NaN where it is undefined: with the border correction when nothing lies that far from
    /// the boundary, and for J where F has reached 1.
    pub fn summary(&self, summary: &Summary, radii: &[f64]) -> Result<Vec<f64>> {
        let estimate = || {
            let estimator = Estimator::new(summary, self.window(), radii, self.count())?;
            self.require_count(estimator.least_count())?;
            estimator.estimate(self)
        };
        estimate().map_err(|error| error.about(summary.name()))
    }

    pub(super) fn require_count(&self, least: usize) -> Result<()> {
        if self.count() >= least {
            return Ok(());
        }
        let nodes = if least == 1 { "node" } else { "nodes" };
        Err(Error::invalid(format!(
            "needs at least {least} {nodes}, and the pattern has {}",
            self.count()
        )))
    }
}
