//! The Matérn cluster process (Matérn 1960).
//!
//! Unseen Poisson parents each have a Poisson number of offspring, `mean_size` on average, uniform
//! in the ball of `radius` R. With κ parents per unit of area, and A(r) the overlap of two such discs
//! that are r apart, the pair correlation is g(r) = 1 + A(r) / (π²R⁴κ).

use super::clusters::{self, Clusters, MEAN_SIZE, MEAN_SIZE_RANGE, Sizes};
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::models::curves::{Given, Theory};
use crate::models::info::ModelInfo;
use crate::models::map::with_map_keys;
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, Request};
use crate::models::sample::Sample;
use crate::theory::curves::clusters::Spread;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "matern_cluster",
    aliases: &[],
    description: "Clusters that fill discs at random places: the Matérn cluster process",
    example: "matern_cluster:mean_size=15,radius=70",
    parameters: with_map_keys![
        MEAN_SIZE,
        Parameter::positive("radius", "radius of a cluster"),
        INTENSITY,
        EDGE
    ],
    sample,
    theory,
    fitting: Fitting::clustered(&[
        MEAN_SIZE_RANGE,
        Axis::logarithmic("radius", 0.04, 4.0, Unit::Spacing),
    ]),
};

fn sample(request: &Request) -> Result<Sample> {
    let clusters = Clusters {
        sizes: Sizes::Equal(request.number("mean_size")?),
        spread: Spread::Ball,
        scale: request.number("radius")?,
    };
    clusters.sample(request)
}

fn theory(given: &Given) -> Result<Option<Theory>> {
    clusters::full_theory(given, Spread::Ball, given.number("radius")?).map(Some)
}
