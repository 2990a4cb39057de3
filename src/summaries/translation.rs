//! Ohser's translation edge weight: the window's volume over what it shares with its shifted self.

use std::f64::consts::FRAC_PI_2;

use super::isotropic::GREATEST_WEIGHT;
use super::outline::{Outline, Trapezoid, shared_area};
use crate::geometry::{Shape, Window};

/// The window, prepared for weights.
pub(super) enum Translation {
    Box {
        /// One over each side.
        per_side: [f64; 3],
    },
    Disc {
        diameter: f64,
    },
    Polygon {
        trapezoids: Vec<Trapezoid>,
        area: f64,
    },
}

impl Translation {
    pub fn new(window: &Window) -> Self {
        match window.shape() {
            Shape::Box => {
                let mut per_side = [1.0; 3];
                for (inverse, side) in per_side.iter_mut().zip(window.sides()) {
                    *inverse = 1.0 / side;
                }
                Self::Box { per_side }
            }
            Shape::Disc { radius, .. } => Self::Disc {
                diameter: 2.0 * radius,
            },
            Shape::Polygon(rings) => Self::Polygon {
                trapezoids: Outline::new(rings).trapezoids(window.lower()),
                area: window.volume(),
            },
        }
    }

    /// The weight of a pair of points that lie `shift` apart.
    #[inline(always)]
    pub fn weight(&self, shift: [f64; 3]) -> f64 {
        let overlap = match self {
            Self::Box { per_side } => (0..3)
                .map(|axis| 1.0 - shift[axis].abs() * per_side[axis])
                .product(),
            Self::Disc { diameter } => {
                let apart = (libm::hypot(shift[0], shift[1]) / diameter).min(1.0);
                (libm::acos(apart) - apart * (1.0 - apart * apart).sqrt()) / FRAC_PI_2
            }
            Self::Polygon { trapezoids, area } => {
                shared_area(trapezoids, trapezoids, [shift[0], shift[1]]) / area
            }
        };
        1.0 / overlap.max(1.0 / GREATEST_WEIGHT)
    }
}
