//! Models whose density follows a map, a function or real sites.

use super::arguments::{array, null};
use super::handle::{borrow, create};
use super::model::inhomog_model;
use super::pattern::inhomog_pattern;
use super::status::inhomog_status;
use crate::Model;
use std::ffi::c_void;

/// The density at `point`, which holds `dimension` values. It must return normally: no longjmp, no
/// C++ exception. NaN, or any value out of its range, makes the generating call fail.
pub type inhomog_density_callback = Option<
    unsafe extern "C" fn(point: *const f64, dimension: usize, user_data: *mut c_void) -> f64,
>;

/// `inhomogeneous_poisson` from a map of relative densities, laid over the window's bounding box.
///
/// `cells` holds the map's extent along each of `dimension` axes, and `weights` one value a cell,
/// from the lower corner on, with x running fastest.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_from_weights(
    weights: *const f64,
    cells: *const usize,
    dimension: usize,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let cells = array(cells, dimension, "cells")?;
            let count = cells
                .iter()
                .fold(1, |all: usize, &more| all.saturating_mul(more));
            Ok(Model::from_weights(
                array(weights, count, "weights")?,
                cells,
            )?)
        })
    }
}

/// `inhomogeneous_poisson` from a function whose values lie from 0 to `max_density`.
///
/// With a count or an `intensity` only its shape matters; otherwise it is the intensity. It runs on
/// each thread that generates from the model or a copy, and `user_data` must outlive them all.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_from_density(
    density: inhomog_density_callback,
    user_data: *mut c_void,
    max_density: f64,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            let density = density.ok_or_else(|| null("density"))?;
            // As a number the address may go to other threads, which the caller has allowed for.
            let address = user_data.expose_provenance();
            let call = move |point: &[f64]| {
                density(
                    point.as_ptr(),
                    point.len(),
                    std::ptr::with_exposed_provenance_mut(address),
                )
            };
            Ok(Model::from_density(call, max_density)?)
        })
    }
}

/// `inhomogeneous_poisson` from the Gaussian kernel estimate of `sites`, in their coordinates.
/// `bandwidth` is the kernel's standard deviation, or 0 for Scott's rule.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_from_kernel_estimate(
    sites: *const inhomog_pattern,
    bandwidth: f64,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(Model::from_kernel_estimate(
                borrow(sites, "sites")?,
                (bandwidth != 0.0).then_some(bandwidth),
            )?)
        })
    }
}

/// `model` with a mean density that follows `map`, which is a model from one of the three functions
/// above. Its nodes still repel or cluster. See inhomog_catalog_follows_maps.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn inhomog_model_following(
    model: *const inhomog_model,
    map: *const inhomog_model,
    out: *mut *mut inhomog_model,
) -> inhomog_status {
    // SAFETY: the contract.
    unsafe {
        create(out, || {
            Ok(borrow(model, "model")?.following(borrow(map, "map")?)?)
        })
    }
}
