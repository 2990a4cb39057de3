//! The Count rule for models whose survivors only grow as parents arrive: stop at the n-th survivor.

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::special::ball_volume;
use crate::base::{memory, parallel};
use crate::geometry::{Edge, Window};
use crate::models::sample::Sample;

/// The factor by which parents are added while too few survive a thinning.
pub(crate) const GROWTH: f64 = 1.2;

/// A node, and the time from which on it survives.
pub(crate) type Survivor<const D: usize> = ([f64; D], f64);

/// Whether the parents so far leave enough survivors.
pub(crate) enum Outcome {
    Reached(Sample),
    /// There are never more than these.
    TooFew(usize),
}

/// The `count` earliest survivors.
///
/// One parent can make several survive at once; of those, a random few complete the count.
pub(crate) fn earliest<const D: usize>(
    parts: &[Vec<Survivor<D>>],
    count: usize,
    rng: &mut Rng,
) -> Result<Outcome> {
    let total = parts.iter().map(Vec::len).sum();
    if total < count {
        return Ok(Outcome::TooFew(total));
    }
    // The bits of times sort as the times do, and faster.
    let mut times = memory::with_capacity(total)?;
    parts
        .iter()
        .for_each(|part| times.extend(part.iter().map(|(_, time)| time.to_bits())));
    let stop = f64::from_bits(*times.select_nth_unstable(count - 1).1);
    drop(times);
    let split = parallel::map(parts.iter(), 2.0 * total as f64, |part| {
        let mut earlier = memory::with_capacity(part.len())?;
        let mut last = Vec::new();
        for &(node, time) in part {
            if time < stop {
                earlier.push(node);
            } else if time == stop {
                last.push(node);
            }
        }
        Ok((earlier, last))
    })?;
    let (mut nodes, last): (Vec<_>, Vec<_>) = split.into_iter().unzip();
    let mut last = last.concat();
    rng.shuffle(&mut last);
    last.truncate(count - nodes.iter().map(Vec::len).sum::<usize>());
    nodes.push(last);
    Ok(Outcome::Reached(
        Sample::from_parts(nodes).solved("parent_intensity", stop),
    ))
}

/// About the volume in which a node's neighbors can lie: a ball, unless the window is narrower.
pub(crate) fn neighborhood(window: &Window, edge: Edge, radius: f64) -> f64 {
    let ball = ball_volume(window.dimension(), radius);
    if edge == Edge::Plane {
        return ball;
    }
    let sides = window
        .upper()
        .iter()
        .zip(window.lower())
        .map(|(upper, lower)| upper - lower);
    let within: f64 = sides.map(|side| side.min(2.0 * radius)).product();
    ball.min(within).min(window.volume())
}
