//! The Order rule: a node's index says nothing about its place.

use crate::error::Result;
use crate::geometry::by_dimension;
use crate::memory;
use crate::piles::{self, CACHED, MAX_PILES};
use crate::random::{self, Rng};

/// Joins a sampler's `parts`, in uniformly random order if there is a `seed`.
pub(super) fn join(
    mut parts: Vec<Vec<f64>>,
    dimension: usize,
    seed: Option<u64>,
) -> Result<Vec<f64>> {
    let len: usize = parts.iter().map(Vec::len).sum();
    if let Some(seed) = seed
        && len > 2 * CACHED * dimension
    {
        return by_dimension!(dimension, D => shuffle_in_piles::<D>(parts, len / D, seed));
    }
    let mut coords = if parts.is_empty() {
        Vec::new()
    } else {
        parts.remove(0)
    };
    let rest = len - coords.len();
    memory::reserve(&mut coords, rest)?;
    parts.iter().for_each(|part| coords.extend_from_slice(part));
    if let Some(seed) = seed {
        by_dimension!(dimension, D => Rng::derive(seed, 0).shuffle(coords.as_chunks_mut::<D>().0));
    }
    Ok(coords)
}

/// Deals each node to a random pile and shuffles each pile, which is a uniform permutation
/// (Rao 1961, Sandelius 1962) that stays in the cache and runs in parallel.
fn shuffle_in_piles<const D: usize>(
    mut parts: Vec<Vec<f64>>,
    count: usize,
    seed: u64,
) -> Result<Vec<f64>> {
    let piles = (count / CACHED).next_power_of_two().min(MAX_PILES);
    let hands = parts
        .iter_mut()
        .flat_map(|part| part.as_chunks_mut::<D>().0.chunks_mut(CACHED))
        .collect();
    let label = |hand: usize, _: &[[f64; D]], labels: &mut [u8]| {
        let mut rng = Rng::derive(random::derive(seed, 1), hand as u64);
        labels.as_chunks_mut().0.fill_with(|| {
            rng.bits()
                .to_le_bytes()
                .map(|byte| byte & (piles - 1) as u8)
        });
    };
    let nodes = piles::deal(hands, piles, label, |(), pile, nodes| {
        Rng::derive(random::derive(seed, 2), pile as u64).shuffle(nodes);
        Ok(())
    })?;
    Ok(nodes.into_flattened())
}
