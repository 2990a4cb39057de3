//! The sums of any [`Discrepancy`] in O(N log N).
//!
//! Multiplying out the pair term leaves three kinds of sums: products of moments, sums with one
//! absolute difference, which prefix sums along that axis give, and ΣΣ |x − x'| |y − y'|. The last
//! needs, for each point, the number and the summed y of the points below and to the left of it.

use super::kernels::{Discrepancy, Sums};
use super::unit::Unit;
use crate::base::error::Result;
use crate::base::parallel::mapped;
use crate::base::partition::{self, CACHED};
use crate::base::special::Sum;
use crate::base::{memory, parallel, progress, simd};

/// Each node of the prefix tree has 2^`DIGIT` entries.
const DIGIT: u32 = 3;
const WIDTH: usize = 1 << DIGIT;

/// The two lowest levels outgrow the cache, so their nodes are asked for this many points early.
const AHEAD: usize = 16;

const NANOSECONDS_PER_POINT: f64 = 10.0;

pub(super) fn sums(kernel: &Discrepancy, points: &[Unit]) -> Result<Sums> {
    // In these units y is a whole number that adds without rounding, with room for four times the sum.
    let scale = (1u64 << (61 - points.len().next_power_of_two().ilog2())) as f64;
    let centered = |_, [x, y]: Unit| [x - 0.5, ((y - 0.5) * scale) as i64 as f64 / scale];
    let range = [-0.5, 0.5];
    let by_y = partition::sorted(mapped(points, centered)?, range, |point| point[1])?;
    // Each point takes its rank in y along.
    let by_x = partition::sorted(
        mapped(&by_y, |rank, [x, y]| [x, y, rank as u32 as f64])?,
        range,
        |point| point[0],
    )?;

    let count = points.len() as f64;
    // Two tasks of equal size: each takes one axis, and one of the two passes through the tree.
    let halves = parallel::map(0..2, NANOSECONDS_PER_POINT * count, |half| {
        Ok(if half == 0 {
            (
                along(kernel, by_x.iter().map(|&[x, y, _]| (x, y))),
                dominated(&by_x, |_| 1, |x, y| x * y)?,
            )
        } else {
            (
                along(kernel, by_y.iter().map(|&[x, y]| (y, x))),
                dominated(&by_x, |y| (y * scale) as i64, |x, _| x)? / scale,
            )
        })
    })?;
    let (x, counts) = halves[0];
    let (y, heights) = halves[1];
    // ΣΣ |x − x'| |y − y'|.
    let both_gaps = 2.0 * (counts - heights - y.other_by_gaps);
    // The terms without an absolute difference, which factor into sums over single points.
    let separable = 2.0 * (count * x.own_by_own + x.other_own * y.other_own)
        + 2.0 * kernel.cross * (x.place_by_other_own * x.places + y.place_by_other_own * y.places)
        + kernel.cross * kernel.cross * x.place_by_other * x.place_by_other;
    Ok(Sums {
        singles: x.singles,
        pairs: separable - x.gap_pairs - y.gap_pairs + both_gaps,
    })
}

/// Sums along one axis. `place` is a point's coordinate on it, and `other` its other coordinate.
///
/// `own` is the kernel's function of that name, and `a_by_b` the sum of a times b over the points.
#[derive(Clone, Copy)]
struct Along {
    places: f64,
    other_own: f64,
    place_by_other: f64,
    place_by_other_own: f64,
    own_by_own: f64,
    singles: f64,
    /// ΣΣ other · |place − place'|.
    other_by_gaps: f64,
    /// ΣΣ (own(other) + own(other') + cross · other · other') · |place − place'|.
    gap_pairs: f64,
}

/// `points` are `(place, other)`, sorted by place.
fn along(kernel: &Discrepancy, points: impl ExactSizeIterator<Item = (f64, f64)>) -> Along {
    let count = points.len() as f64;
    let mut sums = [Sum::default(); 10];
    let mut rank = 0.0;
    for (place, other) in points {
        let own = kernel.own.at(other);
        // The first three sums, over the points before this one.
        let places = sums[0].value();
        let others = sums[1].value();
        let products = sums[2].value();
        // The point's distances to all others add up to this plus the sum of all places.
        let gaps = place * (2.0 * rank - count) - 2.0 * places;
        let terms = [
            place,
            other,
            place * other,
            own,
            place * own,
            kernel.own.at(place) * own,
            kernel.single.at(place) * kernel.single.at(other),
            other * gaps,
            own * gaps,
            other * (place * others - products),
        ];
        sums.iter_mut()
            .zip(terms)
            .for_each(|(sum, term)| sum.add(term));
        rank += 1.0;
    }
    let [
        places,
        others,
        place_by_other,
        other_own,
        place_by_other_own,
        own_by_own,
        singles,
        other_gaps,
        own_gaps,
        crossed,
    ] = sums.map(Sum::value);
    Along {
        places,
        other_own,
        place_by_other,
        place_by_other_own,
        own_by_own,
        singles,
        other_by_gaps: other_gaps + others * places,
        gap_pairs: 2.0 * (own_gaps + other_own * places + kernel.cross * crossed),
    }
}

/// Σ factor(x, y) · (4 · the weight below and to the left − 2 · the weight to the left).
///
/// The weights seen so far stand in a tree over the ranks in y. Each entry holds the weight of its
/// earlier siblings, so a query reads one entry a level and an update adds one vector a level.
fn dominated(
    by_x: &[[f64; 3]],
    weight: impl Fn(f64) -> i64,
    factor: impl Fn(f64, f64) -> f64,
) -> Result<f64> {
    /// For each entry of a node, the mask of the entries after it.
    const LATER: [[i64; WIDTH]; WIDTH] = {
        let mut masks = [[0; WIDTH]; WIDTH];
        let mut entry = 0;
        while entry < WIDTH * WIDTH {
            masks[entry / WIDTH][entry % WIDTH] = -((entry % WIDTH > entry / WIDTH) as i64);
            entry += 1;
        }
        masks
    };
    // The first node of each level, from the leaves up.
    let mut levels = Vec::new();
    let mut nodes = 0;
    let mut ranks = by_x.len();
    while ranks > 1 {
        levels.push(nodes);
        ranks = ranks.div_ceil(WIDTH);
        nodes += ranks;
    }
    // Nodes that straddle two cache lines are several times slower.
    let mut storage = memory::zeros::<i64>((nodes + 1) * WIDTH)?;
    let skipped = storage.as_ptr().addr().wrapping_neg() / size_of::<i64>() % WIDTH;
    let tree = storage[skipped..].as_chunks_mut::<WIDTH>().0;
    let mut sum = Sum::default();
    let mut left = 0;
    for chunk in by_x.chunks(CACHED) {
        progress::poll()?;
        simd::widened(
            #[inline(always)]
            || {
                for (index, &[x, y, rank]) in chunk.iter().enumerate() {
                    if let Some(later) = chunk.get(index + AHEAD) {
                        let node = simd::nearest_whole(later[2]) as usize >> DIGIT;
                        simd::prefetch(&tree[node]);
                        simd::prefetch(&tree[levels[1] + (node >> DIGIT)]);
                    }
                    let weight = weight(y);
                    let mut rank = simd::nearest_whole(rank) as usize;
                    let mut below = 0;
                    for &first in &levels {
                        let node = &mut tree[first + (rank >> DIGIT)];
                        let digit = rank % WIDTH;
                        below += node[digit];
                        *node = std::array::from_fn(|entry| {
                            node[entry].wrapping_add(LATER[digit][entry] & weight)
                        });
                        rank >>= DIGIT;
                    }
                    sum.add(factor(x, y) * (4 * below - 2 * left) as f64);
                    left += weight;
                }
            },
        );
    }
    Ok(sum.value())
}
