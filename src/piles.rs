//! Rearranging large arrays through piles that fit the cache: the shuffle and the sort build on it.

use bytemuck::Zeroable;

use crate::error::Result;
use crate::simd::{greater, lesser};
use crate::{memory, parallel};

/// Items that one task handles within the processor's cache.
pub(crate) const CACHED: usize = 16_384;

/// The most piles; a pile's number takes one byte.
pub(crate) const MAX_PILES: usize = 256;

/// Deals all items of `hands` onto `piles` piles, and returns those one after another.
///
/// `label(hand's index, hand, labels)` names each item's pile; `labels` is padded to whole words.
/// `finish(buffers, pile's number, pile)` then rearranges each pile. Both steps run in parallel.
pub(crate) fn deal<T: Zeroable + Copy + Send + Sync, S: Default>(
    mut hands: Vec<&mut [T]>,
    piles: usize,
    label: impl Fn(usize, &[T], &mut [u8]) + Sync,
    finish: impl Fn(&mut S, usize, &mut [T]) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    let count = hands.iter().map(|hand| hand.len()).sum();
    let work = 4.0 * count as f64;
    let starts = parallel::map_with(
        hands.iter_mut().enumerate(),
        work,
        <(Vec<T>, Vec<u8>)>::default,
        |(copy, labels), (index, hand)| {
            memory::grow(labels, hand.len().next_multiple_of(8))?;
            label(index, hand, &mut labels[..hand.len().next_multiple_of(8)]);
            let mut next = [0u32; MAX_PILES + 1];
            labels[..hand.len()]
                .iter()
                .for_each(|&pile| next[usize::from(pile) + 1] += 1);
            (0..piles).for_each(|pile| next[pile + 1] += next[pile]);
            let starts = memory::copy(&next[..=piles])?;
            memory::assign(copy, hand)?;
            for (&item, &pile) in copy.iter().zip(labels.iter()) {
                hand[next[usize::from(pile)] as usize] = item;
                next[usize::from(pile)] += 1;
            }
            Ok(starts)
        },
    )?;
    let runs = |pile: usize| {
        hands
            .iter()
            .zip(&starts)
            .map(move |(hand, starts)| &hand[starts[pile] as usize..starts[pile + 1] as usize])
    };
    let mut items = memory::zeros(count)?;
    let mut rest = &mut items[..];
    let piles = (0..piles).map(|pile| {
        (
            pile,
            rest.split_off_mut(..runs(pile).map(<[T]>::len).sum())
                .unwrap_or_default(),
        )
    });
    parallel::for_each_with(piles, work, S::default, |buffers, (pile, out)| {
        let mut filled = 0;
        for run in runs(pile) {
            out[filled..filled + run.len()].copy_from_slice(run);
            filled += run.len();
        }
        finish(buffers, pile, out)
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
    let scale = MAX_PILES as f64 / (range[1] - range[0]);
    let label = |_, hand: &[T], labels: &mut [u8]| {
        labels
            .iter_mut()
            .zip(hand)
            .for_each(|(label, item)| *label = ((key(item) - range[0]) * scale) as u8)
    };
    deal(
        items.chunks_mut(CACHED).collect(),
        MAX_PILES,
        label,
        |buckets: &mut Buckets<T>, _, pile| buckets.sort(pile, key, 0),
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
        let (count, span) = (items.len(), high - low);
        let scale = lesser(count as f64 / span, f64::MAX);
        if depth > 0 && span < f64::MIN_POSITIVE * count as f64 {
            items.sort_by(|a, b| key(a).total_cmp(&key(b)));
            return Ok(());
        }
        memory::assign(&mut self.copy, items)?;
        memory::grow(&mut self.homes, count)?;
        self.ends.clear();
        memory::grow(&mut self.ends, count + 2)?;
        let (homes, ends) = (&mut self.homes[..count], &mut self.ends[..]);
        for (home, item) in homes.iter_mut().zip(items.iter()) {
            *home = crate::simd::nearest_whole((key(item) - low) * scale);
            ends[*home as usize + 1] += 1;
        }
        let (mut total, mut crowded) = (0, Vec::new());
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
            let (item, mut slot) = (items[index], index);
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
    use crate::random::Rng;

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
