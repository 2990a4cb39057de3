//! The β-Ginibre process (Deng, Zhou and Haenggi 2015).
//!
//! The Ginibre process is the limit of the eigenvalues of complex Gaussian matrices. Here each of its
//! nodes stays with the probability β, and lengths shrink by √β. So g(r) = 1 − exp(−πλr²/β).
//!
//! On a torus, the Ginibre kernel with M nodes projects onto M functions, each a wave along one axis
//! times a Gaussian ridge across the other (the lowest Landau level). Thinning the nodes by β is the
//! same as thinning the functions, so only those that stay cost anything.

use std::collections::BTreeSet;
use std::f64::consts::PI;

use super::fourier::{Circle, Complex, FRACTION, Polynomial, Turns, norm, pick};
use super::projection::{self, Basis};
use super::torus::{self, Torus, View};
use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::settings::Parameter;
use crate::base::special::ball_volume;
use crate::geometry::Edge;
use crate::models::curves::{Given, Theory};
use crate::models::info::ModelInfo;
use crate::models::map::{Transport, with_map_keys};
use crate::models::ranges::{Axis, Fitting, Unit};
use crate::models::request::{EDGE, INTENSITY, MAIN_STREAM, Request};
use crate::models::sample::Sample;
use crate::theory::curves::repulsion;

/// A smaller β is drawn as this one, so that the functions can be numbered. No test tells them apart.
const LEAST_BETA: f64 = 1e-11;

/// A ridge is cut off at e to the minus this, of its height.
const RIDGE_CUTOFF: f64 = 25.0;

pub(in crate::models) static INFO: ModelInfo = ModelInfo {
    name: "ginibre",
    aliases: &[],
    description: "The β-Ginibre process: soft repulsion, as between one operator's base stations (2D)",
    example: "ginibre:beta=0.9",
    parameters: with_map_keys![
        Parameter::positive_to(
            "beta",
            1.0,
            "strength of the repulsion: near 0 is Poisson, 1 is Ginibre",
        )
        .with_default("1"),
        INTENSITY,
        EDGE,
    ],
    sample,
    theory,
    fitting: Fitting::repulsive(&[Axis::linear("beta", 0.01, 1.0, Unit::One)]),
};

fn sample(request: &Request) -> Result<Sample> {
    if request.window.dimension() != 2 {
        return Err(Error::unsupported(
            "it is defined in 2D only. Use gauss_dpp or stable",
        ));
    }
    let beta = request.number("beta")?.max(LEAST_BETA);
    let size = request.size()?;
    let edge = request.neighbor_edge()?;
    let map = request.map::<2>()?;
    let mut rng = request.rng(MAIN_STREAM)?;
    // At this distance the pair correlation is within e⁻¹⁰ of 1.
    let reach = (10.0 * beta / (PI * size.intensity(request.window))).sqrt();
    let draw_torus = |torus: &Torus<2>, rng: &mut Rng| draw(torus, beta, rng);
    let Some(map) = map else {
        let window = request.window;
        return torus::sample(View { window, edge, size }, reach, &mut rng, draw_torus);
    };
    let transport = request.remembered(|| Transport::new(map))?;
    let view = View {
        window: &transport.source,
        edge: Edge::Wrap,
        size,
    };
    let even = torus::sample(view, reach, &mut rng, draw_torus)?;
    transport.carry(even, &mut rng)
}

fn theory(given: &Given) -> Result<Option<Theory>> {
    if given.dimension != 2 {
        return Ok(None);
    }
    let beta = given.number("beta")?;
    let intensity = given.intensity()?;
    let nodes_within = move |r: f64| intensity * ball_volume(2, r);
    let theory = Theory::new(1.0, move |r| -libm::expm1(-nodes_within(r) / beta))
        .with_excess(move |r| Ok(beta * libm::expm1(-nodes_within(r) / beta) / intensity))
        .with_voids(move |r| Ok(repulsion::ginibre_void_and_j(beta, nodes_within(r))));
    Ok(Some(theory))
}

fn draw(torus: &Torus<2>, beta: f64, rng: &mut Rng) -> Result<Vec<Turns>> {
    let total = rng.round(torus.mean / beta).max(torus.count.unwrap_or(0));
    let count = torus.count.unwrap_or_else(|| binomial(total, beta, rng));
    // Floyd's algorithm for a random subset.
    let mut kept = BTreeSet::new();
    for top in total - count..total {
        if !kept.insert(rng.below(top + 1) as i64) {
            kept.insert(top as i64);
        }
    }
    let mut ranks: Vec<usize> = (0..count).collect();
    rng.shuffle(&mut ranks);
    let mut ridges: Vec<(i64, usize)> = kept.into_iter().map(|place| (place, 0)).collect();
    ranks
        .iter()
        .enumerate()
        .for_each(|(function, &rank)| ridges[rank].1 = function);
    let wave_axis = usize::from(torus.sides[1] < torus.sides[0]);
    let mut basis = Ridges {
        total: total as i64,
        steepness: PI * torus.sides[1 - wave_axis] / (total as f64 * torus.sides[wave_axis]),
        wave_axis,
        ridges,
        ranks,
        near: Vec::new(),
        polynomial: Polynomial::new(),
        circle: Circle::new(),
    };
    projection::sample(&mut basis, count, rng)
}

/// The successes in `trials`, counted by jumping from one to the next.
fn binomial(trials: usize, probability: f64, rng: &mut Rng) -> usize {
    let rate = -libm::log1p(-probability);
    let mut used = 0.0;
    let mut successes = 0;
    loop {
        used += (rng.exponential() / rate).floor() + 1.0;
        if used > trials as f64 {
            return successes;
        }
        successes += 1;
    }
}

/// The selected functions. That at place j makes j turns along the wave axis, and its ridge lies at
/// j / `total` of the other.
struct Ridges {
    total: i64,
    /// A ridge's height u places away is exp(−steepness u²).
    steepness: f64,
    wave_axis: usize,
    /// Place and function, by place.
    ridges: Vec<(i64, usize)>,
    /// Where each function stands in `ridges`.
    ranks: Vec<usize>,
    /// The ridges that reach the new node: function, places from the chosen ridge, height.
    near: Vec<(usize, u64, f64)>,
    polynomial: Polynomial,
    circle: Circle,
}

impl Basis<2> for Ridges {
    fn draw(&mut self, coefficients: &[Complex], values: &mut [Complex], rng: &mut Rng) -> Turns {
        // The waves are orthogonal, so across them the density is a mixture of the squared ridges.
        let rank = self.ranks[pick(coefficients.iter().map(|&c| norm(c)), rng)];
        let chosen = self.ridges[rank].0;
        let count = self.ridges.len() as i64;
        let across = rng.normal().clamp(-8.0, 8.0) / (4.0 * self.steepness).sqrt();
        self.near.clear();
        for (start, step) in [(rank as i64, 1), (rank as i64 - 1, -1)] {
            let mut at = start;
            let mut turn = 0;
            loop {
                if !(0..count).contains(&at) {
                    // Past the last ridge the torus begins again.
                    at -= step * count;
                    turn += step * self.total;
                }
                let (place, function) = self.ridges[at as usize];
                let places = place + turn - chosen;
                let gap = places as f64 - across;
                if self.steepness * gap * gap > RIDGE_CUTOFF {
                    break;
                }
                self.near.push((
                    function,
                    places as u64,
                    libm::exp(-self.steepness * gap * gap),
                ));
                at += step;
            }
        }
        self.polynomial.start([0; 3]);
        for &(function, turns, height) in &self.near {
            if let Some(coefficient) = coefficients.get(function) {
                self.polynomial
                    .add([turns, 0, 0], coefficient.map(|part| part * height));
            }
        }
        let along = self.polynomial.sample(&self.circle, rng)[0];
        values.fill([0.0; 2]);
        for &(function, turns, height) in &self.near {
            let wave = self.circle.at(turns.wrapping_mul(along));
            (0..2).for_each(|part| values[function][part] += height * wave[part]);
        }
        let fraction = (chosen as f64 + across) / self.total as f64;
        let mut position = [0; 3];
        position[self.wave_axis] = along;
        position[1 - self.wave_axis] = ((fraction - fraction.floor()) / FRACTION) as u64;
        position
    }
}
