//! Figure 7 and Tables 6 and 7 of Schilcher, Brandner and Bettstetter (2017).

use inhomog::Measure;

use crate::{Outcome, Record, chart, evenly, joined, layouts, mean, spread};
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

fn reach(record: &mut Record) -> Outcome {
    let pulls = evenly(0.0, 1.0, 10);
    let mut charts = Vec::new();
    let mut rows = Vec::new();
    for clusters in CLUSTERS {
        let spreads = pulls
            .iter()
            .map(|&pull| Ok(spread(values(clusters, pull, 50, 10_000)?)))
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
        if let Some(printed) = [(2, 1.0), (7, 0.8)]
            .iter()
            .find(|printed| printed.0 == clusters)
        {
            record.expect(
                "Figure 7, the 95% quantile at t = 1",
                high[10],
                printed.1,
                0.06,
            );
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

fn independence(record: &mut Record) -> Outcome {
    let mut rows = Vec::new();
    for (pull, printed) in evenly(0.0, 1.0, 10).into_iter().zip(TABLE_6) {
        let mut cells = vec![pull.to_string()];
        for (clusters, printed) in CLUSTERS
            .into_iter()
            .zip(printed.map(|hundredths| f64::from(hundredths) / 100.0))
        {
            let means = [50, 60, 70, 80, 90, 100, 200, 1000]
                .iter()
                .map(|&count| Ok(mean(&values(clusters, pull, count, 1000)?)));
            let mut means = means.collect::<Outcome<Vec<_>>>()?;
            means.sort_by(f64::total_cmp);
            let deviation = means[means.len() - 1] - means[0];
            record.expect(
                &format!("Table 6, t = {pull}, c = {clusters}"),
                deviation,
                printed,
                0.045,
            );
            cells.push(format!("{deviation:.2} *{printed:.2}*"));
        }
        rows.push(cells.join(" | "));
    }
    record.table("table-6", &headings("t"), &rows);
    Ok(())
}

fn draws(record: &mut Record) -> Outcome {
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
            let ours = mean(&(0..2000).map(draws).collect::<Outcome<Vec<_>>>()?);
            record.expect(
                &format!("Table 7, target {target}, c = {clusters}"),
                ours,
                printed,
                0.4 * printed,
            );
            cells.push(format!("{ours:.2} *{printed:.2}*"));
        }
        rows.push(cells.join(" | "));
    }
    record.table("table-7", &headings("Target, t"), &rows);
    Ok(())
}
