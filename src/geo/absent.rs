//! Stands in for projections in a build without the feature `formats`.

use crate::base::error::{Error, Result};

/// A map projection. This build lacks the feature `formats`, so none can be made.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Projection {}

impl std::str::FromStr for Projection {
    type Err = Error;

    fn from_str(_: &str) -> Result<Self> {
        Err(Error::feature_off("formats"))
    }
}

impl Projection {
    /// The text that gives this projection again when it is parsed.
    pub fn text(&self) -> &str {
        match *self {}
    }

    /// Where a longitude and latitude lie in the plane.
    pub fn forward(&self, _: [f64; 2]) -> Option<[f64; 2]> {
        match *self {}
    }

    /// The longitude and latitude of a point in the plane.
    pub fn inverse(&self, _: [f64; 2]) -> Option<[f64; 2]> {
        match *self {}
    }
}
