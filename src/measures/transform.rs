//! The five transforms with which the 2017 paper probes its measures.

use super::unit::{Unit, rotated, wrapped};
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::random::Rng;
use crate::base::settings::Exact;
use crate::geometry::Pattern;

/// A move of all nodes in a 2D box. A node that leaves the box comes back on the opposite side.
///
/// ```
/// use inhomog::{Pattern, Transform};
///
/// let node = Pattern::new(&"8x8".parse()?, vec![7.0, 1.0])?;
/// let moved = node.transformed(Transform::Translate { x: 2.0, y: 2.0 })?;
/// assert_eq!(moved.coords(), [1.0, 3.0]);
/// # Ok::<(), inhomog::Error>(())
/// ```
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
        /// The fraction of the way, from 0 to 1.
        pull: f64,
    },
    /// Moves each node toward its own random point on the horizontal line through the center.
    ToHorizontal {
        /// The fraction of the way, from 0 to 1.
        pull: f64,
        /// Decides the points.
        seed: u64,
    },
    /// Moves each node toward its own random point on the rising diagonal.
    ToDiagonal {
        /// The fraction of the way, from 0 to 1.
        pull: f64,
        /// Decides the points.
        seed: u64,
    },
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
        if self.dimension() != 2 || !self.window().is_box() {
            return Err(Error::unsupported(
                "a transform wraps around, so it is defined only on 2D boxes. Use a window such as 1000x500",
            ));
        }
        let bounds = self.window().bounds::<2>();
        transform.check()?;
        let sides = bounds.sides();
        let toward = |point: Unit, goal: Unit, pull: f64| {
            [0, 1].map(|axis| (1.0 - pull) * point[axis] + pull * goal[axis])
        };
        let nodes = self.nodes::<2>().iter().enumerate().map(|(index, &node)| {
            let point = bounds.to_unit(node);
            let along = |seed: u64| Rng::derive(seed, index as u64).uniform();
            let moved = match transform {
                Transform::Translate { x, y } => [0, 1]
                    .map(|axis| wrapped(point[axis] + [x, y][axis] % sides[axis] / sides[axis])),
                Transform::Rotate { angle } => rotated(point, libm::sin(angle), libm::cos(angle)),
                Transform::ToCenter { pull } => toward(point, [0.5, 0.5], pull),
                Transform::ToHorizontal { pull, seed } => toward(point, [along(seed), 0.5], pull),
                Transform::ToDiagonal { pull, seed } => toward(point, [along(seed); 2], pull),
            };
            bounds.place(moved)
        });
        Ok(Self::trusted(
            self.window(),
            memory::collect(nodes)?.into_flattened(),
        ))
    }
}
