//! Normal values in bulk.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use crate::base::random::Rng;
use crate::base::simd;

/// Pairs drawn at a time.
const CHUNK: usize = 64;

/// Fills `values` with independent standard normal values.
///
/// This is the polar method with its two steps apart, so that the first needs no branch and the second
/// runs on vectors.
pub(super) fn fill(values: &mut [f64], rng: &mut Rng) {
    let mut xs = [0.5; CHUNK];
    let mut ys = [0.5; CHUNK];
    let mut scales = [0.0; CHUNK];
    for chunk in values.chunks_mut(2 * CHUNK) {
        let pairs = chunk.len().div_ceil(2);
        let mut found = 0;
        while found < pairs {
            let x = 2.0 * rng.open_uniform() - 1.0;
            let y = 2.0 * rng.open_uniform() - 1.0;
            (xs[found], ys[found]) = (x, y);
            found += usize::from(x * x + y * y < 1.0);
        }
        simd::widened(
            #[inline(always)]
            || {
                let groups = xs
                    .as_chunks::<8>()
                    .0
                    .iter()
                    .zip(ys.as_chunks::<8>().0)
                    .zip(scales.as_chunks_mut::<8>().0);
                for ((xs, ys), scales) in groups.take(pairs.div_ceil(8)) {
                    for lane in 0..8 {
                        let square = xs[lane] * xs[lane] + ys[lane] * ys[lane];
                        scales[lane] = (-2.0 * log(square) / square).sqrt();
                    }
                }
            },
        );
        let (first, second) = chunk.split_at_mut(pairs);
        for (values, coordinates) in [(first, &xs), (second, &ys)] {
            for ((value, coordinate), scale) in values.iter_mut().zip(coordinates).zip(&scales) {
                *value = coordinate * scale;
            }
        }
    }
}

/// The logarithm of a positive, normal number, to 10⁻¹⁴, by arithmetic that rounds alike everywhere.
#[inline(always)]
fn log(x: f64) -> f64 {
    const MANTISSA: u64 = (1 << 52) - 1;
    // x = 2^exponent * mantissa, with the mantissa between √½ and √2.
    let bits = x.to_bits() + (1f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let exponent = f64::from_bits(bits >> 52 | 0x4330 << 48) - (4_503_599_627_370_496.0 + 1023.0);
    let mantissa = f64::from_bits((bits & MANTISSA) + FRAC_1_SQRT_2.to_bits());
    let ratio = (mantissa - 1.0) / (mantissa + 1.0);
    let mut series = 0.0;
    for term in [
        1.0 / 17.0,
        1.0 / 15.0,
        1.0 / 13.0,
        1.0 / 11.0,
        1.0 / 9.0,
        1.0 / 7.0,
        0.2,
        1.0 / 3.0,
        1.0,
    ] {
        series = series * (ratio * ratio) + term;
    }
    exponent * LN_2 + 2.0 * ratio * series
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn logarithm_agrees_with_libm() {
        let mut rng = Rng::derive(1, 0);
        for _ in 0..10_000 {
            let x = libm::exp(-70.0 * rng.open_uniform() * rng.open_uniform());
            assert!((log(x) / libm::log(x) - 1.0).abs() < 1e-14, "{x}");
        }
    }

    #[test]
    fn values_are_normal_and_uncorrelated() {
        let mut values = vec![0.0; 400_001];
        fill(&mut values, &mut Rng::derive(2, 0));
        for (bound, share) in [(-2.0, 0.02275), (0.0, 0.5), (1.0, 0.84134), (3.0, 0.99865)] {
            let found = values.iter().filter(|&&value| value < bound).count() as f64 / 4e5;
            assert!((found - share).abs() < 4.0 * (share * (1.0 - share) / 4e5).sqrt());
        }
        for lag in [1, CHUNK] {
            let squares: f64 = values
                .iter()
                .zip(&values[lag..])
                .map(|(a, b)| a * a * b * b)
                .sum();
            assert!((squares / 4e5 - 1.0).abs() < 0.02);
        }
    }
}
