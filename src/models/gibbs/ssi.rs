//! Simple sequential inhibition, or random sequential adsorption (Diggle, Besag and Gleaves 1976).
//!
//! Uniform candidates arrive one by one, and stay unless a node already lies within the radius.

use super::buckets::Buckets;
use super::{Space, saturation, ssi_tiles};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::{Exact, Rounded};
use crate::base::simd::{Lanes, dispatch};
use crate::base::special::ball_volume;
use crate::base::{limits, memory, progress};
use crate::geometry::by_dimension;
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample, Size};

/// The share of a line, plane or space that the cores cover when no more fit.
pub(super) const JAMMED: [f64; 3] = [0.7476, 0.5471, 0.3841];

/// Candidates from one stream.
pub(super) const BATCH: usize = 1024;

/// Once fewer than one candidate in this many stays, the gaps are sought out.
const STALLED: usize = 32;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "ssi",
    aliases: &[],
    description: "Nodes placed one by one, each at least a radius from the others; without a count, until none fits",
    example: "ssi:radius=50",
    parameters: &[
        super::radius("the least distance between two nodes"),
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

/// The nodes so far.
pub(super) struct Packing<'a, const D: usize> {
    pub space: Space<'a, D>,
    pub buckets: Buckets<D>,
    /// Those in the window.
    pub nodes: Vec<[f64; D]>,
    pub wanted: usize,
}

impl<const D: usize> Packing<'_, D> {
    /// Places a node at `point` if there is room, and says whether there was.
    #[inline(always)]
    pub(super) fn offer<V: Lanes>(&mut self, point: [f64; D]) -> Result<bool> {
        let free = self.buckets.count_near::<V>(point) == 0;
        if free {
            self.buckets.insert(point, 0)?;
            if self.space.window.holds(point) {
                memory::push(&mut self.nodes, point)?;
            }
        }
        Ok(free)
    }

    pub(super) fn is_complete(&self) -> bool {
        self.nodes.len() >= self.wanted
    }

    /// Offers candidates until there are enough nodes or hardly any stays.
    #[inline(always)]
    fn throw<V: Lanes>(&mut self, seed: u64) -> Result<()> {
        for batch in 0.. {
            progress::poll()?;
            let mut rng = Rng::derive(seed, batch);
            let mut placed = 0;
            for _ in 0..BATCH {
                if self.is_complete() {
                    return Ok(());
                }
                placed += usize::from(self.offer::<V>(self.space.sample(&mut rng))?);
            }
            if placed < BATCH / STALLED {
                break;
            }
        }
        Ok(())
    }
}

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let window = request.window;
    let radius = request.number("radius")?;
    let space = Space::<D>::new(window, request.neighbor_edge()?, radius);
    let share = window.volume() / space.volume();
    // A side shorter than the radius still has room for one row.
    let cubes: f64 = space
        .bounds
        .sides()
        .iter()
        .map(|side| (side / radius).max(1.0))
        .product();
    let room =
        cubes * JAMMED[D - 1] / ball_volume(D, 0.5) * window.volume() / space.bounds.volume();
    let mut rng = request.rng(u64::MAX - 1);
    let wanted = request.optional_size()?.map(|size| match size {
        Size::Count(count) => count,
        // The count varies the less, the fuller the window is.
        Size::Intensity(intensity) => {
            let mean = intensity * window.volume();
            let free = (1.0 - mean / room).max(0.0);
            rng.poisson(mean * free * free) + rng.round(mean * (1.0 - free * free))
        }
    });
    let crowded = |wanted: usize, fit: f64| {
        Error::unreachable(format!(
            "{wanted} nodes do not fit with radius={}; about {} do. Lower the radius, or use hard_core or lattice",
            Exact(radius),
            Rounded(fit.round())
        ))
    };
    match wanted {
        Some(0) => return Ok(Sample::default()),
        Some(wanted) if room > 1e5 && window.is_box() && wanted as f64 > 2.0 * room => {
            return Err(crowded(wanted, room));
        }
        _ => {}
    }
    let nodes = wanted.map_or(room, |wanted| room.min(wanted as f64)) / share;
    limits::check(
        nodes,
        limits::MAX_NODES as f64,
        "nodes, with any around the window,",
        "Give a count, or change the radius",
    )?;
    limits::check_candidates(nodes * space.bounds.volume() / space.volume())?;
    if let Some(wanted) = wanted
        && let Some(parts) = ssi_tiles::sample(&space, radius, wanted, request.seed)?
    {
        return Ok(Sample::from_parts(parts));
    }
    let nodes = one_by_one(
        space,
        radius,
        wanted.unwrap_or(usize::MAX),
        nodes,
        request.seed,
    )?;
    match wanted {
        Some(wanted)
            if nodes.len() < wanted
                && (request.count.is_some()
                    || request.number("intensity")? * window.volume() > room) =>
        {
            Err(crowded(wanted, nodes.len() as f64))
        }
        _ => Ok(Sample::new(nodes)),
    }
}

/// The first `wanted` nodes in the window, or all that fit. The space will hold about `expected`.
pub(super) fn one_by_one<const D: usize>(
    space: Space<D>,
    radius: f64,
    wanted: usize,
    expected: f64,
    seed: u64,
) -> Result<Vec<[f64; D]>> {
    let spread = expected * (space.bounds.volume() / space.volume()).min(8.0);
    let mut packing = Packing {
        space,
        buckets: Buckets::new(&space.bounds, space.wraps(), radius, spread)?,
        nodes: memory::with_capacity(wanted.min(expected as usize + 1))?,
        wanted,
    };
    dispatch!(V => packing.throw::<V>(seed))?;
    if !packing.is_complete() {
        dispatch!(V => saturation::fill::<V, D>(&mut packing, Rng::derive(seed, u64::MAX - 2)))?;
    }
    Ok(packing.nodes)
}
