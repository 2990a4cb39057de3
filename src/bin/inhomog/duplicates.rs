//! Finding the rows that repeat the position of an earlier one.
//!
//! A hash set of a million points would cost more than parsing them. So their hashes are dealt onto
//! piles that fit the cache, and only the points whose hash occurs twice are compared.

use std::collections::HashSet;
use std::ops::Range;

use crate::failure::Outcome;
use crate::read::{Sites, Tally};
use crate::threads;

const PILES: usize = 512;

/// The points that one task deals, and the piles that one task searches.
const HAND: usize = 1 << 18;
const GROUP: usize = 32;

/// Hashes are looked up in a table of this many flags.
const FLAGS: usize = 1 << 16;

pub fn find(sites: &Sites) -> Outcome<Tally> {
    match sites.dimension {
        1 => among::<1>(sites),
        2 => among::<2>(sites),
        _ => among::<3>(sites),
    }
}

fn among<const D: usize>(sites: &Sites) -> Outcome<Tally> {
    let points = sites.coords.as_chunks::<D>().0;
    let most = points.len().div_ceil(HAND);
    let deals = threads::map(most, points.chunks(HAND), deal);
    let deals = deals.into_iter().collect::<Outcome<Vec<_>>>()?;
    let repeats = threads::map(most, (0..PILES).step_by(GROUP), |first| {
        repeats(&deals, first..first + GROUP)
    });
    let repeats = repeats.into_iter().collect::<Outcome<Vec<_>>>()?;
    let mut seen = HashSet::new();
    let mut repeated = Tally::default();
    if repeats.iter().all(Vec::is_empty) {
        return Ok(repeated);
    }
    let mut suspects = vec![false; FLAGS];
    for &hash in repeats.iter().flatten() {
        suspects[hash as usize % FLAGS] = true;
    }
    for (&point, &line) in points.iter().zip(&sites.lines) {
        if suspects[hash(point) as usize % FLAGS] {
            seen.try_reserve(1)?;
            if !seen.insert(key(point)) {
                repeated.add(line);
            }
        }
    }
    Ok(repeated)
}

/// Adding 0 turns -0 into 0, to which it is equal.
#[inline]
fn key<const D: usize>(point: [f64; D]) -> [u64; D] {
    point.map(|value| (value + 0.0).to_bits())
}

#[inline]
fn hash<const D: usize>(point: [f64; D]) -> u64 {
    let mix = |bits: u64| {
        let product = u128::from(bits) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    mix(key(point).iter().fold(0, |hash, bits| mix(hash ^ bits)))
}

/// The low half of each point's hash, on the pile that the high half names.
fn deal<const D: usize>(points: &[[f64; D]]) -> Outcome<[Vec<u32>; PILES]> {
    let mut piles: [Vec<u32>; PILES] = std::array::from_fn(|_| Vec::new());
    for pile in &mut piles {
        pile.try_reserve(points.len() / PILES * 9 / 8)?;
    }
    for hash in points.iter().copied().map(hash) {
        let pile = &mut piles[(hash >> 32) as usize % PILES];
        pile.try_reserve(1)?;
        pile.push(hash as u32);
    }
    Ok(piles)
}

/// The hashes that occur more than once on one of these `piles`, and 0, which marks a free place.
fn repeats(deals: &[[Vec<u32>; PILES]], piles: Range<usize>) -> Outcome<Vec<u32>> {
    let mut found = Vec::new();
    let mut table = Vec::new();
    for pile in piles {
        let parts = deals.iter().map(|deal| &deal[pile]);
        let size = (8 * parts.clone().map(Vec::len).sum::<usize>()).next_power_of_two();
        table.clear();
        table.try_reserve(size)?;
        table.resize(size, 0);
        for &hash in parts.flatten() {
            let mut at = hash as usize & (size - 1);
            while table[at] != 0 && table[at] != hash {
                at = (at + 1) & (size - 1);
            }
            if std::mem::replace(&mut table[at], hash) == hash {
                found.try_reserve(1)?;
                found.push(hash);
            }
        }
    }
    Ok(found)
}
