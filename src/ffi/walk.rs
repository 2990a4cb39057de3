//! Walks.

use super::arguments::string;
use super::guard::guard;
use super::handle::{Handle, borrow, borrow_mut, create, free, peek};
use super::pattern::inhomog_pattern;
use super::status::inhomog_status;
use crate::mobility::Walk;
use std::ffi::c_char;

/// Nodes in motion. While one thread steps it, no other may use it.
pub struct inhomog_walk {
    _opaque: [u8; 0],
}

impl Handle for inhomog_walk {
    type Value = Walk;
}

/// Starts a walk such as `stable` or `hold:speed=1.5,tolerance=0.03` from the pattern `start`, with
/// `interval` seconds from one step to the next.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_walk_new(
    start: *const inhomog_pattern,
    text: *const c_char,
    interval: f64,
    seed: u64,
    out: *mut *mut inhomog_walk,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(Walk::new(
                borrow(start, "start")?,
                string(text, "text")?,
                interval,
                seed,
            )?)
        })
    }
}

/// Moves all nodes on by one interval. Between two steps each goes in a straight line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_walk_step(walk: *mut inhomog_walk) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { guard(|| Ok(borrow_mut(walk, "walk")?.step()?)) }
}

/// The seconds since the start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_walk_time(walk: *const inhomog_walk) -> f64 {
    // SAFETY: the contract.
    unsafe { peek(walk).map_or(f64::NAN, Walk::time) }
}

/// A copy of the nodes' present positions, in the order of the start.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_walk_pattern(
    walk: *const inhomog_walk,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(borrow(walk, "walk")?.pattern().clone())) }
}

/// Releases a walk. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_walk_free(walk: *mut inhomog_walk) {
    // SAFETY: the contract.
    unsafe { free(walk) }
}
