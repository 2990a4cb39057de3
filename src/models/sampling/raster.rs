//! Independent nodes from a density that is constant in each cell of a grid.

use std::array::from_fn;
use std::ops::Range;

use super::stream::Stream;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::simd::greater;
use crate::base::{memory, progress};
use crate::geometry::{Bounds, Window};
use crate::models::sample::{Sample, Size};

/// Cells in order, the first axis running fastest.
#[derive(Clone, Copy)]
pub(crate) struct Raster<const D: usize> {
    pub origin: [f64; D],
    pub cell: [f64; D],
    pub shape: [usize; D],
}

impl<const D: usize> Raster<D> {
    /// The box cut into equal cells.
    pub(crate) fn over(bounds: &Bounds<D>, shape: [usize; D]) -> Self {
        Self {
            origin: bounds.lower,
            cell: from_fn(|axis| bounds.sides()[axis] / shape[axis] as f64),
            shape,
        }
    }

    pub(crate) fn cells(&self) -> usize {
        self.shape.iter().product()
    }

    /// A cell's place along each axis.
    #[inline]
    pub(crate) fn places(&self, index: usize) -> [usize; D] {
        // Division is quicker in 32 bits, and no grid needs more.
        let mut rest = index as u32;
        self.shape.map(|cells| {
            let place = rest % cells as u32;
            rest /= cells as u32;
            place as usize
        })
    }

    pub(crate) fn center(&self, index: usize) -> [f64; D] {
        let places = self.places(index);
        from_fn(|axis| self.origin[axis] + (places[axis] as f64 + 0.5) * self.cell[axis])
    }

    /// The cell that holds `point`, or the nearest.
    #[inline]
    pub(crate) fn index_of(&self, point: [f64; D]) -> usize {
        (0..D).rev().fold(0, |index, axis| {
            let place = ((point[axis] - self.origin[axis]) / self.cell[axis]) as usize;
            index * self.shape[axis] + place.min(self.shape[axis] - 1)
        })
    }

    /// The part of a cell that lies in `bounds`.
    #[inline]
    pub(crate) fn clipped(&self, index: usize, bounds: &Bounds<D>) -> Bounds<D> {
        let places = self.places(index);
        let corner = |step: f64| {
            from_fn(|axis| self.origin[axis] + (places[axis] as f64 + step) * self.cell[axis])
        };
        Bounds {
            lower: bounds.clamp(corner(0.0)),
            upper: bounds.clamp(corner(1.0)),
        }
    }

    /// A count of nodes, or the Poisson process whose intensity is the given one times `density`.
    ///
    /// `keep` may thin the nodes further.
    pub(crate) fn sample(
        &self,
        window: &Window,
        density: Vec<f64>,
        size: Size,
        seed: u64,
        keep: impl Fn([f64; D], &mut Rng) -> bool + Sync,
    ) -> Result<Sample> {
        let bounds = window.bounds::<D>();
        let mut masses = density;
        for (index, mass) in masses.iter_mut().enumerate() {
            if index % 4096 == 0 {
                progress::poll()?;
            }
            let cell = self.clipped(index, &bounds);
            let outside = !window.is_box()
                && !window.holds(cell.center())
                && window.boundary_distance(&cell.center()) > 0.5 * cell.diagonal();
            *mass = if outside { 0.0 } else { *mass * cell.volume() };
        }
        let masses = Cumulative::new(masses)?;
        if masses.total() == 0.0 && matches!(size, Size::Count(1..)) {
            return Err(zero_density());
        }
        let propose = |rng: &mut Rng, nodes: &mut Vec<[f64; D]>| {
            let node = self.clipped(masses.pick(rng), &bounds).sample(rng);
            if window.holds(node) && keep(node, rng) {
                memory::push(nodes, node)?;
            }
            Ok(())
        };
        let stream = Stream::new(seed, 20.0, propose);
        let sample = match size {
            Size::Count(count) => stream.first(count),
            Size::Intensity(intensity) => stream.poisson(intensity * masses.total()),
        };
        sample.map(Sample::in_random_order)
    }
}

pub(crate) fn zero_density() -> Error {
    Error::invalid("the density is zero throughout the window. Make it positive somewhere inside")
}

/// The running sums of the cells' masses, from which a cell is drawn in constant time.
pub(crate) struct Cumulative {
    sums: Vec<f64>,
    /// Where to start the search for each range of levels (Chen and Asau 1974).
    guide: Vec<u32>,
}

impl Cumulative {
    pub(crate) fn new(masses: Vec<f64>) -> Result<Self> {
        let mut sums = masses;
        let mut total = 0.0;
        for sum in &mut sums {
            total += *sum;
            *sum = total;
        }
        let mut guide = memory::zeros::<u32>(sums.len())?;
        let mut at = 0;
        let step = total / sums.len() as f64;
        for (range, start) in guide.iter_mut().enumerate() {
            while at + 1 < sums.len() && sums[at] < range as f64 * step {
                at += 1;
            }
            *start = at as u32;
        }
        Ok(Self { sums, guide })
    }

    pub(crate) fn total(&self) -> f64 {
        self.before(self.sums.len())
    }

    /// The mass of the cells before this one.
    pub(crate) fn before(&self, index: usize) -> f64 {
        index.checked_sub(1).map_or(0.0, |last| self.sums[last])
    }

    /// A cell, with a probability in proportion to its mass.
    #[inline]
    pub(crate) fn pick(&self, rng: &mut Rng) -> usize {
        let fraction = rng.open_uniform();
        let ranges = self.guide.len();
        let mut at = self.guide[(fraction * ranges as f64) as usize % ranges] as usize;
        let level = greater(fraction * self.total(), f64::MIN_POSITIVE);
        while at + 1 < self.sums.len() && self.sums[at] < level {
            at += 1;
        }
        at
    }

    /// The one of these `cells` in which the sum reaches `level`. It has mass if any of them has.
    pub(crate) fn reaching(&self, level: f64, cells: Range<usize>) -> usize {
        let start = self.before(cells.start);
        let level = level.min(self.before(cells.end));
        let is_short = |&sum: &f64| sum < level || sum == start;
        (cells.start + self.sums[cells.clone()].partition_point(is_short)).min(cells.end - 1)
    }
}
