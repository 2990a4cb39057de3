//! The five transforms with which the 2017 paper probes its measures.

use super::{Unit, plane_box, to_unit};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::random::Rng;
use crate::base::settings::Exact;
use crate::geometry::Pattern;

/// A move of all nodes in a 2D box. A node that leaves the box comes back on the opposite side.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Transform {
    /// Shifts every node, in the window's units.
    Translate {
        /// The shift along x.
        x: f64,
        /// The shift along y.
        y: f64,
    },
    /// Turns the box, taken as a unit square, about its center.
    Rotate {
        /// Radians, counterclockwise.
        angle: f64,
    },
    /// Moves every node toward the center.
    ToCenter {
        /// The share of the way, from 0 to 1.
        pull: f64,
    },
    /// Moves each node toward its own random point on the horizontal line through the center.
    ToHorizontal {
        /// The share of the way, from 0 to 1.
        pull: f64,
        /// Decides the points.
        seed: u64,
    },
    /// Moves each node toward its own random point on the rising diagonal.
    ToDiagonal {
        /// The share of the way, from 0 to 1.
        pull: f64,
        /// Decides the points.
        seed: u64,
    },
}

#[inline(always)]
fn modulo_one(x: f64) -> f64 {
    if (0.0..1.0).contains(&x) {
        x
    } else {
        x - x.floor()
    }
}

#[inline(always)]
pub(super) fn rotate([x, y]: Unit, sine: f64, cosine: f64) -> Unit {
    let x = x - 0.5;
    let y = y - 0.5;
    [cosine * x - sine * y, sine * x + cosine * y].map(|x| modulo_one(x + 0.5))
}

impl Transform {
    fn check(self) -> Result<()> {
        let refuse = |name: &str, range: &str, value: f64| {
            Err(Error::invalid(format!(
                "transform: {name} must be {range}, not {}",
                Exact(value)
            )))
        };
        match self {
            Self::Translate { x, y } if !(x + y).is_finite() => {
                refuse("the shift", "finite", x + y)
            }
            Self::Rotate { angle } if !angle.is_finite() => refuse("angle", "finite", angle),
            Self::ToCenter { pull }
            | Self::ToHorizontal { pull, .. }
            | Self::ToDiagonal { pull, .. }
                if !(0.0..=1.0).contains(&pull) =>
            {
                refuse("pull", "a number from 0 to 1", pull)
            }
            _ => Ok(()),
        }
    }
}

impl Pattern {
    /// The pattern after a transform. Its window must be a 2D box; the nodes keep their order.
    pub fn transformed(&self, transform: Transform) -> Result<Self> {
        let bounds = plane_box(self.window(), "a transform")?;
        transform.check()?;
        let sides = bounds.sides();
        let toward = |point: Unit, goal: Unit, pull: f64| {
            [0, 1].map(|axis| (1.0 - pull) * point[axis] + pull * goal[axis])
        };
        let nodes = self.nodes::<2>().iter().enumerate().map(|(index, &node)| {
            let point = to_unit(&bounds, node);
            let along = |seed: u64| Rng::derive(seed, index as u64).uniform();
            let moved = match transform {
                Transform::Translate { x, y } => [0, 1]
                    .map(|axis| modulo_one(point[axis] + [x, y][axis] % sides[axis] / sides[axis])),
                Transform::Rotate { angle } => rotate(point, libm::sin(angle), libm::cos(angle)),
                Transform::ToCenter { pull } => toward(point, [0.5, 0.5], pull),
                Transform::ToHorizontal { pull, seed } => toward(point, [along(seed), 0.5], pull),
                Transform::ToDiagonal { pull, seed } => toward(point, [along(seed); 2], pull),
            };
            bounds.clamp([0, 1].map(|axis| bounds.lower[axis] + moved[axis] * sides[axis]))
        });
        Ok(Self::trusted(
            self.window(),
            memory::collect(nodes)?.into_flattened(),
        ))
    }
}
