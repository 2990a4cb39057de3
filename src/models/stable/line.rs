//! The stable process on a line, where a cell is the interval between two midpoints.
//!
//! Nodes keep their order, so a step carries a difference to the next node and no further. A piece
//! of the line can therefore make all its steps on its own, given one more node a step on each side.

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::{memory, parallel, partition, progress};
use crate::geometry::voronoi::{Space, label_of};

/// Nodes in one piece; with their streams they fit the cache.
const PIECE: usize = 16_384;

/// `D` is 1.
pub(super) fn evolve<const D: usize>(
    nodes: Vec<[f64; D]>,
    space: Space<D>,
    steps: usize,
    seed: u64,
) -> Result<Vec<[f64; D]>> {
    let extent = crate::geometry::Bounds::around(nodes.iter().copied());
    let start = partition::sorted(nodes, [extent.lower[0], extent.upper[0]], |node| node[0])?;
    let count = start.len();
    let piece = PIECE.max(8 * steps);
    let mut moved = memory::zeros::<[f64; D]>(count)?;
    parallel::for_each(
        moved.chunks_mut(piece).enumerate(),
        2.0 * (count * steps) as f64,
        |(index, out)| {
            let own = (index * piece) as isize;
            let whole = out.len() == count;
            let mut from = own - steps as isize;
            let mut to = own + (out.len() + steps) as isize;
            if whole || !matches!(space, Space::Torus(_)) {
                from = from.max(0);
                to = to.min(count as isize);
            }
            let period = if let Space::Torus(torus) = space {
                torus.sides()[0]
            } else {
                0.0
            };
            let original = |at: isize| at.rem_euclid(count as isize) as usize;
            let mut places =
                memory::collect((from..to).map(|at| {
                    start[original(at)][0] + at.div_euclid(count as isize) as f64 * period
                }))?;
            let label = |at: usize| {
                if let Space::Plane { .. } = space {
                    label_of(start[at])
                } else {
                    at as u64
                }
            };
            let mut streams =
                memory::collect((from..to).map(|at| Rng::derive(seed, label(original(at)))))?;
            for _ in 0..steps {
                progress::poll()?;
                let first = places[0];
                let last = places[places.len() - 1];
                let ends = match space {
                    Space::Torus(_) if whole => {
                        [0.5 * (first + last - period), 0.5 * (first + last + period)]
                    }
                    Space::Inside(window) => [
                        if from == 0 { window.lower()[0] } else { first },
                        if to == count as isize {
                            window.upper()[0]
                        } else {
                            last
                        },
                    ],
                    _ => [first, last],
                };
                step(&mut places, &mut streams, ends);
            }
            for (node, &place) in out.iter_mut().zip(&places[(own - from) as usize..]) {
                *node = match space {
                    Space::Torus(torus) => torus.wrap([place; D]),
                    Space::Inside(window) => window.bounds().clamp([place; D]),
                    Space::Plane { .. } => [place; D],
                };
            }
            Ok(())
        },
    )?;
    Ok(moved)
}

/// `ends` are where the first cell begins and the last one ends.
fn step(places: &mut [f64], streams: &mut [Rng], ends: [f64; 2]) {
    let mut left = ends[0];
    for (index, stream) in streams.iter_mut().enumerate() {
        let right = places
            .get(index + 1)
            .map_or(ends[1], |next| 0.5 * (places[index] + next));
        places[index] = left + stream.uniform() * (right - left);
        left = right;
    }
}
