//! Summary functions of Neyman-Scott processes and jittered lattices.
//!
//! Lengths are in units of the clusters' scale.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, PI, TAU};

use libm::{atan, erf, erfc, exp, expm1};

use super::quadrature::{legendre, surface};
use crate::base::special::{ball_overlap, ball_volume, integrate};

/// How offspring lie around their parent.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Spread {
    /// Normal, with standard deviation 1 on each axis.
    Gauss,
    /// Uniform in the unit ball.
    Ball,
    /// The isotropic Cauchy law of scale 1.
    Cauchy,
}

impl Spread {
    /// The density of an offspring at a squared distance from its parent.
    #[inline]
    pub(crate) fn density(self, dimension: usize, square: f64) -> f64 {
        match self {
            Self::Gauss => exp(-0.5 * square) / [TAU.sqrt(), TAU, TAU * TAU.sqrt()][dimension - 1],
            Self::Ball if square <= 1.0 => 1.0 / ball_volume(dimension, 1.0),
            Self::Ball => 0.0,
            Self::Cauchy => {
                let base = 1.0 + square;
                1.0 / (base * [PI, TAU * base.sqrt(), PI * PI * base][dimension - 1])
            }
        }
    }

    /// The density of the vector between two siblings, at length `r`.
    pub(crate) fn sibling_density(self, dimension: usize, r: f64) -> f64 {
        let scaled = |square: f64| {
            self.density(dimension, r * r / square) / libm::pow(square, 0.5 * dimension as f64)
        };
        match self {
            Self::Gauss => scaled(2.0),
            Self::Cauchy => scaled(4.0),
            Self::Ball => {
                ball_overlap(dimension, 1.0, 1.0, r)
                    / ball_volume(dimension, 1.0)
                    / ball_volume(dimension, 1.0)
            }
        }
    }

    /// The probability that two siblings lie within `r` of each other.
    pub(crate) fn sibling_probability(self, dimension: usize, r: f64) -> f64 {
        let half = (0.5 * r).min(1e100);
        match (self, dimension) {
            (Self::Gauss, 1) => erf(half),
            (Self::Gauss, 2) => -expm1(-half * half),
            (Self::Gauss, _) => erf(half) - 2.0 * half * exp(-half * half) / PI.sqrt(),
            (Self::Cauchy, 1) => atan(half) / FRAC_PI_2,
            (Self::Cauchy, 2) => -expm1(-0.5 * libm::log1p(half * half)),
            (Self::Cauchy, _) => (atan(half) - half / (1.0 + half * half)) / FRAC_PI_2,
            (Self::Ball, _) if r >= 2.0 => 1.0,
            (Self::Ball, _) => integrate(0.0, r, 4, |s| {
                self.sibling_density(dimension, s) * surface(dimension, s)
            }),
        }
    }
}

/// Standard deviations beyond which the normal law is neglected.
const NORMAL_REACH: f64 = 7.0;

/// The probability that a standard normal vector lies in a ball of radius `r` centered `gap` away.
pub(crate) fn normal_in_ball(dimension: usize, r: f64, gap: f64) -> f64 {
    let chord =
        |half: f64| 0.5 * (erfc((gap - half) * FRAC_1_SQRT_2) - erfc((gap + half) * FRAC_1_SQRT_2));
    if dimension == 1 || r == 0.0 {
        return chord(r);
    }
    // Over the distance r sin(angle) from the line through the two centers.
    let top = libm::asin((NORMAL_REACH / r).min(1.0));
    integrate(0.0, top, if r < 1.0 { 1 } else { 3 }, |angle| {
        let (sin, cos) = libm::sincos(angle);
        let across = r * sin;
        let density =
            Spread::Gauss.density(dimension - 1, across * across) * surface(dimension - 1, across);
        density * chord(r * cos) * r * cos
    })
}

/// 1 − F and J at radius `r` (van Lieshout and Baddeley 1996), for the normal or the uniform spread.
pub(crate) fn void_and_j(
    spread: Spread,
    dimension: usize,
    parent_intensity: f64,
    mean_size: f64,
    r: f64,
) -> (f64, f64) {
    let reach = if spread == Spread::Ball {
        1.0
    } else {
        NORMAL_REACH
    };
    // The logarithm of the chance that a cluster at this distance puts no node in the ball.
    let log_empty = |gap: f64| {
        -mean_size
            * match spread {
                Spread::Ball => ball_overlap(dimension, 1.0, r, gap) / ball_volume(dimension, 1.0),
                _ => normal_in_ball(dimension, r, gap),
            }
    };
    // Parents nearer than `inner` all have the same chance to reach the ball.
    let inner = if spread == Spread::Ball {
        (r - 1.0).abs()
    } else {
        (r - reach).max(0.0)
    };
    let outer = r + reach;
    let central = log_empty(0.0);
    // The volume of the parents' places, each weighted by its chance to put a node in the ball.
    let mut hitting = -expm1(central) * ball_volume(dimension, inner);
    // J is the chance that none of a node's siblings lies in the ball around it.
    let mut j = 0.0;
    let mut mass = 0.0;
    let rule = legendre(32);
    let middle = reach.clamp(inner, outer);
    for (from, to) in [(inner, middle), (middle, outer)] {
        for &(node, weight) in rule.iter().filter(|_| to > from) {
            let gap = from + node * (to - from);
            let shell = weight * (to - from) * surface(dimension, gap);
            let exponent = log_empty(gap);
            hitting -= shell * expm1(exponent);
            let density = shell * spread.density(dimension, gap * gap);
            j += density * exp(exponent);
            mass += density;
        }
    }
    j += (1.0 - mass).max(0.0) * exp(central);
    (exp(-parent_intensity * hitting), j.min(1.0))
}
