//! The five L2 discrepancies (Hickernell 1998), normalized to [0, 1].
//!
//! With coordinates taken from the square's center, all have one form. The squared discrepancy is
//!
//! ```text
//! whole² − 2/N Σ single(x) single(y) + 1/N² ΣΣ pair(x, x') pair(y, y')
//! pair(x, x') = slope · (own(x) + own(x') + cross · x x' − |x − x'|)
//! ```

use super::{Unit, sweep};
use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch, first_lanes};
use crate::base::special::Sum;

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

    #[inline(always)]
    fn at_each<V: Lanes>(&self, x: V) -> V {
        let [one, linear, absolute, square] = self.0;
        V::splat(one) + V::splat(absolute) * x.abs() + (V::splat(linear) + V::splat(square) * x) * x
    }
}

pub(super) struct Discrepancy {
    whole: f64,
    pub single: Curve,
    slope: f64,
    pub own: Curve,
    pub cross: f64,
    /// Whether the pair term is 1.25 + (|x − x'| − 0.5)², which takes fewer steps.
    wraps: bool,
    /// The largest squared discrepancy of any pattern.
    largest: f64,
}

pub(super) const STAR: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([1.375, -0.5, 0.0, -0.5]),
    slope: 0.5,
    own: Curve([1.5, -1.0, 0.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 23.0 / 18.0,
};

pub(super) const CENTERED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Curve([1.0, 0.0, 0.5, -0.5]),
    slope: 0.5,
    own: Curve([1.0, 0.0, 1.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 257.0 / 288.0,
};

/// The pair term is 2 − 2|x − x'|; the 2017 paper prints it without the second 2.
pub(super) const SYMMETRIC: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([1.5, 0.0, 0.0, -2.0]),
    slope: 2.0,
    own: Curve([0.5, 0.0, 0.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 34.0 / 9.0,
};

pub(super) const UNANCHORED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Curve([1.125, 0.0, 0.0, -0.5]),
    slope: 0.5,
    own: Curve([1.25, 0.0, 0.0, 0.0]),
    cross: -2.0,
    wraps: false,
    largest: 59.0 / 288.0,
};

pub(super) const WRAP_AROUND: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Curve([4.0 / 3.0, 0.0, 0.0, 0.0]),
    slope: 1.0,
    own: Curve([0.75, 0.0, 0.0, 1.0]),
    cross: -2.0,
    wraps: true,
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
        let mut axes = [[0.0; DIRECT_POINTS]; 2];
        let mut singles = Sum::default();
        for (index, point) in points.iter().enumerate() {
            (axes[0][index], axes[1][index]) = (point[0] - 0.5, point[1] - 0.5);
        }
        let axes = axes
            .each_ref()
            .map(|axis| &axis.as_chunks::<LANES>().0[..points.len().div_ceil(LANES)]);
        for (row, (x, y)) in axes[0].iter().zip(axes[1]).enumerate() {
            let single = self.single.at_each::<V>(V::from_array(*x))
                * self.single.at_each(V::from_array(*y));
            singles.add(
                single
                    .select(first_lanes(points.len() - row * LANES), V::splat(0.0))
                    .sum(),
            );
        }
        let half = V::splat(0.5);
        let pairs = if self.wraps {
            all_pairs::<V>(
                axes,
                points.len(),
                #[inline(always)]
                |x, others| {
                    let turned = (x - others).abs() - half;
                    turned * turned + V::splat(1.25)
                },
            )
        } else {
            all_pairs::<V>(
                axes,
                points.len(),
                #[inline(always)]
                |x, others| {
                    self.own.at_each(x)
                        + self.own.at_each(others)
                        + V::splat(self.cross) * x * others
                        - (x - others).abs()
                },
            )
        };
        Sums {
            singles: singles.value(),
            pairs,
        }
    }
}

/// The sum over all ordered pairs of `factor` along x times `factor` along y.
///
/// A vector of points meets all eight of another in one go, so few loops end and few values load.
#[inline(always)]
fn all_pairs<V: Lanes>(
    axes: [&[[f64; LANES]]; 2],
    count: usize,
    factor: impl Fn(V, V) -> V,
) -> f64 {
    let zero = V::splat(0.0);
    let mut pairs = Sum::default();
    for row in 0..axes[0].len() {
        let x = V::from_array(axes[0][row]);
        let y = V::from_array(axes[1][row]);
        let mut earlier = [zero; 2];
        for (xs, ys) in axes[0][..row].iter().zip(axes[1]) {
            for lane in 0..LANES {
                let pair = factor(x, V::splat(xs[lane])) * factor(y, V::splat(ys[lane]));
                earlier[lane % 2] = earlier[lane % 2] + pair;
            }
        }
        let left = count - row * LANES;
        let earlier = earlier[0] + earlier[1];
        let mut sum = earlier + earlier;
        for lane in 0..left.min(LANES) {
            sum = sum
                + factor(x, V::splat(axes[0][row][lane])) * factor(y, V::splat(axes[1][row][lane]));
        }
        pairs.add(sum.select(first_lanes(left), zero).sum());
    }
    pairs.value()
}
