//! A tighter bound for nodes whose points lie along a slanted line, such as a road.
//!
//! Their boxes are mostly empty, and stick out toward a distant query. By boxes alone, a search from
//! afar would visit a share of all leaves.

use std::array::from_fn;

use super::{Node, Tree};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::simd::{greater, lesser};
use crate::geometry::distance_squared;
use crate::geometry::fan::dot;

/// A rod is kept if it is thinner than this share of its box's second longest side.
const THIN: f64 = 0.05;

/// All places within `radius` of a segment.
#[derive(Clone, Copy)]
pub(super) struct Rod<const D: usize> {
    from: [f64; D],
    way: [f64; D],
    inverse_square: f64,
    radius: f64,
}

impl<const D: usize> Rod<D> {
    #[inline(always)]
    fn axis_distance(&self, point: [f64; D]) -> f64 {
        let offset: [f64; D] = from_fn(|axis| point[axis] - self.from[axis]);
        let share = lesser(
            greater(dot(offset, self.way) * self.inverse_square, 0.0),
            1.0,
        );
        distance_squared(offset, self.way.map(|part| share * part)).sqrt()
    }

    /// At most the squared distance from `query` to any of its points, with room for rounding.
    #[inline(always)]
    pub(super) fn gap(&self, query: [f64; D]) -> f64 {
        let gap = greater(self.axis_distance(query) * (1.0 - 1e-14) - self.radius, 0.0);
        gap * gap
    }
}

impl<const D: usize> Tree<D> {
    /// Gives each node its rod, unless none has one.
    pub(super) fn find_rods(&mut self) -> Result<()> {
        for place in 0..self.nodes.len() {
            if let Some(rod) = self.rod(&self.nodes[place]) {
                if self.rods.is_empty() {
                    self.rods = memory::filled(self.nodes.len(), None)?;
                }
                self.rods[place] = Some(rod);
            }
        }
        Ok(())
    }

    /// Points on a line lie on a diagonal of their tight box. Others show that after a few tries.
    fn rod(&self, node: &Node<D>) -> Option<Rod<D>> {
        /// Fewer points lie near a line by chance.
        const LEAST_POINTS: usize = 8;
        let slots = node.start as usize..node.end as usize;
        let mut sides = node.bounds.sides();
        sides.sort_unstable_by(|a, b| b.total_cmp(a));
        let widest = THIN * sides.get(1)?;
        if slots.len() < LEAST_POINTS || widest < 1e-150 {
            return None;
        }
        let first = self.point(slots.start);
        let last = self.point(slots.end - 1);
        let corner = |one: [f64; D], other: [f64; D]| -> [f64; D] {
            from_fn(|axis| match one[axis] < other[axis] {
                true => node.bounds.lower[axis],
                false => node.bounds.upper[axis],
            })
        };
        let from = corner(first, last);
        let to = corner(last, first);
        let square = distance_squared(from, to);
        let mut rod = Rod {
            from,
            way: from_fn(|axis| to[axis] - from[axis]),
            inverse_square: lesser(1.0 / square, f64::MAX),
            radius: 0.0,
        };
        for slot in slots {
            rod.radius = greater(rod.radius, rod.axis_distance(self.point(slot)));
            if rod.radius > widest {
                return None;
            }
        }
        rod.radius += 1e-14 * square.sqrt();
        Some(rod)
    }
}
