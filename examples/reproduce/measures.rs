//! Table 2 of Schilcher, Brandner and Bettstetter (2017), and the values of
//! Schilcher et al. (2008).

use std::f64::consts::TAU;

use inhomog::{Measure, Pattern, Transform};

use crate::{Outcome, Record, joined, layouts, spread, standard_error};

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
                let changes = (0..)
                    .zip(draws.points())
                    .map(change)
                    .collect::<Outcome<Vec<_>>>()?;
                // The paper's means rest on a tenth as many patterns, so the variances add up to 11.
                let error = standard_error(&changes) * 11f64.sqrt();
                let ours = spread(changes);
                cells.extend([
                    joined(&ours, 3, " "),
                    format!("*{}*", joined(printed, 3, " ")),
                ]);
                let what = format!("{name} {} t={pull}", measure.name());
                let rotated = name == "rotation";
                if matches!(measure, Measure::Symmetric | Measure::ExtendedWrapAround) {
                    record.checks.agrees(&what, ours[2], PATTERNS as f64);
                }
                // The manual states where the printed table cannot serve.
                match measure {
                    _ if rotated && pull == 1.0 => record.checks.within(&what, ours[2], 0.0, 1e-6),
                    Measure::Symmetric => {}
                    Measure::ExtendedWrapAround if rotated => {}
                    _ => record
                        .checks
                        .near(&what, ours[2], printed[2], error, 0.0005),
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
        let rounding = if printed == 0.04 { 0.005 } else { 1e-6 };
        record.checks.within(name, value, printed, rounding);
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
