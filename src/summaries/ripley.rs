//! Ripley's K function: the mean number of further points within r of a point, over the intensity.
//!
//! Only points near the boundary need an edge correction. So all pairs are first counted once, with
//! no weight, and then the neighbors of those few points are visited again to amend the count.

use std::ops::Range;

use super::bins::{Bins, accumulate, remaining};
use super::depth;
use super::pairs::{Neighbors, Pairs};
use super::summary::Correction;
use crate::base::error::Result;
use crate::geometry::Pattern;

pub(super) fn estimate<const D: usize>(
    pattern: &Pattern,
    bins: &Bins,
    correction: Correction,
) -> Result<Vec<f64>> {
    let pairs = Pairs::<D>::new(pattern, bins.reach(), correction, 1.0)?;
    let len = bins.len() + 1;
    let sums = pairs.sum(2 * len, |slots, sums| {
        let (steps, exits) = sums.split_at_mut(len);
        add_pairs(&pairs, bins, correction, slots, steps, exits)
    })?;
    let within = accumulate(&sums[..bins.len()]);
    if correction != Correction::Border {
        return Ok(within
            .iter()
            .map(|sum| sum * pairs.volume_per_pair())
            .collect());
    }
    let volume_per_point = pattern.window().volume() / pattern.count() as f64;
    Ok(within
        .iter()
        .zip(remaining(&sums[len..]))
        .map(|(sum, centers)| sum / centers * volume_per_point)
        .collect())
}

/// Adds to `steps` what the sum over ordered pairs gains at each radius, and to `exits` the points
/// that the border correction drops there.
fn add_pairs<const D: usize>(
    pairs: &Pairs<D>,
    bins: &Bins,
    correction: Correction,
    slots: Range<usize>,
    steps: &mut [f64],
    exits: &mut [f64],
) -> Result<()> {
    let mut neighbors = Neighbors::default();
    if correction == Correction::Translation {
        for slot in slots {
            pairs.gather(slot, 0.0, &mut neighbors)?;
            neighbors.add_to(steps, bins, 0.0);
        }
        return Ok(());
    }
    for (step, count) in steps
        .iter_mut()
        .zip(pairs.strips.count_pairs(slots.clone(), bins)?)
    {
        *step = 2.0 * count as f64;
    }
    if correction == Correction::None {
        return Ok(());
    }
    exits[bins.len()] = slots.len() as f64;
    for slot in slots {
        let center = pairs.strips.point(slot);
        let depth = depth(pairs.window, center);
        if depth > bins.reach() {
            continue;
        }
        let least = if correction == Correction::Isotropic {
            depth * depth
        } else {
            0.0
        };
        pairs.gather(slot, least, &mut neighbors)?;
        match correction {
            Correction::Isotropic => neighbors.add_to(steps, bins, 1.0),
            Correction::Border => {
                let exit = bins.up_to(depth);
                exits[bins.len()] -= 1.0;
                exits[exit] += 1.0;
                for (squared, _) in neighbors.weighted() {
                    steps[bins.of_squared(squared).max(exit)] -= 1.0;
                }
            }
            _ => {
                neighbors.add_to(steps, bins, 0.0);
                pairs
                    .strips
                    .around(center, 0.0, slot, &mut neighbors.found)?;
                for &squared in neighbors.found.squared() {
                    steps[bins.of_squared(squared)] -= 1.0;
                }
            }
        }
    }
    Ok(())
}
