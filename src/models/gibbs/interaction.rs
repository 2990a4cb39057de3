//! The Gibbs processes of Strauss (1975) and Geyer (1999), and the hard-core process.
//!
//! A layout of n nodes has the density activityⁿ gammaˢ. For Strauss, s counts the pairs closer than
//! the radius; for Geyer, it sums each node's neighbors up to the saturation. Hard-core is gamma = 0.

use super::{Space, chain, clans};
use crate::base::error::{Error, Result};
use crate::base::settings::Parameter;
use crate::base::special::ball_volume;
use crate::geometry::by_dimension;
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample, Size};

/// Perfect simulation is used while a proposed node has at most this many possible blockers. Its work
/// diverges near 2 ln 2.
const PERFECT_BLOCKERS: f64 = 1.1;

const ACTIVITY: Parameter = Parameter::non_negative(
    "activity",
    "the intensity that there would be without interaction; a count cancels it",
);
const RADIUS: Parameter = super::radius("nodes closer than this interact");
const SWEEPS: Parameter = Parameter::integer(
    "sweeps",
    1,
    1_000_000,
    "length of the Markov chain; by default perfect simulation, or a length set by a pilot run",
);

pub(in crate::models) static HARD_CORE: ModelInfo = ModelInfo {
    name: "hard_core",
    aliases: &[],
    description: "Uniform nodes, given that no two are closer than a radius: the densest hard-core model",
    example: "hard_core:radius=45",
    parameters: &[
        ACTIVITY,
        super::radius("the least distance between two nodes"),
        SWEEPS,
        INTENSITY,
        EDGE,
    ],
    sample: |request| sample(request, 0.0, None),
};

pub(in crate::models) static STRAUSS: ModelInfo = ModelInfo {
    name: "strauss",
    aliases: &[],
    description: "Close pairs are rare but possible: the Strauss process",
    example: "strauss:radius=55,gamma=0.2",
    parameters: &[
        ACTIVITY,
        RADIUS,
        Parameter::real(
            "gamma",
            0.0,
            1.0,
            "weight of a close pair: 0 is hard-core, 1 is Poisson",
        ),
        SWEEPS,
        INTENSITY,
        EDGE,
    ],
    sample: |request| sample(request, request.number("gamma")?, None),
};

pub(in crate::models) static GEYER: ModelInfo = ModelInfo {
    name: "geyer",
    aliases: &[],
    description: "Repulsion or attraction, up to a number of neighbors: Geyer's saturation process",
    example: "geyer:radius=30,gamma=1.8,saturation=3",
    parameters: &[
        ACTIVITY,
        RADIUS,
        Parameter::real(
            "gamma",
            0.0,
            1e6,
            "weight of each neighbor: below 1 repels, above 1 attracts",
        ),
        Parameter::non_negative(
            "saturation",
            "further neighbors of a node than this do not count",
        ),
        SWEEPS,
        INTENSITY,
        EDGE,
    ],
    sample: |request| {
        sample(
            request,
            request.number("gamma")?,
            Some(request.number("saturation")?),
        )
    },
};

#[derive(Clone, Copy)]
pub(super) struct Interaction {
    pub radius: f64,
    pub gamma: f64,
    /// Geyer's; without it, pairs are counted.
    pub saturation: Option<f64>,
}

fn sample(request: &Request, gamma: f64, saturation: Option<f64>) -> Result<Sample> {
    let radius = request.number("radius")?;
    let interaction = match saturation {
        Some(0.0) => Interaction {
            radius,
            gamma: 1.0,
            saturation: None,
        },
        _ => Interaction {
            radius,
            gamma,
            saturation: saturation.filter(|_| gamma > 0.0),
        },
    };
    by_dimension!(request.window.dimension(), D => draw::<D>(request, interaction))
}

fn draw<const D: usize>(request: &Request, interaction: Interaction) -> Result<Sample> {
    let window = request.window;
    let edge = request.neighbor_edge()?;
    let activity = request.optional("activity");
    let sweeps = request.optional("sweeps").map(|sweeps| sweeps as usize);
    let goal = match (request.optional_size()?, activity) {
        (Some(Size::Count(count)), _) => chain::Goal::Count(count),
        (Some(Size::Intensity(intensity)), None) => chain::Goal::Intensity(intensity),
        (_, Some(activity)) => {
            request.sets_size("activity")?;
            let blockers =
                (1.0 - interaction.gamma) * activity * ball_volume(D, interaction.radius);
            if interaction.saturation.is_none() && sweeps.is_none() && blockers <= PERFECT_BLOCKERS
            {
                return clans::sample::<D>(window, edge, activity, interaction, request.seed)
                    .map(Sample::from_parts);
            }
            chain::Goal::Activity(activity)
        }
        (None, None) => {
            return Err(Error::invalid(
                "nothing says how many nodes to place. Give a count, activity or intensity",
            ));
        }
    };
    chain::sample(
        Space::<D>::new(window, edge, interaction.radius),
        interaction,
        goal,
        sweeps,
        request.rng(0),
    )
}
