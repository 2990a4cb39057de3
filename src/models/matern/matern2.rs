//! Matérn's hard-core process of type II (Matérn 1960).
//!
//! A Poisson parent stays unless an earlier one, kept or not, lies within `radius`. With ρ parents per
//! unit of volume and a ball of volume V, the intensity is (1 − exp(−ρV)) / V.
//!
//! Arrival order stands in for the random marks, so stopping at the n-th survivor gives an exact count.

use super::sampler::{self, Kind, Matern, RADIUS};
use crate::base::error::Result;
use crate::geometry::by_dimension;
use crate::models::info::ModelInfo;
use crate::models::map::{Crowding, Map, Response, with_map_keys};
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, MAIN_STREAM, PARENT_INTENSITY, Request};
use crate::models::sample::Sample;
use crate::models::sampling::sequential::{Blockers, Sequence};
use crate::theory::curves::repulsion;
use crate::theory::intensity::matern2_survivors;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "matern2",
    aliases: &[],
    description: "Matérn II hard core: of close Poisson nodes only the earliest stays, as under carrier sensing",
    example: "matern2:radius=35",
    parameters: with_map_keys![RADIUS, PARENT_INTENSITY, INTENSITY, EDGE],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
    theory: |given| sampler::theory(given, Kind::Second, repulsion::matern2_pcf),
    fitting: Fitting::repulsive(&[Axis::linear("radius", 0.02, 0.54, Unit::Spacing)]),
};

/// The nodes in a ball that a map may ask for where it is densest. No number of parents leaves 1.
const FULLEST_UNDER_MAP: f64 = 0.93;

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    match request.map::<D>()? {
        Some(map) => follow(request, &map),
        None => Matern::new(request, Kind::Second)?.sample::<D>(),
    }
}

/// Parents arrive from an activity that leaves the map's density.
fn follow<const D: usize>(request: &Request, map: &Map<D>) -> Result<Sample> {
    let radius = request.number("radius")?;
    let wraps = request.map_wraps()?;
    let size = request.size_under_map("parent_intensity")?;
    let mut rng = request.rng(MAIN_STREAM)?;
    let activity = request.remembered(|| {
        let crowding = Crowding::new(map, size.intensity(request.window), radius, wraps)?;
        crowding.check(FULLEST_UNDER_MAP, "ssi")?;
        // From 0.1 to 6.4 parents in a ball.
        let parents = (1..=64).map(|step| 0.1 * f64::from(step));
        let points = parents.map(|parents| (parents, matern2_survivors(parents)));
        crowding.for_arrivals(|| Ok(Response(points.collect())))
    })?;
    let sequence = Sequence {
        activity: &activity,
        radius,
        wraps,
        blockers: Blockers::Arrivals,
    };
    sequence.sample(size, &mut rng)
}
