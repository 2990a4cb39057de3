//! Making up for repulsion, which flattens a map.
//!
//! Where nodes are dense, more of the proposed ones are turned away. So they are proposed from an
//! *activity* that is steeper than the map. How much steeper follows from the model's response on
//! an even plane, applied to the map's mean over the neighborhood of each place.

use std::f64::consts::FRAC_1_SQRT_2;

use super::density::Map;
use super::smoothing::Smoother;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::settings::{Exact, Rounded};
use crate::base::special::ball_volume;

/// Rounds of the fixed-point equation for arrivals. Each leaves at most 0.9 of the error.
const ROUNDS: usize = 24;

/// The intensity of proposed nodes.
pub(crate) struct Activity<const D: usize> {
    pub map: Map<D>,
    /// Its integral over the window.
    pub total: f64,
}

/// What a model makes of an even activity: pairs of activity and intensity, both rising, per ball.
pub(crate) struct Response(pub Vec<(f64, f64)>);

impl Response {
    /// The activity over the intensity, at an activity.
    fn ratio_at_activity(&self, at: f64) -> f64 {
        let points = self.0.iter();
        interpolate((0.0, 1.0), points.map(|&(z, rho)| (z, z / rho)), at)
    }

    /// The logarithm of that ratio, at an intensity.
    fn log_ratio_at_intensity(&self, at: f64) -> f64 {
        let points = self.0.iter();
        interpolate(
            (0.0, 0.0),
            points.map(|&(z, rho)| (rho, libm::log(z / rho))),
            at,
        )
    }
}

/// The line through `first` and `points` at `x`. Its last piece goes on.
fn interpolate(first: (f64, f64), points: impl Iterator<Item = (f64, f64)>, x: f64) -> f64 {
    let mut right = first;
    let mut left = first;
    for point in points {
        left = std::mem::replace(&mut right, point);
        if x <= right.0 {
            break;
        }
    }
    left.1 + (right.1 - left.1) * (x - left.0) / (right.0 - left.0)
}

/// How crowded a map makes nodes of some radius. All intensities here are per ball of that radius.
pub(crate) struct Crowding<'a, const D: usize> {
    map: &'a Map<D>,
    nodes: f64,
    radius: f64,
    wraps: bool,
    /// Smoothing with it twice reaches as far as a ball of the radius does, in the mean square.
    smoother: Smoother<D>,
    /// The intensity around each of the smoother's cells.
    around: Vec<f64>,
}

impl<'a, const D: usize> Crowding<'a, D> {
    pub(crate) fn new(map: &'a Map<D>, intensity: f64, radius: f64, wraps: bool) -> Result<Self> {
        let smoother = Smoother::over_balls(map, FRAC_1_SQRT_2 * radius, wraps);
        let mut around = smoother.smooth(&smoother.gather(map)?)?;
        let per_ball = intensity * ball_volume(D, radius);
        around.iter_mut().for_each(|value| *value *= per_ball);
        Ok(Self {
            map,
            nodes: intensity * map.window().volume(),
            radius,
            wraps,
            smoother,
            around,
        })
    }

    /// The intensity where it is highest.
    pub(crate) fn peak(&self) -> f64 {
        self.around.iter().fold(0.0, |a: f64, &b| a.max(b))
    }

    /// Refuses a peak above the `highest` that the model can follow. `denser` names one that packs more.
    pub(crate) fn check(&self, highest: f64, denser: &str) -> Result<()> {
        // A lone node is in nobody's way.
        if self.peak() <= highest || self.nodes.round() <= 1.0 {
            return Ok(());
        }
        Err(Error::unreachable(format!(
            "{} nodes do not fit with radius={} where the map is densest; about {} do. Lower the radius, smooth the map, or use {denser}",
            Rounded(self.nodes.round()),
            Exact(self.radius),
            (0.999 * self.nodes * highest / self.peak())
                .floor()
                .max(1.0)
        )))
    }

    /// The activity of nodes that arrive one by one.
    ///
    /// An arrival stays with a chance that depends on the activity z in the ball around it. So
    /// z = intensity × ratio(mean of z over the ball), which for Matérn's type II is exact.
    pub(crate) fn for_arrivals(
        &self,
        response: impl FnOnce() -> Result<Response>,
    ) -> Result<Activity<D>> {
        if self.is_negligible() {
            return self.activity(&self.smoother, &vec![1.0; self.around.len()]);
        }
        let response = response()?;
        let smoother = Smoother::over_balls(self.map, self.radius, self.wraps);
        let per_ball = self.nodes / self.map.window().volume() * ball_volume(D, self.radius);
        let values = smoother.gather(self.map)?;
        let mut ratios = smoother.smooth(&values)?;
        for ratio in &mut ratios {
            *ratio = libm::exp(response.log_ratio_at_intensity(per_ball * *ratio));
        }
        for _ in 0..ROUNDS {
            let activity = |(value, ratio): (&f64, &f64)| per_ball * value * ratio;
            ratios =
                smoother.smooth(&memory::collect(values.iter().zip(&ratios).map(activity))?)?;
            for ratio in &mut ratios {
                *ratio = response.ratio_at_activity(*ratio);
            }
        }
        self.activity(&smoother, &ratios)
    }

    /// The activity of a Gibbs process.
    ///
    /// The logarithm of the ratio is the work of making room for a node. That is the mean, over the
    /// neighborhood, of the work at each place's smoothed intensity (as in Tarazona 1985).
    pub(crate) fn for_equilibrium(
        &self,
        response: impl FnOnce() -> Result<Response>,
    ) -> Result<Activity<D>> {
        if self.is_negligible() {
            return self.activity(&self.smoother, &vec![1.0; self.around.len()]);
        }
        let response = response()?;
        let work = |&intensity: &f64| response.log_ratio_at_intensity(intensity);
        let mut ratios = self
            .smoother
            .smooth(&memory::collect(self.around.iter().map(work))?)?;
        ratios
            .iter_mut()
            .for_each(|ratio| *ratio = libm::exp(*ratio));
        self.activity(&self.smoother, &ratios)
    }

    /// Whether nodes hardly ever meet, or there is only one.
    pub(crate) fn is_negligible(&self) -> bool {
        self.peak() < 1e-3 || self.nodes.round() <= 1.0
    }

    fn activity(&self, smoother: &Smoother<D>, ratios: &[f64]) -> Result<Activity<D>> {
        let ratio = |point| ratios[smoother.raster.index_of(point)];
        let mut mass = 0.0;
        let mut proposed = 0.0;
        for (center, value) in self.map.cells() {
            mass += value;
            proposed += value * ratio(center);
        }
        Ok(Activity {
            map: self.map.times(ratio)?,
            total: self.nodes * proposed / mass,
        })
    }
}
