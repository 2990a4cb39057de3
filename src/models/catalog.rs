//! The list of models. Parsing, error hints, `inhomog models` and the manual's table all read it.

use super::{ModelInfo, cluster, matern, stable, thinning, uniform};

static CATALOG: &[&ModelInfo] = &[
    &uniform::INFO,
    &thinning::INFO,
    &cluster::INFO,
    &stable::INFO,
    &matern::FIRST,
    &matern::SECOND,
];

/// Every model, with its parameters.
pub fn catalog() -> &'static [&'static ModelInfo] {
    CATALOG
}
