//! Random waypoint at one speed and without pauses (Johnson and Maltz 1996). It forgets any layout.

use std::array::from_fn;

use super::kind::{Kind, Mover, ONLY_STREAM, SPEED};
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::{limits, memory, progress};
use crate::geometry::{Pattern, Window, by_dimension, distance_squared};

/// The waypoints that a node passes or finds out of sight in one step, at most.
const MAX_LEGS: usize = 100;

const NODES_PER_POLL: usize = 1024;

pub(super) const KIND: Kind = Kind {
    name: "waypoint",
    parameters: &[SPEED],
    start: |pattern, settings, interval, _| {
        let stride = settings.number("speed")? * interval;
        let window = pattern.window();
        limits::check_candidates(
            pattern.count() as f64 * window.bounding_volume() / window.volume(),
        )?;
        by_dimension!(pattern.dimension(), D => Waypoint::<D>::start(pattern, stride))
    },
};

struct Waypoint<const D: usize> {
    /// The length that a node goes in one step.
    stride: f64,
    goals: Vec<[f64; D]>,
}

impl<const D: usize> Waypoint<D> {
    /// Each node has just arrived, and draws its first goal in the first step.
    fn start(pattern: &Pattern, stride: f64) -> Result<Box<dyn Mover>> {
        let goals = memory::copy(pattern.nodes())?;
        Ok(Box::new(Self { stride, goals }))
    }
}

impl<const D: usize> Mover for Waypoint<D> {
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)> {
        let mut nodes = memory::copy(now.nodes::<D>())?;
        let mut goals = memory::copy(&self.goals)?;
        let mut rng = Rng::derive(seed, ONLY_STREAM);
        for (index, (node, goal)) in nodes.iter_mut().zip(&mut goals).enumerate() {
            if index % NODES_PER_POLL == 0 {
                progress::poll()?;
            }
            *node = advance(now.window(), *node, goal, self.stride, &mut rng);
        }
        Ok((
            Pattern::trusted(now.window(), nodes.into_flattened()),
            Box::new(Self {
                stride: self.stride,
                goals,
            }),
        ))
    }
}

/// Where a node is after it has gone the length `left`. It waits at a waypoint rather than cut a corner
/// of a polygon.
fn advance<const D: usize>(
    window: &Window,
    start: [f64; D],
    goal: &mut [f64; D],
    mut left: f64,
    rng: &mut Rng,
) -> [f64; D] {
    let mut node = start;
    for _ in 0..MAX_LEGS {
        if node == *goal {
            *goal = Some(window.sample(rng))
                .filter(|goal| window.holds_line(&node, goal))
                .unwrap_or(node);
            continue;
        }
        let length = distance_squared(node, *goal).sqrt();
        let next = if length <= left {
            *goal
        } else {
            from_fn(|axis| node[axis] + (goal[axis] - node[axis]) * (left / length))
        };
        // The step is one straight line from `start`, whatever waypoints it passes.
        if !window.holds(next) || !window.holds_line(&start, &next) {
            *goal = node;
            break;
        }
        node = next;
        left -= length;
        if left <= 0.0 {
            break;
        }
    }
    node
}
