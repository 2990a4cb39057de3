//! Neyman-Scott processes: unseen Poisson parents, each with a Poisson number of offspring around it.
//!
//! The offspring are normal (Thomas 1949), uniform in a ball (Matérn 1960) or Cauchy (Ghorbani 2013).

use super::{clusters, plane};
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::geometry::{Edge, by_dimension};
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample, Size};
use crate::theory::curves::clusters::Spread;

/// A window that holds few nodes still pays for one whole cluster.
pub(super) const MAX_MEAN_SIZE: f64 = 1e6;

const MEAN_SIZE: Parameter =
    Parameter::positive_to("mean_size", MAX_MEAN_SIZE, "mean nodes in a cluster");

pub(super) const SIGMA: Parameter = Parameter::positive(
    "sigma",
    "standard deviation of a node from its cluster's center, along each axis",
);

pub(in crate::models) static THOMAS: ModelInfo = ModelInfo {
    name: "thomas",
    aliases: &[],
    description: "Gaussian clusters at random places: the Thomas process",
    example: "thomas:mean_size=15,sigma=30",
    parameters: &[MEAN_SIZE, SIGMA, INTENSITY, EDGE],
    sample: |request| sample(request, Spread::Gauss, "sigma"),
};

pub(in crate::models) static MATERN: ModelInfo = ModelInfo {
    name: "matern_cluster",
    aliases: &[],
    description: "Clusters that fill discs at random places: the Matérn cluster process",
    example: "matern_cluster:mean_size=15,radius=70",
    parameters: &[
        MEAN_SIZE,
        Parameter::positive("radius", "radius of a cluster"),
        INTENSITY,
        EDGE,
    ],
    sample: |request| sample(request, Spread::Ball, "radius"),
};

pub(in crate::models) static CAUCHY: ModelInfo = ModelInfo {
    name: "cauchy_cluster",
    aliases: &[],
    description: "Clusters with a dense core and far stragglers: the Cauchy cluster process",
    example: "cauchy_cluster:mean_size=20,scale=15",
    parameters: &[
        MEAN_SIZE,
        Parameter::positive(
            "scale",
            "scale of the Cauchy law; in 2D half the nodes lie within 1.73 of it",
        ),
        INTENSITY,
        EDGE,
    ],
    sample: |request| sample(request, Spread::Cauchy, "scale"),
};

fn sample(request: &Request, spread: Spread, scale: &str) -> Result<Sample> {
    let mean_size = request.number("mean_size")?;
    let scale = request.number(scale)?;
    let edge = request.edge_or(Edge::Plane)?;
    by_dimension!(request.window.dimension(), D => match request.size()? {
        Size::Intensity(intensity) if edge == Edge::Plane && spread != Spread::Cauchy => {
            let process = plane::Process { spread, scale, mean_size, intensity, seed: request.seed };
            process.view::<D>(request.window).map(Sample::from_parts)
        }
        _ => clusters::sample::<D>(request, edge, spread, scale, |_| mean_size),
    })
}
