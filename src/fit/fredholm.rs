//! F and G of an isotropic determinantal process in the plane, as Fredholm determinants.
//!
//! A disc is empty with probability det(I − C), where C is the kernel restricted to the disc. G
//! follows from the reduced Palm kernel C(x, y) − C(x, 0) C(0, y) / C(0, 0) (Shirai and Takahashi
//! 2003). Lengths are in units in which the intensity is 1.

use std::f64::consts::{PI, TAU};

/// Rings of the polar quadrature, and its angles over half a turn.
const RINGS: usize = 12;
const ANGLES: usize = 24;

/// Nodes and weights of the Gauss-Legendre rule on [0, 1].
fn gauss_legendre() -> [(f64, f64); RINGS] {
    let order = RINGS as f64;
    std::array::from_fn(|index| {
        let mut x = libm::cos(PI * (index as f64 + 0.75) / (order + 0.5));
        let mut slope = 0.0;
        for _ in 0..6 {
            let (mut previous, mut value) = (1.0, x);
            for degree in (2..=RINGS).map(|degree| degree as f64) {
                (previous, value) = (
                    value,
                    ((2.0 * degree - 1.0) * x * value - (degree - 1.0) * previous) / degree,
                );
            }
            slope = order * (x * value - previous) / (x * x - 1.0);
            x -= value / slope;
        }
        ((1.0 - x) / 2.0, 1.0 / ((1.0 - x * x) * slope * slope))
    })
}

type Matrix = [[f64; RINGS]; RINGS];

/// The kernel of a process, as a function of the squared distance that is 1 at 0.
pub(super) struct Kernel<C> {
    correlation: C,
    rule: [(f64, f64); RINGS],
    /// cos(mode × angle), weighted for the trapezoidal rule over the whole turn.
    waves: Vec<[f64; ANGLES + 1]>,
}

impl<C: Fn(f64) -> f64> Kernel<C> {
    pub fn new(correlation: C) -> Self {
        let step = PI / ANGLES as f64;
        let wave = |mode: usize| {
            std::array::from_fn(|angle| {
                libm::cos((mode * angle) as f64 * step) * step * both_signs(angle)
            })
        };
        Self {
            correlation,
            rule: gauss_legendre(),
            waves: (0..=ANGLES).map(wave).collect(),
        }
    }

    /// F and G at `radius`.
    pub fn spacings(&self, radius: f64) -> (f64, f64) {
        if radius == 0.0 {
            return (0.0, 0.0);
        }
        let rings = self
            .rule
            .map(|(node, weight)| (node * radius, (weight * node).sqrt() * radius));
        let modes = self.modes(&rings);
        // log det = −Σ tr(Cᵏ)/k. The first two terms are integrated apart, which keeps a kernel
        // that is narrower than the quadrature right; the matrices give only the small rest.
        let mut log_empty = -PI * radius * radius - self.trace_of_square(radius) / 2.0;
        for (mode, matrix) in modes.iter().enumerate() {
            let trace: f64 = (0..RINGS).map(|ring| matrix[ring][ring]).sum();
            let square: f64 = matrix
                .as_flattened()
                .iter()
                .map(|entry| entry * entry)
                .sum();
            log_empty += both_signs(mode) * (log_determinant(*matrix) + trace + square / 2.0);
        }
        // The Palm kernel differs by a product of two radial functions, so in mode 0 alone.
        let central = rings.map(|(ring, weight)| weight * (self.correlation)(ring * ring));
        let palm = std::array::from_fn(|i| {
            std::array::from_fn(|j| modes[0][i][j] - TAU * central[i] * central[j])
        });
        let log_alone = log_empty - log_determinant(modes[0]) + log_determinant(palm);
        (-libm::expm1(log_empty), -libm::expm1(log_alone.min(0.0)))
    }

    /// The kernel between rings, for each angular Fourier mode.
    fn modes(&self, rings: &[(f64, f64); RINGS]) -> Vec<Matrix> {
        let cosines: [f64; ANGLES + 1] =
            std::array::from_fn(|angle| libm::cos(PI * angle as f64 / ANGLES as f64));
        let mut modes = vec![[[0.0; RINGS]; RINGS]; ANGLES + 1];
        for (i, &(a, a_weight)) in rings.iter().enumerate() {
            for (j, &(b, b_weight)) in rings.iter().enumerate().take(i + 1) {
                let around = cosines.map(|cosine| {
                    (self.correlation)((a - b) * (a - b) + 2.0 * a * b * (1.0 - cosine))
                });
                for (matrix, wave) in modes.iter_mut().zip(&self.waves) {
                    let entry = a_weight
                        * b_weight
                        * around.iter().zip(wave).map(|(c, w)| c * w).sum::<f64>();
                    (matrix[i][j], matrix[j][i]) = (entry, entry);
                }
            }
        }
        modes
    }

    /// The integral of C² over all pairs in the disc, on panels that shrink toward distance 0.
    fn trace_of_square(&self, radius: f64) -> f64 {
        let mut sum = 0.0;
        for panel in [0.0, 0.004, 0.016, 0.06, 0.25, 0.7, 1.0].windows(2) {
            for (node, weight) in self.rule {
                let apart = panel[0] + node * (panel[1] - panel[0]);
                let lens = 2.0 * (libm::acos(apart) - apart * (1.0 - apart * apart).sqrt());
                let correlation = (self.correlation)(4.0 * radius * radius * apart * apart);
                sum += weight * (panel[1] - panel[0]) * apart * lens * correlation * correlation;
            }
        }
        4.0 * TAU * (radius * radius) * (radius * radius) * sum
    }
}

/// An angle or a mode stands for its negative too, except at the two ends.
fn both_signs(index: usize) -> f64 {
    if index == 0 || index == ANGLES {
        1.0
    } else {
        2.0
    }
}

/// log det(I − matrix), by elimination.
fn log_determinant(mut matrix: Matrix) -> f64 {
    // An eigenvalue can reach 1 only in a disc so large that F and G are 1 to rounding.
    const LEAST_PIVOT: f64 = 1e-12;
    let mut product = 1.0;
    for step in 0..RINGS {
        let row = matrix[step];
        let pivot = 1.0 - row[step];
        if pivot < LEAST_PIVOT {
            return libm::log(product * LEAST_PIVOT);
        }
        product *= pivot;
        for lower in &mut matrix[step + 1..] {
            let factor = lower[step] / pivot;
            for (entry, above) in lower.iter_mut().zip(row).skip(step + 1) {
                *entry += factor * above;
            }
        }
    }
    libm::log(product)
}
