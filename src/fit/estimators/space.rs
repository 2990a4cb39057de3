//! The free parameters of a family, and what an estimator makes of them.

use crate::base::error::Result;
use crate::fit::families::{Axis, Family, rounded};
use crate::fit::findings::{Bound, Estimate};
use crate::geometry::Pattern;
use crate::models::Model;

/// A place this near an end of its range lies on the bound.
const ON_BOUND: f64 = 1e-3;

/// A model and the estimates that went into it. It has no map yet.
#[derive(Clone)]
pub(in crate::fit) struct Fitted {
    pub model: Model,
    pub estimates: Vec<Estimate>,
}

impl Fitted {
    /// Sets one more parameter, which was sought in `range`.
    pub(super) fn set(&mut self, key: &'static str, value: f64, range: [f64; 2]) -> Result<()> {
        let place = (value - range[0]) / (range[1] - range[0]);
        self.model = self.model.with(key, value)?;
        self.estimates.push(Estimate::new(key, value, bound(place)));
        Ok(())
    }
}

/// A method of estimation, prepared for one family and one set of sites.
pub(in crate::fit) trait Estimator: Sync {
    /// The fit to the sites.
    fn estimate(&self, sites: &Pattern) -> Result<Fitted>;

    /// The fit to one simulation of the fitted model, for the bootstrap.
    fn refit(&self, twin: &Pattern) -> Result<Fitted> {
        self.estimate(twin)
    }

    /// The interval around `value`, from the percentiles of its refits.
    fn interval(&self, value: f64, [low, high]: [f64; 2]) -> [f64; 2] {
        // On a bound, the refits can all fall to one side of the estimate.
        [low.min(value), high.max(value)]
    }
}

/// The unit cube whose axes are a family's free parameters, each over its range.
pub(in crate::fit) struct Space {
    /// With the intensity and the parameters that are held fixed.
    base: Model,
    axes: Vec<Axis>,
    intensity: f64,
}

impl Space {
    /// The parameters that `given` leaves open, for sites of this `intensity`.
    pub fn new(given: &Model, intensity: f64) -> Result<Self> {
        let is_free = |axis: &&Axis| !given.settings.reader().given(axis.key);
        let axes = Family::of(given)
            .axes
            .iter()
            .filter(is_free)
            .copied()
            .collect();
        let base = match given.number("intensity") {
            Some(_) => given.clone(),
            None => given.with("intensity", rounded(intensity, 5))?,
        };
        Ok(Self {
            base,
            axes,
            intensity,
        })
    }

    pub(super) fn axes(&self) -> usize {
        self.axes.len()
    }

    pub(super) fn is_free(&self, key: &str) -> bool {
        self.axes.iter().any(|axis| axis.key == key)
    }

    /// The least and the greatest value of a parameter; the same twice if it is held fixed.
    pub(super) fn range(&self, key: &str) -> Result<[f64; 2]> {
        let at = |end: f64| {
            self.model_at(&vec![end; self.axes()])?
                .settings
                .reader()
                .number(key)
        };
        Ok([at(0.0)?, at(1.0)?])
    }

    pub(super) fn model_at(&self, place: &[f64]) -> Result<Model> {
        let mut model = self.base.clone();
        for (axis, &at) in self.axes.iter().zip(place) {
            model = axis.apply(&model, at, self.intensity)?;
        }
        Ok(model)
    }

    /// The fit that has no estimate but the intensity yet.
    pub(super) fn start(&self) -> Fitted {
        let intensity = self.base.number("intensity").unwrap_or(self.intensity);
        Fitted {
            model: self.base.clone(),
            estimates: vec![Estimate::new("intensity", intensity, None)],
        }
    }

    pub(super) fn fitted_at(&self, place: &[f64]) -> Result<Fitted> {
        let model = self.model_at(place)?;
        let mut estimates = self.start().estimates;
        for (axis, &at) in self.axes.iter().zip(place) {
            let value = model.settings.reader().number(axis.key)?;
            estimates.push(Estimate::new(axis.key, value, bound(at)));
        }
        Ok(Fitted { model, estimates })
    }
}

/// A family without free parameters is its own estimate.
impl Estimator for Space {
    fn estimate(&self, _: &Pattern) -> Result<Fitted> {
        Ok(self.start())
    }
}

/// The end of its range at which `place`, from 0 to 1, lies.
pub(super) fn bound(place: f64) -> Option<Bound> {
    match place {
        ..ON_BOUND => Some(Bound::Lower),
        _ if place > 1.0 - ON_BOUND => Some(Bound::Upper),
        _ => None,
    }
}
