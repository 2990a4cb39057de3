//! The smooth map of the sites' density, with its bandwidth chosen by cross-validation.

use std::f64::consts::PI;

use super::families::rounded;
use super::local_pairs;
use super::smoother::{Density, Rim, Smoother};
use crate::base::error::Result;
use crate::base::{memory, parallel, random};
use crate::geometry::{Pattern, Shape};
use crate::models::Model;
use crate::summaries::IntensityMap;

/// The least bandwidth that is chosen, in local spacings. A narrower map would give away single sites.
pub(super) const LEAST_SMOOTHING: f64 = 1.0;
/// Each bandwidth that is tried is this much narrower than the one before.
const STEP: f64 = 1.3;
/// The bandwidth of the pilot estimate, from which the local spacings come.
const PILOT_SMOOTHING: f64 = 2.0;
/// The pilot starts even, and each round lets it follow a more compact town.
const PILOT_ROUNDS: usize = 3;
const FOLDS: usize = 8;
/// Sites whose local counts have less than this fraction of Poisson's variance clearly repel.
const REPULSIVE_DISPERSION: f64 = 0.7;

pub(super) struct Trend {
    /// The kernel's standard deviation, in local spacings.
    pub smoothing: f64,
    /// Whether the map predicts sites that it has not seen better than an even density does.
    pub beats_even: bool,
    /// Whether the sites clearly repel, once the map is allowed for.
    pub repels: bool,
    pub density: Density,
    smoother: Smoother,
    /// The map as model text holds it.
    weights: Vec<f64>,
}

impl Trend {
    /// The map of `sites`, with the given bandwidth or the one that predicts them best.
    pub fn new(sites: &Pattern, smoothing: Option<f64>) -> Result<Self> {
        let window = sites.window();
        let nodes = sites.nodes::<2>();
        let intensity = nodes.len() as f64 / window.volume();
        let mut pilot = Density::even(window, intensity);
        for _ in 0..PILOT_ROUNDS {
            pilot = Smoother::new(window, nodes, &pilot, PILOT_SMOOTHING, None)?.rough(nodes)?;
        }
        let rim = rim(sites, &pilot);
        let folds = folds(nodes, &pilot, intensity)?;
        let dispersion = dispersion(sites, &pilot)?;
        let mut best: Option<(f64, f64, Smoother)> = None;
        let mut worse = 0;
        for smoothing in smoothing.map_or_else(|| ladder(nodes.len()), |given| vec![given]) {
            let smoother = Smoother::new(window, nodes, &pilot, smoothing, rim)?;
            let own = smoother.density(nodes)?;
            let flattered: f64 = nodes
                .iter()
                .map(|&site| libm::log(own.at(site) / intensity))
                .sum();
            let predicted = prediction_gain(&smoother, nodes, &folds, intensity)?;
            // What a map gains on the very sites that it was made from, and loses on unseen ones, is
            // the noise of independent sites. Sites that repel have less of it.
            let gain = flattered - dispersion * (flattered - predicted);
            if best
                .as_ref()
                .is_none_or(|(best_gain, ..)| gain > *best_gain)
            {
                best = Some((gain, smoothing, smoother));
                worse = 0;
            } else {
                // Narrow kernels need fine grids, which are not worth computing far past the best.
                worse += 1;
                if worse == 4 {
                    break;
                }
            }
        }
        let (gain, smoothing, smoother) = best.expect("the ladder has a rung");
        let density = smoother.density(nodes)?;
        Ok(Self {
            smoothing,
            beats_even: gain > 0.0,
            repels: dispersion < REPULSIVE_DISPERSION,
            weights: weights(sites, &density)?,
            density,
            smoother,
        })
    }

    /// The map that `pattern` would have got in place of the sites.
    pub fn estimate_from(&self, pattern: &Pattern) -> Result<Density> {
        self.smoother.density(pattern.nodes())
    }

    /// `model`, made to follow the map.
    pub fn apply(&self, model: &Model) -> Result<Model> {
        let model = match model.name() {
            "uniform" => {
                let independent: Model = "inhomogeneous_poisson".parse()?;
                let intensity = model.number("intensity");
                intensity.map_or(Ok(independent.clone()), |intensity| {
                    independent.with("intensity", intensity)
                })?
            }
            _ => model.clone(),
        };
        model
            .with_list("weights", &self.weights)?
            .with("columns", self.density.shape[0] as f64)
    }

    /// The map for a report.
    pub fn map(&self) -> IntensityMap {
        let cells = self.density.values.iter().zip(&self.weights);
        IntensityMap {
            cells: self.density.shape.to_vec(),
            values: cells
                .map(|(&value, &weight)| if weight > 0.0 { value } else { f64::NAN })
                .collect(),
            bandwidth: None,
        }
    }
}

/// Whether `model` has a place for the map: it takes one, and has none of its own.
pub(super) fn can_follow(model: &Model) -> bool {
    model.info.follows_maps() && !model.has_map()
}

/// The bandwidths to try, from about a third of the window's side down to the least.
fn ladder(count: usize) -> Vec<f64> {
    let widest = ((count as f64).sqrt() / 3.0).max(LEAST_SMOOTHING);
    let rising = std::iter::successors(Some(LEAST_SMOOTHING), |smoothing| Some(smoothing * STEP));
    let mut ladder: Vec<f64> = rising
        .take_while(|&smoothing| smoothing <= widest)
        .map(|smoothing| rounded(smoothing, 2))
        .collect();
    ladder.reverse();
    ladder
}

/// The strip along an outline, if it holds clearly fewer or more sites than the `pilot` expects.
/// A box or a disc is cut out of the land at will, and has none.
fn rim(sites: &Pattern, pilot: &Density) -> Option<Rim> {
    /// In mean spacings.
    const WIDTH: f64 = 0.5;
    /// In standard deviations of a Poisson count.
    const CLEAR: f64 = 2.0;
    /// Places along each side of the pilot's cells, over which the expectation is summed.
    const PLACES: usize = 6;
    let window = sites.window();
    if !matches!(window.shape(), Shape::Polygon(_)) {
        return None;
    }
    let width = WIDTH * (window.volume() / sites.count() as f64).sqrt();
    let is_in_rim =
        |place: [f64; 2]| window.holds(place) && window.boundary_distance(&place) < width;
    let mut expected = 0.0;
    for (index, density) in pilot.values.iter().enumerate() {
        let cell = pilot.cell(index);
        if window.boundary_distance(&cell.center()) < width + cell.diagonal() / 2.0 {
            let parts = (0..PLACES * PLACES).map(|part| cell.piece([PLACES; 2], part));
            expected += density
                * parts
                    .filter(|part| is_in_rim(part.center()))
                    .map(|part| part.volume())
                    .sum::<f64>();
        }
    }
    let found = sites
        .nodes()
        .iter()
        .filter(|&&site| is_in_rim(site))
        .count() as f64;
    let is_clear = expected > 0.0 && (found - expected).abs() > CLEAR * expected.sqrt();
    // An empty strip is not known to be forbidden.
    is_clear.then(|| Rim {
        width,
        factor: found.max(0.5) / expected,
    })
}

/// The variance of the number of sites in a small region, over its mean; at most Poisson's 1.
///
/// It is 1 less the neighbors that a site lacks, compared with an independent one.
fn dispersion(sites: &Pattern, pilot: &Density) -> Result<f64> {
    /// In local spacings: as far as repulsion reaches, and short enough for the pilot to be level.
    const REACH: f64 = 0.75;
    /// Not even the most regular layouts of real sites are steadier than this.
    const LEAST: f64 = 0.2;
    let pairs = local_pairs::count(sites, |site| pilot.at(site), &[0.0, REACH])?[0];
    let lacking = PI * REACH * REACH - 2.0 * pairs / sites.count() as f64;
    Ok((1.0 - lacking).clamp(LEAST, 1.0))
}

/// The fold of each site. Sites on one roof go together, or each would give the other away.
fn folds(sites: &[[f64; 2]], pilot: &Density, intensity: f64) -> Result<Vec<usize>> {
    /// The side of the blocks that are left out whole, in mean spacings.
    const BLOCK: f64 = 0.25;
    let corner = pilot.cell(0).lower;
    memory::collect(sites.iter().map(|site| {
        let [column, row] =
            [0, 1].map(|axis| ((site[axis] - corner[axis]) * intensity.sqrt() / BLOCK) as u64);
        (random::derive(column, row) % FOLDS as u64) as usize
    }))
}

/// The log-likelihood of each fold under the map of the others, less that under an even density.
fn prediction_gain(
    smoother: &Smoother,
    sites: &[[f64; 2]],
    folds: &[usize],
    intensity: f64,
) -> Result<f64> {
    let gains = parallel::map(0..FOLDS, 1e3 * (FOLDS * sites.len()) as f64, |left_out| {
        let part = |wanted: bool| {
            let labelled = sites.iter().zip(folds);
            labelled
                .filter(move |(_, fold)| (**fold == left_out) == wanted)
                .map(|(&site, _)| site)
        };
        let seen: Vec<[f64; 2]> = part(false).collect();
        if seen.is_empty() {
            return Ok(0.0);
        }
        let density = smoother.density(&seen)?;
        let even = intensity * seen.len() as f64 / sites.len() as f64;
        Ok(part(true)
            .map(|site| libm::log(density.at(site) / even))
            .sum::<f64>())
    })?;
    Ok(gains.into_iter().sum())
}

/// The density in short numbers, with 0 in the cells that miss the window.
fn weights(sites: &Pattern, density: &Density) -> Result<Vec<f64>> {
    /// The densest cell gets this weight, so that most are whole numbers of up to three digits.
    const PEAK: f64 = 999.0;
    let window = sites.window();
    let mut weights = memory::collect(density.values.iter().enumerate().map(|(index, &value)| {
        let cell = density.cell(index);
        let meets = window.holds(cell.center())
            || window.boundary_distance(&cell.center()) <= cell.diagonal() / 2.0;
        if meets { value } else { 0.0 }
    }))?;
    let peak = weights.iter().copied().fold(0.0, f64::max);
    for weight in &mut weights {
        let scaled = PEAK * *weight / peak;
        *weight = if scaled < 10.0 {
            rounded(scaled, 2)
        } else {
            scaled.round()
        };
    }
    Ok(weights)
}
