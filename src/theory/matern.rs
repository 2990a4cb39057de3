//! The intensity of Matérn's hard-core process of type II (Matérn 1960), and its inverses.

use super::formula::{Formula, QuantityInfo};
use super::intensity::{matern2_parents, matern2_survivors};
use super::parameters::{
    self, COUNT, DIMENSION, PARENT_INTENSITY, RADIUS, VOLUME, ball, mean_neighbors,
    wanted_fraction, wanted_intensity,
};
use crate::base::error::Error;
use crate::base::settings::Rounded;
use crate::base::special::{ball_radius, bisect};

pub(super) const INTENSITY: QuantityInfo = QuantityInfo {
    name: "matern2_intensity",
    description: "the intensity of matern2's survivors",
    example: "matern2_intensity:radius=0.05,parent_intensity=100",
    parameters: &[RADIUS, PARENT_INTENSITY, DIMENSION],
    formula: Formula::Number(|reader| {
        Ok(matern2_survivors(mean_neighbors(reader)?) / ball(reader)?)
    }),
};

pub(super) const SOLVE_PARENTS: QuantityInfo = QuantityInfo {
    name: "matern2_parent_intensity",
    description: "the parent intensity at which matern2 leaves a wanted intensity or count",
    example: "matern2_parent_intensity:radius=0.05,intensity=30",
    parameters: &[RADIUS, parameters::INTENSITY, COUNT, VOLUME, DIMENSION],
    formula: Formula::Number(|reader| {
        let wanted = wanted_intensity(reader)?;
        let ball = ball(reader)?;
        let parents = matern2_parents(wanted * ball).ok_or_else(|| {
            Error::unreachable(format!(
                "at this radius the intensity stays below {}, and {} is wanted. Lower the radius",
                Rounded(1.0 / ball),
                Rounded(wanted)
            ))
        })?;
        Ok(parents / ball)
    }),
};

pub(super) const SOLVE_RADIUS: QuantityInfo = QuantityInfo {
    name: "matern2_radius",
    description: "the radius at which matern2 leaves a wanted intensity or count",
    example: "matern2_radius:parent_intensity=100,intensity=30",
    parameters: &[
        PARENT_INTENSITY,
        parameters::INTENSITY,
        COUNT,
        VOLUME,
        DIMENSION,
    ],
    formula: Formula::Number(|reader| {
        let fraction = wanted_fraction(reader)?;
        // A ball holds fewer than one survivor, so fewer than 1 / fraction parents.
        let parents = bisect(f64::MIN_POSITIVE, 1.0 / fraction, |parents| {
            matern2_survivors(parents) <= fraction * parents
        });
        Ok(ball_radius(
            reader.integer("dimension")?,
            parents / reader.number("parent_intensity")?,
        ))
    }),
};
