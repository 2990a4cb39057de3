//! The five L2 discrepancies (Hickernell 1998), normalized to [0, 1].
//!
//! With coordinates taken from the square's center, all have one form. The squared discrepancy is
//!
//! ```text
//! whole² − 2/N Σ single(x) single(y) + 1/N² ΣΣ pair(x, x') pair(y, y')
//! pair(x, x') = slope · (own(x) + own(x') + cross · x x' − |x − x'|)
//! ```

use super::{Unit, sweep};
use crate::error::Result;
use crate::simd::{LANES, Lanes, dispatch, first_lanes};
use crate::special::Sum;

/// Up to this many points, summing all pairs in vectors beats sorting.
const DIRECT_POINTS: usize = 384;

/// The coefficients of 1, x, |x| and x².
#[derive(Clone, Copy)]
pub(super) struct Curve([f64; 4]);

impl Curve {
    #[inline(always)]
    pub(super) fn at(&self, x: f64) -> f64 {
        self.0[0] + self.0[2] * x.abs() + (self.0[1] + self.0[3] * x) * x
    }
}

pub(super) struct Discrepancy {
    whole: f64,
    pub single: Curve,
    slope: f64,
    pub own: Curve,
    pub cross: f64,
    /// The largest squared discrepancy of any pattern.
    largest: f64,
}

pub(super) const STAR: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([1.375, -0.5, 0.0, -0.5]),
    slope: 0.5,
    own: Curve([1.5, -1.0, 0.0, 0.0]),
    cross: 0.0,
    largest: 23.0 / 18.0,
};

pub(super) const CENTERED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Curve([1.0, 0.0, 0.5, -0.5]),
    slope: 0.5,
    own: Curve([1.0, 0.0, 1.0, 0.0]),
    cross: 0.0,
    largest: 257.0 / 288.0,
};

/// The pair term is 2 − 2|x − x'|; the 2017 paper prints it without the second 2.
pub(super) const SYMMETRIC: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([1.5, 0.0, 0.0, -2.0]),
    slope: 2.0,
    own: Curve([0.5, 0.0, 0.0, 0.0]),
    cross: 0.0,
    largest: 34.0 / 9.0,
};

pub(super) const UNANCHORED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Curve([1.125, 0.0, 0.0, -0.5]),
    slope: 0.5,
    own: Curve([1.25, 0.0, 0.0, 0.0]),
    cross: -2.0,
    largest: 59.0 / 288.0,
};

pub(super) const WRAP_AROUND: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([4.0 / 3.0, 0.0, 0.0, 0.0]),
    slope: 1.0,
    own: Curve([0.75, 0.0, 0.0, 1.0]),
    cross: -2.0,
    largest: 17.0 / 36.0,
};

/// The formula's two sums, without their factors.
pub(super) struct Sums {
    pub singles: f64,
    pub pairs: f64,
}

impl Discrepancy {
    pub(super) fn measure(&self, points: &[Unit]) -> Result<f64> {
        let sums = if points.len() <= DIRECT_POINTS {
            dispatch!(V => self.direct::<V>(points))
        } else {
            sweep::sums(self, points)?
        };
        let count = points.len() as f64;
        let square = self.whole * self.whole - 2.0 * sums.singles / count
            + self.slope * self.slope * sums.pairs / (count * count);
        Ok((square / self.largest).clamp(0.0, 1.0).sqrt())
    }

    #[inline(always)]
    fn direct<V: Lanes>(&self, points: &[Unit]) -> Sums {
        // For each vector of points: x, own(x), y and own(y).
        let mut vectors = [[[0.0; LANES]; 4]; DIRECT_POINTS / LANES];
        let mut singles = Sum::default();
        for (vector, points) in vectors.iter_mut().zip(points.chunks(LANES)) {
            let mut single = [0.0; LANES];
            for (lane, point) in points.iter().enumerate() {
                let [x, y] = point.map(|x| x - 0.5);
                (
                    vector[0][lane],
                    vector[1][lane],
                    vector[2][lane],
                    vector[3][lane],
                ) = (x, self.own.at(x), y, self.own.at(y));
                single[lane] = self.single.at(x) * self.single.at(y);
            }
            singles.add(V::from_array(single).sum());
        }
        let (zero, mut pairs) = (V::splat(0.0), Sum::default());
        for (row, points) in points.chunks(LANES).enumerate() {
            let (mut earlier, mut within) = (zero, zero);
            for lane in 0..points.len() {
                let point = [
                    vectors[row][0][lane],
                    vectors[row][1][lane],
                    vectors[row][2][lane],
                    vectors[row][3][lane],
                ];
                let mut sum = zero;
                for others in &vectors[..row] {
                    sum = sum + self.pair::<V>(point, others);
                }
                earlier = earlier + sum;
                within = within + self.pair::<V>(point, &vectors[row]);
            }
            pairs.add((earlier + earlier + within.select(first_lanes(points.len()), zero)).sum());
        }
        Sums {
            singles: singles.value(),
            pairs: pairs.value(),
        }
    }

    #[inline(always)]
    fn pair<V: Lanes>(&self, point: [f64; 4], others: &[[f64; LANES]; 4]) -> V {
        self.factor::<V>(point[0], point[1], others[0], others[1])
            * self.factor::<V>(point[2], point[3], others[2], others[3])
    }

    #[inline(always)]
    fn factor<V: Lanes>(
        &self,
        x: f64,
        own: f64,
        others: [f64; LANES],
        others_own: [f64; LANES],
    ) -> V {
        let others = V::from_array(others);
        V::splat(own) + V::from_array(others_own) + V::splat(self.cross * x) * others
            - (V::splat(x) - others).abs()
    }
}
