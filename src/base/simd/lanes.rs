//! What a kernel can do with eight numbers at once.

use std::ops::{Add, Div, Mul, Sub};

pub(crate) const LANES: usize = 8;

/// Eight numbers. In a mask, bit i stands for lane i.
pub(crate) trait Lanes:
    Copy + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Div<Output = Self>
{
    fn from_array(values: [f64; LANES]) -> Self;
    fn to_array(self) -> [f64; LANES];
    fn splat(value: f64) -> Self;
    /// Where either is NaN, the result is `other`.
    fn min(self, other: Self) -> Self;
    /// Where either is NaN, the result is `other`.
    fn max(self, other: Self) -> Self;
    fn abs(self) -> Self;
    fn sqrt(self) -> Self;
    fn le(self, other: Self) -> u8;
    fn lt(self, other: Self) -> u8;
    /// `self` in the lanes of `mask`, and `other` in the rest.
    fn select(self, mask: u8, other: Self) -> Self;

    /// The lanes of `mask`, moved to the front. The rest are unspecified.
    #[inline(always)]
    fn compress(self, mask: u8) -> Self {
        let values = self.to_array();
        let mut kept = [0.0; LANES];
        let mut count = 0;
        for (lane, value) in values.into_iter().enumerate() {
            kept[count % LANES] = value;
            count += usize::from(mask >> lane & 1);
        }
        Self::from_array(kept)
    }

    /// The eight values from `at` on.
    #[inline(always)]
    fn load(values: &[f64], at: usize) -> Self {
        let mut lanes = [0.0; LANES];
        lanes.copy_from_slice(&values[at..at + LANES]);
        Self::from_array(lanes)
    }

    #[inline(always)]
    fn store(self, values: &mut [f64], at: usize) {
        values[at..at + LANES].copy_from_slice(&self.to_array());
    }

    /// The sum of the lanes, in one fixed order.
    #[inline(always)]
    fn sum(self) -> f64 {
        let v = self.to_array();
        ((v[0] + v[4]) + (v[2] + v[6])) + ((v[1] + v[5]) + (v[3] + v[7]))
    }

    /// The smallest lane.
    #[inline(always)]
    fn least(self) -> f64 {
        let v = self.to_array();
        let quarter = [
            lesser(v[0], v[4]),
            lesser(v[1], v[5]),
            lesser(v[2], v[6]),
            lesser(v[3], v[7]),
        ];
        lesser(
            lesser(quarter[0], quarter[2]),
            lesser(quarter[1], quarter[3]),
        )
    }
}

/// `f64::min` without its care for NaN, in one instruction.
#[inline(always)]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// `f64::max` without its care for NaN, in one instruction.
#[inline(always)]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// The whole number nearest to `x`, which is small and not negative. Unlike a cast, it vectorizes.
#[inline(always)]
pub(crate) fn nearest_whole(x: f64) -> u32 {
    (x + (1u64 << 52) as f64).to_bits() as u32
}

/// The mask of the first `count` lanes, or of all.
#[inline(always)]
pub(crate) fn first_lanes(count: usize) -> u8 {
    ((1u32 << count.min(LANES)) - 1) as u8
}

/// The lanes of `mask`, in rising order.
#[inline(always)]
pub(crate) fn lanes_of(mut mask: u8) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lane = (mask != 0).then_some(mask.trailing_zeros() as usize);
        mask &= mask.wrapping_sub(1);
        lane
    })
}
