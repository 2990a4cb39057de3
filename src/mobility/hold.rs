//! A walk that keeps the layout's inhomogeneity, which Schilcher et al. (2008) leave as an open problem.
//!
//! Nodes fly on at their speed. Each is matched with one of the [`Landmarks`], and matches are swapped
//! whenever that shortens them, so no node is tied to a place. Every step bends the headings toward the
//! landmarks just as much as the measure demands. A few nodes commute to far landmarks, and so between
//! clusters. A layout outside the tolerance is never taken.

use std::array::from_fn;

use super::landmarks::Landmarks;
use super::{Kind, Mover, SPEED};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::random::Rng;
use crate::base::settings::{Parameter, Reader};
use crate::geometry::{Bounds, Pattern, Window, distance_squared};
use crate::measures::{self, Measure};

/// Shares of the tolerance: what the landmarks may use, below which commuters set out, and above which
/// the steering tightens.
const LANDMARK_SLACK: f64 = 0.2;
const COMMUTING_SLACK: f64 = 0.5;
const STEERING_SLACK: f64 = 0.7;

/// The speed of the landmarks, as a share of the nodes'.
const DRIFT: f64 = 0.4;

/// The partners with which a node tries to swap landmarks in one step.
const PARTNERS: usize = 16;

/// The random moves that are tried at each speed, where no steering keeps the tolerance.
const RANDOM_MOVES: usize = 16;

/// The steering at its weakest and strongest, in radians per window diagonal of way and of distance.
const PULL: (f64, f64) = (1.0, 1e9);

pub(super) const KIND: Kind = Kind {
    name: "hold",
    parameters: &[
        SPEED,
        Parameter::positive_to(
            "tolerance",
            1.0,
            "how far the inhomogeneity may stray from its first value",
        )
        .with_default("0.03"),
        Parameter::choice("measure", measures::NAMES, "the measure of inhomogeneity")
            .with_default("extended_wrap_around"),
    ],
    start,
};

#[derive(Clone, Copy)]
struct Rules {
    measure: Measure,
    value: f64,
    tolerance: f64,
    stride: f64,
    bounds: Bounds<2>,
}

#[derive(Clone, Copy)]
struct Node {
    heading: [f64; 2],
    landmark: usize,
    commutes: bool,
}

struct Hold {
    rules: Rules,
    landmarks: Landmarks,
    nodes: Vec<Node>,
    pull: f64,
}

fn start(pattern: &Pattern, settings: &Reader, interval: f64, seed: u64) -> Result<Box<dyn Mover>> {
    let measure = settings
        .word("measure")
        .map_or(Ok(Measure::default()), str::parse)?;
    let value = pattern.measure(measure)?;
    let mut rng = Rng::derive(seed, 0);
    let bounds = pattern.window().bounds();
    let stride =
        (settings.number("speed")? * interval).clamp(1e-100 * bounds.diagonal(), bounds.diagonal());
    let nodes = (0..pattern.count()).map(|landmark| Node {
        heading: unit(rng.normal_pair()),
        landmark,
        commutes: false,
    });
    Ok(Box::new(Hold {
        rules: Rules {
            measure,
            value,
            tolerance: settings.number("tolerance")?,
            stride,
            bounds,
        },
        nodes: memory::collect(nodes)?,
        landmarks: Landmarks::new(pattern, &mut rng)?,
        pull: PULL.0,
    }))
}

fn unit(vector: [f64; 2]) -> [f64; 2] {
    match distance_squared(vector, [0.0; 2]).sqrt() {
        0.0 => [1.0, 0.0],
        length => vector.map(|part| part / length),
    }
}

impl Rules {
    /// How far the measure of `points` lies from its first value, in tolerances.
    fn error(&self, window: &Window, points: &[[f64; 2]]) -> Result<f64> {
        let pattern = Pattern::trusted(window, memory::copy(points.as_flattened())?);
        Ok((pattern.measure(self.measure)? - self.value) / self.tolerance)
    }

    /// One stride from `point`, turning back along any axis on which it would leave the window.
    fn advance(&self, point: [f64; 2], heading: [f64; 2], stride: f64) -> [f64; 2] {
        self.bounds
            .clamp(from_fn(|axis| match point[axis] + stride * heading[axis] {
                ahead if (self.bounds.lower[axis]..=self.bounds.upper[axis]).contains(&ahead) => {
                    ahead
                }
                _ => point[axis] - stride * heading[axis],
            }))
    }
}

impl Hold {
    /// Swaps landmarks where that shortens the matches, and ends the commutes that have arrived.
    fn rematch(&mut self, points: &[[f64; 2]], rng: &mut Rng) {
        let marks = &self.landmarks.points;
        let count = points.len();
        let near =
            self.rules.stride * self.rules.stride + 0.1 * self.rules.bounds.volume() / count as f64;
        for a in 0..count {
            self.nodes[a].commutes &=
                distance_squared(points[a], marks[self.nodes[a].landmark]) > near;
            for _ in 0..PARTNERS {
                let b = rng.below(count);
                let first = self.nodes[a];
                let second = self.nodes[b];
                let cost = |one: Node, other: Node| {
                    distance_squared(points[a], marks[one.landmark])
                        + distance_squared(points[b], marks[other.landmark])
                };
                if !first.commutes && !second.commutes && cost(second, first) < cost(first, second)
                {
                    (self.nodes[a].landmark, self.nodes[b].landmark) =
                        (second.landmark, first.landmark);
                }
            }
        }
    }

    /// Sends a pair of nodes to each other's landmarks, while the tolerance has room for them.
    fn commute(&mut self, rng: &mut Rng) {
        let count = self.nodes.len();
        let room =
            (count as f64 * self.rules.tolerance / self.rules.value.max(0.25)).max(2.0) as usize;
        let away = self.nodes.iter().filter(|node| node.commutes).count();
        for _ in 0..(room.saturating_sub(away) / 2).min(1 + room / 16) {
            let a = rng.below(count);
            let b = rng.below(count);
            (self.nodes[a].landmark, self.nodes[b].landmark) =
                (self.nodes[b].landmark, self.nodes[a].landmark);
            (self.nodes[a].commutes, self.nodes[b].commutes) = (true, true);
        }
    }

    /// Where the nodes get to with this `pull` and `stride`.
    fn steered(&self, points: &[[f64; 2]], pull: f64, stride: f64) -> Result<Vec<[f64; 2]>> {
        let diagonal = self.rules.bounds.diagonal();
        let bend = pull * self.rules.stride / diagonal / diagonal;
        memory::collect(points.iter().zip(&self.nodes).map(|(&point, node)| {
            let way: [f64; 2] =
                from_fn(|axis| self.landmarks.points[node.landmark][axis] - point[axis]);
            let heading = unit(if node.commutes {
                way
            } else {
                from_fn(|axis| node.heading[axis] + bend * way[axis])
            });
            self.rules.advance(point, heading, stride)
        }))
    }

    /// The next positions, and their error.
    fn choose(&mut self, now: &Pattern, rng: &mut Rng) -> Result<(Vec<[f64; 2]>, f64)> {
        let rules = self.rules;
        let points = now.nodes::<2>();
        let judged = |moved: Vec<[f64; 2]>| {
            rules
                .error(now.window(), &moved)
                .map(|error| (moved, error.abs()))
        };
        self.pull = (0.8 * self.pull).max(PULL.0);
        let mut best = judged(self.steered(points, self.pull, rules.stride)?)?;
        let mut pull = self.pull;
        for attempt in 1..=5 {
            if best.1 <= STEERING_SLACK {
                break;
            }
            pull = (pull * f64::from(1 << attempt)).min(PULL.1);
            let other = judged(self.steered(points, pull, rules.stride)?)?;
            if other.1 < best.1 {
                (best, self.pull) = (other, pull);
            }
        }
        if best.1 <= 1.0 {
            return Ok(best);
        }
        // No steering at full speed will do, so the commuters turn back and all start afresh.
        for node in &mut self.nodes {
            node.commutes = false;
        }
        self.rematch(points, rng);
        let arrive = |(&point, node): (&[f64; 2], &Node)| {
            let mark = self.landmarks.points[node.landmark];
            let share = (rules.stride / distance_squared(point, mark).sqrt()).min(1.0);
            rules.bounds.clamp(from_fn(|axis| {
                point[axis] + share * (mark[axis] - point[axis])
            }))
        };
        let homeward = judged(memory::collect(points.iter().zip(&self.nodes).map(arrive))?)?;
        if homeward.1 <= 1.0 && homeward.0 != points {
            return Ok(homeward);
        }
        // The way home leads over a ridge. About half of all random moves lead down from it.
        for halvings in 0..12 {
            let stride = rules.stride / f64::from(1 << halvings);
            for _ in 0..RANDOM_MOVES {
                let wander = |&point| rules.advance(point, unit(rng.normal_pair()), stride);
                let other = judged(memory::collect(points.iter().map(wander))?)?;
                if other.1 < best.1 {
                    best = other;
                }
            }
            if best.1 <= 1.0 {
                return Ok(best);
            }
        }
        Ok((memory::copy(points)?, 1.0))
    }
}

impl Mover for Hold {
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)> {
        let rules = self.rules;
        let points = now.nodes::<2>();
        let rng = &mut Rng::derive(seed, 0);
        let error = |points: &[[f64; 2]]| rules.error(now.window(), points);
        let mut next = Self {
            rules,
            landmarks: self.landmarks.drifted(
                &rules.bounds,
                DRIFT * rules.stride,
                LANDMARK_SLACK,
                error,
                rng,
            )?,
            nodes: memory::copy(&self.nodes)?,
            pull: self.pull,
        };
        // Headings wander by about a radian on the way across the window.
        let wander = (rules.stride / rules.bounds.diagonal()).sqrt();
        for node in &mut next.nodes {
            let [x, y] = node.heading;
            let turn = wander * rng.normal();
            node.heading = unit([x - turn * y, y + turn * x]);
        }
        next.rematch(points, rng);
        let (moved, error) = next.choose(now, rng)?;
        for (node, (from, to)) in next.nodes.iter_mut().zip(points.iter().zip(&moved)) {
            node.heading = unit(if from == to {
                rng.normal_pair()
            } else {
                [to[0] - from[0], to[1] - from[1]]
            });
        }
        if error < COMMUTING_SLACK {
            next.commute(rng);
        }
        Ok((
            Pattern::trusted(now.window(), moved.into_flattened()),
            Box::new(next),
        ))
    }
}
