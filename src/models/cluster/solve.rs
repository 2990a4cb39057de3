//! Solving for the pull that meets a target.
//!
//! The random draws stay fixed while the pull varies. They are drawn again only if no pull reaches
//! the target, or the measure jumps across it.

use super::clusters::{Clusters, Draw};
use crate::base::error::Result;
use crate::base::random::{self, Rng};
use crate::geometry::Bounds;
use crate::measures::Measure;
use crate::models::sample::Sample;
use crate::models::target::{Search, Target};

/// After this many draws that stay too even, the centers are drawn from an ever smaller part of the window.
const FREE_DRAWS: u32 = 48;
const SHRINKAGE: f64 = 0.8;

/// By then the centers coincide, and the measure is at its maximum.
const MAX_SHRINKS: u32 = 200;

/// In a disc or a polygon the centers stay this far apart in the unit square. Its corners are tips of
/// the window, where rounding loses a point's place along the chord.
const LEAST_SPREAD: f64 = 1e-6;

/// With `start=any`, the lattice takes over after this many draws that stay too uneven.
const UNIFORM_DRAWS: u32 = 16;

/// Steps of the secant method for one draw. After the first few, every other one halves the bracket.
const MAX_STEPS: usize = 48;
const FREE_STEPS: usize = 8;

/// A bracket of this fraction of the tolerance holds a jump of the measure, and no solution.
const NARROWEST_BRACKET: f64 = 1e-3;

/// A flatter measure is taken to have this slope, so that a step does not fly to the end.
const LEAST_SLOPE: f64 = 0.05;

/// A large layout first tries its centers on a pilot: one node in this many, within these bounds.
const PILOT_DIVISOR: usize = 64;
const LEAST_PILOT: usize = 256;
const LARGEST_PILOT: usize = 8192;
const PILOT_TOLERANCE: f64 = 1e-3;

/// What drawing a node or a center costs, for the search's budget.
const NANOSECONDS_PER_POINT: f64 = 10.0;

/// Where the measure jumps across the target, another draw is likely to meet it.
const PATIENCE_WITH_JUMPS: f64 = 10.0;

/// Of a draw's streams, the one that shifts and shuffles the lattice.
const LATTICE_STREAM: u64 = 0;

/// How the search for a pull ended, for one draw.
enum Outcome {
    Met {
        pull: f64,
        slope: f64,
    },
    /// Even a pull of 1 stays below the target.
    TooEven,
    /// Even a pull of 0 stays above it.
    TooUneven,
    /// The measure passes the target without coming within the tolerance.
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
    let draw_cost = NANOSECONDS_PER_POINT * (count + model.clusters) as f64;
    let mut too_even = 0u32;
    let mut too_uneven = 0;
    let mut lattice = false;
    for draws in 1.. {
        let spread = libm::pow(SHRINKAGE, too_even.saturating_sub(FREE_DRAWS).into());
        let draw = |count: usize| -> Result<_> {
            let seed = random::derive(seed, draws);
            let mut draw = model.draw::<2>(count, seed)?;
            contract(&mut draw, &target, spread);
            if lattice {
                golden_lattice(&mut draw, &target, &mut Rng::derive(seed, LATTICE_STREAM));
            }
            Ok(draw)
        };
        // The first nodes show cheaply whether these centers will do, and about which pull.
        let mut outcome = Outcome::Met {
            pull: target.value,
            slope: 1.0,
        };
        let pilot = (count / PILOT_DIVISOR).clamp(LEAST_PILOT, LARGEST_PILOT);
        if count > 2 * pilot {
            let draw = draw(pilot)?;
            let rough = Target {
                tolerance: PILOT_TOLERANCE,
                ..target
            };
            outcome = match solve(&rough, target.value, 1.0, |pull| {
                rough.miss(&model.pulled(&draw, pull)?)
            })? {
                // More nodes are more even, so all of them may still meet the target.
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
                let go_on = search.spend(draw_cost, 1.0);
                let switch = any_start && !lattice && (too_uneven >= UNIFORM_DRAWS || !go_on);
                if switch {
                    lattice = true;
                    search = Search::new(target, count)?;
                }
                go_on || switch
            }
            _ => search.spend(draw_cost, PATIENCE_WITH_JUMPS),
        };
        if !go_on {
            break;
        }
    }
    // The most uneven layout, for the range that the error gives.
    let mut draw = model.draw::<2>(count.min(LEAST_PILOT), seed)?;
    contract(&mut draw, &target, 0.0);
    search.miss(&model.pulled(&draw, 1.0)?)?;
    Err(search.out_of_reach(if any_start {
        "or use more nodes"
    } else {
        "or add start=any"
    }))
}

/// Scales the centers by `spread` toward a place where one spot has the measure's maximum.
fn contract(draw: &mut Draw<2>, target: &Target, spread: f64) {
    if spread == 1.0 {
        return;
    }
    let window = target.window;
    if window.is_box() {
        return contract_in(&window.bounds(), &mut draw.centers, target.measure, spread);
    }
    // Those places are corners and the middle of the unit square, so the centers are scaled there.
    let to_unit = |&center: &[f64; 2]| window.to_unit(center);
    let mut in_square: Vec<_> = draw.centers.iter().map(to_unit).collect();
    let square = Bounds::around([[0.0; 2], [1.0; 2]]);
    let spread = spread.max(LEAST_SPREAD);
    contract_in(&square, &mut in_square, target.measure, spread);
    for (center, unit) in draw.centers.iter_mut().zip(in_square) {
        *center = window.place(unit).unwrap_or(*center);
    }
}

fn contract_in(bounds: &Bounds<2>, centers: &mut [[f64; 2]], measure: Measure, spread: f64) {
    let first = centers[0];
    let nearest_corner = [0, 1].map(|axis| {
        if first[axis] < bounds.center()[axis] {
            bounds.lower[axis]
        } else {
            bounds.upper[axis]
        }
    });
    let anchor = match measure {
        Measure::Star => bounds.lower,
        Measure::Centered | Measure::Symmetric => nearest_corner,
        Measure::Unanchored => bounds.center(),
        _ => first,
    };
    for center in centers {
        let scaled = [0, 1].map(|axis| anchor[axis] + spread * (center[axis] - anchor[axis]));
        *center = bounds.clamp(scaled);
    }
}

/// Replaces the starts by a shifted golden-ratio lattice, which is very even for every count.
fn golden_lattice(draw: &mut Draw<2>, target: &Target, rng: &mut Rng) {
    const GOLDEN: f64 = 0.618_033_988_749_894_9;
    let count = draw.starts.len() as f64;
    let shift = [rng.uniform(), rng.uniform()];
    for (index, start) in draw.starts.iter_mut().enumerate() {
        let unit = [
            (index as f64 / count + shift[0]).fract(),
            (index as f64 * GOLDEN + shift[1]).fract(),
        ];
        *start = target.window.place(unit).unwrap_or(*start);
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
        if value < 0.0 {
            below = Some(pull);
        } else {
            above = Some(pull);
        }
        let next = match (below, above) {
            (Some(below), Some(above)) => {
                let low = f64::min(below, above);
                let high = f64::max(below, above);
                let secant = pull - value / slope;
                if high - low < NARROWEST_BRACKET * target.tolerance {
                    break;
                }
                if low < secant && secant < high && (step < FREE_STEPS || step % 2 == 0) {
                    secant
                } else {
                    0.5 * (low + high)
                }
            }
            (Some(_), None) if pull == 1.0 => return Ok(Outcome::TooEven),
            (None, Some(_)) if pull == 0.0 => return Ok(Outcome::TooUneven),
            _ => {
                // Without a bracket after a few steps, each step at least doubles the last.
                let least = last
                    .filter(|_| step > 2)
                    .map_or(0.0, |(last_pull, _)| 2.0 * (pull - last_pull).abs());
                let length = (value.abs() / slope.max(LEAST_SLOPE)).max(least);
                (pull - length.copysign(value)).clamp(0.0, 1.0)
            }
        };
        last = Some((pull, value));
        pull = next;
    }
    Ok(Outcome::Jumps)
}
