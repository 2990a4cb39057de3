//! Eight `f64` lanes on AVX-512, AVX2 or any processor, chosen at run time.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Lanes`], called through [`dispatch!`].
//! Every path has the same eight lanes and rounds alike, so results agree to the bit. Closures inside
//! a kernel need `#[inline(always)]` too, or they are compiled without the vector instructions.

mod portable;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
pub(crate) mod x86;

use std::ops::{Add, Div, Mul, Sub};
use std::sync::atomic::{AtomicU8, Ordering::Relaxed};

pub(crate) use portable::Portable;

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

/// Starts to load `value` into the cache, where the processor can.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    x86::prefetch(value);
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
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

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Path {
    Portable = 1,
    Avx2,
    Avx512,
}

/// The widest path that the processor has and `INHOMOG_SIMD` allows.
#[inline]
pub(crate) fn path() -> Path {
    static CHOSEN: AtomicU8 = AtomicU8::new(0);
    match CHOSEN.load(Relaxed) {
        1 => Path::Portable,
        2 => Path::Avx2,
        3 => Path::Avx512,
        _ => {
            let path = choose();
            CHOSEN.store(path as u8, Relaxed);
            path
        }
    }
}

#[cold]
fn choose() -> Path {
    #[cfg(target_arch = "x86_64")]
    let widest = x86::widest();
    #[cfg(not(target_arch = "x86_64"))]
    let widest = Path::Portable;
    match std::env::var("INHOMOG_SIMD")
        .map(|name| name.to_ascii_lowercase())
        .as_deref()
    {
        Ok("portable") => Path::Portable,
        Ok("avx2") => widest.min(Path::Avx2),
        _ => widest,
    }
}

/// The vector instructions in use: `avx512`, `avx2` or `portable`.
///
/// The environment variable `INHOMOG_SIMD` can name a narrower path than the processor's widest.
pub fn vector_path() -> &'static str {
    match path() {
        Path::Portable => "portable",
        Path::Avx2 => "avx2",
        Path::Avx512 => "avx512",
    }
}

/// Keeps the long portable form of a kernel out of its caller.
#[inline(never)]
pub(crate) fn with_portable<T>(kernel: impl FnOnce() -> T) -> T {
    kernel()
}

/// `dispatch!(V => kernel::<V>(arguments))` evaluates the call with the chosen path's lanes as `V`.
macro_rules! dispatch {
    ($lanes:ident => $call:expr) => {
        match $crate::base::simd::path() {
            #[cfg(target_arch = "x86_64")]
            $crate::base::simd::Path::Avx512 => $crate::base::simd::x86::with_avx512(
                #[inline(always)]
                || {
                    type $lanes = $crate::base::simd::x86::Avx512;
                    $call
                },
            ),
            #[cfg(target_arch = "x86_64")]
            $crate::base::simd::Path::Avx2 => $crate::base::simd::x86::with_avx2(
                #[inline(always)]
                || {
                    type $lanes = $crate::base::simd::x86::Avx2;
                    $call
                },
            ),
            _ => $crate::base::simd::with_portable(
                #[inline(always)]
                || {
                    type $lanes = $crate::base::simd::Portable;
                    $call
                },
            ),
        }
    };
}
pub(crate) use dispatch;

/// Runs plain loops, given as an `#[inline(always)]` closure, with the chosen path's instructions.
#[inline(always)]
pub(crate) fn widened<T>(loops: impl FnOnce() -> T) -> T {
    dispatch!(_Unused => loops())
}
