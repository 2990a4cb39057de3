//! The Gibbs hard-core process (Ripley and Kelly 1977).
//!
//! It is a Poisson process of intensity `activity`, given that no two nodes are closer than `radius`:
//! a layout of n nodes has the density activityⁿ, or 0 if it has a close pair.

use super::interaction::{ACTIVITY, Interaction, SWEEPS};
use super::sampler;
use crate::base::error::Result;
use crate::models::curves;
use crate::models::info::ModelInfo;
use crate::models::map::with_map_keys;
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, Request};
use crate::models::sample::Sample;
use crate::models::sampling::space;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "hard_core",
    aliases: &[],
    description: "Uniform nodes, given that no two are closer than a radius: the densest hard-core model",
    example: "hard_core:radius=45",
    parameters: with_map_keys![
        ACTIVITY,
        space::radius("the least distance between two nodes"),
        SWEEPS,
        INTENSITY,
        EDGE,
    ],
    sample,
    theory: curves::unknown,
    fitting: Fitting::repulsive(&[Axis::linear("radius", 0.02, 0.65, Unit::Spacing)]),
};

fn sample(request: &Request) -> Result<Sample> {
    let interaction = Interaction {
        radius: request.number("radius")?,
        gamma: 0.0,
        saturation: None,
    };
    sampler::sample(request, interaction, sampler::Maps::Followed)
}
