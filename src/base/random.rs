//! Random streams, and the distributions that layouts need.
//!
//! Every value here is part of the promise that a seed keeps its layout.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{RngCore, SeedableRng};

/// The seed of the independent stream that `label` names under `seed`. Chain it for several labels.
#[inline(always)]
pub(crate) fn derive(seed: u64, label: u64) -> u64 {
    scramble(
        scramble(seed ^ 0x6a09_e667_f3bc_c908)
            .wrapping_add(label.wrapping_mul(0x9e37_79b9_7f4a_7c15)),
    )
}

/// The SplitMix64 output function (Steele, Lea and Flood 2014), a bijection.
#[inline(always)]
fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

/// One stream of Xoshiro256++.
#[derive(Clone, Debug)]
pub(crate) struct Rng(Xoshiro256PlusPlus);

impl Rng {
    /// The stream that `label` (a task, tile or node) names under `seed`.
    #[inline(always)]
    pub(crate) fn derive(seed: u64, label: u64) -> Self {
        let key = derive(seed, label);
        let mut state = [0; 32];
        for (index, word) in (1u64..).zip(state.as_chunks_mut::<8>().0) {
            *word =
                scramble(key.wrapping_add(index.wrapping_mul(0x9e37_79b9_7f4a_7c15))).to_le_bytes();
        }
        Self(Xoshiro256PlusPlus::from_seed(state))
    }

    #[inline(always)]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform on [0, 1).
    #[inline(always)]
    pub(crate) fn uniform(&mut self) -> f64 {
        (self.bits() >> 11) as i64 as f64 * (1.0 / (1u64 << 53) as f64)
    }

    /// Uniform on (0, 1), so that its logarithm is finite and not zero.
    #[inline(always)]
    pub(crate) fn open_uniform(&mut self) -> f64 {
        ((self.bits() >> 12) as i64 as f64 + 0.5) * (1.0 / (1u64 << 52) as f64)
    }

    /// Uniform on `0..bound`, with a bias below `bound` / 2⁶⁴.
    #[inline(always)]
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        ((u128::from(self.bits()) * bound as u128) >> 64) as usize
    }

    /// A whole number next to `mean` whose expectation is `mean`.
    pub(crate) fn round(&mut self, mean: f64) -> usize {
        (mean + self.uniform()) as usize
    }

    pub(crate) fn shuffle<T>(&mut self, values: &mut [T]) {
        for last in (1..values.len()).rev() {
            values.swap(last, self.below(last + 1));
        }
    }

    /// Exponential with mean 1.
    #[inline]
    pub(crate) fn exponential(&mut self) -> f64 {
        -libm::log(self.open_uniform())
    }

    /// Two independent standard normal values, by the polar method (Marsaglia and Bray 1964).
    #[inline]
    pub(crate) fn normal_pair(&mut self) -> [f64; 2] {
        loop {
            let x = 2.0 * self.open_uniform() - 1.0;
            let y = 2.0 * self.open_uniform() - 1.0;
            let square = x * x + y * y;
            if square < 1.0 {
                let scale = (-2.0 * libm::log(square) / square).sqrt();
                return [x * scale, y * scale];
            }
        }
    }

    #[inline]
    pub(crate) fn normal(&mut self) -> f64 {
        self.normal_pair()[0]
    }

    /// Gamma with this `shape` and scale 1 (Marsaglia and Tsang 2000).
    pub(crate) fn gamma(&mut self, shape: f64) -> f64 {
        if shape < 1.0 {
            return self.gamma(shape + 1.0) * libm::exp(-self.exponential() / shape);
        }
        let center = shape - 1.0 / 3.0;
        loop {
            let normal = self.normal();
            let root = 1.0 + normal / (9.0 * center).sqrt();
            let cube = root * root * root;
            if root > 0.0
                && -self.exponential()
                    < 0.5 * normal * normal + center * (1.0 - cube + libm::log(cube))
            {
                return center * cube;
            }
        }
    }

    /// Poisson with this `mean`, which the caller has checked against a limit.
    ///
    /// Inversion for small means, and transformed rejection (Hörmann 1993) from 10 on.
    pub(crate) fn poisson(&mut self, mean: f64) -> usize {
        debug_assert!(mean >= 0.0 && mean.is_finite());
        if mean < 10.0 {
            let mut count = 0;
            let mut mass = libm::exp(-mean);
            let mut rest = self.uniform();
            while rest >= mass && mass > 0.0 {
                rest -= mass;
                count += 1;
                mass *= mean / count as f64;
            }
            return count;
        }
        let slope = 0.931 + 2.53 * mean.sqrt();
        let tail = -0.059 + 0.02483 * slope;
        loop {
            let offset = self.open_uniform() - 0.5;
            let height = self.open_uniform();
            let margin = 0.5 - offset.abs();
            let count = (2.0 * tail / margin + slope) * offset + mean + 0.43;
            if margin >= 0.07 && height <= 0.9277 - 3.6224 / (slope - 2.0) {
                return count as usize;
            }
            if count < 0.0 || (margin < 0.013 && height > margin) {
                continue;
            }
            let whole = count as usize as f64;
            let hat = (1.1239 + 1.1328 / (slope - 3.4)) / (tail / (margin * margin) + slope);
            if libm::log(height * hat) <= whole * libm::log(mean) - mean - libm::lgamma(whole + 1.0)
            {
                return count as usize;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use statrs::distribution::{ContinuousCDF, DiscreteCDF, Gamma, Normal, Poisson};

    use super::*;

    const DRAWS: usize = 200_000;

    /// Kolmogorov's bound at the 0.1% level; it is conservative for a discrete law.
    fn assert_follows(mut draw: impl FnMut() -> f64, cdf: impl Fn(f64) -> f64) {
        let mut values: Vec<f64> = (0..DRAWS).map(|_| draw()).collect();
        values.sort_by(f64::total_cmp);
        for &value in values.iter().step_by(200) {
            let share = values.partition_point(|&other| other <= value) as f64 / DRAWS as f64;
            assert!(
                (share - cdf(value)).abs() < 1.95 / (DRAWS as f64).sqrt(),
                "at {value}"
            );
        }
    }

    #[test]
    fn distributions_follow_their_laws() {
        let mut rng = Rng::derive(1, 0);
        assert_follows(|| rng.normal(), |x| Normal::standard().cdf(x));
        for shape in [0.2, 1.0, 7.5] {
            assert_follows(
                || rng.gamma(shape),
                |x| Gamma::new(shape, 1.0).unwrap().cdf(x),
            );
        }
        for mean in [0.3, 9.9, 10.0, 64.0, 1e5] {
            assert_follows(
                || rng.poisson(mean) as f64,
                |x| Poisson::new(mean).unwrap().cdf(x as u64),
            );
        }
    }

    #[test]
    fn first_draws_of_neighboring_streams_are_uniform() {
        let mut label = 0;
        let difference = || {
            label += 1;
            (Rng::derive(7, label).uniform() - Rng::derive(7, label + 1).uniform()).rem_euclid(1.0)
        };
        assert_follows(difference, |x| x);
    }
}
