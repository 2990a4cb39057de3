//! K, L and the pair correlation of a pattern with a trend (Baddeley, Møller and Waagepetersen 2000).
//!
//! Each pair counts 1 / (λᵢ λⱼ), with the intensity λ at its two nodes:
//! K(r) = Σ 1{dᵢⱼ ≤ r} eᵢⱼ / (λᵢ λⱼ) / |W|, where e is the edge weight. A Poisson process with that
//! trend then has the values of a homogeneous one, and what remains is interaction.

use super::function::{Basis, PAIR_CORRECTION, Request, SummaryInfo};
use super::node_intensity::kernel_intensity_at_nodes;
use super::pair_correlation::{self, BANDWIDTH};
use super::ripley;
use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::settings::{Exact, Parameter};

pub(super) const K: SummaryInfo = SummaryInfo {
    name: "Kinhom",
    description: "K without the trend: each pair counts inversely to the intensity at its nodes",
    parameters: &[PAIR_CORRECTION, INTENSITY, SIGMA, NORMPOWER],
    estimate: |request| reweighted(request, ripley::k),
    ..ripley::K
};

pub(super) const L: SummaryInfo = SummaryInfo {
    name: "Linhom",
    description: "The radius of the ball whose volume is Kinhom",
    parameters: K.parameters,
    estimate: |request| Ok(ripley::l_from((K.estimate)(request)?, request)),
    ..ripley::L
};

pub(super) const PCF: SummaryInfo = SummaryInfo {
    name: "pcfinhom",
    description: "The pair correlation without the trend",
    parameters: &[PAIR_CORRECTION, BANDWIDTH, INTENSITY, SIGMA, NORMPOWER],
    basis: Basis::Pairs,
    estimate: |request| reweighted(request, pair_correlation::pcf),
    ..pair_correlation::PCF
};

pub(super) const INTENSITY: Parameter = Parameter::list(
    "intensity",
    "the intensity at each node, or one for all; by default a kernel estimate from the other nodes",
);

const SIGMA: Parameter = Parameter::real(
    "sigma",
    1e-70,
    1e70,
    "the standard deviation of the Gaussian kernel that estimates the intensity; by default Scott's rule",
);

const NORMPOWER: Parameter = Parameter::integer(
    "normpower",
    0,
    2,
    "the power of volume / sum(1 / intensity) that scales the estimate; 0 takes the intensity as it is",
)
.with_default("1");

/// An intensity may lie this far from the mean, either way. Products of two weights then stay finite.
const GREATEST_RATIO: f64 = 1e100;

/// An estimator that counts each node with the given weight.
type Weighted = fn(&Request, Option<&[f64]>) -> Result<Vec<f64>>;

fn reweighted(request: &Request, estimate: Weighted) -> Result<Vec<f64>> {
    let weights = node_weights(request)?;
    // Σ 1/λ estimates the window's volume, so the mean weight is near 1. Dividing by it cancels
    // much of the estimate's noise, and of an error in the intensity's scale.
    let mean_weight = weights.iter().sum::<f64>() / weights.len() as f64;
    let power = request.settings.reader().number(NORMPOWER.name())?;
    let scale = libm::pow(mean_weight, -power);
    let values = estimate(request, Some(&weights))?;
    Ok(values.into_iter().map(|value| value * scale).collect())
}

/// For each node, the mean intensity over the intensity there.
fn node_weights(request: &Request) -> Result<Vec<f64>> {
    let pattern = request.pattern;
    let count = pattern.count();
    let sigma = request.settings.number(SIGMA.name());
    let intensities = match request.intensity {
        None => kernel_intensity_at_nodes(pattern, sigma)?,
        Some(_) if sigma.is_some() => {
            return Err(Error::invalid(
                "sigma is for estimating the intensity, which is given. Keep one",
            ));
        }
        Some(&[constant]) => memory::filled(count, constant)?,
        Some(given) if given.len() == count => memory::copy(given)?,
        Some(given) => {
            return Err(Error::invalid(format!(
                "the intensity has {} values, and the pattern {count} nodes. Give one for each",
                given.len()
            )));
        }
    };
    let mean = count as f64 / pattern.window().volume();
    let weights = memory::collect(intensities.iter().map(|intensity| mean / intensity))?;
    let usable = 1.0 / GREATEST_RATIO..GREATEST_RATIO;
    let Some(node) = weights.iter().position(|weight| !usable.contains(weight)) else {
        return Ok(weights);
    };
    let advice = match request.intensity {
        None => "No other node lies near it. Raise sigma, or give the intensity",
        Some(_) => "It must be above 0, in nodes per unit of length, area or volume",
    };
    Err(Error::invalid(format!(
        "the intensity at the node with index {node} is {}. {advice}",
        Exact(intensities[node])
    )))
}
