//! Simple sequential inhibition, or random sequential adsorption (Diggle, Besag and Gleaves 1976).
//!
//! Uniform candidates arrive one by one, and stay unless a node already lies within `radius`. In the
//! end, balls of half that radius cover 74.8% of a line, 54.7% of a plane and 38.4% of a space.

mod one_by_one;
mod packing;
mod saturation;
mod tiles;

use packing::{JAMMED, Packing};

use crate::base::error::Result;
use crate::base::limits;
use crate::base::random::{self, Rng};
use crate::base::simd::dispatch;
use crate::base::special::{ball_volume, cube_side};
use crate::geometry::{Edge, Window, by_dimension};
use crate::models::curves;
use crate::models::info::ModelInfo;
use crate::models::map::{Crowding, Map, Response, with_map_keys};
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, MAIN_STREAM, Request};
use crate::models::sample::{Sample, Size};
use crate::models::sampling::buckets::Buckets;
use crate::models::sampling::capacity;
use crate::models::sampling::sequential::{Blockers, Sequence};
use crate::models::sampling::space::{self, Space};

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "ssi",
    aliases: &[],
    description: "Nodes placed one by one, each at least a radius from the others; without a count, until none fits",
    example: "ssi:radius=50",
    parameters: with_map_keys![
        space::radius("the least distance between two nodes"),
        INTENSITY,
        EDGE
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
    theory: curves::unknown,
    fitting: Fitting::repulsive(&[Axis::linear("radius", 0.02, 0.76, Unit::Spacing)]),
};

/// The stream that turns an intensity into a count.
const COUNT_STREAM: u64 = u64::MAX - 1;

/// A count that a full window misses narrowly is tried again, up to this often and this many nodes in all.
const MAX_DRAWS: u64 = 32;
const RETRY_NODES: f64 = 1e5;

/// The fraction of the nodes that fit at all, which a map may ask for where it is densest.
const FULLEST_UNDER_MAP: f64 = 0.85;

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let window = request.window;
    let radius = request.number("radius")?;
    if let Some(map) = request.map::<D>()? {
        return follow(request, &map, radius);
    }
    let space = Space::<D>::new(window, request.neighbor_edge()?, radius);
    let size = request.optional_size()?;
    let mut rng = request.rng(COUNT_STREAM)?;
    let room = room(&space, radius);
    let wanted = size.map(|size| match size {
        Size::Count(count) => count,
        // The count varies the less, the fuller the window is.
        Size::Intensity(intensity) => {
            let mean = intensity * window.volume();
            let free = (1.0 - mean / room).max(0.0);
            rng.poisson(mean * free * free) + rng.round(mean * (1.0 - free * free))
        }
    });
    let too_many = |wanted: usize, fitting: f64| {
        let fitting = capacity::safe_count(fitting);
        capacity::too_many(wanted, fitting, radius, space.edge, "hard_core or lattice")
    };
    match wanted {
        Some(0) => return Ok(Sample::default()),
        // Filling a large window only to refuse would take long.
        Some(wanted) if room > RETRY_NODES && window.is_box() && wanted as f64 > 2.0 * room => {
            return Err(too_many(wanted, room));
        }
        _ => {}
    }
    let in_window = window.volume() / space.volume();
    let expected = wanted.map_or(room, |wanted| room.min(wanted as f64)) / in_window;
    limits::check(
        expected,
        limits::MAX_NODES as f64,
        "nodes, with any around the window,",
        "Give a count, or change the radius",
    )?;
    limits::check_candidates(expected * space.bounds.volume() / space.volume())?;
    let seed = request.seed()?;
    let Some(wanted) = wanted else {
        return one_by_one::sample(space, radius, usize::MAX, expected, seed).map(Sample::new);
    };
    if let Some(parts) = tiles::sample(&space, radius, wanted, seed)? {
        return Ok(Sample::from_parts(parts));
    }
    // An intensity that fits on average is not refused for one unlucky count.
    let may_fall_short =
        matches!(size, Some(Size::Intensity(intensity)) if intensity * window.volume() <= room);
    let mut found = 0.0;
    let mut draws = 0;
    loop {
        let seed = if draws == 0 {
            seed
        } else {
            random::derive(seed, draws)
        };
        let nodes = one_by_one::sample(space, radius, wanted, expected, seed)?;
        if nodes.len() == wanted || may_fall_short {
            return Ok(Sample::new(nodes));
        }
        found += nodes.len() as f64;
        draws += 1;
        let mean = found / draws as f64;
        let is_hopeless = draws >= 4 && wanted as f64 > mean + mean.sqrt() + 1.0;
        if is_hopeless || draws == MAX_DRAWS || draws as f64 * expected > RETRY_NODES {
            return Err(too_many(wanted, mean));
        }
    }
}

/// About the nodes that the window holds in the end.
fn room<const D: usize>(space: &Space<D>, radius: f64) -> f64 {
    // A side shorter than the radius still has room for one row.
    let sides = space.bounds.sides();
    let cubes: f64 = sides.iter().map(|side| (side / radius).max(1.0)).product();
    cubes * JAMMED[D - 1] / ball_volume(D, 0.5) * space.window.volume() / space.bounds.volume()
}

/// Candidates arrive from an activity that leaves the map's density.
fn follow<const D: usize>(request: &Request, map: &Map<D>, radius: f64) -> Result<Sample> {
    let wraps = request.map_wraps()?;
    let size = request.size()?;
    let mut rng = request.rng(MAIN_STREAM)?;
    let activity = request.remembered(|| {
        let crowding = Crowding::new(map, size.intensity(request.window), radius, wraps)?;
        let fullest = FULLEST_UNDER_MAP * JAMMED[D - 1] * ball_volume(D, 2.0) / ball_volume(D, 1.0);
        crowding.check(fullest, "hard_core")?;
        crowding.for_arrivals(|| response::<D>(crowding.peak()))
    })?;
    let sequence = Sequence {
        activity: &activity,
        radius,
        wraps,
        blockers: Blockers::Survivors,
    };
    sequence.sample(size, &mut rng)
}

/// How many candidates leave how many nodes in a ball, from one run on a torus to beyond `peak` nodes.
fn response<const D: usize>(peak: f64) -> Result<Response> {
    /// The torus has the volume of this many balls, which gives intensities to about 0.5%.
    const BALLS: f64 = 10_000.0;
    const SEED: u64 = u64::from_le_bytes(*b"response");
    /// Candidates in a ball: at the first point of the curve, and at most.
    const FEWEST: f64 = 0.1;
    const MOST: f64 = 200.0;

    let window = Window::new_box(&[0.0; D], &[cube_side(D, BALLS * ball_volume(D, 1.0)); D])?;
    let space = Space::<D>::new(&window, Edge::Wrap, 1.0);
    let mut packing = Packing {
        space,
        buckets: Buckets::new(&space.bounds, space.wraps(), 1.0, BALLS * peak.max(FEWEST))?,
        nodes: Vec::new(),
        wanted: usize::MAX,
    };
    let mut rng = Rng::derive(SEED, 0);
    let mut points = Vec::new();
    let mut offered = 0.0;
    let mut candidates = FEWEST;
    while candidates < MOST && (packing.nodes.len() as f64) < 1.1 * peak * BALLS {
        while offered < candidates * BALLS {
            let point = space.sample(&mut rng);
            dispatch!(V => packing.offer::<V>(point))?;
            offered += 1.0;
        }
        points.push((offered / BALLS, packing.nodes.len() as f64 / BALLS));
        candidates *= 1.25;
    }
    Ok(Response(points))
}
