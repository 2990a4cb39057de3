//! How long a Markov chain must run, decided by evidence (after Gelman and Rubin 1992).
//!
//! Trial chains start from opposite extremes. Once the two groups can no longer be told apart, they
//! have forgotten their starts, and show what the model's layouts are like. The length follows from
//! when the chains that start as a layout's own does became like that.
//!
//! The trials have a seed of their own, so the length is a property of
//! the model: a layout's own chain never stops because of what it happens to look like.

use std::array::from_fn;

use crate::base::error::{Error, Result};
use crate::base::random::Rng;
use crate::base::{parallel, progress};

/// The seed of all trials.
pub(crate) const TRIAL_SEED: u64 = u64::from_le_bytes(*b"converge");

/// The steps that all chains of a trial may take together: a few seconds.
pub(crate) const BUDGET: f64 = 2.5e7;

/// The chains from each start. Fewer go on as the trial grows long, so that it can grow longer.
const MOST_PAIRS: usize = 16;
const FEWEST_PAIRS: usize = 6;

/// A trial that could not afford this many sweeps is not begun.
const SHORTEST_TRIAL: usize = 16;

/// The chains are looked at this often while their length doubles, and judged by so many looks.
const LOOKS: usize = 4;

/// The chains' own means may scatter by this many such deviations. Independent looks give 0.5.
const MIXED: f64 = 0.75;

/// An ample length is this many times the sweeps after which the sparse chains looked typical. What is
/// left of a start decays about exponentially, so from half a deviation it has then fallen below 1%.
const AMPLE: usize = 5;

/// The groups agree if their means differ by at most this many standard deviations of one layout,
/// or by this fraction of the mean.
const DEVIATIONS: f64 = 0.5;
const FRACTION: f64 = 0.005;

/// The two extremes between which the model's typical layouts lie.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Start {
    /// As a layout's own chain starts: empty, or with independent nodes.
    Sparse,
    /// As dense and as orderly as the interaction could make it.
    Dense,
}

/// What a chain is judged by, such as its numbers of nodes and of close pairs.
pub(crate) type Statistics = [f64; 3];

/// A chain on trial.
pub(crate) trait Trial: Send {
    fn sweep(&mut self) -> Result<()>;

    /// About the steps of the next sweep, a step being a tenth of a microsecond. No clock decides it.
    fn steps(&self) -> f64;

    fn statistics(&self) -> Result<Statistics>;
}

/// A chain, and what each look at it showed.
struct Watched<C> {
    chain: C,
    looks: Vec<Statistics>,
}

/// An ample length for a chain from the sparse start, or an error if the starts never come to agree.
pub(crate) fn sweeps_needed<C: Trial>(
    start: impl Fn(Start, Rng) -> Result<C> + Sync,
) -> Result<usize> {
    let stage = progress::Stage::begin();
    // Sparse and dense chains alternate.
    let watched = |index: usize| {
        let from = [Start::Sparse, Start::Dense][index % 2];
        let chain = start(from, Rng::derive(TRIAL_SEED, index as u64))?;
        let looks = Vec::new();
        Ok(Watched { chain, looks })
    };
    let mut chains = vec![watched(0)?, watched(1)?];
    let mut times = Vec::new();
    let mut done = 0;
    let mut spent = 0.0;
    loop {
        let until = (libm::exp2(times.len() as f64 / LOOKS as f64) as usize).max(done + 1);
        let pair_steps = chains[0].chain.steps() + chains[1].chain.steps();
        let affordable = 0.1 * BUDGET / (pair_steps * until.max(SHORTEST_TRIAL) as f64);
        let pairs = (affordable as usize).clamp(FEWEST_PAIRS, MOST_PAIRS);
        if done == 0 {
            if pair_steps * (pairs * SHORTEST_TRIAL) as f64 > BUDGET {
                return Err(not_converged("it is too slow even to try"));
            }
            chains.extend(parallel::map(2..2 * pairs, 1e3 * pair_steps, watched)?);
        }
        chains.truncate(2 * pairs);
        let steps = pair_steps * (chains.len() / 2 * (until - done)) as f64;
        spent += steps;
        if spent > BUDGET {
            return Err(not_converged(&format!(
                "after {done} sweeps, chains from a sparse and a dense start still differ"
            )));
        }
        stage.report(spent / BUDGET)?;
        parallel::for_each(chains.iter_mut(), 100.0 * steps, |watched| {
            (done..until).try_for_each(|_| watched.chain.sweep())?;
            watched.looks.push(watched.chain.statistics()?);
            Ok(())
        })?;
        done = until;
        times.push(done);
        if let Some(look) = first_typical_look(&chains) {
            return Ok(AMPLE * times[look]);
        }
    }
}

fn not_converged(evidence: &str) -> Error {
    Error::unreachable(format!(
        "the Markov chain cannot be shown to converge: {evidence}. Use a weaker interaction, a smaller radius or fewer nodes. With sweeps=N it runs that long unchecked, and may miss the model's law"
    ))
}

/// If the two starts agree by now, the look from which on the sparse chains were as they are now.
fn first_typical_look<C>(chains: &[Watched<C>]) -> Option<usize> {
    let latest = chains[0].looks.len().checked_sub(LOOKS)?;
    let sparse = || chains.iter().step_by(2);
    let dense = || chains.iter().skip(1).step_by(2);
    let typical = means(chains.iter(), latest);
    let deviations = deviations(chains, latest);
    let agree = |a: Statistics, b: Statistics| {
        (0..a.len()).all(|at| {
            let tolerance = f64::max(DEVIATIONS * deviations[at], FRACTION * typical[at].abs());
            (a[at] - b[at]).abs() <= tolerance
        })
    };
    // Chains that are each frozen in a layout of their own can agree on average, by luck.
    let between = between_chains(chains, latest, typical);
    let is_mixing = (0..typical.len())
        .all(|at| between[at] <= f64::max(MIXED * deviations[at], FRACTION * typical[at].abs()));
    if !is_mixing || !agree(means(sparse(), latest), means(dense(), latest)) {
        return None;
    }
    (0..=latest).find(|&first| agree(means(sparse(), first), typical))
}

/// The mean statistics of some chains, over the `LOOKS` from the `first` on.
fn means<'a, C: 'a>(chains: impl Iterator<Item = &'a Watched<C>>, first: usize) -> Statistics {
    let looks: Vec<_> = chains
        .flat_map(|chain| &chain.looks[first..][..LOOKS])
        .collect();
    from_fn(|at| looks.iter().map(|look| look[at]).sum::<f64>() / looks.len() as f64)
}

/// How much the chains' own means scatter around the `typical` values.
fn between_chains<C>(chains: &[Watched<C>], first: usize, typical: Statistics) -> Statistics {
    let own: Vec<_> = chains
        .iter()
        .map(|chain| means([chain].into_iter(), first))
        .collect();
    from_fn(|at| {
        let squares = own
            .iter()
            .map(|own| (own[at] - typical[at]) * (own[at] - typical[at]));
        (squares.sum::<f64>() / (own.len() - 1) as f64).sqrt()
    })
}

/// How much the statistics vary within each chain.
fn deviations<C>(chains: &[Watched<C>], first: usize) -> Statistics {
    let mut squares = Statistics::default();
    for chain in chains {
        let own = means([chain].into_iter(), first);
        for look in &chain.looks[first..] {
            squares = from_fn(|at| squares[at] + (look[at] - own[at]) * (look[at] - own[at]));
        }
    }
    squares.map(|sum| (sum / (chains.len() * (LOOKS - 1)) as f64).sqrt())
}
