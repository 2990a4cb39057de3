//! Recomputes the papers' tables and figures, and sets them beside the printed values.
//!
//! `scripts/reproduce` runs this. It takes a folder for the pictures, prints each table in Markdown
//! after a comment with its name, and fails if a value is further from the paper or from NumPy than
//! sampling error and the discrepancies in `docs/reproduction.md` explain.

mod checks;
mod clusters;
mod figures;
mod measures;
mod stable;
mod thinning;

use std::path::PathBuf;
use std::process::ExitCode;

use inhomog::render::{Chart, Series};
use inhomog::{Model, Pattern, Window};

use checks::Checks;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;

struct Record {
    pictures: PathBuf,
    checks: Checks,
}

impl Record {
    /// Cells are parted by ` | `.
    fn table(&self, name: &str, headings: &str, rows: &[String]) {
        println!(
            "<!-- {name} -->\n| {headings} |\n|{}",
            "---|".repeat(headings.split(" | ").count())
        );
        rows.iter().for_each(|row| println!("| {row} |"));
        println!();
    }

    fn figure(&self, name: &str, columns: usize, charts: &[Chart]) -> Outcome {
        Ok(std::fs::write(
            self.pictures.join(format!("{name}.svg")),
            Chart::grid(charts, columns, name),
        )?)
    }
}

fn chart(title: &str, x_label: &str, y_label: &str, series: Vec<Series>) -> Chart {
    Chart::new(title, x_label, y_label, series)
}

/// `steps + 1` evenly spaced numbers.
fn evenly(from: f64, to: f64, steps: u32) -> Vec<f64> {
    (0..=steps)
        .map(|step| (from * f64::from(steps - step) + to * f64::from(step)) / f64::from(steps))
        .collect()
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The standard error of the values' mean.
fn standard_error(values: &[f64]) -> f64 {
    let center = mean(values);
    let squares: f64 = values
        .iter()
        .map(|value| (value - center) * (value - center))
        .sum();
    let count = values.len() as f64;
    (squares / (count - 1.0) / count).sqrt()
}

/// The 5% quantile, the 95% quantile and the mean, in the order of the 2017 paper's Table 2.
fn spread(mut values: Vec<f64>) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [
        values[values.len() / 20],
        values[values.len() * 19 / 20],
        mean(&values),
    ]
}

/// The mean of a summary function over patterns on a torus.
fn mean_summary(patterns: &[Pattern], function: &str, radii: &[f64]) -> Outcome<Vec<f64>> {
    let function = format!("{function}:correction=toroidal").parse()?;
    let mut means = vec![0.0; radii.len()];
    for pattern in patterns {
        for (mean, value) in means.iter_mut().zip(pattern.summary(&function, radii)?) {
            *mean += value / patterns.len() as f64;
        }
    }
    Ok(means)
}

fn joined(values: &[f64], digits: usize, separator: &str) -> String {
    values
        .iter()
        .map(|value| format!("{value:.digits$}"))
        .collect::<Vec<_>>()
        .join(separator)
}

/// Draws a model's layouts in the unit square, by seed.
fn layouts(
    model: &str,
    count: Option<usize>,
) -> Outcome<impl Fn(u64) -> inhomog::Result<Pattern> + use<>> {
    let (model, window): (Model, Window) = (model.parse()?, "1x1".parse()?);
    Ok(move |seed| model.generate(&window, count, seed))
}

fn run() -> Outcome {
    let pictures = std::env::args_os()
        .nth(1)
        .ok_or("name a folder for the pictures")?
        .into();
    let mut record = Record {
        pictures,
        checks: Checks::default(),
    };
    let parts: [fn(&mut Record) -> Outcome; 5] = [
        measures::run,
        figures::run,
        clusters::run,
        thinning::run,
        stable::run,
    ];
    parts.iter().try_for_each(|part| part(&mut record))?;
    let Checks { count, misses } = record.checks;
    if !misses.is_empty() {
        return Err(misses.join("\n").into());
    }
    eprintln!("{count} checks hold");
    Ok(())
}

fn main() -> ExitCode {
    let Err(error) = run() else {
        return ExitCode::SUCCESS;
    };
    eprintln!("{error}");
    ExitCode::FAILURE
}
