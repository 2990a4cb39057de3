//! The path that every estimate of a summary function takes.

use super::bins::Bins;
use super::function::{Correction, LOCATIONS, Request};
use super::inhomogeneous::INTENSITY;
use super::locations::Locations;
use super::summary::Summary;
use crate::base::error::{Error, Result};
use crate::base::limits;
use crate::base::settings::Exact;
use crate::geometry::{Pattern, Window};

/// Radii in one call.
pub const MAX_RADII: usize = 1_000_000;

/// A summary function, prepared for the patterns of one window.
pub(crate) struct Estimator {
    summary: Summary,
    correction: Correction,
    radii: Vec<f64>,
    bins: Bins,
    /// For a function that measures from a grid.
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
        let grid = || {
            let given = summary.number(LOCATIONS.name());
            let wanted = given.unwrap_or_else(|| Locations::default_count(count));
            Locations::new(window, wanted, &bins, correction == Correction::Border)
        };
        let locations = summary.info.takes(&LOCATIONS).then(grid).transpose()?;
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
        if pattern.count() < self.summary.info.least_count {
            return Ok(vec![f64::NAN; self.radii.len()]);
        }
        let settings = self.summary.settings.reader();
        let takes_intensity = self.summary.info.takes(&INTENSITY);
        let intensity = takes_intensity.then(|| settings.list(INTENSITY.name()));
        let values = (self.summary.info.estimate)(&Request {
            pattern,
            bins: &self.bins,
            correction: self.correction,
            settings: &self.summary.settings,
            locations: self.locations.as_ref(),
            intensity: intensity.flatten(),
        })?;
        Ok(self.bins.in_order_of(&self.radii, &values))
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
            self.require_count(summary.info.least_count)?;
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
