//! The stable point process (Haenggi).
//!
//! In each step, all nodes move at once, each to a uniform point of its Voronoi cell. The process is
//! the limit of these steps. It has no parameter but its intensity, and no closed form.

mod line;
mod start;
mod steps;

use steps::Stable;

use super::curves;
use super::info::ModelInfo;
use super::map::{Transport, with_map_keys};
use super::ranges::Fitting;
use super::request::{EDGE, INTENSITY, Request};
use super::sample::Sample;
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::geometry::{Edge, by_dimension};

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "stable",
    aliases: &[],
    description: "Soft repulsion without parameters: nodes that keep moving within their Voronoi cells",
    example: "stable",
    parameters: with_map_keys![
        Parameter::integer(
            "steps",
            0,
            1_000_000,
            "the number of moves; by default 16, and 1000 in 1D",
        ),
        Parameter::choice(
            "start",
            &["poisson", "lattice"],
            "the pattern before the first move; by default poisson, and lattice in 1D",
        ),
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
    theory: curves::unknown,
    fitting: Fitting::repulsive(&[]),
};

/// The stream that places the nodes which a map's transport leaves just outside the window.
const TRANSPORT_STREAM: u64 = 4;

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    // A line settles slowly, and much faster from a lattice.
    let default_steps = if D == 1 { 1000.0 } else { 16.0 };
    let edge = request.neighbor_edge()?;
    let size = request.size()?;
    let map = request.map::<D>()?;
    let stable = Stable::<D> {
        window: request.window,
        steps: request.optional("steps").unwrap_or(default_steps) as usize,
        lattice: request
            .word("start")
            .map_or(D == 1, |start| start == "lattice"),
        seed: request.seed()?,
    };
    let Some(map) = map else {
        return stable.sample(edge, size);
    };
    let transport = request.remembered(|| Transport::new(map))?;
    let window = &transport.source;
    let even = Stable { window, ..stable }.sample(Edge::Wrap, size)?;
    transport.carry(even, &mut request.rng(TRANSPORT_STREAM)?)
}
