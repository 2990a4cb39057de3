//! The Metropolis-Hastings chain of a fixed number of masts, each of which jumps to places drawn from the map.

use std::array::from_fn;

use super::terrain::Terrain;
use super::weight::REACH;
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::simd::{greater, lesser};
use crate::base::{memory, progress};
use crate::geometry::Edge;

/// The end of a cell's list.
const NONE: u32 = u32::MAX;
/// The grid has at most this many cells for each mast.
const MOST_CELLS: f64 = 4.0;

#[derive(Clone, Copy)]
struct Mast {
    point: [f64; 2],
    intensity: f64,
    /// Of the repulsion at that intensity.
    depth: f64,
    potential: f64,
    /// The next mast in its cell.
    next: u32,
}

impl Mast {
    fn at(point: [f64; 2], terrain: &Terrain) -> Self {
        let intensity = terrain.intensity(point);
        let depth = terrain.repulsion.depth(intensity);
        Self {
            point,
            intensity,
            depth,
            potential: terrain.potential(point, intensity),
            next: NONE,
        }
    }
}

/// The masts, listed by the cells of a grid. A search reaches as far as its own local spacing asks,
/// which a grid of one radius could not do: a sparse place scans many cells, but few masts stand there.
pub(super) struct Chain<'a> {
    terrain: &'a Terrain<'a>,
    masts: Vec<Mast>,
    /// The first mast of each cell.
    heads: Vec<u32>,
    lower: [f64; 2],
    shape: [usize; 2],
    cells_per_unit: [f64; 2],
    /// The sides of the torus; infinite if there is none.
    periods: [f64; 2],
    rng: Rng,
}

impl<'a> Chain<'a> {
    /// Starts from `count` independent masts.
    pub fn independent(terrain: &'a Terrain, count: usize, mut rng: Rng) -> Result<Self> {
        let points = memory::collect((0..count).map(|_| terrain.sample(&mut rng)))?;
        Self::new(terrain, points, rng)
    }

    /// Starts from masts at `points`.
    pub fn new(terrain: &'a Terrain, points: Vec<[f64; 2]>, rng: Rng) -> Result<Self> {
        let count = points.len();
        let mut masts: Vec<Mast> = memory::with_capacity(count)?;
        for point in points {
            if masts.len().is_multiple_of(4096) {
                progress::poll()?;
            }
            masts.push(Mast::at(point, terrain));
        }
        // Cells one reach wide, at the intensity that a typical mast stands in.
        let bounds = terrain.window.bounds::<2>();
        let typical = masts.iter().map(|mast| mast.intensity).sum::<f64>() / count as f64;
        let reach = REACH * terrain.repulsion.range / typical.sqrt();
        let shape = bounds.divisions(MOST_CELLS * count as f64, reach);
        let mut chain = Self {
            terrain,
            masts,
            heads: memory::filled(shape[0] * shape[1], NONE)?,
            lower: bounds.lower,
            shape,
            cells_per_unit: from_fn(|axis| shape[axis] as f64 / bounds.sides()[axis]),
            periods: if terrain.edge == Edge::Wrap {
                bounds.sides()
            } else {
                [f64::INFINITY; 2]
            },
            rng,
        };
        (0..count).for_each(|index| chain.link(index));
        Ok(chain)
    }

    pub fn points(&self) -> impl ExactSizeIterator<Item = [f64; 2]> {
        self.masts.iter().map(|mast| mast.point)
    }

    /// The weight that one more mast would have at `point`.
    pub fn room_at(&self, point: [f64; 2]) -> f64 {
        self.weight(point, self.terrain.intensity(point), NONE as usize)
    }

    /// The sum of the weights that the masts have where they stand.
    pub fn room_of_masts(&self) -> f64 {
        self.masts
            .iter()
            .enumerate()
            .map(|(index, mast)| self.weight(mast.point, mast.intensity, index))
            .sum()
    }

    /// Offers each mast one jump.
    pub fn sweep(&mut self) -> Result<()> {
        for index in 0..self.masts.len() {
            if index % 4096 == 0 {
                progress::poll()?;
            }
            let old = self.masts[index];
            let point = self.terrain.sample(&mut self.rng);
            let intensity = self.terrain.intensity(point);
            let weight = self.weight(point, intensity, index);
            // The old weight is at most 1, so it is often not needed.
            let level = self.rng.uniform();
            if level >= weight && level * self.weight(old.point, old.intensity, index) >= weight {
                continue;
            }
            // The costlier factor of the density gets a trial of its own (Christen and Fox 2005).
            let new = Mast::at(point, self.terrain);
            if new.potential < old.potential
                && self.rng.exponential() < old.potential - new.potential
            {
                continue;
            }
            self.unlink(index);
            self.masts[index] = new;
            self.link(index);
        }
        Ok(())
    }

    /// The product of the weights of a mast at `point` with all masts but the one at index `own`.
    #[inline]
    fn weight(&self, point: [f64; 2], intensity: f64, own: usize) -> f64 {
        let repulsion = self.terrain.repulsion;
        let reach = REACH * repulsion.range / intensity.sqrt();
        let (first_column, columns) = self.span(point, reach, 0);
        let (first_row, rows) = self.span(point, reach, 1);
        let gap = |other: &Mast, axis: usize| {
            let direct = (point[axis] - other.point[axis]).abs();
            lesser(direct, self.periods[axis] - direct)
        };
        let around = |cell: usize, axis: usize| {
            if cell < self.shape[axis] {
                cell
            } else {
                cell - self.shape[axis]
            }
        };
        let depth = repulsion.depth(intensity);
        let mut weight = 1.0;
        for row in first_row..first_row + rows {
            for column in first_column..first_column + columns {
                let mut index = self.heads[around(row, 1) * self.shape[0] + around(column, 0)];
                while let Some(other) = self.masts.get(index as usize) {
                    let squared = gap(other, 0) * gap(other, 0) + gap(other, 1) * gap(other, 1);
                    let pair = repulsion.weight(
                        squared * greater(intensity, other.intensity),
                        lesser(depth, other.depth),
                    );
                    weight *= if index as usize == own { 1.0 } else { pair };
                    index = other.next;
                }
            }
        }
        weight
    }

    /// The first cell within `reach` of `point` along an axis, and their number. On a torus they may run on
    /// past the last.
    #[inline(always)]
    fn span(&self, point: [f64; 2], reach: f64, axis: usize) -> (usize, usize) {
        let cells = self.shape[axis];
        let at = (point[axis] - self.lower[axis]) * self.cells_per_unit[axis];
        let reach = lesser(reach * self.cells_per_unit[axis], cells as f64);
        if self.terrain.edge != Edge::Wrap {
            let first = ((at - reach) as u32 as usize).min(cells - 1);
            return (
                first,
                ((at + reach) as u32 as usize).min(cells - 1) - first + 1,
            );
        }
        // One turn ahead, so that nothing is negative.
        let first = (at - reach + cells as f64) as u32 as usize;
        let last = (at + reach + cells as f64) as u32 as usize;
        (first % cells, (last - first + 1).min(cells))
    }

    fn cell_of(&self, index: usize) -> usize {
        let point = self.masts[index].point;
        let along = |axis: usize| {
            (((point[axis] - self.lower[axis]) * self.cells_per_unit[axis]) as u32 as usize)
                .min(self.shape[axis] - 1)
        };
        along(1) * self.shape[0] + along(0)
    }

    fn link(&mut self, index: usize) {
        let cell = self.cell_of(index);
        self.masts[index].next = std::mem::replace(&mut self.heads[cell], index as u32);
    }

    fn unlink(&mut self, index: usize) {
        let cell = self.cell_of(index);
        let next = self.masts[index].next;
        let mut before = self.heads[cell] as usize;
        if before == index {
            self.heads[cell] = next;
            return;
        }
        while self.masts[before].next as usize != index {
            before = self.masts[before].next as usize;
        }
        self.masts[before].next = next;
    }
}
