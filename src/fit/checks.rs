//! Figures that neither the estimators nor the test use, for the sites and for their twins.

use super::findings::Check;
use super::moments::Moments;
use super::study::{Stream, Study};
use crate::base::error::Result;
use crate::base::progress;
use crate::base::random::Rng;
use crate::geometry::{Pattern, Tree, distance_squared};

/// Twins that are looked at. The range of so many holds a further one 19 times in 20.
const TWINS: usize = 39;
/// Places at which the coverage is worked out.
const USERS: usize = 1000;
/// The thresholds of the coverage as ratios: 0 and 10 dB.
const THRESHOLDS: [f64; 2] = [1.0, 10.0];
const NAMES: [&str; 3] = ["voronoi_spread", "coverage_0db", "coverage_10db"];

pub(super) fn compare(study: &Study, twins: &[Pattern]) -> Result<Vec<Check>> {
    let mut rng = Rng::derive(study.options.seed, Stream::Users as u64);
    let users: Vec<[f64; 2]> = (0..USERS)
        .map(|_| study.sites.window().sample(&mut rng))
        .collect();
    let observed = figures(study.sites, &users)?;
    let simulated = study.repeat(0..twins.len().min(TWINS), |index| {
        figures(&twins[index], &users)
    })?;
    let check = |(figure, name)| {
        let values = simulated.iter().map(|figures: &[f64; 3]| figures[figure]);
        Check {
            name,
            observed: observed[figure],
            mean: Moments::of(values.clone()).mean,
            range: [
                values.clone().fold(f64::INFINITY, f64::min),
                values.fold(0.0, f64::max),
            ],
        }
    };
    Ok((0..NAMES.len()).zip(NAMES).map(check).collect())
}

/// In the order of [`NAMES`].
fn figures(pattern: &Pattern, users: &[[f64; 2]]) -> Result<[f64; 3]> {
    let areas = Moments::of(pattern.voronoi_areas()?.into_iter());
    let mut covered = [0.0; THRESHOLDS.len()];
    let nodes = pattern.nodes::<2>();
    let tree = Tree::new(nodes, None)?;
    for &user in users {
        progress::poll()?;
        let serving = nearest(&tree, user).max(f64::MIN_POSITIVE);
        // Under Rayleigh fading, each interferer divides the chance by 1 + threshold · its relative power.
        let mut products = [1.0; THRESHOLDS.len()];
        for &node in nodes {
            let ratio = serving / distance_squared(user, node).max(serving);
            for level in 0..THRESHOLDS.len() {
                products[level] *= 1.0 + THRESHOLDS[level] * ratio * ratio;
            }
        }
        for level in 0..THRESHOLDS.len() {
            // The serving node is in the product too, with a relative power of 1.
            covered[level] += (1.0 + THRESHOLDS[level]) / products[level] / users.len() as f64;
        }
    }
    Ok([areas.variance().sqrt() / areas.mean, covered[0], covered[1]])
}

/// The squared distance from `place` to the nearest node.
fn nearest(nodes: &Tree<2>, place: [f64; 2]) -> f64 {
    nodes
        .closest(place, f64::INFINITY, None)
        .map_or(f64::INFINITY, |nearest| nearest.distance_squared)
}

/// The mean distance from a twin's nodes to the nearest site, over that to the nearest node of another twin.
/// It is 1 if twins know no more of the sites than of each other, and 0 for copies.
pub(super) fn separation(study: &Study, twins: &[Pattern]) -> Result<f64> {
    let twins = &twins[..twins.len().min(TWINS)];
    let sites = Tree::new(study.sites.nodes::<2>(), None)?;
    let sums = study.repeat(0..twins.len(), |index| {
        let other = Tree::new(twins[(index + 1) % twins.len()].nodes::<2>(), None)?;
        let total = |to: &Tree<2>| {
            twins[index]
                .nodes()
                .iter()
                .map(|&node| nearest(to, node).sqrt())
                .sum::<f64>()
        };
        Ok([total(&sites), total(&other)])
    })?;
    let total = |of: usize| sums.iter().map(|sums| sums[of]).sum::<f64>();
    Ok(total(0) / total(1))
}
