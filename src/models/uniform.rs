//! Independent uniform nodes: the binomial process with a count, the Poisson process with an intensity.

use super::ModelInfo;
use super::field::Field;
use super::request::{EDGE, INTENSITY, Request, Sample, Size};
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::{limits, memory, parallel};
use crate::geometry::{Edge, Window, by_dimension};

/// Nodes drawn from one stream.
const BATCH: usize = 8192;

pub(super) static INFO: ModelInfo = ModelInfo {
    name: "uniform",
    aliases: &["poisson"],
    description: "Independent uniform nodes: the Poisson process",
    example: "uniform",
    parameters: &[INTENSITY, EDGE],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let edge = request.edge_or(Edge::Plane)?;
    Ok(match request.size()? {
        Size::Count(count) => {
            Sample::new(nodes::<D>(request.window, count, request.seed)?).in_random_order()
        }
        Size::Intensity(intensity) => Sample::from_parts(
            Field::<D>::new(request.window, edge, intensity, request.seed)?
                .map_points(|point, _| point)?,
        ),
    })
}

/// `count` independent uniform points. A smaller count gives the first of them.
pub(super) fn nodes<const D: usize>(
    window: &Window,
    count: usize,
    seed: u64,
) -> Result<Vec<[f64; D]>> {
    let candidates = count as f64 * window.bounding_volume() / window.volume();
    limits::check_candidates(candidates)?;
    let mut nodes = memory::zeros(count)?;
    parallel::for_each(
        nodes.chunks_mut(BATCH).enumerate(),
        4.0 * candidates,
        |(batch, nodes)| {
            let mut rng = Rng::derive(seed, batch as u64);
            nodes.fill_with(|| window.sample(&mut rng));
            Ok(())
        },
    )?;
    Ok(nodes)
}
