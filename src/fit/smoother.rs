//! A kernel estimate of the density whose bandwidth is a fixed number of local spacings.
//!
//! The kernel narrows where sites are dense (Abramson 1982), so that it covers equally many of them
//! everywhere: a city's center is resolved, and no lone site at its rim shows in the map. One
//! multiplicative correction (Jones, Linton and Nielsen 1995) restores the peaks that smoothing flattens.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::{memory, progress};
use crate::geometry::{Bounds, Window};

/// The kernel (1 − t²)³ along each axis ends at this many standard deviations.
const SUPPORT: f64 = 3.0;
/// Cells along one standard deviation of the kernel, where the sites are dense.
const CELLS_PER_BANDWIDTH: f64 = 1.4;
/// The map has at most so many cells for each site, and at least so many in all.
const MOST_CELLS_PER_SITE: f64 = 12.0;
const LEAST_CELLS: f64 = 256.0;
/// Cells across the [`Rim`].
const CELLS_PER_RIM: f64 = 1.5;
/// In empty land, the local spacing counts as at most this many mean spacings.
const WIDEST_SPACING: f64 = 3.0;
/// No place is given less than this fraction of the mean density.
const LEAST_DENSITY: f64 = 2e-3;

/// Sites per unit of area, in each cell of a grid over a window's bounding box.
#[derive(Clone)]
pub(super) struct Density {
    bounds: Bounds<2>,
    pub shape: [usize; 2],
    /// Row by row from the lowest y.
    pub values: Vec<f64>,
}

impl Density {
    pub fn even(window: &Window, intensity: f64) -> Self {
        Self {
            bounds: window.bounds(),
            shape: [1, 1],
            values: vec![intensity],
        }
    }

    pub fn at(&self, point: [f64; 2]) -> f64 {
        self.values[self.cell_of(point)]
    }

    pub fn cell(&self, index: usize) -> Bounds<2> {
        self.bounds.piece(self.shape, index)
    }

    /// Where `point` lies along an axis, in cells.
    fn position(&self, point: [f64; 2], axis: usize) -> f64 {
        (point[axis] - self.bounds.lower[axis])
            / (self.bounds.upper[axis] - self.bounds.lower[axis])
            * self.shape[axis] as f64
    }

    fn cell_of(&self, point: [f64; 2]) -> usize {
        let along = |axis: usize| (self.position(point, axis) as usize).min(self.shape[axis] - 1);
        along(1) * self.shape[0] + along(0)
    }
}

/// The strip along the window's boundary, where the density may differ from what lies behind it.
///
/// A city's outline tends to run along rivers and ring roads, and no kernel resolves so narrow a strip.
#[derive(Clone, Copy)]
pub(super) struct Rim {
    pub width: f64,
    /// The density in it, over what it would be otherwise.
    pub factor: f64,
}

/// The grid and the bandwidths of an estimate. It serves the sites and their simulations alike.
pub(super) struct Smoother {
    /// Its values are the kernel's standard deviation for a site in each cell.
    bandwidths: Density,
    /// The area of the window in each cell.
    areas: Vec<f64>,
    /// What the [`Rim`] makes of the density in each cell.
    factors: Vec<f64>,
    /// What the kernels sum to for a density of 1. Dividing by it corrects for the edge.
    unit_sums: Vec<f64>,
}

impl Smoother {
    /// For a bandwidth of `smoothing` local spacings, which the rough density `pilot` of `sites` gives.
    pub fn new(
        window: &Window,
        sites: &[[f64; 2]],
        pilot: &Density,
        smoothing: f64,
        rim: Option<Rim>,
    ) -> Result<Self> {
        let count = sites.len() as f64;
        let mut densities = memory::collect(sites.iter().map(|&site| pilot.at(site)))?;
        let (_, &mut dense, _) =
            densities.select_nth_unstable_by(sites.len() * 9 / 10, f64::total_cmp);
        let bounds = window.bounds::<2>();
        let cells = bounds.volume()
            * dense
            * (CELLS_PER_BANDWIDTH / smoothing)
            * (CELLS_PER_BANDWIDTH / smoothing);
        let cells = rim.map_or(cells, |rim| {
            cells.max(bounds.volume() * CELLS_PER_RIM * CELLS_PER_RIM / (rim.width * rim.width))
        });
        let most = MOST_CELLS_PER_SITE * count * (bounds.volume() / window.volume()).min(16.0);
        let shape = bounds.divisions(cells.min(most).max(LEAST_CELLS), 0.0);

        let widest = WIDEST_SPACING * (window.volume() / count).sqrt();
        let pieces = (0..shape[0] * shape[1]).map(|index| bounds.piece(shape, index));
        let bandwidth =
            |cell: Bounds<2>| smoothing * widest.min(1.0 / pilot.at(cell.center()).sqrt());
        let (areas, factors) = pieces
            .clone()
            .map(|cell| survey(window, &cell, rim))
            .unzip();
        let mut smoother = Self {
            bandwidths: Density {
                bounds,
                shape,
                values: memory::collect(pieces.clone().map(bandwidth))?,
            },
            areas,
            factors,
            unit_sums: Vec::new(),
        };
        let centers = pieces.map(|cell| cell.center());
        let exposures = smoother
            .areas
            .iter()
            .zip(&smoother.factors)
            .map(|(area, factor)| area * factor);
        smoother.unit_sums = smoother.sum_kernels(
            centers
                .zip(exposures)
                .filter(|&(_, exposure)| exposure > 0.0),
        )?;
        Ok(smoother)
    }

    /// The plain kernel estimate.
    pub fn rough(&self, sites: &[[f64; 2]]) -> Result<Density> {
        let values = self.smooth(sites.iter().map(|&site| (site, 1.0)))?;
        Ok(self.scaled(values, sites.len()))
    }

    /// The estimate with its bias corrected.
    pub fn density(&self, sites: &[[f64; 2]]) -> Result<Density> {
        let rough = self.smooth(sites.iter().map(|&site| (site, 1.0)))?;
        // This would be 1 everywhere if the rough estimate were right.
        let mut values = self.smooth(sites.iter().map(|&site| {
            (
                site,
                1.0 / rough[self.bandwidths.cell_of(site)].max(f64::MIN_POSITIVE.sqrt()),
            )
        }))?;
        values
            .iter_mut()
            .zip(&rough)
            .for_each(|(value, rough)| *value *= rough);
        Ok(self.scaled(values, sites.len()))
    }

    fn smooth(&self, points: impl Iterator<Item = ([f64; 2], f64)>) -> Result<Vec<f64>> {
        let mut sums = self.sum_kernels(points)?;
        for (sum, &unit) in sums.iter_mut().zip(&self.unit_sums) {
            *sum = if unit > 0.0 { *sum / unit } else { 0.0 };
        }
        Ok(sums)
    }

    /// The density that is proportional to `values` times the rim's factors, and gives the window `count` sites.
    fn scaled(&self, mut values: Vec<f64>, count: usize) -> Density {
        values
            .iter_mut()
            .zip(&self.factors)
            .for_each(|(value, factor)| *value *= factor);
        let total: f64 = values
            .iter()
            .zip(&self.areas)
            .map(|(value, area)| value * area)
            .sum();
        let factor = if total > 0.0 {
            count as f64 / total
        } else {
            0.0
        };
        let area = self
            .areas
            .iter()
            .sum::<f64>()
            .max(self.bandwidths.cell(0).volume());
        let least = LEAST_DENSITY * count as f64 / area;
        values
            .iter_mut()
            .for_each(|value| *value = (*value * factor).max(least));
        Density {
            bounds: self.bandwidths.bounds,
            shape: self.bandwidths.shape,
            values,
        }
    }

    /// The sum of a kernel around each point, times its weight, at the center of every cell.
    fn sum_kernels(&self, points: impl Iterator<Item = ([f64; 2], f64)>) -> Result<Vec<f64>> {
        let grid = &self.bandwidths;
        let cell = grid.cell(0).sides();
        let mut sums = memory::zeros::<f64>(grid.values.len())?;
        let mut factors = [Vec::new(), Vec::new()];
        for (index, (point, weight)) in points.enumerate() {
            if index % 256 == 0 {
                progress::poll()?;
            }
            let bandwidth = grid.at(point);
            let [first_column, first_row] = from_fn(|axis| {
                // In cells. However coarse the grid, a kernel reaches the centers around it.
                let reach = (SUPPORT * bandwidth / cell[axis]).max(1.5);
                let position = grid.position(point, axis) - 0.5;
                let first = (position - reach + 1.0) as usize;
                let end = ((position + reach + 1.0) as usize).min(grid.shape[axis]);
                let per_cell = 1.0 / reach;
                factors[axis].clear();
                factors[axis].extend((first as u32..end as u32).map(|at| {
                    let offset = (f64::from(at) - position) * per_cell;
                    let height = (1.0 - offset * offset).max(0.0);
                    height * height * height * per_cell
                }));
                first
            });
            for (row, height) in (first_row..).zip(&factors[1]) {
                let sums = &mut sums[row * grid.shape[0] + first_column..];
                for (sum, width) in sums.iter_mut().zip(&factors[0]) {
                    *sum += weight * height * width;
                }
            }
        }
        Ok(sums)
    }
}

/// The area of the window in `cell`, and the mean factor of the `rim` there.
fn survey(window: &Window, cell: &Bounds<2>, rim: Option<Rim>) -> (f64, f64) {
    /// Places along each side of a cell that the boundary or the rim may cross.
    const PLACES: usize = 4;
    let Rim { width, factor } = rim.unwrap_or(Rim {
        width: 0.0,
        factor: 1.0,
    });
    let is_crossed = window.boundary_distance(&cell.center()) < width + cell.diagonal() / 2.0;
    let side = if is_crossed { PLACES } else { 1 };
    let mut inside = 0.0;
    let mut factors = 0.0;
    for place in (0..side * side).map(|part| cell.piece([side; 2], part).center()) {
        if window.holds(place) {
            inside += 1.0;
            factors += if is_crossed && rim.is_some() && window.boundary_distance(&place) < width {
                factor
            } else {
                1.0
            };
        }
    }
    (
        cell.volume() * inside / (side * side) as f64,
        if inside > 0.0 {
            factors / inside
        } else {
            factor
        },
    )
}
