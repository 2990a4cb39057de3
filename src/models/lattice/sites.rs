//! The sites of a lattice, and their jittered nodes.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::special::cube_side;
use crate::base::{limits, memory, parallel};
use crate::geometry::{Bounds, Edge, Window};
use crate::models::sampling::offspring::{Offspring, offset};
use crate::theory::curves::clusters::Spread;
use crate::theory::curves::lattice::ROW_HEIGHT;

/// Sites that one task places.
const BATCH: usize = 16_384;

pub(super) struct Lattice<'a, const D: usize> {
    pub window: &'a Window,
    pub edge: Edge,
    pub hexagonal: bool,
    pub jitter: f64,
}

/// A whole number of sites along each axis of a torus.
pub(super) struct Patch<const D: usize> {
    pub torus: Bounds<D>,
    pub sites: [f64; D],
    /// Where the first site lies, in steps.
    pub phase: [f64; D],
}

impl<const D: usize> Lattice<'_, D> {
    pub(super) fn spacing_at(&self, intensity: f64) -> f64 {
        cube_side(D, 1.0 / (intensity * self.steps(1.0)[D - 1]))
    }

    /// The distance between rows along each axis.
    pub(super) fn steps(&self, spacing: f64) -> [f64; D] {
        from_fn(|axis| {
            if self.hexagonal && axis == 1 {
                ROW_HEIGHT * spacing
            } else {
                spacing
            }
        })
    }

    /// A number of sites that closes into a circle: a hexagonal lattice repeats every two rows.
    pub(super) fn whole(&self, axis: usize, sites: f64, round: impl FnOnce(f64) -> f64) -> f64 {
        if self.hexagonal && axis == 1 {
            2.0 * round(0.5 * sites)
        } else {
            round(sites)
        }
    }

    /// A uniform offset, over the two steps after which a hexagonal lattice repeats.
    fn phase(&self, rng: &mut Rng) -> [f64; D] {
        from_fn(|_| 2.0 * rng.uniform())
    }

    /// The patch that is the window itself, as a torus.
    pub(super) fn wrapped(&self, sites: [f64; D], rng: &mut Rng) -> Patch<D> {
        Patch {
            torus: self.window.bounds(),
            sites,
            phase: self.phase(rng),
        }
    }

    /// The sites along each side of the window that hold `count` nodes with the fewest vacancies.
    pub(super) fn holding(&self, count: usize, spacing: f64) -> [f64; D] {
        let sides = self.window.bounds::<D>().sides();
        let steps = self.steps(spacing);
        let longest = (0..D)
            .max_by(|&a, &b| sides[a].total_cmp(&sides[b]))
            .unwrap_or(0);
        let choice = |ups: usize| {
            let mut sites: [f64; D] = from_fn(|axis| {
                self.whole(axis, sides[axis] / steps[axis], |sites| {
                    (sites.floor() + (ups >> axis & 1) as f64).max(1.0)
                })
            });
            sites[longest] = 1.0;
            sites[longest] = self.whole(
                longest,
                count as f64 / sites.iter().product::<f64>(),
                f64::ceil,
            );
            sites
        };
        let total = |sites: &[f64; D]| sites.iter().product::<f64>();
        (0..1 << D)
            .map(choice)
            .min_by(|a, b| total(a).total_cmp(&total(b)))
            .unwrap_or([1.0; D])
    }

    /// A patch that reaches as far beyond the window as the jitter, or twice the window's size.
    pub(super) fn covering(&self, spacing: f64, rng: &mut Rng) -> Patch<D> {
        let mut torus = self.window.bounds::<D>();
        let steps = self.steps(spacing);
        let sites = from_fn(|axis| {
            let side = torus.sides()[axis];
            let margin = if self.edge == Edge::Plane {
                (6.0 * self.jitter).min(4.0 * (side + spacing))
            } else {
                0.0
            };
            let sites = self.whole(axis, (side + margin) / steps[axis], |sites| {
                sites.floor() + 1.0
            });
            torus.upper[axis] = torus.lower[axis] + sites * steps[axis];
            sites
        });
        Patch {
            torus,
            sites,
            phase: self.phase(rng),
        }
    }

    /// The patch's nodes that land in the window.
    pub(super) fn place(&self, patch: &Patch<D>, seed: u64) -> Result<Vec<Vec<[f64; D]>>> {
        let total = patch.sites.iter().product::<f64>();
        let torus = patch.torus;
        limits::check_candidates(total)?;
        memory::require(16.0 * D as f64 * total * self.window.volume() / torus.volume())?;
        let steps = from_fn::<f64, D, _>(|axis| torus.sides()[axis] / patch.sites[axis]);
        let sites = patch.sites.map(|sites| sites as u32);
        let jitter = self.jitter.min(1e3 * torus.diagonal());
        let total = total as usize;
        let work = total as f64 * if jitter > 0.0 { 25.0 } else { 5.0 };
        parallel::map(0..total.div_ceil(BATCH), work, |batch| {
            let mut rng = Rng::derive(seed, batch as u64);
            let mut nodes = memory::with_capacity(BATCH.min(total))?;
            for index in batch * BATCH..total.min((batch + 1) * BATCH) {
                let stagger = if self.hexagonal {
                    0.5 * f64::from(index as u32 / sites[0] % 2)
                } else {
                    0.0
                };
                let mut rest = index as u32;
                let site = torus.wrap(from_fn(|axis| {
                    let place = f64::from(rest % sites[axis])
                        + patch.phase[axis]
                        + if axis == 0 { stagger } else { 0.0 };
                    rest /= sites[axis];
                    torus.lower[axis] + place * steps[axis]
                }));
                let node =
                    if jitter == 0.0 || (self.edge == Edge::Border && !self.window.holds(site)) {
                        site
                    } else if self.edge == Edge::Border {
                        Offspring::new(self.window, Spread::Gauss, jitter, site).inside(&mut rng)?
                    } else {
                        let offset = offset::<D>(Spread::Gauss, &mut rng);
                        torus.wrap(from_fn(|axis| site[axis] + jitter * offset[axis]))
                    };
                nodes.extend(Some(node).filter(|&node| self.window.holds(node)));
            }
            nodes.shrink_to_fit();
            Ok(nodes)
        })
    }
}
