//! The G function: the fraction of the points whose nearest neighbor lies within r.

use super::bins::{accumulate, remaining, sum_over};
use super::function::{Basis, Correction, NEAREST_CORRECTION, Request, SummaryInfo};
use crate::base::error::Result;
use crate::base::special::ball_volume;
use crate::geometry::{Tree, by_dimension};

pub(super) const G: SummaryInfo = SummaryInfo {
    name: "G",
    description: "The fraction of the nodes whose nearest neighbor is within r",
    parameters: &[NEAREST_CORRECTION],
    basis: Basis::Nearest,
    least_count: 2,
    poisson: |intensity, dimension, radius| {
        -libm::expm1(-intensity * ball_volume(dimension, radius))
    },
    estimate: |request| by_dimension!(request.pattern.dimension(), D => estimate::<D>(request)),
};

fn estimate<const D: usize>(request: &Request) -> Result<Vec<f64>> {
    const NANOSECONDS_PER_NODE: f64 = 5.0;
    let bins = request.bins;
    let window = request.pattern.window();
    let nodes = request.pattern.nodes::<D>();
    let torus = (request.correction == Correction::Toroidal).then(|| window.bounds());
    let distances = Tree::new(nodes, torus)?.neighbor_distances()?;
    let len = bins.len() + 1;
    let nanoseconds = NANOSECONDS_PER_NODE * nodes.len() as f64;
    let sums = sum_over(nodes.len(), 2 * len, nanoseconds, |indices, sums| {
        let (steps, exits) = sums.split_at_mut(len);
        exits[bins.len()] = indices.len() as f64;
        for index in indices {
            // The root of a rounded square is the number itself, so the bin is exact.
            let bin = bins.of_squared(distances[index] * distances[index]);
            steps[bin] += 1.0;
            // The border correction forgets a node from the radius on that reaches the boundary.
            if request.correction == Correction::Border
                && let exit = bins.up_to(window.depth(nodes[index]))
                && exit < bins.len()
            {
                steps[bin.max(exit)] -= 1.0;
                exits[exit] += 1.0;
                exits[bins.len()] -= 1.0;
            }
        }
        Ok(())
    })?;
    let (steps, exits) = sums.split_at(len);
    let counts = accumulate(steps).into_iter().zip(remaining(exits));
    Ok(counts.map(|(near, all)| near / all).collect())
}
