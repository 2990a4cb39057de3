//! The J function of van Lieshout and Baddeley (1996): J = (1 − G) / (1 − F).

use super::empty_space::F;
use super::function::{Basis, LOCATIONS, NEAREST_CORRECTION, Request, SummaryInfo};
use super::nearest::G;
use crate::base::error::Result;

pub(super) const J: SummaryInfo = SummaryInfo {
    name: "J",
    description: "(1 - G) / (1 - F): above 1 is regular",
    parameters: &[NEAREST_CORRECTION, LOCATIONS],
    basis: Basis::Nearest,
    least_count: 2,
    poisson: |_, _, _| 1.0,
    estimate,
};

fn estimate(request: &Request) -> Result<Vec<f64>> {
    let empty_space = (F.estimate)(request)?;
    let nearest = (G.estimate)(request)?;
    let both = empty_space.into_iter().zip(nearest);
    Ok(both.map(|(f, g)| j_from(f, g)).collect())
}

/// J is undefined once F has reached 1.
pub(crate) fn j_from(f: f64, g: f64) -> f64 {
    if f < 1.0 {
        (1.0 - g) / (1.0 - f)
    } else {
        f64::NAN
    }
}
