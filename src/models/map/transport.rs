//! Moving evenly spread nodes to where a map wants them (Rosenblatt 1952).
//!
//! A node that has a fraction of a box below it goes to the height that has the same fraction of the
//! map's mass below it, and then likewise along that row. The mean density is exactly the map's, and
//! neighbors stay neighbors, at distances that follow the local spacing.

use std::array::from_fn;
use std::sync::Arc;

use super::density::Map;
use crate::base::error::Result;
use crate::base::progress;
use crate::base::random::Rng;
use crate::base::special::cube_side;
use crate::geometry::Window;
use crate::models::sample::Sample;

pub(crate) struct Transport<const D: usize> {
    map: Arc<Map<D>>,
    /// The box in which to draw. It has the window's volume, and the proportions of the map's mass,
    /// so that distances are stretched no more along one axis than along another on the whole.
    pub source: Window,
}

impl<const D: usize> Transport<D> {
    pub(crate) fn new(map: Arc<Map<D>>) -> Result<Self> {
        let spreads = spreads(&map);
        let volume = map.window().volume();
        let scale = cube_side(D, volume / spreads.iter().product::<f64>());
        let source = Window::new_box(&[0.0; D], &spreads.map(|spread| scale * spread))?;
        Ok(Self { map, source })
    }

    /// Moves a sample of the source into the map's window.
    pub(crate) fn carry(&self, mut sample: Sample, rng: &mut Rng) -> Result<Sample> {
        let sides = self.source.bounds::<D>().sides();
        for part in &mut sample.parts {
            for batch in part.as_chunks_mut::<D>().0.chunks_mut(4096) {
                progress::poll()?;
                for node in batch {
                    *node = self.image(from_fn(|axis| node[axis] / sides[axis]), rng);
                }
            }
        }
        Ok(sample)
    }

    /// Where a point of the unit cube goes.
    fn image(&self, fractions: [f64; D], rng: &mut Rng) -> [f64; D] {
        let raster = &self.map.raster;
        let masses = &self.map.masses;
        let mut point = [0.0; D];
        // The cells that are still in question: all, then one layer, one row, and one cell.
        let mut first = 0;
        let mut count = raster.cells();
        for axis in (0..D).rev() {
            let from = masses.before(first);
            let level = from + fractions[axis] * (masses.before(first + count) - from);
            let cell = masses.reaching(level, first..first + count);
            count /= raster.shape[axis];
            let place = (cell - first) / count;
            first += place * count;
            let below = masses.before(first);
            let within = (level - below) / (masses.before(first + count) - below);
            point[axis] = raster.origin[axis] + (place as f64 + within) * raster.cell[axis];
        }
        if self.map.window().holds(point) {
            point
        } else {
            self.map.sample_cell(first, rng)
        }
    }
}

/// The standard deviation of the map's mass along each axis.
fn spreads<const D: usize>(map: &Map<D>) -> [f64; D] {
    let bounds = map.window().bounds::<D>();
    let mut total = 0.0;
    let mut sums = [0.0; D];
    let mut squares = [0.0; D];
    for (center, mass) in map.cells() {
        total += mass;
        for axis in 0..D {
            let offset = center[axis] - bounds.lower[axis];
            sums[axis] += mass * offset;
            squares[axis] += mass * offset * offset;
        }
    }
    from_fn(|axis| {
        let mean = sums[axis] / total;
        let within_cells = map.raster.cell[axis] * map.raster.cell[axis] / 12.0;
        ((squares[axis] / total - mean * mean).max(0.0) + within_cells).sqrt()
    })
}
