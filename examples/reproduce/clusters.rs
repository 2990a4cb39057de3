//! Figure 7 and Tables 6 and 7 of Schilcher, Brandner and Bettstetter (2017).

use std::f64::consts::SQRT_2;

use inhomog::Measure;

use crate::{Outcome, Record, chart, evenly, joined, layouts, mean, spread, standard_error};
use inhomog::render::COLOURS;
use inhomog::render::{Mark, Series};

const CLUSTERS: [usize; 6] = [2, 3, 4, 5, 6, 7];

/// Table 6 as printed, in hundredths: a row for each t from 0 to 1.
const TABLE_6: [[u8; 6]; 11] = [
    [6, 5, 5, 5, 5, 5],
    [4, 4, 4, 4, 5, 4],
    [3, 3, 3, 3, 3, 4],
    [2, 3, 3, 3, 2, 2],
    [2, 2, 2, 2, 2, 2],
    [1, 2, 2, 2, 3, 2],
    [1, 1, 2, 2, 3, 3],
    [1, 3, 3, 2, 4, 4],
    [2, 4, 2, 3, 3, 5],
    [1, 4, 4, 2, 3, 3],
    [0, 3, 4, 3, 2, 2],
];

/// By how much our rows of Table 6 exceed the printed ones, on average. NumPy confirms the means
/// that ours are made of.
const TABLE_6_EXCESS: [f64; 11] = [
    0.032, 0.015, 0.007, 0.005, 0.007, 0.005, 0.001, -0.009, -0.014, -0.01, -0.007,
];

/// The same for Table 7, as a factor, where the target is 0.4 or more and there are 3 or more clusters.
const TABLE_7_FACTOR: f64 = 1.1;

/// The patterns behind each mean of Table 6, and behind each value of Table 7.
const PAPERS_PATTERNS: u64 = 1000;

/// Half the last digit of both tables.
const ROUNDING: f64 = 0.005;

/// Table 7 as printed: the target, t, and the mean draws.
const TABLE_7: [(f64, f64, [f64; 6]); 8] = [
    (0.2, 0.0, [1.32, 1.30, 1.36, 1.36, 1.40, 1.39]),
    (0.3, 0.3, [1.33, 1.28, 1.25, 1.20, 1.23, 1.20]),
    (0.4, 0.4, [1.37, 1.37, 1.57, 1.73, 1.82, 1.95]),
    (0.5, 0.6, [2.35, 2.04, 2.26, 2.87, 3.45, 4.63]),
    (0.6, 0.7, [2.67, 2.99, 3.79, 5.52, 6.76, 7.81]),
    (0.7, 0.8, [3.73, 4.39, 6.90, 7.19, 9.26, 12.35]),
    (0.8, 0.8, [3.66, 5.18, 7.14, 10.31, 16.39, 26.32]),
    (0.9, 0.9, [3.51, 3.85, 7.87, 13.16, 27.78, 43.48]),
];

pub fn run(record: &mut Record) -> Outcome {
    reach(record)?;
    independence(record)?;
    draws(record)
}

/// The inhomogeneity of plain cluster layouts. Each count has seeds of its own, as in the paper.
fn values(clusters: usize, pull: f64, count: usize, patterns: u64) -> Outcome<Vec<f64>> {
    let draw = layouts(
        &format!("cluster:clusters={clusters},pull={pull}"),
        Some(count),
    )?;
    let value = |seed| draw(((count as u64) << 32) + seed)?.measure(Measure::ExtendedWrapAround);
    Ok((0..patterns).map(value).collect::<Result<_, _>>()?)
}

fn headings(first: &str) -> String {
    format!(
        "{first} | {}",
        CLUSTERS
            .map(|clusters| format!("c = {clusters}"))
            .join(" | ")
    )
}

/// NumPy's name for the mean inhomogeneity of plain cluster layouts.
fn quantity(clusters: usize, pull: f64, count: usize) -> String {
    format!("cluster c={clusters} t={pull} N={count}")
}

fn reach(record: &mut Record) -> Outcome {
    const PATTERNS: u64 = 10_000;
    let pulls = evenly(0.0, 1.0, 10);
    let mut charts = Vec::new();
    let mut rows = Vec::new();
    for clusters in CLUSTERS {
        let spreads = pulls
            .iter()
            .map(|&pull| Ok(spread(values(clusters, pull, 50, PATTERNS)?)))
            .collect::<Outcome<Vec<_>>>()?;
        let [low, high, mean] = [0, 1, 2].map(|which| {
            spreads
                .iter()
                .map(|spread| spread[which])
                .collect::<Vec<_>>()
        });
        rows.push(format!(
            "{clusters} | {}",
            [5, 8, 10]
                .map(|step| joined(&spreads[step], 2, " "))
                .join(" | ")
        ));
        for (&pull, &mean) in pulls.iter().zip(&mean) {
            record
                .checks
                .agrees(&quantity(clusters, pull, 50), mean, PATTERNS as f64);
        }
        // The text has "one" for two clusters, and "about 0.8" for seven.
        let what = format!("Figure 7, the 95% quantile at t = 1, c = {clusters}");
        match clusters {
            2 => record.checks.within(&what, high[10], 1.0, 1e-9),
            7 => record.checks.within(&what, high[10], 0.8, 0.05),
            _ => {}
        }
        let series = vec![
            Series::new("5% to 95%", COLOURS[0], Mark::Band(high), &pulls, &low),
            Series::new("mean", COLOURS[0], Mark::Line, &pulls, &mean),
        ];
        charts.push(chart(
            &format!("7: {clusters} clusters"),
            "t",
            "extended_wrap_around",
            series,
        ));
    }
    record.table("figure-7", "c | t = 0.5 | t = 0.8 | t = 1", &rows);
    record.figure("clusters", 3, &charts)
}

/// A cell of Table 6, the greatest difference between the means of eight counts, and its standard error.
fn greatest_difference(record: &mut Record, clusters: usize, pull: f64) -> Outcome<(f64, f64)> {
    let mut means = Vec::new();
    for count in [50, 60, 70, 80, 90, 100, 200, 1000] {
        let values = values(clusters, pull, count, PAPERS_PATTERNS)?;
        if count == 1000 {
            let name = quantity(clusters, pull, count);
            record
                .checks
                .agrees(&name, mean(&values), values.len() as f64);
        }
        means.push((mean(&values), standard_error(&values)));
    }
    means.sort_by(|a, b| a.0.total_cmp(&b.0));
    let (least, least_error) = means[0];
    let (greatest, greatest_error) = means[means.len() - 1];
    Ok((greatest - least, libm::hypot(least_error, greatest_error)))
}

fn independence(record: &mut Record) -> Outcome {
    let mut rows = Vec::new();
    for (row, pull) in evenly(0.0, 1.0, 10).into_iter().enumerate() {
        let stated = TABLE_6_EXCESS[row];
        let mut cells = vec![pull.to_string()];
        let mut excesses = Vec::new();
        let mut variances = Vec::new();
        for (clusters, hundredths) in CLUSTERS.into_iter().zip(TABLE_6[row]) {
            let printed = f64::from(hundredths) / 100.0;
            let (ours, error) = greatest_difference(record, clusters, pull)?;
            let what = format!("Table 6, t = {pull}, c = {clusters}");
            // The printed cell is as uncertain as ours.
            record.checks.near(
                &what,
                ours,
                (printed + stated).max(0.0),
                SQRT_2 * error,
                ROUNDING,
            );
            cells.push(format!("{ours:.2} *{printed:.2}*"));
            excesses.push(ours - printed);
            variances.push(error * error);
        }
        // Where a cell is mostly noise, its row's mean still tells a right table from a wrong one.
        let excess = mean(&excesses);
        let error = (mean(&variances) / CLUSTERS.len() as f64).sqrt();
        let what = format!("Table 6, the mean excess at t = {pull}");
        record.checks.near(&what, excess, stated, error, 0.0005);
        cells.push(format!("{excess:+.3}"));
        rows.push(cells.join(" | "));
    }
    record.table("table-6", &(headings("t") + " | Mean excess"), &rows);
    Ok(())
}

fn draws(record: &mut Record) -> Outcome {
    const RUNS: u64 = 4000;
    let mut rows = Vec::new();
    for (target, pull, printed) in TABLE_7 {
        let mut cells = vec![format!("{target}, {pull}")];
        for (clusters, printed) in CLUSTERS.into_iter().zip(printed) {
            let draw = layouts(
                &format!("cluster:clusters={clusters},pull={pull},target={target},tolerance=0.05"),
                Some(50),
            )?;
            let draws = |seed| {
                Ok(draw(seed)?
                    .parameter("draws")
                    .ok_or("cluster does not report its draws")?)
            };
            let draws = (0..RUNS).map(draws).collect::<Outcome<Vec<_>>>()?;
            let ours = mean(&draws);
            record.checks.agrees(
                &format!("draws c={clusters} target={target}"),
                ours,
                RUNS as f64,
            );

            // A printed value is one over the fraction of the patterns that met the target.
            let factor = if target >= 0.4 && clusters >= 3 {
                TABLE_7_FACTOR
            } else {
                1.0
            };
            let rate = factor / ours;
            let papers_error = (rate * (1.0 - rate) / PAPERS_PATTERNS as f64).sqrt();
            let error = libm::hypot(papers_error, rate * standard_error(&draws) / ours);
            let what = format!("Table 7, the rate of hits, target {target}, c = {clusters}");
            record.checks.near(
                &what,
                rate,
                1.0 / printed,
                error,
                ROUNDING / (printed * printed),
            );
            cells.push(format!("{ours:.2} *{printed:.2}*"));
        }
        rows.push(cells.join(" | "));
    }
    record.table("table-7", &headings("Target, t"), &rows);
    Ok(())
}
