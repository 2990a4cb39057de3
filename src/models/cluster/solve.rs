//! Solving for the pull that meets a target.
//!
//! The random draws stay fixed while the pull varies. They are drawn again only if no pull reaches
//! the target, or the measure jumps across it.

use super::{Clusters, Draw};
use crate::base::error::Result;
use crate::base::random::{self, Rng};
use crate::measures::Measure;
use crate::models::request::Sample;
use crate::models::target::{Search, Target};

/// After this many draws that stay too even, the centers are drawn from an ever smaller part of the window.
const FREE_DRAWS: u32 = 48;
const SHRINKAGE: f64 = 0.8;

/// By then the centers coincide, and the measure is at its maximum.
const MAX_SHRINKS: u32 = 200;

/// With `start=any`, the lattice takes over after this many draws that stay too uneven.
const UNIFORM_DRAWS: u32 = 16;

const MAX_STEPS: usize = 48;

enum Outcome {
    Met {
        pull: f64,
        slope: f64,
    },
    /// Even a pull of 1 stays below the target.
    TooEven,
    /// Even a pull of 0 stays above it.
    TooUneven,
    Jumps,
}

pub(super) fn sample(
    model: Clusters,
    count: usize,
    target: Target,
    any_start: bool,
    seed: u64,
) -> Result<Sample> {
    if count == 0 {
        return Ok(Sample::default());
    }
    let mut search = Search::new(target, count)?;
    let mut too_even = 0u32;
    let mut too_uneven = 0;
    let mut lattice = false;
    for draws in 1.. {
        let spread = libm::pow(SHRINKAGE, too_even.saturating_sub(FREE_DRAWS).into());
        let draw = |count: usize| -> Result<_> {
            let seed = random::derive(seed, draws);
            let mut draw = model.draw::<2>(count, seed)?;
            gather(&mut draw, &target, spread);
            if lattice {
                golden_lattice(&mut draw, &target, &mut Rng::derive(seed, 0));
            }
            Ok(draw)
        };
        // The first nodes show cheaply whether these centers will do, and about which pull.
        let mut outcome = Outcome::Met {
            pull: target.value,
            slope: 1.0,
        };
        let few = (count / 64).clamp(256, 8192);
        if count > 2 * few {
            let draw = draw(few)?;
            let rough = Target {
                tolerance: 1e-3,
                ..target
            };
            outcome = match solve(&rough, target.value, 1.0, |pull| {
                rough.miss(&model.pulled(&draw, pull)?)
            })? {
                Outcome::TooUneven => Outcome::Met {
                    pull: 0.0,
                    slope: 0.5,
                },
                Outcome::Jumps => outcome,
                other => other,
            };
        }
        if let Outcome::Met { pull, slope } = outcome {
            let draw = draw(count)?;
            let mut nodes = Vec::new();
            outcome = solve(&target, pull, slope, |pull| {
                nodes = model.pulled(&draw, pull)?;
                search.miss(&nodes)
            })?;
            if let Outcome::Met { pull, .. } = outcome {
                return Ok(Sample::new(nodes)
                    .solved("pull", pull)
                    .solved("draws", draws as f64)
                    .solved("spread", spread));
            }
        }
        let go_on = match outcome {
            Outcome::TooEven => {
                too_even += 1;
                too_even < FREE_DRAWS + MAX_SHRINKS
            }
            Outcome::TooUneven => {
                too_uneven += 1;
                let go_on = search.spend(10.0 * (count + model.clusters) as f64, 1.0);
                let switch = any_start && !lattice && (too_uneven >= UNIFORM_DRAWS || !go_on);
                if switch {
                    (lattice, search) = (true, Search::new(target, count)?);
                }
                go_on || switch
            }
            _ => search.spend(10.0 * (count + model.clusters) as f64, 10.0),
        };
        if !go_on {
            break;
        }
    }
    // The most uneven layout, for the range that the error gives.
    let mut draw = model.draw::<2>(count.min(256), seed)?;
    gather(&mut draw, &target, 0.0);
    search.miss(&model.pulled(&draw, 1.0)?)?;
    Err(search.out_of_reach(if any_start {
        "or use more nodes"
    } else {
        "or add start=any"
    }))
}

/// Scales the centers by `spread` toward a place where one spot has the measure's maximum.
fn gather(draw: &mut Draw<2>, target: &Target, spread: f64) {
    if spread == 1.0 {
        return;
    }
    let bounds = target.bounds;
    let first = draw.centers[0];
    let anchor = match target.measure {
        Measure::Star => bounds.lower,
        Measure::Centered | Measure::Symmetric => [0, 1].map(|axis| {
            if first[axis] < bounds.center()[axis] {
                bounds.lower[axis]
            } else {
                bounds.upper[axis]
            }
        }),
        Measure::Unanchored => bounds.center(),
        _ => first,
    };
    for center in &mut draw.centers {
        *center =
            bounds.clamp([0, 1].map(|axis| anchor[axis] + spread * (center[axis] - anchor[axis])));
    }
}

/// Replaces the starts by a shifted golden-ratio lattice, which is very even for every count.
fn golden_lattice(draw: &mut Draw<2>, target: &Target, rng: &mut Rng) {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let bounds = target.bounds;
    let count = draw.starts.len() as f64;
    let shift = [rng.uniform(), rng.uniform()];
    for (index, start) in draw.starts.iter_mut().enumerate() {
        let unit = [
            (index as f64 / count + shift[0]).fract(),
            (index as f64 * GOLDEN + shift[1]).fract(),
        ];
        *start =
            bounds.clamp([0, 1].map(|axis| bounds.lower[axis] + unit[axis] * bounds.sides()[axis]));
    }
    rng.shuffle(&mut draw.starts);
}

/// The secant method from a guess, kept within a bracket once there is one. `miss` is last called at the answer.
fn solve(
    target: &Target,
    mut pull: f64,
    mut slope: f64,
    mut miss: impl FnMut(f64) -> Result<f64>,
) -> Result<Outcome> {
    let mut below = None;
    let mut above = None;
    let mut last = None::<(f64, f64)>;
    for step in 0..MAX_STEPS {
        let value = miss(pull)?;
        if let Some((last_pull, last_value)) = last {
            slope = (value - last_value) / (pull - last_pull);
        }
        if target.is_met(value) {
            return Ok(Outcome::Met { pull, slope });
        }
        *(if value < 0.0 { &mut below } else { &mut above }) = Some(pull);
        let next = match (below, above) {
            (Some(below), Some(above)) => {
                let low = f64::min(below, above);
                let high = f64::max(below, above);
                let secant = pull - value / slope;
                if high - low < 1e-3 * target.tolerance {
                    break;
                }
                // Every other late step halves the bracket, whatever the measure's shape.
                if low < secant && secant < high && (step < 8 || step % 2 == 0) {
                    secant
                } else {
                    0.5 * (low + high)
                }
            }
            (Some(_), None) if pull == 1.0 => return Ok(Outcome::TooEven),
            (None, Some(_)) if pull == 0.0 => return Ok(Outcome::TooUneven),
            _ => {
                let least = last
                    .filter(|_| step > 2)
                    .map_or(0.0, |(last_pull, _)| 2.0 * (pull - last_pull).abs());
                (pull - (value.abs() / slope.max(0.05)).max(least).copysign(value)).clamp(0.0, 1.0)
            }
        };
        (last, pull) = (Some((pull, value)), next);
    }
    Ok(Outcome::Jumps)
}
