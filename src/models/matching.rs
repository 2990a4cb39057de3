//! A model that is as inhomogeneous as a given pattern.

use super::model::Model;
use crate::base::error::Result;
use crate::geometry::Pattern;
use crate::measures::Measure;

impl Model {
    /// A model whose layouts are as inhomogeneous as `pattern` by this measure, within 0.01, at any count.
    ///
    /// A few nodes cannot be as even as many, so a very small count can be out of reach.
    pub fn matching(pattern: &Pattern, measure: Measure) -> Result<Self> {
        let value = (pattern.measure(measure)? * 1e6).round() / 1e6;
        "cluster:start=any"
            .parse::<Self>()?
            .with("target", value)?
            .with_text("measure", measure.name())
    }
}
