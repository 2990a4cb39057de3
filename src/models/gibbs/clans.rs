//! Perfect simulation of the Strauss process by clans of ancestors (Fernández, Ferrari and Garcia 2002).
//!
//! Proposals have been born at the rate `activity` for ever, and live for an exponential time. Two within
//! the radius conflict with probability 1 − gamma. One is *kept* unless, at its birth, a kept one in
//! conflict with it was alive; those kept and alive now are an exact sample. Only the part of the past
//! that this question reaches is drawn, each grid cell from its own stream. So the plane needs no margin,
//! and parts of the window can be decided apart.

use std::array::from_fn;
use std::collections::BTreeMap;

use super::interaction::Interaction;
use crate::base::error::Result;
use crate::base::random::{self, Rng};
use crate::base::special::ball_volume;
use crate::base::{limits, memory, parallel, progress};
use crate::geometry::{Edge, Window};
use crate::models::sampling::space::gaps;

/// The mean number of living proposals in a cell, unless the radius makes it more.
const CELL_PROPOSALS: f64 = 1.5;

/// The cells whose nodes one task decides.
const TASK_CELLS: f64 = 4096.0;

/// Cells around a task's own that have a place in its table. Few clans reach further.
const TABLE_MARGIN: i64 = 3;

const NONE: u32 = u32::MAX;

/// Times count backward from now.
#[derive(Clone, Copy)]
struct Proposal<const D: usize> {
    point: [f64; D],
    birth: f64,
    death: f64,
    /// Random bits, from which its conflicts follow.
    key: u64,
    /// The cell's proposal that died next before it.
    earlier: u32,
    kept: Option<bool>,
}

/// The past of one cell, drawn back to `reached`.
struct History {
    rng: Rng,
    reached: f64,
    first: u32,
    last: u32,
}

struct Grid<'a, const D: usize> {
    window: &'a Window,
    edge: Edge,
    seed: u64,
    lower: [f64; D],
    side: [f64; D],
    shape: [usize; D],
    periods: [f64; D],
    /// Births in a cell per mean lifetime.
    rate: f64,
    radius: f64,
    /// Two proposals conflict if their joint random bits are at least this.
    tolerated: u64,
}

struct Past<'a, const D: usize> {
    grid: &'a Grid<'a, D>,
    proposals: Vec<Proposal<D>>,
    histories: Vec<History>,
    /// Each cell's history: in the table for the box of cells from `corner`, and else in `far`.
    table: Vec<u32>,
    corner: [i64; D],
    extent: [i64; D],
    far: BTreeMap<[i64; D], u32>,
}

pub(super) fn sample<const D: usize>(
    window: &Window,
    edge: Edge,
    activity: f64,
    interaction: Interaction,
    seed: u64,
) -> Result<Vec<Vec<[f64; D]>>> {
    let bounds = window.bounds::<D>();
    let radius = interaction.radius;
    let proposals = activity * bounds.volume();
    limits::check_nodes(proposals)?;
    memory::require(16.0 * D as f64 * activity * window.volume())?;
    let shape = bounds.divisions(proposals / CELL_PROPOSALS, 2.0 * radius);
    let sides = bounds.sides();
    let side: [f64; D] = from_fn(|axis| {
        (sides[axis] / shape[axis] as f64).max(if edge == Edge::Plane {
            2.0 * radius
        } else {
            0.0
        })
    });
    let grid = Grid {
        window,
        edge,
        seed,
        lower: bounds.lower,
        side,
        shape,
        periods: if edge == Edge::Wrap {
            sides
        } else {
            [f64::INFINITY; D]
        },
        rate: side.iter().fold(activity, |rate, side| rate * side),
        radius,
        tolerated: (interaction.gamma * u64::MAX as f64) as u64,
    };
    let cells: usize = shape.iter().product();
    limits::check_candidates(10.0 * grid.rate * cells as f64)?;
    let work = 300.0 * proposals * (1.0 + activity * ball_volume(D, radius));
    limits::check_pairs(0.1 * work)?;
    let tasks = bounds.divisions(cells as f64 / TASK_CELLS, 0.0);
    parallel::map(0..tasks.iter().product(), work, |mut task: usize| {
        let mut first = [0; D];
        let mut count = [0; D];
        for axis in 0..D {
            let cut = |place: usize| (place * shape[axis] / tasks[axis]) as i64;
            first[axis] = cut(task % tasks[axis]);
            count[axis] = cut(task % tasks[axis] + 1) - first[axis];
            task /= tasks[axis];
        }
        decide(&grid, first, count)
    })
}

/// The nodes in the box of `count` cells from `first`.
fn decide<const D: usize>(
    grid: &Grid<D>,
    first: [i64; D],
    count: [i64; D],
) -> Result<Vec<[f64; D]>> {
    let extent = count.map(|count| count + 2 * TABLE_MARGIN);
    let mut past = Past {
        grid,
        proposals: Vec::new(),
        histories: Vec::new(),
        table: memory::filled(extent.iter().product::<i64>() as usize, NONE)?,
        corner: first.map(|first| first - TABLE_MARGIN),
        extent,
        far: BTreeMap::new(),
    };
    let mut nodes = Vec::new();
    for mut index in 0..count.iter().product() {
        let cell = from_fn(|axis| {
            let place = index % count[axis];
            index /= count[axis];
            first[axis] + place
        });
        let mut at = past.back_to(cell, 0.0)?;
        while let Some(&proposal) = past
            .proposals
            .get(at as usize)
            .filter(|proposal| proposal.death == 0.0)
        {
            if grid.window.holds(proposal.point) && past.is_kept(at)? {
                memory::push(&mut nodes, proposal.point)?;
            }
            at = proposal.earlier;
        }
    }
    Ok(nodes)
}

impl<const D: usize> Past<'_, D> {
    /// Draws a cell's proposals that died later than `time`, and returns its first.
    fn back_to(&mut self, cell: [i64; D], time: f64) -> Result<u32> {
        let place = (0..D).try_fold(0, |index, axis| {
            let place = cell[axis] - self.corner[axis];
            (0..self.extent[axis])
                .contains(&place)
                .then(|| index * self.extent[axis] + place)
        });
        let entry = match place {
            Some(index) => &mut self.table[index as usize],
            None => self.far.entry(cell).or_insert(NONE),
        };
        let grid = self.grid;
        let mut living = None;
        if *entry == NONE {
            *entry = self.histories.len() as u32;
            let seed = cell[1..]
                .iter()
                .fold(grid.seed, |seed, &place| random::derive(seed, place as u64));
            let mut rng = Rng::derive(seed, cell[0] as u64);
            // Those alive now died at time 0 or later; the others died at the rate of births.
            living = Some(rng.poisson(grid.rate));
            let reached = rng.exponential() / grid.rate;
            memory::push(
                &mut self.histories,
                History {
                    rng,
                    reached,
                    first: NONE,
                    last: NONE,
                },
            )?;
        }
        let history = &mut self.histories[*entry as usize];
        let mut add = |history: &mut History, death: f64| {
            let rng = &mut history.rng;
            let point = from_fn(|axis| {
                grid.lower[axis] + (cell[axis] as f64 + rng.uniform()) * grid.side[axis]
            });
            let birth = death + rng.exponential();
            let key = rng.bits();
            let kept = (grid.edge == Edge::Border && !grid.window.holds(point)).then_some(false);
            let index = self.proposals.len() as u32;
            match self.proposals.get_mut(history.last as usize) {
                Some(last) => last.earlier = index,
                None => history.first = index,
            }
            history.last = index;
            if index % 65_536 == 65_535 {
                progress::poll()?;
            }
            memory::push(
                &mut self.proposals,
                Proposal {
                    point,
                    birth,
                    death,
                    key,
                    earlier: NONE,
                    kept,
                },
            )
        };
        for _ in 0..living.unwrap_or(0) {
            add(history, 0.0)?;
        }
        while history.reached < time {
            add(history, history.reached)?;
            history.reached += history.rng.exponential() / grid.rate;
        }
        Ok(history.first)
    }

    /// A clan dies out fast, which bounds the depth of the recursion.
    fn is_kept(&mut self, index: u32) -> Result<bool> {
        let grid = self.grid;
        let proposal = self.proposals[index as usize];
        if let Some(kept) = proposal.kept {
            return Ok(kept);
        }
        // Cells are two radii wide, so the ball meets at most two along each axis. `single` has a bit
        // for each axis along which it meets only one.
        let mut cells = [[0; 2]; D];
        let mut single = 0;
        for axis in 0..D {
            let count = grid.shape[axis] as i64;
            cells[axis] = [-grid.radius, grid.radius].map(|offset| {
                let place = ((proposal.point[axis] + offset - grid.lower[axis]) / grid.side[axis])
                    .floor() as i64;
                match grid.edge {
                    Edge::Plane => place,
                    _ if (0..count).contains(&place) => place,
                    Edge::Wrap => place.rem_euclid(count),
                    Edge::Border => place.clamp(0, count - 1),
                }
            });
            single |= usize::from(cells[axis][0] == cells[axis][1]) << axis;
        }
        let mut kept = true;
        'cells: for corner in (0..1 << D).filter(|corner| corner & single == 0) {
            let mut at = self.back_to(
                from_fn(|axis| cells[axis][corner >> axis & 1]),
                proposal.birth,
            )?;
            while let Some(other) = self
                .proposals
                .get(at as usize)
                .filter(|other| other.death < proposal.birth)
            {
                let square: f64 = gaps(other.point, proposal.point, grid.periods)
                    .iter()
                    .map(|gap| gap * gap)
                    .sum();
                let earlier = other.earlier;
                if (other.birth > proposal.birth) & (square < grid.radius * grid.radius)
                    && random::derive(other.key, proposal.key) >= grid.tolerated
                    && self.is_kept(at)?
                {
                    kept = false;
                    break 'cells;
                }
                at = earlier;
            }
        }
        self.proposals[index as usize].kept = Some(kept);
        Ok(kept)
    }
}
