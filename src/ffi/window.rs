//! Windows.

use super::arguments::{Output, array, string};
use super::guard::guard;
use super::handle::{Handle, Printable, borrow, create, free, peek};
use super::status::{Failure, Outcome, inhomog_status};
use crate::base::memory;
use crate::geometry::{self, Window};
use std::ffi::c_char;
use std::ptr::null;

/// The region that nodes lie in: a box in 1D, 2D or 3D, a disc, or a polygon. It never changes.
pub struct inhomog_window {
    _opaque: [u8; 0],
}

impl Handle for inhomog_window {
    type Value = Printable<Window>;
}

/// Reads a window: `1000x500`, `5000`, `100x100x30`, `-5..5,10..20`, `disc:x=0,y=0,radius=500`, or
/// `polygon:0 0,100 0,100 80` with each hole after `;` and each further part after `;polygon:`.
///
/// It also takes a box such as `degrees:2.3..2.4,48.8..48.9`, or the name of a file with an outline, and
/// projects it to metres. To keep its place on the globe too, see inhomog_generator_new.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_parse(
    text: *const c_char,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || read(string(text, "text")?)) }
}

#[cfg(feature = "formats")]
fn read(text: &str) -> Outcome<Window> {
    // Most windows are plain, and a simulator may parse one for each node.
    Ok(text
        .parse()
        .or_else(|_| Window::read(text).map(|(window, _)| window))?)
}

#[cfg(not(feature = "formats"))]
fn read(text: &str) -> Outcome<Window> {
    if text
        .trim_start()
        .to_ascii_lowercase()
        .starts_with("degrees:")
    {
        return Err(crate::Error::feature_off("formats").into());
    }
    Ok(text.parse()?)
}

/// The box between the corners `lower` and `upper`, which hold `dimension` values each.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_box(
    lower: *const f64,
    upper: *const f64,
    dimension: usize,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let lower = array(lower, dimension, "lower")?;
            Ok(Window::new_box(lower, array(upper, dimension, "upper")?)?)
        })
    }
}

/// The disc around (`x`, `y`).
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_disc(
    x: f64,
    y: f64,
    radius: f64,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(Window::disc(x, y, radius)?)) }
}

/// A polygon. `coords` holds the vertices of `ring_count` rings, one ring after another, and
/// `ring_sizes` the number of vertices in each. The first ring is the outline, the others are holes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_polygon(
    coords: *const f64,
    ring_sizes: *const usize,
    ring_count: usize,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(Window::polygon(&rings(coords, ring_sizes, ring_count)?)?)
        })
    }
}

/// A polygon in `part_count` parts, such as a town and its islands. `part_sizes` holds the number of
/// rings in each: its outline, then its holes. `coords` and `ring_sizes` are as for
/// inhomog_window_polygon, with the rings of one part after another. A part may lie in another's hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_multipolygon(
    coords: *const f64,
    ring_sizes: *const usize,
    part_sizes: *const usize,
    part_count: usize,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let sizes = array(part_sizes, part_count, "part_sizes")?;
            let rings = rings(coords, ring_sizes, total(sizes)?)?;
            Ok(Window::multipolygon(&split(&rings, sizes)?)?)
        })
    }
}

/// # Safety
/// The contract.
unsafe fn rings(
    coords: *const f64,
    ring_sizes: *const usize,
    ring_count: usize,
) -> Outcome<Vec<Vec<[f64; 2]>>> {
    // SAFETY: the contract.
    unsafe {
        let sizes = array(ring_sizes, ring_count, "ring_sizes")?;
        split(array(coords.cast(), total(sizes)?, "coords")?, sizes)
    }
}

/// The sum of `sizes`. It is held to the limit before anything is copied, and empty pieces count too.
fn total(sizes: &[usize]) -> Outcome<usize> {
    let total = sizes.iter().copied().fold(0, usize::saturating_add);
    geometry::check_polygon_size(total.max(sizes.len()))?;
    Ok(total)
}

fn split<T: Clone>(mut items: &[T], sizes: &[usize]) -> Outcome<Vec<Vec<T>>> {
    let mut pieces = memory::with_capacity(sizes.len())?;
    for &size in sizes {
        pieces.push(memory::copy(items.split_off(..size).unwrap_or_default())?);
    }
    Ok(pieces)
}

/// Estimates the box that `count` points were observed in. Give the true window wherever it is
/// known: measures and summaries depend on it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_around(
    coords: *const f64,
    count: usize,
    dimension: usize,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let coords = array(coords, count.saturating_mul(dimension), "coords")?;
            Ok(Window::around(coords, dimension)?)
        })
    }
}

/// Estimates the convex region that `count` points in the plane were observed in: their convex hull,
/// widened so that none lies on its boundary. On a line it is inhomog_window_around.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_hull(
    coords: *const f64,
    count: usize,
    dimension: usize,
    out: *mut *mut inhomog_window,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let coords = array(coords, count.saturating_mul(dimension), "coords")?;
            Ok(Window::hull(coords, dimension)?)
        })
    }
}

/// The window as text that inhomog_window_parse reads back exactly. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_text(window: *const inhomog_window) -> *const c_char {
    // SAFETY: the contract.
    unsafe { peek(window).map_or(null(), Printable::text) }
}

/// 1, 2 or 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_dimension(window: *const inhomog_window) -> usize {
    // SAFETY: the contract.
    unsafe { peek(window).map_or(0, |window| window.dimension()) }
}

/// The window's length, area or volume.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_volume(window: *const inhomog_window) -> f64 {
    // SAFETY: the contract.
    unsafe { peek(window).map_or(f64::NAN, |window| window.volume()) }
}

/// The lower corner of the bounding box, one value for each dimension. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_lower(window: *const inhomog_window) -> *const f64 {
    // SAFETY: the contract.
    unsafe { peek(window).map_or(null(), |window| window.lower().as_ptr()) }
}

/// The upper corner of the bounding box, one value for each dimension. Borrowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_upper(window: *const inhomog_window) -> *const f64 {
    // SAFETY: the contract.
    unsafe { peek(window).map_or(null(), |window| window.upper().as_ptr()) }
}

/// 1 if `point`, which has the window's dimension, lies inside or on the boundary; otherwise 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_contains(
    window: *const inhomog_window,
    point: *const f64,
) -> i32 {
    // SAFETY: the contract.
    unsafe {
        let inside = |window: &Printable<Window>| {
            array(point, window.dimension(), "point").is_ok_and(|point| window.contains(point))
        };
        peek(window).is_some_and(inside).into()
    }
}

/// The distance to the boundary from `point`, which lies in the window.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_boundary_distance(
    window: *const inhomog_window,
    point: *const f64,
    out: *mut f64,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        guard(|| {
            let window = borrow(window, "window")?;
            let point = array(point, window.dimension(), "point")?;
            if !window.contains(point) {
                return Err(Failure::invalid(format!(
                    "the point {point:?} lies outside the window"
                )));
            }
            Output::one(out, "out")?.set(window.boundary_distance(point))
        })
    }
}

/// Releases a window. NULL is fine.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_window_free(window: *mut inhomog_window) {
    // SAFETY: the contract.
    unsafe { free(window) }
}
