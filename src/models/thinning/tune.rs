//! Choosing k and the radius for a target, as Schilcher et al. (2008) propose.
//!
//! One number, the *strength*, sets both. At 0 every parent is kept, and at 1 the densest hundredth,
//! in ever wider neighborhoods. Each layout that misses the target changes the strength by its miss.

use super::rule::Rule;
use crate::base::error::Result;
use crate::base::random;
use crate::base::special::{ball_radius, bisect, poisson_tail};
use crate::geometry::Edge;
use crate::models::request::Request;
use crate::models::sample::Sample;
use crate::models::target::{Search, Target};

/// The fraction of the parents that survive at full strength, and at none.
const LEAST_KEPT: f64 = 0.01;
const MOST_KEPT: f64 = 0.999;

/// k at full strength, per node. All survivors then fit into about one neighborhood.
const MOST_NEIGHBORS: f64 = 4.0;

/// The largest k that the model takes.
const LARGEST_K: f64 = 1e6;

/// Pairs of parents that one layout may compare, about a second's work. For large counts, this
/// limits the strength.
const MAX_PAIRS: f64 = 3e9;

/// The first strength, for each unit of the target.
const FIRST_GUESS: f64 = 0.5;

/// The change of the strength for each unit of a miss. Layouts scatter, so it corrects only in part.
const GAIN: f64 = 0.7;

/// So many layouts that stay too even at the greatest strength put the target out of reach.
const MOST_TOO_WEAK: usize = 40;

/// Between misses on both sides it is only a matter of time, so the search goes on this much longer.
const PATIENCE_BETWEEN_MISSES: f64 = 20.0;

/// What a layout costs, for the search's budget.
const NANOSECONDS_PER_PARENT: f64 = 30.0;
const NANOSECONDS_PER_PAIR: f64 = 0.5;

/// The streams of the count, and of the order of the nodes.
const COUNT_STREAM: u64 = 0;
const SHUFFLE_STREAM: u64 = 1;

pub(super) fn sample(request: &Request, target: Target) -> Result<Sample> {
    let edge = request.neighbor_edge()?;
    let size = request.size()?;
    let count = size.count_or_poisson(request.window, &mut request.rng(COUNT_STREAM)?);
    if count == 0 {
        return Ok(Sample::default());
    }
    let mut search = Search::new(target, count)?;
    let pairs = |strength: f64| count as f64 / kept(strength) * neighbors(strength, count) as f64;
    let strongest = bisect(0.0, 1.0, |strength| pairs(strength) > MAX_PAIRS);
    let mut strength = (FIRST_GUESS * target.value).min(strongest);
    let mut too_weak = 0;
    for draw in 1.. {
        let (sample, miss) = attempt(request, edge, &mut search, strength, draw)?;
        if target.is_met(miss) {
            return Ok(sample);
        }
        too_weak += usize::from(strength == strongest && miss < 0.0);
        let has_straddled = search.has_straddled();
        let patience = if has_straddled {
            PATIENCE_BETWEEN_MISSES
        } else {
            1.0
        };
        let cost = NANOSECONDS_PER_PARENT * count as f64 / kept(strength)
            + NANOSECONDS_PER_PAIR * pairs(strength);
        if !search.spend(cost, patience) || (too_weak > MOST_TOO_WEAK && !has_straddled) {
            break;
        }
        strength = (strength - GAIN * miss).clamp(0.0, strongest);
    }
    // A weak and a strong layout, for the range that the error gives.
    for strength in [
        0.0,
        bisect(0.0, strongest, |strength| {
            pairs(strength) > MAX_PAIRS / 10.0
        }),
    ] {
        attempt(request, edge, &mut search, strength, 0)?;
    }
    Err(search.out_of_reach("or use cluster"))
}

/// The fraction of the parents that survive.
fn kept(strength: f64) -> f64 {
    libm::pow(LEAST_KEPT, strength * strength.sqrt()).min(MOST_KEPT)
}

/// k, the neighbors that a parent needs.
fn neighbors(strength: f64, count: usize) -> usize {
    libm::pow(MOST_NEIGHBORS * count as f64, strength)
        .round()
        .min(LARGEST_K) as usize
}

/// One layout of this strength, and by how much it exceeds the target.
fn attempt(
    request: &Request,
    edge: Edge,
    search: &mut Search,
    strength: f64,
    draw: u64,
) -> Result<(Sample, f64)> {
    let count = search.count();
    let k = neighbors(strength, count);
    let kept = kept(strength);
    // The mean number of parents in a neighborhood at which that fraction has k neighbors.
    let in_ball = bisect(0.0, 2.0 * k as f64 + 20.0, |mean| {
        poisson_tail(k as f64, mean) >= kept
    });
    let radius = ball_radius(2, in_ball * request.window.volume() * kept / count as f64);
    let mut sample = Rule {
        k,
        radius,
        passes: Some(1),
    }
    .with_count::<2>(
        request.window,
        edge,
        count,
        random::derive(request.seed()?, draw),
    )?;
    // Sums depend on the order in their last bits, so the layout is measured as it will be returned.
    let mut nodes = sample.parts.concat();
    request
        .rng(SHUFFLE_STREAM)?
        .shuffle(nodes.as_chunks_mut::<2>().0);
    let miss = search.miss(nodes.as_chunks().0)?;
    sample.parts = vec![nodes];
    Ok((
        sample
            .in_random_order()
            .solved("k", k as f64)
            .solved("radius", radius),
        miss,
    ))
}
