//! The nodes that sequential inhibition has placed so far.

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::simd::Lanes;
use crate::base::{memory, progress};
use crate::models::sampling::buckets::Buckets;
use crate::models::sampling::space::Space;

/// The fraction of a line, plane or space that the cores cover when no more fit.
pub(super) const JAMMED: [f64; 3] = [0.7476, 0.5471, 0.3841];

/// Candidates from one stream.
pub(super) const BATCH: usize = 1024;

/// Once fewer than one candidate in this many stays, the gaps are sought out.
const STALLED: usize = 32;

pub(super) struct Packing<'a, const D: usize> {
    pub space: Space<'a, D>,
    pub buckets: Buckets<D>,
    /// Those in the window.
    pub nodes: Vec<[f64; D]>,
    pub wanted: usize,
}

impl<const D: usize> Packing<'_, D> {
    /// Places a node at `point` if there is room, and says whether there was.
    #[inline(always)]
    pub(super) fn offer<V: Lanes>(&mut self, point: [f64; D]) -> Result<bool> {
        let free = self.buckets.count_near::<V>(point) == 0;
        if free {
            self.buckets.insert(point, 0)?;
            if self.space.window.holds(point) {
                memory::push(&mut self.nodes, point)?;
            }
        }
        Ok(free)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.nodes.len() >= self.wanted
    }

    /// Offers candidates until there are enough nodes or hardly any stays.
    #[inline(always)]
    pub(super) fn throw<V: Lanes>(&mut self, seed: u64) -> Result<()> {
        for batch in 0.. {
            progress::poll()?;
            let mut rng = Rng::derive(seed, batch);
            let mut placed = 0;
            for _ in 0..BATCH {
                if self.is_complete() {
                    return Ok(());
                }
                placed += usize::from(self.offer::<V>(self.space.sample(&mut rng))?);
            }
            if placed < BATCH / STALLED {
                break;
            }
        }
        Ok(())
    }
}
