//! The extended wrap-around measure, I_EW.

use std::f64::consts::FRAC_1_SQRT_2;

use super::discrepancy;
use super::kernels::WRAP_AROUND;
use super::unit::{self, Unit};
use crate::base::error::Result;
use crate::base::parallel::mapped;
use crate::base::special::Sum;

/// Below this standard deviation a coordinate counts as constant, and the correlation as 0.
const CONSTANT: f64 = 1e-12;

/// The four terms of which the extended wrap-around measure is the largest.
///
/// ```
/// use inhomog::{Pattern, Term};
///
/// let diagonal = Pattern::new(&"9x9".parse()?, vec![1.0, 1.0, 4.0, 4.0, 8.0, 8.0])?;
/// assert_eq!(diagonal.extended_wrap_around()?.1, Term::Correlation);
/// # Ok::<(), inhomog::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    /// The wrap-around measure of the pattern.
    WrapAround,
    /// The same after a turn by 45°.
    RotatedWrapAround,
    /// The absolute correlation of x and y: the nodes line up along a diagonal.
    Correlation,
    /// The same after a turn by 45°: the nodes line up along an axis.
    RotatedCorrelation,
}

impl Term {
    /// Its name in output: `wrap_around`, `rotated_wrap_around`, `correlation` or `rotated_correlation`.
    pub fn name(self) -> &'static str {
        match self {
            Self::WrapAround => "wrap_around",
            Self::RotatedWrapAround => "rotated_wrap_around",
            Self::Correlation => "correlation",
            Self::RotatedCorrelation => "rotated_correlation",
        }
    }
}

/// The largest term; of equal ones, the first.
pub(super) fn measure(points: &[Unit]) -> Result<(f64, Term)> {
    let rotated = mapped(points, |_, point| {
        unit::rotated(point, FRAC_1_SQRT_2, FRAC_1_SQRT_2)
    })?;
    let wrap_around = |points| discrepancy::measure(&WRAP_AROUND, points);
    let mut largest = (wrap_around(points)?, Term::WrapAround);
    for (value, term) in [
        (wrap_around(&rotated)?, Term::RotatedWrapAround),
        (correlation(points), Term::Correlation),
        (correlation(&rotated), Term::RotatedCorrelation),
    ] {
        if value > largest.0 {
            largest = (value, term);
        }
    }
    Ok(largest)
}

/// The absolute value of Pearson's coefficient.
fn correlation(points: &[Unit]) -> f64 {
    let count = points.len() as f64;
    let [mean_x, mean_y] =
        [0, 1].map(|axis| Sum::of(points.iter().map(|point| point[axis])) / count);
    let mut xx = 0.0;
    let mut yy = 0.0;
    let mut xy = 0.0;
    for &[x, y] in points {
        let x = x - mean_x;
        let y = y - mean_y;
        xx += x * x;
        yy += y * y;
        xy += x * y;
    }
    if xx.min(yy) / count < CONSTANT * CONSTANT {
        0.0
    } else {
        (xy.abs() / (xx * yy).sqrt()).min(1.0)
    }
}
