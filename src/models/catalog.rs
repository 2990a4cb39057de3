//! The list of models. Parsing, error hints, `inhomog models` and the manual's table all read it.

use super::{ModelInfo, uniform};

static CATALOG: &[&ModelInfo] = &[&uniform::INFO];

/// Every model, with its parameters.
pub fn catalog() -> &'static [&'static ModelInfo] {
    CATALOG
}
