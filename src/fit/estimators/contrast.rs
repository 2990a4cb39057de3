//! Minimum contrast (Gontier et al. 2022): the parameters whose summary function is nearest to the sites'.
//!
//! The function is computed once on a grid of parameters and interpolated. That smooths simulated
//! curves, and makes the refits of the bootstrap nearly free.

use super::search::{grid, minimize};
use super::space::{Estimator, Fitted, Space};
use crate::base::error::Result;
use crate::base::parallel;
use crate::fit::envelope::mean;
use crate::fit::study::{Stream, Study};
use crate::geometry::Pattern;
use crate::models::Model;

/// Points that the simulations at one node of the grid hold together, within bounds on their number.
const POINTS_PER_CURVE: usize = 4000;

/// A family's raised curves at the nodes of a regular grid over its parameters.
pub(super) struct Surface<'a> {
    study: &'a Study<'a>,
    space: Space,
    /// Along each axis; at least four.
    nodes: usize,
    curves: Vec<Vec<f64>>,
}

impl<'a> Surface<'a> {
    /// From a closed form or a Fredholm determinant.
    pub fn exact(study: &'a Study, space: Space) -> Result<Self> {
        let nodes = if space.axes() == 1 { 25 } else { 13 };
        Self::new(study, space, nodes, |models| {
            let undefined = || vec![f64::NAN; study.radii.len()];
            parallel::map(models.iter(), 1e5 * models.len() as f64, |model| {
                Ok(study.exact_statistic(model)?.unwrap_or_else(undefined))
            })
        })
    }

    /// From simulations. Every node uses the same seeds, so that much of the noise is common to all.
    pub fn simulated(study: &'a Study, space: Space) -> Result<Self> {
        let (nodes, effort) = match space.axes() {
            1 => (11, 3),
            2 => (6, 1),
            _ => (4, 1),
        };
        let each = effort * (POINTS_PER_CURVE / study.sites.count()).clamp(8, 32);
        Self::new(study, space, nodes, |models| {
            let simulator = |model| study.simulator(&study.complete(model)?, Stream::Estimate);
            let simulators: Vec<_> = models.iter().map(simulator).collect::<Result<_>>()?;
            let curves = study.repeat(0..each * models.len(), |task| {
                study
                    .statistic
                    .estimate(&simulators[task / each].twin(task % each)?)
            })?;
            Ok(curves.chunks(each).map(mean).collect())
        })
    }

    fn new(
        study: &'a Study,
        space: Space,
        nodes: usize,
        curves_of: impl FnOnce(&[Model]) -> Result<Vec<Vec<f64>>>,
    ) -> Result<Self> {
        let places = grid(space.axes(), nodes);
        let models: Vec<Model> = places
            .iter()
            .map(|place| space.model_at(place))
            .collect::<Result<_>>()?;
        let curves = curves_of(&models)?
            .iter()
            .map(|curve| study.contrast.raise(curve))
            .collect();
        Ok(Self {
            study,
            space,
            nodes,
            curves,
        })
    }

    /// Cubic interpolation through the four nearest nodes of each axis.
    fn curve_at(&self, place: &[f64]) -> Vec<f64> {
        let stencils: Vec<(usize, [f64; 4])> = place.iter().map(|&at| self.stencil(at)).collect();
        let mut curve = vec![0.0; self.curves[0].len()];
        // Two bits of `corner` for each axis say which of its four nodes is meant.
        for corner in 0..1usize << (2 * place.len()) {
            let mut node = 0;
            let mut weight = 1.0;
            for (axis, (first, weights)) in stencils.iter().enumerate().rev() {
                let step = corner >> (2 * axis) & 3;
                node = node * self.nodes + first + step;
                weight *= weights[step];
            }
            for (sum, value) in curve.iter_mut().zip(&self.curves[node]) {
                *sum += weight * value;
            }
        }
        curve
    }

    /// The first of the four nodes around `at`, and Lagrange's weight of each.
    fn stencil(&self, at: f64) -> (usize, [f64; 4]) {
        let position = at * (self.nodes - 1) as f64;
        let first = (position as usize).saturating_sub(1).min(self.nodes - 4);
        let [a, b, c, d] = [0.0, 1.0, 2.0, 3.0].map(|node| position - first as f64 - node);
        let weights = [
            -b * c * d / 6.0,
            a * c * d / 2.0,
            -a * b * d / 2.0,
            a * b * c / 6.0,
        ];
        (first, weights)
    }
}

impl Estimator for Surface<'_> {
    fn estimate(&self, sites: &Pattern) -> Result<Fitted> {
        let contrast = self.study.contrast;
        let observed = contrast.raise(&self.study.statistic.estimate(sites)?);
        let nearest = minimize(self.space.axes(), |place| {
            Ok(contrast.between_raised(&self.curve_at(place), &observed))
        })?;
        self.space.fitted_at(&nearest.place)
    }
}
