//! The composite likelihood of the distances between sites (Guan 2006), for a known pair correlation.
//!
//! Pairs are counted in rings of distance. A ring is expected to hold what it would for independent
//! sites, times the model's pair correlation, and the counts are treated as Poisson's.

use std::f64::consts::PI;

use super::search::minimize;
use super::space::{Estimator, Fitted, Space};
use crate::base::error::Result;
use crate::base::special::ball_overlap;
use crate::fit::envelope::mean;
use crate::fit::study::{Stream, Study};
use crate::geometry::Pattern;
use crate::summaries;

/// Rings in which pairs are counted. They widen outward, so that the tightest clusters are resolved.
const RINGS: usize = 48;
/// Further rings, out to the window's diameter. They only share in the fixed number of pairs.
const FAR_RINGS: usize = 16;
/// Independent points from which the pairs under a map are counted.
const REFERENCE_POINTS: usize = 40_000;

/// How the pairs of a pattern are counted, in units of what K gains.
enum Counter {
    /// In lengths, for a model that a map thins: K at the outer edge of each ring.
    Lengths(Box<summaries::Estimator>),
    /// Between these edges in local spacings, for a model that a map shrinks and stretches.
    Spacings(Vec<f64>),
}

impl Counter {
    fn count(&self, study: &Study, pattern: &Pattern) -> Result<Vec<f64>> {
        Ok(match self {
            Self::Lengths(ripley) => {
                let k = ripley.estimate(pattern)?;
                (0..RINGS)
                    .map(|ring| k[ring] - if ring > 0 { k[ring - 1] } else { 0.0 })
                    .collect()
            }
            Self::Spacings(edges) => {
                let one_pair = 2.0 / (study.intensity * pattern.count() as f64);
                study
                    .local_pairs(pattern, edges)?
                    .iter()
                    .map(|pairs| pairs * one_pair)
                    .collect()
            }
        })
    }
}

pub(super) struct Rings<'a> {
    study: &'a Study<'a>,
    space: Space,
    counter: Counter,
    /// The middle of each ring, far ones included.
    radii: Vec<f64>,
    /// What K gains in each near ring for independent sites.
    independent: Vec<f64>,
    /// The fraction of all pairs that falls in each ring for independent sites.
    fractions: Vec<f64>,
    weights: Vec<f64>,
}

impl<'a> Rings<'a> {
    pub fn new(study: &'a Study, space: Space) -> Result<Self> {
        let window = study.sites.window();
        let is_scaled = study.trend.is_some() && space.start().model.name() == "ginibre";
        let reach = if is_scaled {
            study.spacing
        } else {
            study.pairs_reach()
        };
        // The window counts as a disc of its area. That is good enough for a normalizing constant.
        let window_radius = (window.volume() / PI).sqrt();
        let edge = |ring: usize| match ring.checked_sub(RINGS) {
            None => reach * (ring * ring) as f64 / (RINGS * RINGS) as f64,
            Some(far) => {
                reach * libm::pow(2.0 * window_radius / reach, far as f64 / FAR_RINGS as f64)
            }
        };
        let edges: Vec<f64> = (0..=RINGS + FAR_RINGS).map(edge).collect();
        let radii: Vec<f64> = edges
            .windows(2)
            .map(|ring| (ring[0] + ring[1]) / 2.0)
            .collect();
        let areas = edges
            .windows(2)
            .map(|ring| PI * (ring[1] * ring[1] - ring[0] * ring[0]));
        let areas: Vec<f64> = areas.collect();
        let fraction = |(area, &radius): (&f64, &f64)| {
            area * ball_overlap(2, window_radius, window_radius, radius)
                / (window.volume() * window.volume())
        };
        let counter = match is_scaled {
            true => Counter::Spacings(
                edges[..=RINGS]
                    .iter()
                    .map(|edge| edge / study.spacing)
                    .collect(),
            ),
            false => Counter::Lengths(Box::new(study.estimator(&"K".parse()?, &edges[1..=RINGS])?)),
        };
        let crowding = crowding(study, &counter, &areas[..RINGS])?;
        // Wide rings hold many pairs that share their sites, so they say less than their counts
        // suggest (Guan, Jalilian and Waagepetersen 2015).
        let weight =
            |radius: &f64| 1.0 / (1.0 + 4.0 * (radius / study.spacing) * (radius / study.spacing));
        Ok(Self {
            study,
            space,
            counter,
            independent: areas
                .iter()
                .zip(crowding)
                .map(|(area, crowding)| area * crowding)
                .collect(),
            fractions: areas.iter().zip(&radii).map(fraction).collect(),
            weights: radii.iter().map(weight).collect(),
            radii,
        })
    }
}

/// How many times more pairs independent sites have in each ring under the map than in an even density.
fn crowding(study: &Study, counter: &Counter, areas: &[f64]) -> Result<Vec<f64>> {
    /// It varies slowly, so a ring shares it with this many on each side.
    const NEIGHBORS: usize = 4;
    /// The rings up to this one are too narrow to say anything by themselves.
    const NARROW: usize = 16;
    if study.trend.is_none() {
        return Ok(vec![1.0; RINGS]);
    }
    let poisson = study.poisson(Stream::Estimate)?;
    let patterns = REFERENCE_POINTS.div_ceil(study.sites.count());
    let counts = mean(&study.repeat(0..patterns, |index| {
        counter.count(study, &poisson.twin(index)?)
    })?);
    let around = |ring: usize| {
        let rings = ring.saturating_sub(NEIGHBORS)..(ring + NEIGHBORS + 1).clamp(NARROW, RINGS);
        counts[rings.clone()].iter().sum::<f64>() / areas[rings].iter().sum::<f64>()
    };
    Ok((0..RINGS).map(around).collect())
}

impl Estimator for Rings<'_> {
    fn estimate(&self, sites: &Pattern) -> Result<Fitted> {
        /// Keeps the logarithm finite for a pair where the model allows none.
        const LEAST_CORRELATION: f64 = 1e-6;
        let observed = self.counter.count(self.study, sites)?;
        let best = minimize(self.space.axes(), |place| {
            let correlation =
                self.space
                    .model_at(place)?
                    .theoretical_summary("pcf", 2, &self.radii)?;
            // The number of all pairs is fixed, so more close ones mean fewer at any other distance.
            let excess = self
                .fractions
                .iter()
                .zip(&correlation)
                .map(|(fraction, g)| fraction * (g - 1.0));
            let all_pairs = 1.0 + excess.sum::<f64>();
            let loss = |ring: usize| {
                let ratio = correlation[ring].max(LEAST_CORRELATION) / all_pairs;
                self.weights[ring]
                    * (self.independent[ring] * ratio - observed[ring] * libm::log(ratio))
            };
            Ok((0..RINGS).map(loss).filter(|loss| !loss.is_nan()).sum())
        })?;
        self.space.fitted_at(&best.place)
    }
}
