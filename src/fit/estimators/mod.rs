//! How a family's parameters are estimated: one method a file, and the choice among them.

mod contrast;
mod least_distance;
mod pair_likelihood;
mod pseudo_likelihood;
mod search;
mod soft_core;
mod soft_core_distances;
mod space;

pub(super) use space::{Estimator, Fitted, Space};

use super::options::Estimation;
use super::study::Study;
use crate::base::error::Result;

/// A way to estimate parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Method {
    /// Nothing is free but the intensity.
    Count,
    /// Minimum contrast against curves from theory.
    ExactContrast,
    /// Minimum contrast against simulated curves.
    SimulatedContrast,
    LeastDistance,
    PseudoLikelihood,
    PairLikelihood,
    IndirectInference,
}

impl Method {
    /// The method that suits the family, unless the options ask for the contrast.
    pub fn of(study: &Study, space: &Space) -> Result<Self> {
        if space.axes() == 0 {
            return Ok(Self::Count);
        }
        let middle = space.model_at(&vec![0.5; space.axes()])?;
        let contrast = match study.exact_statistic(&middle)? {
            Some(_) => Self::ExactContrast,
            None => Self::SimulatedContrast,
        };
        if study.options.estimation() == Estimation::Contrast {
            return Ok(contrast);
        }
        let has_pair_correlation = middle
            .theoretical_summary("pcf", 2, &[study.spacing])
            .is_ok();
        Ok(match middle.name() {
            "matern1" | "matern2" | "ssi" | "hard_core" => Self::LeastDistance,
            "soft_core" => Self::IndirectInference,
            "strauss" => Self::PseudoLikelihood,
            // Published values of β rest on the contrast, so ours can be compared with them.
            "ginibre" if contrast == Self::ExactContrast => contrast,
            // Their pair correlations have peaks that are narrower than a ring.
            "lattice" | "gauss_poisson" => contrast,
            _ if has_pair_correlation => Self::PairLikelihood,
            _ => contrast,
        })
    }

    /// Its name in a report.
    pub fn name(self) -> &'static str {
        match self {
            Self::Count => "count",
            Self::ExactContrast | Self::SimulatedContrast => "minimum contrast",
            Self::LeastDistance => "least distance",
            Self::PseudoLikelihood => "pseudo-likelihood",
            Self::PairLikelihood => "pair likelihood",
            Self::IndirectInference => "indirect inference",
        }
    }

    /// Whether an estimate costs simulations of the family.
    pub fn simulates(self) -> bool {
        matches!(self, Self::SimulatedContrast | Self::IndirectInference)
    }

    /// Does the work that the sites and all their simulations share.
    pub fn prepare<'a>(self, study: &'a Study, space: Space) -> Result<Box<dyn Estimator + 'a>> {
        Ok(match self {
            Self::Count => Box::new(space),
            Self::ExactContrast => Box::new(contrast::Surface::exact(study, space)?),
            Self::SimulatedContrast => Box::new(contrast::Surface::simulated(study, space)?),
            Self::LeastDistance => Box::new(least_distance::LeastDistance(space)),
            Self::PseudoLikelihood => Box::new(pseudo_likelihood::Strauss::new(study, space)?),
            Self::PairLikelihood => Box::new(pair_likelihood::Rings::new(study, space)?),
            Self::IndirectInference => Box::new(soft_core::SoftCore::new(study, space)?),
        })
    }
}
