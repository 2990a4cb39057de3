//! The survival figures and Figure 4 of Bettstetter, Gyarmati and Schilcher (2007).

use inhomog::theory::Quantity;
use inhomog::{Model, Pattern};

use crate::{Outcome, Record, chart, evenly, mean, mean_summary, standard_error};
use inhomog::render::{COLOURS, FAINT, INK};
use inhomog::render::{Mark, Series};

/// Parents in one simulation, on a torus.
const PARENTS: f64 = 1e5;

/// Neighbors survive together, so the error of a case is taken from the spread of its simulations.
const SIMULATIONS: u64 = 40;

/// The survivors whose neighbors are followed.
const SURVIVORS: usize = 100_000;

#[derive(Clone, Copy)]
struct Case {
    intensity: f64,
    radius: f64,
    k: usize,
}

impl Case {
    const fn new(intensity: f64, radius: f64, k: usize) -> Self {
        Self {
            intensity,
            radius,
            k,
        }
    }

    fn label(self) -> String {
        format!("{}, {}, {}", self.intensity, self.radius, self.k)
    }

    fn settings(self) -> String {
        format!(
            "k={},radius={},parent_intensity={}",
            self.k, self.radius, self.intensity
        )
    }

    fn theory(self, name: &str, more: &str) -> Outcome<Quantity> {
        Ok(format!("thinning_{name}:{},{more}", self.settings()).parse()?)
    }

    fn simulate(self, seed: u64) -> Outcome<Pattern> {
        let side = (PARENTS / self.intensity).sqrt();
        Ok(format!("thinning:{}", self.settings())
            .parse::<Model>()?
            .generate(&format!("{side}x{side}").parse()?, None, seed)?)
    }

    /// Adds a node at the origin of Poisson patterns, and follows its neighbor of this rank.
    fn neighbor_survival(self, rank: usize) -> Outcome<f64> {
        let reach = 2.0 * self.radius;
        let (model, window): (Model, _) = (
            format!("uniform:intensity={}", self.intensity).parse()?,
            format!("disc:x=0,y=0,radius={reach}").parse()?,
        );
        let mut fates = Vec::new();
        for seed in 0.. {
            let parents = model.generate(&window, None, seed)?;
            let square = |a: &[f64], b: &[f64]| {
                (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])
            };
            let around = |center: &[f64]| {
                parents
                    .points()
                    .filter(|point| square(point, center) <= self.radius * self.radius)
                    .collect::<Vec<_>>()
            };
            let mut near = around(&[0.0; 2]);
            if near.len() >= self.k {
                near.sort_by(|a, b| square(a, &[0.0; 2]).total_cmp(&square(b, &[0.0; 2])));
                // The neighbor counts itself in place of the node at the origin.
                fates.push(f64::from(around(near[rank - 1]).len() >= self.k));
            }
            if fates.len() == SURVIVORS {
                break;
            }
        }
        Ok(mean(&fates))
    }
}

pub fn run(record: &mut Record) -> Outcome {
    let mut survival = Vec::new();
    let mut errors = Vec::new();
    let mut charts = Vec::new();
    for (case, printed) in [
        (Case::new(2.5, 2.0, 17), "*over 0.99*"),
        (Case::new(2.5, 2.0, 27), "*about 0.8*"),
        (Case::new(2.5, 2.0, 37), "*0.1*"),
        (Case::new(8.0, 0.5, 6), ""),
        (Case::new(8.0, 0.5, 10), ""),
    ] {
        let patterns = (0..SIMULATIONS)
            .map(|seed| case.simulate(seed))
            .collect::<Outcome<Vec<_>>>()?;
        let theory = case.theory("survival", "")?.value()?;
        let fractions: Vec<_> = patterns
            .iter()
            .map(|survivors| survivors.count() as f64 / PARENTS)
            .collect();
        let simulated = mean(&fractions);
        let what = format!("survival at {}", case.label());
        record
            .checks
            .near(&what, simulated, theory, standard_error(&fractions), 0.0);
        survival.push(format!(
            "{} | {theory:.3} | {simulated:.3} | {printed}",
            case.label()
        ));

        let xs = evenly(0.0, 0.5 * case.radius.max(1.0), 100);
        let step = xs[1];
        let below = mean_summary(&patterns, "G", &xs)?;
        let density = |form: &str| {
            Ok(case
                .theory("nearest_density_approximation", form)?
                .curve(&xs)?) as Outcome<Vec<f64>>
        };
        let conditioned = density("form=conditioned")?;
        let as_printed = density("form=printed")?;
        let error = |density: &[f64]| {
            let sums = density.windows(2).scan(0.0, |sum, pair| {
                *sum += step * mean(pair);
                Some(*sum)
            });
            sums.zip(&below[1..])
                .map(|(sum, below)| (sum - below).abs())
                .fold(0.0, f64::max)
        };
        errors.push(format!(
            "{} | {theory:.2} | {:.3} | {:.3}",
            case.label(),
            error(&conditioned),
            error(&as_printed)
        ));
        if !printed.is_empty() {
            let bins = || (0..xs.len() - 1).step_by(4);
            let middles: Vec<_> = bins().map(|bin| xs[bin + 2]).collect();
            let heights: Vec<_> = bins()
                .map(|bin| (below[bin + 4] - below[bin]) / (4.0 * step))
                .collect();
            let area = std::f64::consts::PI * case.intensity;
            let before: Vec<_> = xs
                .iter()
                .map(|d| 2.0 * area * d * libm::exp(-area * d * d))
                .collect();
            let series = vec![
                Series::new("before thinning", FAINT, Mark::Dashes, &xs, &before),
                Series::new("form=printed", COLOURS[1], Mark::Line, &xs, &as_printed),
                Series::new(
                    "form=conditioned",
                    COLOURS[0],
                    Mark::Line,
                    &xs,
                    &conditioned,
                ),
                Series::new("simulated", INK, Mark::Dots, &middles, &heights),
            ];
            charts.push(chart(
                &format!("k = {}", case.k),
                "distance to the nearest neighbor",
                "density",
                series,
            ));
        }
    }
    record.table(
        "survival",
        "ρ, r, k | `thinning_survival` | simulated | printed",
        &survival,
    );
    record.table(
        "nearest",
        "ρ, r, k | survival | `form=conditioned` | `form=printed`",
        &errors,
    );
    record.figure("nearest", 3, &charts)?;

    let mut rows = Vec::new();
    for (case, rank) in [
        (Case::new(2.5, 2.0, 27), 1),
        (Case::new(8.0, 0.5, 6), 1),
        (Case::new(8.0, 0.5, 10), 1),
        (Case::new(8.0, 0.5, 10), 3),
    ] {
        let theory =
            |name| Ok(case.theory(name, &format!("rank={rank}"))?.value()?) as Outcome<f64>;
        let exact = theory("neighbor_survival")?;
        let simulated = case.neighbor_survival(rank)?;
        let error = (exact * (1.0 - exact) / SURVIVORS as f64).sqrt();
        record.checks.near(
            &format!("p_{rank} at {}", case.label()),
            simulated,
            exact,
            error,
            0.0,
        );
        rows.push(format!(
            "{}, {rank} | {exact:.3} | {simulated:.3} | *{:.3}*",
            case.label(),
            theory("neighbor_survival_approximation")?
        ));
    }
    record.table(
        "neighbors",
        "ρ, r, k, l | `thinning_neighbor_survival` | simulated | printed formula",
        &rows,
    );
    Ok(())
}
