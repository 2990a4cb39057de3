//! The Gaussian kernel estimate of the intensity at the nodes themselves.

use std::f64::consts::{SQRT_2, TAU};

use super::function::Correction;
use super::intensity::{CUTOFF, scott};
use super::pairs::{Neighbors, Pairs};
use crate::base::error::Result;
use crate::base::special::integrate;
use crate::base::{memory, parallel};
use crate::geometry::{Pattern, Shape, Window, by_dimension, sides_of};

/// At each node, the sum of the other nodes' kernels, over the kernel's mass in the window.
///
/// A node's own kernel is left out, or every node would seem to lie on a peak (Baddeley, Møller and
/// Waagepetersen 2000). `sigma` is the kernel's standard deviation; without it, Scott's rule applies.
pub(super) fn kernel_intensity_at_nodes(pattern: &Pattern, sigma: Option<f64>) -> Result<Vec<f64>> {
    let sigma = sigma.unwrap_or_else(|| scott(pattern));
    by_dimension!(pattern.dimension(), D => leave_one_out::<D>(pattern, sigma))
}

fn leave_one_out<const D: usize>(pattern: &Pattern, sigma: f64) -> Result<Vec<f64>> {
    /// An exponential takes as long as counting this many pairs.
    const COST: f64 = 20.0;
    const NODES_PER_TASK: usize = 64;
    let pairs = Pairs::<D>::new(pattern, CUTOFF * sigma, Correction::None, COST, None)?;
    let peak = 1.0 / [sigma * TAU.sqrt(); D].iter().product::<f64>();
    let mut by_slot = memory::zeros::<f64>(pattern.count())?;
    parallel::for_each_with(
        by_slot.chunks_mut(NODES_PER_TASK).enumerate(),
        pairs.nanoseconds,
        Neighbors::default,
        |neighbors, (task, intensities)| {
            for (slot, intensity) in (task * NODES_PER_TASK..).zip(intensities) {
                pairs.gather(slot, 0.0, neighbors)?;
                let kernel = |(squared, _): (f64, f64)| libm::exp(-0.5 * squared / (sigma * sigma));
                let sum = neighbors.weighted().map(kernel).fold(0.0, |a, b| a + b);
                let node = pairs.strips.point(slot);
                *intensity = peak * sum / mass_inside(pattern.window(), &node, sigma);
            }
            Ok(())
        },
    )?;
    let mut by_index = memory::zeros(pattern.count())?;
    for (index, intensity) in pairs
        .strips
        .indices(pattern.nodes())?
        .into_iter()
        .zip(by_slot)
    {
        by_index[index] = intensity;
    }
    Ok(by_index)
}

/// The probability that a Gaussian step from `center` ends in the window.
fn mass_inside(window: &Window, center: &[f64], sigma: f64) -> f64 {
    if window.boundary_distance(center) >= CUTOFF * sigma {
        return 1.0;
    }
    // From here on, lengths are in standard deviations.
    let offset = |axis: usize, to: f64| (to - center[axis]) / sigma;
    match window.shape() {
        Shape::Box => {
            let along = |axis: usize| {
                mass_up_to(offset(axis, window.upper()[axis]))
                    - mass_up_to(offset(axis, window.lower()[axis]))
            };
            (0..center.len()).map(along).product()
        }
        Shape::Disc { center, radius } => {
            let distance = libm::hypot(offset(0, center[0]), offset(1, center[1]));
            mass_in_disc(distance, radius / sigma)
        }
        Shape::Polygon(rings) => {
            let sides = rings.iter().flat_map(|ring| sides_of(ring));
            let seen = sides.map(|ends| ends.map(|[x, y]| [offset(0, x), offset(1, y)]));
            seen.map(mass_in_triangle).sum()
        }
    }
}

/// The mass of the standard normal distribution from 0 to `x`; negative below 0.
fn mass_up_to(x: f64) -> f64 {
    libm::erf(x / SQRT_2) / 2.0
}

/// The mass in a disc whose center lies at `distance`, summed over chords across that direction.
fn mass_in_disc(distance: f64, radius: f64) -> f64 {
    // A chord is named by the angle of its end, which keeps the integrand smooth at the rim.
    let angle_at = |x: f64| libm::acos((x / radius).clamp(-1.0, 1.0));
    let first = angle_at(distance + CUTOFF);
    let last = angle_at(distance - CUTOFF);
    let panels = (radius * (last - first)).clamp(4.0, 1000.0) as usize;
    integrate(first, last, panels, |angle| {
        let x = radius * libm::cos(angle) - distance;
        let half_chord = radius * libm::sin(angle);
        libm::exp(-x * x / 2.0) / TAU.sqrt() * 2.0 * mass_up_to(half_chord) * half_chord
    })
}

/// The mass in the triangle from the origin to a side; negative if the side runs clockwise.
///
/// Out to a distance r, each radian holds the mass (1 − exp(−r²/2)) / 2π.
fn mass_in_triangle([from, to]: [[f64; 2]; 2]) -> f64 {
    let along = [to[0] - from[0], to[1] - from[1]];
    let length = libm::hypot(along[0], along[1]);
    // The side's line passes at `height`. Places on it are measured from the nearest one.
    let height = (from[0] * along[1] - from[1] * along[0]) / length;
    let start = (from[0] * along[0] + from[1] * along[1]) / length;
    let end = start + length;
    let angle = |a: f64, b: f64| libm::atan2(height * (b - a), height * height + a * b);
    if height.abs() >= CUTOFF {
        return angle(start, end) / TAU;
    }
    // Beyond the cutoff the exponential is 0, and only the angle counts.
    let near_start = (-CUTOFF).clamp(start, end);
    let near_end = CUTOFF.clamp(start, end);
    let panels = (near_end - near_start).ceil() as usize;
    let near = integrate(near_start, near_end, panels.max(1), |place| {
        let squared = (height * height + place * place).max(f64::MIN_POSITIVE);
        -libm::expm1(-squared / 2.0) / squared * height
    });
    (angle(start, near_start) + near + angle(near_end, end)) / TAU
}
