//! The lattices from which the stable process can start.

use std::array::from_fn;

use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::special::cube_side;
use crate::base::{limits, memory};
use crate::geometry::Bounds;

/// The stream of the infinite lattice's offset.
const OFFSET_STREAM: u64 = 0;

/// The points in `region` of a cubic lattice whose offset depends on the seed alone.
pub(super) fn lattice<const D: usize>(
    region: &Bounds<D>,
    spacing: f64,
    seed: u64,
) -> Result<Vec<[f64; D]>> {
    let mut rng = Rng::derive(seed, OFFSET_STREAM);
    let offset: [f64; D] = from_fn(|_| rng.uniform());
    let first = region.lower.map(|x| (x / spacing).floor());
    let shape: [f64; D] =
        from_fn(|axis| (region.upper[axis] / spacing).floor() - first[axis] + 1.0);
    limits::check_nodes(shape.iter().product())?;
    memory::collect(
        (0..shape.iter().product::<f64>() as usize).map(|mut index| {
            from_fn(|axis| {
                let place = index % shape[axis] as usize;
                index /= shape[axis] as usize;
                (first[axis] + place as f64 + offset[axis]) * spacing
            })
        }),
    )
}

/// Exactly `count` nodes in evenly spaced rows that fill a box, at a random offset.
///
/// That is a cubic lattice if the count and the box allow one; else rows differ by one node.
pub(super) fn rows<const D: usize>(
    bounds: &Bounds<D>,
    count: usize,
    rng: &mut Rng,
) -> Result<Vec<[f64; D]>> {
    let mut axes: [usize; D] = from_fn(|axis| axis);
    axes.sort_by(|&a, &b| bounds.sides()[a].total_cmp(&bounds.sides()[b]));
    let offset = from_fn(|_| rng.uniform());
    let mut nodes = memory::with_capacity(count)?;
    fill(bounds, &offset, &axes, count, [0.0; D], &mut nodes);
    Ok(nodes)
}

/// Shares `count` nodes among layers across the first of `axes`, and fills each along the others.
fn fill<const D: usize>(
    bounds: &Bounds<D>,
    offset: &[f64; D],
    axes: &[usize],
    count: usize,
    mut node: [f64; D],
    nodes: &mut Vec<[f64; D]>,
) {
    let Some((&axis, rest)) = axes.split_first() else {
        return nodes.push(bounds.clamp(node));
    };
    let sides = bounds.sides();
    let spacing = cube_side(
        axes.len(),
        axes.iter().map(|&axis| sides[axis]).product::<f64>() / count as f64,
    );
    let layers = ((sides[axis] / spacing).round() as usize).clamp(1, count);
    for layer in 0..layers {
        node[axis] =
            bounds.lower[axis] + (layer as f64 + offset[axis]) / layers as f64 * sides[axis];
        fill(
            bounds,
            offset,
            rest,
            count * (layer + 1) / layers - count * layer / layers,
            node,
            nodes,
        );
    }
}
