//! Sequential inhibition as it is defined, and then the last gaps.

use super::packing::Packing;
use super::saturation;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::random::Rng;
use crate::base::simd::dispatch;
use crate::models::sampling::buckets::Buckets;
use crate::models::sampling::space::Space;

/// The stream that fills the gaps. Batches of candidates have their numbers as labels.
const GAP_STREAM: u64 = u64::MAX - 2;

/// The first `wanted` nodes in the window, or all that fit. The space will hold about `expected`.
pub(super) fn sample<const D: usize>(
    space: Space<D>,
    radius: f64,
    wanted: usize,
    expected: f64,
    seed: u64,
) -> Result<Vec<[f64; D]>> {
    // Nodes lie only in the window, so the grid over its bounds needs more cells.
    let spread = expected * (space.bounds.volume() / space.volume()).min(8.0);
    let mut packing = Packing {
        space,
        buckets: Buckets::new(&space.bounds, space.wraps(), radius, spread)?,
        nodes: memory::with_capacity(wanted.min(expected as usize + 1))?,
        wanted,
    };
    dispatch!(V => packing.throw::<V>(seed))?;
    if !packing.is_complete() {
        let rng = Rng::derive(seed, GAP_STREAM);
        dispatch!(V => saturation::fill::<V, D>(&mut packing, rng))?;
    }
    Ok(packing.nodes)
}
