//! Sequential inhibition of many nodes, tile by tile, with the same result as one by one.
//!
//! Each tile replays the candidates in and around it in their order. Those near the rim of its
//! surroundings are *doubtful*, since an unseen node may block them, and so is any that only doubtful ones
//! block. Doubt hardly ever travels as far as the tile itself; if it does, the tiles are given up.

use std::array::from_fn;

use super::packing::{BATCH, JAMMED};
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::simd::{Lanes, dispatch};
use crate::base::special::{ball_volume, integrate};
use crate::base::{memory, parallel};
use crate::geometry::{Bounds, Edge};
use crate::models::sampling::buckets::Buckets;
use crate::models::sampling::space::Space;

/// Fewer nodes fit the processor's cache without tiles.
const LEAST_NODES: f64 = 40_000.0;

/// The nodes of one tile, in 1D, 2D and 3D.
const TILE_NODES: [f64; 3] = [5_000.0, 10_000.0, 40_000.0];

/// Beyond this fraction of the nodes that fit, storing the candidates would take too much memory.
const FULLEST: f64 = 0.7;

/// Batches of candidates that one task sorts into the tiles.
const TASK_BATCHES: usize = 64;

/// A point and its place in the order of arrival.
type Candidate<const D: usize> = ([f64; D], u32);

struct Tiling<const D: usize> {
    bounds: Bounds<D>,
    shape: [usize; D],
    /// Tiles per unit of length.
    scale: [f64; D],
    halo: f64,
    wraps: bool,
}

/// The first `wanted` nodes in the window, or `None` where tiles do not serve.
pub(super) fn sample<const D: usize>(
    space: &Space<D>,
    radius: f64,
    wanted: usize,
    seed: u64,
) -> Result<Option<Vec<Vec<[f64; D]>>>> {
    let nodes = wanted as f64 * space.volume() / space.window.volume();
    let fullness = nodes * ball_volume(D, 0.5 * radius) / space.volume() / JAMMED[D - 1];
    if nodes < LEAST_NODES || fullness > FULLEST {
        return Ok(None);
    }
    // The chance that a candidate stays (Schaaf and Talbot 1989).
    let slope = (D + 1) as f64 - f64::from(1 << D) * JAMMED[D - 1];
    let tries = integrate(0.0, 1.0, 1, |fraction| {
        let x = fraction * fullness;
        1.0 / (0..=D).fold(1.0 + slope * x, |chance, _| chance * (1.0 - x))
    });
    // In 3D that falls short of simulations, by 1% at first and by 20% at `FULLEST`.
    let spare = if D == 3 {
        1.01 + 2.0 * libm::pow(fullness, 5.0)
    } else {
        1.005
    };
    let candidates = spare * tries * nodes * (1.0 + 6.0 / (wanted as f64).sqrt());
    // The fuller the space, the longer the chains of candidates that block one another.
    let halo = (5.0 + 6.0 * fullness) * radius;
    let shape = space
        .bounds
        .divisions(nodes / TILE_NODES[D - 1], 4.0 * halo);
    let scale = from_fn(|axis| shape[axis] as f64 / space.bounds.sides()[axis]);
    let tiling = Tiling {
        bounds: space.bounds,
        shape,
        scale,
        halo,
        wraps: space.edge != Edge::Border,
    };
    let tiles = shape.iter().product::<usize>();
    let batches = (candidates as usize).div_ceil(BATCH);
    memory::require(candidates * 1.5 * size_of::<Candidate<D>>() as f64)?;

    let partitions = parallel::map_with(
        0..batches.div_ceil(TASK_BATCHES),
        10.0 * candidates,
        Vec::new,
        |labelled, task| {
            partition(
                space,
                &tiling,
                task * TASK_BATCHES..batches.min((task + 1) * TASK_BATCHES),
                seed,
                labelled,
            )
        },
    )?;
    let kept = parallel::map(0..tiles, 20.0 * candidates, |tile| {
        let runs = partitions
            .iter()
            .map(|(starts, sorted)| &sorted[starts[tile] as usize..starts[tile + 1] as usize]);
        dispatch!(V => replay::<V, D>(space, &tiling, tile, runs, radius, nodes / tiles as f64))
    })?;
    drop(partitions);
    let Some(kept) = kept.into_iter().collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };

    let before = |arrivals: &[u32], end: u32| arrivals.partition_point(|&arrival| arrival < end);
    let total = |end: u32| {
        kept.iter()
            .map(|(_, arrivals)| before(arrivals, end))
            .sum::<usize>()
    };
    // The arrival that completes the count, by bisection.
    let mut early = 0;
    let mut late = (batches * BATCH) as u32;
    if total(late) < wanted {
        return Ok(None);
    }
    while late - early > 1 {
        let middle = early + (late - early) / 2;
        if total(middle) < wanted {
            early = middle;
        } else {
            late = middle;
        }
    }
    let cut = |(mut nodes, arrivals): (Vec<[f64; D]>, Vec<u32>)| {
        nodes.truncate(before(&arrivals, late));
        nodes
    };
    Ok(Some(kept.into_iter().map(cut).collect()))
}

impl<const D: usize> Tiling<D> {
    /// The point's tile, if it plainly lies beyond the halos of all others.
    #[inline(always)]
    fn sole_tile(&self, point: [f64; D]) -> Option<usize> {
        let mut tile = 0;
        let mut deep = true;
        for axis in (0..D).rev() {
            let place = (point[axis] - self.bounds.lower[axis]) * self.scale[axis];
            let whole = place as i32;
            deep &=
                (place - f64::from(whole) - 0.5).abs() < 0.5 - 1.01 * self.halo * self.scale[axis];
            tile = tile * self.shape[axis] + whole as usize;
        }
        deep.then_some(tile)
    }

    /// The tile in which `point + offset` lies along an axis.
    #[inline(always)]
    fn place(&self, point: [f64; D], axis: usize, offset: f64) -> usize {
        let count = self.shape[axis];
        let above = ((point[axis] + offset - self.bounds.lower[axis]) * self.scale[axis] + 1.0)
            as u32 as usize;
        match above {
            0 if self.wraps => count - 1,
            _ if above > count && self.wraps && offset > 0.0 => 0,
            _ => above.clamp(1, count) - 1,
        }
    }
}

/// The candidates of some batches, sorted by the tiles that see them, and where each tile's start.
fn partition<const D: usize>(
    space: &Space<D>,
    tiling: &Tiling<D>,
    batches: std::ops::Range<usize>,
    seed: u64,
    labelled: &mut Vec<(Candidate<D>, u32)>,
) -> Result<(Vec<u32>, Vec<Candidate<D>>)> {
    let mut starts = memory::zeros::<u32>(tiling.shape.iter().product::<usize>() + 2)?;
    labelled.clear();
    for batch in batches {
        memory::reserve(labelled, BATCH << D)?;
        let mut rng = Rng::derive(seed, batch as u64);
        for arrival in batch * BATCH..(batch + 1) * BATCH {
            let point = space.sample(&mut rng);
            if let Some(tile) = tiling.sole_tile(point) {
                starts[tile + 2] += 1;
                labelled.push(((point, arrival as u32), tile as u32));
                continue;
            }
            let places: [[usize; 2]; D] = from_fn(|axis| {
                [
                    tiling.place(point, axis, -tiling.halo),
                    tiling.place(point, axis, tiling.halo),
                ]
            });
            let double = (0..D).fold(0, |double, axis| {
                double | usize::from(places[axis][0] != places[axis][1]) << axis
            });
            // Every subset of the axes along which it lies near a second tile.
            let mut corner = double;
            loop {
                let tile = (0..D).rev().fold(0, |tile, axis| {
                    tile * tiling.shape[axis] + places[axis][corner >> axis & 1]
                });
                starts[tile + 2] += 1;
                labelled.push(((point, arrival as u32), tile as u32));
                if corner == 0 {
                    break;
                }
                corner = (corner - 1) & double;
            }
        }
    }
    (1..starts.len()).for_each(|tile| starts[tile] += starts[tile - 1]);
    let mut sorted = memory::filled(labelled.len(), ([0.0; D], 0))?;
    for &(candidate, tile) in labelled.iter() {
        let next = &mut starts[tile as usize + 1];
        sorted[*next as usize] = candidate;
        *next += 1;
    }
    Ok((starts, sorted))
}

/// A tile's nodes in the window, and their places in the order of arrival.
type Kept<const D: usize> = (Vec<[f64; D]>, Vec<u32>);

/// What a tile keeps, or `None` if one of its own candidates is doubtful.
#[inline(always)]
fn replay<'a, V: Lanes, const D: usize>(
    space: &Space<D>,
    tiling: &Tiling<D>,
    tile: usize,
    runs: impl Iterator<Item = &'a [Candidate<D>]>,
    radius: f64,
    expected: f64,
) -> Result<Option<Kept<D>>> {
    let own = tiling.bounds.piece(tiling.shape, tile);
    let sides = tiling.bounds.sides();
    let mut region = own.grown(tiling.halo);
    let mut sure = own.grown(tiling.halo - 1.001 * radius);
    let center = own.center();
    let whole = tiling.shape.map(|count| count == 1);
    for axis in (0..D).filter(|&axis| whole[axis]) {
        region.lower[axis] = own.lower[axis];
        region.upper[axis] = own.upper[axis];
        sure.lower[axis] = f64::NEG_INFINITY;
        sure.upper[axis] = f64::INFINITY;
    }
    let crowd = expected * region.volume() / own.volume();
    let mut buckets = Buckets::new(
        &region,
        whole.map(|whole| whole && tiling.wraps),
        radius,
        crowd,
    )?;
    let room = (1.1 * expected) as usize;
    let mut nodes = memory::with_capacity(room)?;
    let mut arrivals = memory::with_capacity(room)?;
    let mut near = Vec::new();
    // Only candidates outside this box can have a doubtful neighbor.
    let mut calm = sure;
    for &(point, arrival) in runs.flatten() {
        let local: [f64; D] = from_fn(|axis| match point[axis] - center[axis] {
            gap if tiling.wraps && !whole[axis] && gap.abs() > 0.5 * sides[axis] => {
                point[axis] - sides[axis].copysign(gap)
            }
            _ => point[axis],
        });
        let mut doubtful = false;
        if calm.contains(local) {
            if buckets.count_near::<V>(local) > 0 {
                continue;
            }
        } else {
            buckets.list_near::<V>(local, &mut near);
            if near.iter().any(|&slot| *buckets.mark(slot) == 0) {
                continue;
            }
            doubtful = !near.is_empty() || !sure.contains(local);
        }
        buckets.insert(local, doubtful.into())?;
        if doubtful {
            let depth = (0..D)
                .filter(|&axis| !whole[axis])
                .fold(f64::INFINITY, |least, axis| {
                    least
                        .min(local[axis] - region.lower[axis])
                        .min(region.upper[axis] - local[axis])
                });
            for axis in (0..D).filter(|&axis| !whole[axis]) {
                calm.lower[axis] =
                    calm.lower[axis].max(region.lower[axis] + depth + 1.001 * radius);
                calm.upper[axis] =
                    calm.upper[axis].min(region.upper[axis] - depth - 1.001 * radius);
            }
        }
        if tile
            == (0..D).rev().fold(0, |tile, axis| {
                tile * tiling.shape[axis] + tiling.place(point, axis, 0.0)
            })
        {
            if doubtful {
                return Ok(None);
            }
            if space.window.holds(point) {
                memory::push(&mut nodes, point)?;
                memory::push(&mut arrivals, arrival)?;
            }
        }
    }
    Ok(Some((nodes, arrivals)))
}

#[cfg(test)]
mod tests {
    use super::super::one_by_one;
    use super::*;
    use crate::Window;

    fn compare<const D: usize>(window: &str, edge: Edge, radius: f64, count: usize) {
        let window: Window = window.parse().unwrap();
        let space = Space::<D>::new(&window, edge, radius);
        let mut tiled = sample(&space, radius, count, 5)
            .unwrap()
            .unwrap_or_else(|| panic!("tiles do not serve {window} with {edge:?}"))
            .concat();
        let mut plain = one_by_one::sample(space, radius, count, count as f64, 5).unwrap();
        for nodes in [&mut tiled, &mut plain] {
            nodes.sort_by(|a, b| a[0].total_cmp(&b[0]));
        }
        assert!(tiled == plain, "{window} with {edge:?}");
    }

    #[test]
    fn tiles_give_the_same_nodes_as_one_by_one() {
        for edge in [Edge::Wrap, Edge::Plane, Edge::Border] {
            compare::<1>("100000", edge, 1.0, 50_000);
            compare::<2>("100..500,-300..0", edge, 1.0, 55_000);
            compare::<2>("40000x3", edge, 1.0, 41_000);
            compare::<3>("90x90x50", edge, 1.0, 150_000);
        }
        compare::<2>("disc:x=5,y=5,radius=200", Edge::Border, 1.0, 50_000);
    }
}
