//! Building the tree: each node's tight box is cut in the middle of its longest side.

use std::array::from_fn;

use super::capsule::Capsule;
use super::{Leaf, MAX_DEPTH, Node, Tree};
use crate::base::error::Result;
use crate::base::simd::LANES;
use crate::base::special::cube_side;
use crate::base::{memory, parallel};
use crate::geometry::Bounds;

/// Four vectors: scanning them is quicker than descending further.
const LEAF_POINTS: usize = 32;

/// Below this depth cuts go through the median, so that ever closer points cannot deepen the tree.
/// They add at most 27 levels for the largest pattern.
const MIDDLE_DEPTH: usize = MAX_DEPTH - 28;

/// The nanoseconds that one point costs on one level.
const LEVEL_COST: f64 = 2.5;

/// A point and its index.
type Item<const D: usize> = ([f64; D], u32);

/// A node whose points are still to be divided.
struct Branch<'a, const D: usize> {
    items: &'a mut [Item<D>],
    node: Node<D>,
    depth: usize,
    spacing: f64,
}

impl<const D: usize> Tree<D> {
    /// A tree of `points`. With a `torus`, they lie in it and distances wrap around.
    pub(crate) fn new(points: &[[f64; D]], torus: Option<Bounds<D>>) -> Result<Self> {
        let count = points.len();
        let mut items = parallel::mapped(points, |index, point| (point, index as u32))?;
        let mut tree = Self {
            axes: from_fn(|_| Vec::new()),
            indices: memory::zeros(count)?,
            nodes: Vec::new(),
            capsules: Vec::new(),
            leaves: Vec::new(),
            torus,
        };
        for axis in &mut tree.axes {
            *axis = memory::zeros(count + LANES)?;
        }
        if count == 0 {
            return Ok(tree);
        }
        let mut root = Branch::new(&mut items, 0, 0, 0.0);
        root.spacing = spacing(&root.node);
        tree.nodes.push(root.node);
        let branches = tree.divide_top(root)?;
        tree.finish(branches)?;
        tree.find_capsules()?;
        Ok(tree)
    }

    /// Gives each node its capsule, unless none has one.
    fn find_capsules(&mut self) -> Result<()> {
        for place in 0..self.nodes.len() {
            let node = &self.nodes[place];
            let slots = node.start as usize..node.end as usize;
            if let Some(capsule) = Capsule::around(&node.bounds, slots, |slot| self.point(slot)) {
                if self.capsules.is_empty() {
                    self.capsules = memory::filled(self.nodes.len(), None)?;
                }
                self.capsules[place] = Some(capsule);
            }
        }
        Ok(())
    }

    /// Cuts until the branches are small enough to share among threads. Each comes with its node's place.
    fn divide_top<'a>(&mut self, root: Branch<'a, D>) -> Result<Vec<(usize, Branch<'a, D>)>> {
        // A quarter gives a few threads work, but a task is neither tiny nor far beyond the cache.
        let task_size = (root.items.len() / 4).clamp(4096, 1 << 20);
        let mut done = Vec::new();
        let mut open = vec![(0, root)];
        while !open.is_empty() {
            let (large, small): (Vec<_>, Vec<_>) = open
                .into_iter()
                .partition(|(_, branch)| branch.items.len() > task_size && !branch.is_leaf());
            done.extend(small);
            let points: usize = large.iter().map(|(_, branch)| branch.items.len()).sum();
            let cut = |(place, branch): (usize, Branch<'a, D>)| Ok((place, branch.cut()));
            open = Vec::new();
            for (place, halves) in
                parallel::map(large.into_iter(), LEVEL_COST * points as f64, cut)?
            {
                self.nodes[place].children = self.nodes.len() as u32;
                for half in halves {
                    self.nodes.push(half.node);
                    open.push((self.nodes.len() - 1, half));
                }
            }
        }
        done.sort_by_key(|(_, branch)| branch.node.start);
        Ok(done)
    }

    /// Grows each branch to its leaves, and copies its points into the arrays.
    fn finish(&mut self, branches: Vec<(usize, Branch<'_, D>)>) -> Result<()> {
        const TYPICAL_LEVELS: f64 = 10.0;
        let work = TYPICAL_LEVELS * LEVEL_COST * self.len() as f64;
        let mut axes = self.axes.each_mut().map(|axis| &mut axis[..]);
        let mut indices = &mut self.indices[..];
        let tasks = branches.into_iter().map(|(place, branch)| {
            let len = branch.items.len();
            let axes: [_; D] = from_fn(|axis| axes[axis].split_off_mut(..len).unwrap_or_default());
            let indices = indices.split_off_mut(..len).unwrap_or_default();
            (place, branch, axes, indices)
        });
        let grown = parallel::map(tasks, work, |(place, branch, axes, indices)| {
            let mut nodes = vec![branch.node];
            let mut leaves = Vec::new();
            Branch {
                items: &mut *branch.items,
                ..branch
            }
            .grow(0, &mut nodes, &mut leaves)?;
            for (slot, item) in branch.items.iter().enumerate() {
                for axis in 0..D {
                    axes[axis][slot] = item.0[axis];
                }
                indices[slot] = item.1;
            }
            Ok((place, nodes, leaves))
        })?;
        memory::reserve(
            &mut self.nodes,
            grown.iter().map(|(_, nodes, _)| nodes.len()).sum(),
        )?;
        memory::reserve(
            &mut self.leaves,
            grown.iter().map(|(_, _, leaves)| leaves.len()).sum(),
        )?;
        for (place, mut nodes, leaves) in grown {
            // A branch numbered its nodes from 0. Its root has a place already, and the rest follow here.
            let offset = self.nodes.len() as u32 - 1;
            nodes
                .iter_mut()
                .filter(|node| node.children != 0)
                .for_each(|node| node.children += offset);
            self.nodes[place] = nodes[0];
            self.nodes.extend(&nodes[1..]);
            self.leaves.extend(leaves);
        }
        Ok(())
    }
}

/// The distance between a node's points if they filled its box, or its plane or line if it is flat.
fn spacing<const D: usize>(node: &Node<D>) -> f64 {
    let mut sides = node.bounds.sides();
    sides.sort_unstable_by(|a, b| b.total_cmp(a));
    let count = f64::from(node.end - node.start);
    // On a line, a ball of a few spacings would often hold no point on one side.
    let margin = |used: usize| if used == 1 && D > 1 { 2.5 } else { 1.0 };
    (1..=D)
        .map(|used| margin(used) * cube_side(used, sides[..used].iter().product::<f64>() / count))
        .fold(0.0, f64::max)
}

impl<'a, const D: usize> Branch<'a, D> {
    fn new(items: &'a mut [Item<D>], start: u32, depth: usize, spacing: f64) -> Self {
        // Two boxes side by side halve the chain of dependent comparisons.
        let (pairs, rest) = items.as_chunks::<2>();
        let last = Bounds::around(rest.iter().map(|item| item.0));
        let [even, odd] = pairs.iter().fold([last; 2], |[even, odd], [a, b]| {
            [even.including(a.0), odd.including(b.0)]
        });
        let bounds = even.including(odd.lower).including(odd.upper);
        Self {
            node: Node {
                bounds,
                start,
                end: start + items.len() as u32,
                children: 0,
            },
            items,
            depth,
            spacing,
        }
    }

    fn is_leaf(&self) -> bool {
        self.items.len() <= LEAF_POINTS || self.node.bounds.lower == self.node.bounds.upper
    }

    /// The two halves along the longest side.
    fn cut(self) -> [Self; 2] {
        let items = self.items;
        let bounds = self.node.bounds;
        let sides = bounds.sides();
        let axis = (1..D).fold(0, |longest, axis| {
            if sides[axis] > sides[longest] {
                axis
            } else {
                longest
            }
        });
        let mut below = 0;
        if self.depth < MIDDLE_DEPTH {
            // Above the lower end, so that neither half is empty.
            let middle = bounds.center()[axis].max(bounds.lower[axis].next_up());
            // Lomuto's partition, without a branch.
            for index in 0..items.len() {
                let is_below = items[index].0[axis] < middle;
                items.swap(index, below);
                below += usize::from(is_below);
            }
        } else {
            below = items.len() / 2;
            items.select_nth_unstable_by(below, |a, b| a.0[axis].total_cmp(&b.0[axis]));
        }
        // Only a leaf uses the spacing, and takes its parent's, which rests on more points.
        let spacing = if below.min(items.len() - below) <= LEAF_POINTS {
            spacing(&self.node)
        } else {
            sides[axis]
        };
        let (left, right) = items.split_at_mut(below);
        [
            Self::new(left, self.node.start, self.depth + 1, spacing),
            Self::new(
                right,
                self.node.start + below as u32,
                self.depth + 1,
                spacing,
            ),
        ]
    }

    /// Cuts down to the leaves. This branch's node is `nodes[place]`.
    fn grow(self, place: usize, nodes: &mut Vec<Node<D>>, leaves: &mut Vec<Leaf<D>>) -> Result<()> {
        if self.is_leaf() {
            let slots = self.node.start as usize..self.node.end as usize;
            return memory::push(
                leaves,
                Leaf {
                    bounds: self.node.bounds,
                    slots,
                    spacing: self.spacing,
                },
            );
        }
        let [left, right] = self.cut();
        let first = nodes.len();
        nodes[place].children = first as u32;
        memory::reserve(nodes, 2)?;
        nodes.extend([left.node, right.node]);
        left.grow(first, nodes, leaves)?;
        right.grow(first + 1, nodes, leaves)
    }
}
