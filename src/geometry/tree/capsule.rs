//! A tighter bound for nodes whose points lie along a slanted line, such as a road.
//!
//! Their boxes are mostly empty, and stick out toward a distant query. By boxes alone, a search from
//! afar would visit a fixed fraction of all leaves.

use std::array::from_fn;
use std::ops::Range;

use crate::base::simd::{greater, lesser};
use crate::geometry::{Bounds, distance_squared, dot};

/// A capsule is kept if it is thinner than this fraction of its box's second longest side.
const THIN: f64 = 0.05;

/// The relative error of a distance, with room to spare.
const ROUNDING: f64 = 1e-14;

/// All places within `radius` of a segment.
#[derive(Clone, Copy)]
pub(super) struct Capsule<const D: usize> {
    from: [f64; D],
    /// From one end of the segment to the other.
    direction: [f64; D],
    /// One over the segment's squared length.
    inverse_square: f64,
    radius: f64,
}

impl<const D: usize> Capsule<D> {
    #[inline(always)]
    fn axis_distance(&self, point: [f64; D]) -> f64 {
        let offset: [f64; D] = from_fn(|axis| point[axis] - self.from[axis]);
        let projected = dot(offset, self.direction) * self.inverse_square;
        let fraction = lesser(greater(projected, 0.0), 1.0);
        distance_squared(offset, self.direction.map(|part| fraction * part)).sqrt()
    }

    /// At most the squared distance from `query` to any of its points, with room for rounding.
    #[inline(always)]
    pub(super) fn gap(&self, query: [f64; D]) -> f64 {
        let gap = greater(
            self.axis_distance(query) * (1.0 - ROUNDING) - self.radius,
            0.0,
        );
        gap * gap
    }

    /// The capsule of the points in `slots`, whose tight box is `bounds`, if it is thin.
    ///
    /// Points on a line lie on a diagonal of their tight box. Others show that after a few tries.
    pub(super) fn around(
        bounds: &Bounds<D>,
        slots: Range<usize>,
        point: impl Fn(usize) -> [f64; D],
    ) -> Option<Self> {
        /// Fewer points lie near a line by chance.
        const LEAST_POINTS: usize = 8;
        /// Smaller distances vanish when they are squared.
        const LEAST_WIDTH: f64 = 1e-150;
        let mut sides = bounds.sides();
        sides.sort_unstable_by(|a, b| b.total_cmp(a));
        let widest = THIN * sides.get(1)?;
        if slots.len() < LEAST_POINTS || widest < LEAST_WIDTH {
            return None;
        }
        let first = point(slots.start);
        let last = point(slots.end - 1);
        // The first and the last point tell which diagonal it would be.
        let corner = |one: [f64; D], other: [f64; D]| -> [f64; D] {
            from_fn(|axis| match one[axis] < other[axis] {
                true => bounds.lower[axis],
                false => bounds.upper[axis],
            })
        };
        let from = corner(first, last);
        let to = corner(last, first);
        let square = distance_squared(from, to);
        let mut capsule = Self {
            from,
            direction: from_fn(|axis| to[axis] - from[axis]),
            inverse_square: lesser(1.0 / square, f64::MAX),
            radius: 0.0,
        };
        for slot in slots {
            capsule.radius = greater(capsule.radius, capsule.axis_distance(point(slot)));
            if capsule.radius > widest {
                return None;
            }
        }
        capsule.radius += ROUNDING * square.sqrt();
        Some(capsule)
    }
}
