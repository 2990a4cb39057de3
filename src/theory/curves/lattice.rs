//! K and the pair correlation of a lattice with Gaussian jitter, as sums over its sites.
//!
//! Lengths are in units of the spacing.

use std::f64::consts::SQRT_2;

use super::clusters::normal_in_ball;
use super::quadrature::surface;
use crate::base::error::Result;
use crate::base::limits;
use crate::base::special::ball_volume;

/// The height of a hexagonal lattice's row, in spacings.
pub(crate) const ROW_HEIGHT: f64 = 0.866_025_403_784_438_6;

/// The most sites in one sum.
const MAX_SITES: f64 = 1e7;

/// Standard deviations beyond which a node never strays, to rounding.
const NORMAL_REACH: f64 = 8.0;

/// The sites of a lattice, and the standard deviation of the nodes around them.
#[derive(Clone, Copy)]
pub(crate) struct Sites {
    pub dimension: usize,
    /// The distance between rows. Below 1, every other row is shifted by half a spacing.
    pub height: f64,
    pub jitter: f64,
}

impl Sites {
    /// The mean number of other nodes within `r` of a node.
    pub(crate) fn neighbors(self, r: f64) -> Result<f64> {
        // That of the vector between two nodes, each with its own jitter.
        let deviation = SQRT_2 * self.jitter;
        if self.jitter > 1.0 {
            // The sum over all sites is flat by now, and only the node's own is missing from it.
            return Ok(ball_volume(self.dimension, r) / self.height
                - normal_in_ball(self.dimension, r / deviation, 0.0));
        }
        let reach = ((r + NORMAL_REACH * deviation) / self.height).floor() + 1.0;
        limits::check(
            libm::pow(2.0 * reach + 1.0, self.dimension as f64),
            MAX_SITES,
            "lattice sites",
            "Use smaller radii",
        )?;
        let range = |axis: usize| {
            if axis < self.dimension {
                -(reach as i32)..=reach as i32
            } else {
                0..=0
            }
        };
        let mut sum = 0.0;
        for z in range(2).map(f64::from) {
            for row in range(1) {
                let y = f64::from(row) * self.height;
                let shift = if self.height < 1.0 {
                    0.5 * f64::from(row & 1)
                } else {
                    0.0
                };
                for x in range(0).map(|column| f64::from(column) + shift) {
                    let gap = (x * x + y * y + z * z).sqrt();
                    sum += match gap {
                        0.0 => 0.0,
                        _ if (gap - r).abs() < NORMAL_REACH * deviation && deviation > 1e-12 => {
                            normal_in_ball(self.dimension, r / deviation, gap / deviation)
                        }
                        _ => f64::from(gap <= r),
                    };
                }
            }
        }
        Ok(sum)
    }

    /// The slope of [`Self::neighbors`] over that of a Poisson process; NaN without jitter or past the limit.
    pub(crate) fn pcf(self, r: f64) -> f64 {
        let step = 1e-3 * self.jitter.min(1.0);
        let r = r.max(step);
        let rise = self
            .neighbors(r + step)
            .and_then(|above| Ok(above - self.neighbors(r - step)?));
        // The exact volume between the two radii.
        let shell = 2.0
            * step
            * (surface(self.dimension, r)
                + f64::from(self.dimension == 3) * surface(3, step) / 3.0);
        rise.map_or(f64::NAN, |rise| rise * self.height / shell)
    }
}
