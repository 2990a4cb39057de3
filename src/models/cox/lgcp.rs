//! The log-Gaussian Cox process (Møller, Syversveen and Waagepetersen 1998).

use super::gaussian_field::{CELLS, COVARIANCE, Fields, SCALE};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::settings::Parameter;
use crate::geometry::by_dimension;
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample};

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "lgcp",
    aliases: &[],
    description: "A log-normal density that varies at random, as traffic does: the log-Gaussian Cox process",
    example: "lgcp:variance=1.5,scale=120",
    parameters: &[
        Parameter::real(
            "variance",
            0.0,
            100.0,
            "variance of the logarithm of the density; 0 is Poisson",
        ),
        SCALE,
        COVARIANCE.with_default("exponential"),
        CELLS,
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let variance = request.number("variance")?;
    let size = request.size()?;
    let mut rng = request.rng(0);
    let mut fields = Fields::<D>::new(request, &mut rng)?;
    let mut density = memory::zeros(fields.raster.cells())?;
    let deviation = variance.sqrt();
    fields.draw(&mut rng, |cell, [value, _]| {
        density[cell] = libm::exp(deviation * value - 0.5 * variance)
    })?;
    fields
        .raster
        .sample(request.window, density, size, rng.bits())
}
