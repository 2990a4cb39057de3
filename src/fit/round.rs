//! All candidates under one assumption about the density, even or a map, and the choice among them.

use super::candidate::Entry;
use super::options::Choice;
use super::report::Candidate;
use super::screen::Screen;
use super::study::Study;
use super::trend::can_follow;
use crate::base::error::Result;
use crate::models::Model;

/// The candidates of a fit that names none, the simplest of each kind first. `soft_core` joins them under
/// a map, or if none of them passes.
pub const DEFAULT_MODELS: [&str; 10] = [
    "poisson",
    "ginibre",
    "gauss_dpp",
    "cauchy_dpp",
    "matern2",
    "strauss",
    "stable",
    "thomas",
    "matern_cluster",
    "lgcp",
];

/// The best model is tested with at least this many simulations, which its intervals and pictures use.
const CONFIRMING_SIMULATIONS: usize = 199;

/// The most sites for which a default fit tries the costly families: their draws take a hundred
/// times as long as the others' there.
const MOST_SITES_IF_COSTLY: usize = 500;

fn is_costly(model: &Model) -> bool {
    matches!(
        model.name(),
        "ginibre" | "gauss_dpp" | "cauchy_dpp" | "stable"
    )
}

/// Fits, tests and ranks the candidates. The first is the best, or else the nearest miss.
///
/// `even` is the study without a map. `progress` hears the fraction that is done.
pub(super) fn run<'a>(
    study: &'a Study,
    even: &'a Study,
    progress: &dyn Fn(f64) -> Result<()>,
) -> Result<Vec<Entry<'a>>> {
    let are_named = !study.options.models.is_empty();
    let soft_core: Model = "soft_core".parse()?;
    let mut models = match are_named {
        true => study.options.models.clone(),
        false => DEFAULT_MODELS
            .iter()
            .map(|name| name.parse())
            .collect::<Result<Vec<Model>>>()?,
    };
    if !are_named && study.trend.is_some() {
        // Right after Poisson: among equally simple models, the one that was made for maps is preferred.
        models.insert(1, soft_core.clone());
    }
    let screen = Screen::new(study)?;
    let mut entries = Vec::new();
    for model in &models {
        progress(entries.len() as f64 / (models.len() + 1) as f64)?;
        let lacks_map = study.trend.is_some() && !can_follow(model);
        entries.push(if lacks_map && are_named {
            Entry::assess(even, Screen::new(even)?, model)?
        } else if lacks_map {
            Entry::skipped(study, model, "it cannot follow a map")
        } else if !are_named && is_costly(model) && study.sites.count() > MOST_SITES_IF_COSTLY {
            Entry::skipped(
                study,
                model,
                &format!("too slow for over {MOST_SITES_IF_COSTLY} sites, unless it is named"),
            )
        } else {
            Entry::assess(study, screen, model)?
        });
    }
    progress(models.len() as f64 / (models.len() + 1) as f64)?;

    let enough = CONFIRMING_SIMULATIONS.min(study.options.simulations);
    let first = loop {
        match choose(&entries, study) {
            Some(best) if entries[best].candidate.simulations < enough => {
                entries[best].confirm(enough)?
            }
            Some(best) => break best,
            // Without a map, it is the last resort: the other families have their theory to offer.
            None if !are_named
                && entries
                    .iter()
                    .all(|entry| entry.candidate.name != soft_core.name()) =>
            {
                entries.push(Entry::assess(study, screen, &soft_core)?);
            }
            None => break least_by(&entries, |candidate| candidate.deviation).unwrap_or(0),
        }
    };
    let first = entries.remove(first);
    let contrast = |entry: &Entry| entry.candidate.contrast.unwrap_or(f64::INFINITY);
    entries.sort_by(|a, b| {
        b.candidate
            .passed
            .cmp(&a.candidate.passed)
            .then(contrast(a).total_cmp(&contrast(b)))
    });
    entries.insert(0, first);
    Ok(entries)
}

/// The index of the best among the candidates that passed.
fn choose(entries: &[Entry], study: &Study) -> Option<usize> {
    if study.options.choice == Choice::Contrast {
        return least_by(entries, |candidate| {
            candidate.contrast.filter(|_| candidate.passed)
        });
    }
    let mut passed: Vec<usize> = (0..entries.len())
        .filter(|&index| entries[index].candidate.passed)
        .collect();
    // Where the sites need a map, a model without one is only the last resort.
    if passed
        .iter()
        .any(|&index| entries[index].candidate.follows_map)
    {
        passed.retain(|&index| entries[index].candidate.follows_map);
    }
    passed.sort_by_key(|&index| entries[index].candidate.complexity());
    passed.into_iter().reduce(
        |best, rival| match (&entries[best].trial, &entries[rival].trial) {
            (Some(held), Some(other)) if held.is_beaten_by(other, entries[best].study) => rival,
            _ => best,
        },
    )
}

/// The index of the candidate with the least `figure`, among those that have one.
fn least_by(entries: &[Entry], figure: impl Fn(&Candidate) -> Option<f64>) -> Option<usize> {
    let figures = entries
        .iter()
        .enumerate()
        .filter_map(|(index, entry)| Some((index, figure(&entry.candidate)?)));
    figures
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(index, _)| index)
}
