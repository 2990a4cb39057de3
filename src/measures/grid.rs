//! The grid measure, I_G (Schilcher et al. 2008).
//!
//! On each level it needs the offset at which the counts deviate most from their mean. The absolute
//! deviations add up to twice the *shortfall*, what the cells lack of the mean. As the offset in y
//! moves, points change cells one at a time, so one pass finds the worst y for a given x. Leaving out
//! the points that change cells within a range of x can only raise the shortfall, so the same pass
//! bounds a whole range. A best-first search splits ranges, eight to a pass, until none can win.

use std::collections::BinaryHeap;

use super::unit::Unit;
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
        weight /= WEIGHT_RATIO;
        cells *= 4.0;
    }
    Ok(sum)
}

/// A point on one level.
#[derive(Clone, Copy)]
struct Member {
    /// Its place within its cell. An offset beyond that moves it to the previous column or row.
    phase: [f64; 2],
    /// The cells that it can be in: at home, a column back, a row back, and both.
    cells: [u32; 4],
}

struct Level {
    /// The points that can share a cell with another, by rising phase in y.
    members: Vec<Member>,
    /// The distinct phases in x, rising: the offsets that matter.
    offsets: Vec<f64>,
    /// The number of cells that the members can be in.
    cells: usize,
    /// The mean count of a cell. It is a multiple of 2⁻²⁰, so every sum here is exact.
    mean: f64,
    /// The shortfall without the members.
    base_shortfall: f64,
}

/// Gives consecutive numbers to the cells that are used, out of up to a million.
struct Numbering {
    /// Open addressing; an entry is a cell plus one and its number, or zeros.
    table: Vec<[u32; 2]>,
    /// Spreads cells over the table by the high bits of their product with it.
    factor: u32,
    /// How often each number was given out.
    users: Vec<u32>,
    /// How many numbers there are.
    used: u32,
}

impl Numbering {
    /// For `uses` calls with cells below `cells`, which is a power of two.
    fn new(uses: usize, cells: u32) -> Result<Self> {
        /// 2³² over the golden ratio, which spreads nearby cells well (Knuth's multiplicative hash).
        const FIBONACCI_FACTOR: u32 = 0x9e37_79b9;
        // With a place for every cell, the factor makes the cell its own place.
        let size = (4 * uses).next_power_of_two().clamp(4, cells as usize);
        Ok(Self {
            table: memory::zeros(size)?,
            factor: if size == cells as usize {
                1 << (32 - size.ilog2())
            } else {
                FIBONACCI_FACTOR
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
        let mut members = memory::with_capacity(points.len())?;
        for &[x, y] in points.iter() {
            let back = |place: u32, steps: u32| (place >> shift).wrapping_sub(steps) & (side - 1);
            let mut cells = [0; 4];
            for (corner, cell) in (0..).zip(&mut cells) {
                *cell = numbering.use_cell(back(y, corner / 2) * side + back(x, corner % 2));
            }
            let phase = [x, y].map(|place| f64::from(place & (u32::MAX >> level)));
            members.push(Member { phase, cells });
        }
        let mut users = numbering.users;
        // A point that is the only user of all its four cells is alone at every offset.
        let mut kept = 0;
        for index in 0..members.len() {
            let uses: u32 = members[index]
                .cells
                .iter()
                .map(|&cell| users[cell as usize])
                .sum();
            members[kept] = members[index];
            points[kept] = points[index];
            kept += usize::from(uses > 4);
        }
        members.truncate(kept);
        points.truncate(kept);
        // The cells that remain are numbered again without gaps. Here 0 means not yet.
        let mut cells = 0;
        users.fill(0);
        for cell in members.iter_mut().flat_map(|member| &mut member.cells) {
            let renamed = &mut users[*cell as usize];
            let is_new = u32::from(*renamed == 0);
            cells += is_new;
            *renamed += is_new * cells;
            *cell = *renamed - 1;
        }

        let range = [0.0, f64::from(u32::MAX >> level)];
        let order = partition::sorted(
            memory::collect(
                (0..members.len() as u32)
                    .map(|index| [members[index as usize].phase[1], f64::from(index)]),
            )?,
            range,
            |entry| entry[0],
        )?;
        let mut offsets = partition::sorted(
            memory::collect(members.iter().map(|member| member.phase[0]))?,
            range,
            |&phase| phase,
        )?;
        offsets.dedup();
        let mean = count / f64::from(side * side);
        // A point alone in its cell fills the mean, or 1 of it if the mean is more.
        let base_shortfall = count - (count - members.len() as f64) * mean.min(1.0);
        let members = memory::collect(order.iter().map(|entry| members[entry[1] as usize]))?;
        Ok(Self {
            members,
            offsets,
            cells: cells as usize,
            mean,
            base_shortfall,
        })
    }

    fn worst_shortfall(&self) -> Result<f64> {
        if self.members.is_empty() {
            return Ok(self.base_shortfall);
        }
        let mut deficits = memory::filled(self.cells, Deficit([0.0; LANES]))?;
        // Ranges of offsets by their bound. The bits of numbers from 0 on sort as the numbers do.
        let mut open = BinaryHeap::from([(f64::INFINITY.to_bits(), 0, self.offsets.len())]);
        let mut worst = 0f64;
        loop {
            // The most promising ranges are split, to fill the lanes of one pass.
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
            let bounds = dispatch!(V => self.bounds::<V>(first, last, &mut deficits));
            for (&(from, to), bound) in ranges[..used].iter().zip(bounds) {
                // For a single offset no point is left out, and the bound is the shortfall.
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
    fn bounds<V: Lanes>(
        &self,
        first: [f64; LANES],
        last: [f64; LANES],
        deficits: &mut [Deficit],
    ) -> [f64; LANES] {
        let first = V::from_array(first);
        let last = V::from_array(last);
        let zero = V::splat(0.0);
        let one = V::splat(1.0);
        deficits.fill(Deficit([self.mean; LANES]));
        let mut shortfall = V::splat(self.base_shortfall);
        for member in &self.members {
            let phase = V::splat(member.phase[0]);
            let home = one.select(last.le(phase), zero);
            let back = one.select(phase.lt(first), zero);
            shortfall = shortfall
                - (deficits[member.cells[0] as usize].enter(home)
                    + deficits[member.cells[1] as usize].enter(back));
        }
        // That was the offset 0 in y. As it rises, each member in turn drops to the row before.
        let mut worst = zero;
        let mut previous = -1.0;
        for member in &self.members {
            // Points of equal phase move together.
            if member.phase[1] != previous {
                worst = worst.max(shortfall);
                previous = member.phase[1];
            }
            let phase = V::splat(member.phase[0]);
            let home = one.select(last.le(phase), zero);
            let back = one.select(phase.lt(first), zero);
            let opened = deficits[member.cells[0] as usize].leave(home)
                + deficits[member.cells[1] as usize].leave(back);
            let closed = deficits[member.cells[2] as usize].enter(home)
                + deficits[member.cells[3] as usize].enter(back);
            shortfall = shortfall + (opened - closed);
        }
        worst.to_array()
    }
}

/// What a cell lacks of the mean in each lane; negative where it has more.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Deficit([f64; LANES]);

impl Deficit {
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
