//! Estimates of how the intensity varies over the window.

use std::array::from_fn;
use std::f64::consts::{SQRT_2, TAU};
use std::ops::Range;

use super::bins::sum_over;
use super::quadrats::Quadrats;
use crate::base::error::{Error, Result};
use crate::base::settings::Exact;
use crate::base::simd::widened;
use crate::base::{limits, memory, progress};
use crate::geometry::Pattern;

/// The kernel ends at this many standard deviations, where it is 1e-14 of its peak.
pub(super) const CUTOFF: f64 = 8.0;

/// Cells of a kernel estimate along each axis.
const DEFAULT_KERNEL_CELLS: usize = 64;

/// Nodes per unit of length, area or volume, in the cells of a grid over the window's bounding box.
///
/// ```
/// let nodes = inhomog::Pattern::new(&"4x1".parse()?, vec![0.5, 0.5, 1.5, 0.5, 3.0, 0.5])?;
/// let map = inhomog::summaries::quadrat_intensity(&nodes, &[2, 1])?;
/// assert_eq!(map.values, [1.0, 0.5]);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct IntensityMap {
    /// The number of cells along each axis.
    pub cells: Vec<usize>,
    /// One value a cell, from the lower corner on, with x running fastest; NaN outside the window.
    pub values: Vec<f64>,
    /// The standard deviation of the kernel, for a kernel estimate.
    pub bandwidth: Option<f64>,
}

/// Each cell's count over its part of the window, with this many `cells` along each axis.
///
/// An empty `cells` means 5 along each.
pub fn quadrat_intensity(pattern: &Pattern, cells: &[usize]) -> Result<IntensityMap> {
    let grid =
        Quadrats::new(pattern.window(), cells).map_err(|error| error.about("quadrat_intensity"))?;
    let mut values = grid.counts(pattern)?;
    values
        .iter_mut()
        .zip(&grid.coverage)
        .for_each(|(value, fraction)| *value /= fraction * grid.cell_volume());
    Ok(IntensityMap {
        cells: grid.shape[..pattern.dimension()].to_vec(),
        values,
        bandwidth: None,
    })
}

/// The Gaussian kernel estimate at the centers of a grid with this many `cells` along each axis.
///
/// Each value is divided by the fraction of the kernel that lies in the window, so the estimate does
/// not fall off toward the boundary. `bandwidth` is the kernel's standard deviation; without it,
/// Scott's rule applies. An empty `cells` means 64 along each axis.
pub fn kernel_intensity(
    pattern: &Pattern,
    bandwidth: Option<f64>,
    cells: &[usize],
) -> Result<IntensityMap> {
    smooth(pattern, bandwidth, cells).map_err(|error| error.about("kernel_intensity"))
}

fn smooth(pattern: &Pattern, bandwidth: Option<f64>, cells: &[usize]) -> Result<IntensityMap> {
    let sigma = bandwidth.unwrap_or_else(|| scott(pattern));
    if !(1e-70..=1e70).contains(&sigma) {
        return Err(Error::invalid(format!(
            "the bandwidth must be a number from 1e-70 to 1e70, not {}",
            Exact(sigma)
        )));
    }
    let cells = match cells {
        [] => &[DEFAULT_KERNEL_CELLS; 3][..pattern.dimension()],
        given => given,
    };
    let grid = Quadrats::new(pattern.window(), cells)?;
    // The cells that one kernel covers along each axis. It costs an exponential for each of those,
    // and an addition for each cell of their product.
    let spans: [f64; 3] =
        from_fn(|axis| (2.0 * CUTOFF * sigma / grid.step[axis] + 1.0).min(grid.shape[axis] as f64));
    let product = spans.iter().product::<f64>();
    let sum = spans.iter().sum::<f64>();
    let work = pattern.count() as f64 * (product + 20.0 * sum) + grid.coverage.len() as f64 * sum;
    limits::check(
        work,
        limits::MAX_PAIRS as f64,
        "kernel values",
        "Use a coarser grid or a smaller bandwidth",
    )?;
    let mut values = sum_over(
        pattern.count(),
        grid.coverage.len(),
        work / 4.0,
        |indices, sums| {
            widened(
                #[inline(always)]
                || add_kernels(pattern, &grid, sigma, indices, sums),
            )
        },
    )?;
    // The kernel's mass in the window, around each cell.
    let mut inside = memory::copy(&grid.coverage)?;
    for axis in 0..cells.len() {
        inside = blur(&inside, &grid, axis, sigma)?;
    }
    for ((value, inside), &fraction) in values.iter_mut().zip(inside).zip(&grid.coverage) {
        *value = if fraction > 0.0 {
            *value / inside
        } else {
            f64::NAN
        };
    }
    Ok(IntensityMap {
        cells: grid.shape[..pattern.dimension()].to_vec(),
        values,
        bandwidth: Some(sigma),
    })
}

/// The spread of the points times n^(−1/(d + 4)); an eighth of the shortest side if they have none.
pub(super) fn scott(pattern: &Pattern) -> f64 {
    let window = pattern.window();
    let count = pattern.count() as f64;
    let dimension = pattern.dimension();
    let squares = |axis: usize| {
        let offsets = pattern
            .points()
            .map(|point| point[axis] - pattern.coords()[axis]);
        let mean = offsets.clone().sum::<f64>() / count;
        offsets
            .map(|offset| (offset - mean) * (offset - mean))
            .sum::<f64>()
    };
    let variance = (0..dimension).map(squares).sum::<f64>() / (dimension as f64 * (count - 1.0));
    if variance > 0.0 {
        return variance.sqrt() * libm::pow(count, -1.0 / (dimension as f64 + 4.0));
    }
    window.sides().fold(f64::INFINITY, f64::min) / 8.0
}

/// Adds the kernels of the points with these `indices`. A Gaussian is a product of one factor an axis.
#[inline(always)]
fn add_kernels(
    pattern: &Pattern,
    grid: &Quadrats,
    sigma: f64,
    indices: Range<usize>,
    sums: &mut [f64],
) -> Result<()> {
    let mut factors = [vec![1.0], vec![1.0], vec![1.0]];
    let mut first = [0; 3];
    for point in pattern.points().skip(indices.start).take(indices.len()) {
        progress::poll()?;
        for (axis, at) in point.iter().enumerate() {
            let at = at - pattern.window().lower()[axis];
            let step = grid.step[axis];
            let cell = |place: f64| ((place / step + 0.5) as usize).min(grid.shape[axis]);
            let density = |cell: usize| {
                let apart = ((cell as f64 + 0.5) * step - at) / sigma;
                libm::exp(-apart * apart / 2.0) / (sigma * TAU.sqrt())
            };
            first[axis] = cell(at - CUTOFF * sigma);
            factors[axis].clear();
            factors[axis].extend((first[axis]..cell(at + CUTOFF * sigma)).map(density));
        }
        for (layer, depth) in (first[2]..).zip(&factors[2]) {
            for (row, height) in (first[1]..).zip(&factors[1]) {
                let sums = &mut sums[(layer * grid.shape[1] + row) * grid.shape[0] + first[0]..];
                for (sum, width) in sums.iter_mut().zip(&factors[0]) {
                    *sum += depth * height * width;
                }
            }
        }
    }
    Ok(())
}

/// Convolves `values` along one axis with the kernel's mass in each cell.
fn blur(values: &[f64], grid: &Quadrats, axis: usize, sigma: f64) -> Result<Vec<f64>> {
    const CELLS_PER_POLL: usize = 256;
    let cells = grid.shape[axis];
    let stride = grid.shape[..axis].iter().product::<usize>();
    let up_to = |cells: f64| libm::erf(cells * grid.step[axis] / (sigma * SQRT_2)) / 2.0;
    let reach = ((CUTOFF * sigma / grid.step[axis] + 1.0) as usize).min(cells - 1);
    let masses = memory::collect(
        (0..reach + 1).map(|apart| up_to(apart as f64 + 0.5) - up_to(apart as f64 - 0.5)),
    )?;
    let mut blurred = memory::zeros::<f64>(values.len())?;
    for (index, sum) in blurred.iter_mut().enumerate() {
        if index % CELLS_PER_POLL == 0 {
            progress::poll()?;
        }
        let own = index / stride % cells;
        let near = own.saturating_sub(reach)..(own + reach + 1).min(cells);
        *sum = near
            .map(|other| {
                masses[other.abs_diff(own)] * values[index - own * stride + other * stride]
            })
            .sum();
    }
    Ok(blurred)
}
