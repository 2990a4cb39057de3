//! A model at a place of its ranges.

use crate::base::error::Result;
use crate::models::Model;
pub(super) use crate::models::ranges::{Axis, Fitting as Family, Interaction};

impl Axis {
    /// `model` with this parameter at `place` between 0 and 1 of its range, to four digits.
    pub(super) fn apply(&self, model: &Model, place: f64, intensity: f64) -> Result<Model> {
        let value = self.value(&model.settings, place, intensity)?;
        model.with(self.key, rounded(value, 4))
    }
}

/// `value` to so many significant digits, so that model text is short and means what was tested.
pub(super) fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

impl Family {
    pub(super) fn of(model: &Model) -> &'static Self {
        &model.info.fitting
    }
}
