//! Nodes that come and go, in grid cells that one vector instruction an axis can search.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::memory;
use crate::base::simd::{LANES, Lanes, lanes_of};
use crate::geometry::Bounds;

/// The mean number of nodes in a cell. One cell in a hundred then needs a second bucket.
const NODES_PER_CELL: f64 = 3.5;

#[derive(Clone)]
#[repr(C, align(64))]
struct Bucket<const D: usize> {
    /// Free lanes are infinitely far away.
    axes: [[f64; LANES]; D],
    marks: [u32; LANES],
    used: u8,
    /// The cell's next bucket, or 0.
    next: u32,
}

/// A node is known by its *slot*, which it keeps until it is removed. It carries a mark.
pub(crate) struct Buckets<const D: usize> {
    buckets: Vec<Bucket<D>>,
    lower: [f64; D],
    scale: [f64; D],
    shape: [usize; D],
    pub periods: [f64; D],
    pub radius: f64,
}

impl<const D: usize> Buckets<D> {
    const EMPTY: Bucket<D> = Bucket {
        axes: [[f64::INFINITY; LANES]; D],
        marks: [0; LANES],
        used: 0,
        next: 0,
    };

    /// Room for about `nodes` in `bounds`, to be searched within `radius`.
    pub(crate) fn new(
        bounds: &Bounds<D>,
        wraps: [bool; D],
        radius: f64,
        nodes: f64,
    ) -> Result<Self> {
        // With cells two radii wide, a ball meets at most two of them an axis.
        let shape = bounds.divisions(nodes / NODES_PER_CELL, 2.000_001 * radius);
        let sides = bounds.sides();
        let cells: usize = shape.iter().product();
        let mut buckets = memory::with_capacity(cells + cells / 32)?;
        buckets.resize(cells, Self::EMPTY);
        Ok(Self {
            buckets,
            lower: bounds.lower,
            scale: from_fn(|axis| shape[axis] as f64 / sides[axis]),
            shape,
            periods: from_fn(|axis| {
                if wraps[axis] {
                    sides[axis]
                } else {
                    f64::INFINITY
                }
            }),
            radius,
        })
    }

    /// Which half of which cell a point lies in along an axis: twice the cell, plus 1 for the upper half.
    #[inline(always)]
    fn half_cell(&self, point: [f64; D], axis: usize) -> usize {
        let half = 2.0 * (point[axis] - self.lower[axis]) * self.scale[axis];
        (half as u32 as usize).min(2 * self.shape[axis] - 1)
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, point: [f64; D], mark: u32) -> Result<u32> {
        let mut index = (0..D).rev().fold(0, |index, axis| {
            index * self.shape[axis] + self.half_cell(point, axis) / 2
        });
        while self.buckets[index].used == u8::MAX {
            if self.buckets[index].next == 0 {
                self.buckets[index].next = self.buckets.len() as u32;
                memory::push(&mut self.buckets, Self::EMPTY)?;
            }
            index = self.buckets[index].next as usize;
        }
        let bucket = &mut self.buckets[index];
        let lane = bucket.used.trailing_ones() as usize % LANES;
        bucket.used |= 1 << lane;
        bucket.marks[lane] = mark;
        (0..D).for_each(|axis| bucket.axes[axis][lane] = point[axis]);
        Ok((index * LANES + lane) as u32)
    }

    #[inline(always)]
    pub(crate) fn remove(&mut self, slot: u32) {
        let bucket = &mut self.buckets[slot as usize / LANES];
        let lane = slot as usize % LANES;
        bucket.used &= !(1 << lane);
        bucket.axes[0][lane] = f64::INFINITY;
    }

    #[inline(always)]
    pub(crate) fn point(&self, slot: u32) -> [f64; D] {
        from_fn(|axis| self.buckets[slot as usize / LANES].axes[axis][slot as usize % LANES])
    }

    #[inline(always)]
    pub(crate) fn mark(&mut self, slot: u32) -> &mut u32 {
        &mut self.buckets[slot as usize / LANES].marks[slot as usize % LANES]
    }

    /// Calls `visit(first slot, lanes)` for the nodes closer to `point` than the radius.
    #[inline(always)]
    fn scan<V: Lanes>(&self, point: [f64; D], mut visit: impl FnMut(usize, u8)) {
        // Along each axis: the point's cell and the one beside its half. `single` has a bit for each axis
        // that has only one cell.
        let mut cells = [[0; 2]; D];
        let mut stride = 1;
        let mut single = 0;
        for axis in 0..D {
            let half = self.half_cell(point, axis);
            let count = self.shape[axis];
            let beside = half / 2 + if half % 2 == 1 { 1 } else { count - 1 };
            cells[axis] = [
                half / 2 * stride,
                if beside >= count {
                    beside - count
                } else {
                    beside
                } * stride,
            ];
            single |= usize::from(count == 1) << axis;
            stride *= count;
        }
        for corner in 0..1 << D {
            if corner & single != 0 {
                continue;
            }
            let mut index = (0..D).fold(0, |index, axis| index + cells[axis][corner >> axis & 1]);
            loop {
                let bucket = &self.buckets[index];
                let mut square = V::splat(0.0);
                for axis in 0..D {
                    let gap = (V::from_array(bucket.axes[axis]) - V::splat(point[axis])).abs();
                    let gap = (V::splat(self.periods[axis]) - gap).min(gap);
                    square = square + gap * gap;
                }
                visit(
                    index * LANES,
                    square.lt(V::splat(self.radius * self.radius)),
                );
                index = bucket.next as usize;
                if index == 0 {
                    break;
                }
            }
        }
    }

    /// The number of nodes closer to `point` than the radius.
    #[inline(always)]
    pub(crate) fn count_near<V: Lanes>(&self, point: [f64; D]) -> u32 {
        let mut count = 0;
        self.scan::<V>(
            point,
            #[inline(always)]
            |_, lanes| count += lanes.count_ones(),
        );
        count
    }

    /// Replaces `slots` by those of the nodes closer to `point` than the radius.
    #[inline(always)]
    pub(crate) fn list_near<V: Lanes>(&self, point: [f64; D], slots: &mut Vec<u32>) {
        slots.clear();
        self.scan::<V>(
            point,
            #[inline(always)]
            |first, lanes| {
                for lane in lanes_of(lanes) {
                    slots.push((first + lane) as u32);
                }
            },
        );
    }
}
