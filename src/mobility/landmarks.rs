//! The layout toward which the `hold` walk steers: the first one, with its clusters drifting.
//!
//! The clusters move as rigid groups and rebound from the window's sides. When the inhomogeneity would
//! change, their joint velocity is turned to run along its level line.

use std::array::from_fn;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::base::error::Result;
use crate::base::memory;
use crate::base::random::Rng;
use crate::geometry::{Pattern, Window};

/// The largest clusters that drift. Each costs two evaluations of the measure at a turn.
const MAX_GROUPS: usize = 8;

/// The side of the cells whose connected runs make a cluster, in mean distances between nodes.
const LINK: f64 = 0.7;

/// The fraction of its speed across the level line that the drift loses at a turn: all, and a little more.
const TURN: f64 = 1.3;

/// A cluster that drifts as one.
#[derive(Clone)]
struct Group {
    members: Arc<Vec<usize>>,
    velocity: [f64; 2],
}

pub(super) struct Landmarks {
    pub points: Vec<[f64; 2]>,
    groups: Vec<Group>,
}

impl Landmarks {
    pub(super) fn new(pattern: &Pattern, rng: &mut Rng) -> Result<Self> {
        let points = memory::copy(pattern.nodes::<2>())?;
        let window = pattern.window();
        let bounds = window.bounds::<2>();
        // The nodes that the whole bounding box would hold, and so its cells along a side.
        let in_box = points.len() as f64 * (window.bounding_volume() / window.volume());
        let side = in_box.sqrt() / LINK;
        let cell = |point: &[f64; 2]| -> [i64; 2] {
            from_fn(|axis| {
                ((point[axis] - bounds.lower[axis]) / bounds.sides()[axis] * side) as i64
            })
        };
        let mut cells = BTreeMap::<_, Vec<usize>>::new();
        points
            .iter()
            .enumerate()
            .for_each(|(index, point)| cells.entry(cell(point)).or_default().push(index));
        // A flood fill over the cells that hold a node.
        let mut clusters = Vec::new();
        while let Some((first, mut members)) = cells.pop_first() {
            let mut front = vec![first];
            while let Some([x, y]) = front.pop() {
                for beside in (0..9).map(|index| [x + index % 3 - 1, y + index / 3 - 1]) {
                    if let Some(more) = cells.remove(&beside) {
                        members.extend(more);
                        front.push(beside);
                    }
                }
            }
            clusters.push(members);
        }
        clusters.sort_by_key(|members| Reverse(members.len()));
        let groups = clusters
            .into_iter()
            .take(MAX_GROUPS)
            .map(|members| Group {
                members: members.into(),
                velocity: rng.normal_pair(),
            })
            .collect();
        Ok(Self { points, groups })
    }

    /// The landmarks after a drift of about `stride`, if that keeps `error` within `slack`.
    pub(super) fn drifted(
        &self,
        window: &Window,
        stride: f64,
        slack: f64,
        error: impl Fn(&[[f64; 2]]) -> Result<f64>,
        rng: &mut Rng,
    ) -> Result<Self> {
        let mut groups = self.groups.clone();
        // If the drift fails it is turned and tried again. If that fails too, the landmarks rest.
        for turned in [false, true] {
            let fastest = groups.iter().fold(1e-9, |fastest: f64, group| {
                fastest
                    .max(group.velocity[0].abs())
                    .max(group.velocity[1].abs())
            });
            let mut points = memory::copy(&self.points)?;
            for group in &mut groups {
                group.velocity = group.velocity.map(|part| part / fastest);
                for axis in 0..2 {
                    if !shift(
                        &mut points,
                        &group.members,
                        axis,
                        stride * group.velocity[axis],
                        window,
                    ) {
                        group.velocity[axis] = -group.velocity[axis];
                    }
                }
            }
            if error(&points)?.abs() <= slack {
                return Ok(Self { points, groups });
            }
            if turned {
                groups
                    .iter_mut()
                    .for_each(|group| group.velocity = rng.normal_pair());
            } else {
                self.turn(&mut groups, window, stride, &error)?;
            }
        }
        Ok(Self {
            points: memory::copy(&self.points)?,
            groups,
        })
    }

    /// Takes from the groups' velocities their component along the gradient of `error`.
    fn turn(
        &self,
        groups: &mut [Group],
        window: &Window,
        stride: f64,
        error: impl Fn(&[[f64; 2]]) -> Result<f64>,
    ) -> Result<()> {
        let here = error(&self.points)?;
        let mut slopes = vec![[0.0; 2]; groups.len()];
        let mut along = 0.0;
        let mut steepness = f64::MIN_POSITIVE;
        for (group, slope) in groups.iter().zip(&mut slopes) {
            for axis in 0..2 {
                let mut points = memory::copy(&self.points)?;
                let sign = group.velocity[axis].signum();
                if shift(&mut points, &group.members, axis, sign * stride, window) {
                    slope[axis] = sign * (error(&points)? - here);
                }
                along += slope[axis] * group.velocity[axis];
                steepness += slope[axis] * slope[axis];
            }
        }
        for (group, slope) in groups.iter_mut().zip(slopes) {
            group.velocity =
                from_fn(|axis| group.velocity[axis] - TURN * along / steepness * slope[axis]);
        }
        Ok(())
    }
}

/// Moves the `members` along an axis, unless one would leave the window.
fn shift(
    points: &mut [[f64; 2]],
    members: &[usize],
    axis: usize,
    length: f64,
    window: &Window,
) -> bool {
    let fits = members.iter().all(|&member| {
        let mut moved = points[member];
        moved[axis] += length;
        window.holds(moved) && window.holds_line(&points[member], &moved)
    });
    if fits {
        members
            .iter()
            .for_each(|&member| points[member][axis] += length);
    }
    fits
}
