//! Points around a parent: normal, uniform in a ball, or Cauchy.

use std::array::from_fn;

use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::geometry::{Bounds, Window, distance_squared};
use crate::theory::curves::clusters::Spread;

/// Tries to land one offspring inside a window with `edge=border`.
const MAX_TRIES: usize = 10_000_000;

/// The offspring's greatest distance from their parent along an axis, in scales. The normal law has
/// 2·10⁻⁹ beyond.
pub(crate) fn reach(spread: Spread) -> f64 {
    match spread {
        Spread::Gauss => 6.0,
        Spread::Ball => 1.0,
        Spread::Cauchy => f64::INFINITY,
    }
}

/// An offspring's offset from its parent, in scales.
#[inline]
pub(crate) fn offset<const D: usize>(spread: Spread, rng: &mut Rng) -> [f64; D] {
    if spread == Spread::Ball {
        loop {
            let point = from_fn(|_| 2.0 * rng.open_uniform() - 1.0);
            if square(point) < 1.0 {
                return point;
            }
        }
    }
    let pair = rng.normal_pair();
    let normal: [f64; D] = from_fn(|axis| if axis < 2 { pair[axis] } else { rng.normal() });
    let divisor = if spread == Spread::Cauchy {
        rng.normal().abs()
    } else {
        1.0
    };
    normal.map(|x| x / divisor)
}

pub(crate) fn square<const D: usize>(offset: [f64; D]) -> f64 {
    distance_squared(offset, [0.0; D])
}

/// The offspring of one parent that land in a window.
pub(crate) struct Offspring<'a, const D: usize> {
    window: &'a Window,
    spread: Spread,
    scale: f64,
    parent: [f64; D],
    /// The offsets that reach the window's bounding box, and the highest density among them.
    offsets: Bounds<D>,
    peak: f64,
    /// The trials that stand for one offspring: 1 if they are offspring, and fewer if they are uniform
    /// in `offsets` and thinned by the density.
    pub trials: f64,
}

impl<'a, const D: usize> Offspring<'a, D> {
    #[inline]
    pub(crate) fn new(window: &'a Window, spread: Spread, scale: f64, parent: [f64; D]) -> Self {
        let bounds = window.bounds::<D>();
        let reach = reach(spread);
        let relative = |corner: [f64; D]| {
            from_fn(|axis| ((corner[axis] - parent[axis]) / scale).clamp(-reach, reach))
        };
        let offsets = Bounds {
            lower: relative(bounds.lower),
            upper: relative(bounds.upper),
        };
        let peak = spread.density(D, square(offsets.clamp([0.0; D])));
        Self {
            window,
            spread,
            scale,
            parent,
            offsets,
            peak,
            trials: (peak * offsets.volume()).min(1.0),
        }
    }

    /// An offspring, unless it misses the window.
    #[inline]
    pub(crate) fn trial(&self, rng: &mut Rng) -> Option<[f64; D]> {
        let offset = if self.trials < 1.0 {
            let offset = self.offsets.sample(rng);
            (rng.uniform() * self.peak < self.spread.density(D, square(offset)))
                .then_some(offset)?
        } else {
            offset(self.spread, rng)
        };
        Some(from_fn(|axis| {
            self.parent[axis] + self.scale * offset[axis]
        }))
        .filter(|&node| self.window.holds(node))
    }

    /// An offspring, given that it lies in the window.
    pub(crate) fn inside(&self, rng: &mut Rng) -> Result<[f64; D]> {
        (0..MAX_TRIES).find_map(|_| self.trial(rng)).ok_or_else(|| {
            Error::unreachable("hardly any point at that distance from its center lands in the window. Change the distance, or widen the window")
        })
    }
}
