//! Independent nodes whose density follows a map, a function, or the kernel estimate of real positions.

use std::array::from_fn;
use std::sync::Arc;

use super::raster::Raster;
use super::stream::Stream;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::progress::Stage;
use crate::base::random::Rng;
use crate::base::settings::{Exact, Parameter, Rounded};
use crate::geometry::{Edge, Pattern, Window, by_dimension};
use crate::models::cox::{Brood, offset};
use crate::models::model::Density;
use crate::models::request::{EDGE, INTENSITY, Request, Sample, Size};
use crate::models::{Model, ModelInfo};
use crate::theory::curves::clusters::Spread;

/// The most cells of a map along one axis.
const MAX_SIDE: usize = 1 << 24;

/// So many calls of a density function without a single node mean that there will be none.
const BARREN: usize = 10_000_000;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "inhomogeneous_poisson",
    aliases: &[],
    description: "Independent nodes that follow a map of weights, or the kernel estimate of real positions",
    example: "inhomogeneous_poisson:weights=1/1/0/2/12/1/1/4/1,columns=3",
    parameters: &[
        Parameter::list(
            "weights",
            "relative density in each cell of a grid over the window, row by row from the lowest y",
        ),
        Parameter::integer("columns", 1, MAX_SIDE, "cells of the grid along x"),
        Parameter::integer(
            "rows",
            1,
            MAX_SIDE,
            "cells of the grid along y; needed only in 3D",
        ),
        Parameter::list(
            "sites",
            "in place of weights, the coordinates x/y/x/y/... of real positions",
        ),
        Parameter::positive(
            "bandwidth",
            "standard deviation of the Gaussian kernel around each site",
        ),
        Parameter::positive(
            "max_density",
            "a bound on the density function of a model that a program has built from one",
        ),
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

impl Model {
    /// `inhomogeneous_poisson` from a map: relative densities in a grid over the window's bounding box.
    ///
    /// `cells` is the grid's extent along each axis. In `weights` x runs fastest, and every axis runs upward.
    pub fn from_weights(weights: &[f64], cells: &[usize]) -> Result<Self> {
        let product = cells
            .iter()
            .try_fold(1usize, |product, &cells| product.checked_mul(cells));
        if !(1..=3).contains(&cells.len()) || product != Some(weights.len()) {
            return Err(Error::invalid(format!(
                "{}: {} weights do not fill the grid. Give its extent along one to three axes, and one weight a cell",
                INFO.name,
                weights.len()
            )));
        }
        check_weights(weights).map_err(|error| error.about(INFO.name))?;
        let model = INFO
            .name
            .parse::<Self>()?
            .with_list("weights", weights)?
            .with("columns", cells[0] as f64)?;
        cells
            .get(1)
            .map_or(Ok(model.clone()), |&rows| model.with("rows", rows as f64))
    }

    /// `inhomogeneous_poisson` from a function of the position, whose values lie from 0 to `max_density`.
    ///
    /// The function is called on the thread that generates. With a count or an `intensity` only its shape
    /// matters; without either it is the intensity itself. The model's text cannot hold it.
    pub fn from_density(
        density: impl Fn(&[f64]) -> f64 + Send + Sync + 'static,
        max_density: f64,
    ) -> Result<Self> {
        let model = INFO
            .name
            .parse::<Self>()?
            .with("max_density", max_density)?;
        Ok(Self {
            density: Some(Arc::new(density)),
            ..model
        })
    }

    /// `inhomogeneous_poisson` from the Gaussian kernel estimate of `sites`, in their coordinates.
    ///
    /// The default `bandwidth` is Scott's rule. Without a count or an `intensity`, a layout has as many
    /// nodes on average as there are sites in its window.
    pub fn from_kernel_estimate(sites: &Pattern, bandwidth: Option<f64>) -> Result<Self> {
        let model = INFO.name.parse::<Self>()?;
        if sites.count() == 0 {
            return Err(Error::invalid(format!(
                "{}: a kernel estimate needs sites, and there are none",
                INFO.name
            )));
        }
        let bandwidth = match bandwidth {
            Some(bandwidth) => bandwidth,
            None => crate::summaries::kernel_intensity(sites, None, &[1; 3][..sites.dimension()])?
                .bandwidth
                .unwrap_or_default(),
        };
        model
            .with_list("sites", sites.coords())?
            .with("bandwidth", bandwidth)
    }
}

fn check_weights(weights: &[f64]) -> Result<()> {
    match weights.iter().position(|&weight| weight < 0.0) {
        Some(index) => Err(Error::invalid(format!(
            "weight number {} is {}. None may be negative",
            index + 1,
            Exact(weights[index])
        ))),
        None => Ok(()),
    }
}

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let edge = request.edge_or(Edge::Plane)?;
    let mut rng = request.rng(u64::MAX - 2);
    let count = request
        .optional_size()?
        .map(|_| request.count_or_poisson(&mut rng))
        .transpose()?;
    if let Some(density) = &request.model.density {
        return from_function::<D>(
            request.window,
            density,
            request.number("max_density")?,
            count,
            &mut rng,
        );
    }
    if request.given("max_density") {
        return Err(Error::invalid(
            "max_density belongs to a density function, which text cannot hold. Give weights or sites",
        ));
    }
    if request.given("sites") {
        return from_sites::<D>(request, edge, count, &mut rng);
    }
    let weights = request
        .list("weights")
        .ok_or_else(|| request.missing("weights"))?;
    check_weights(weights)?;
    request.size()?;
    let mut shape = [1; D];
    let mut left = weights.len();
    for axis in 0..D {
        let key = ["columns", "rows"]
            .get(axis)
            .filter(|key| axis + 1 < D || request.given(key));
        shape[axis] = key.map_or(Ok(left), |key| request.integer(key))?;
        left = (left / shape[axis]).max(1);
    }
    if shape.iter().product::<usize>() != weights.len() {
        return Err(Error::invalid(format!(
            "{} weights do not fill a grid of {shape:?} cells. Give one weight a cell",
            weights.len()
        )));
    }
    let bounds = request.window.bounds::<D>();
    let largest = weights.iter().fold(f64::MIN_POSITIVE, |a, &b| a.max(b));
    let raster = Raster::<D> {
        origin: bounds.lower,
        cell: from_fn(|axis| bounds.sides()[axis] / shape[axis] as f64),
        shape,
    };
    let density = memory::collect(weights.iter().map(|weight| weight / largest))?;
    raster.sample(
        request.window,
        density,
        Size::Count(count.unwrap_or(0)),
        request.seed,
    )
}

/// Thinning (Lewis and Shedler 1979), on one thread, since a caller's function need not be safe on more.
fn from_function<const D: usize>(
    window: &Window,
    density: &Density,
    bound: f64,
    count: Option<usize>,
    rng: &mut Rng,
) -> Result<Sample> {
    let rejections = window.bounding_volume() / window.volume();
    let candidates = match count {
        Some(_) => usize::MAX,
        None => {
            crate::base::limits::check_candidates(bound * window.bounding_volume())?;
            rng.poisson(bound * window.volume())
        }
    };
    let mut nodes = memory::with_capacity(count.unwrap_or(0))?;
    let stage = Stage::begin();
    for candidate in 0..candidates {
        if count == Some(nodes.len()) {
            break;
        }
        if candidate % 1024 == 0 {
            stage.report(count.map_or(candidate as f64 / candidates as f64, |count| {
                nodes.len() as f64 / count as f64
            }))?;
        }
        if let Some(count) = count.filter(|_| candidate % BARREN == BARREN - 1) {
            if nodes.is_empty() {
                return Err(Error::unreachable(
                    "the density function is zero, or far below max_density, throughout the window. Give a closer bound",
                ));
            }
            crate::base::limits::check_candidates(
                candidate as f64 * rejections * count as f64 / nodes.len() as f64,
            )?;
        }
        let node = window.sample::<D>(rng);
        let value = density(&node);
        if !(0.0..=bound).contains(&value) {
            return Err(Error::invalid(format!(
                "the density function gave {} at {node:?}. It must lie from 0 to max_density, {}",
                Rounded(value),
                Exact(bound)
            )));
        }
        if rng.uniform() * bound < value {
            memory::push(&mut nodes, node)?;
        }
    }
    Ok(Sample::new(nodes).in_random_order())
}

/// Each site's kernel is confined to the window, or wraps around it, so that no site loses weight to the edge.
fn from_sites<const D: usize>(
    request: &Request,
    edge: Edge,
    count: Option<usize>,
    rng: &mut Rng,
) -> Result<Sample> {
    let window = request.window;
    let bounds = request.window.bounds::<D>();
    let bandwidth = request.number("bandwidth")?.min(1e3 * bounds.diagonal());
    let (all, rest) = request.list("sites").unwrap_or_default().as_chunks::<D>();
    if !rest.is_empty() {
        return Err(Error::invalid(format!(
            "sites needs {D} coordinates for each site in this window"
        )));
    }
    if let Some(site) = all.iter().find(|&&site| !window.holds(site)) {
        return Err(Error::invalid(format!(
            "the site at {site:?} lies outside the window. Use the window of the sites, or one around it"
        )));
    }
    let propose = |rng: &mut Rng, nodes: &mut Vec<[f64; D]>| {
        let site = all[rng.below(all.len())];
        let node = if edge == Edge::Wrap {
            let offset = offset::<D>(Spread::Gauss, rng);
            bounds.wrap(from_fn(|axis| site[axis] + bandwidth * offset[axis]))
        } else {
            Brood::new(window, Spread::Gauss, bandwidth, site).inside(rng)?
        };
        memory::push(nodes, node)
    };
    let count = count.unwrap_or_else(|| rng.poisson(all.len() as f64));
    Stream::new(request.seed, 50.0, propose)
        .first(count)
        .map(Sample::in_random_order)
}
