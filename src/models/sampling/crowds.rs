//! A shortcut for parents so crowded that comparing all close pairs would take too long.
//!
//! Points in one cell whose diagonal is shorter than the radius are neighbors without any
//! comparison. In a crowd, that settles the fate of nearly every parent.

use crate::base::error::Result;
use crate::base::special::cube_side;
use crate::base::{memory, progress};
use crate::geometry::{Bounds, Points};

/// With fewer points to a cell, scanning the neighbors is as quick as sorting them.
const LEAST_CROWD: f64 = 32.0;

/// The side of a cell. Its diagonal falls short of the radius by more than any rounding.
fn cell_side(dimension: usize, radius: f64) -> f64 {
    0.999 * radius / (dimension as f64).sqrt()
}

/// Whether the shortcut pays, for points of this intensity of which `needed` settle a parent's fate.
pub(crate) fn pays(dimension: usize, intensity: f64, radius: f64, needed: usize) -> bool {
    let crowd = LEAST_CROWD.max(1.25 * needed as f64);
    cell_side(dimension, radius) >= cube_side(dimension, crowd / intensity)
}

/// For each point, whether its own cell holds `needed` points, itself included, whose marks are at
/// most its own. The answer is empty where the shortcut does not pay.
pub(crate) fn has_enough<const D: usize>(
    points: &Points<D>,
    radius: f64,
    needed: usize,
) -> Result<Vec<bool>> {
    let side = cell_side(D, radius);
    let bounds = Bounds::around((0..points.len).map(|index| points.get(index)));
    let shape = bounds.sides().map(|length| (length / side).floor() + 1.0);
    let crowd = points.len as f64 / shape.iter().product::<f64>();
    if points.len == 0 || crowd < 0.5 * LEAST_CROWD.max(needed as f64) {
        return Ok(Vec::new());
    }
    let cell = |point: [f64; D]| {
        (0..D).fold(0, |cell, axis| {
            cell * shape[axis] as u32 + ((point[axis] - bounds.lower[axis]) / side) as u32
        })
    };
    let cells = memory::collect((0..points.len).map(|index| cell(points.get(index))))?;
    // Marks are not negative, so their bits sort as they do.
    let keyed = |(&cell, mark): (&u32, &f64)| (cell, mark.to_bits());
    let keys = memory::collect(cells.iter().zip(&points.marks).map(keyed))?;
    let mut sorted = memory::copy(&keys)?;
    sorted.sort_unstable();
    progress::poll()?;
    // The mark of each cell's `needed`-th point.
    let mut thresholds = memory::filled(shape.iter().product::<f64>() as usize, u64::MAX)?;
    for members in sorted.chunk_by(|a, b| a.0 == b.0) {
        if let Some(&(cell, mark)) = members.get(needed - 1) {
            thresholds[cell as usize] = mark;
        }
    }
    let settled = |&(cell, mark): &(u32, u64)| mark >= thresholds[cell as usize];
    memory::collect(keys.iter().map(settled))
}
