//! A lattice with an exact count whose mean density is even up to the window's rim.
//!
//! How many sites the window holds depends on the lattice's offset. Keeping only the offsets with
//! enough sites would favor those that put rows along the rim. So the spacing is made to give enough
//! at every offset, and random sites stay vacant. A site is the likelier to be vacant the more there
//! are, which is undone by choosing each offset in proportion to its sites.

use super::sites::{Lattice, Patch};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::special::cube_side;
use crate::geometry::Edge;
use crate::models::request::{MAIN_STREAM, Request};
use crate::models::sample::Sample;

/// The spacings that are tried for a count, and the offsets that are tried for a layout.
const MAX_TRIES: usize = 1000;

/// A spacing is tried at so many offsets, as far as they hold no more than `TRIAL_SITES` in all.
const FEWEST_TRIALS: usize = 8;
const MOST_TRIALS: usize = 256;
const TRIAL_SITES: usize = 2_000_000;
const TRIAL_SEED: u64 = u64::from_le_bytes(*b"lattices");

/// Offsets with too few sites may hold this fraction of all sites.
const SHORT: f64 = 0.004;

/// From this count on a box needs no trials, since its offsets differ by under 2% of its sites.
const LARGE: usize = 10_000;

/// A spacing at which every offset has enough sites.
#[derive(Clone, Copy)]
struct Ample {
    spacing: f64,
    /// The most sites that an offset has.
    most: usize,
}

struct Counted<'a, const D: usize> {
    lattice: &'a Lattice<'a, D>,
    count: usize,
    /// The spacing at which the window holds the count on average.
    mean_spacing: f64,
    /// The axes along which the window is shorter than a step, and has one row.
    thin: [bool; D],
}

pub(super) fn sample<const D: usize>(
    request: &Request,
    lattice: &Lattice<D>,
    count: usize,
) -> Result<Sample> {
    let mut rng = request.rng(MAIN_STREAM)?;
    let counted = Counted::new(lattice, count);
    // Where the lattice fills a box exactly, a node that leaves on one side can enter on the other.
    let wraps = lattice.edge == Edge::Wrap || (counted.jitter_crosses() && counted.fills_box());
    let ample = match wraps {
        true => Ample {
            spacing: counted.mean_spacing,
            most: count,
        },
        false => *request.remembered(|| counted.ample())?,
    };
    for _ in 0..MAX_TRIES {
        let patch = match wraps {
            true => lattice.wrapped(lattice.holding(count, ample.spacing), &mut rng),
            false => counted.patch(ample.spacing, &mut rng),
        };
        let mut parts = lattice.place(&patch, rng.bits())?;
        let found: usize = parts.iter().map(Vec::len).sum();
        if found >= count && (found >= ample.most || rng.below(ample.most) < found) {
            vacate(&mut parts, found, count, &mut rng);
            return Ok(Sample::from_parts(parts)
                .solved("spacing", patch.torus.sides()[0] / patch.sites[0])
                .solved("vacancies", (found - count) as f64));
        }
    }
    Err(no_lattice())
}

fn no_lattice() -> Error {
    Error::unreachable(
        "no lattice has this many sites in the window. Use a wider window, or give intensity",
    )
}

impl<'a, const D: usize> Counted<'a, D> {
    fn new(lattice: &'a Lattice<'a, D>, count: usize) -> Self {
        let sides = lattice.window.bounds::<D>().sides();
        let mut spacing = lattice.spacing_at(count as f64 / lattice.window.volume());
        // Across a thin side there is one row, and the other sides share the count.
        let mut thin = [false; D];
        for _ in 1..D {
            let shortest = (0..D)
                .filter(|&axis| !thin[axis])
                .min_by(|&a, &b| sides[a].total_cmp(&sides[b]))
                .unwrap_or(0);
            if sides[shortest] < lattice.steps(spacing)[shortest]
                && (lattice.edge != Edge::Plane || lattice.jitter < sides[shortest])
            {
                thin[shortest] = true;
                let long = (0..D).filter(|&axis| !thin[axis]).map(|axis| sides[axis]);
                spacing = cube_side(long.clone().count(), long.product::<f64>() / count as f64);
            }
        }
        Self {
            lattice,
            count,
            mean_spacing: spacing,
            thin,
        }
    }

    /// Whether jitter carries nodes into and out of the window.
    fn jitter_crosses(&self) -> bool {
        self.lattice.edge == Edge::Plane && self.lattice.jitter > 0.0
    }

    /// The sites that a box holds at every offset, if they stay where they are.
    fn fewest_in_box(&self, spacing: f64) -> f64 {
        let sides = self.lattice.window.bounds::<D>().sides();
        let steps = self.lattice.steps(spacing);
        let long = (0..D).filter(|&axis| !self.thin[axis]);
        // A side that rounding leaves just short of a whole number of steps has that number.
        long.map(|axis| (sides[axis] / steps[axis] * (1.0 + 1e-12)).floor())
            .product()
    }

    fn fills_box(&self) -> bool {
        self.lattice.window.is_box() && self.fewest_in_box(self.mean_spacing) == self.count as f64
    }

    /// The lattice at a uniform offset, given that it has a row within each thin side.
    fn patch(&self, spacing: f64, rng: &mut Rng) -> Patch<D> {
        let bounds = self.lattice.window.bounds::<D>();
        let mut patch = self.lattice.covering(spacing, rng);
        for axis in (0..D).filter(|&axis| self.thin[axis]) {
            if self.jitter_crosses() {
                // The one row wraps across the side, or its nodes would thin out toward it.
                patch.torus.upper[axis] = bounds.upper[axis];
                patch.sites[axis] = 1.0;
            } else {
                let offset = rng.uniform() * bounds.sides()[axis];
                patch.phase[axis] = (offset / self.lattice.steps(spacing)[axis]).fract();
            }
        }
        patch
    }

    fn ample(&self) -> Result<Ample> {
        let count = self.count as f64;
        let mut spacing = self.mean_spacing;
        if self.lattice.window.is_box() {
            let is_large = self.count >= LARGE;
            // Even the widest jitter makes the number of nodes vary no more than Poisson's.
            let spare = if is_large && self.jitter_crosses() {
                4.0 * count.sqrt()
            } else {
                0.0
            };
            // A lone node needs only some offsets to have a site.
            while self.count > 1 && self.fewest_in_box(spacing) < count + spare {
                spacing *= 0.9999;
            }
            if is_large {
                return Ok(Ample {
                    spacing,
                    most: self.count,
                });
            }
        }
        for _ in 0..MAX_TRIES {
            if let Some(most) = self.most_if_ample(spacing)? {
                return Ok(Ample { spacing, most });
            }
            // The sites vary along the rim, which holds about 1/√count of them.
            spacing *= 1.0 - 0.1 / count.sqrt();
        }
        Err(no_lattice())
    }

    /// The most sites of any trial offset, unless too many of them fall short.
    fn most_if_ample(&self, spacing: f64) -> Result<Option<usize>> {
        let trials = (TRIAL_SITES / self.count).clamp(FEWEST_TRIALS, MOST_TRIALS);
        let mut rng = Rng::derive(TRIAL_SEED, 0);
        let mut short = 0;
        let mut most = 0;
        for _ in 0..trials {
            let patch = self.patch(spacing, &mut rng);
            let found: usize = self
                .lattice
                .place(&patch, rng.bits())?
                .iter()
                .map(Vec::len)
                .sum();
            most = most.max(found);
            short += if found < self.count { found } else { 0 };
            if short as f64 > SHORT * (trials * self.count) as f64 {
                return Ok(None);
            }
        }
        Ok((most >= self.count).then_some(most))
    }
}

/// Leaves a random `count` of the `found` nodes.
fn vacate<const D: usize>(parts: &mut [Vec<[f64; D]>], found: usize, count: usize, rng: &mut Rng) {
    let longest = parts.iter().map(Vec::len).max().unwrap_or(0);
    let mut left = found;
    while left > count {
        let part = rng.below(parts.len());
        let index = rng.below(longest);
        if index < parts[part].len() {
            parts[part].swap_remove(index);
            left -= 1;
        }
    }
}
