//! One family on its way through a fit: estimated, tested, and given its intervals.

use super::envelope::mean;
use super::estimators::{Estimator, Fitted, Method, Space};
use super::families::{Family, Interaction};
use super::findings::{Curve, Outcome};
use super::moments::Moments;
use super::report::Candidate;
use super::screen::Screen;
use super::study::{Stream, Study};
use super::trial::Trial;
use crate::base::error::{ErrorKind, Result};
use crate::base::settings::Rounded;
use crate::base::special::bisect;
use crate::models::Model;

/// Layouts without a count, for the interval of the intensity.
const COUNTS: usize = 39;

/// A candidate, with what is needed to go on with it.
pub(super) struct Entry<'a> {
    pub study: &'a Study<'a>,
    pub candidate: Candidate,
    estimator: Option<Box<dyn Estimator + 'a>>,
    pub trial: Option<Trial>,
}

impl<'a> Entry<'a> {
    pub fn skipped(study: &'a Study, given: &Model, reason: &str) -> Self {
        let mut candidate = Candidate::new(given, study.trend.is_some());
        candidate.conclude(Outcome::Skipped, Some(format!("skipped: {reason}")));
        Self {
            study,
            candidate,
            estimator: None,
            trial: None,
        }
    }

    /// Fits and tests `given`. A model that cannot be fitted or drawn here does not fail the fit: it
    /// gets the reason.
    pub fn assess(study: &'a Study, screen: Screen, given: &Model) -> Result<Self> {
        let candidate = Candidate::new(given, study.trend.is_some());
        let mut entry = Self {
            study,
            candidate,
            estimator: None,
            trial: None,
        };
        entry.attempt(|entry| entry.fit_and_test(screen, given))?;
        Ok(entry)
    }

    /// Goes on with the test of a candidate that has passed, to at least so many simulations.
    pub fn confirm(&mut self, simulations: usize) -> Result<()> {
        self.attempt(|entry| {
            if let Some(trial) = &mut entry.trial {
                trial.extend(entry.study, simulations)?;
            }
            entry.record_test()
        })
    }

    fn attempt(&mut self, step: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let Err(error) = step(self) else {
            return Ok(());
        };
        if matches!(
            error.kind(),
            ErrorKind::Cancelled | ErrorKind::OutOfMemory | ErrorKind::Internal
        ) {
            return Err(error);
        }
        self.trial = None;
        self.candidate.conclude(
            Outcome::Untested,
            Some(format!("could not be tested: {error}")),
        );
        Ok(())
    }

    fn fit_and_test(&mut self, screen: Screen, given: &Model) -> Result<()> {
        let study = self.study;
        let space = Space::new(given, study.intensity)?;
        let method = Method::of(study, &space)?;
        let interaction = Family::of(given).interaction;
        // The screen knows nothing of a map that the user brought.
        let objection = screen.objection(interaction).filter(|_| !given.has_map());
        let is_ruled_out = objection.is_some();
        if is_ruled_out {
            self.candidate.conclude(Outcome::RuledOut, objection);
            // Its estimate is only for the record: not worth simulations, nor a default fit's time under a map.
            if method.simulates() || study.trend.is_some() && study.options.models.is_empty() {
                return Ok(());
            }
        }
        let estimator = method.prepare(study, space)?;
        let Fitted { model, estimates } = estimator.estimate(study.sites)?;
        let exact = study.exact_statistic(&model)?;
        let model = study.complete(&model)?;
        self.candidate.contrast =
            exact.map(|curve| study.contrast.between(&study.observed_statistic, &curve));
        self.candidate.estimator = Some(method.name());
        self.candidate.parameters = estimates;
        self.candidate.model = Some(model.clone());
        if is_ruled_out {
            return Ok(());
        }
        let mut trial = Trial::new(study, &model)?;
        // Repulsive models are costly to draw, and their curves are near enough to normal for a short cut.
        if study.options.models.is_empty()
            && interaction == Interaction::Repulsive
            && let Some(deviation) = trial.gross_miss(study)?
        {
            let reason =
                format!("ruled out: it misses the sites by {deviation:.0} standard deviations");
            self.candidate.conclude(Outcome::RuledOut, Some(reason));
            return Ok(());
        }
        trial.extend(study, 1)?;
        if self.candidate.contrast.is_none() {
            let curves = study.repeat(0..trial.twins.len(), |index| {
                study.statistic.estimate(&trial.twins[index])
            })?;
            self.candidate.contrast = Some(
                study
                    .contrast
                    .between(&study.observed_statistic, &mean(&curves)),
            );
        }
        self.estimator = Some(estimator);
        self.trial = Some(trial);
        self.record_test()
    }

    fn record_test(&mut self) -> Result<()> {
        let Some(trial) = &self.trial else {
            return Ok(());
        };
        let candidate = &mut self.candidate;
        let curves: Vec<Curve> = self.study.curves()?;
        candidate.envelopes = trial.envelopes(self.study, &curves)?;
        candidate.example = trial.twins.first().cloned();
        candidate.simulations = trial.simulations();
        candidate.p_value = Some(trial.p_value);
        candidate.deviation = Some(trial.deviation);
        if trial.passed {
            candidate.conclude(Outcome::Passed, None);
            return Ok(());
        }
        let mut left: Vec<&str> = candidate
            .misfits()
            .iter()
            .map(|misfit| misfit.function)
            .collect();
        left.dedup();
        let functions = if left.is_empty() {
            String::new()
        } else {
            format!(" on {}", left.join(", "))
        };
        let reason = format!(
            "rejected by the envelope test{functions} (p = {})",
            Rounded(trial.p_value)
        );
        candidate.conclude(Outcome::Rejected, Some(reason));
        Ok(())
    }

    /// Gives each estimate its interval, by fitting the simulations again: a parametric bootstrap.
    pub fn bootstrap(&mut self) -> Result<()> {
        self.attempt(|entry| {
            let study = entry.study;
            let (Some(trial), Some(estimator), Some(model)) =
                (&entry.trial, &entry.estimator, &entry.candidate.model)
            else {
                return Ok(());
            };
            let level = study.options.level;
            let refits = study.repeat(0..trial.twins.len(), |index| {
                estimator.refit(&trial.twins[index])
            })?;
            for estimate in &mut entry.candidate.parameters {
                let value = estimate.value;
                estimate.interval = Some(if estimate.name == "intensity" {
                    let margin = normal_quantile(level) * intensity_error(study, model)?;
                    [(value - margin).max(0.0), value + margin]
                } else {
                    let values = refits
                        .iter()
                        .filter_map(|refit| refit.model.number(estimate.name));
                    estimator.interval(value, percentiles(values.collect(), level))
                });
            }
            Ok(())
        })
    }
}

/// The standard deviation of the intensity of `model`'s layouts, when their count is free.
fn intensity_error(study: &Study, model: &Model) -> Result<f64> {
    let simulator = study.simulator(model, Stream::Count)?;
    let counts = study.repeat(0..COUNTS, |index| {
        Ok(simulator.draw(None, index)?.count() as f64)
    })?;
    Ok(Moments::of(counts.into_iter()).variance().sqrt() / study.sites.window().volume())
}

/// The distance from 0 that a standard normal value exceeds with the chance `level`.
fn normal_quantile(level: f64) -> f64 {
    bisect(0.0, 40.0, |distance| {
        libm::erfc(distance / std::f64::consts::SQRT_2) <= level
    })
}

/// The range that leaves out the fraction `level` of `sample`, half at each end.
fn percentiles(mut sample: Vec<f64>, level: f64) -> [f64; 2] {
    sample.sort_unstable_by(f64::total_cmp);
    let beyond = (((sample.len() + 1) as f64 * level / 2.0 + 1e-9) as usize).saturating_sub(1);
    [sample[beyond], sample[sample.len() - 1 - beyond]]
}
