//! Patterns made from patterns: superposition and independent thinning.

use crate::base::error::{Error, Result};
use crate::base::random::{self, Rng};
use crate::base::settings::Exact;
use crate::base::{limits, memory};
use crate::geometry::Pattern;

/// Sets the stream of a thinning apart from the others that the same seed starts.
const THINNING: u64 = u64::from_le_bytes(*b"thinning");

impl Pattern {
    /// The nodes of this pattern, followed by those of `other`, which has the same window.
    pub fn superposed(&self, other: &Self) -> Result<Self> {
        if self.window() != other.window() {
            return Err(Error::invalid(
                "the two patterns have different windows. Superpose patterns of one window",
            ));
        }
        limits::check_nodes((self.count() + other.count()) as f64)?;
        let mut coords = memory::with_capacity(self.coords().len() + other.coords().len())?;
        coords.extend_from_slice(self.coords());
        coords.extend_from_slice(other.coords());
        Ok(Self::trusted(self.window(), coords))
    }

    /// Keeps each node with the probability `keep`, in their order.
    ///
    /// With the same seed, a higher `keep` only adds nodes.
    pub fn thinned(&self, keep: f64, seed: u64) -> Result<Self> {
        if !(0.0..=1.0).contains(&keep) {
            return Err(Error::invalid(format!(
                "keep must be a probability from 0 to 1, not {}",
                Exact(keep)
            )));
        }
        let mut rng = Rng::derive(random::derive(seed, THINNING), 0);
        let mut coords = Vec::new();
        for point in self.points().filter(|_| rng.uniform() < keep) {
            memory::reserve(&mut coords, point.len())?;
            coords.extend_from_slice(point);
        }
        Ok(Self::trusted(self.window(), coords))
    }
}
