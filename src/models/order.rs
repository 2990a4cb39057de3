//! The Order rule: a node's index says nothing about its place.

use crate::error::Result;
use crate::geometry::by_dimension;
use crate::random::{self, Rng};
use crate::{memory, parallel};

/// Nodes that one shuffle handles within the processor's cache.
const CACHED: usize = 16_384;

/// The most piles; a pile's number takes one byte.
const MAX_PILES: usize = 256;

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
    let work = 3.0 * count as f64;
    let mut hands: Vec<&mut [[f64; D]]> = parts
        .iter_mut()
        .flat_map(|part| part.as_chunks_mut().0.chunks_mut(CACHED))
        .collect();
    let deal_seed = random::derive(seed, 1);
    let starts = parallel::map_with(
        hands.iter_mut().enumerate(),
        work,
        <(Vec<_>, Vec<u8>)>::default,
        |(copy, dealt), (index, hand)| {
            let mut rng = Rng::derive(deal_seed, index as u64);
            memory::grow(dealt, hand.len().next_multiple_of(8))?;
            for bytes in &mut dealt.as_chunks_mut::<8>().0[..hand.len().div_ceil(8)] {
                *bytes = rng
                    .bits()
                    .to_le_bytes()
                    .map(|byte| byte & (piles - 1) as u8);
            }
            let mut next = [0u32; MAX_PILES + 1];
            dealt[..hand.len()]
                .iter()
                .for_each(|&pile| next[usize::from(pile) + 1] += 1);
            (0..piles).for_each(|pile| next[pile + 1] += next[pile]);
            let starts = memory::copy(&next[..=piles])?;
            copy.clear();
            memory::reserve(copy, hand.len())?;
            copy.extend_from_slice(hand);
            for (&node, &pile) in copy.iter().zip(dealt.iter()) {
                hand[next[usize::from(pile)] as usize] = node;
                next[usize::from(pile)] += 1;
            }
            Ok(starts)
        },
    )?;
    let run = |hand: usize, pile: usize| {
        &hands[hand][starts[hand][pile] as usize..starts[hand][pile + 1] as usize]
    };
    let mut nodes = memory::zeros::<[f64; D]>(count)?;
    let mut rest = &mut nodes[..];
    let piles = (0..piles).map(|pile| {
        let len = (0..hands.len()).map(|hand| run(hand, pile).len()).sum();
        (pile, rest.split_off_mut(..len).unwrap_or_default())
    });
    let pile_seed = random::derive(seed, 2);
    parallel::for_each(piles, work, |(pile, out)| {
        let mut filled = 0;
        for run in (0..hands.len()).map(|hand| run(hand, pile)) {
            out[filled..filled + run.len()].copy_from_slice(run);
            filled += run.len();
        }
        Rng::derive(pile_seed, pile as u64).shuffle(out);
        Ok(())
    })?;
    Ok(nodes.into_flattened())
}
