//! A quick look at the close pairs, which rules out families of the wrong kind without simulating them.

use super::families::Interaction;
use super::moments::Moments;
use super::study::{Stream, Study};
use crate::base::error::Result;
use crate::geometry::Pattern;

/// Poisson sites get this many standard deviations from their mean about once in a thousand fits.
const PLAIN: f64 = 3.5;
/// Pairs within this many local spacings are close.
const CLOSE: f64 = 0.5;
const SIMULATIONS: usize = 99;

/// By how many standard deviations the sites have more close pairs than independent ones.
#[derive(Clone, Copy)]
pub(super) struct Screen(f64);

impl Screen {
    pub fn new(study: &Study) -> Result<Self> {
        // The root steadies the variance of a count.
        let close = |pattern: &Pattern| Ok(study.local_pairs(pattern, &[0.0, CLOSE])?[0].sqrt());
        let poisson = study.poisson(Stream::Screen)?;
        let simulated = study.repeat(0..SIMULATIONS, |index| close(&poisson.twin(index)?))?;
        Ok(Self(
            Moments::of(simulated.into_iter()).score(close(study.sites)?, 0.0),
        ))
    }

    /// Why a family with `interaction` cannot fit the sites, if they plainly show the opposite.
    pub fn objection(self, interaction: Interaction) -> Option<String> {
        let (sites, side, model) = match interaction {
            Interaction::Repulsive if self.0 >= PLAIN => ("cluster", "above", "repels"),
            Interaction::Clustered if self.0 <= -PLAIN => ("repel", "below", "clusters"),
            _ => return None,
        };
        Some(format!(
            "ruled out: it {model}, and the sites {sites} (close pairs {:.1} standard deviations {side} Poisson)",
            self.0.abs()
        ))
    }
}
