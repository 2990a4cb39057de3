//! Hard-core and Gibbs processes.

mod buckets;
mod chain;
mod clans;
pub(super) mod interaction;
mod saturation;
pub(super) mod ssi;
mod ssi_tiles;

use std::array::from_fn;

use crate::base::limits::MAX_COORDINATE;
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::geometry::{Bounds, Edge, Window};

/// The gap, in interaction radii, between opposite sides of a window on the torus that stands for the plane.
const PLANE_GAP: f64 = 6.0;

/// A radius that is no wider than any window, so that its square stays finite.
const fn radius(description: &'static str) -> Parameter {
    Parameter::real("radius", 0.0, MAX_COORDINATE, description)
}

/// Where nodes can be: the window, or with `edge=plane` a larger torus.
#[derive(Clone, Copy)]
struct Space<'a, const D: usize> {
    window: &'a Window,
    edge: Edge,
    bounds: Bounds<D>,
}

impl<'a, const D: usize> Space<'a, D> {
    fn new(window: &'a Window, edge: Edge, radius: f64) -> Self {
        let margin = if edge == Edge::Plane {
            0.5 * PLANE_GAP * radius
        } else {
            0.0
        };
        Self {
            window,
            edge,
            bounds: window.bounds().grown(margin),
        }
    }

    fn volume(&self) -> f64 {
        if self.edge == Edge::Plane {
            self.bounds.volume()
        } else {
            self.window.volume()
        }
    }

    fn wraps(&self) -> [bool; D] {
        [self.edge != Edge::Border; D]
    }

    /// Whether a node can be at this point of the bounds.
    #[inline(always)]
    fn admits(&self, point: [f64; D]) -> bool {
        self.edge != Edge::Border || self.window.holds(point)
    }

    #[inline(always)]
    fn sample(&self, rng: &mut Rng) -> [f64; D] {
        if self.edge == Edge::Plane {
            self.bounds.sample(rng)
        } else {
            self.window.sample(rng)
        }
    }
}

/// The distance between two points along each axis, the short way around. An infinite period is none.
#[inline(always)]
fn gaps<const D: usize>(a: [f64; D], b: [f64; D], periods: [f64; D]) -> [f64; D] {
    from_fn(|axis| {
        let gap = (a[axis] - b[axis]).abs();
        crate::base::simd::lesser(gap, periods[axis] - gap)
    })
}
