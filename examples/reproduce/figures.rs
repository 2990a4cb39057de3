//! Figures 3 to 6 of Schilcher, Brandner and Bettstetter (2017). The paper prints curves and no
//! numbers, so the ends and middles of ours are held against NumPy's.

use inhomog::render::COLOURS;
use inhomog::render::{Chart, Mark, Series};
use inhomog::{Measure, Pattern, Transform};

use crate::{Outcome, Record, chart, evenly, joined, layouts, mean};

/// The measures that the paper's figures show.
const SHOWN: [Measure; 4] = [
    Measure::ExtendedWrapAround,
    Measure::WrapAround,
    Measure::Grid,
    Measure::Ripley,
];

/// The patterns behind a point of a curve, and behind one that is tabulated and checked.
const DRAWN_PATTERNS: u64 = 300;
const CHECKED_PATTERNS: u64 = 2000;

/// One chart of a figure.
struct Panel<'a> {
    /// Starts with the figure's number and a colon.
    title: &'a str,
    x_label: &'a str,
    xs: &'a [f64],
    /// Those of the `xs` that are tabulated and checked.
    checked: &'a [f64],
}

/// A figure's charts, and a row of its table for each.
#[derive(Default)]
struct Figure {
    charts: Vec<Chart>,
    rows: Vec<String>,
}

impl Figure {
    /// Adds the mean of each of the measures [`SHOWN`] over the layouts that `draw` gives for each x.
    fn sweep<Draw: Fn(u64) -> inhomog::Result<Pattern>>(
        &mut self,
        record: &mut Record,
        panel: Panel,
        draw: impl Fn(f64) -> Outcome<Draw>,
    ) -> Outcome {
        let (number, _) = panel
            .title
            .split_once(':')
            .ok_or("a title lacks its number")?;
        let mut curves = SHOWN.map(|_| Vec::new());
        let mut cells = SHOWN.map(|_| Vec::new());
        for &x in panel.xs {
            let checked = panel.checked.contains(&x);
            let count = if checked {
                CHECKED_PATTERNS
            } else {
                DRAWN_PATTERNS
            };
            let patterns = (0..count).map(draw(x)?).collect::<Result<Vec<_>, _>>()?;
            for (index, measure) in SHOWN.into_iter().enumerate() {
                let values = patterns.iter().map(|pattern| pattern.measure(measure));
                let value = mean(&values.collect::<Result<Vec<_>, _>>()?);
                curves[index].push(value);
                if checked {
                    let quantity = format!("figure {number} at {x} {measure}");
                    record.checks.agrees(&quantity, value, count as f64);
                    cells[index].push(value);
                }
            }
        }

        let series = (0..SHOWN.len()).map(|index| {
            Series::new(
                SHOWN[index].name(),
                COLOURS[index],
                Mark::Line,
                panel.xs,
                &curves[index],
            )
        });
        self.charts.push(chart(
            panel.title,
            panel.x_label,
            "mean inhomogeneity",
            series.collect(),
        ));
        let at: Vec<_> = panel.checked.iter().map(f64::to_string).collect();
        let cells = cells.map(|values| joined(&values, 3, ", ")).join(" | ");
        self.rows.push(format!(
            "{} | {} = {} | {cells}",
            panel.title,
            panel.x_label,
            at.join(", ")
        ));
        Ok(())
    }

    /// Sweeps the parameter that `model` ends with, and checks both ends.
    fn sweep_model(
        &mut self,
        record: &mut Record,
        [title, x_label]: [&str; 2],
        xs: &[f64],
        model: &str,
    ) -> Outcome {
        let checked = &[xs[0], xs[xs.len() - 1]];
        let panel = Panel {
            title,
            x_label,
            xs,
            checked,
        };
        self.sweep(record, panel, |x| layouts(&format!("{model}={x}"), None))
    }

    fn write(&self, record: &Record, table: &str, picture: &str, columns: usize) -> Outcome {
        let names = SHOWN.map(|measure| format!("`{measure}`")).join(" | ");
        record.table(table, &format!("Figure | At | {names}"), &self.rows);
        record.figure(picture, columns, &self.charts)
    }
}

pub fn run(record: &mut Record) -> Outcome {
    progression(record)?;
    matern(record)?;
    determinantal(record)?;
    homogeneity(record)
}

fn progression(record: &mut Record) -> Outcome {
    type Move = fn(f64, u64) -> Transform;
    let moves: [(&str, Move); 3] = [
        ("3a: to the center", |pull, _| Transform::ToCenter { pull }),
        ("3b: to the horizontal", |pull, seed| {
            Transform::ToHorizontal { pull, seed }
        }),
        ("3c: to the diagonal", |pull, seed| Transform::ToDiagonal {
            pull,
            seed,
        }),
    ];
    let uniform = &layouts("uniform", Some(50))?;
    let mut figure = Figure::default();
    for (title, transform) in moves {
        let panel = Panel {
            title,
            x_label: "t",
            xs: &evenly(0.0, 1.0, 20),
            checked: &[0.0, 0.5, 1.0],
        };
        figure.sweep(record, panel, |pull| {
            Ok(move |seed| uniform(seed)?.transformed(transform(pull, seed)))
        })?;
    }
    figure.write(record, "figure-3", "progression", 3)
}

fn matern(record: &mut Record) -> Outcome {
    let radii: Vec<_> = (1..=10)
        .map(|hundredths| f64::from(hundredths) / 100.0)
        .collect();
    let mut figure = Figure::default();
    for (title, model) in [
        ("4a: Matérn II, 30 survivors", "matern2:intensity=30,radius"),
        (
            "4b: Matérn II, 100 parents",
            "matern2:parent_intensity=100,radius",
        ),
    ] {
        figure.sweep_model(record, [title, "h"], &radii, model)?;
    }
    figure.write(record, "figure-4", "matern", 2)
}

fn determinantal(record: &mut Record) -> Outcome {
    let panels: [([&str; 2], &[f64], &str); 4] = [
        (
            ["5a: Whittle-Matérn, ν = 1", "α"],
            &[0.01, 0.02, 0.03, 0.04, 0.05],
            "whittle_matern_dpp:intensity=30,nu=1,alpha",
        ),
        (
            ["5b: Whittle-Matérn, α = 0.01", "ν"],
            &[1.0, 5.0, 10.0, 15.0, 20.0, 25.0],
            "whittle_matern_dpp:intensity=30,alpha=0.01,nu",
        ),
        (
            ["5c: Bessel, σ = 1", "α"],
            &[0.01, 0.02, 0.04, 0.06, 0.08, 0.1],
            "bessel_dpp:intensity=30,sigma=1,alpha",
        ),
        (
            ["5d: Bessel, α = 0.01", "σ"],
            &evenly(0.0, 10.0, 5),
            "bessel_dpp:intensity=30,alpha=0.01,sigma",
        ),
    ];
    let mut figure = Figure::default();
    for (labels, xs, model) in panels {
        figure.sweep_model(record, labels, xs, model)?;
    }
    figure.write(record, "figure-5", "determinantal", 2)
}

fn homogeneity(record: &mut Record) -> Outcome {
    let panel = Panel {
        title: "6: uniform patterns",
        x_label: "N",
        xs: &evenly(10.0, 200.0, 19),
        checked: &[10.0, 50.0, 200.0],
    };
    let mut figure = Figure::default();
    figure.sweep(record, panel, |count| {
        layouts("uniform", Some(count as usize))
    })?;
    figure.write(record, "figure-6", "homogeneity", 1)
}
