//! The permanental process (McCullagh and Møller 2006): its density is the mean square of Gaussian fields.

use super::gaussian_field::{CELLS, COVARIANCE, Fields, SCALE};
use crate::base::error::Result;
use crate::base::memory;
use crate::base::settings::Parameter;
use crate::geometry::by_dimension;
use crate::models::ModelInfo;
use crate::models::request::{EDGE, INTENSITY, Request, Sample};

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "permanental",
    aliases: &[],
    description: "Mild clustering, the attractive counterpart of the determinantal processes",
    example: "permanental:scale=120,fields=1",
    parameters: &[
        SCALE,
        Parameter::integer(
            "fields",
            1,
            32,
            "squared fields that make the density: 1 clusters most, 2 is the boson process",
        )
        .with_default("2"),
        COVARIANCE.with_default("gaussian"),
        CELLS,
        INTENSITY,
        EDGE,
    ],
    sample: |request| by_dimension!(request.window.dimension(), D => sample::<D>(request)),
};

fn sample<const D: usize>(request: &Request) -> Result<Sample> {
    let count = request.integer("fields")?;
    let size = request.size()?;
    let mut rng = request.rng(0);
    let mut fields = Fields::<D>::new(request, &mut rng)?;
    let mut density = memory::zeros::<f64>(fields.raster.cells())?;
    for done in (0..count).step_by(2) {
        fields.draw(&mut rng, |cell, pair| {
            density[cell] += pair
                .iter()
                .take(count - done)
                .map(|value| value * value)
                .sum::<f64>()
                / count as f64;
        })?;
    }
    fields
        .raster
        .sample(request.window, density, size, rng.bits())
}
