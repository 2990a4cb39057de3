//! Counts in the cells of a grid, and the chi-squared test on them.

use std::f64::consts::FRAC_PI_2;

use super::outline::{Outline, rectangle, shared_area};
use crate::base::error::{Error, Result};
use crate::base::special::incomplete_gamma;
use crate::base::{limits, memory, parallel};
use crate::geometry::{Pattern, Shape, Window};

/// Cells of a grid of quadrats or of an intensity map.
pub const MAX_CELLS: usize = 1 << 24;

/// Quadrats along each axis, as in spatstat.
const DEFAULT_CELLS: usize = 5;

/// A cell with less of itself in the window only touches it, to rounding.
const LEAST_COVERAGE: f64 = 1e-9;

/// Equal cells over the window's bounding box, with x running fastest. A missing axis has one cell.
pub(super) struct Quadrats {
    pub shape: [usize; 3],
    pub step: [f64; 3],
    /// The fraction of each cell that lies in the window.
    pub coverage: Vec<f64>,
}

impl Quadrats {
    /// An empty `cells` stands for the default.
    pub fn new(window: &Window, cells: &[usize]) -> Result<Self> {
        let cells = match cells {
            [] => &[DEFAULT_CELLS; 3][..window.dimension()],
            given => given,
        };
        if cells.len() != window.dimension() || cells.contains(&0) {
            return Err(Error::invalid(format!(
                "the grid needs a number of cells, at least 1, for each of the window's {} axes",
                window.dimension()
            )));
        }
        limits::check(
            cells.iter().map(|&cells| cells as f64).product(),
            MAX_CELLS as f64,
            "cells",
            "Use a coarser grid",
        )?;
        let mut shape = [1; 3];
        let mut step = [1.0; 3];
        for (axis, &cells) in cells.iter().enumerate() {
            shape[axis] = cells;
            step[axis] = (window.upper()[axis] - window.lower()[axis]) / cells as f64;
        }
        let mut grid = Self {
            shape,
            step,
            coverage: memory::filled(shape.iter().product(), 1.0)?,
        };
        match window.shape() {
            Shape::Box => {}
            Shape::Disc { .. } => grid.cut_to_disc(),
            Shape::Polygon(rings) => grid.cut_to_polygon(&Outline::new(rings), window.lower())?,
        }
        grid.coverage.iter_mut().for_each(|fraction| {
            *fraction = if *fraction < LEAST_COVERAGE {
                0.0
            } else {
                fraction.min(1.0)
            }
        });
        Ok(grid)
    }

    fn cut_to_disc(&mut self) {
        let [columns, rows, _] = self.shape;
        // In the square from -1 to 1 around the disc.
        let line = |index: usize, of: usize| 2.0 * index as f64 / of as f64 - 1.0;
        for (cell, fraction) in self.coverage.iter_mut().enumerate() {
            let corner = |right, up| {
                unit_disc_up_to(
                    line(cell % columns + right, columns),
                    line(cell / columns + up, rows),
                )
            };
            // How far the cell lies from the center along each axis.
            let outside = [0, 1].map(|axis| {
                let index = [cell % columns, cell / columns][axis];
                let of = [columns, rows][axis];
                line(index, of).max(-line(index + 1, of)).max(0.0)
            });
            *fraction = match libm::hypot(outside[0], outside[1]) < 1.0 {
                true => {
                    (corner(1, 1) - corner(0, 1) - corner(1, 0) + corner(0, 0))
                        * (columns * rows) as f64
                        / 4.0
                }
                false => 0.0,
            };
        }
    }

    fn cut_to_polygon(&mut self, outline: &Outline, origin: &[f64]) -> Result<()> {
        const NANOSECONDS_PER_CELL: f64 = 50.0;
        let trapezoids = outline.trapezoids(origin);
        let [columns, rows, _] = self.shape;
        let [width, height, _] = self.step;
        let by_column = parallel::map(
            0..columns,
            NANOSECONDS_PER_CELL * self.coverage.len() as f64,
            |column| {
                let left = column as f64 * width;
                let right = (column + 1) as f64 * width;
                let crossing: Vec<_> = trapezoids
                    .iter()
                    .copied()
                    .filter(|edge| edge.meets_column(left, right))
                    .collect();
                let cell = |row: usize| {
                    rectangle(
                        [left, row as f64 * height],
                        [right, (row + 1) as f64 * height],
                    )
                };
                memory::collect(
                    (0..rows)
                        .map(|row| shared_area(&crossing, &cell(row), [0.0; 2]) / (width * height)),
                )
            },
        )?;
        for (cell, fraction) in self.coverage.iter_mut().enumerate() {
            *fraction = by_column[cell % columns][cell / columns];
        }
        Ok(())
    }

    pub fn cell_volume(&self) -> f64 {
        self.step.iter().product()
    }

    /// A point on a grid line belongs to the lower cell, as in spatstat, unless that is outside the window.
    pub fn counts(&self, pattern: &Pattern) -> Result<Vec<f64>> {
        /// A point this near a grid line, as a fraction of the window's side, is on it.
        const NUDGE: f64 = 1e-12;
        let mut counts = memory::zeros::<f64>(self.coverage.len())?;
        let window = pattern.window();
        for point in pattern.points() {
            // Bit i of `upward` nudges the point up along axis i, and a cleared bit down.
            let cell = |upward: usize| {
                (0..point.len()).rev().fold(0, |cell, axis| {
                    let lower = window.lower()[axis];
                    let upper = window.upper()[axis];
                    let cells = self.shape[axis];
                    let nudge = if upward >> axis & 1 == 1 {
                        NUDGE
                    } else {
                        -NUDGE
                    };
                    cell * cells
                        + ((((point[axis] - lower) / (upper - lower) + nudge) * cells as f64)
                            as usize)
                            .min(cells - 1)
                })
            };
            let inside = (0..1 << point.len())
                .map(cell)
                .find(|&cell| self.coverage[cell] > 0.0);
            // A point on the boundary can lie in a cell that only touches the window.
            let nearest_inside = || {
                (0..counts.len())
                    .filter(|&other| self.coverage[other] > 0.0)
                    .min_by_key(|other| other.abs_diff(cell(0)))
            };
            if let Some(cell) = inside.or_else(nearest_inside) {
                counts[cell] += 1.0;
            }
        }
        Ok(counts)
    }
}

/// The fraction of each cell that lies in `window`, with this many `cells` along each axis of its bounds.
pub(crate) fn coverage(window: &Window, cells: &[usize]) -> Result<Vec<f64>> {
    Ok(Quadrats::new(window, cells)?.coverage)
}

/// The signed area of the unit disc within the rectangle from its center to (`x`, `y`).
fn unit_disc_up_to(x: f64, y: f64) -> f64 {
    let a = x.abs();
    let b = y.abs();
    if a * a + b * b <= 1.0 {
        return x * y;
    }
    let triangles = a * (1.0 - a * a).sqrt() + b * (1.0 - b * b).sqrt();
    ((triangles + libm::asin(a) + libm::asin(b) - FRAC_PI_2) / 2.0).copysign(x * y)
}

/// For each cell that meets the window, its count and its fraction of the window.
pub(super) fn counts_and_fractions(pattern: &Pattern, cells: &[usize]) -> Result<Vec<(f64, f64)>> {
    let grid = Quadrats::new(pattern.window(), cells)?;
    let total: f64 = grid.coverage.iter().sum();
    let mut all = memory::collect(
        grid.counts(pattern)?
            .into_iter()
            .zip(grid.coverage.iter().map(|fraction| fraction / total)),
    )?;
    all.retain(|&(_, fraction)| fraction > 0.0);
    if all.len() < 2 {
        return Err(Error::invalid(
            "counts can be compared only between at least 2 cells. Use a finer grid",
        ));
    }
    Ok(all)
}

/// The outcome of [`quadrat_test`].
///
/// ```
/// let nodes = "thomas:mean_size=20,sigma=2".parse::<inhomog::Model>()?;
/// let nodes = nodes.generate(&"100x100".parse()?, Some(400), 1)?;
/// let test = inhomog::summaries::quadrat_test(&nodes, &[5, 5])?;
/// assert!(test.degrees_of_freedom == 24 && test.p_value < 0.001);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct QuadratTest {
    /// Pearson's X².
    pub statistic: f64,
    /// One less than the number of cells that meet the window.
    pub degrees_of_freedom: usize,
    /// Two-sided: small for counts that are too uneven, and for counts that are too even.
    pub p_value: f64,
    /// The least count that a cell expects. Below about 5, the p-value is rough.
    pub least_expected: f64,
}

/// The chi-squared test of a Poisson process, on a grid with this many `cells` along each axis.
///
/// An empty `cells` means 5 along each. The grid covers the bounding box. Each cell expects nodes in proportion to its part of the window.
pub fn quadrat_test(pattern: &Pattern, cells: &[usize]) -> Result<QuadratTest> {
    test(pattern, cells).map_err(|error| error.about("quadrat_test"))
}

pub(super) fn test(pattern: &Pattern, cells: &[usize]) -> Result<QuadratTest> {
    pattern.require_count(1)?;
    let cells = counts_and_fractions(pattern, cells)?;
    let total = pattern.count() as f64;
    let statistic: f64 = cells
        .iter()
        .map(|(count, fraction)| {
            (count - total * fraction) * (count - total * fraction) / (total * fraction)
        })
        .sum();
    let degrees_of_freedom = cells.len() - 1;
    let (below, above) = incomplete_gamma(degrees_of_freedom as f64 / 2.0, statistic / 2.0);
    let least_expected = cells
        .iter()
        .fold(total, |least, (_, fraction)| least.min(total * fraction));
    Ok(QuadratTest {
        statistic,
        degrees_of_freedom,
        p_value: 2.0 * below.min(above),
        least_expected,
    })
}
