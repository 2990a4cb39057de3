//! The Thomas process (Thomas 1949).
//!
//! Unseen Poisson parents each have a Poisson number of offspring, `mean_size` on average, at normal
//! offsets of standard deviation σ. With κ parents per unit of area, the pair correlation is
//! g(r) = 1 + exp(−r²/4σ²) / (4πσ²κ).

use super::clusters::{self, Clusters, MEAN_SIZE, MEAN_SIZE_RANGE, SIGMA, SIGMA_RANGE, Sizes};
use crate::base::error::Result;
use crate::models::curves::{Given, Theory};
use crate::models::info::ModelInfo;
use crate::models::map::with_map_keys;
use crate::models::ranges::Fitting;
use crate::models::request::{EDGE, INTENSITY, Request};
use crate::models::sample::Sample;
use crate::theory::curves::clusters::Spread;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "thomas",
    aliases: &[],
    description: "Gaussian clusters at random places: the Thomas process",
    example: "thomas:mean_size=15,sigma=30",
    parameters: with_map_keys![MEAN_SIZE, SIGMA, INTENSITY, EDGE],
    sample,
    theory,
    fitting: Fitting::clustered(&[MEAN_SIZE_RANGE, SIGMA_RANGE]),
};

fn sample(request: &Request) -> Result<Sample> {
    let clusters = Clusters {
        sizes: Sizes::Equal(request.number("mean_size")?),
        spread: Spread::Gauss,
        scale: request.number("sigma")?,
    };
    clusters.sample(request)
}

fn theory(given: &Given) -> Result<Option<Theory>> {
    clusters::full_theory(given, Spread::Gauss, given.number("sigma")?).map(Some)
}
