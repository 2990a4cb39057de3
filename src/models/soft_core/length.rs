//! How long the chain must run, from trial chains on a small torus.

use super::chain::Chain;
use super::terrain::Terrain;
use super::weight::Repulsion;
use crate::base::error::Result;
use crate::geometry::{Edge, Window};
use crate::models::sampling::convergence::{Start, Statistics, Trial, sweeps_needed};

/// Masts along each side of the torus, one unit apart. Half a side is beyond any repulsion's reach.
const SIDE: usize = 10;

/// The sweeps after which a chain has forgotten its start.
pub(super) struct Length(pub usize);

impl Length {
    /// For masts of this mean `intensity`. In local spacings every place of a map looks alike, except
    /// that a fade leaves the sparse ones the strongest repulsion, and the slowest chain.
    pub fn of(repulsion: Repulsion, intensity: f64) -> Result<Self> {
        let sparse = intensity / 2.0;
        let repulsion = Repulsion {
            gamma: 1.0 - repulsion.depth(sparse),
            fade: 0.0,
            ..repulsion
        };
        let torus = Window::new_box(&[0.0; 2], &[SIDE as f64; 2])?;
        let terrain = Terrain::new(&torus, Edge::Wrap, None, repulsion, SIDE * SIDE);
        let sweeps = sweeps_needed(|start, rng| match start {
            Start::Sparse => Chain::independent(&terrain, SIDE * SIDE, rng),
            Start::Dense => Chain::new(&terrain, lattice().collect(), rng),
        })?;
        Ok(Self(sweeps))
    }
}

/// A nearly hexagonal lattice on the torus: every other row is shifted by half a step.
fn lattice() -> impl Iterator<Item = [f64; 2]> {
    (0..SIDE * SIDE).map(|index| {
        let row = index / SIDE;
        [(index % SIDE) as f64 + 0.5 * (row % 2) as f64, row as f64]
    })
}

impl Trial for Chain<'_> {
    fn sweep(&mut self) -> Result<()> {
        Chain::sweep(self)
    }

    fn steps(&self) -> f64 {
        2.0 * (SIDE * SIDE) as f64
    }

    /// How much room the masts have; how much there is on the lattice, which remembers the dense start;
    /// and how much between its sites.
    fn statistics(&self) -> Result<Statistics> {
        let room = |shift: f64| {
            lattice()
                .map(|[x, y]| self.room_at([x + shift / 2.0, y + shift]))
                .sum()
        };
        Ok([self.room_of_masts(), room(0.0), room(0.5)])
    }
}
