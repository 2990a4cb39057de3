//! Finding the rows that repeat the position of an earlier one.
//!
//! A hash set of a million points would cost more than parsing them. So their hashes are dealt onto
//! piles that fit the cache, and only the points whose hash occurs twice are compared.

use std::collections::HashSet;
use std::panic::resume_unwind;
use std::thread;

use crate::failure::Outcome;
use crate::read::{Sites, Tally};

const PILES: usize = 512;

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
    let shared = points.len() > 100_000 && inhomog::thread_limit() > 1;
    let (early, late) = points.split_at(points.len() / 2);
    let [early, late] = both(shared, [early, late], deal)?;
    let halves = [0..PILES / 2, PILES / 2..PILES];
    let repeats = both(shared, halves, |piles| {
        repeats(&early[piles.clone()], &late[piles])
    })?;
    let (mut seen, mut repeated) = (HashSet::new(), Tally::default());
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

/// `work` on each item; if `shared`, and a thread can start, at the same time.
fn both<I: Clone + Send, T: Send>(
    shared: bool,
    [first, second]: [I; 2],
    work: impl Fn(I) -> Outcome<T> + Sync,
) -> Outcome<[T; 2]> {
    thread::scope(|scope| {
        let (work, copy) = (&work, second.clone());
        let helper = shared.then(|| thread::Builder::new().spawn_scoped(scope, move || work(copy)));
        let first = work(first)?;
        let second = match helper {
            Some(Ok(helper)) => helper.join().unwrap_or_else(|panic| resume_unwind(panic)),
            _ => work(second),
        };
        Ok([first, second?])
    })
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

/// The hashes that occur more than once in a pair of piles, and 0, which marks a free place.
fn repeats(early: &[Vec<u32>], late: &[Vec<u32>]) -> Outcome<Vec<u32>> {
    let (mut found, mut table) = (Vec::new(), Vec::new());
    for (early, late) in early.iter().zip(late) {
        let size = (8 * (early.len() + late.len())).next_power_of_two();
        table.clear();
        table.try_reserve(size)?;
        table.resize(size, 0);
        for &hash in early.iter().chain(late) {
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
