//! Counting all pairs by their distance: the inner loop of Ripley's K.

use std::array::from_fn;
use std::ops::Range;

use super::bins::Bins;
use super::strips::{Strips, squared_distances};
use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch, first_lanes};
use crate::base::{memory, progress};
use crate::geometry::Bounds;

/// Squared distances that are gathered before they are counted.
const BATCH: usize = 1024;
const BATCHES_PER_POLL: u32 = 1024;
/// Adjacent points that scan a run together, which saves loads and mispredicted loop ends.
const BLOCK: usize = 4;

/// The number of pairs in each bin, of those whose first slot is among `slots`.
pub(super) fn count_pairs<const D: usize>(
    strips: &Strips<D>,
    slots: Range<usize>,
    bins: &Bins,
) -> Result<Vec<u64>> {
    dispatch!(V => scan_pairs::<V, D>(strips, slots, bins))
}

#[inline(always)]
fn scan_pairs<V: Lanes, const D: usize>(
    strips: &Strips<D>,
    slots: Range<usize>,
    bins: &Bins,
) -> Result<Vec<u64>> {
    let mut counts = memory::zeros(bins.len() + 1)?;
    let mut batch = [0.0; BATCH + BLOCK * LANES];
    let mut len = 0;
    let mut batches = 0u32;
    let limit = V::splat(strips.squared_reach);
    // Slices of one known length let the compiler check the bounds once for all axes.
    let xs = &strips.axes[0][..];
    let axes: [&[f64]; D] = from_fn(|axis| &strips.axes[axis][..xs.len()]);
    let mut first = slots.start;
    while first < slots.end {
        // The slots are taken a strip at a time, and paired with that strip and the later ones.
        let own = strips.grid.strip(strips.point(first));
        let group = first..strips.slots(own).end.min(slots.end);
        let region = Bounds::around(group.clone().map(|slot| strips.point(slot)));
        let region = region.grown(strips.reach);
        for strip in strips.grid.meeting(region).filter(|&strip| strip >= own) {
            let Range { mut start, end } = strips.slots_from(strip, region.lower[0]);
            for block in group.clone().step_by(BLOCK) {
                let mut centers = [[V::splat(0.0); D]; BLOCK];
                // The last block can reach past the group. Such a member gets an empty mask.
                let mut wanted = [0u8; BLOCK];
                for member in 0..BLOCK {
                    for axis in 0..D {
                        centers[member][axis] = V::splat(axes[axis][block + member]);
                    }
                    wanted[member] = u8::MAX * u8::from(block + member < group.end);
                }
                start = if strip == own {
                    block + 1
                } else {
                    strips.advance::<V>(start..end, xs[block] - strips.reach)
                };
                let last_x = xs[(block + BLOCK).min(group.end) - 1] + strips.reach;
                let mut at = start;
                // In their own strip the members pair only with later slots, so member m skips
                // the first m lanes of the first vector.
                let mut skip = usize::from(strip == own);
                while at < end && xs[at] <= last_x {
                    let mut others = [V::splat(0.0); D];
                    for axis in 0..D {
                        others[axis] = V::load(axes[axis], at);
                    }
                    let present = first_lanes(end - at);
                    for member in 0..BLOCK {
                        let square = squared_distances(others, centers[member]);
                        let near = square.le(limit) & present & wanted[member] << (member * skip);
                        square.compress(near).store(&mut batch, len);
                        len += near.count_ones() as usize;
                    }
                    at += LANES;
                    skip = 0;
                    if len >= BATCH {
                        bins.tally(&batch[..BATCH], &mut counts);
                        batch.copy_within(BATCH.., 0);
                        len -= BATCH;
                        batches = batches.wrapping_add(1);
                        if batches.is_multiple_of(BATCHES_PER_POLL) {
                            progress::poll()?;
                        }
                    }
                }
            }
        }
        first = group.end;
    }
    bins.tally(&batch[..len], &mut counts);
    Ok(counts)
}
