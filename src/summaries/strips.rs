//! Finding all pairs within a distance: the points are cut into strips along x, and sorted in each.
//!
//! The neighbors of a point then form one run in each nearby strip, however uneven the pattern is.

use std::array::from_fn;
use std::ops::Range;

use super::bins::{Bins, ceiling};
use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch, first_lanes};
use crate::base::{memory, parallel, progress};
use crate::geometry::Bounds;

/// Strips across the reach. Thinner ones fit a circle better, but make shorter runs.
const STRIPS_PER_REACH: f64 = 2.0;
/// Squared distances that are gathered before they are counted.
const BATCH: usize = 1024;
/// Adjacent points that scan a run together, which saves loads and mispredicted loop ends.
const BLOCK: usize = 4;

/// The points in sorted order; a position in that order is a *slot*.
pub(super) struct Strips<const D: usize> {
    /// One array an axis, with room for a vector after the last slot.
    axes: [Vec<f64>; D],
    starts: Vec<usize>,
    grid: Grid<D>,
    /// A little more than the greatest distance, so that rounding loses no pair.
    reach: f64,
    squared_reach: f64,
}

/// The division of all axes but the first.
struct Grid<const D: usize> {
    lower: [f64; D],
    per_unit: [f64; D],
    shape: [usize; D],
}

impl<const D: usize> Grid<D> {
    fn new(points: &[[f64; D]], reach: f64) -> Self {
        let bounds = Bounds::around(points.iter().copied());
        let count = points.len() as f64;
        let most = if D == 3 { count.sqrt() } else { count };
        let shape: [usize; D] = from_fn(|axis| match axis {
            0 => 1,
            _ => ((bounds.sides()[axis] * STRIPS_PER_REACH / (reach * 1.0001)).min(most / 4.0)
                as usize)
                .max(1),
        });
        let per_unit = from_fn(|axis| {
            if shape[axis] > 1 {
                shape[axis] as f64 / bounds.sides()[axis]
            } else {
                0.0
            }
        });
        Self {
            lower: bounds.lower,
            per_unit,
            shape,
        }
    }

    #[inline(always)]
    fn place(&self, axis: usize, at: f64) -> usize {
        (((at - self.lower[axis]) * self.per_unit[axis]) as u32 as usize).min(self.shape[axis] - 1)
    }

    #[inline(always)]
    fn strip(&self, point: [f64; D]) -> usize {
        (1..D).rev().fold(0, |strip, axis| {
            strip * self.shape[axis] + self.place(axis, point[axis])
        })
    }

    /// The strips that `region` meets.
    #[inline(always)]
    fn meeting(&self, region: Bounds<D>) -> impl Iterator<Item = usize> {
        let span = |axis: usize| match axis < D {
            true => self.place(axis, region.lower[axis])..self.place(axis, region.upper[axis]) + 1,
            false => 0..1,
        };
        let rows = span(1);
        let stride = self.shape[1 % D];
        span(2).flat_map(move |layer| rows.clone().map(move |row| layer * stride + row))
    }
}

/// The points found around a place.
#[derive(Default)]
pub(super) struct Found {
    squared: Vec<f64>,
    /// As numbers that a vector can hold.
    slots: Vec<f64>,
    len: usize,
    /// Where the latest run in each strip began. The next usually begins a few slots later.
    hints: [usize; 32],
}

impl Found {
    pub fn squared(&self) -> &[f64] {
        &self.squared[..self.len]
    }

    pub fn slots(&self) -> impl Iterator<Item = usize> {
        self.slots[..self.len]
            .iter()
            .map(|&slot| slot as u32 as usize)
    }
}

impl<const D: usize> Strips<D> {
    pub fn new(points: &[[f64; D]], reach: f64) -> Result<Self> {
        let squared_reach = ceiling(reach);
        let reach = reach * (1.0 + 1e-9);
        let grid = Grid::new(points, reach);
        let mut starts: Vec<usize> = memory::zeros(grid.shape.iter().product::<usize>() + 1)?;
        for &point in points {
            starts[grid.strip(point) + 1] += 1;
        }
        for strip in 1..starts.len() {
            starts[strip] += starts[strip - 1];
        }
        let mut sorted = memory::zeros::<[f64; D]>(points.len())?;
        let mut next = memory::copy(&starts)?;
        for &point in points {
            let slot = &mut next[grid.strip(point)];
            sorted[*slot] = point;
            *slot += 1;
        }
        let mut axes: [Vec<f64>; D] = from_fn(|_| Vec::new());
        for axis in &mut axes {
            *axis = memory::zeros(points.len() + LANES)?;
        }
        let mut rest = &mut sorted[..];
        let mut columns = axes.each_mut().map(|axis| &mut axis[..]);
        let strips = starts.windows(2).map(|ends| {
            let len = ends[1] - ends[0];
            let out = columns
                .each_mut()
                .map(|column| column.split_off_mut(..len).unwrap_or_default());
            (rest.split_off_mut(..len).unwrap_or_default(), out)
        });
        parallel::for_each_with(
            strips,
            15.0 * points.len() as f64,
            Sorter::default,
            |sorter, (strip, mut out)| {
                let strip = sorter.sort(strip)?;
                for (axis, out) in out.iter_mut().enumerate() {
                    out.iter_mut()
                        .zip(strip)
                        .for_each(|(out, point)| *out = point[axis]);
                }
                Ok(())
            },
        )?;
        Ok(Self {
            axes,
            starts,
            grid,
            reach,
            squared_reach,
        })
    }

    pub fn len(&self) -> usize {
        self.axes[0].len() - LANES
    }

    #[inline(always)]
    pub fn point(&self, slot: usize) -> [f64; D] {
        from_fn(|axis| self.axes[axis][slot])
    }

    /// The slots of `strip` from the first whose x is at least `x`.
    #[inline(always)]
    fn from(&self, strip: usize, x: f64) -> Range<usize> {
        let start = self.starts[strip];
        let end = self.starts[strip + 1];
        start + self.axes[0][start..end].partition_point(|&other| other < x)..end
    }

    /// About how many pairs a search of all points compares, from a sample of them.
    pub fn pairs(&self) -> f64 {
        const SAMPLE: usize = 128;
        let step = self.len().div_ceil(SAMPLE);
        let compared = |slot| {
            let region = Bounds::around([self.point(slot)]).grown(self.reach);
            let run = |strip| {
                self.from(strip, region.upper[0].next_up()).start
                    - self.from(strip, region.lower[0]).start
            };
            self.grid.meeting(region).map(run).sum::<usize>() as f64
        };
        (0..self.len()).step_by(step).map(compared).sum::<f64>() * step as f64 / 2.0
    }

    /// Finds the points within reach of `center` whose squared distance is at least `least`, but for slot `own`.
    pub fn around(
        &self,
        center: [f64; D],
        least: f64,
        own: usize,
        found: &mut Found,
    ) -> Result<()> {
        dispatch!(V => self.scan_around::<V>(center, least, own, found))
    }

    #[inline(always)]
    fn scan_around<V: Lanes>(
        &self,
        center: [f64; D],
        least: f64,
        own: usize,
        found: &mut Found,
    ) -> Result<()> {
        let region = Bounds::around([center]).grown(self.reach);
        let mut len = 0;
        for strip in self.grid.meeting(region) {
            let start = self.starts[strip];
            let end = self.starts[strip + 1];
            let xs = &self.axes[0];
            let hint = &mut found.hints[strip % 32];
            let from = if (start..end).contains(hint) {
                *hint
            } else {
                start
            };
            let is_close = (from == start || xs[from - 1] < region.lower[0])
                && (end - from <= 4 * LANES || xs[from + 4 * LANES] >= region.lower[0]);
            *hint = match is_close {
                true => self.advance::<V>(from..end, region.lower[0]),
                false => self.from(strip, region.lower[0]).start,
            };
            let mut at = *hint;
            while at < end && self.axes[0][at] <= region.upper[0] {
                if found.slots.len() < len + LANES {
                    memory::grow(&mut found.squared, 2 * len + BATCH)?;
                    memory::grow(&mut found.slots, 2 * len + BATCH)?;
                }
                let mut others = [V::splat(0.0); D];
                let mut here = [V::splat(0.0); D];
                for axis in 0..D {
                    (others[axis], here[axis]) =
                        (V::load(&self.axes[axis], at), V::splat(center[axis]));
                }
                let square = squared_distances(others, here);
                let itself = if own.wrapping_sub(at) < LANES {
                    1 << (own - at)
                } else {
                    0
                };
                let near = square.le(V::splat(self.squared_reach))
                    & V::splat(least).le(square)
                    & first_lanes(end - at)
                    & !itself;
                let slots = V::splat(at as u32 as f64)
                    + V::from_array([0.0, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0]);
                square.compress(near).store(&mut found.squared, len);
                slots.compress(near).store(&mut found.slots, len);
                len += near.count_ones() as usize;
                at += LANES;
            }
        }
        found.len = len;
        Ok(())
    }

    /// The number of pairs in each bin, of those whose first slot is among `slots`.
    pub fn count_pairs(&self, slots: Range<usize>, bins: &Bins) -> Result<Vec<u64>> {
        dispatch!(V => self.scan_pairs::<V>(slots, bins))
    }

    #[inline(always)]
    fn scan_pairs<V: Lanes>(&self, slots: Range<usize>, bins: &Bins) -> Result<Vec<u64>> {
        let mut counts = memory::zeros(bins.len() + 1)?;
        let mut batch = [0.0; BATCH + BLOCK * LANES];
        let mut len = 0;
        let mut batches = 0u32;
        let xs = &self.axes[0][..];
        let limit = V::splat(self.squared_reach);
        let axes: [&[f64]; D] = from_fn(|axis| &self.axes[axis][..xs.len()]);
        let mut first = slots.start;
        while first < slots.end {
            let own = self.grid.strip(self.point(first));
            let group = first..self.starts[own + 1].min(slots.end);
            let region =
                Bounds::around(group.clone().map(|slot| self.point(slot))).grown(self.reach);
            for strip in self.grid.meeting(region).filter(|&strip| strip >= own) {
                let Range { mut start, end } = self.from(strip, region.lower[0]);
                for block in group.clone().step_by(BLOCK) {
                    let mut centers = [[V::splat(0.0); D]; BLOCK];
                    let mut wanted = [0u8; BLOCK];
                    for member in 0..BLOCK {
                        for axis in 0..D {
                            centers[member][axis] = V::splat(axes[axis][block + member]);
                        }
                        wanted[member] = if block + member < group.end {
                            u8::MAX
                        } else {
                            0
                        };
                    }
                    start = if strip == own {
                        block + 1
                    } else {
                        self.advance::<V>(start..end, xs[block] - self.reach)
                    };
                    let last = xs[(block + BLOCK).min(group.end) - 1] + self.reach;
                    // In their own strip, the members pair only with later slots.
                    let mut at = start;
                    let mut skip = usize::from(strip == own);
                    while at < end && xs[at] <= last {
                        let mut others = [V::splat(0.0); D];
                        for axis in 0..D {
                            others[axis] = V::load(axes[axis], at);
                        }
                        let present = first_lanes(end - at);
                        for member in 0..BLOCK {
                            let square = squared_distances(others, centers[member]);
                            let near =
                                square.le(limit) & present & wanted[member] << (member * skip);
                            square.compress(near).store(&mut batch, len);
                            len += near.count_ones() as usize;
                        }
                        (at, skip) = (at + LANES, 0);
                        if len >= BATCH {
                            bins.tally(&batch[..BATCH], &mut counts);
                            batch.copy_within(BATCH.., 0);
                            (len, batches) = (len - BATCH, batches.wrapping_add(1));
                            if batches % 1024 == 0 {
                                progress::poll()?;
                            }
                        }
                    }
                }
            }
            first = group.end;
        }
        bins.tally(&batch[..len], &mut counts);
        Ok(counts)
    }

    /// The first of `slots` whose x is at least `x`. It is usually one of the first few.
    #[inline(always)]
    fn advance<V: Lanes>(&self, mut slots: Range<usize>, x: f64) -> usize {
        loop {
            let before = V::load(&self.axes[0], slots.start).lt(V::splat(x))
                & first_lanes(slots.end - slots.start);
            slots.start += before.count_ones() as usize;
            if before != u8::MAX {
                return slots.start;
            }
        }
    }
}

#[inline(always)]
fn squared_distances<V: Lanes, const D: usize>(from: [V; D], to: [V; D]) -> V {
    let mut square = (from[0] - to[0]) * (from[0] - to[0]);
    for axis in 1..D {
        square = square + (from[axis] - to[axis]) * (from[axis] - to[axis]);
    }
    square
}

/// Sorts points by x. The buffers are used again for the next strip.
#[derive(Default)]
struct Sorter<const D: usize> {
    ends: Vec<u32>,
    sorted: Vec<[f64; D]>,
}

impl<const D: usize> Sorter<D> {
    /// Evenly spread points are nearly in order once they are in buckets. Others are sorted in place.
    fn sort<'a>(&'a mut self, points: &'a mut [[f64; D]]) -> Result<&'a [[f64; D]]> {
        const BUCKETS_PER_POINT: usize = 4;
        const FULLEST_BUCKET: u32 = 16;
        let bounds = Bounds::around(points.iter().map(|point| [point[0]]));
        let buckets = BUCKETS_PER_POINT * points.len();
        let per_unit = buckets as f64 / bounds.sides()[0];
        let bucket = |point: &[f64; D]| {
            (((point[0] - bounds.lower[0]) * per_unit) as u32 as usize).min(buckets)
        };
        self.ends.clear();
        memory::grow(&mut self.ends, buckets + 1)?;
        points
            .iter()
            .for_each(|point| self.ends[bucket(point)] += 1);
        let mut total = 0;
        let mut fullest = 0;
        for end in &mut self.ends {
            (total, fullest) = (total + *end, fullest.max(*end));
            *end = total;
        }
        if fullest > FULLEST_BUCKET {
            points.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
            return Ok(points);
        }
        self.sorted.clear();
        memory::reserve(&mut self.sorted, points.len())?;
        self.sorted.extend_from_slice(points);
        for point in &*points {
            let end = &mut self.ends[bucket(point)];
            *end -= 1;
            self.sorted[*end as usize] = *point;
        }
        for mut slot in 1..points.len() {
            while slot > 0 && self.sorted[slot - 1][0] > self.sorted[slot][0] {
                self.sorted.swap(slot - 1, slot);
                slot -= 1;
            }
        }
        Ok(&self.sorted)
    }
}
