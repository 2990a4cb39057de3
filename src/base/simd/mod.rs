//! Eight `f64` lanes on AVX-512, AVX2 or any processor, chosen at run time.
//!
//! A kernel is an `#[inline(always)]` function generic over [`Lanes`], called through [`dispatch!`].
//! Every path has the same eight lanes and rounds alike, so results agree to the bit. Closures inside
//! a kernel need `#[inline(always)]` too, or they are compiled without the vector instructions.

mod lanes;
mod path;
mod portable;
#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
pub(crate) mod x86;

pub(crate) use lanes::{LANES, Lanes, first_lanes, greater, lanes_of, lesser, nearest_whole};
pub use path::vector_path;
pub(crate) use path::{Path, path};
pub(crate) use portable::Portable;

/// Starts to load `value` into the cache, where the processor can.
#[inline(always)]
pub(crate) fn prefetch<T>(value: &T) {
    #[cfg(target_arch = "x86_64")]
    x86::prefetch(value);
    #[cfg(not(target_arch = "x86_64"))]
    let _ = value;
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
