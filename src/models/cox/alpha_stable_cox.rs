//! A Cox process with an α-stable density, as Zhou et al. (2015) find for base stations.
//!
//! Gaussian clusters of mean size w have the frequency w^(−1−α), up to `max_size`; without a largest
//! size the intensity would be infinite. The mean size of a typical node's cluster then has the
//! distribution function (w / max_size)^(1−α).

use super::clusters::{self, Clusters, MAX_MEAN_SIZE, SIGMA, SIGMA_RANGE, Sizes};
use crate::base::error::Result;
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::models::curves::{Given, Theory};
use crate::models::info::ModelInfo;
use crate::models::map::with_map_keys;
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, Request};
use crate::models::sample::Sample;
use crate::theory::curves::clusters::Spread;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "alpha_stable_cox",
    aliases: &[],
    description: "Gaussian clusters whose sizes follow a power law: a Cox process with a truncated α-stable density",
    example: "alpha_stable_cox:alpha=0.6,max_size=80,sigma=30",
    parameters: with_map_keys![
        Parameter::positive_to(
            "alpha",
            0.999,
            "index of stability; higher gives more lone nodes"
        ),
        Parameter::positive_to(
            "max_size",
            MAX_MEAN_SIZE,
            "mean nodes in the largest clusters"
        ),
        SIGMA,
        INTENSITY,
        EDGE
    ],
    sample,
    theory,
    fitting: Fitting::clustered(&[
        Axis::linear("alpha", 0.1, 0.9, Unit::One),
        Axis::logarithmic("max_size", 2.0, 200.0, Unit::One),
        SIGMA_RANGE,
    ]),
};

fn sample(request: &Request) -> Result<Sample> {
    let alpha = request.number("alpha")?;
    let max_size = request.number("max_size")?;
    let size = |rng: &mut Rng| max_size * libm::exp(-rng.exponential() / (1.0 - alpha));
    let clusters = Clusters {
        sizes: Sizes::Random(&size),
        spread: Spread::Gauss,
        scale: request.number("sigma")?,
    };
    clusters.sample(request)
}

fn theory(given: &Given) -> Result<Option<Theory>> {
    let alpha = given.number("alpha")?;
    let siblings = given.number("max_size")? * (1.0 - alpha) / (2.0 - alpha);
    clusters::theory(given, Spread::Gauss, given.number("sigma")?, siblings).map(Some)
}
