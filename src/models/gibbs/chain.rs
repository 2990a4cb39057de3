//! Metropolis-Hastings chains for the Gibbs processes (Geyer and Møller 1994).
//!
//! With a fixed count nodes move; otherwise they are born and die. A pilot run lasts until every node has
//! been replaced a few times on average, and the chain then runs as long again.

use std::array::from_fn;

use super::Space;
use super::buckets::Buckets;
use super::interaction::Interaction;
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::{Exact, Rounded};
use crate::base::simd::{Lanes, dispatch};
use crate::base::special::{ball_volume, cube_side};
use crate::base::{limits, memory, progress};
use crate::geometry::Edge;
use crate::models::request::Sample;

/// How often the pilot run replaces each node, with repulsion and with attraction. Clusters outlive
/// their members.
const TURNOVERS: f64 = 4.0;
const ATTRACTIVE_TURNOVERS: f64 = 16.0;

/// The longest pilot run. Denser layouts mix by short moves.
const MAX_PILOT_SWEEPS: usize = 500;

/// Nodes also make short moves while fewer than this share of their jumps succeed.
const CROWDED: f64 = 0.2;

/// The proposals of one chain: some ten minutes of work.
const MAX_PROPOSALS: f64 = 1e10;

/// The share of a line, plane or space that the chain can fill with hard cores. Near it they crystallise.
const MAX_PACKING: [f64; 3] = [0.95, 0.7, 0.49];

/// Hard cores count as not fitting after this many sweeps without a record low of overlaps.
const PATIENCE: usize = 400;

pub(super) enum Goal {
    Count(usize),
    Intensity(f64),
    Activity(f64),
}

struct Chain<'a, const D: usize> {
    space: Space<'a, D>,
    interaction: Interaction,
    /// With Geyer's saturation, a node's mark is its number of neighbors.
    buckets: Buckets<D>,
    slots: Vec<u32>,
    /// The first so many nodes stay in the window and the others out of it, if that is asked.
    inside: Option<usize>,
    /// The exponent of gamma in the density.
    statistic: f64,
    near: Vec<u32>,
    rng: Rng,
    /// The proposals so far, each weighed by its cost.
    work: f64,
    cost: f64,
    /// The sum and the number of the weights that nodes at uniform places would have had.
    insertions: (f64, f64),
}

pub(super) fn sample<const D: usize>(
    space: Space<D>,
    interaction: Interaction,
    goal: Goal,
    sweeps: Option<usize>,
    rng: Rng,
) -> Result<Sample> {
    let window = space.window;
    let volume = space.volume();
    let (intensity, inside) = match goal {
        Goal::Count(count) => (count as f64 / window.volume(), Some(count)),
        Goal::Intensity(intensity) | Goal::Activity(intensity) => (intensity, None),
    };
    if intensity == 0.0 {
        return Ok(Sample::default());
    }
    let nodes = (intensity * volume).round();
    limits::check(
        nodes,
        limits::MAX_NODES as f64,
        "nodes, with any around the window,",
        "Ask for fewer, or lower the radius",
    )?;
    let crowd = (intensity * ball_volume(D, interaction.radius)).min(nodes);
    let repels = matches!(goal, Goal::Activity(_)) && interaction.gamma == 0.0;
    let rejections = if space.edge == Edge::Plane && inside.is_none() {
        0.0
    } else {
        window.bounding_volume() / window.volume()
    };
    let cost = 1.0 + if repels { 0.0 } else { 0.1 * crowd } + 0.1 * rejections;
    check_work(nodes * cost * sweeps.unwrap_or(10) as f64)?;
    let mut chain = Chain {
        space,
        interaction,
        buckets: Buckets::new(&space.bounds, space.wraps(), interaction.radius, nodes)?,
        slots: Vec::new(),
        inside: inside.filter(|_| space.edge == Edge::Plane),
        statistic: 0.0,
        near: Vec::new(),
        rng,
        work: 0.0,
        cost,
        insertions: (0.0, 0.0),
    };
    let mut solved = Vec::new();
    let mut length;
    if let Goal::Activity(activity) = goal {
        length = chain.run(
            sweeps,
            |chain| dispatch!(V => chain.exchange::<V>(activity * volume)),
        )?;
    } else {
        chain.fill((nodes as usize).max(inside.unwrap_or(1)))?;
        let mut crowded = true;
        length = chain.run(sweeps, |chain| {
            let share = dispatch!(V => chain.relocate::<V>(crowded))?;
            crowded = share < CROWDED;
            Ok(share)
        })?;
        // The intensity is the activity times the mean weight of a new node (Nguyen and Zessin 1979).
        let activity = intensity * chain.insertions.1 / chain.insertions.0;
        // In a layout so dense that hardly a birth succeeds, the count hardly varies either.
        if inside.is_none() && (0.005..200.0).contains(&(activity / intensity)) {
            length += chain.run(
                sweeps,
                |chain| dispatch!(V => chain.exchange::<V>(activity * volume)),
            )?;
        }
        if activity.is_finite() {
            solved.push(("activity", activity));
        }
    }
    solved.push(("sweeps", length as f64));
    let mut nodes = memory::with_capacity(chain.slots.len())?;
    nodes.extend(
        chain
            .slots
            .iter()
            .map(|&slot| chain.buckets.point(slot))
            .filter(|&node| window.holds(node)),
    );
    Ok(Sample {
        solved,
        ..Sample::new(nodes)
    })
}

fn check_work(proposals: f64) -> Result<()> {
    limits::check(
        proposals,
        MAX_PROPOSALS,
        "steps of the chain",
        "Use fewer nodes or sweeps, a smaller radius, or a count in place of activity",
    )
}

impl<const D: usize> Chain<'_, D> {
    /// Runs `sweep`, which returns the share of the nodes that it replaced, and returns how often.
    fn run(
        &mut self,
        sweeps: Option<usize>,
        mut sweep: impl FnMut(&mut Self) -> Result<f64>,
    ) -> Result<usize> {
        let stage = progress::Stage::begin();
        let wanted = if self.interaction.gamma > 1.0 {
            ATTRACTIVE_TURNOVERS
        } else {
            TURNOVERS
        };
        let mut done = 0;
        let mut turnovers = 0.0;
        while sweeps.is_none() && turnovers < wanted && done < MAX_PILOT_SWEEPS {
            stage.report(
                0.5 * f64::max(turnovers / wanted, done as f64 / MAX_PILOT_SWEEPS as f64),
            )?;
            turnovers += sweep(self)?;
            done += 1;
        }
        self.insertions = (0.0, 0.0);
        let total = sweeps.unwrap_or(2 * done);
        for done in done..total {
            stage.report(done as f64 / total as f64)?;
            sweep(self)?;
        }
        Ok(total)
    }

    /// Starts with `count` uniform nodes, and moves them until no hard cores overlap.
    fn fill(&mut self, count: usize) -> Result<()> {
        let radius = self.interaction.radius;
        let hard = self.interaction.gamma == 0.0;
        let sides = self.space.bounds.sides().map(|side| {
            if self.space.edge == Edge::Border {
                side + radius
            } else {
                side.max(radius)
            }
        });
        let room = sides.iter().map(|side| side / radius).product::<f64>() / ball_volume(D, 0.5)
            * MAX_PACKING[D - 1];
        let share = self.space.window.volume() / self.space.volume();
        let crowded = |fit: f64| {
            Error::unreachable(format!(
                "{} nodes do not fit with radius={}; about {} do. Lower the radius, or use lattice",
                Rounded((count as f64 * share).round()),
                Exact(radius),
                Rounded((fit * share).floor().max(1.0))
            ))
        };
        if hard && count as f64 > room.max(1.0) {
            return Err(crowded(
                room * self.space.volume() / self.space.bounds.volume(),
            ));
        }
        self.slots = memory::with_capacity(count)?;
        for index in 0..count {
            self.spend(index)?;
            let point = self.anywhere(index);
            let slot = dispatch!(V => self.insert::<V>(point, None))?;
            self.slots.push(slot);
        }
        let mut record = self.statistic;
        let mut waited = 0;
        while hard && self.statistic > 0.0 {
            dispatch!(V => self.relocate::<V>(true))?;
            (record, waited) = if self.statistic < 0.99 * record {
                (self.statistic, 0)
            } else {
                (record, waited + 1)
            };
            if waited > PATIENCE {
                return Err(crowded(
                    (count as f64 - record)
                        .max(room * self.space.volume() / self.space.bounds.volume() / 2.0)
                        .min(count as f64 - 1.0),
                ));
            }
        }
        Ok(())
    }

    /// Counts the work of the proposal with this index in its sweep, a few thousand at a time.
    #[inline(always)]
    fn spend(&mut self, index: usize) -> Result<()> {
        self.work += self.cost;
        if index % 4096 == 4095 {
            progress::poll()?;
            check_work(self.work)?;
        }
        Ok(())
    }

    /// A uniform place for the node with this index.
    #[inline(always)]
    fn anywhere(&mut self, index: usize) -> [f64; D] {
        loop {
            let point = self.space.sample(&mut self.rng);
            if self.allows(index, point) {
                return point;
            }
        }
    }

    #[inline(always)]
    fn allows(&self, index: usize, point: [f64; D]) -> bool {
        self.inside
            .is_none_or(|inside| (index < inside) == self.space.window.holds(point))
    }

    /// How much a new node at `point` would add to the statistic.
    #[inline(always)]
    fn gain<V: Lanes>(&mut self, point: [f64; D]) -> f64 {
        let Some(saturation) = self.interaction.saturation else {
            return self.buckets.count_near::<V>(point).into();
        };
        self.buckets.list_near::<V>(point, &mut self.near);
        let mut gain = saturation.min(self.near.len() as f64);
        for &slot in &self.near {
            gain += (saturation - f64::from(*self.buckets.mark(slot))).clamp(0.0, 1.0);
        }
        gain
    }

    /// Adds a node. `gain` is its gain, if that was the last one worked out.
    #[inline(always)]
    fn insert<V: Lanes>(&mut self, point: [f64; D], gain: Option<f64>) -> Result<u32> {
        self.statistic += match gain {
            Some(gain) => gain,
            None => self.gain::<V>(point),
        };
        for &slot in &self.near {
            *self.buckets.mark(slot) += 1;
        }
        self.buckets.insert(point, self.near.len() as u32)
    }

    /// Takes a node out, and returns where it was and what it added.
    #[inline(always)]
    fn remove<V: Lanes>(&mut self, slot: u32) -> ([f64; D], f64) {
        let point = self.buckets.point(slot);
        self.buckets.remove(slot);
        if self.interaction.saturation.is_some() {
            self.buckets.list_near::<V>(point, &mut self.near);
            for &slot in &self.near {
                *self.buckets.mark(slot) -= 1;
            }
        }
        let gain = self.gain::<V>(point);
        self.statistic -= gain;
        (point, gain)
    }

    /// Gamma to the power `gain`.
    #[inline(always)]
    fn weight(&self, gain: f64) -> f64 {
        let gamma = self.interaction.gamma;
        match gain {
            0.0 => 1.0,
            1.0 => gamma,
            2.0 => gamma * gamma,
            -1.0 => 1.0 / gamma,
            _ => libm::pow(gamma, gain),
        }
    }

    /// Offers each node a jump to a uniform place and, if `crowded`, a short move.
    #[inline(always)]
    fn relocate<V: Lanes>(&mut self, crowded: bool) -> Result<f64> {
        let count = self.slots.len();
        let stride = cube_side(D, self.space.volume() / count as f64).min(self.interaction.radius);
        let mut jumps = 0;
        for index in 0..count {
            self.spend(index)?;
            let (mut point, mut gain) = self.remove::<V>(self.slots[index]);
            let far = self.anywhere(index);
            let far_gain = self.gain::<V>(far);
            self.insertions = (
                self.insertions.0 + self.weight(far_gain),
                self.insertions.1 + 1.0,
            );
            let mut known = None;
            if self.rng.uniform() < self.weight(far_gain - gain) {
                (point, gain, known) = (far, far_gain, Some(far_gain));
                jumps += 1;
            }
            for _ in 0..if crowded { 2 } else { 0 } {
                // Mixing lengths suits every density.
                let length = stride * self.rng.uniform() * self.rng.uniform();
                let moved = from_fn(|axis| point[axis] + length * (2.0 * self.rng.uniform() - 1.0));
                let moved = if self.space.edge == Edge::Border {
                    moved
                } else {
                    self.space.bounds.wrap(moved)
                };
                if self.space.admits(moved) && self.allows(index, moved) {
                    let moved_gain = self.gain::<V>(moved);
                    known =
                        (self.rng.uniform() < self.weight(moved_gain - gain)).then_some(moved_gain);
                    if known.is_some() {
                        (point, gain) = (moved, moved_gain);
                    }
                }
            }
            // Pairs need no list of neighbors, so their gain is still good.
            let known = known.or(self.interaction.saturation.is_none().then_some(gain));
            self.slots[index] = self.insert::<V>(point, known)?;
        }
        Ok(f64::from(jumps) / count as f64)
    }

    /// Proposes as many births, and as many deaths, as there would be nodes without interaction.
    #[inline(always)]
    fn exchange<V: Lanes>(&mut self, free_nodes: f64) -> Result<f64> {
        // The length must not follow the present count closely, or the sweep would end on biased states.
        let steps = 2
            * (free_nodes as usize + 4)
                .max(self.slots.len().next_multiple_of(1024).saturating_sub(1024));
        let mut deaths = 0;
        for step in 0..steps {
            self.spend(step)?;
            let count = self.slots.len();
            let level = self.rng.uniform();
            if self.rng.bits() >> 63 == 0 {
                let point = self.space.sample(&mut self.rng);
                let gain = self.gain::<V>(point);
                if level * (count as f64 + 1.0) < free_nodes * self.weight(gain) {
                    let slot = self.insert::<V>(point, Some(gain))?;
                    memory::push(&mut self.slots, slot)?;
                    if count > 1000 && count as f64 > 1000.0 * free_nodes {
                        return Err(Error::limit(
                            "the attraction multiplies the nodes over a thousand times. Lower gamma or saturation, or give a count",
                        ));
                    }
                }
            } else if count > 0 {
                let index = self.rng.below(count);
                let (point, gain) = self.remove::<V>(self.slots[index]);
                if level * free_nodes * self.weight(gain) < count as f64 {
                    self.slots.swap_remove(index);
                    deaths += 1;
                } else {
                    self.slots[index] = self.insert::<V>(point, Some(gain))?;
                }
            }
        }
        Ok((f64::from(deaths) + 0.5) / (self.slots.len() as f64 + 1.0))
    }
}
