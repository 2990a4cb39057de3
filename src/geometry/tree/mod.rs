//! A k-d tree that adapts to any pattern: clustered, collinear or full of duplicates.

mod build;
mod gather;
mod nearest;

use std::array::from_fn;
use std::ops::Range;

pub(crate) use gather::Gathered;

use super::{Bounds, distance_squared};

/// Points in the order of the leaves. A position in that order is a *slot*; an *index* is a point's
/// position in the caller's array.
pub(crate) struct Tree<const D: usize> {
    /// One array an axis, with room for a vector after the last slot.
    axes: [Vec<f64>; D],
    indices: Vec<u32>,
    /// The root comes first; there is none without points.
    nodes: Vec<Node<D>>,
    leaves: Vec<Leaf<D>>,
    torus: Option<Bounds<D>>,
}

#[derive(Clone, Copy)]
struct Node<const D: usize> {
    /// Tight around the node's points.
    bounds: Bounds<D>,
    start: u32,
    end: u32,
    /// The first of two adjacent children, or 0 in a leaf.
    children: u32,
}

impl<const D: usize> Node<D> {
    /// The slots that a search must look at: of points stacked on one spot, two stand for all.
    #[inline(always)]
    fn distinct_slots(&self) -> Range<usize> {
        let (start, end) = (self.start as usize, self.end as usize);
        start..if self.bounds.lower == self.bounds.upper {
            end.min(start + 2)
        } else {
            end
        }
    }
}

/// Up to 32 nearby points, or any number on one spot.
#[derive(Clone)]
pub(crate) struct Leaf<const D: usize> {
    pub bounds: Bounds<D>,
    pub slots: Range<usize>,
    /// The usual distance between points around here.
    pub spacing: f64,
}

impl<const D: usize> Tree<D> {
    pub(crate) fn len(&self) -> usize {
        self.indices.len()
    }

    /// In the order of their slots.
    pub(crate) fn leaves(&self) -> &[Leaf<D>] {
        &self.leaves
    }

    #[inline(always)]
    pub(crate) fn point(&self, slot: usize) -> [f64; D] {
        from_fn(|axis| self.axes[axis][slot])
    }

    #[inline(always)]
    pub(crate) fn index(&self, slot: usize) -> usize {
        self.indices[slot] as usize
    }

    /// Calls `visit` with each shift of the pattern that reaches into `region`, zero first.
    ///
    /// On a torus those are the pattern and its adjacent copies, which hold every nearest copy of a point.
    #[inline(always)]
    fn for_each_shift(&self, region: &Bounds<D>, mut visit: impl FnMut([f64; D])) {
        let crossed = self
            .torus
            .as_ref()
            .filter(|torus| !(torus.contains(region.lower) && torus.contains(region.upper)));
        let copies = if crossed.is_some() {
            3usize.pow(D as u32)
        } else {
            1
        };
        for mut copy in 0..copies {
            let (mut shift, mut reaches) = ([0.0; D], true);
            if let Some(torus) = crossed {
                for axis in 0..D {
                    shift[axis] = [0.0, 1.0, -1.0][copy % 3] * torus.sides()[axis];
                    reaches &= [
                        true,
                        region.upper[axis] >= torus.upper[axis],
                        region.lower[axis] <= torus.lower[axis],
                    ][copy % 3];
                    copy /= 3;
                }
            }
            if reaches {
                visit(shift);
            }
        }
    }

    /// Calls `visit` with each leaf that meets `region`, until it returns `false`.
    #[inline(always)]
    fn for_each_leaf(&self, region: &Bounds<D>, mut visit: impl FnMut(&Node<D>) -> bool) {
        let mut stack = [0u32; build::MAX_DEPTH];
        let mut depth = usize::from(
            self.nodes
                .first()
                .is_some_and(|root| root.bounds.meets(region)),
        );
        while depth > 0 {
            depth -= 1;
            let node = &self.nodes[stack[depth] as usize];
            if node.children == 0 {
                if !visit(node) {
                    return;
                }
                continue;
            }
            for child in [node.children + 1, node.children] {
                stack[depth] = child;
                depth += usize::from(self.nodes[child as usize].bounds.meets(region));
            }
        }
    }

    /// Calls `visit(index, squared distance)` for each point at most `radius` from `center`.
    ///
    /// On a torus, a radius above half a side can meet several copies of a point.
    pub(crate) fn within(&self, center: [f64; D], radius: f64, mut visit: impl FnMut(usize, f64)) {
        let ball = |center| {
            Bounds {
                lower: center,
                upper: center,
            }
            .grown(radius * (1.0 + 1e-9))
        };
        self.for_each_shift(&ball(center), |shift| {
            let center = from_fn(|axis| center[axis] - shift[axis]);
            self.for_each_leaf(&ball(center), |leaf| {
                for slot in leaf.start as usize..leaf.end as usize {
                    let square = distance_squared(center, self.point(slot));
                    if square <= radius * radius {
                        visit(self.index(slot), square);
                    }
                }
                true
            });
        });
    }
}
