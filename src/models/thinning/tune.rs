//! Choosing k and the radius for a target, as Schilcher et al. (2008) propose.
//!
//! One dial runs from keeping every parent to keeping the densest hundredth, in ever wider
//! neighborhoods. Each layout that misses the target turns the dial by its miss.

use super::Rule;
use crate::base::error::Result;
use crate::base::random;
use crate::base::special::{ball_radius, bisect, poisson_tail};
use crate::geometry::Edge;
use crate::models::request::{Request, Sample};
use crate::models::target::{Search, Target};

/// The share of parents that survive at the end of the dial.
const LEAST_KEPT: f64 = 0.01;

/// k at the end of the dial, per node. All survivors then fit into about one neighborhood.
const MOST_NEIGHBORS: f64 = 4.0;

/// Pairs of parents that one layout may compare, about a second's work. This ends the dial early for large counts.
const MAX_PAIRS: f64 = 3e9;

pub(super) fn sample(request: &Request, target: Target) -> Result<Sample> {
    let edge = request.neighbor_edge()?;
    let count = request.count_or_poisson(&mut request.rng(0))?;
    request.finish()?;
    if count == 0 {
        return Ok(Sample::default());
    }
    let mut search = Search::new(target, count)?;
    let pairs = |dial: f64| count as f64 / kept(dial) * neighbors(dial, count) as f64;
    let end = bisect(0.0, 1.0, |dial| pairs(dial) > MAX_PAIRS);
    let mut dial = (0.5 * target.value).min(end);
    let mut beyond_the_end = 0;
    for draw in 1.. {
        let (sample, miss) = attempt(request, edge, &mut search, dial, draw)?;
        if target.is_met(miss) {
            return Ok(sample);
        }
        beyond_the_end += usize::from(dial == end && miss < 0.0);
        // Between misses on both sides it is only a matter of time, so the search goes on for longer.
        let patience = if search.has_straddled() { 20.0 } else { 1.0 };
        if !search.spend(
            30.0 * count as f64 / kept(dial) + 0.5 * pairs(dial),
            patience,
        ) || (beyond_the_end > 40 && !search.has_straddled())
        {
            break;
        }
        dial = (dial - 0.7 * miss).clamp(0.0, end);
    }
    // Both ends of the dial, for the range that the error gives.
    for dial in [0.0, bisect(0.0, end, |dial| pairs(dial) > MAX_PAIRS / 10.0)] {
        attempt(request, edge, &mut search, dial, 0)?;
    }
    Err(search.out_of_reach("or use cluster"))
}

fn kept(dial: f64) -> f64 {
    libm::pow(LEAST_KEPT, dial * dial.sqrt()).min(0.999)
}

fn neighbors(dial: f64, count: usize) -> usize {
    libm::pow(MOST_NEIGHBORS * count as f64, dial)
        .round()
        .min(1e6) as usize
}

/// One layout at this setting of the dial, and by how much it exceeds the target.
fn attempt(
    request: &Request,
    edge: Edge,
    search: &mut Search,
    dial: f64,
    draw: u64,
) -> Result<(Sample, f64)> {
    let count = search.count();
    let k = neighbors(dial, search.count());
    let kept = kept(dial);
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
        random::derive(request.seed, draw),
    )?;
    // Sums depend on the order in their last bits, so the layout is measured as it will be returned.
    let mut nodes = sample.parts.concat();
    request.rng(1).shuffle(nodes.as_chunks_mut::<2>().0);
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
