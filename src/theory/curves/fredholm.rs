//! F and J of an isotropic determinantal process in the plane, from a Fredholm determinant.
//!
//! A disc is empty with probability det(I − K), K being the kernel restricted to it. The operator
//! splits by angular frequency into radial ones, each discretised by Nyström's method (Bornemann 2010).
//! The terms of first and second order are replaced by their exact values, which keeps the result
//! right when the kernel is narrower than the spacing of the nodes.

use std::f64::consts::{PI, TAU};

use libm::{cos, exp, log};

use super::kernels::Kernel;
use super::quadrature::legendre;
use crate::base::special::{ball_overlap, integrate};

/// The mean number of nodes in a disc beyond which it counts as never empty.
const NEVER_EMPTY: f64 = 36.0;

/// 1 − F and J at radius `r`, with lengths in units of the kernel's scale.
pub(crate) fn void_and_j(kernel: &Kernel, intensity: f64, r: f64) -> (f64, f64) {
    let mean = intensity * PI * r * r;
    if mean > NEVER_EMPTY {
        return (0.0, f64::NAN);
    }
    if mean < 1e-300 {
        return (1.0, 1.0);
    }
    // Rings enough to resolve the kernel, and more of them for a disc with many nodes.
    let order = (5.0 + 3.5 * r / kernel.width()).min(20.0).max(0.8 * mean) as usize;
    let half_turn = 2 * order;
    let cosines: Vec<f64> = (0..2 * half_turn)
        .map(|at| cos(PI * at as f64 / half_turn as f64))
        .collect();
    // Each ring's radius, and the root of its mean number of nodes.
    let rings: Vec<(f64, f64)> = legendre(order)
        .iter()
        .map(|&(x, weight)| (r * x, (2.0 * mean * x * weight).sqrt()))
        .collect();

    // One matrix for each angular frequency: the cosine transform of the kernel between two rings.
    let mut blocks = vec![vec![0.0; order * order]; half_turn + 1];
    let mut values = vec![0.0; half_turn + 1];
    for (row, &(a, root_a)) in rings.iter().enumerate() {
        for (column, &(b, root_b)) in rings[..=row].iter().enumerate() {
            for (at, value) in values.iter_mut().enumerate() {
                let distance = ((a - b) * (a - b) + 2.0 * a * b * (1.0 - cosines[at])).sqrt();
                *value = kernel.correlation(distance) * if at % half_turn == 0 { 0.5 } else { 1.0 };
            }
            for (frequency, block) in blocks.iter_mut().enumerate() {
                let mut sum = 0.0;
                let mut at = 0;
                for value in &values {
                    sum += value * cosines[at];
                    at += frequency;
                    at -= if at >= cosines.len() {
                        cosines.len()
                    } else {
                        0
                    };
                }
                block[row * order + column] = root_a * root_b * sum / half_turn as f64;
            }
        }
    }

    let squared = |s: f64| kernel.correlation(s) * kernel.correlation(s);
    let trace_of_square = graded(2.0 * r, kernel.width(), |s| {
        squared(s) * ball_overlap(2, r, r, s) * intensity * intensity
    });
    let mut log_void = -mean - 0.5 * trace_of_square;
    for (frequency, block) in blocks.iter_mut().enumerate() {
        // A frequency and its negative have the same block.
        let copies = if frequency % half_turn == 0 { 1.0 } else { 2.0 };
        let Some(remainder) = factorise(block, order) else {
            return (0.0, f64::NAN);
        };
        log_void += copies * remainder;
    }

    // Seen from a node at the center the kernel loses the rank-one term c cᵀ, so J = 1 + cᵀ(I − K)⁻¹c.
    let mut j = 1.0 + graded(r, kernel.width(), |s| intensity * squared(s));
    let mut solved = Vec::with_capacity(order);
    for (row, &(radius, root)) in rings.iter().enumerate() {
        let c = root * kernel.correlation(radius);
        let factor = &blocks[0][row * order..];
        let value = (c - solved.iter().zip(factor).map(|(x, l)| x * l).sum::<f64>()) / factor[row];
        solved.push(value);
        j += value * value - c * c;
    }
    (exp(log_void).min(1.0), j)
}

/// The integral over a disc of a radial function that varies on the scale `width` near the center.
fn graded(radius: f64, width: f64, f: impl Fn(f64) -> f64) -> f64 {
    let mut from = 0.0;
    let mut sum = 0.0;
    while from < radius {
        let to = radius.min((2.0 * from).max(0.5 * width));
        sum += integrate(from, to, 2, |s| f(s) * TAU * s);
        from = to;
    }
    sum
}

/// Replaces the lower triangle of K by the Cholesky factor of I − K, and returns
/// log det(I − K) + tr K + tr K²/2. `None` means that an eigenvalue has reached 1.
fn factorise(block: &mut [f64], order: usize) -> Option<f64> {
    let mut traces = 0.0;
    let mut determinant = 1.0;
    for row in 0..order {
        for column in 0..=row {
            let entry = block[row * order + column];
            let known: f64 = (0..column)
                .map(|k| block[row * order + k] * block[column * order + k])
                .sum();
            block[row * order + column] = if column < row {
                traces += entry * entry;
                (-entry - known) / block[column * order + column]
            } else {
                traces += entry + 0.5 * entry * entry;
                let pivot = 1.0 - entry - known;
                determinant *= pivot;
                (pivot > 0.0).then(|| pivot.sqrt())?
            };
        }
    }
    Some(log(determinant) + traces)
}
