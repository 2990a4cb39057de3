//! The pair correlation function, by smoothing the distances of pairs with an Epanechnikov kernel
//! (Stoyan and Stoyan 1994).

use std::ops::Range;

use super::bins::{Bins, remaining};
use super::function::{Basis, Correction, PAIR_CORRECTION, Request, SummaryInfo};
use super::pairs::{Neighbors, Pairs};
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::base::simd::{greater, widened};
use crate::base::special::{ball_volume, cube_side, integrate};
use crate::geometry::by_dimension;

pub(super) const PCF: SummaryInfo = SummaryInfo {
    name: "pcf",
    description: "The density of pairs at distance r, over that of a Poisson process",
    parameters: &[PAIR_CORRECTION, BANDWIDTH],
    basis: Basis::Pairs,
    least_count: 2,
    poisson: |_, _, _| 1.0,
    estimate: |request| pcf(request, None),
};

pub(super) const BANDWIDTH: Parameter = Parameter::real(
    "bandwidth",
    1e-70,
    1e70,
    "half the width of the Epanechnikov kernel; by default 0.15 of the mean spacing",
);

/// The kernel's half-width in mean spacings: Stoyan's rule, and spatstat's default.
const STOYAN: f64 = 0.15;

/// The pair correlation, in which each node counts once, or with its entry of `node_weights`.
pub(super) fn pcf(request: &Request, node_weights: Option<&[f64]>) -> Result<Vec<f64>> {
    by_dimension!(request.pattern.dimension(), D => estimate::<D>(request, node_weights))
}

fn estimate<const D: usize>(request: &Request, node_weights: Option<&[f64]>) -> Result<Vec<f64>> {
    let &Request {
        pattern,
        bins,
        correction,
        ..
    } = request;
    let volume_per_point = pattern.window().volume() / pattern.count() as f64;
    let bandwidth = request.settings.number(BANDWIDTH.name());
    let half_width = bandwidth.unwrap_or_else(|| STOYAN * cube_side(D, volume_per_point));
    let radii = bins.radii();
    let most_in_kernel = (0..)
        .zip(radii)
        .map(|(first, radius)| bins.up_to(radius + 2.0 * half_width) - first)
        .max();
    // In units of counting a pair: finding the kernel's radii, and adding to each.
    let cost = 20.0 + most_in_kernel.unwrap_or(0) as f64 / 2.0;
    let reach = (bins.reach() + half_width).min(f64::MAX);
    let pairs = Pairs::<D>::new(pattern, reach, correction, cost, node_weights)?;
    let sums = pairs.sum(2 * radii.len() + 1, |slots, sums| {
        let (sums, exits) = sums.split_at_mut(radii.len());
        smooth(&pairs, bins, correction, half_width, slots, sums, exits)
    })?;
    let values = radii.iter().zip(&sums).zip(remaining(&sums[radii.len()..]));
    Ok(values
        .map(|((&radius, sum), centers)| {
            let scale = match correction {
                Correction::Border => volume_per_point / centers,
                _ => pairs.volume_per_pair(),
            };
            sum * scale / poisson_mean(D, radius, half_width)
        })
        .collect())
}

/// Adds each pair's kernel to `sums`, and each point to `exits` where the border correction drops it.
fn smooth<const D: usize>(
    pairs: &Pairs<D>,
    bins: &Bins,
    correction: Correction,
    half_width: f64,
    slots: Range<usize>,
    sums: &mut [f64],
    exits: &mut [f64],
) -> Result<()> {
    let mut neighbors = Neighbors::default();
    for slot in slots {
        // The whole kernel, and not only its middle, has to lie in the window.
        let exit = match correction {
            Correction::Border => bins.up_to(pairs.depth(slot) - half_width),
            _ => bins.len(),
        };
        exits[exit] += pairs.node_weight(slot);
        pairs.gather(slot, 0.0, &mut neighbors)?;
        let work = add_kernels(&neighbors, bins, half_width, &mut sums[..exit]);
        neighbors.spend(work)?;
    }
    Ok(())
}

/// Adds each neighbor's kernel at the radii that `sums` covers, and returns the number of terms.
fn add_kernels(neighbors: &Neighbors, bins: &Bins, half_width: f64, sums: &mut [f64]) -> usize {
    widened(
        #[inline(always)]
        || {
            let mut terms = 0;
            let per_width = 1.0 / half_width;
            for (squared, weight) in neighbors.weighted() {
                let distance = squared.sqrt();
                let from = greater(distance - half_width, 0.0);
                let to = distance + half_width;
                let first = bins.of_squared(from * from).min(sums.len());
                let end = bins.of_squared(to * to).min(sums.len());
                let touched = first..end;
                terms += touched.len();
                for (sum, radius) in sums[touched.clone()].iter_mut().zip(&bins.radii()[touched]) {
                    let offset = (radius - distance) * per_width;
                    *sum += weight * greater(1.0 - offset * offset, 0.0);
                }
            }
            terms
        },
    )
}

/// The kernel's integral over all space. From one half-width on, it is proportional to the usual
/// divisor 2πr in the plane; below that, it also makes up for the part of the kernel under 0.
fn poisson_mean(dimension: usize, radius: f64, half_width: f64) -> f64 {
    let unit_sphere = dimension as f64 * ball_volume(dimension, 1.0);
    let shell = |offset: f64| {
        (1..dimension).fold(unit_sphere, |area, _| area * (radius + offset * half_width))
    };
    half_width
        * integrate((-radius / half_width).max(-1.0), 1.0, 1, |offset| {
            (1.0 - offset * offset) * shell(offset)
        })
}
