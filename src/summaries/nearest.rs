//! The G function: the share of points whose nearest neighbor lies within r.

use super::bins::{Bins, accumulate, remaining, sum_over};
use super::summary::Correction;
use crate::base::error::Result;
use crate::geometry::{Pattern, Tree};

pub(super) fn estimate<const D: usize>(
    pattern: &Pattern,
    bins: &Bins,
    correction: Correction,
) -> Result<Vec<f64>> {
    let window = pattern.window();
    let nodes = pattern.nodes::<D>();
    let torus = (correction == Correction::Toroidal).then(|| window.bounds());
    let distances = Tree::new(nodes, torus)?.neighbor_distances()?;
    let len = bins.len() + 1;
    let sums = sum_over(
        nodes.len(),
        2 * len,
        5.0 * nodes.len() as f64,
        |indices, sums| {
            let (steps, exits) = sums.split_at_mut(len);
            exits[bins.len()] = indices.len() as f64;
            for index in indices {
                // The root of a rounded square is the number itself, so the bin is exact.
                let bin = bins.of_squared(distances[index] * distances[index]);
                steps[bin] += 1.0;
                if correction == Correction::Border
                    && let exit = bins.up_to(super::depth(window, nodes[index]))
                    && exit < bins.len()
                {
                    steps[bin.max(exit)] -= 1.0;
                    exits[exit] += 1.0;
                    exits[bins.len()] -= 1.0;
                }
            }
            Ok(())
        },
    )?;
    Ok(accumulate(&sums[..bins.len()])
        .iter()
        .zip(remaining(&sums[len..]))
        .map(|(near, all)| near / all)
        .collect())
}
