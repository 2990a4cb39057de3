//! The F function: the fraction of the window that lies within r of a point.
//!
//! Each point lowers the distances of the grid locations around it, a tile at a time. That costs
//! the same for every pattern. The rare locations far from all points go to a k-d tree.

use std::array::from_fn;
use std::ops::Range;
use std::sync::OnceLock;

use super::bins::{Bins, accumulate, sum_over};
use super::function::{Correction, LOCATIONS, NEAREST_CORRECTION, Request, SummaryInfo};
use super::locations::Locations;
use super::nearest::G;
use crate::base::error::Result;
use crate::base::partition::Starts;
use crate::base::simd::{LANES, Lanes, dispatch};
use crate::base::special::ball_radius;
use crate::base::{memory, progress};
use crate::geometry::{Bounds, Pattern, Tree, by_dimension, counting_from};

/// A Poisson process looks the same from one of its points as from anywhere, so there F equals G.
pub(super) const F: SummaryInfo = SummaryInfo {
    name: "F",
    description: "The fraction of the window that lies within r of a node",
    parameters: &[NEAREST_CORRECTION, LOCATIONS],
    least_count: 0,
    estimate: |request| by_dimension!(request.pattern.dimension(), D => estimate::<D>(request)),
    ..G
};

/// A point covers at most a ball that holds this many points on average. Of the locations in a
/// Poisson pattern, only e⁻²⁸ are then left for the tree.
const COVER: f64 = 28.0;
/// Locations in a tile, which fits the first-level cache, and its shape in each dimension.
const TILE: usize = 4096;
const TILE_SHAPES: [[usize; 3]; 3] = [[TILE, 1, 1], [64, 64, 1], [16, 16, 16]];

fn estimate<const D: usize>(request: &Request) -> Result<Vec<f64>> {
    const NANOSECONDS_PER_LOCATION: f64 = 3.0;
    let bins = request.bins;
    let locations = request.locations.expect("F takes the key locations");
    let toroidal = request.correction == Correction::Toroidal;
    let scan = Scan::<D>::new(request.pattern, locations, bins, toroidal)?;
    let nanoseconds = NANOSECONDS_PER_LOCATION * locations.shape.iter().product::<usize>() as f64;
    let steps = sum_over(
        scan.tiles.iter().product(),
        bins.len() + 1,
        nanoseconds,
        |tiles, steps| dispatch!(V => scan.add_tiles::<V>(tiles, steps)),
    )?;
    Ok(accumulate(&steps)
        .iter()
        .zip(&locations.in_use)
        .map(|(near, all)| near / all)
        .collect())
}

/// The points, sorted into the tiles that they reach.
struct Scan<'a, const D: usize> {
    pattern: &'a Pattern,
    locations: &'a Locations,
    bins: &'a Bins,
    torus: Option<Bounds<D>>,
    /// How far a point reaches, as a length and in cells of each axis.
    radius: f64,
    cells: [f64; D],
    /// The number of tiles along each axis.
    tiles: [usize; 3],
    /// Which of the `points` reach each tile.
    starts: Starts,
    /// In cells, with location i at i.
    points: Vec<[f64; D]>,
    /// Built when the first location needs it.
    tree: OnceLock<Result<Tree<D>>>,
}

impl<'a, const D: usize> Scan<'a, D> {
    const SHAPE: [usize; 3] = TILE_SHAPES[D - 1];

    fn new(
        pattern: &'a Pattern,
        locations: &'a Locations,
        bins: &'a Bins,
        toroidal: bool,
    ) -> Result<Self> {
        let bounds = pattern.window().bounds::<D>();
        let radius = bins.reach().min(ball_radius(
            D,
            COVER * bounds.volume() / pattern.count().max(1) as f64,
        ));
        let mut scan = Self {
            pattern,
            locations,
            bins,
            torus: toroidal.then_some(bounds),
            radius,
            cells: from_fn(|axis| radius / locations.step[axis] + 1e-6),
            tiles: from_fn(|axis| locations.shape[axis].div_ceil(Self::SHAPE[axis])),
            starts: Starts::default(),
            points: Vec::new(),
            tree: OnceLock::new(),
        };
        let mut starts = Starts::default();
        let mut counter = starts.counter(scan.tiles.iter().product())?;
        scan.for_each_reach(|tile, _| counter.count(tile))?;
        let mut placer = counter.finish();
        let mut points = memory::zeros(placer.total())?;
        scan.for_each_reach(|tile, point| points[placer.place(tile)] = point)?;
        scan.starts = starts;
        scan.points = points;
        Ok(scan)
    }

    /// The locations among `within` that a point at `at` reaches along `axis`.
    #[inline(always)]
    fn reached(&self, axis: usize, at: f64, within: Range<usize>) -> Range<usize> {
        // The casts round down, and turn what is negative into 0.
        let first = (at - self.cells[axis] + 1.0) as u32;
        let end = (at + self.cells[axis] + 1.0) as u32;
        within.start.max(first as usize)..within.end.min(end as usize)
    }

    /// Calls `visit` with each point, or copy of one on the torus, and each tile that it reaches.
    fn for_each_reach(&self, mut visit: impl FnMut(usize, [f64; D])) -> Result<()> {
        const NODES_PER_POLL: usize = 1 << 16;
        let lower = self.pattern.window().lower();
        let Locations { shape, step, .. } = self.locations;
        let per_unit: [f64; D] = from_fn(|axis| 1.0 / step[axis]);
        for nodes in self.pattern.nodes::<D>().chunks(NODES_PER_POLL) {
            progress::poll()?;
            for node in nodes {
                let wraps = self
                    .torus
                    .is_some_and(|torus| torus.depth(*node) <= self.radius);
                for copy in if wraps { 0..3usize.pow(D as u32) } else { 0..1 } {
                    // The copy's digits in base 3 say how many sides away it lies along each axis.
                    let turns = |axis: usize| [0.0, 1.0, -1.0][copy / 3usize.pow(axis as u32) % 3];
                    let point: [f64; D] = from_fn(|axis| {
                        (node[axis] - lower[axis]) * per_unit[axis] - 0.5
                            + turns(axis) * shape[axis] as f64
                    });
                    let [columns, rows, layers] = from_fn(|axis| {
                        let cells = if axis < D {
                            self.reached(axis, point[axis], 0..shape[axis])
                        } else {
                            0..1
                        };
                        if cells.is_empty() {
                            0..0
                        } else {
                            cells.start / Self::SHAPE[axis]..cells.end.div_ceil(Self::SHAPE[axis])
                        }
                    });
                    for layer in layers {
                        for row in rows.clone() {
                            for column in columns.clone() {
                                visit(
                                    (layer * self.tiles[1] + row) * self.tiles[0] + column,
                                    point,
                                );
                            }
                        }
                    }
                }
            }
        }
        Ok(())
    }

    /// Adds to `steps` how many more locations are covered at each radius than at the one before.
    #[inline(always)]
    fn add_tiles<V: Lanes>(&self, tiles: Range<usize>, steps: &mut [f64]) -> Result<()> {
        /// Adjacent locations often share a bin, and would wait for each other on one counter.
        const COPIES: usize = 4;
        let mut counts: Vec<[i32; COPIES]> = memory::zeros(steps.len())?;
        let mut squares = [0.0; TILE];
        let mut bins = [0; TILE];
        for tile in tiles {
            progress::poll()?;
            let place = [
                tile % self.tiles[0],
                tile / self.tiles[0] % self.tiles[1],
                tile / self.tiles[0] / self.tiles[1],
            ];
            let cells: [Range<usize>; 3] = from_fn(|axis| {
                place[axis] * Self::SHAPE[axis]
                    ..((place[axis] + 1) * Self::SHAPE[axis]).min(self.locations.shape[axis])
            });
            squares.fill(f64::INFINITY);
            for point in &self.points[self.starts.bucket(tile)] {
                self.lower_around::<V>(point, &cells, &mut squares);
            }
            for layer in cells[2].clone() {
                for row in cells[1].clone() {
                    let squares = &mut squares[Self::row_start(row, layer)..][..cells[0].len()];
                    let (exits, bound) = self.locations.exits(row, layer);
                    let exits = &exits[cells[0].clone()];
                    if self.radius < self.bins.reach() {
                        self.resolve([cells[0].start, row, layer], exits, squares)?;
                    }
                    let bins = &mut bins[..squares.len()];
                    self.bins.assign(squares, bins);
                    let mut first_exit = bound;
                    for (index, &bin) in bins.iter().enumerate() {
                        counts[bin as usize][index % COPIES] += 1;
                    }
                    for &exit in exits {
                        first_exit = first_exit.min(exit);
                    }
                    // Most rows lie deep in the window, and have no location to take out again.
                    if (first_exit as usize) < self.bins.len() {
                        for (index, (&bin, &exit)) in bins.iter().zip(exits).enumerate() {
                            counts[bin.max(exit.min(bound)) as usize][index % COPIES] -= 1;
                        }
                    }
                }
            }
        }
        steps
            .iter_mut()
            .zip(counts)
            .for_each(|(step, count)| *step = count.map(f64::from).iter().sum());
        Ok(())
    }

    /// Where a row of the grid begins within its tile.
    #[inline(always)]
    fn row_start(row: usize, layer: usize) -> usize {
        (layer % Self::SHAPE[2] * Self::SHAPE[1] + row % Self::SHAPE[1]) * Self::SHAPE[0]
    }

    /// Lowers the squared distances of the tile's locations around `point`.
    #[inline(always)]
    fn lower_around<V: Lanes>(
        &self,
        point: &[f64; D],
        cells: &[Range<usize>; 3],
        squares: &mut [f64; TILE],
    ) {
        let step = self.locations.step;
        let [columns, rows, layers] = from_fn(|axis| {
            if axis < D {
                self.reached(axis, point[axis], cells[axis].clone())
            } else {
                0..1
            }
        });
        let apart = |axis: usize, cell: usize| {
            if axis < D {
                (cell as u32 as f64 - point[axis]) * step[axis]
            } else {
                0.0
            }
        };
        for column in (columns.start / LANES * LANES..columns.end).step_by(LANES) {
            let lanes = counting_from::<V>(column);
            let along = (lanes - V::splat(point[0])) * V::splat(step[0]);
            for layer in layers.clone() {
                let partial = along * along + V::splat(apart(2, layer) * apart(2, layer));
                for row in rows.clone() {
                    let at = Self::row_start(row, layer) + column % Self::SHAPE[0] / LANES * LANES;
                    (partial + V::splat(apart(1, row) * apart(1, row)))
                        .min(V::load(squares, at))
                        .store(squares, at);
                }
            }
        }
    }

    /// Finds the distances that no point reached, in the row that begins at the location `first`.
    #[inline(always)]
    fn resolve(&self, first: [usize; 3], exits: &[u32], squares: &mut [f64]) -> Result<()> {
        let lower = self.pattern.window().lower();
        let step = self.locations.step;
        for (column, (square, &exit)) in squares.iter_mut().zip(exits).enumerate() {
            if *square <= self.radius * self.radius || exit == 0 {
                continue;
            }
            let tree = self
                .tree
                .get_or_init(|| Tree::new(self.pattern.nodes(), self.torus));
            let cell = |axis: usize| first[axis] + if axis == 0 { column } else { 0 };
            let place = from_fn(|axis| lower[axis] + (cell(axis) as f64 + 0.5) * step[axis]);
            let limit = square.min(self.bins.squared_reach().next_up());
            if let Some(nearest) = tree
                .as_ref()
                .map_err(Clone::clone)?
                .closest(place, limit, None)
            {
                *square = nearest.distance_squared;
            }
        }
        Ok(())
    }
}
