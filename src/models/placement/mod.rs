//! Nodes placed by a rule, a map or another pattern.

mod combine;
pub(super) mod inhomogeneous;
pub(super) mod lattice;
pub(super) mod raster;
pub(super) mod stream;
mod users;

impl crate::base::random::Rng {
    /// A whole number next to `mean` whose expectation is `mean`.
    pub(super) fn round(&mut self, mean: f64) -> usize {
        (mean + self.uniform()) as usize
    }
}
