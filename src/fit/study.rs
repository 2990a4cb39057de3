//! What all candidates of a fit share: the radii, the estimators and the curves of the sites.

use super::envelope::{self, simulation_cost};
use super::families::Interaction;
use super::surface::Contrast;
use super::{Curve, Options};
use crate::base::error::{Error, Result};
use crate::base::settings::Rounded;
use crate::base::{parallel, random};
use crate::geometry::{Pattern, Window};
use crate::models::Model;
use crate::summaries::{Estimator, Function, Summary};

/// Radii of the contrast, and of each function in the test.
const CONTRAST_RADII: usize = 32;
const TEST_RADII: usize = 50;

/// Default ends of the ranges, in mean spacings. Poisson's F is 0.96 at 1 and 0.999 at 1.5.
const CONTRAST_REACH: f64 = 1.0;
const SPACINGS_REACH: f64 = 1.5;
const PAIRS_REACH: f64 = 2.5;

/// The functions of a report. The test decides on the first three; J follows from F and G.
pub(super) const FUNCTIONS: [Function; 4] = [Function::F, Function::G, Function::K, Function::J];

/// The independent streams of a fit. Every candidate uses the same ones.
#[derive(Clone, Copy)]
pub(super) enum Stream {
    Surface,
    Test,
    Count,
    Screen,
}

/// The curves of one pattern.
pub(super) struct Measured {
    /// At the radii of the contrast.
    pub statistic: Vec<f64>,
    /// In the order of [`FUNCTIONS`].
    pub functions: [Vec<f64>; 4],
}

pub(super) struct Study<'a> {
    pub sites: &'a Pattern,
    pub options: &'a Options,
    pub intensity: f64,
    pub contrast: Contrast,
    pub max_radius: f64,
    /// The middles of equal parts of the contrast's range.
    pub radii: Vec<f64>,
    pub statistic: Estimator,
    /// The radii and estimators of F, G and K.
    tested: Vec<(Vec<f64>, Estimator)>,
    pub observed: Measured,
}

impl<'a> Study<'a> {
    pub fn new(sites: &'a Pattern, options: &'a Options) -> Result<Self> {
        let window = sites.window();
        let count = sites.count();
        let intensity = count as f64 / window.volume();
        // Beyond half the window's depth, the border correction has little left to go on.
        let half_depth = depth(window) / 2.0;
        let reach = |spacings: f64| half_depth.min(spacings / intensity.sqrt());
        let default_reach = reach(if options.statistic.counts_pairs() {
            PAIRS_REACH
        } else {
            CONTRAST_REACH
        });
        let first = options.min_radius;
        let last = options.max_radius.unwrap_or(default_reach);
        if first >= last {
            return Err(Error::invalid(format!(
                "min_radius lies beyond the default max_radius of {}. Lower it, or give max_radius",
                Rounded(last)
            )));
        }
        let radii: Vec<f64> = (0..CONTRAST_RADII)
            .map(|step| first + (last - first) * ((step as f64 + 0.5) / CONTRAST_RADII as f64))
            .collect();
        let statistic = envelope::estimator(&options.statistic, window, &radii, count)?;
        let mut tested = Vec::new();
        for summary in FUNCTIONS[..3].iter().map(|&function| Summary::of(function)) {
            let last = reach(if summary.counts_pairs() {
                PAIRS_REACH
            } else {
                SPACINGS_REACH
            });
            let radii: Vec<f64> = (0..=TEST_RADII)
                .map(|step| last * step as f64 / TEST_RADII as f64)
                .collect();
            let estimator = envelope::estimator(&summary, window, &radii, count)?;
            tested.push((radii, estimator));
        }
        let observed = measure(sites, &statistic, &tested)?;
        if 2 * observed
            .statistic
            .iter()
            .filter(|value| value.is_nan())
            .count()
            > CONTRAST_RADII
        {
            return Err(Error::invalid(format!(
                "{} of these sites is undefined on most of the range from {} to {}. Lower max_radius, or use another statistic",
                options.statistic,
                Rounded(first),
                Rounded(last)
            )));
        }
        let contrast = Contrast {
            power: options.power,
            norm: options.norm,
        };
        Ok(Self {
            sites,
            options,
            intensity,
            contrast,
            max_radius: last,
            radii,
            statistic,
            tested,
            observed,
        })
    }

    pub fn measure(&self, pattern: &Pattern) -> Result<Measured> {
        measure(pattern, &self.statistic, &self.tested)
    }

    pub fn curves(&self) -> Vec<Curve> {
        let curve = |index: usize| {
            let summary = Summary::of(FUNCTIONS[index]);
            let radii = self.tested[index % 3].0.clone();
            let poisson = radii
                .iter()
                .map(|&radius| summary.poisson(self.intensity, 2, radius))
                .collect();
            Curve {
                summary,
                radii,
                observed: self.observed.functions[index].clone(),
                poisson,
            }
        };
        (0..FUNCTIONS.len()).map(curve).collect()
    }

    pub fn seed(&self, stream: Stream, index: usize) -> u64 {
        random::derive(
            random::derive(self.options.seed, stream as u64),
            index as u64,
        )
    }

    /// A layout of as many nodes as there are sites.
    pub fn draw(&self, model: &Model, stream: Stream, index: usize) -> Result<Pattern> {
        self.view(model, Some(self.sites.count()), self.seed(stream, index))
    }

    /// Real sites go on beyond their window. On a torus, opposite sides would steady each other, and
    /// envelopes would be too narrow.
    pub fn view(&self, model: &Model, count: Option<usize>, seed: u64) -> Result<Pattern> {
        let model = match model.settings.reader().given("edge") {
            true => model.clone(),
            false => model.with_text("edge", "plane")?,
        };
        model.generate(self.sites.window(), count, seed)
    }

    /// The results of `times` tasks, each of which simulates about one pattern.
    pub fn repeat<T: Send>(
        &self,
        times: usize,
        task: impl Fn(usize) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        parallel::map(
            0..times,
            times as f64 * simulation_cost(self.sites.count()),
            task,
        )
    }

    /// The interaction that the sites plainly show, if any, and by how many standard deviations
    /// their close pairs differ from Poisson's.
    pub fn plain_interaction(&self) -> Result<(Interaction, f64)> {
        /// Poisson sites get this far about once in a thousand fits.
        const PLAIN: f64 = 3.5;
        const SIMULATIONS: usize = 199;
        let window = self.sites.window();
        let uniform = "uniform".parse()?;
        let pairs = Estimator::new(
            &Summary::of(Function::K),
            window,
            &[0.5 / self.intensity.sqrt()],
            self.sites.count(),
        )?;
        // The root steadies the variance of a count.
        let close = |pattern: &Pattern| Ok(pairs.estimate(pattern)?[0].sqrt());
        let simulated = self.repeat(SIMULATIONS, |index| {
            close(&self.draw(&uniform, Stream::Screen, index)?)
        })?;
        let mean = simulated.iter().sum::<f64>() / SIMULATIONS as f64;
        let variance = simulated
            .iter()
            .map(|value| (value - mean) * (value - mean))
            .sum::<f64>()
            / (SIMULATIONS - 1) as f64;
        let score = (close(self.sites)? - mean) / variance.sqrt();
        let interaction = match score {
            PLAIN.. => Interaction::Clustered,
            _ if score <= -PLAIN => Interaction::Repulsive,
            _ => Interaction::Either,
        };
        Ok((interaction, score.abs()))
    }
}

fn measure(
    pattern: &Pattern,
    statistic: &Estimator,
    tested: &[(Vec<f64>, Estimator)],
) -> Result<Measured> {
    let estimate = |index: usize| tested[index].1.estimate(pattern);
    let f = estimate(0)?;
    let g = estimate(1)?;
    let k = estimate(2)?;
    let j = f
        .iter()
        .zip(&g)
        .map(|(&f, &g)| crate::summaries::j_from(f, g))
        .collect();
    Ok(Measured {
        statistic: statistic.estimate(pattern)?,
        functions: [f, g, k, j],
    })
}

/// About the greatest distance from the boundary that a place in the window has.
fn depth(window: &Window) -> f64 {
    let bounds = window.bounds::<2>();
    let shape = bounds
        .divisions(4096.0 * (bounds.volume() / window.volume()).min(256.0), 0.0)
        .map(|cells| cells | 1);
    let centers = (0..shape[0] * shape[1]).map(|cell| bounds.piece(shape, cell).center());
    centers
        .filter(|&center| window.holds(center))
        .map(|center| window.boundary_distance(&center))
        .fold(0.0, f64::max)
}
