//! Finding the rows that repeat the position of an earlier one.
//!
//! A hash set of a million points would cost more than parsing them. So their hashes are dealt onto
//! piles that fit the cache, and only the points whose hash occurs twice are compared.

use std::collections::HashSet;

use crate::failure::Outcome;
use crate::read::{Sites, Tally};

const PILES: usize = 256;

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
    // Adding 0 turns -0 into 0, to which it is equal.
    let points = sites.coords.as_chunks::<D>().0.iter();
    let keys = points.map(|point| point.map(|value| (value + 0.0).to_bits()));
    let suspects = repeated_hashes(keys.clone().map(hash))?;
    let (mut seen, mut repeated) = (HashSet::new(), Tally::default());
    for (key, &line) in keys.zip(&sites.lines) {
        if suspects[hash(key) as usize % FLAGS] {
            seen.try_reserve(1)?;
            if !seen.insert(key) {
                repeated.add(line);
            }
        }
    }
    Ok(repeated)
}

#[inline]
fn hash<const D: usize>(key: [u64; D]) -> u64 {
    let mix = |bits: u64| {
        let product = u128::from(bits) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    };
    mix(key.iter().fold(0, |hash, bits| mix(hash ^ bits)))
}

/// Flags the low bits of every hash that occurs more than once, and of very few others.
fn repeated_hashes(hashes: impl ExactSizeIterator<Item = u64>) -> Outcome<Box<[bool]>> {
    let mut piles: [Vec<u32>; PILES] = std::array::from_fn(|_| Vec::new());
    for pile in &mut piles {
        pile.try_reserve(hashes.len() / PILES * 9 / 8)?;
    }
    for hash in hashes {
        let pile = &mut piles[(hash >> 32) as usize % PILES];
        pile.try_reserve(1)?;
        pile.push(hash as u32);
    }
    // The table is open-addressed, and 0 marks a free place; so a hash of 0 is always a suspect.
    let (mut flags, mut table) = (vec![false; FLAGS].into_boxed_slice(), Vec::new());
    for pile in &piles {
        let size = (8 * pile.len()).next_power_of_two();
        table.clear();
        table.try_reserve(size)?;
        table.resize(size, 0);
        for &hash in pile {
            let mut at = hash as usize & (size - 1);
            while table[at] != 0 && table[at] != hash {
                at = (at + 1) & (size - 1);
            }
            if std::mem::replace(&mut table[at], hash) == hash {
                flags[hash as usize % FLAGS] = true;
            }
        }
    }
    Ok(flags)
}
