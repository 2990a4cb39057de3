//! Sequential inhibition up to the last gap (Zhang and Torquato 2013).
//!
//! Candidates fall only into the voxels that no single node covers. All voxels have one size, so the law
//! is unchanged. They are halved until none is left.

use std::array::from_fn;

use super::packing::Packing;
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::simd::Lanes;
use crate::base::{limits, memory, progress};
use crate::geometry::Edge;
use crate::models::sampling::space::gaps;

/// After this many halvings a voxel is as small as the rounding of its position.
const MAX_HALVINGS: usize = 40;

#[inline(always)]
pub(super) fn fill<V: Lanes, const D: usize>(packing: &mut Packing<D>, mut rng: Rng) -> Result<()> {
    let bounds = packing.space.bounds;
    let radius = packing.buckets.radius;
    let mut cuts = bounds
        .sides()
        .map(|side| (2.0 * side / radius).ceil().max(1.0));
    limits::check_candidates(cuts.iter().product())?;
    let mut corners = vec![bounds.lower];
    let mut size = bounds.sides();
    let mut near = Vec::new();
    for _ in 0..MAX_HALVINGS {
        size = from_fn(|axis| size[axis] / cuts[axis]);
        let mut open = Vec::new();
        let children = cuts.iter().product::<f64>() as usize;
        for (number, parent) in corners.iter().enumerate() {
            for mut child in 0..children {
                if (number * children + child).is_multiple_of(8192) {
                    progress::poll()?;
                }
                let corner = from_fn(|axis| {
                    let place = child % cuts[axis] as usize;
                    child /= cuts[axis] as usize;
                    parent[axis] + place as f64 * size[axis]
                });
                if is_open::<V, D>(packing, corner, size, &mut near) {
                    memory::push(&mut open, corner)?;
                }
            }
        }
        corners = open;
        for candidate in 0..2 * corners.len() {
            if candidate % 8192 == 0 {
                progress::poll()?;
            }
            let corner = corners[rng.below(corners.len())];
            let point = bounds.clamp(from_fn(|axis| corner[axis] + rng.uniform() * size[axis]));
            if packing.space.admits(point) && packing.offer::<V>(point)? && packing.is_complete() {
                return Ok(());
            }
        }
        let longest = size.iter().fold(0.0, |a: f64, &b| a.max(b));
        let finest = (0..D).fold(0.0, |far: f64, axis| {
            far.max(-bounds.lower[axis]).max(bounds.upper[axis])
        }) * 4.0
            * f64::EPSILON;
        if corners.is_empty() || longest < finest {
            break;
        }
        cuts = size.map(|side| if side > 0.5 * longest { 2.0 } else { 1.0 });
    }
    Ok(())
}

/// Whether a node might still fit in the voxel.
#[inline(always)]
fn is_open<V: Lanes, const D: usize>(
    packing: &Packing<D>,
    corner: [f64; D],
    size: [f64; D],
    near: &mut Vec<u32>,
) -> bool {
    let buckets = &packing.buckets;
    let window = packing.space.window;
    let center: [f64; D] = from_fn(|axis| corner[axis] + 0.5 * size[axis]);
    let to_far_corner = |gaps: [f64; D]| {
        (0..D).fold(0.0, |square, axis| {
            square + (gaps[axis] + 0.5 * size[axis]) * (gaps[axis] + 0.5 * size[axis])
        })
    };
    if packing.space.edge == Edge::Border
        && !window.holds(center)
        && window.boundary_distance(&center) > to_far_corner([0.0; D]).sqrt()
    {
        return false;
    }
    buckets.list_near::<V>(center, near);
    !near.iter().any(|&slot| {
        to_far_corner(gaps(buckets.point(slot), center, buckets.periods))
            < buckets.radius * buckets.radius
    })
}
