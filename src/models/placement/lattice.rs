//! Square and hexagonal lattices at a random offset, with optional Gaussian jitter.

use std::array::from_fn;

use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::base::special::cube_side;
use crate::base::{limits, memory, parallel};
use crate::geometry::{Bounds, Edge, Window, by_dimension};
use crate::models::ModelInfo;
use crate::models::cox::{Brood, offset};
use crate::models::request::{EDGE, INTENSITY, Request, Sample, Size};
use crate::theory::curves::clusters::Spread;

/// The height of a hexagonal lattice's row, in spacings.
pub(in crate::models) const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;

/// Sites that one task places.
const BATCH: usize = 16_384;

/// Spacings that are tried for a count.
const MAX_TRIES: usize = 200;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "lattice",
    aliases: &[],
    description: "A square or hexagonal lattice at a random offset, exact or jittered",
    example: "lattice:shape=hexagonal,jitter=8",
    parameters: &[
        Parameter::choice(
            "shape",
            &["square", "hexagonal"],
            "hexagonal is for 2D only",
        )
        .with_default("square"),
        Parameter::non_negative(
            "jitter",
            "standard deviation of a node from its site along each axis, as a length",
        )
        .with_default("0"),
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

struct Lattice<'a, const D: usize> {
    window: &'a Window,
    edge: Edge,
    hexagonal: bool,
    jitter: f64,
}

/// A whole number of sites along each axis of a torus.
struct Patch<const D: usize> {
    torus: Bounds<D>,
    sites: [f64; D],
    /// Where the first site lies, in steps.
    phase: [f64; D],
}

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let window = request.window;
    let edge = request.edge_or(Edge::Plane)?;
    let lattice = Lattice::<D> {
        window,
        edge,
        hexagonal: request.word("shape") == Some("hexagonal"),
        jitter: request.number("jitter")?,
    };
    if lattice.hexagonal && D != 2 {
        return Err(Error::unsupported(
            "shape=hexagonal is defined in 2D only. Use shape=square",
        ));
    }
    let sides = window.bounds::<D>().sides();
    let mut rng = request.rng(0);
    let spacing_at = |intensity: f64| cube_side(D, 1.0 / (intensity * lattice.steps(1.0)[D - 1]));
    let (count, mut spacing) = match request.size()? {
        Size::Count(0) | Size::Intensity(0.0) => return Ok(Sample::default()),
        Size::Count(count) => (count, spacing_at(count as f64 / window.volume())),
        Size::Intensity(intensity) => {
            let spacing = spacing_at(intensity).min(1e30 * limits::MAX_COORDINATE);
            let patch = if edge == Edge::Wrap {
                lattice.wrapped(
                    from_fn(|axis| {
                        lattice.whole(axis, sides[axis] / lattice.steps(spacing)[axis], |sites| {
                            rng.round(sites) as f64
                        })
                    }),
                    &mut rng,
                )
            } else {
                lattice.covering(spacing, &mut rng)
            };
            return Ok(
                Sample::from_parts(lattice.place(&patch, rng.bits())?).solved("spacing", spacing)
            );
        }
    };
    // Across a side that is shorter than a step there is one row, and the other sides share the count.
    let mut thin = [false; D];
    for _ in 1..D {
        let shortest = (0..D)
            .filter(|&axis| !thin[axis])
            .min_by(|&a, &b| sides[a].total_cmp(&sides[b]))
            .unwrap_or(0);
        if sides[shortest] < lattice.steps(spacing)[shortest]
            && (edge != Edge::Plane || lattice.jitter < sides[shortest])
        {
            thin[shortest] = true;
            let long = || (0..D).filter(|&axis| !thin[axis]);
            spacing = cube_side(
                long().count(),
                long().map(|axis| sides[axis]).product::<f64>() / count as f64,
            );
        }
    }
    for _ in 0..MAX_TRIES {
        let mut patch = if edge == Edge::Wrap {
            lattice.wrapped(lattice.holding(count, spacing), &mut rng)
        } else {
            lattice.covering(spacing, &mut rng)
        };
        for axis in (0..D).filter(|&axis| thin[axis] && edge != Edge::Wrap) {
            let step = lattice.steps(spacing)[axis];
            patch.phase[axis] = ((window.lower()[axis] - patch.torus.lower[axis]
                + rng.uniform() * sides[axis])
                / step)
                .fract();
        }
        let mut parts = lattice.place(&patch, rng.bits())?;
        let found: usize = parts.iter().map(Vec::len).sum();
        if found >= count {
            vacate(&mut parts, found, count, &mut rng);
            return Ok(Sample::from_parts(parts)
                .solved("spacing", patch.torus.sides()[0] / patch.sites[0])
                .solved("vacancies", (found - count) as f64));
        }
        spacing *= cube_side(D, (found as f64 / count as f64).max(0.9)).sqrt();
    }
    Err(Error::unreachable(
        "no lattice has this many sites in the window. Use a wider window, or give intensity",
    ))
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

impl<const D: usize> Lattice<'_, D> {
    fn steps(&self, spacing: f64) -> [f64; D] {
        from_fn(|axis| {
            if self.hexagonal && axis == 1 {
                ROW_HEIGHT * spacing
            } else {
                spacing
            }
        })
    }

    /// A number of sites that closes into a circle: a hexagonal lattice repeats every two rows.
    fn whole(&self, axis: usize, sites: f64, round: impl FnOnce(f64) -> f64) -> f64 {
        if self.hexagonal && axis == 1 {
            2.0 * round(0.5 * sites)
        } else {
            round(sites)
        }
    }

    fn phase(&self, rng: &mut Rng) -> [f64; D] {
        from_fn(|_| 2.0 * rng.uniform())
    }

    fn wrapped(&self, sites: [f64; D], rng: &mut Rng) -> Patch<D> {
        Patch {
            torus: self.window.bounds(),
            sites,
            phase: self.phase(rng),
        }
    }

    /// The sites along each side of the window that hold `count` nodes with the fewest vacancies.
    fn holding(&self, count: usize, spacing: f64) -> [f64; D] {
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
    fn covering(&self, spacing: f64, rng: &mut Rng) -> Patch<D> {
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

    fn place(&self, patch: &Patch<D>, seed: u64) -> Result<Vec<Vec<[f64; D]>>> {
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
                        Brood::new(self.window, Spread::Gauss, jitter, site).inside(&mut rng)?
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
