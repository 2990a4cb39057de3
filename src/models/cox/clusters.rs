//! Poisson clusters of any spread and any law of sizes, exactly, without drawing beyond the window.
//!
//! Only clusters with a node in the window matter (Brix and Kendall 2002). Each is met through its first
//! such node: propose a node, work back to its parent and to its siblings, and keep them all if no sibling
//! in the window comes before it. The cost is that of the nodes, however wide the clusters are.

use std::array::from_fn;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::random::Rng;
use crate::geometry::{Bounds, Edge, Window, distance_squared};
use crate::models::placement::stream::Stream;
use crate::models::request::{Request, Sample};
use crate::theory::curves::clusters::Spread;

/// Scales beyond this many window diagonals give independent nodes already, and would lose precision.
const WIDEST: f64 = 1e9;
const WIDEST_WRAPPED: f64 = 1e3;

/// Tries to land one offspring inside a window with `edge=border`.
const MAX_TRIES: usize = 10_000_000;

/// The offspring's greatest distance from their parent along an axis, in scales. The normal law has
/// 2·10⁻⁹ beyond.
pub(super) fn reach(spread: Spread) -> f64 {
    match spread {
        Spread::Gauss => 6.0,
        Spread::Ball => 1.0,
        Spread::Cauchy => f64::INFINITY,
    }
}

/// An offspring's offset from its parent, in scales.
#[inline]
pub(in crate::models) fn offset<const D: usize>(spread: Spread, rng: &mut Rng) -> [f64; D] {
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

pub(super) fn square<const D: usize>(offset: [f64; D]) -> f64 {
    distance_squared(offset, [0.0; D])
}

/// The offspring of one parent that land in a window.
pub(in crate::models) struct Brood<'a, const D: usize> {
    window: &'a Window,
    spread: Spread,
    scale: f64,
    parent: [f64; D],
    /// The offsets that reach the window's bounding box, and the highest density among them.
    offsets: Bounds<D>,
    peak: f64,
    /// The trials that stand for one offspring: 1 if they are offspring, and fewer if they are uniform
    /// in `offsets` and thinned by the density.
    trials: f64,
}

impl<'a, const D: usize> Brood<'a, D> {
    #[inline]
    pub(in crate::models) fn new(
        window: &'a Window,
        spread: Spread,
        scale: f64,
        parent: [f64; D],
    ) -> Self {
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

    #[inline]
    fn trial(&self, rng: &mut Rng) -> Option<[f64; D]> {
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
    pub(in crate::models) fn inside(&self, rng: &mut Rng) -> Result<[f64; D]> {
        (0..MAX_TRIES).find_map(|_| self.trial(rng)).ok_or_else(|| {
            Error::unreachable("hardly any point at that distance from its center lands in the window. Change the distance, or widen the window")
        })
    }
}

/// Draws clusters. `siblings` gives the mean size of the cluster to which a typical node belongs.
pub(super) fn sample<const D: usize>(
    request: &Request,
    edge: Edge,
    spread: Spread,
    scale: f64,
    siblings: impl Fn(&mut Rng) -> f64 + Sync,
) -> Result<Sample> {
    let window = request.window;
    let bounds = request.window.bounds::<D>();
    let scale = scale.min(
        bounds.diagonal()
            * if edge == Edge::Wrap {
                WIDEST_WRAPPED
            } else {
                WIDEST
            },
    );
    let propose = |rng: &mut Rng, nodes: &mut Vec<[f64; D]>| {
        let start = window.sample::<D>(rng);
        let mean = siblings(rng);
        let turn = rng.uniform();
        let before = mean * turn;
        let after = mean * (1.0 - turn);
        if edge == Edge::Plane {
            let back = offset::<D>(spread, rng);
            let brood = Brood::new(
                window,
                spread,
                scale,
                from_fn(|axis| start[axis] - scale * back[axis]),
            );
            if (0..rng.poisson(before * brood.trials)).any(|_| brood.trial(rng).is_some()) {
                return Ok(());
            }
            let later = rng.poisson(after * brood.trials);
            memory::reserve(nodes, 1 + later)?;
            nodes.push(start);
            nodes.extend((0..later).filter_map(|_| brood.trial(rng)));
        } else if before < 40.0 && rng.exponential() > before {
            // Every offspring lies in the window, so the proposal can be the parent.
            let brood = Brood::new(window, spread, scale, start);
            for _ in 0..=rng.poisson(after) {
                let node = if edge == Edge::Wrap {
                    let offset = offset::<D>(spread, rng);
                    bounds.wrap(from_fn(|axis| start[axis] + scale * offset[axis]))
                } else {
                    brood.inside(rng)?
                };
                memory::push(nodes, node)?;
            }
        }
        Ok(())
    };
    Stream::new(request.seed, 100.0, propose).of_size(window, request.size()?)
}
