//! New patterns from old ones.

use super::arguments::{Output, string};
use super::handle::{borrow, create};
use super::pattern::inhomog_pattern;
use super::status::{Outcome, inhomog_status};
use crate::{Edge, Pattern, Transform};
use std::ffi::c_char;

/// Merges nodes that lie within `distance` of one another. 0 merges exact duplicates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_merge(
    pattern: *const inhomog_pattern,
    distance: f64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(borrow(pattern, "pattern")?.merged(distance)?)) }
}

/// # Safety
/// The contract.
unsafe fn transform(
    pattern: *const inhomog_pattern,
    transform: Transform,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(borrow(pattern, "pattern")?.transformed(transform)?)
        })
    }
}

/// Shifts a pattern in a 2D box by (`x`, `y`), wrapping around at the edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_translate(
    pattern: *const inhomog_pattern,
    x: f64,
    y: f64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { transform(pattern, Transform::Translate { x, y }, out) }
}

/// Turns a pattern in a 2D box about the center by `angle` radians, wrapping around at the edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_rotate(
    pattern: *const inhomog_pattern,
    angle: f64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { transform(pattern, Transform::Rotate { angle }, out) }
}

/// Moves each node toward the center of a 2D box, by the share `pull` of the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_to_center(
    pattern: *const inhomog_pattern,
    pull: f64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { transform(pattern, Transform::ToCenter { pull }, out) }
}

/// Moves each node toward the horizontal center line of a 2D box, by the share `pull` of the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_to_horizontal(
    pattern: *const inhomog_pattern,
    pull: f64,
    seed: u64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { transform(pattern, Transform::ToHorizontal { pull, seed }, out) }
}

/// Moves each node toward the diagonal of a 2D box, by the share `pull` of the way.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_to_diagonal(
    pattern: *const inhomog_pattern,
    pull: f64,
    seed: u64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { transform(pattern, Transform::ToDiagonal { pull, seed }, out) }
}

/// The edge that a caller names, or for an empty name the one that suits the pattern's window.
///
/// # Safety
/// The contract.
pub(super) unsafe fn edge_of(name: *const c_char, pattern: &Pattern) -> Outcome<Edge> {
    // SAFETY: the contract.
    match unsafe { string(name, "edge") }? {
        "" => Ok(Edge::default_in(pattern.window())),
        name => Ok(name.parse()?),
    }
}

/// Draws one point uniformly in each node's Voronoi cell, in the nodes' order: a step of the stable
/// process, and one user for each base station. `edge` is `wrap`, `border`, or empty for `wrap` in a
/// box and `border` elsewhere.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_voronoi_step(
    pattern: *const inhomog_pattern,
    edge: *const c_char,
    seed: u64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let pattern = borrow(pattern, "pattern")?;
            Ok(pattern.voronoi_step(edge_of(edge, pattern)?, seed)?)
        })
    }
}

/// The nodes of `pattern`, followed by those of `other`, which has the same window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_superpose(
    pattern: *const inhomog_pattern,
    other: *const inhomog_pattern,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(borrow(pattern, "pattern")?.superposed(borrow(other, "other")?)?)
        })
    }
}

/// Keeps each node independently, with the probability `keep`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_thin(
    pattern: *const inhomog_pattern,
    keep: f64,
    seed: u64,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(borrow(pattern, "pattern")?.thinned(keep, seed)?)) }
}

/// Places `per_station` users around each of the `stations`, in random order. `placement` is
/// `disc:radius=R`, `ring:inner_radius=r,radius=R`, `gaussian:sigma=S` or `voronoi`.
///
/// `station_of` has room for `capacity` values, and receives the index of each user's station. With a
/// capacity of 0 it is not written, and may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_pattern_place_users(
    stations: *const inhomog_pattern,
    placement: *const c_char,
    per_station: usize,
    seed: u64,
    station_of: *mut usize,
    capacity: usize,
    out: *mut *mut inhomog_pattern,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let stations = borrow(stations, "stations")?;
            let placement = string(placement, "placement")?;
            let wanted = if capacity == 0 {
                0
            } else {
                stations.count().saturating_mul(per_station)
            };
            let station_of = Output::within(station_of, capacity, wanted, "station_of")?;
            let (users, indices) = stations.place_users(placement, per_station, seed)?;
            station_of.fill(&indices)?;
            Ok(users)
        })
    }
}
