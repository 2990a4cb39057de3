//! The unit square, on which the measures are defined.

/// A point of the unit square.
pub(crate) type Unit = [f64; 2];

/// Where a coordinate lands when opposite sides of the square are joined.
#[inline(always)]
pub(super) fn wrapped(x: f64) -> f64 {
    if (0.0..1.0).contains(&x) {
        x
    } else {
        x - x.floor()
    }
}

/// Turns a point about the center. What leaves the square comes back on the opposite side.
#[inline(always)]
pub(super) fn rotated([x, y]: Unit, sine: f64, cosine: f64) -> Unit {
    let x = x - 0.5;
    let y = y - 0.5;
    [cosine * x - sine * y, sine * x + cosine * y].map(|x| wrapped(x + 0.5))
}
