//! A grid over the window, onto which a map's cells are spread by the exact areas that they cover.

use super::format::{Extent, Raster};
use super::rings::{Rings, bounds, signed_area};
use super::text::rounded;
use crate::base::error::{Error, Result};
use crate::base::{memory, progress};

/// The grid has about so many cells, which keeps a model's text short. A finer map gets up to `MOST_CELLS`.
const CELLS: f64 = 65_536.0;
const MOST_CELLS: f64 = 500_000.0;

/// So many cells may be touched in all. Only polygons that lie on top of each other come near it.
const WORK: usize = 500_000_000;

pub(super) struct Canvas {
    extent: Extent,
    size: [usize; 2],
    weights: Vec<f64>,
    /// For the polygon at hand, how much more of each cell it covers than of the one to the left.
    steps: Vec<f64>,
    work: usize,
    /// The area that polygons have covered, in cells.
    covered: f64,
}

impl Canvas {
    /// For a map whose typical cell has this side. Each such cell is split evenly, so that a grid which is
    /// aligned with the extent keeps its borders.
    pub(super) fn new(extent: Extent, side: f64) -> Result<Self> {
        const MOST_SPLITS: f64 = 32.0;
        let sides = [0, 1].map(|axis| extent[1][axis] - extent[0][axis]);
        let step_for = |cells: f64| (sides[0] * sides[1] / cells).sqrt();
        let splits = (side / step_for(CELLS)).floor().clamp(2.0, MOST_SPLITS);
        let step = (side / splits).max(step_for(MOST_CELLS));
        let size = sides.map(|side| (side / step).round().clamp(1.0, MOST_CELLS) as usize);
        Ok(Self {
            extent,
            size,
            weights: memory::zeros(size[0] * size[1])?,
            steps: Vec::new(),
            work: 0,
            covered: 0.0,
        })
    }

    /// Spreads an amount evenly over a polygon. What falls outside the extent is lost.
    pub(super) fn spread(&mut self, mut rings: Rings, amount: f64) -> Result<()> {
        /// A smaller part of a cell is an error of rounding.
        const SLIVER: f64 = 1e-4;
        let [lower, upper] = self.extent;
        for vertex in rings.iter_mut().flatten() {
            *vertex = [0, 1].map(|axis| {
                (vertex[axis] - lower[axis]) / (upper[axis] - lower[axis]) * self.size[axis] as f64
            });
        }
        let [from, to] = bounds(rings.iter().flatten());
        let [columns, rows] = [0, 1]
            .map(|axis| (from[axis] as usize)..(to[axis].ceil() as usize).min(self.size[axis]));
        let areas = Vec::from_iter(rings.iter().map(|ring| signed_area(ring)));
        let area = areas.iter().skip(1).fold(
            areas.first().map_or(0.0, |outer| outer.abs()),
            |area, hole| area - hole.abs(),
        );
        if columns.is_empty() || rows.is_empty() || !area.is_normal() || area < 0.0 {
            return Ok(());
        }
        self.steps.clear();
        memory::grow(&mut self.steps, columns.len() * rows.len())?;
        self.work += self.steps.len();
        for (number, ring) in rings.iter().enumerate() {
            // Going down a side of an outer ring that runs counterclockwise, the inside is to the east.
            let sense = areas[number].signum() * if number == 0 { -1.0 } else { 1.0 };
            for (a, b) in ring
                .iter()
                .zip(ring.iter().cycle().skip(1))
                .filter(|(a, b)| a[1] != b[1])
            {
                let x_at = |y: f64| a[0] + (b[0] - a[0]) * (y - a[1]) / (b[1] - a[1]);
                for row in (a[1].min(b[1]) as usize).max(rows.start)
                    ..(a[1].max(b[1]).ceil() as usize).min(rows.end)
                {
                    let [start, end] = [a[1], b[1]].map(|y| y.clamp(row as f64, row as f64 + 1.0));
                    let west = x_at(start).min(x_at(end));
                    let east = x_at(start).max(x_at(end));
                    let within = |x: f64| (x as usize).clamp(columns.start, columns.end - 1);
                    let mut before = 0.0;
                    for column in within(west)..=within(east + 1.0) {
                        let part = between(west, east, column as f64 + 1.0)
                            - between(west, east, column as f64);
                        self.steps[(row - rows.start) * columns.len() + column - columns.start] +=
                            sense * (end - start) * (part - before);
                        before = part;
                        self.work += 1;
                    }
                }
                if self.work > WORK {
                    return Err(Error::limit(
                        "its polygons overlap beyond the limit. Give a map of cells that lie side by side",
                    ));
                }
            }
        }
        for (row, steps) in rows.zip(self.steps.chunks_exact(columns.len())) {
            let mut part = 0.0;
            for (weight, step) in self.weights[row * self.size[0] + columns.start..]
                .iter_mut()
                .zip(steps)
            {
                part += step;
                if part > SLIVER * area.min(1.0) {
                    *weight += amount * part / area;
                    self.covered += part;
                }
            }
        }
        progress::poll()
    }

    /// The fraction of the extent that polygons have covered.
    pub(super) fn coverage(&self) -> f64 {
        self.covered / self.weights.len() as f64
    }

    pub(super) fn finish(mut self) -> Raster {
        /// Enough for any map, and short in a model's text.
        const DIGITS: usize = 5;
        for weight in self.weights.iter_mut().filter(|weight| **weight > 0.0) {
            *weight = rounded(*weight, DIGITS).parse().unwrap_or(*weight);
        }
        Raster {
            columns: self.size[0],
            rows: self.size[1],
            weights: self.weights,
            extent: Some(self.extent),
            crs: None,
        }
    }
}

/// The area between a slanted side of height 1, which runs from `west` to `east`, and an upright line at `x`,
/// as far as that lies east of the side.
fn between(west: f64, east: f64, x: f64) -> f64 {
    if x <= west {
        0.0
    } else if x >= east {
        x - (west + east) / 2.0
    } else {
        (x - west) * (x - west) / (2.0 * (east - west))
    }
}
