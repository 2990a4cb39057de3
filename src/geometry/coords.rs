//! Checks of coordinates as callers give them: `x0, y0, x1, y1, ...`.

use crate::base::error::{Error, Result};
use crate::base::limits;

pub(super) const AXES: [&str; 3] = ["x", "y", "z"];

/// Refuses a dimension other than 1 to 3, a broken last point, and coordinates that are not finite.
pub(super) fn check_coords(coords: &[f64], dimension: usize) -> Result<()> {
    if !(1..=3).contains(&dimension) || !coords.len().is_multiple_of(dimension) {
        return Err(Error::invalid(format!(
            "{} coordinates do not make whole points in {dimension} dimensions; there can be 1 to 3",
            coords.len()
        )));
    }
    limits::check_nodes((coords.len() / dimension) as f64)?;
    // A loop that cannot end early runs in vectors.
    if coords.iter().fold(true, |all, x| all & x.is_finite()) {
        return Ok(());
    }
    match coords.iter().position(|x| !x.is_finite()) {
        Some(at) => Err(Error::invalid(format!(
            "the {} of the point with index {} is {}. Coordinates must be finite",
            AXES[at % dimension],
            at / dimension,
            coords[at]
        ))),
        None => Ok(()),
    }
}
