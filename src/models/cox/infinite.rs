//! Thomas and Matérn clusters as one infinite pattern, of which any window costs only its own area.
//!
//! Narrow clusters are scattered from their parents. Where so many nodes lie within one scale that the
//! margin would cost more than a small window, each tile gathers its nodes from the parents instead. The
//! choice depends on the model alone, so all windows agree.

use std::array::from_fn;

use super::normals;
use crate::base::error::Result;
use crate::base::random::{self, Rng};
use crate::base::{limits, memory, parallel, progress};
use crate::geometry::{Bounds, Edge, Points, Window};
use crate::models::sampling::field::Field;
use crate::models::sampling::offspring::{offset, reach, square};
use crate::theory::curves::clusters::Spread;

/// Tiles gather when a cube with the side of one scale holds this many nodes (in 1D, 2D, 3D) and parents.
const GATHER_NODES: [f64; 3] = [1024.0, 128.0, 256.0];
const GATHER_PARENTS: f64 = 0.01;

/// With more parents in that cube, the pair correlation is 1 to twelve digits.
const POISSON_PARENTS: f64 = 1e12;

/// The most nodes in a tile that gathers, and the nodes of one task, on average.
const TILE_NODES: f64 = 64.0;
const TASK_NODES: f64 = 12_000.0;

/// A cube's stream for its number of parents. Each parent's own has its index as the label.
const PARENT_COUNT_STREAM: u64 = u64::MAX;

pub(super) struct Process {
    pub spread: Spread,
    pub scale: f64,
    pub mean_size: f64,
    pub intensity: f64,
    pub seed: u64,
}

fn seed_of<const D: usize>(seed: u64, labels: [u64; D]) -> u64 {
    labels.into_iter().fold(seed, random::derive)
}

/// Whether `point` lies in `piece` and not on its upper sides, which belong to the next.
#[inline(always)]
fn owns<const D: usize>(piece: &Bounds<D>, point: [f64; D]) -> bool {
    (0..D).fold(true, |owns, axis| {
        owns & (piece.lower[axis] <= point[axis]) & (point[axis] < piece.upper[axis])
    })
}

/// The whole-numbered points of a box, corners included.
fn grid<const D: usize>(first: [i64; D], last: [i64; D]) -> impl Iterator<Item = [i64; D]> {
    let extent: [i64; D] = from_fn(|axis| last[axis] - first[axis] + 1);
    (0..extent.iter().product()).map(move |mut index: i64| {
        from_fn(|axis| {
            let place = index % extent[axis];
            index /= extent[axis];
            first[axis] + place
        })
    })
}

impl Process {
    pub(super) fn view<const D: usize>(&self, window: &Window) -> Result<Vec<Vec<[f64; D]>>> {
        let poisson = Field::<D>::new(window, Edge::Plane, self.intensity, self.seed)?;
        let nodes = (0..D).fold(self.intensity, |nodes, _| nodes * self.scale);
        let parents = nodes / self.mean_size;
        memory::require(16.0 * D as f64 * self.intensity * window.volume())?;
        if parents > POISSON_PARENTS || self.intensity == 0.0 {
            poisson.map_points(|point, _| point)
        } else if nodes >= GATHER_NODES[D - 1] && parents >= GATHER_PARENTS {
            self.gather(window, nodes, parents)
        } else {
            self.scatter(window)
        }
    }

    /// Draws the parents in and around the window, and the offspring of each from its own stream.
    fn scatter<const D: usize>(&self, window: &Window) -> Result<Vec<Vec<[f64; D]>>> {
        // Of small clusters, only those with a node are drawn.
        let occupied = if self.mean_size < 1.0 {
            -libm::expm1(-self.mean_size)
        } else {
            1.0
        };
        let parents = Field::<D>::new(
            window,
            Edge::Plane,
            self.intensity * (occupied / self.mean_size),
            self.seed,
        )?;
        let bounds = window.bounds::<D>();
        let reach = reach(self.spread);
        let region = bounds.grown(1.000_001 * reach * self.scale);
        let expected = self.intensity * region.volume();
        parents.check_region(&region)?;
        limits::check_candidates(expected)?;
        let shape = region.divisions(expected / TASK_NODES.max(16.0 * self.mean_size), 0.0);
        let pieces = shape.iter().product::<usize>();
        parallel::map_with(
            0..pieces,
            8.0 * expected,
            <(Points<D>, Vec<[f64; D]>)>::default,
            |(drawn, offsets), index| {
                let piece = region.piece(shape, index);
                parents.draw(&piece, drawn)?;
                let mut nodes = memory::with_capacity(
                    (1.05 * drawn.len as f64 * self.mean_size / occupied) as usize,
                )?;
                for parent in (0..drawn.len)
                    .map(|index| drawn.get(index))
                    .filter(|&parent| owns(&piece, parent))
                {
                    let mut rng = Rng::derive(seed_of(!self.seed, parent.map(f64::to_bits)), 0);
                    let size = match occupied {
                        1.0 => rng.poisson(self.mean_size),
                        _ => {
                            // Given that one offspring comes, the time left after it holds the others.
                            let after_first =
                                self.mean_size + libm::log1p(-occupied * rng.uniform());
                            1 + rng.poisson(after_first.max(0.0))
                        }
                    };
                    if offsets.len() < size {
                        memory::reserve(offsets, size)?;
                        offsets.resize(size, [0.0; D]);
                    }
                    match self.spread {
                        Spread::Gauss => {
                            normals::fill(offsets[..size].as_flattened_mut(), &mut rng)
                        }
                        spread => offsets[..size].fill_with(|| offset(spread, &mut rng)),
                    }
                    let place = |offset: &[f64; D]| -> [f64; D] {
                        from_fn(|axis| {
                            parent[axis] + self.scale * offset[axis].clamp(-reach, reach)
                        })
                    };
                    memory::reserve(&mut nodes, size)?;
                    if window.is_box()
                        && bounds.contains(place(&[-reach; D]))
                        && bounds.contains(place(&[reach; D]))
                    {
                        nodes.extend(offsets[..size].iter().map(place));
                    } else {
                        nodes.extend(
                            offsets[..size]
                                .iter()
                                .map(place)
                                .filter(|&node| window.holds(node)),
                        );
                    }
                }
                Ok(nodes)
            },
        )
    }

    /// The plane is cut into cubes of side one scale, with `nodes` and `parents` each on average. A cube's
    /// stream gives its number of parents, and any one of them is found without drawing the others. A tile
    /// proposes nodes from the cubes around it by a bound on the density, and thins them by the true one.
    fn gather<const D: usize>(
        &self,
        window: &Window,
        nodes: f64,
        parents: f64,
    ) -> Result<Vec<Vec<[f64; D]>>> {
        let halvings = (libm::log2(nodes / TILE_NODES) / D as f64).ceil() as u32;
        let fraction = 1.0 / (1u64 << halvings) as f64;
        let side = self.scale * fraction;
        let bounds = window.bounds::<D>();
        let reach = reach(self.spread) as i64;
        let tile_size = (0..D).fold(self.mean_size, |size, _| size * fraction);
        let candidates = bounds
            .sides()
            .iter()
            .fold(4.0 * self.intensity, |candidates, length| {
                candidates * (length + side)
            });
        limits::check_candidates(candidates)?;
        let stencil: Vec<([i64; D], f64)> = grid([-reach; D], [reach; D])
            .map(|step| {
                (
                    step,
                    self.spread
                        .density(D, square(step.map(|step| (step.abs() - 1).max(0) as f64))),
                )
            })
            .collect();
        let shape = bounds.divisions(candidates / (16.0 * TASK_NODES), side);
        let inner = seed_of(self.seed, [1, 1]);
        parallel::map(0..shape.iter().product(), 50.0 * candidates, |index| {
            let piece = bounds.piece(shape, index);
            let first = piece
                .lower
                .map(|x| (x / side - 4.0 * f64::EPSILON * (x / side).abs()).floor() as i64);
            let last = piece
                .upper
                .map(|x| (x / side + 4.0 * f64::EPSILON * (x / side).abs()).floor() as i64);
            let mut kept = Vec::new();
            let mut sources = Vec::new();
            for cube in grid(
                first.map(|tile| tile >> halvings),
                last.map(|tile| tile >> halvings),
            ) {
                progress::poll()?;
                let mut total = 0.0;
                sources.clear();
                for &(step, bound) in &stencil {
                    let seed =
                        seed_of::<D>(inner, from_fn(|axis| (cube[axis] + step[axis]) as u64));
                    let count = Rng::derive(seed, PARENT_COUNT_STREAM).poisson(parents);
                    total += count as f64 * bound;
                    sources.extend((count > 0).then_some((total, step, bound, seed, count)));
                }
                let corner = cube.map(|cube| cube << halvings);
                let from = from_fn(|axis| first[axis].max(corner[axis]));
                let to = from_fn(|axis| last[axis].min(corner[axis] + (1 << halvings) - 1));
                for tile in grid::<D>(from, to) {
                    let mut rng = Rng::derive(seed_of(!inner, tile.map(|place| place as u64)), 0);
                    for _ in 0..rng.poisson(tile_size * total) {
                        let level = rng.uniform() * total;
                        let (_, step, bound, seed, count) =
                            sources[sources.partition_point(|source| source.0 < level)];
                        let mut parent = Rng::derive(seed, rng.below(count) as u64);
                        let within: [f64; D] = from_fn(|_| rng.uniform());
                        let offset: [f64; D] = from_fn(|axis| {
                            ((tile[axis] - corner[axis]) as f64 + within[axis]) * fraction
                                - step[axis] as f64
                                - parent.uniform()
                        });
                        let node = from_fn(|axis| (tile[axis] as f64 + within[axis]) * side);
                        if rng.uniform() * bound < self.spread.density(D, square(offset))
                            && owns(&piece, node)
                            && window.holds(node)
                        {
                            memory::push(&mut kept, node)?;
                        }
                    }
                }
            }
            Ok(kept)
        })
    }
}
