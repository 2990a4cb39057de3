//! Weighted means over the surroundings of each cell of a grid.

use std::array::from_fn;

use super::density::Map;
use crate::base::error::Result;
use crate::base::{memory, progress};
use crate::geometry::distance_squared;
use crate::models::sampling::raster::Raster;

/// A radius spans this many cells, unless the map's own are wider.
const CELLS_PER_RADIUS: f64 = 3.0;

/// A Gaussian ends at this many standard deviations, where it is 4e-6 of its peak.
const GAUSSIAN_REACH: f64 = 5.0;

pub(super) struct Smoother<const D: usize> {
    pub raster: Raster<D>,
    wraps: bool,
    /// The steps from a cell to those around it, with their weights.
    stencil: Vec<([isize; D], f64)>,
}

impl<const D: usize> Smoother<D> {
    /// Means over balls, on a grid that is just fine enough for them. It reaches a radius beyond the
    /// map's window, unless that wraps.
    pub(super) fn over_balls(map: &Map<D>, radius: f64, wraps: bool) -> Self {
        let fine = map.raster;
        let mut raster = fine;
        // In radii. Around a torus that is narrower than a cell, the one cell is met several times.
        let mut widths = [0.0; D];
        let mut reach = [0; D];
        for axis in 0..D {
            let joined = (radius / CELLS_PER_RADIUS / fine.cell[axis])
                .ceil()
                .max(1.0);
            let cells = (fine.shape[axis] as f64 / joined).ceil();
            raster.cell[axis] *= if wraps {
                fine.shape[axis] as f64 / cells
            } else {
                joined
            };
            widths[axis] = (raster.cell[axis] / radius).clamp(0.5 / CELLS_PER_RADIUS, 2.0);
            reach[axis] = (1.0 / widths[axis] + 0.5) as usize;
            let margin = if wraps { 0 } else { reach[axis] };
            raster.origin[axis] -= margin as f64 * raster.cell[axis];
            raster.shape[axis] = cells as usize + 2 * margin;
        }
        let stencil = ball(widths, reach);
        Self {
            raster,
            wraps,
            stencil,
        }
    }

    /// A Gaussian kernel along one axis, up to a constant factor.
    pub(super) fn gaussian(raster: Raster<D>, axis: usize, sigma: f64) -> Self {
        let width = raster.cell[axis] / sigma;
        let reach = ((GAUSSIAN_REACH / width) as usize).min(raster.shape[axis] - 1) as isize;
        let weighed = |step: isize| {
            let offset = step as f64 * width;
            let steps = from_fn(|other| if other == axis { step } else { 0 });
            (steps, libm::exp(-0.5 * offset * offset))
        };
        Self {
            raster,
            wraps: false,
            stencil: (-reach..=reach).map(weighed).collect(),
        }
    }

    /// The map's mean in each cell.
    pub(super) fn gather(&self, map: &Map<D>) -> Result<Vec<f64>> {
        let mut sums = memory::zeros::<f64>(self.raster.cells())?;
        let mut members = memory::zeros::<f64>(self.raster.cells())?;
        for (center, value) in map.cells() {
            sums[self.raster.index_of(center)] += value;
            members[self.raster.index_of(center)] += 1.0;
        }
        // Beyond a border, the members that the map lacks count as 0.
        let whole = (0..D).map(|axis| self.raster.cell[axis] / map.raster.cell[axis]);
        let whole: f64 = whole.product();
        for (sum, members) in sums.iter_mut().zip(members) {
            *sum /= if self.wraps { members.max(1.0) } else { whole };
        }
        Ok(sums)
    }

    /// The mean of `values` around each cell.
    pub(super) fn smooth(&self, values: &[f64]) -> Result<Vec<f64>> {
        let width = self.raster.shape[0];
        let mut means = memory::zeros::<f64>(values.len())?;
        for (row, means) in means.chunks_mut(width).enumerate() {
            progress::poll()?;
            let places = self.raster.places(row * width);
            for &(steps, weight) in &self.stencil {
                let Some(start) = self.row_start(places, steps) else {
                    continue;
                };
                let others = &values[start..][..width];
                let mut add = |shift: isize| {
                    let apart = shift.unsigned_abs().min(width);
                    let (to, from) = if shift < 0 { (apart, 0) } else { (0, apart) };
                    for (mean, other) in means[to..].iter_mut().zip(&others[from..]) {
                        *mean += weight * other;
                    }
                };
                if self.wraps {
                    let shift = steps[0].rem_euclid(width as isize);
                    add(shift);
                    add(shift - width as isize);
                } else {
                    add(steps[0]);
                }
            }
        }
        Ok(means)
    }

    /// The first cell of the row that lies some `steps` from a cell.
    fn row_start(&self, places: [usize; D], steps: [isize; D]) -> Option<usize> {
        (1..D).rev().try_fold(0, |start, axis| {
            let place = self.stepped(axis, places[axis], steps[axis])?;
            Some((start + place) * self.raster.shape[axis - 1])
        })
    }

    #[inline]
    fn stepped(&self, axis: usize, place: usize, step: isize) -> Option<usize> {
        let cells = self.raster.shape[axis] as isize;
        let place = place as isize + step;
        if (0..cells).contains(&place) {
            Some(place as usize)
        } else {
            self.wraps.then(|| place.rem_euclid(cells) as usize)
        }
    }
}

/// The cells of these `widths` that the unit ball covers. Those on its rim count in part.
fn ball<const D: usize>(widths: [f64; D], reach: [usize; D]) -> Vec<([isize; D], f64)> {
    let around = Raster {
        origin: [0.0; D],
        cell: widths,
        shape: reach.map(|reach| 2 * reach + 1),
    };
    let rim = widths.iter().sum::<f64>() / D as f64;
    let weighed = |index: usize| {
        let places = around.places(index);
        let steps: [isize; D] = from_fn(|axis| places[axis] as isize - reach[axis] as isize);
        let offset = from_fn(|axis| steps[axis] as f64 * widths[axis]);
        let distance = distance_squared(offset, [0.0; D]).sqrt();
        (steps, (0.5 + (1.0 - distance) / rim).min(1.0))
    };
    let mut ball: Vec<_> = (0..around.cells()).map(weighed).collect();
    ball.retain(|&(_, weight)| weight > 0.0);
    let total: f64 = ball.iter().map(|(_, weight)| weight).sum();
    ball.iter_mut().for_each(|(_, weight)| *weight /= total);
    ball
}
