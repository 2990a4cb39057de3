//! The parameters that several quantities have in common.

use crate::base::error::{Error, Result};
use crate::base::settings::{Parameter, Reader};
use crate::base::special::ball_volume;

/// Within these bounds, and their inverses, no product of parameters leaves the range of floats.
const fn moderate(name: &'static str, description: &'static str) -> Parameter {
    Parameter::real(name, 1e-60, 1e60, description)
}

pub(super) const RADIUS: Parameter =
    moderate("radius", "the distance within which nodes are neighbors");
pub(super) const PARENT_INTENSITY: Parameter = moderate(
    "parent_intensity",
    "nodes per unit of length, area or volume before thinning",
);
pub(super) const INTENSITY: Parameter = moderate(
    "intensity",
    "the wanted survivors per unit of length, area or volume",
);
pub(super) const COUNT: Parameter =
    moderate("count", "the wanted mean number of survivors in volume");
pub(super) const VOLUME: Parameter = moderate("volume", "the window's length, area or volume");
pub(super) const DIMENSION: Parameter =
    Parameter::integer("dimension", 1, 3, "that of the space").with_default("2");
pub(super) const AT: Parameter =
    Parameter::real("at", -1e60, 1e60, "the argument, for a single value");

/// The volume of a node's neighborhood.
pub(super) fn ball(reader: &Reader) -> Result<f64> {
    Ok(ball_volume(
        reader.integer("dimension")?,
        reader.number("radius")?,
    ))
}

/// The mean number of a parent's neighbors: the papers' μ.
pub(super) fn mean_neighbors(reader: &Reader) -> Result<f64> {
    Ok(reader.number("parent_intensity")? * ball(reader)?)
}

/// `intensity`, or `count` over `volume`.
pub(super) fn wanted_intensity(reader: &Reader) -> Result<f64> {
    match (reader.optional("intensity"), reader.optional("count")) {
        (Some(intensity), None) => Ok(intensity),
        (None, Some(count)) => Ok(count / reader.number("volume")?),
        _ => Err(Error::invalid("give either intensity, or count and volume")),
    }
}

/// The fraction of the parents that is wanted, which thinning needs to be below 1.
pub(super) fn wanted_fraction(reader: &Reader) -> Result<f64> {
    let fraction = wanted_intensity(reader)? / reader.number("parent_intensity")?;
    if fraction >= 1.0 {
        return Err(Error::unreachable(
            "thinning only removes nodes, so parent_intensity must be above the wanted intensity",
        ));
    }
    Ok(fraction)
}
