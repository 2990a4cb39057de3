//! Which Fourier modes of a torus a stationary determinantal process uses.
//!
//! A mode is selected with the probability that the spectral density gives its frequency. Frequencies
//! are visited shell by shell, and only as often as a shell's highest probability demands, so a weak
//! kernel with countless unlikely modes costs no more than a strong one.

use std::array::from_fn;

use super::fourier::Turns;
use super::torus::Torus;
use crate::base::error::Result;
use crate::base::progress;
use crate::base::random::Rng;
use crate::theory::curves::kernels::Kernel;

/// The ratio between the outer and the inner frequency of a shell.
const SHELL_GROWTH: f64 = 1.2;

/// Shells are left out once fewer modes than this would be selected in one.
const NEGLIGIBLE: f64 = 1e-10;

/// Above this probability it is quicker to visit every mode of a shell than to pick some at random.
const DENSE: f64 = 0.3;

/// Frequencies from here on are not whole numbers as `f64`. Any large one serves in their place.
const HIGH: f64 = 1e15;

pub(super) struct Spectrum<const D: usize> {
    pub kernel: Kernel,
    pub alpha: f64,
    /// The probability of the constant mode, at most 1.
    pub peak: f64,
}

impl<const D: usize> Spectrum<D> {
    /// The modes of one draw, in random order.
    ///
    /// Without a count, their number is that of a selection among frequencies moved by a random
    /// fraction of their spacing: its mean is then exact on any torus. Given the number, they are the
    /// lowest in Rosén's (1997) Pareto order, which keeps each mode's probability.
    pub(super) fn select(&self, torus: &Torus<D>, rng: &mut Rng) -> Result<Vec<Turns>> {
        let sides = torus.sides.map(|side| side / self.alpha);
        let count = match torus.count {
            Some(count) => count,
            None => {
                let shift = from_fn(|_| rng.uniform() - 0.5);
                self.below(1.0, sides, shift, rng)?.len()
            }
        };
        let mut limit = 1.0 + 8.0 / (count as f64 + 1.0).sqrt();
        let mut ranked = self.below(limit, sides, [0.0; D], rng)?;
        while ranked.len() < count && limit < 1e6 {
            limit *= 4.0;
            ranked = self.below(limit, sides, [0.0; D], rng)?;
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut modes: Vec<[f64; D]> = ranked.iter().take(count).map(|&(_, mode)| mode).collect();
        if modes.len() < count {
            // A spectrum that ends abruptly can hold too few modes. The next lowest fill up.
            modes = lowest(count, sides, rng);
        }
        rng.shuffle(&mut modes);
        let mut turns = |k: f64| {
            if k.abs() < HIGH {
                k as i64 as u64
            } else {
                rng.bits()
            }
        };
        Ok(modes
            .iter()
            .map(|mode| from_fn(|axis| mode.get(axis).map_or(0, |&k| turns(k))))
            .collect())
    }

    /// The modes whose Pareto rank, a logistic variable over their odds, is below `limit`, with that rank.
    fn below(
        &self,
        limit: f64,
        sides: [f64; D],
        shift: [f64; D],
        rng: &mut Rng,
    ) -> Result<Vec<(f64, [f64; D])>> {
        let chance = |p: f64| limit * p / (1.0 - p + limit * p);
        let mut found = Vec::new();
        let mut candidates = Vec::<[f64; D]>::new();
        let mut inner = -1.0;
        let mut outer = 0.6 / sides.iter().fold(0.0, |a: f64, &b| a.max(b));
        loop {
            progress::poll()?;
            let bound = chance(self.peak * self.kernel.spectrum(f64::max(inner, 0.0)));
            let first: [f64; D] = from_fn(|axis| (-outer * sides[axis] - shift[axis]).ceil());
            let widths: [f64; D] =
                from_fn(|axis| (outer * sides[axis] - shift[axis]).floor() - first[axis] + 1.0);
            let expected = (0..D).fold(bound, |modes, axis| {
                modes * (2.0 * outer * sides[axis] + 1.0)
            });
            if expected < NEGLIGIBLE || outer > 1e80 {
                return Ok(found);
            }
            let modes: f64 = widths.iter().product();
            candidates.clear();
            if bound > DENSE {
                candidates.extend((0..modes as usize).map(|index| numbered(index, first, widths)));
            } else {
                // A mode that a Poisson process hits at least once is a candidate.
                let hits = rng.poisson(-libm::log1p(-bound) * modes);
                candidates.extend(
                    (0..hits).map(|_| {
                        from_fn(|axis| first[axis] + (rng.uniform() * widths[axis]).floor())
                    }),
                );
            }
            let frequency = |mode: &[f64; D]| {
                square(from_fn::<_, D, _>(|axis| {
                    (mode[axis] + shift[axis]) / sides[axis]
                }))
                .sqrt()
            };
            candidates.retain(|mode| inner < frequency(mode) && frequency(mode) <= outer);
            if bound <= DENSE {
                candidates
                    .sort_unstable_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
                candidates.dedup();
            }
            for mode in &candidates {
                let p = self.peak * self.kernel.spectrum(frequency(mode));
                let level = rng.open_uniform() * if bound > DENSE { 1.0 } else { bound };
                if level < chance(p) {
                    found.push((level / (1.0 - level) * (1.0 - p).max(1e-9) / p, *mode));
                }
            }
            inner = outer;
            outer *= SHELL_GROWTH;
        }
    }
}

fn square<const D: usize>(vector: [f64; D]) -> f64 {
    vector.iter().map(|x| x * x).sum()
}

/// The mode with this `index` in a box of modes.
fn numbered<const D: usize>(mut index: usize, first: [f64; D], widths: [f64; D]) -> [f64; D] {
    from_fn(|axis| {
        let place = index % widths[axis] as usize;
        index /= widths[axis] as usize;
        first[axis] + place as f64
    })
}

/// The `count` modes of the lowest frequencies, with ties broken at random.
fn lowest<const D: usize>(count: usize, sides: [f64; D], rng: &mut Rng) -> Vec<[f64; D]> {
    let frequency =
        |mode: &[f64; D]| square(from_fn::<_, D, _>(|axis| mode[axis] / sides[axis])).sqrt();
    let mut outer = 1.0 / sides.iter().fold(0.0, |a: f64, &b| a.max(b));
    loop {
        let first = sides.map(|side| -(outer * side).floor());
        let widths = first.map(|first| 1.0 - 2.0 * first);
        let all = (0..widths.iter().product::<f64>() as usize)
            .map(|index| numbered(index, first, widths));
        let mut modes: Vec<_> = all.filter(|mode| frequency(mode) <= outer).collect();
        if modes.len() >= count {
            rng.shuffle(&mut modes);
            modes.sort_by(|a, b| frequency(a).total_cmp(&frequency(b)));
            modes.truncate(count);
            return modes;
        }
        outer *= SHELL_GROWTH;
    }
}
