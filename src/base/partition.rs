//! Partitioning large arrays into parts that fit the cache: the shuffle and the sort build on it.

use bytemuck::Zeroable;

use crate::base::error::Result;
use crate::base::simd::{greater, lesser};
use crate::base::{memory, parallel};

/// Items that one task handles within the processor's cache.
pub(crate) const CACHED: usize = 16_384;

/// The most parts; a part's number takes one byte.
pub(crate) const MAX_PARTS: usize = 256;

/// Partitions all items of `chunks` into `parts` parts, and returns those one after another.
///
/// `label(chunk's index, chunk, labels)` names each item's part; `labels` is padded to whole words.
/// `finish(buffers, part's number, part)` then rearranges each part. Both steps run in parallel.
pub(crate) fn partition<T: Zeroable + Copy + Send + Sync, S: Default>(
    mut chunks: Vec<&mut [T]>,
    parts: usize,
    label: impl Fn(usize, &[T], &mut [u8]) + Sync,
    finish: impl Fn(&mut S, usize, &mut [T]) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    let count = chunks.iter().map(|chunk| chunk.len()).sum();
    let work = 4.0 * count as f64;
    let starts = parallel::map_with(
        chunks.iter_mut().enumerate(),
        work,
        <(Vec<T>, Vec<u8>)>::default,
        |(copy, labels), (index, chunk)| {
            memory::grow(labels, chunk.len().next_multiple_of(8))?;
            label(index, chunk, &mut labels[..chunk.len().next_multiple_of(8)]);
            let mut next = [0u32; MAX_PARTS + 1];
            labels[..chunk.len()]
                .iter()
                .for_each(|&part| next[usize::from(part) + 1] += 1);
            (0..parts).for_each(|part| next[part + 1] += next[part]);
            let starts = memory::copy(&next[..=parts])?;
            memory::assign(copy, chunk)?;
            for (&item, &part) in copy.iter().zip(labels.iter()) {
                chunk[next[usize::from(part)] as usize] = item;
                next[usize::from(part)] += 1;
            }
            Ok(starts)
        },
    )?;
    let runs = |part: usize| {
        chunks
            .iter()
            .zip(&starts)
            .map(move |(chunk, starts)| &chunk[starts[part] as usize..starts[part + 1] as usize])
    };
    let mut items = memory::zeros(count)?;
    let mut rest = &mut items[..];
    let parts = (0..parts).map(|part| {
        (
            part,
            rest.split_off_mut(..runs(part).map(<[T]>::len).sum())
                .unwrap_or_default(),
        )
    });
    parallel::for_each_with(parts, work, S::default, |buffers, (part, out)| {
        let mut filled = 0;
        for run in runs(part) {
            out[filled..filled + run.len()].copy_from_slice(run);
            filled += run.len();
        }
        finish(buffers, part, out)
    })?;
    Ok(items)
}

/// Sorts by a `key` that lies in `range`, keeping the order of equal keys.
///
/// It takes linear time unless the keys cluster on ever finer scales.
pub(crate) fn sorted<T: Zeroable + Copy + Send + Sync>(
    mut items: Vec<T>,
    range: [f64; 2],
    key: impl Fn(&T) -> f64 + Sync + Copy,
) -> Result<Vec<T>> {
    if items.len() <= 4 * CACHED {
        Buckets::default().sort(&mut items, key, 0)?;
        return Ok(items);
    }
    let scale = MAX_PARTS as f64 / (range[1] - range[0]);
    let label = |_, chunk: &[T], labels: &mut [u8]| {
        labels
            .iter_mut()
            .zip(chunk)
            .for_each(|(label, item)| *label = ((key(item) - range[0]) * scale) as u8)
    };
    partition(
        items.chunks_mut(CACHED).collect(),
        MAX_PARTS,
        label,
        |buckets: &mut Buckets<T>, _, part| buckets.sort(part, key, 0),
    )
}

/// The buffers of a bucket sort.
struct Buckets<T> {
    copy: Vec<T>,
    homes: Vec<u32>,
    ends: Vec<u32>,
}

impl<T> Default for Buckets<T> {
    fn default() -> Self {
        Self {
            copy: Vec::new(),
            homes: Vec::new(),
            ends: Vec::new(),
        }
    }
}

impl<T: Copy> Buckets<T> {
    /// Buckets up to this size are left to the insertion sort.
    const SMALL: usize = 16;

    fn sort(
        &mut self,
        items: &mut [T],
        key: impl Fn(&T) -> f64 + Copy,
        depth: usize,
    ) -> Result<()> {
        let (low, high) = items
            .iter()
            .map(key)
            .fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), key| {
                (lesser(low, key), greater(high, key))
            });
        if low >= high {
            return Ok(());
        }
        // Each level narrows a bucket's range 16-fold or more, so the depth is bounded.
        let count = items.len();
        let span = high - low;
        let scale = lesser(count as f64 / span, f64::MAX);
        if depth > 0 && span < f64::MIN_POSITIVE * count as f64 {
            items.sort_by(|a, b| key(a).total_cmp(&key(b)));
            return Ok(());
        }
        memory::assign(&mut self.copy, items)?;
        memory::grow(&mut self.homes, count)?;
        self.ends.clear();
        memory::grow(&mut self.ends, count + 2)?;
        let homes = &mut self.homes[..count];
        let ends = &mut self.ends[..];
        for (home, item) in homes.iter_mut().zip(items.iter()) {
            *home = crate::base::simd::nearest_whole((key(item) - low) * scale);
            ends[*home as usize + 1] += 1;
        }
        let mut total = 0;
        let mut crowded = Vec::new();
        for end in ends.iter_mut() {
            if *end as usize > Self::SMALL {
                memory::push(&mut crowded, total as usize..(total + *end) as usize)?;
            }
            total += *end;
            *end = total;
        }
        for (&item, &home) in self.copy.iter().zip(homes.iter()) {
            items[ends[home as usize] as usize] = item;
            ends[home as usize] += 1;
        }
        crowded
            .into_iter()
            .try_for_each(|bucket| self.sort(&mut items[bucket], key, depth + 1))?;
        for index in 1..count {
            let item = items[index];
            let mut slot = index;
            while slot > 0 && key(&items[slot - 1]) > key(&item) {
                items[slot] = items[slot - 1];
                slot -= 1;
            }
            items[slot] = item;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::random::Rng;

    #[test]
    fn sorts_like_the_standard_library_on_any_spread_of_keys() {
        let spreads: [fn(f64) -> f64; 4] = [
            |u| u,
            |u| (u * 5.0).floor() / 5.0,
            |u| libm::pow(u, 900.0),
            |u| 0.5 + 1e-13 * u,
        ];
        for (count, spread) in [0, 1, 50, 5000, 100_000]
            .into_iter()
            .flat_map(|count| spreads.map(|spread| (count, spread)))
        {
            let mut rng = Rng::derive(3, count as u64);
            let mut items: Vec<[f64; 2]> = (0..count)
                .map(|index| [spread(rng.uniform()), f64::from(index)])
                .collect();
            let ours = sorted(items.clone(), [0.0, 1.0], |item| item[0]).unwrap();
            items.sort_by(|a, b| a[0].total_cmp(&b[0]));
            assert!(ours == items, "{count} keys");
        }
    }
}
