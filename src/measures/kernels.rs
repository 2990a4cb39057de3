//! The five L2 discrepancies (Hickernell 1998), normalized to [0, 1].
//!
//! With coordinates taken from the square's center, all have one form. The squared discrepancy is
//!
//! ```text
//! whole² − 2/N Σ single(x) single(y) + 1/N² ΣΣ pair(x, x') pair(y, y')
//! pair(x, x') = slope · (own(x) + own(x') + cross · x x' − |x − x'|)
//! ```

use crate::base::simd::Lanes;

/// A function of one coordinate, by its coefficients of 1, x, |x| and x².
#[derive(Clone, Copy)]
pub(super) struct Polynomial([f64; 4]);

impl Polynomial {
    #[inline(always)]
    pub(super) fn at(&self, x: f64) -> f64 {
        let [one, linear, absolute, square] = self.0;
        one + absolute * x.abs() + (linear + square * x) * x
    }

    #[inline(always)]
    pub(super) fn at_each<V: Lanes>(&self, x: V) -> V {
        let [one, linear, absolute, square] = self.0;
        V::splat(one) + V::splat(absolute) * x.abs() + (V::splat(linear) + V::splat(square) * x) * x
    }
}

/// The parts of the formula above.
pub(super) struct Discrepancy {
    pub whole: f64,
    pub single: Polynomial,
    pub slope: f64,
    pub own: Polynomial,
    pub cross: f64,
    /// Whether the pair term is 1.25 + (|x − x'| − 0.5)², which takes fewer steps.
    pub wraps: bool,
    /// The largest squared discrepancy of any pattern.
    pub largest: f64,
}

pub(super) const STAR: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Polynomial([1.375, -0.5, 0.0, -0.5]),
    slope: 0.5,
    own: Polynomial([1.5, -1.0, 0.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 23.0 / 18.0,
};

pub(super) const CENTERED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Polynomial([1.0, 0.0, 0.5, -0.5]),
    slope: 0.5,
    own: Polynomial([1.0, 0.0, 1.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 257.0 / 288.0,
};

/// The pair term is 2 − 2|x − x'|; the 2017 paper prints it without the second 2.
pub(super) const SYMMETRIC: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Polynomial([1.5, 0.0, 0.0, -2.0]),
    slope: 2.0,
    own: Polynomial([0.5, 0.0, 0.0, 0.0]),
    cross: 0.0,
    wraps: false,
    largest: 34.0 / 9.0,
};

pub(super) const UNANCHORED: Discrepancy = Discrepancy {
    whole: 13.0 / 12.0,
    single: Polynomial([1.125, 0.0, 0.0, -0.5]),
    slope: 0.5,
    own: Polynomial([1.25, 0.0, 0.0, 0.0]),
    cross: -2.0,
    wraps: false,
    largest: 59.0 / 288.0,
};

pub(super) const WRAP_AROUND: Discrepancy = Discrepancy {
    whole: 4.0 / 3.0,
    single: Polynomial([4.0 / 3.0, 0.0, 0.0, 0.0]),
    slope: 1.0,
    own: Polynomial([0.75, 0.0, 0.0, 1.0]),
    cross: -2.0,
    wraps: true,
    largest: 17.0 / 36.0,
};

/// The formula's two sums, without their factors.
pub(super) struct Sums {
    pub singles: f64,
    pub pairs: f64,
}
