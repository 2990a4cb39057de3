//! Table 2 and Figures 3 to 6 of Schilcher, Brandner and Bettstetter (2017), and the values of
//! Schilcher et al. (2008).

use std::f64::consts::TAU;

use inhomog::{Measure, Pattern, Transform};

use crate::{Outcome, Record, chart, evenly, joined, layouts, mean, spread};
use inhomog::render::COLOURS;
use inhomog::render::{Chart, Mark, Series};

/// The measures that the paper's figures show.
const SHOWN: [Measure; 4] = [
    Measure::ExtendedWrapAround,
    Measure::WrapAround,
    Measure::Grid,
    Measure::Ripley,
];

/// Table 2 as printed: 5%, 95% and mean at t = 0, 0.5 and 1, for translation and then rotation.
#[rustfmt::skip]
const TABLE_2: [(Measure, [[f64; 9]; 2]); 8] = [
    (Measure::Ripley,             [[0.000, 0.069, 0.016, 0.021, 0.590, 0.375, 0.000, 0.000, 0.000], [0.000, 0.111, 0.043, 0.000, 0.012, 0.005, 0.000, 0.106, 0.045]]),
    (Measure::WrapAround,         [[0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000], [0.001, 0.078, 0.024, 0.000, 0.015, 0.005, 0.001, 0.074, 0.025]]),
    (Measure::Unanchored,         [[0.000, 0.005, 0.002, 0.003, 0.033, 0.023, 0.004, 0.077, 0.043], [0.001, 0.071, 0.023, 0.000, 0.013, 0.004, 0.001, 0.067, 0.023]]),
    (Measure::Grid,               [[0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000, 0.000], [0.001, 0.133, 0.047, 0.000, 0.187, 0.087, 0.001, 0.135, 0.049]]),
    (Measure::Centered,           [[0.001, 0.050, 0.019, 0.006, 0.180, 0.091, 0.021, 0.425, 0.204], [0.000, 0.049, 0.017, 0.000, 0.009, 0.003, 0.001, 0.052, 0.018]]),
    (Measure::Star,               [[0.001, 0.047, 0.018, 0.003, 0.163, 0.075, 0.012, 0.346, 0.158], [0.001, 0.045, 0.017, 0.000, 0.010, 0.004, 0.001, 0.049, 0.018]]),
    (Measure::Symmetric,          [[0.001, 0.025, 0.010, 0.021, 0.150, 0.098, 0.019, 0.332, 0.177], [0.000, 0.013, 0.004, 0.000, 0.003, 0.001, 0.000, 0.014, 0.005]]),
    (Measure::ExtendedWrapAround, [[0.000, 0.136, 0.042, 0.000, 0.200, 0.030, 0.000, 0.000, 0.000], [0.000, 0.122, 0.039, 0.000, 0.015, 0.005, 0.000, 0.000, 0.000]]),
];

pub fn run(record: &mut Record) -> Outcome {
    invariance(record)?;
    progression(record)?;
    repulsion(record)?;
    homogeneity(record)?;
    lattices(record)
}

fn invariance(record: &mut Record) -> Outcome {
    const PATTERNS: u64 = 1000;
    let uniform = layouts("uniform", Some(50))?;
    let draws = layouts("uniform", Some(PATTERNS as usize))?(PATTERNS)?;
    for (kind, name) in ["translation", "rotation"].into_iter().enumerate() {
        let mut rows = Vec::new();
        for (measure, printed) in TABLE_2 {
            let mut cells = vec![format!("`{}`", measure.name())];
            for (pull, printed) in [0.0, 0.5, 1.0].into_iter().zip(printed[kind].chunks(3)) {
                let change = |(seed, draw): (u64, &[f64])| {
                    let before = uniform(seed)?.transformed(Transform::ToCenter { pull })?;
                    let moves = [
                        Transform::Translate {
                            x: draw[0] - 0.5,
                            y: draw[1] - 0.5,
                        },
                        Transform::Rotate {
                            angle: TAU * draw[0],
                        },
                    ];
                    Ok((before.measure(measure)?
                        - before.transformed(moves[kind])?.measure(measure)?)
                    .abs())
                };
                let ours = spread(
                    (0..)
                        .zip(draws.points())
                        .map(change)
                        .collect::<Outcome<_>>()?,
                );
                cells.extend([
                    joined(&ours, 3, " "),
                    format!("*{}*", joined(printed, 3, " ")),
                ]);
                if measure != Measure::Symmetric {
                    // The paper's means rest on 100 patterns, and its last column for rotation is a misprint.
                    let (expected, tolerance) = if kind == 1 && pull == 1.0 {
                        (0.0, 1e-6)
                    } else {
                        (printed[2], 0.003 + printed[1] / 8.0)
                    };
                    record.expect(
                        &format!("Table 2, {name}, {}, t = {pull}", measure.name()),
                        ours[2],
                        expected,
                        tolerance,
                    );
                }
            }
            rows.push(cells.join(" | "));
        }
        record.table(
            name,
            &format!("Under {name} | t = 0 | printed | t = 0.5 | printed | t = 1 | printed"),
            &rows,
        );
    }
    Ok(())
}

/// The mean of each of the measures [`SHOWN`] over the layouts that `draw` gives for each x.
fn sweep<Draw: Fn(u64) -> inhomog::Result<Pattern>>(
    [title, x_label]: [&str; 2],
    xs: &[f64],
    patterns: u64,
    draw: impl Fn(f64) -> Outcome<Draw>,
) -> Outcome<Chart> {
    let mut means = vec![Vec::new(); SHOWN.len()];
    for &x in xs {
        let patterns = (0..patterns).map(draw(x)?).collect::<Result<Vec<_>, _>>()?;
        for (measure, means) in SHOWN.into_iter().zip(&mut means) {
            means.push(mean(
                &patterns
                    .iter()
                    .map(|pattern| pattern.measure(measure))
                    .collect::<Result<Vec<_>, _>>()?,
            ));
        }
    }
    let series = SHOWN
        .iter()
        .zip(COLOURS)
        .zip(&means)
        .map(|((measure, colour), means)| {
            Series::new(measure.name(), colour, Mark::Line, xs, means)
        });
    Ok(chart(
        title,
        x_label,
        "mean inhomogeneity",
        series.collect(),
    ))
}

/// A row for each chart, with each measure's values at some of the chart's points.
fn ends(record: &Record, name: &str, charts: &[Chart], points: impl Fn(usize) -> Vec<usize>) {
    let row = |chart: &Chart| {
        let pick = |values: &[f64]| {
            points(values.len())
                .iter()
                .map(|&index| values[index])
                .collect::<Vec<_>>()
        };
        let at: Vec<_> = pick(&chart.series[0].xs)
            .iter()
            .map(f64::to_string)
            .collect();
        let cells: Vec<_> = chart
            .series
            .iter()
            .map(|series| joined(&pick(&series.ys), 3, ", "))
            .collect();
        format!(
            "{} | {} = {} | {}",
            chart.title,
            chart.x_label,
            at.join(", "),
            cells.join(" | ")
        )
    };
    let names = SHOWN
        .map(|measure| format!("`{}`", measure.name()))
        .join(" | ");
    record.table(
        name,
        &format!("Figure | At | {names}"),
        &charts.iter().map(row).collect::<Vec<_>>(),
    );
}

fn progression(record: &mut Record) -> Outcome {
    let uniform = &layouts("uniform", Some(50))?;
    let mut charts = Vec::new();
    for (kind, title) in [
        "3a: to the center",
        "3b: to the horizontal",
        "3c: to the diagonal",
    ]
    .into_iter()
    .enumerate()
    {
        let moved = |pull: f64| {
            Ok(move |seed: u64| {
                let moves = [
                    Transform::ToCenter { pull },
                    Transform::ToHorizontal { pull, seed },
                    Transform::ToDiagonal { pull, seed },
                ];
                uniform(seed)?.transformed(moves[kind])
            })
        };
        charts.push(sweep([title, "t"], &evenly(0.0, 1.0, 20), 300, moved)?);
    }
    record.expect(
        "Figure 3a, I_EW at t = 0.5",
        charts[0].series[0].ys[10],
        0.512,
        0.005,
    );
    ends(record, "figure-3", &charts, |len| vec![0, len / 2, len - 1]);
    record.figure("progression", 3, &charts)
}

fn repulsion(record: &Record) -> Outcome {
    let of_model = |labels, xs: Vec<f64>, model: &str| {
        sweep(labels, &xs, 200, |x| layouts(&format!("{model}={x}"), None))
    };
    let matern = [
        of_model(
            ["4a: Matérn II, 30 survivors", "h"],
            evenly(1.0, 10.0, 9).iter().map(|h| h / 100.0).collect(),
            "matern2:intensity=30,radius",
        )?,
        of_model(
            ["4b: Matérn II, 100 parents", "h"],
            evenly(1.0, 10.0, 9).iter().map(|h| h / 100.0).collect(),
            "matern2:parent_intensity=100,radius",
        )?,
    ];
    ends(record, "figure-4", &matern, |len| vec![0, len - 1]);
    record.figure("matern", 2, &matern)?;
    let determinantal = [
        of_model(
            ["5a: Whittle-Matérn, ν = 1", "α"],
            vec![0.01, 0.02, 0.03, 0.04, 0.05],
            "whittle_matern_dpp:intensity=30,nu=1,alpha",
        )?,
        of_model(
            ["5b: Whittle-Matérn, α = 0.01", "ν"],
            vec![1.0, 5.0, 10.0, 15.0, 20.0, 25.0],
            "whittle_matern_dpp:intensity=30,alpha=0.01,nu",
        )?,
        of_model(
            ["5c: Bessel, σ = 1", "α"],
            vec![0.01, 0.02, 0.04, 0.06, 0.08, 0.1],
            "bessel_dpp:intensity=30,sigma=1,alpha",
        )?,
        of_model(
            ["5d: Bessel, α = 0.01", "σ"],
            evenly(0.0, 10.0, 5),
            "bessel_dpp:intensity=30,alpha=0.01,sigma",
        )?,
    ];
    ends(record, "figure-5", &determinantal, |len| vec![0, len - 1]);
    record.figure("determinantal", 2, &determinantal)
}

fn homogeneity(record: &Record) -> Outcome {
    let charts = [sweep(
        ["6: uniform patterns", "N"],
        &evenly(10.0, 200.0, 19),
        200,
        |count| layouts("uniform", Some(count as usize)),
    )?];
    ends(record, "figure-6", &charts, |len| vec![0, 4, len - 1]);
    record.figure("homogeneity", 1, &charts)
}

fn lattices(record: &mut Record) -> Outcome {
    let grid = |coords| Pattern::new(&"1x1".parse()?, coords)?.measure(Measure::Grid);
    let lattice = |side: u32| {
        (0..side * side)
            .flat_map(|index| {
                [index % side, index / side].map(|at| (f64::from(at) + 0.5) / f64::from(side))
            })
            .collect()
    };
    let mut rows = Vec::new();
    for (name, coords, printed) in [
        ("4 × 4 lattice", lattice(4), 0.0),
        ("8 × 8 lattice", lattice(8), 0.0),
        ("16 × 16 lattice", lattice(16), 0.0),
        ("10 × 10 lattice", lattice(10), 0.04),
        ("100 nodes on one spot", vec![0.3; 200], 1.0),
    ] {
        let value = grid(coords)?;
        record.expect(name, value, printed, 0.005);
        rows.push(format!("{name} | {value:.4} | *{printed}*"));
    }
    for count in [100, 250] {
        let uniform = layouts("uniform", Some(count))?;
        let [low, high, mean] = spread(
            (0..500)
                .map(|seed| uniform(seed)?.measure(Measure::Grid))
                .collect::<Result<_, _>>()?,
        );
        rows.push(format!(
            "{count} uniform nodes: mean (5% to 95%) | {mean:.2} ({low:.2} to {high:.2}) | *0.15*"
        ));
    }
    record.table("lattices", "Pattern | `grid` | printed", &rows);
    Ok(())
}
