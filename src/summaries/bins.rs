//! The radii of a summary function, sorted, with a constant-time search among them.

use std::ops::Range;

use crate::base::error::Result;
use crate::base::{memory, parallel};

/// Slots of the search table for each radius: enough that few slots hold two radii.
const SLOTS_PER_RADIUS: usize = 16;
/// The table stays within the second-level cache.
const MOST_SLOTS: usize = 1 << 16;
/// Evenly spaced radii are found in single precision if the last lies within this many steps of 0.
const MOST_STEPS: f64 = 20_000.0;
/// The error of that, as a fraction of the last radius, with room to spare.
const DOUBT: f64 = 5e-7;

/// In place of a bin that is yet to be searched for.
const UNSETTLED: u32 = u32::MAX;

/// Distinct radii in increasing order. Bin `k` holds the distances in `(radii[k - 1], radii[k]]`,
/// and bin `len()` those beyond the last radius.
pub(super) struct Bins {
    radii: Vec<f64>,
    /// The greatest squared distance of each bin, so that no square root is needed to bin one.
    ceilings: Vec<f64>,
    /// The first bin that each of the equal slots of squared distance can belong to.
    slots: Vec<u32>,
    slots_per_unit: f64,
    even: Option<Even>,
}

/// Evenly spaced radii, with lengths in their steps.
#[derive(Clone, Copy)]
struct Even {
    per_squared_step: f64,
    first: f32,
    /// A distance this near a radius is compared with the radius itself.
    doubt: f32,
}

impl Even {
    /// `None` unless the sorted `radii` are evenly spaced, in a range that single precision resolves.
    fn new(radii: &[f64]) -> Option<Self> {
        let first = radii[0];
        let last = radii[radii.len() - 1];
        let step = (last - first) / (radii.len() - 1) as f64;
        let steps = last / step;
        let is_on_step = |(index, radius): (usize, &f64)| {
            (radius - first - index as f64 * step).abs() < DOUBT / 10.0 * step
        };
        let is_even = (1e-100..1e100).contains(&step)
            && steps <= MOST_STEPS
            && radii.iter().enumerate().all(is_on_step);
        is_even.then(|| Self {
            per_squared_step: 1.0 / (step * step),
            first: (first / step) as f32,
            doubt: (DOUBT * (steps + 2.0)) as f32,
        })
    }
}

impl Bins {
    /// `radii` are finite, not negative and not empty, in any order.
    pub fn new(radii: &[f64]) -> Self {
        // The absolute value turns -0 into 0.
        let mut radii: Vec<f64> = radii.iter().map(|radius| radius.abs()).collect();
        radii.sort_unstable_by(f64::total_cmp);
        radii.dedup();
        let last = radii.len() - 1;
        let mut ceilings: Vec<f64> = radii.iter().map(|&radius| ceiling(radius)).collect();
        let count = (SLOTS_PER_RADIUS * radii.len()).min(MOST_SLOTS);
        let slots_per_unit = (count as f64 / ceilings[last]).min(f64::MAX);
        let mut slots = Vec::with_capacity(count + 2);
        for (bin, &ceiling) in ceilings.iter().enumerate() {
            let slot = ((ceiling * slots_per_unit) as usize).min(count);
            slots.resize(slots.len().max(slot + 1), bin as u32);
        }
        slots.push(radii.len() as u32);
        ceilings.push(f64::INFINITY);
        Self {
            even: Even::new(&radii),
            radii,
            ceilings,
            slots,
            slots_per_unit,
        }
    }

    pub fn len(&self) -> usize {
        self.radii.len()
    }

    pub fn radii(&self) -> &[f64] {
        &self.radii
    }

    /// The greatest radius.
    pub fn reach(&self) -> f64 {
        self.radii[self.len() - 1]
    }

    /// The greatest squared distance within the greatest radius.
    pub fn squared_reach(&self) -> f64 {
        self.ceilings[self.len() - 1]
    }

    /// The first radius that is at least the root of `squared`.
    #[inline(always)]
    pub fn of_squared(&self, squared: f64) -> usize {
        let slot = ((squared * self.slots_per_unit) as u32 as usize).min(self.slots.len() - 1);
        let mut bin = self.slots[slot] as usize;
        // One step without a branch covers nearly every case.
        bin += usize::from(squared > self.ceilings[bin]);
        if squared > self.ceilings[bin] {
            bin = self.search(squared);
        }
        bin
    }

    /// The bin of each of the `squared` distances. Evenly spaced radii need no search.
    ///
    /// The compiler makes vectors of this, where the caller has their instructions.
    #[inline(always)]
    pub fn assign(&self, squared: &[f64], bins: &mut [u32]) {
        /// Adding this leaves a whole number in the low bits.
        const SHIFT: f32 = (1 << 23) as f32;
        let bins = &mut bins[..squared.len()];
        let Some(even) = self.even else {
            bins.fill(UNSETTLED);
            return self.settle(squared, bins);
        };
        let last = self.len() as f32;
        // All bits are set in this as soon as one bin is unsettled.
        let mut all_bits = 0;
        for (bin, &squared) in bins.iter_mut().zip(squared) {
            // Half a step more turns rounding to the nearest into rounding up.
            let steps = ((squared * even.per_squared_step) as f32).sqrt() - (even.first - 0.5);
            let steps = if steps > 0.0 { steps } else { 0.0 };
            let steps = if steps < last { steps } else { last };
            let shifted = steps + SHIFT;
            let sure = (steps - (shifted - SHIFT)).abs() < 0.5 - even.doubt;
            *bin = if sure {
                shifted.to_bits() - SHIFT.to_bits()
            } else {
                UNSETTLED
            };
            all_bits |= *bin;
        }
        if all_bits == UNSETTLED {
            self.settle(squared, bins);
        }
    }

    /// Searches for the bins that are still unsettled.
    fn settle(&self, squared: &[f64], bins: &mut [u32]) {
        for (bin, &squared) in bins.iter_mut().zip(squared) {
            if *bin == UNSETTLED {
                *bin = self.of_squared(squared) as u32;
            }
        }
    }

    /// Adds one to the bin of each of the `squared` distances.
    #[inline(always)]
    pub fn tally(&self, squared: &[f64], counts: &mut [u64]) {
        let mut bins = [0; 128];
        for squared in squared.chunks(bins.len()) {
            self.assign(squared, &mut bins);
            // Loading several bins first keeps each count from waiting for the one before.
            let (groups, rest) = bins[..squared.len()].as_chunks::<8>();
            for &group in groups {
                for pair in bytemuck::cast::<_, [u64; 4]>(group) {
                    counts[pair as u32 as usize] += 1;
                    counts[(pair >> 32) as usize] += 1;
                }
            }
            rest.iter().for_each(|&bin| counts[bin as usize] += 1);
        }
    }

    #[cold]
    fn search(&self, squared: f64) -> usize {
        self.ceilings.partition_point(|&ceiling| ceiling < squared)
    }

    /// How many radii are at most `distance`: the first radius at which the border correction
    /// drops a place that lies `distance` from the boundary.
    #[inline]
    pub fn up_to(&self, distance: f64) -> usize {
        if distance >= self.reach() {
            return self.len();
        }
        self.radii.partition_point(|&radius| radius <= distance)
    }

    /// Puts one value a bin back into the order in which the caller gave the radii.
    pub fn in_order_of(&self, radii: &[f64], values: &[f64]) -> Vec<f64> {
        radii
            .iter()
            .map(|&radius| values[self.up_to(radius) - 1])
            .collect()
    }
}

/// The greatest number whose rounded square root is at most `radius`.
pub(super) fn ceiling(radius: f64) -> f64 {
    let mut squared = (radius * radius).min(f64::MAX);
    while squared.sqrt() > radius {
        squared = squared.next_down();
    }
    while squared.next_up().sqrt() <= radius {
        squared = squared.next_up();
    }
    squared
}

/// The running sums of `steps`.
pub(super) fn accumulate(steps: &[f64]) -> Vec<f64> {
    let add = |sum: &mut f64, step: &f64| {
        *sum += step;
        Some(*sum)
    };
    steps.iter().scan(0.0, add).collect()
}

/// For each radius, how many items are still in use. `exits[k]` of them drop out at radius `k`,
/// and the last entry counts those that never do.
pub(super) fn remaining(exits: &[f64]) -> Vec<f64> {
    // Summed from the end, so that weighted items leave exactly 0 once all are gone.
    let from_the_end: Vec<f64> = exits[1..].iter().rev().copied().collect();
    accumulate(&from_the_end).into_iter().rev().collect()
}

/// Cuts `0..items` into ranges, and adds up the `len` numbers that `task` gives for each.
///
/// The ranges depend on the sizes alone, so rounding does not depend on the number of threads.
pub(super) fn sum_over(
    items: usize,
    len: usize,
    nanoseconds: f64,
    task: impl Fn(Range<usize>, &mut [f64]) -> Result<()> + Sync,
) -> Result<Vec<f64>> {
    /// Numbers held at once, and the least work that pays for a range of its own.
    const MOST_NUMBERS: usize = 1 << 22;
    const LEAST_NANOSECONDS: f64 = 100_000.0;
    let ranges = ((nanoseconds / LEAST_NANOSECONDS) as usize)
        .min((MOST_NUMBERS / len).clamp(2, 64))
        .clamp(1, items.max(1));
    let range = |index: usize| items * index / ranges..items * (index + 1) / ranges;
    let parts = parallel::map(0..ranges, nanoseconds, |index| {
        let mut sums = memory::zeros(len)?;
        task(range(index), &mut sums)?;
        Ok(sums)
    })?;
    let add = |mut total: Vec<f64>, part: Vec<f64>| {
        total
            .iter_mut()
            .zip(part)
            .for_each(|(total, part)| *total += part);
        total
    };
    Ok(parts.into_iter().reduce(add).unwrap_or_default())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn evenly_spaced_radii_bin_as_the_search_does() {
        for (first, step) in [(0.0, 0.1), (0.35, 0.7), (19.0, 1e-3), (0.0, 1e-90)] {
            let radii: Vec<f64> = (0..40)
                .map(|index| first + step * f64::from(index))
                .collect();
            let bins = Bins::new(&radii);
            assert!(bins.even.is_some());
            let near = |r: &f64| {
                [
                    r.next_down(),
                    *r,
                    r.next_up(),
                    r + step / 3.0,
                    r - 2e-6 * step,
                    r + 2e-6 * step,
                    r * (1.0 - 1e-7),
                    r * (1.0 + 1e-7),
                    r * (1.0 + 6e-7),
                    0.0,
                    f64::INFINITY,
                ]
            };
            for squared in radii
                .iter()
                .flat_map(near)
                .map(|distance| distance * distance)
            {
                let mut found = [0; 16];
                bins.assign(&[squared; 16], &mut found);
                assert_eq!(
                    found[0] as usize,
                    bins.search(squared),
                    "{squared} from {first} by {step}"
                );
            }
        }
    }

    #[test]
    fn a_distance_falls_in_the_first_radius_that_holds_it() {
        let sets: [&[f64]; 5] = [
            &[0.0],
            &[0.3, 0.1, 0.1, 0.2],
            &[1e-300, 1e-9, 2e-9, 1.0],
            &[0.0, 0.5, 1e300],
            &[1e-160],
        ];
        for radii in sets {
            let bins = Bins::new(radii);
            let near = radii
                .iter()
                .flat_map(|r| [(r * r).next_down().abs(), r * r, (r * r).next_up()]);
            for squared in near.chain((0..2000).map(|i| f64::from(i) * 1e-3)) {
                let expected = bins.radii().iter().filter(|&&r| r < squared.sqrt()).count();
                assert_eq!(
                    bins.of_squared(squared),
                    expected,
                    "{squared} among {radii:?}"
                );
            }
        }
    }
}
