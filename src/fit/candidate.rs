//! One family of models: its fit by minimum contrast, its envelope test and its bootstrap.

use super::envelope::{self, Envelope};
use super::families::{Axis, Family, Interaction, rounded};
use super::ranks::Ranking;
use super::study::{Stream, Study};
use super::surface::{self, Surface};
use super::{Bound, Candidate, Estimate};
use crate::base::error::{ErrorKind, Result};
use crate::base::parallel;
use crate::base::settings::Rounded;
use crate::models::Model;

/// A place this near an end of its range lies on the bound.
const ON_BOUND: f64 = 1e-3;
/// Layouts without a count, for the interval of the intensity.
const MOST_COUNTS: usize = 99;

/// How the reason begins for a model that cannot be fitted or drawn here.
pub(super) const UNTESTED: &str = "could not be tested";

/// Fits and tests `given`. `plain` is the interaction that the sites plainly show, with its
/// standard score, and `progress` hears the share that is done.
///
/// A model that cannot be fitted or drawn here does not fail the fit: it gets the reason.
pub(super) fn assess(
    study: &Study,
    given: &Model,
    plain: (Interaction, f64),
    progress: &dyn Fn(f64) -> Result<()>,
) -> Result<Candidate> {
    let mut candidate = Candidate {
        name: if given.name() == "uniform" {
            "poisson"
        } else {
            given.name()
        },
        model: None,
        parameters: Vec::new(),
        contrast: None,
        passed: false,
        p_value: None,
        reason: None,
        envelopes: Vec::new(),
        example: None,
    };
    match Search::new(study, given).and_then(|search| search.fill(&mut candidate, plain, progress))
    {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::Cancelled | ErrorKind::OutOfMemory | ErrorKind::Internal
            ) =>
        {
            return Err(error);
        }
        Err(error) => candidate.reason = Some(format!("{UNTESTED}: {error}")),
        Ok(()) => {}
    }
    Ok(candidate)
}

/// A family with its free parameters.
struct Search<'a> {
    study: &'a Study<'a>,
    family: &'static Family,
    /// With the intensity and the parameters that are held fixed.
    base: Model,
    axes: Vec<Axis>,
}

impl<'a> Search<'a> {
    fn new(study: &'a Study, given: &Model) -> Result<Self> {
        let family = Family::of(given);
        let axes = family
            .axes
            .iter()
            .filter(|axis| !given.settings.reader().given(axis.key))
            .copied()
            .collect();
        let base = match given.number("intensity") {
            Some(_) => given.clone(),
            None => given.with("intensity", rounded(study.intensity, 5))?,
        };
        Ok(Self {
            study,
            family,
            base,
            axes,
        })
    }

    fn model_at(&self, place: &[f64]) -> Result<Model> {
        let mut axes = self.axes.iter().zip(place);
        axes.try_fold(self.base.clone(), |model, (axis, &at)| {
            axis.apply(&model, at, self.study.intensity)
        })
    }

    fn fill(
        &self,
        candidate: &mut Candidate,
        plain: (Interaction, f64),
        progress: &dyn Fn(f64) -> Result<()>,
    ) -> Result<()> {
        let study = self.study;
        candidate.reason = contradiction(self.family.interaction, plain);
        let exact = self
            .exact_curve(&self.model_at(&vec![0.5; self.axes.len()])?)?
            .is_some();
        if candidate.reason.is_some() && !exact {
            return Ok(());
        }
        let surface = self.surface(exact)?;
        let refit = |curves: &[Vec<f64>]| {
            surface.as_ref().map_or_else(
                || Ok(vec![Vec::new(); curves.len()]),
                |surface| surface.nearest(curves),
            )
        };
        let place = refit(std::slice::from_ref(&study.observed.statistic))?.remove(0);
        let model = self.model_at(&place)?;
        let estimate = |name, bound| Estimate {
            name,
            value: model.number(name).unwrap_or(f64::NAN),
            interval: None,
            bound,
        };
        candidate.parameters.push(estimate("intensity", None));
        for (axis, &at) in self.axes.iter().zip(&place) {
            let bound = [
                (at < ON_BOUND, Bound::Lower),
                (at > 1.0 - ON_BOUND, Bound::Upper),
            ]
            .into_iter()
            .find(|end| end.0);
            candidate
                .parameters
                .push(estimate(axis.key, bound.map(|end| end.1)));
        }
        let contrast = |curve: &[f64]| study.contrast.between(&study.observed.statistic, curve);
        candidate.contrast = self.exact_curve(&model)?.map(|curve| contrast(&curve));
        candidate.model = Some(model.clone());
        if candidate.reason.is_some() {
            return Ok(());
        }

        progress(0.5)?;
        let statistics = self.test(&model, candidate)?;
        candidate
            .contrast
            .get_or_insert_with(|| contrast(&envelope::mean(&statistics)));
        progress(0.75)?;
        self.bootstrap(&model, &refit(&statistics)?, &mut candidate.parameters)?;
        candidate.passed = candidate.reason.is_none();
        Ok(())
    }

    /// The statistic of `model` from a closed form or a Fredholm determinant, if there is one.
    fn exact_curve(&self, model: &Model) -> Result<Option<Vec<f64>>> {
        let statistic = &self.study.options.statistic;
        let radii = &self.study.radii;
        // An uncorrected estimate is biased, and only simulations share its bias.
        if statistic.correction() == "none" {
            return Ok(None);
        }
        match model.theoretical_summary(statistic.name(), 2, radii) {
            Err(error) if error.kind() == ErrorKind::Unsupported => Ok(None),
            curve => curve.map(Some),
        }
    }

    /// The statistic over the whole range of the free parameters, if there are any.
    fn surface(&self, exact: bool) -> Result<Option<Surface>> {
        /// Nodes that the simulations at one grid point hold together, within bounds on their number.
        const NODES_PER_CURVE: usize = 4000;
        let study = self.study;
        let axes = self.axes.len();
        let nodes = match (axes, exact) {
            (0, _) => return Ok(None),
            (1, true) => 25,
            (1, false) => 11,
            (_, true) => 13,
            (2, false) => 6,
            (_, false) => 4,
        };
        let models = surface::grid(axes, nodes)
            .iter()
            .map(|place| self.model_at(place))
            .collect::<Result<Vec<_>>>()?;
        let curves = if exact {
            let undefined = || vec![f64::NAN; study.radii.len()];
            parallel::map(models.iter(), 1e5 * models.len() as f64, |model| {
                Ok(self.exact_curve(model)?.unwrap_or_else(undefined))
            })?
        } else {
            // Every grid point uses the same seeds, so that much of the noise is common to all.
            let each = (NODES_PER_CURVE / study.sites.count()).clamp(8, 32)
                * if axes == 1 { 3 } else { 1 };
            let simulate = |task: usize| {
                study.statistic.estimate(&study.draw(
                    &models[task / each],
                    Stream::Surface,
                    task % each,
                )?)
            };
            study
                .repeat(each * models.len(), simulate)?
                .chunks(each)
                .map(envelope::mean)
                .collect()
        };
        Ok(Some(Surface::new(axes, nodes, &curves, study.contrast)))
    }

    /// Runs the envelope test, and returns the statistic of each simulation.
    fn test(&self, model: &Model, candidate: &mut Candidate) -> Result<Vec<Vec<f64>>> {
        let study = self.study;
        let options = self.study.options;
        candidate.example = Some(study.draw(model, Stream::Test, 0)?);
        let simulated = study.repeat(options.simulations, |index| {
            study.measure(&study.draw(model, Stream::Test, index)?)
        })?;
        let all = std::iter::once(&study.observed).chain(&simulated);
        let joint = Ranking::new(
            &all.clone()
                .map(|measured| measured.functions[..3].concat())
                .collect::<Vec<_>>(),
        )?;
        for (index, curve) in study.curves().iter().enumerate() {
            let curves: Vec<_> = all
                .clone()
                .map(|measured| measured.functions[index].clone())
                .collect();
            candidate.envelopes.push(Envelope::new(
                &curve.summary,
                &curve.radii,
                &curves,
                Some(&joint),
                options.level,
            )?);
        }
        let p_value = joint.p_value(0);
        candidate.p_value = Some(p_value);
        if p_value <= options.level {
            let left: Vec<_> = candidate.envelopes[..3]
                .iter()
                .filter(|envelope| !envelope.global.holds)
                .map(|envelope| envelope.summary.name())
                .collect();
            let functions = if left.is_empty() {
                String::new()
            } else {
                format!(" on {}", left.join(", "))
            };
            candidate.reason = Some(format!(
                "rejected by the envelope test{functions} (p = {})",
                Rounded(p_value)
            ));
        }
        Ok(simulated
            .into_iter()
            .map(|measured| measured.statistic)
            .collect())
    }

    /// Gives each estimate the percentile interval of its refits to the simulations, at `places`.
    fn bootstrap(
        &self,
        model: &Model,
        places: &[Vec<f64>],
        estimates: &mut [Estimate],
    ) -> Result<()> {
        let study = self.study;
        let window = self.study.sites.window();
        let intensity = |index| {
            Ok(study
                .view(model, None, study.seed(Stream::Count, index))?
                .count() as f64
                / window.volume())
        };
        let mut samples =
            vec![study.repeat(study.options.simulations.min(MOST_COUNTS), intensity)?];
        let refits = places
            .iter()
            .map(|place| self.model_at(place))
            .collect::<Result<Vec<_>>>()?;
        samples.extend(self.axes.iter().map(|axis| {
            refits
                .iter()
                .filter_map(|refit| refit.number(axis.key))
                .collect()
        }));
        for (estimate, mut sample) in estimates.iter_mut().zip(samples) {
            sample.sort_unstable_by(f64::total_cmp);
            let beyond = (((sample.len() + 1) as f64 * study.options.level / 2.0 + 1e-9) as usize)
                .saturating_sub(1);
            // On a bound, the refits can all fall to one side of the estimate.
            estimate.interval = Some([
                sample[beyond].min(estimate.value),
                sample[sample.len() - 1 - beyond].max(estimate.value),
            ]);
        }
        Ok(())
    }
}

/// Why a family with `interaction` cannot fit sites that plainly show another.
fn contradiction(interaction: Interaction, (plain, score): (Interaction, f64)) -> Option<String> {
    let (sites, pairs, model) = match (plain, interaction) {
        (Interaction::Clustered, Interaction::Repulsive) => ("cluster", "above", "repels"),
        (Interaction::Repulsive, Interaction::Clustered) => ("repel", "below", "clusters"),
        _ => return None,
    };
    Some(format!(
        "ruled out: it {model}, and the sites {sites} (close pairs {score:.1} standard deviations {pairs} Poisson)"
    ))
}
