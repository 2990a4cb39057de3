//! Lanes in plain arithmetic, for any processor.

use std::array::from_fn;

use super::lanes::{LANES, Lanes, greater, lesser};

#[derive(Clone, Copy)]
pub(crate) struct Portable([f64; LANES]);

impl Portable {
    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self(from_fn(|lane| f(self.0[lane], other.0[lane])))
    }

    #[inline(always)]
    fn mask(self, other: Self, holds: impl Fn(f64, f64) -> bool) -> u8 {
        (0..LANES).fold(0, |mask, lane| {
            mask | u8::from(holds(self.0[lane], other.0[lane])) << lane
        })
    }
}

macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl std::ops::$operator for Portable {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}
operators!(Add add, Sub sub, Mul mul, Div div);

impl Lanes for Portable {
    #[inline(always)]
    fn from_array(values: [f64; LANES]) -> Self {
        Self(values)
    }
    #[inline(always)]
    fn to_array(self) -> [f64; LANES] {
        self.0
    }
    #[inline(always)]
    fn splat(value: f64) -> Self {
        Self([value; LANES])
    }
    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, lesser)
    }
    #[inline(always)]
    fn max(self, other: Self) -> Self {
        self.zip(other, greater)
    }
    #[inline(always)]
    fn abs(self) -> Self {
        Self(self.0.map(f64::abs))
    }
    #[inline(always)]
    fn sqrt(self) -> Self {
        Self(self.0.map(f64::sqrt))
    }
    #[inline(always)]
    fn le(self, other: Self) -> u8 {
        self.mask(other, |a, b| a <= b)
    }
    #[inline(always)]
    fn lt(self, other: Self) -> u8 {
        self.mask(other, |a, b| a < b)
    }
    #[inline(always)]
    fn select(self, mask: u8, other: Self) -> Self {
        Self(from_fn(|lane| {
            if mask >> lane & 1 == 1 {
                self.0[lane]
            } else {
                other.0[lane]
            }
        }))
    }
}
