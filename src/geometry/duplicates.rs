//! Finding the points that repeat an earlier one, exactly or within a distance.
//!
//! Every file that is read is searched for exact duplicates, and a hash set of a million points would
//! cost more than parsing them. So their hashes are split into partitions that fit the cache, and
//! only the points whose hash occurs twice are compared.

use std::collections::HashSet;

use super::{Tree, by_dimension};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::{memory, parallel, progress};

const PARTITIONS: usize = 512;

/// The points whose hashes one task splits.
const CHUNK: usize = 1 << 18;

/// Up to this many points, the hash set alone is quicker.
const FEW: usize = 4096;

/// The hashes that occur twice are marked in a table of this many flags.
const FLAGS: usize = 1 << 16;

/// The indices, in rising order, of the points that lie within `distance` of an earlier one that is
/// not itself among them.
pub(crate) fn duplicates(coords: &[f64], dimension: usize, distance: f64) -> Result<Vec<usize>> {
    by_dimension!(dimension, D => among::<D>(coords.as_chunks().0, distance))
}

fn among<const D: usize>(points: &[[f64; D]], distance: f64) -> Result<Vec<usize>> {
    if distance == 0.0 {
        return exact(points);
    }
    let tree = Tree::new(points, None)?;
    let mut is_covered = memory::filled(points.len(), false)?;
    let mut found = Vec::new();
    for (index, &point) in points.iter().enumerate() {
        if index % 4096 == 0 {
            progress::poll()?;
        }
        if is_covered[index] {
            memory::push(&mut found, index)?;
        } else {
            tree.within(point, distance, |other, _| is_covered[other] = true);
        }
    }
    Ok(found)
}

fn exact<const D: usize>(points: &[[f64; D]]) -> Result<Vec<usize>> {
    let mut found = Vec::new();
    let mut is_suspect = Vec::new();
    if points.len() > FEW {
        let nanoseconds = 5.0 * points.len() as f64;
        let chunks = parallel::map(points.chunks(CHUNK), nanoseconds, split)?;
        let repeated =
            parallel::map_with(0..PARTITIONS, nanoseconds, Vec::new, |table, partition| {
                repeated_hashes(chunks.iter().map(|chunk| &chunk[partition][..]), table)
            })?;
        if repeated.iter().all(Vec::is_empty) {
            return Ok(found);
        }
        is_suspect = memory::filled(FLAGS, false)?;
        repeated
            .iter()
            .flatten()
            .for_each(|&hash| is_suspect[hash as usize % FLAGS] = true);
    }
    let mut seen = HashSet::new();
    for (index, &point) in points.iter().enumerate() {
        if is_suspect.is_empty() || is_suspect[hash(point) as usize % FLAGS] {
            seen.try_reserve(1).map_err(|_| {
                Error::new(
                    ErrorKind::OutOfMemory,
                    "there is not enough memory to find the duplicates",
                )
            })?;
            if !seen.insert(key(point)) {
                memory::push(&mut found, index)?;
            }
        }
    }
    Ok(found)
}

/// Adding 0 turns -0 into 0, to which it is equal.
#[inline]
fn key<const D: usize>(point: [f64; D]) -> [u64; D] {
    point.map(|value| (value + 0.0).to_bits())
}

#[inline]
fn hash<const D: usize>(point: [f64; D]) -> u64 {
    /// 2^64 over the golden ratio, as in Fibonacci hashing.
    const MULTIPLIER: u128 = 0x9e37_79b9_7f4a_7c15;
    let mix = |bits: u64| {
        let product = u128::from(bits) * MULTIPLIER;
        (product >> 64) as u64 ^ product as u64
    };
    mix(key(point).iter().fold(0, |hash, bits| mix(hash ^ bits)))
}

/// The low half of each point's hash, in the partition that the high half names.
fn split<const D: usize>(points: &[[f64; D]]) -> Result<Vec<Vec<u32>>> {
    let with_room = |_| memory::with_capacity(points.len() / PARTITIONS * 9 / 8);
    let mut partitions = (0..PARTITIONS).map(with_room).collect::<Result<Vec<_>>>()?;
    for hash in points.iter().copied().map(hash) {
        memory::push(
            &mut partitions[(hash >> 32) as usize % PARTITIONS],
            hash as u32,
        )?;
    }
    Ok(partitions)
}

/// The hashes that occur more than once in the `parts` of one partition, by open addressing in `table`.
/// 0 marks a free slot, and so always counts as repeated.
fn repeated_hashes<'a>(
    parts: impl Iterator<Item = &'a [u32]> + Clone,
    table: &mut Vec<u32>,
) -> Result<Vec<u32>> {
    let size = (8 * parts.clone().map(<[u32]>::len).sum::<usize>()).next_power_of_two();
    table.clear();
    memory::grow(table, size)?;
    let mut found = Vec::new();
    for &hash in parts.flatten() {
        let mut slot = hash as usize & (size - 1);
        while table[slot] != 0 && table[slot] != hash {
            slot = (slot + 1) & (size - 1);
        }
        if std::mem::replace(&mut table[slot], hash) == hash {
            memory::push(&mut found, hash)?;
        }
    }
    Ok(found)
}
