//! The grid measure, I_G (Schilcher et al. 2008).
//!
//! On each level it needs the offset at which the counts deviate most from their mean. The absolute
//! deviations add up to twice the *shortfall*, what the cells lack of the mean. As the offset in y
//! moves, points change cells one at a time, so one pass finds the worst y for a given x. Leaving out
//! the points that change cells within a range of x can only raise the shortfall, so the same pass
//! bounds a whole range. A best-first search splits ranges, eight to a pass, until none can win.

use std::collections::BinaryHeap;

use super::Unit;
use crate::base::error::Result;
use crate::base::simd::{LANES, Lanes, dispatch};
use crate::base::{memory, parallel, partition, progress};

/// Uniform points take about a minute at this count.
pub(super) const MAX_POINTS: usize = 1_000_000;

/// Finer levels would add under 2e-7.
const LEVELS: u32 = 10;

/// Each level weighs this many times more than the next, (5 + √21) / 2, which makes the maximum 1.
const WEIGHT_RATIO: f64 = 4.791_287_847_477_92;

pub(super) fn measure(points: &[Unit]) -> Result<f64> {
    // Snapping makes ties exact, so that a scaled or shifted lattice still scores 0.
    let snapped = memory::collect(
        points
            .iter()
            .map(|point| point.map(|x| (x * (1u64 << 32) as f64 + 0.5) as u64 as u32)),
    )?;
    let count = points.len() as f64;
    // From here on most points have their cells to themselves, so one task passes the others down.
    let sparse = (points.len().ilog2() / 2 + 2).min(LEVELS);
    let shortfalls = parallel::map(1..sparse + 1, 20.0 * count * count.sqrt(), |first| {
        let mut crowded = memory::copy(&snapped)?;
        (first..=if first == sparse { LEVELS } else { first })
            .map(|level| Level::new(&mut crowded, count, level)?.worst_shortfall())
            .collect::<Result<Vec<_>>>()
    })?;
    let mut sum = 0.0;
    let mut weight = 1.0;
    let mut cells = 4.0;
    for shortfall in shortfalls.concat() {
        sum += weight * shortfall / count;
        // That is the shortfall when every point has a cell to itself.
        if count <= cells && shortfall == (cells - count) * (count / cells) {
            break;
        }
        (weight, cells) = (weight / WEIGHT_RATIO, 4.0 * cells);
    }
    Ok(sum)
}

/// A point on one level.
#[derive(Clone, Copy)]
struct Mover {
    /// Its place within its cell. An offset beyond that moves it to the previous column or row.
    phase: [f64; 2],
    /// The cells that it can be in: at home, a column back, a row back, and both.
    cells: [u32; 4],
}

struct Level {
    /// The points that can share a cell with another, by rising phase in y.
    movers: Vec<Mover>,
    /// The distinct phases in x, rising: the offsets that matter.
    offsets: Vec<f64>,
    /// The number of cells that the movers can be in.
    cells: usize,
    /// The mean count of a cell. It is a multiple of 2⁻²⁰, so every sum here is exact.
    mean: f64,
    /// The shortfall without the movers.
    unmoved: f64,
}

/// Gives consecutive numbers to the cells that are used, out of up to a million.
struct Numbering {
    /// Open addressing; an entry is a cell plus one and its number, or zeros.
    table: Vec<[u32; 2]>,
    /// Spreads cells over the table by the high bits of their product with it.
    factor: u32,
    users: Vec<u32>,
    used: u32,
}

impl Numbering {
    /// For `uses` calls with cells below `cells`, which is a power of two.
    fn new(uses: usize, cells: u32) -> Result<Self> {
        let size = (4 * uses).next_power_of_two().clamp(4, cells as usize);
        Ok(Self {
            table: memory::zeros(size)?,
            factor: if size == cells as usize {
                1 << (32 - size.ilog2())
            } else {
                0x9e37_79b9
            },
            users: memory::zeros(uses.min(size))?,
            used: 0,
        })
    }

    #[inline(always)]
    fn use_cell(&mut self, cell: u32) -> u32 {
        let mut at =
            ((u64::from(cell.wrapping_mul(self.factor)) * self.table.len() as u64) >> 32) as usize;
        // Whether a cell is new is a coin toss, so nothing branches on it.
        while self.table[at][0].min(self.table[at][0] ^ (cell + 1)) != 0 {
            at = (at + 1) & (self.table.len() - 1);
        }
        let is_new = u32::from(self.table[at][0] == 0);
        let number = self.table[at][1] + is_new * self.used;
        self.table[at] = [cell + 1, number];
        self.used += is_new;
        self.users[number as usize] += 1;
        number
    }
}

impl Level {
    /// Of `count` points, only `points` may share a cell. Those that cannot on this level are dropped.
    fn new(points: &mut Vec<[u32; 2]>, count: f64, level: u32) -> Result<Self> {
        let side = 1u32 << level;
        let shift = 32 - level;
        let mut numbering = Numbering::new(4 * points.len(), side * side)?;
        let mut movers = memory::with_capacity(points.len())?;
        for &[x, y] in points.iter() {
            let back = |place: u32, steps: u32| (place >> shift).wrapping_sub(steps) & (side - 1);
            let mut cells = [0; 4];
            for (corner, cell) in (0..).zip(&mut cells) {
                *cell = numbering.use_cell(back(y, corner / 2) * side + back(x, corner % 2));
            }
            let phase = [x, y].map(|place| f64::from(place & (u32::MAX >> level)));
            movers.push(Mover { phase, cells });
        }
        let mut users = numbering.users;
        let mut kept = 0;
        for index in 0..movers.len() {
            let uses: u32 = movers[index]
                .cells
                .iter()
                .map(|&cell| users[cell as usize])
                .sum();
            (movers[kept], points[kept]) = (movers[index], points[index]);
            kept += usize::from(uses > 4);
        }
        movers.truncate(kept);
        points.truncate(kept);
        let mut cells = 0;
        users.fill(0);
        for cell in movers.iter_mut().flat_map(|mover| &mut mover.cells) {
            let renamed = &mut users[*cell as usize];
            let is_new = u32::from(*renamed == 0);
            cells += is_new;
            *renamed += is_new * cells;
            *cell = *renamed - 1;
        }

        let range = [0.0, f64::from(u32::MAX >> level)];
        let order = partition::sorted(
            memory::collect(
                (0..movers.len() as u32)
                    .map(|index| [movers[index as usize].phase[1], f64::from(index)]),
            )?,
            range,
            |entry| entry[0],
        )?;
        let mut offsets = partition::sorted(
            memory::collect(movers.iter().map(|mover| mover.phase[0]))?,
            range,
            |&phase| phase,
        )?;
        offsets.dedup();
        let mean = count / f64::from(side * side);
        let unmoved = count - (count - movers.len() as f64) * mean.min(1.0);
        let movers = memory::collect(order.iter().map(|entry| movers[entry[1] as usize]))?;
        Ok(Self {
            movers,
            offsets,
            cells: cells as usize,
            mean,
            unmoved,
        })
    }

    fn worst_shortfall(&self) -> Result<f64> {
        if self.movers.is_empty() {
            return Ok(self.unmoved);
        }
        let mut lacks = memory::filled(self.cells, Lacks([0.0; LANES]))?;
        // Ranges of offsets by their bound. The bits of numbers from 0 on sort as the numbers do.
        let mut open = BinaryHeap::from([(f64::INFINITY.to_bits(), 0, self.offsets.len())]);
        let mut worst = 0f64;
        loop {
            let mut ranges = [(0, 1); LANES];
            let mut used = 0;
            while used < LANES - 1
                && open
                    .peek()
                    .is_some_and(|&(bound, ..)| f64::from_bits(bound) > worst)
            {
                let Some((_, from, to)) = open.pop() else {
                    break;
                };
                let parts = (to - from).min(LANES - used).min(if open.is_empty() {
                    LANES
                } else {
                    LANES / 2
                });
                for part in 0..parts {
                    ranges[used + part] = (
                        from + (to - from) * part / parts,
                        from + (to - from) * (part + 1) / parts,
                    );
                }
                used += parts;
            }
            if used == 0 {
                return Ok(worst);
            }
            progress::poll()?;
            let first = ranges.map(|(from, _)| self.offsets[from]);
            let last = ranges.map(|(_, to)| self.offsets[to - 1]);
            let bounds = dispatch!(V => self.bounds::<V>(V::from_array(first), V::from_array(last), &mut lacks).to_array());
            for (&(from, to), bound) in ranges[..used].iter().zip(bounds) {
                if to - from == 1 {
                    worst = worst.max(bound);
                } else {
                    open.push((bound.to_bits(), from, to));
                }
            }
        }
    }

    /// In each lane, the worst shortfall over all y without the points that move between two offsets in x.
    #[inline(always)]
    fn bounds<V: Lanes>(&self, first: V, last: V, lacks: &mut [Lacks]) -> V {
        let zero = V::splat(0.0);
        let one = V::splat(1.0);
        lacks.fill(Lacks([self.mean; LANES]));
        let mut shortfall = V::splat(self.unmoved);
        for mover in &self.movers {
            let phase = V::splat(mover.phase[0]);
            let home = one.select(last.le(phase), zero);
            let back = one.select(phase.lt(first), zero);
            shortfall = shortfall
                - (lacks[mover.cells[0] as usize].enter(home)
                    + lacks[mover.cells[1] as usize].enter(back));
        }
        let mut worst = zero;
        let mut previous = -1.0;
        for mover in &self.movers {
            // Points of equal phase move together.
            if mover.phase[1] != previous {
                (worst, previous) = (worst.max(shortfall), mover.phase[1]);
            }
            let phase = V::splat(mover.phase[0]);
            let home = one.select(last.le(phase), zero);
            let back = one.select(phase.lt(first), zero);
            let opened = lacks[mover.cells[0] as usize].leave(home)
                + lacks[mover.cells[1] as usize].leave(back);
            let closed = lacks[mover.cells[2] as usize].enter(home)
                + lacks[mover.cells[3] as usize].enter(back);
            shortfall = shortfall + (opened - closed);
        }
        worst
    }
}

/// What a cell lacks of the mean in each lane; negative where it has more.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lacks([f64; LANES]);

impl Lacks {
    /// Adds points, and returns by how much the shortfall falls.
    #[inline(always)]
    fn enter<V: Lanes>(&mut self, points: V) -> V {
        let before = V::from_array(self.0);
        self.0 = (before - points).to_array();
        before.max(V::splat(0.0)).min(points)
    }

    /// Takes points away, and returns by how much the shortfall rises.
    #[inline(always)]
    fn leave<V: Lanes>(&mut self, points: V) -> V {
        let after = V::from_array(self.0) + points;
        self.0 = after.to_array();
        after.max(V::splat(0.0)).min(points)
    }
}
