//! Shot-noise Cox processes (Møller 2003): Gaussian clusters whose mean sizes are random.
//!
//! Both have infinitely many tiny clusters. They are exact all the same, because the sampler starts
//! from a node and needs only the law of the mean size w of that node's cluster.

use super::clusters;
use super::neyman_scott::{MAX_MEAN_SIZE, SIGMA};
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::geometry::{Edge, by_dimension};
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample};
use crate::theory::curves::clusters::Spread;

/// The shot-noise G Cox process (Brix 1999): clusters have the frequency w^(−1−index) exp(−w/θ).
pub(in crate::models) static GAMMA: ModelInfo = ModelInfo {
    name: "shot_noise_cox",
    aliases: &[],
    description: "Gaussian clusters of very unequal sizes: the shot-noise G Cox process",
    example: "shot_noise_cox:mean_size=20,sigma=30",
    parameters: &[
        Parameter::positive_to(
            "mean_size",
            MAX_MEAN_SIZE,
            "mean number of other nodes in a node's cluster",
        ),
        SIGMA,
        Parameter::real(
            "index",
            -100.0,
            0.99,
            "0 is the Poisson-gamma process; lower evens the sizes out, higher adds lone nodes",
        )
        .with_default("0"),
        INTENSITY,
        EDGE,
    ],
    sample: |request| {
        let mean_size = request.number("mean_size")?;
        let shape = 1.0 - request.number("index")?;
        sample(request, |rng| mean_size * rng.gamma(shape) / shape)
    },
};

/// An α-stable density, as Zhou et al. (2015) find for base stations: clusters have the frequency
/// w^(−1−α). Without a largest size the intensity would be infinite.
pub(in crate::models) static STABLE: ModelInfo = ModelInfo {
    name: "alpha_stable_cox",
    aliases: &[],
    description: "Gaussian clusters whose sizes follow a power law: a Cox process with a truncated α-stable density",
    example: "alpha_stable_cox:alpha=0.6,max_size=80,sigma=30",
    parameters: &[
        Parameter::positive_to(
            "alpha",
            0.999,
            "index of stability; higher gives more lone nodes",
        ),
        Parameter::positive_to(
            "max_size",
            MAX_MEAN_SIZE,
            "mean nodes in the largest clusters",
        ),
        SIGMA,
        INTENSITY,
        EDGE,
    ],
    sample: |request| {
        let alpha = request.number("alpha")?;
        let max_size = request.number("max_size")?;
        sample(request, |rng| {
            max_size * libm::exp(-rng.exponential() / (1.0 - alpha))
        })
    },
};

fn sample(request: &Request, siblings: impl Fn(&mut Rng) -> f64 + Sync) -> Result<Sample> {
    let edge = request.edge_or(Edge::Plane)?;
    let sigma = request.number("sigma")?;
    by_dimension!(request.window.dimension(), D => clusters::sample::<D>(request, edge, Spread::Gauss, sigma, siblings))
}
