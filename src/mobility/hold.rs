//! A walk that keeps the layout's inhomogeneity, which Schilcher et al. (2008) leave as an open problem.
//!
//! Nodes fly on at their speed. Each is matched with one of the [`Landmarks`], and matches are swapped
//! whenever that shortens them, so no node is tied to a place. Every step bends the headings toward the
//! landmarks just as much as the measure demands. A few nodes commute to far landmarks, and so between
//! clusters. A layout outside the tolerance is never taken.

use std::array::from_fn;
use std::f64::consts::PI;

use super::kind::{Kind, Mover, ONLY_STREAM, SPEED};
use super::landmarks::Landmarks;
use crate::base::error::Result;
use crate::base::memory;
use crate::base::random::Rng;
use crate::base::settings::{Parameter, Reader};
use crate::geometry::{Pattern, Window, distance_squared};
use crate::measures::{self, Measure};

/// Fractions of the tolerance: what the landmarks may use, below which commuters set out, and above which
/// the steering tightens.
const LANDMARK_SLACK: f64 = 0.2;
const COMMUTING_SLACK: f64 = 0.5;
const STEERING_SLACK: f64 = 0.7;

/// The speed of the landmarks, as a fraction of the nodes'.
const DRIFT: f64 = 0.4;

/// The partners with which a node tries to swap landmarks in one step.
const PARTNERS: usize = 16;

/// The random moves that are tried at each speed, where no steering keeps the tolerance.
const RANDOM_MOVES: usize = 16;

/// The steering at its weakest and strongest, in radians per window diagonal of way and of distance.
const WEAKEST_PULL: f64 = 1.0;
const STRONGEST_PULL: f64 = 1e9;

/// Each step first tries this fraction of the last one's steering, and then ever stronger ones.
const RELAXATION: f64 = 0.8;
const TIGHTENINGS: u32 = 5;

/// How often the speed of random moves is halved, before all nodes rest for a step.
const HALVINGS: u32 = 12;

/// A commute ends within a stride of the landmark, widened by this fraction of the area per node.
const ARRIVAL: f64 = 0.1;

/// At a curved or slanted wall, a node turns in steps of this angle until its way is free.
const WALL_TURN: f64 = PI / 8.0;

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

/// What stays the same for the whole walk.
#[derive(Clone)]
struct Rules {
    measure: Measure,
    /// The measure of the first layout.
    value: f64,
    tolerance: f64,
    /// The length that a node goes in one step.
    stride: f64,
    window: Window,
    /// That of the window's bounding box.
    diagonal: f64,
}

#[derive(Clone, Copy)]
struct Node {
    heading: [f64; 2],
    landmark: usize,
    commutes: bool,
}

/// Positions that a step might lead to.
struct Proposal {
    points: Vec<[f64; 2]>,
    /// How far their measure lies from the first value, either way, in tolerances.
    error: f64,
}

struct Hold {
    rules: Rules,
    landmarks: Landmarks,
    nodes: Vec<Node>,
    /// The steering of the last step.
    pull: f64,
}

fn start(pattern: &Pattern, settings: &Reader, interval: f64, seed: u64) -> Result<Box<dyn Mover>> {
    let measure = settings
        .word("measure")
        .map_or(Ok(Measure::default()), str::parse)?;
    let value = pattern.measure(measure)?;
    let mut rng = Rng::derive(seed, ONLY_STREAM);
    let diagonal = pattern.window().bounds::<2>().diagonal();
    // A longer stride would leave any window, and a shorter one vanishes when it is squared.
    let stride = (settings.number("speed")? * interval).clamp(1e-100 * diagonal, diagonal);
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
            window: pattern.window().clone(),
            diagonal,
        },
        nodes: memory::collect(nodes)?,
        landmarks: Landmarks::new(pattern, &mut rng)?,
        pull: WEAKEST_PULL,
    }))
}

/// The vector scaled to the length 1.
fn unit(vector: [f64; 2]) -> [f64; 2] {
    match distance_squared(vector, [0.0; 2]).sqrt() {
        0.0 => [1.0, 0.0],
        length => vector.map(|part| part / length),
    }
}

impl Rules {
    /// How far the measure of `points` lies from its first value, in tolerances.
    fn error(&self, points: &[[f64; 2]]) -> Result<f64> {
        let in_square = measures::in_unit_square(&self.window, points)?;
        Ok((self.measure.of(&in_square)? - self.value) / self.tolerance)
    }

    fn is_free(&self, from: [f64; 2], to: [f64; 2]) -> bool {
        self.window.holds(to) && self.window.holds_line(&from, &to)
    }

    /// One stride from `point`, turning away from any wall.
    fn advance(&self, point: [f64; 2], heading: [f64; 2], stride: f64) -> [f64; 2] {
        let ahead = |heading: [f64; 2]| from_fn(|axis| point[axis] + stride * heading[axis]);
        let straight: [f64; 2] = ahead(heading);
        if self.is_free(point, straight) {
            return straight;
        }
        if self.window.is_box() {
            // The node rebounds along each axis on which it would leave.
            let bounds = self.window.bounds();
            let leaves = |axis: usize| bounds.clamp(straight)[axis] != straight[axis];
            let rebound = from_fn(|axis| {
                if leaves(axis) {
                    -heading[axis]
                } else {
                    heading[axis]
                }
            });
            return bounds.clamp(ahead(rebound));
        }
        let turned = |angle: f64| {
            let (sine, cosine) = libm::sincos(angle);
            let [x, y] = heading;
            ahead([cosine * x - sine * y, sine * x + cosine * y])
        };
        let angles = (1..)
            .map(|turns| f64::from(turns) * WALL_TURN)
            .take_while(|&angle| angle <= PI);
        let mut goals = angles.flat_map(|angle| [angle, -angle]).map(turned);
        goals
            .find(|&goal| self.is_free(point, goal))
            .unwrap_or(point)
    }
}

impl Hold {
    /// Whether each of two nodes has a straight way to the other's landmark. Nodes find no way round
    /// a corner, or to another island.
    fn may_swap(&self, points: &[[f64; 2]], a: usize, b: usize) -> bool {
        let sees = |node: usize, other: usize| {
            let landmark = &self.landmarks.points[self.nodes[other].landmark];
            self.rules.window.holds_line(&points[node], landmark)
        };
        sees(a, b) && sees(b, a)
    }

    /// Swaps landmarks where that shortens the matches, and ends the commutes that have arrived.
    fn rematch(&mut self, points: &[[f64; 2]], rng: &mut Rng) {
        let marks = &self.landmarks.points;
        let count = points.len();
        let window = &self.rules.window;
        let near = self.rules.stride * self.rules.stride + ARRIVAL * window.volume() / count as f64;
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
                if !first.commutes
                    && !second.commutes
                    && cost(second, first) < cost(first, second)
                    && self.may_swap(points, a, b)
                {
                    self.nodes[a].landmark = second.landmark;
                    self.nodes[b].landmark = first.landmark;
                }
            }
        }
    }

    /// Sends a pair of nodes to each other's landmarks, while the tolerance has room for them.
    fn commute(&mut self, points: &[[f64; 2]], rng: &mut Rng) {
        let count = self.nodes.len();
        // Taking one node in n out of its cluster lowers the measure by about value / n.
        let room =
            (count as f64 * self.rules.tolerance / self.rules.value.max(0.25)).max(2.0) as usize;
        let away = self.nodes.iter().filter(|node| node.commutes).count();
        // Only some set out in each step, so that they do not all arrive at once.
        for _ in 0..(room.saturating_sub(away) / 2).min(1 + room / 16) {
            let a = rng.below(count);
            let b = rng.below(count);
            if self.may_swap(points, a, b) {
                let landmark = self.nodes[a].landmark;
                self.nodes[a].landmark = self.nodes[b].landmark;
                self.nodes[b].landmark = landmark;
                self.nodes[a].commutes = true;
                self.nodes[b].commutes = true;
            }
        }
    }

    /// Where the nodes get to with this `pull` and `stride`.
    fn steered(&self, points: &[[f64; 2]], pull: f64, stride: f64) -> Result<Vec<[f64; 2]>> {
        let diagonal = self.rules.diagonal;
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

    /// The next positions.
    fn choose(&mut self, points: &[[f64; 2]], rng: &mut Rng) -> Result<Proposal> {
        let rules = self.rules.clone();
        let propose = |points: Vec<[f64; 2]>| -> Result<Proposal> {
            let error = rules.error(&points)?.abs();
            Ok(Proposal { points, error })
        };
        self.pull = (RELAXATION * self.pull).max(WEAKEST_PULL);
        let mut best = propose(self.steered(points, self.pull, rules.stride)?)?;
        let mut pull = self.pull;
        for attempt in 1..=TIGHTENINGS {
            if best.error <= STEERING_SLACK {
                break;
            }
            pull = (pull * f64::from(1 << attempt)).min(STRONGEST_PULL);
            let other = propose(self.steered(points, pull, rules.stride)?)?;
            if other.error < best.error {
                best = other;
                self.pull = pull;
            }
        }
        if best.error <= 1.0 {
            return Ok(best);
        }
        // No steering at full speed will do, so the commuters turn back and all start afresh.
        for node in &mut self.nodes {
            node.commutes = false;
        }
        self.rematch(points, rng);
        let arrive = |(&point, node): (&[f64; 2], &Node)| {
            let mark = self.landmarks.points[node.landmark];
            let fraction = (rules.stride / distance_squared(point, mark).sqrt()).min(1.0);
            let ahead = from_fn(|axis| point[axis] + fraction * (mark[axis] - point[axis]));
            let ahead = rules.window.bounds().clamp(ahead);
            if rules.is_free(point, ahead) {
                ahead
            } else {
                point
            }
        };
        let homeward = propose(memory::collect(points.iter().zip(&self.nodes).map(arrive))?)?;
        if homeward.error <= 1.0 && homeward.points != points {
            return Ok(homeward);
        }
        // The way home leads over a ridge. About half of all random moves lead down from it.
        for halvings in 0..HALVINGS {
            let stride = rules.stride / f64::from(1 << halvings);
            for _ in 0..RANDOM_MOVES {
                let wander = |&point| rules.advance(point, unit(rng.normal_pair()), stride);
                let other = propose(memory::collect(points.iter().map(wander))?)?;
                if other.error < best.error {
                    best = other;
                }
            }
            if best.error <= 1.0 {
                return Ok(best);
            }
        }
        Ok(Proposal {
            points: memory::copy(points)?,
            error: 1.0,
        })
    }
}

impl Mover for Hold {
    fn step(&self, now: &Pattern, seed: u64) -> Result<(Pattern, Box<dyn Mover>)> {
        let rules = &self.rules;
        let points = now.nodes::<2>();
        let rng = &mut Rng::derive(seed, ONLY_STREAM);
        let error = |points: &[[f64; 2]]| rules.error(points);
        let mut next = Self {
            rules: rules.clone(),
            landmarks: self.landmarks.drifted(
                &rules.window,
                DRIFT * rules.stride,
                LANDMARK_SLACK,
                error,
                rng,
            )?,
            nodes: memory::copy(&self.nodes)?,
            pull: self.pull,
        };
        // Headings wander by about a radian on the way across the window.
        let wander = (rules.stride / rules.diagonal).sqrt();
        for node in &mut next.nodes {
            let [x, y] = node.heading;
            let turn = wander * rng.normal();
            node.heading = unit([x - turn * y, y + turn * x]);
        }
        next.rematch(points, rng);
        let Proposal {
            points: moved,
            error,
        } = next.choose(points, rng)?;
        for (node, (from, to)) in next.nodes.iter_mut().zip(points.iter().zip(&moved)) {
            node.heading = unit(if from == to {
                rng.normal_pair()
            } else {
                [to[0] - from[0], to[1] - from[1]]
            });
        }
        if error < COMMUTING_SLACK {
            next.commute(&moved, rng);
        }
        Ok((
            Pattern::trusted(now.window(), moved.into_flattened()),
            Box::new(next),
        ))
    }
}
