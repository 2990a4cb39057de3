//! A hard core from the least distance between two sites. A wider one could not have given them.

use super::space::{Estimator, Fitted, Space};
use crate::base::error::Result;
use crate::fit::families::rounded;
use crate::geometry::{Pattern, Tree};

/// Rounding to four digits raises a number by at most this fraction.
const ROUNDING: f64 = 5e-4;

pub(super) struct LeastDistance(pub Space);

impl Estimator for LeastDistance {
    fn estimate(&self, sites: &Pattern) -> Result<Fitted> {
        let distances = Tree::new(sites.nodes::<2>(), None)?.neighbor_distances()?;
        let least = distances.into_iter().fold(f64::INFINITY, f64::min);
        // The least distance always exceeds the radius, by about one part in n (Ripley 1988).
        let excess = (1.0 / (sites.count() + 1) as f64).max(ROUNDING);
        let [_, widest] = self.0.range("radius")?;
        let radius = rounded(least * (1.0 - excess), 4).min(widest);
        let mut fitted = self.0.start();
        fitted.set("radius", radius, [0.0, widest])?;
        Ok(fitted)
    }

    /// The truth lies as far below the estimate as the refits lie above it.
    fn interval(&self, value: f64, [low, high]: [f64; 2]) -> [f64; 2] {
        [
            (2.0 * value - high).clamp(0.0, value),
            (2.0 * value - low).max(value),
        ]
    }
}
