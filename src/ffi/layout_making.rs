//! New layouts from patterns, models and other layouts.

use super::arguments::{array, parsed, string};
use super::handle::{borrow, create};
use super::layout::inhomog_layout;
use super::model::inhomog_model;
use super::pattern::inhomog_pattern;
use super::status::{Outcome, inhomog_status};
use super::window::inhomog_window;
use crate::base::memory;
use crate::{Column, Layout, Values};
use std::ffi::c_char;

/// A layout of a pattern about which nothing more is known.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_new(
    pattern: *const inhomog_pattern,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || Ok(Layout::new(borrow(pattern, "pattern")?.clone()))) }
}

/// As inhomog_generate, but the result keeps its recipe.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_generate(
    model: *const inhomog_model,
    window: *const inhomog_window,
    count: usize,
    seed: u64,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    let count = (count != usize::MAX).then_some(count);
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(Layout::generate(
                borrow(model, "model")?,
                borrow(window, "window")?,
                count,
                seed,
            )?)
        })
    }
}

/// Guards a call that makes a layout from another.
///
/// # Safety
/// The contract.
unsafe fn derive(
    layout: *const inhomog_layout,
    out: *mut *mut inhomog_layout,
    make: impl FnOnce(&Layout) -> Outcome<Layout>,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { create(out, || make(borrow(layout, "layout")?)) }
}

/// Another layout from the same recipe, in the same window and place, such as a twin of a fitted city.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_redraw(
    layout: *const inhomog_layout,
    seed: u64,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { derive(layout, out, |layout| Ok(layout.redraw(seed)?)) }
}

/// The same layout, placed on the globe by a projection such as `EPSG:2154` or `local:2.35,48.85`.
/// No position changes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_with_crs(
    layout: *const inhomog_layout,
    crs: *const c_char,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            Ok(layout.clone().with_projection(Some(parsed(crs, "crs")?)))
        })
    }
}

/// The same layout with these heights: one for each node, or one for all. In a 3D pattern they replace z.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_with_heights(
    layout: *const inhomog_layout,
    heights: *const f64,
    count: usize,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            match array(heights, count, "heights")? {
                &[height] => Ok(layout.clone().with_height(height)?),
                heights => Ok(layout.clone().with_heights(memory::copy(heights)?)?),
            }
        })
    }
}

/// The same layout with a column of numbers, one for each node. NaN stands for an empty cell.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_with_numbers(
    layout: *const inhomog_layout,
    name: *const c_char,
    values: *const f64,
    count: usize,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            let values = array(values, count, "values")?;
            let is_whole = |value: &f64| value.fract() == 0.0 && value.abs() < 9e15;
            let values = match values.iter().all(is_whole) {
                true => {
                    Values::Integers(memory::collect(values.iter().map(|&value| value as i64))?)
                }
                false => Values::Numbers(memory::copy(values)?),
            };
            Ok(layout
                .clone()
                .with_column(Column::new(string(name, "name")?, values))?)
        })
    }
}

/// The same layout with a column of texts, one for each node.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_with_texts(
    layout: *const inhomog_layout,
    name: *const c_char,
    values: *const *const c_char,
    count: usize,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            let mut texts = Vec::new();
            for &value in array(values, count, "values")? {
                memory::push(&mut texts, string(value, "values")?.to_owned())?;
            }
            Ok(layout
                .clone()
                .with_column(Column::new(string(name, "name")?, Values::Texts(texts)))?)
        })
    }
}

/// The same nodes, with their heights and columns, at the positions of `pattern`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_move(
    layout: *const inhomog_layout,
    pattern: *const inhomog_pattern,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            Ok(layout.moved(borrow(pattern, "pattern")?.clone())?)
        })
    }
}

/// As inhomog_pattern_thin. Nodes keep their heights and columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_thin(
    layout: *const inhomog_layout,
    keep: f64,
    seed: u64,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe { derive(layout, out, |layout| Ok(layout.thinned(keep, seed)?)) }
}

/// As inhomog_pattern_superpose. Nodes keep their heights and columns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_superpose(
    layout: *const inhomog_layout,
    other: *const inhomog_layout,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            Ok(layout.superposed(borrow(other, "other")?)?)
        })
    }
}

/// As inhomog_pattern_place_users. The column `station` holds the index of each user's station.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_layout_place_users(
    layout: *const inhomog_layout,
    placement: *const c_char,
    per_station: usize,
    seed: u64,
    out: *mut *mut inhomog_layout,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        derive(layout, out, |layout| {
            Ok(layout.place_users(string(placement, "placement")?, per_station, seed)?)
        })
    }
}
