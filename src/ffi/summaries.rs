//! Summary functions, indices and estimates of intensity.

use super::arguments::{Output, array, lend_name, parsed, string};
use super::guard::guard;
use super::handle::borrow;
use super::pattern::inhomog_pattern;
use super::status::{Outcome, inhomog_status};
use crate::Pattern;
use crate::summaries::{self, INDICES, IntensityMap, SUMMARIES, Summary};
use std::ffi::c_char;

/// Estimates a summary function at `count` radii, into the `count` values of `out`.
///
/// `function` is one that inhomog_summary_name lists, with settings as in `K:correction=isotropic`.
/// A value is NaN where the estimate is undefined.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_summary(
    pattern: *const inhomog_pattern,
    function: *const c_char,
    radii: *const f64,
    count: usize,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            let summary = parsed(function, "function")?;
            let out = Output::array(out, count, "out")?;
            out.fill(&pattern.summary(&summary, array(radii, count, "radii")?)?)
        })
    }
}

/// As inhomog_summary for `Kinhom`, `Linhom` or `pcfinhom`, with the intensity given and not estimated.
/// `intensity` holds one value for each node of the pattern.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_summary_with_intensity(
    pattern: *const inhomog_pattern,
    function: *const c_char,
    intensity: *const f64,
    radii: *const f64,
    count: usize,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            let intensity = array(intensity, pattern.count(), "intensity")?;
            let summary = parsed::<Summary>(function, "function")?.with_intensity(intensity)?;
            let out = Output::array(out, count, "out")?;
            out.fill(&pattern.summary(&summary, array(radii, count, "radii")?)?)
        })
    }
}

/// The name of a summary function, such as `K` or `G`, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_summary_name(index: usize) -> *const c_char {
    lend_name(SUMMARIES.get(index).map(|info| info.name()))
}

/// For each node of a pattern in the plane, the area of the part of the window that is nearest to it.
/// `out` has room for `capacity` values, at least one a node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_voronoi_areas(
    pattern: *const inhomog_pattern,
    out: *mut f64,
    capacity: usize,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            Output::within(out, capacity, pattern.count(), "out")?.fill(&pattern.voronoi_areas()?)
        })
    }
}

/// The radius up to which a summary function of this pattern is informative.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_summary_range(
    pattern: *const inhomog_pattern,
    function: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let summary: Summary = parsed(function, "function")?;
            let radii = summary.default_radii(borrow(pattern, "pattern")?);
            Output::one(out, "out")?.set(radii.last().copied().unwrap_or_default())
        })
    }
}

/// One number for a pattern's regularity, such as `clark_evans` or `morisita:columns=5,rows=5`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_index(
    pattern: *const inhomog_pattern,
    index: *const c_char,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let out = Output::one(out, "out")?;
            out.set(borrow(pattern, "pattern")?.index(string(index, "index")?)?)
        })
    }
}

/// The name of an index for inhomog_index, or NULL when `index` is past the last. Borrowed.
#[unsafe(no_mangle)]
pub extern "C" fn inhomog_index_name(index: usize) -> *const c_char {
    lend_name(INDICES.get(index).map(|info| info.name()))
}

/// The outcome of a test that a pattern is Poisson.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct inhomog_quadrat_result {
    /// Pearson's chi-squared.
    pub statistic: f64,
    /// One less than the number of cells that meet the window.
    pub degrees_of_freedom: usize,
    /// Two-sided: small for counts that are too uneven, and for counts that are too even.
    pub p_value: f64,
    /// The least count that a cell expects. Below about 5, the p-value is rough.
    pub least_expected: f64,
}

/// The quadrat test, on a grid over the bounding box. `cells` holds the number of cells along each
/// of the pattern's axes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_quadrat_test(
    pattern: *const inhomog_pattern,
    cells: *const usize,
    out: *mut inhomog_quadrat_result,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let pattern = borrow(pattern, "pattern")?;
            let out = Output::one(out, "out")?;
            let test =
                summaries::quadrat_test(pattern, array(cells, pattern.dimension(), "cells")?)?;
            out.set(inhomog_quadrat_result {
                statistic: test.statistic,
                degrees_of_freedom: test.degrees_of_freedom,
                p_value: test.p_value,
                least_expected: test.least_expected,
            })
        })
    }
}

/// # Safety
/// The contract.
unsafe fn map_intensity(
    pattern: *const inhomog_pattern,
    cells: *const usize,
    out: *mut f64,
    capacity: usize,
    estimate: impl FnOnce(&Pattern, &[usize]) -> crate::Result<IntensityMap>,
) -> Outcome {
    // SAFETY: the contract.
    unsafe {
        let pattern = borrow(pattern, "pattern")?;
        let cells = array(cells, pattern.dimension(), "cells")?;
        let needed = cells
            .iter()
            .fold(1, |all: usize, &more| all.saturating_mul(more));
        Output::within(out, capacity, needed, "out")?.fill(&estimate(pattern, cells)?.values)
    }
}

/// The intensity in each cell of a grid as for inhomog_quadrat_test, with x running fastest, and NaN
/// outside the window. `out` has room for `capacity` values, at least one a cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_quadrat_intensity(
    pattern: *const inhomog_pattern,
    cells: *const usize,
    out: *mut f64,
    capacity: usize,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { guard(|| map_intensity(pattern, cells, out, capacity, summaries::quadrat_intensity)) }
}

/// As inhomog_quadrat_intensity, but the Gaussian kernel estimate at each cell's center. `bandwidth`
/// is the kernel's standard deviation, or 0 for Scott's rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_kernel_intensity(
    pattern: *const inhomog_pattern,
    bandwidth: f64,
    cells: *const usize,
    out: *mut f64,
    capacity: usize,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        let bandwidth = (bandwidth != 0.0).then_some(bandwidth);
        guard(|| {
            map_intensity(pattern, cells, out, capacity, |pattern, cells| {
                summaries::kernel_intensity(pattern, bandwidth, cells)
            })
        })
    }
}
