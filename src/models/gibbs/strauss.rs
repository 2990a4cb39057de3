//! The Strauss process (Strauss 1975).
//!
//! A layout of n nodes, of which s pairs are closer than `radius`, has the density activityⁿ gammaˢ.

use super::interaction::{ACTIVITY, Interaction, RADIUS, SWEEPS};
use super::sampler;
use crate::base::error::Result;
use crate::base::settings::Parameter;
use crate::models::curves;
use crate::models::info::ModelInfo;
use crate::models::map::with_map_keys;
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, Request};
use crate::models::sample::Sample;

const GAMMA: Parameter = Parameter::real(
    "gamma",
    0.0,
    1.0,
    "weight of a close pair: 0 is hard-core, 1 is Poisson",
);

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "strauss",
    aliases: &[],
    description: "Close pairs are rare but possible: the Strauss process",
    example: "strauss:radius=55,gamma=0.2",
    parameters: with_map_keys![ACTIVITY, RADIUS, GAMMA, SWEEPS, INTENSITY, EDGE],
    sample,
    theory: curves::unknown,
    fitting: Fitting::repulsive(&[
        Axis::linear("radius", 0.15, 0.9, Unit::Spacing),
        Axis::linear("gamma", 0.05, 0.95, Unit::One),
    ]),
};

fn sample(request: &Request) -> Result<Sample> {
    let interaction = Interaction {
        gamma: request.number("gamma")?,
        radius: request.number("radius")?,
        saturation: None,
    };
    sampler::sample(request, interaction, sampler::Maps::Followed)
}
