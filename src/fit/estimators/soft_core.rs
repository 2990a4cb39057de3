//! `soft_core` by the likelihood of the distances between sites, corrected by simulation.
//!
//! Its pair correlation has no closed form, and under a map the distances are distorted by the edge
//! and by the map's own fit to the sites. So a rough formula gives the expected histograms, and
//! simulations of the current estimate, measured just like the sites, show what the formula misses.
//! A few rounds of that leave the model whose simulations have the distances of the sites: indirect
//! inference (Gouriéroux, Monfort and Renault 1993), with the formula only pointing the way.

use std::ops::Range;

use super::search::descend;
use super::soft_core_distances::{COUNTS, Distances, KEYS, Values};
use super::space::{Estimator, Fitted, Space, bound};
use crate::base::error::Result;
use crate::fit::envelope::mean;
use crate::fit::families::rounded;
use crate::fit::findings::Estimate;
use crate::fit::study::{Stream, Study};
use crate::geometry::Pattern;

/// The weight of each round's simulations in the correction. The first two may be far from the answer.
const ROUNDS: [f64; 5] = [1.0, 1.0, 1.0 / 2.0, 1.0 / 3.0, 1.0 / 4.0];
/// Nodes that the simulations of one round hold together, within bounds on their number.
const NODES_PER_ROUND: usize = 4000;

/// Parameters that the model gets only if they raise the log-likelihood by their cost (Akaike's rule).
struct Extension {
    /// Indices of [`KEYS`]. With the first at 0, the others have no effect.
    axes: Range<usize>,
    cost: f64,
    /// Places from which the search starts.
    starts: &'static [&'static [f64]],
}

const REPULSION: Range<usize> = 0..2;
const FADE: Extension = Extension {
    axes: 2..3,
    cost: 2.0,
    starts: &[&[0.3]],
};
/// The likelihood has a peak for companions at each distance where there are spare pairs.
const COMPANIONS: Extension = Extension {
    axes: 3..7,
    cost: 3.0,
    starts: &[
        &[0.1, 0.2, 0.3, 0.0],
        &[0.3, 0.7, 0.8, 0.4],
        &[0.6, 0.4, 0.1, 0.0],
    ],
};

/// A place in the unit cube of all parameters, of which only some are in use.
#[derive(Clone)]
struct Guess {
    place: [f64; KEYS.len()],
    axes: Vec<usize>,
    loss: f64,
}

pub(super) struct SoftCore<'a> {
    study: &'a Study<'a>,
    space: Space,
    /// For each of [`KEYS`], its value if the user holds it fixed.
    held: [Option<f64>; KEYS.len()],
    /// Those of `range` and `gamma`.
    ranges: [[f64; 2]; 2],
    distances: Distances,
    /// By how much each count of the simulations exceeds the formula's.
    correction: Vec<f64>,
    estimate: Guess,
}

impl<'a> SoftCore<'a> {
    pub fn new(study: &'a Study, space: Space) -> Result<Self> {
        let given = space.start().model;
        let mut estimator = Self {
            study,
            held: KEYS.map(|key| {
                given
                    .number(key)
                    .filter(|_| given.settings.reader().given(key))
            }),
            ranges: [space.range("range")?, space.range("gamma")?],
            space,
            distances: Distances::new(study),
            correction: vec![0.0; COUNTS],
            estimate: Guess {
                place: [0.5, 0.3, 0.0, 0.0, 0.0, 0.0, 0.0],
                axes: REPULSION.collect(),
                loss: f64::INFINITY,
            },
        };
        estimator.solve()?;
        Ok(estimator)
    }

    fn solve(&mut self) -> Result<()> {
        let study = self.study;
        let observed = self.distances.count(study, study.sites)?;
        let each = (NODES_PER_ROUND / study.sites.count()).clamp(2, 8);
        self.estimate = self.search(&observed)?;
        for (round, weight) in ROUNDS.into_iter().enumerate() {
            let model = study.complete(&self.fitted(&self.estimate)?.model)?;
            let simulator = study.simulator(&model, Stream::Estimate)?;
            let simulated = study.repeat(round * each..(round + 1) * each, |index| {
                self.distances.count(study, &simulator.twin(index)?)
            })?;
            let formula = self.distances.expected(self.values(&self.estimate.place));
            for ((correction, simulated), formula) in self
                .correction
                .iter_mut()
                .zip(mean(&simulated))
                .zip(formula)
            {
                *correction += weight * (simulated - formula - *correction);
            }
            self.estimate = self.search(&observed)?;
        }
        Ok(())
    }

    /// The best guess under the present correction, with each extension that earns its parameters.
    fn search(&self, observed: &[f64]) -> Result<Guess> {
        let mut plain = Guess {
            axes: REPULSION.collect(),
            ..self.estimate.clone()
        };
        plain.place[REPULSION.end..].fill(0.0);
        let mut best = self.improve(&plain, observed)?;
        // In an even density, a fade is only another gamma.
        let fade = self.study.trend.map(|_| FADE);
        for extension in [Some(COMPANIONS), fade].into_iter().flatten() {
            let axes = extension.axes;
            if self.held[axes.start] == Some(0.0) {
                continue;
            }
            let is_asked_for = self.held[axes.clone()].iter().any(Option::is_some);
            let mut to_beat = if is_asked_for {
                f64::INFINITY
            } else {
                best.loss - extension.cost
            };
            let mut start = best.clone();
            start.axes.extend(axes.clone());
            let latest = self
                .estimate
                .axes
                .contains(&axes.start)
                .then(|| &self.estimate.place[axes.clone()]);
            for place in extension.starts.iter().copied().chain(latest) {
                start.place[axes.clone()].copy_from_slice(place);
                let found = self.improve(&start, observed)?;
                if found.loss < to_beat {
                    to_beat = found.loss;
                    best = found;
                }
            }
        }
        Ok(best)
    }

    /// The local optimum near `start`, along its axes.
    fn improve(&self, start: &Guess, observed: &[f64]) -> Result<Guess> {
        let whole = |part: &[f64]| {
            let mut place = start.place;
            start
                .axes
                .iter()
                .zip(part)
                .for_each(|(&axis, &at)| place[axis] = at);
            place
        };
        let part: Vec<f64> = start.axes.iter().map(|&axis| start.place[axis]).collect();
        let found = descend(&part, 0.15, |part| Ok(self.loss(&whole(part), observed)))?;
        Ok(Guess {
            place: whole(&found.place),
            axes: start.axes.clone(),
            loss: found.loss,
        })
    }

    /// The negative log-likelihood, if the counts were Poisson's and the correction exact.
    fn loss(&self, place: &[f64; KEYS.len()], observed: &[f64]) -> f64 {
        /// Keeps the logarithm finite for a pair where the formula allows none.
        const LEAST_COUNT: f64 = 1e-3;
        let term = |(index, expected): (usize, f64)| {
            let expected = expected.max(0.0) + LEAST_COUNT;
            let target = (observed[index] - self.correction[index]).max(LEAST_COUNT);
            self.distances.weight(index)
                * (expected - target + target * libm::log(target / expected))
        };
        self.distances
            .expected(self.values(place))
            .into_iter()
            .enumerate()
            .map(term)
            .sum()
    }

    fn values(&self, place: &[f64; KEYS.len()]) -> Values {
        /// The ends of the extensions' ranges. Lengths are in typical spacings.
        const FADES: [f64; 2] = [0.0, 3.0];
        const MOST_COMPANIONS: f64 = 0.7;
        const DISTANCES: [f64; 2] = [0.015, 0.8];
        const SPREADS: [f64; 2] = [0.01, 2.0];
        const SIZES: [f64; 2] = [1.0, 10.0];
        let linear = |[low, high]: [f64; 2], at: f64| low + at * (high - low);
        let logarithmic = |[low, high]: [f64; 2], at: f64| low * libm::pow(high / low, at);
        let spacing = self.distances.typical_spacing;
        let free = [
            linear(self.ranges[0], place[0]),
            linear(self.ranges[1], place[1]),
            spacing * linear(FADES, place[2]),
            // Squared, so that a handful of companions among thousands of sites can be found.
            MOST_COMPANIONS * place[3] * place[3],
            spacing * logarithmic(DISTANCES, place[4]),
            linear(SPREADS, place[5]),
            logarithmic(SIZES, place[6]),
        ];
        std::array::from_fn(|axis| self.held[axis].unwrap_or(free[axis]))
    }

    fn fitted(&self, guess: &Guess) -> Result<Fitted> {
        /// With no companions at all, the model would refuse their other parameters as unused.
        const FEWEST_COMPANIONS: f64 = 1e-6;
        let mut fitted = self.space.start();
        let values = self.values(&guess.place);
        for axis in
            (0..KEYS.len()).filter(|axis| guess.axes.contains(axis) && self.held[*axis].is_none())
        {
            let key = KEYS[axis];
            let value = rounded(values[axis], 3).max(if key == "close_fraction" {
                FEWEST_COMPANIONS
            } else {
                0.0
            });
            fitted.model = fitted.model.with(key, value)?;
            // The lower ends of these are the model's own, and no limits of the search.
            let is_own_end =
                matches!(key, "gamma" | "close_spread" | "close_size") && guess.place[axis] < 0.5;
            fitted.estimates.push(Estimate::new(
                key,
                value,
                bound(guess.place[axis]).filter(|_| !is_own_end),
            ));
        }
        Ok(fitted)
    }
}

impl Estimator for SoftCore<'_> {
    fn estimate(&self, _: &Pattern) -> Result<Fitted> {
        self.fitted(&self.estimate)
    }

    /// The correction that was found for the sites holds near their estimate too.
    fn refit(&self, twin: &Pattern) -> Result<Fitted> {
        self.fitted(&self.improve(&self.estimate, &self.distances.count(self.study, twin)?)?)
    }
}
