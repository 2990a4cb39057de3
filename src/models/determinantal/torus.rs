//! The Count and Edge rules for a sampler that draws on a torus.

use std::array::from_fn;

use super::fourier::{FRACTION, Turns};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::simd::lesser;
use crate::base::{limits, progress};
use crate::geometry::{Edge, Window};
use crate::models::sample::{Sample, Size};

/// The most nodes on the torus. Time grows with their cube: these take up to a minute, and 800 MB.
const MAX_NODES: f64 = 10_000.0;

/// Places at which the window is laid on one torus in search of the count, and tori that are tried.
const SHIFTS: usize = 4_000;
const TORI: usize = 20;

/// What a kernel is asked to draw.
pub(super) struct Torus<const D: usize> {
    pub sides: [f64; D],
    /// The mean number of nodes.
    pub mean: f64,
    /// Their exact number, if it is fixed.
    pub count: Option<usize>,
}

/// The part of the pattern that is asked for.
pub(super) struct View<'a> {
    pub window: &'a Window,
    pub edge: Edge,
    pub size: Size,
}

/// The nodes of a view, from a sampler that can `draw` a torus.
///
/// Nodes further apart than `reach` are as good as independent. Unless the window wraps, it is cut from
/// a torus that is larger by that much, and laid at random places until it holds the count.
pub(super) fn sample<const D: usize>(
    View { window, edge, size }: View,
    reach: f64,
    rng: &mut Rng,
    draw: impl Fn(&Torus<D>, &mut Rng) -> Result<Vec<Turns>>,
) -> Result<Sample> {
    let intensity = size.intensity(window);
    let wanted = match size {
        Size::Count(count) => Some(count),
        Size::Intensity(_) => None,
    };
    if intensity == 0.0 {
        return Ok(Sample::default());
    }
    let bounds = window.bounds::<D>();
    // Around a side shorter than the reach, a node would repel itself.
    let wraps = bounds
        .sides()
        .map(|side| edge == Edge::Wrap && side >= reach);
    let sides: [f64; D] = from_fn(|axis| match bounds.sides()[axis] {
        side if wraps[axis] => side,
        side => side.max(reach) + reach,
    });
    let mean = intensity * sides.iter().product::<f64>();
    limits::check(
        mean.round(),
        MAX_NODES,
        "determinantal nodes, with any around the window,",
        "Ask for fewer, or use stable, strauss or matern2",
    )?;
    for _ in 0..TORI {
        let count = wanted.map(|count| {
            if wraps == [true; D] {
                count
            } else {
                rng.round(mean).max(count)
            }
        });
        let points = draw(&Torus { sides, mean, count }, rng)?;
        for _ in 0..SHIFTS {
            progress::poll()?;
            let shift: Turns = from_fn(|_| rng.bits());
            let place = |point: &Turns| -> [f64; D] {
                from_fn(|axis| {
                    let fraction = (point[axis].wrapping_add(shift[axis]) >> 11) as i64 as f64
                        * (2048.0 * FRACTION);
                    let x = bounds.lower[axis] + fraction * sides[axis];
                    if wraps[axis] {
                        lesser(x, bounds.upper[axis])
                    } else {
                        x
                    }
                })
            };
            let nodes = points.iter().map(place).filter(|&node| window.holds(node));
            if wanted.is_none_or(|count| nodes.clone().count() == count) {
                return Ok(Sample::new(nodes.collect()));
            }
        }
    }
    Err(Error::unreachable(
        "no view of the pattern holds exactly this count. Give intensity in its place",
    ))
}
