//! Where the nodes of a hard-core or Gibbs process can be.

use std::array::from_fn;

use crate::base::limits::MAX_COORDINATE;
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::base::simd::lesser;
use crate::geometry::{Bounds, Edge, Window};
use crate::models::map::Map;

/// The gap, in interaction radii, between opposite sides of a window on the torus that stands for the plane.
const PLANE_GAP: f64 = 6.0;

/// A radius that is no wider than any window, so that its square stays finite.
pub(crate) const fn radius(description: &'static str) -> Parameter {
    Parameter::real("radius", 0.0, MAX_COORDINATE, description)
}

/// The window, or with `edge=plane` a larger torus.
#[derive(Clone, Copy)]
pub(crate) struct Space<'a, const D: usize> {
    pub window: &'a Window,
    pub edge: Edge,
    pub bounds: Bounds<D>,
    /// The density of proposed nodes, unless it is uniform.
    pub proposals: Option<&'a Map<D>>,
}

impl<'a, const D: usize> Space<'a, D> {
    pub(crate) fn new(window: &'a Window, edge: Edge, radius: f64) -> Self {
        let margin = if edge == Edge::Plane {
            0.5 * PLANE_GAP * radius
        } else {
            0.0
        };
        Self {
            window,
            edge,
            bounds: window.bounds().grown(margin),
            proposals: None,
        }
    }

    /// A map ends with its window, so nothing lies beyond unless the window wraps.
    pub(crate) fn under(proposals: &'a Map<D>, wraps: bool) -> Self {
        let edge = if wraps { Edge::Wrap } else { Edge::Border };
        Self {
            proposals: Some(proposals),
            ..Self::new(proposals.window(), edge, 0.0)
        }
    }

    pub(crate) fn volume(&self) -> f64 {
        if self.edge == Edge::Plane {
            self.bounds.volume()
        } else {
            self.window.volume()
        }
    }

    pub(crate) fn wraps(&self) -> [bool; D] {
        [self.edge != Edge::Border; D]
    }

    /// Whether a node can be at this point of the bounds.
    #[inline(always)]
    pub(crate) fn admits(&self, point: [f64; D]) -> bool {
        self.edge != Edge::Border || self.window.holds(point)
    }

    /// Where a node lands that is pushed to `point`, if it can be there.
    #[inline(always)]
    pub(crate) fn landing(&self, point: [f64; D]) -> Option<[f64; D]> {
        if self.edge == Edge::Border {
            self.window.holds(point).then_some(point)
        } else {
            Some(self.bounds.wrap(point))
        }
    }

    /// A proposed node.
    #[inline(always)]
    pub(crate) fn sample(&self, rng: &mut Rng) -> [f64; D] {
        match self.proposals {
            Some(map) => map.sample(rng),
            None if self.edge == Edge::Plane => self.bounds.sample(rng),
            None => self.window.sample(rng),
        }
    }
}

/// The distance between two points along each axis, the short way around. An infinite period is none.
#[inline(always)]
pub(crate) fn gaps<const D: usize>(a: [f64; D], b: [f64; D], periods: [f64; D]) -> [f64; D] {
    from_fn(|axis| {
        let gap = (a[axis] - b[axis]).abs();
        lesser(gap, periods[axis] - gap)
    })
}
