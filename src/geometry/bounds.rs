//! Axis-parallel boxes whose dimension is known at compile time.

use std::array::from_fn;

use crate::base::random::Rng;
use crate::base::simd::{greater, lesser};
use crate::base::special::cube_side;

#[inline(always)]
pub(crate) fn distance_squared<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (1..D).fold((a[0] - b[0]) * (a[0] - b[0]), |sum, axis| {
        sum + (a[axis] - b[axis]) * (a[axis] - b[axis])
    })
}

#[inline(always)]
pub(crate) fn dot<const D: usize>(a: [f64; D], b: [f64; D]) -> f64 {
    (1..D).fold(a[0] * b[0], |sum, axis| sum + a[axis] * b[axis])
}

/// A closed box.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds<const D: usize> {
    pub lower: [f64; D],
    pub upper: [f64; D],
}

impl<const D: usize> Bounds<D> {
    pub(crate) const EMPTY: Self = Self {
        lower: [f64::INFINITY; D],
        upper: [f64::NEG_INFINITY; D],
    };

    /// The smallest box that holds `points`.
    #[inline(always)]
    pub(crate) fn around(points: impl IntoIterator<Item = [f64; D]>) -> Self {
        points.into_iter().fold(Self::EMPTY, Self::including)
    }

    #[inline(always)]
    pub(crate) fn including(self, point: [f64; D]) -> Self {
        Self {
            lower: from_fn(|axis| lesser(self.lower[axis], point[axis])),
            upper: from_fn(|axis| greater(self.upper[axis], point[axis])),
        }
    }

    #[inline(always)]
    pub(crate) fn sides(&self) -> [f64; D] {
        from_fn(|axis| self.upper[axis] - self.lower[axis])
    }

    pub(crate) fn center(&self) -> [f64; D] {
        from_fn(|axis| 0.5 * (self.lower[axis] + self.upper[axis]))
    }

    pub(crate) fn volume(&self) -> f64 {
        self.sides().iter().product()
    }

    pub(crate) fn diagonal(&self) -> f64 {
        distance_squared(self.lower, self.upper).sqrt()
    }

    #[inline(always)]
    pub(crate) fn grown(&self, margin: f64) -> Self {
        Self {
            lower: self.lower.map(|x| x - margin),
            upper: self.upper.map(|x| x + margin),
        }
    }

    #[inline(always)]
    pub(crate) fn contains(&self, point: [f64; D]) -> bool {
        // `&` and not `&&`: one branch is cheaper than several that cannot be predicted.
        (0..D).fold(true, |inside, axis| {
            inside & (self.lower[axis] <= point[axis]) & (point[axis] <= self.upper[axis])
        })
    }

    #[inline(always)]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        (0..D).fold(true, |meets, axis| {
            meets
                & (self.lower[axis] <= other.upper[axis])
                & (other.lower[axis] <= self.upper[axis])
        })
    }

    /// The point of the box that is nearest to `point`.
    #[inline(always)]
    pub(crate) fn clamp(&self, point: [f64; D]) -> [f64; D] {
        from_fn(|axis| lesser(greater(point[axis], self.lower[axis]), self.upper[axis]))
    }

    /// Where a point lies when the box is scaled to the unit cube.
    #[inline(always)]
    pub(crate) fn to_unit(self, point: [f64; D]) -> [f64; D] {
        from_fn(|axis| (point[axis] - self.lower[axis]) / (self.upper[axis] - self.lower[axis]))
    }

    /// The inverse of [`to_unit`](Self::to_unit).
    #[inline(always)]
    pub(crate) fn place(&self, unit: [f64; D]) -> [f64; D] {
        let sides = self.sides();
        self.clamp(from_fn(|axis| self.lower[axis] + unit[axis] * sides[axis]))
    }

    /// How far an inner `point` lies from the nearest side.
    #[inline(always)]
    pub(crate) fn depth(&self, point: [f64; D]) -> f64 {
        (0..D).fold(f64::INFINITY, |depth, axis| {
            lesser(
                depth,
                lesser(
                    point[axis] - self.lower[axis],
                    self.upper[axis] - point[axis],
                ),
            )
        })
    }

    /// Where `point` lands when the box is a torus.
    #[inline(always)]
    pub(crate) fn wrap(&self, point: [f64; D]) -> [f64; D] {
        if self.contains(point) {
            return point;
        }
        let sides = self.sides();
        self.clamp(from_fn(|axis| {
            point[axis] - sides[axis] * ((point[axis] - self.lower[axis]) / sides[axis]).floor()
        }))
    }

    /// A uniform point. Rounding cannot carry it past the upper corner.
    #[inline(always)]
    pub(crate) fn sample(&self, rng: &mut Rng) -> [f64; D] {
        from_fn(|axis| {
            lesser(
                self.lower[axis] + rng.uniform() * (self.upper[axis] - self.lower[axis]),
                self.upper[axis],
            )
        })
    }

    /// How to cut the box into about `pieces` near-cubes, none with a side below `shortest`.
    pub(crate) fn divisions(&self, pieces: f64, shortest: f64) -> [usize; D] {
        let sides = self.sides();
        let mut axes: [usize; D] = from_fn(|axis| axis);
        axes.sort_by(|&a, &b| sides[a].total_cmp(&sides[b]));
        // Short sides choose first, so that the long ones take the pieces that they cannot.
        let mut shape = [1; D];
        let mut left = pieces.max(1.0);
        for (rank, &axis) in axes.iter().enumerate() {
            let volume: f64 = axes[rank..].iter().map(|&axis| sides[axis]).product();
            let side = cube_side(D - rank, volume / left);
            shape[axis] = ((sides[axis] / side + 0.5).min(sides[axis] / shortest) as usize).max(1);
            left = (left / shape[axis] as f64).max(1.0);
        }
        shape
    }

    /// The piece with this `index` of the box cut into `shape`. Neighbors share their sides exactly.
    pub(crate) fn piece(&self, shape: [usize; D], mut index: usize) -> Self {
        let mut piece = *self;
        for axis in 0..D {
            let place = index % shape[axis];
            let side = self.sides()[axis] / shape[axis] as f64;
            index /= shape[axis];
            piece.lower[axis] = self.lower[axis] + place as f64 * side;
            if place + 1 < shape[axis] {
                piece.upper[axis] = self.lower[axis] + (place + 1) as f64 * side;
            }
        }
        piece
    }
}
