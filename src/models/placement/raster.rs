//! Independent nodes from a density that is constant in each cell of a grid.

use super::stream::Stream;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::simd::greater;
use crate::base::{memory, progress};
use crate::geometry::{Bounds, Window};
use crate::models::request::{Sample, Size};

/// Cells in order, the first axis running fastest.
pub(in crate::models) struct Raster<const D: usize> {
    pub origin: [f64; D],
    pub cell: [f64; D],
    pub shape: [usize; D],
}

impl<const D: usize> Raster<D> {
    pub(in crate::models) fn cells(&self) -> usize {
        self.shape.iter().product()
    }

    /// The part of a cell that lies in `bounds`.
    #[inline]
    fn clipped(&self, index: usize, bounds: &Bounds<D>) -> Bounds<D> {
        let mut cell = *bounds;
        let mut index = index as u32;
        for axis in 0..D {
            let place = f64::from(index % self.shape[axis] as u32);
            index /= self.shape[axis] as u32;
            cell.lower[axis] = self.origin[axis] + place * self.cell[axis];
            cell.upper[axis] = self.origin[axis] + (place + 1.0) * self.cell[axis];
        }
        Bounds {
            lower: bounds.clamp(cell.lower),
            upper: bounds.clamp(cell.upper),
        }
    }

    /// A count of nodes, or the Poisson process whose intensity is the given one times `density`.
    pub(in crate::models) fn sample(
        &self,
        window: &Window,
        density: Vec<f64>,
        size: Size,
        seed: u64,
    ) -> Result<Sample> {
        let bounds = window.bounds::<D>();
        let mut masses = density;
        let mut total = 0.0;
        for (index, mass) in masses.iter_mut().enumerate() {
            if index % 4096 == 0 {
                progress::poll()?;
            }
            let cell = self.clipped(index, &bounds);
            let outside = !window.is_box()
                && !window.holds(cell.center())
                && window.boundary_distance(&cell.center()) > 0.5 * cell.diagonal();
            total += if outside { 0.0 } else { *mass * cell.volume() };
            *mass = total;
        }
        if total == 0.0 && matches!(size, Size::Count(1..)) {
            return Err(Error::invalid(
                "the density is zero throughout the window. Make it positive somewhere inside",
            ));
        }
        // The guide table of Chen and Asau (1974): where to start the search for each range of levels.
        let mut guide = memory::zeros::<u32>(masses.len())?;
        let mut at = 0;
        let step = total / masses.len() as f64;
        for (range, start) in guide.iter_mut().enumerate() {
            while at + 1 < masses.len() && masses[at] < range as f64 * step {
                at += 1;
            }
            *start = at as u32;
        }
        let propose = |rng: &mut Rng, nodes: &mut Vec<[f64; D]>| {
            let share = rng.open_uniform();
            let mut at = guide[(share * guide.len() as f64) as usize % guide.len()] as usize;
            let level = greater(share * total, f64::MIN_POSITIVE);
            while at + 1 < masses.len() && masses[at] < level {
                at += 1;
            }
            let node = self.clipped(at, &bounds).sample(rng);
            if window.holds(node) {
                memory::push(nodes, node)
            } else {
                Ok(())
            }
        };
        let stream = Stream::new(seed, 20.0, propose);
        match size {
            Size::Count(count) => stream.first(count),
            Size::Intensity(intensity) => stream.poisson(intensity * total),
        }
        .map(Sample::in_random_order)
    }
}
