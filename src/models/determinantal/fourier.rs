//! Exact sampling from the squared modulus of a trigonometric polynomial on a torus.
//!
//! A position is a 64-bit fraction of each side, so frequency times position wraps to the phase
//! without rounding, however high the frequency.

use std::f64::consts::TAU;

use crate::base::random::Rng;

/// A complex number: real part, imaginary part.
pub(super) type Complex = [f64; 2];

/// Whole turns along each axis (two's complement), or a position as fractions of 2⁶⁴.
pub(super) type Turns = [u64; 3];

/// One unit of a phase or position, as a fraction of a turn.
pub(super) const FRACTION: f64 = 1.0 / 18_446_744_073_709_551_616.0;

pub(super) fn product(a: Complex, b: Complex) -> Complex {
    [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]]
}

pub(super) fn norm(a: Complex) -> f64 {
    a[0] * a[0] + a[1] * a[1]
}

/// The phase of a frequency at a position.
pub(super) fn phase(frequency: &Turns, position: &Turns) -> u64 {
    (0..3).fold(0, |sum, axis| {
        sum.wrapping_add(frequency[axis].wrapping_mul(position[axis]))
    })
}

/// Points of the unit circle, at the middle of 256 equal arcs.
pub(super) struct Circle([Complex; 256]);

impl Circle {
    pub(super) fn new() -> Self {
        Self(std::array::from_fn(|arc| {
            let (sin, cos) = libm::sincos(TAU * (arc as f64 + 0.5) / 256.0);
            [cos, sin]
        }))
    }

    /// The point at `phase` / 2⁶⁴ turns, to 10⁻¹⁴: a table entry times a short series.
    #[inline]
    pub(super) fn at(&self, phase: u64) -> Complex {
        let angle = ((phase & ((1 << 56) - 1)) as i64 - (1 << 55)) as f64 * (TAU * FRACTION);
        let square = angle * angle;
        let cos = 1.0 + square * (-0.5 + square * (1.0 / 24.0));
        let sin = angle * (1.0 + square * (-1.0 / 6.0 + square * (1.0 / 120.0)));
        product(self.0[(phase >> 56) as usize], [cos, sin])
    }
}

/// Draws an index with probability proportional to its weight.
pub(super) fn pick(weights: impl Iterator<Item = f64> + Clone, rng: &mut Rng) -> usize {
    let mut left = weights.clone().sum::<f64>() * rng.uniform();
    let mut last = 0;
    for (index, weight) in weights.enumerate() {
        if weight > 0.0 {
            last = index;
            left -= weight;
            if left < 0.0 {
                break;
            }
        }
    }
    last
}

/// The level of the terms that share the chosen term's frequency.
const SAME: usize = 3 * 64;

/// The terms of a polynomial Σ c exp(2πi f·x), grouped for sampling.
///
/// The position is decided bit by bit. Take one frequency f₀ with probability |c|². The terms whose
/// frequency first differs from f₀ in bit j change sign with bit 63 − j of the position, and the
/// terms that agree with f₀ for longer do not notice that bit. Adding the groups from the most alike
/// to the least, and choosing each sign in proportion to the squared modulus of the sum, gives the
/// exact law. Every term is evaluated once and nothing is rejected.
pub(super) struct Polynomial {
    chosen: Turns,
    levels: Vec<Vec<(Turns, Complex)>>,
    used: [u64; 4],
}

impl Polynomial {
    pub(super) fn new() -> Self {
        Self {
            chosen: [0; 3],
            levels: vec![Vec::new(); SAME + 1],
            used: [0; 4],
        }
    }

    /// Starts a polynomial. The caller has drawn `chosen` by the terms' squared moduli.
    pub(super) fn start(&mut self, chosen: Turns) {
        self.chosen = chosen;
    }

    #[inline]
    pub(super) fn add(&mut self, frequency: Turns, coefficient: Complex) {
        let offset: Turns =
            std::array::from_fn(|axis| frequency[axis].wrapping_sub(self.chosen[axis]));
        let [x, y, z] = offset.map(|turns| turns.trailing_zeros() as usize);
        let level = x + (x >> 6) * (y + (y >> 6) * z);
        self.used[level >> 6] |= 1 << (level & 63);
        self.levels[level].push((offset, coefficient));
    }

    /// Draws a position and forgets the terms.
    pub(super) fn sample(&mut self, circle: &Circle, rng: &mut Rng) -> Turns {
        let mut position: Turns = std::array::from_fn(|_| rng.bits());
        let mut sum = [0.0; 2];
        for axis in (0..4).rev() {
            while self.used[axis] != 0 {
                let bit = self.used[axis].ilog2() as usize;
                self.used[axis] ^= 1 << bit;
                let mut group = [0.0; 2];
                for (offset, coefficient) in self.levels[64 * axis + bit].drain(..) {
                    let term = product(coefficient, circle.at(phase(&offset, &position)));
                    group = [group[0] + term[0], group[1] + term[1]];
                }
                let kept = [sum[0] + group[0], sum[1] + group[1]];
                let flipped = [sum[0] - group[0], sum[1] - group[1]];
                sum = kept;
                if axis < 3 && rng.uniform() * (norm(kept) + norm(flipped)) < norm(flipped) {
                    position[axis] ^= 1 << (63 - bit);
                    sum = flipped;
                }
            }
        }
        position
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn circle_agrees_with_sine_and_cosine() {
        let mut rng = Rng::derive(1, 0);
        let circle = Circle::new();
        for _ in 0..1000 {
            let phase = rng.bits();
            let (sin, cos) = libm::sincos(TAU * FRACTION * phase as f64);
            let point = circle.at(phase);
            assert!((point[0] - cos).abs() < 1e-14 && (point[1] - sin).abs() < 1e-14);
        }
    }

    #[test]
    fn positions_have_the_fourier_coefficients_of_the_squared_modulus() {
        let terms: [(Turns, Complex); 5] = [
            ([0, 0, 0], [0.5, 0.1]),
            ([1, 0, 0], [0.2, -0.6]),
            ([4, 3, 0], [-0.4, 0.3]),
            ([4, 5, 0], [0.7, 0.0]),
            ([1 << 40, u64::MAX, 2], [0.1, 0.5]),
        ];
        let total: f64 = terms.iter().map(|term| norm(term.1)).sum();
        let mut rng = Rng::derive(2, 0);
        let mut polynomial = Polynomial::new();
        let circle = Circle::new();
        let positions: Vec<Turns> = (0..40_000)
            .map(|_| {
                polynomial.start(terms[pick(terms.iter().map(|term| norm(term.1)), &mut rng)].0);
                terms.iter().for_each(|term| polynomial.add(term.0, term.1));
                polynomial.sample(&circle, &mut rng)
            })
            .collect();
        for (index, a) in terms.iter().enumerate() {
            for b in &terms[..index] {
                let gap = std::array::from_fn(|axis| b.0[axis].wrapping_sub(a.0[axis]));
                let expected = product(a.1, [b.1[0], -b.1[1]]);
                for part in 0..2 {
                    let sum: f64 = positions
                        .iter()
                        .map(|x| circle.at(phase(&gap, x))[part])
                        .sum();
                    assert!((sum / 40_000.0 - expected[part] / total).abs() < 0.015);
                }
            }
        }
    }
}
