//! Measures the bias, level and power of the fit, and prints the tables of docs/fitting.md.
//!
//! `cargo run --release --example calibrate_fit [PATTERNS [TABLE [ROW]]]`
//!
//! TABLE is `families`, `choice`, `stationarity` or `cities`; ROW is a part of a row's name.

use inhomog::fit::{self, Evenness, Options, Report, TrendUse};
use inhomog::{Model, Result, Window};

const SITES: usize = 200;
const CITY_SITES: usize = 400;
const LEVEL: f64 = 0.05;

/// The stationarity test costs little, so it sees this many times the patterns.
const CHEAP_FACTOR: u64 = 5;

/// One truth for each default family, in `1000x1000`.
const TRUTHS: [&str; 12] = [
    "poisson",
    "ginibre:beta=0.3",
    "ginibre:beta=0.6",
    "ginibre:beta=0.9",
    "gauss_dpp:alpha=35",
    "cauchy_dpp:nu=3,alpha=60",
    "matern2:radius=35",
    "strauss:radius=45,gamma=0.3",
    "stable",
    "thomas:mean_size=5,sigma=20",
    "matern_cluster:mean_size=5,radius=45",
    "lgcp:variance=1,scale=50",
];

/// How many patterns a figure rests on, and which rows are wanted.
struct Run {
    patterns: u64,
    row: String,
}

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let patterns = arguments.next().map_or(Ok(100), |text| text.parse())?;
    let table = arguments.next();
    let run = Run {
        patterns,
        row: arguments.next().unwrap_or_default(),
    };
    let is_wanted = |name: &str| table.as_deref().is_none_or(|table| table == name);
    if is_wanted("families") {
        run.families()?;
    }
    if is_wanted("choice") {
        run.choice()?;
    }
    if is_wanted("stationarity") {
        run.stationarity()?;
    }
    if is_wanted("cities") {
        run.cities()?;
    }
    Ok(())
}

impl Run {
    fn rows<'a>(&self, names: &[&'a str]) -> Vec<&'a str> {
        names
            .iter()
            .copied()
            .filter(|name| name.contains(&self.row))
            .collect()
    }

    /// Fits `candidates` to each pattern of `truth`.
    fn reports(
        &self,
        truth: &Model,
        count: usize,
        candidates: &[&str],
        trend: TrendUse,
    ) -> Result<Vec<Report>> {
        let mut options = Options::default();
        options.models = candidates
            .iter()
            .map(|name| name.parse())
            .collect::<Result<_>>()?;
        options.trend = trend;
        let truth = truth.with_text("edge", "plane")?;
        let report = |seed| {
            options.seed = seed;
            fit::fit(
                &truth.generate(&"1000x1000".parse()?, Some(count), seed)?,
                &options,
            )
        };
        (0..self.patterns).map(report).collect()
    }

    /// Each family against its own patterns.
    fn families(&self) -> Result<()> {
        header(&[
            "Sites from",
            "Rejected",
            "Median estimate (quartiles)",
            "Interval covers",
        ]);
        for text in self.rows(&TRUTHS) {
            let truth: Model = text.parse()?;
            let reports = self.reports(&truth, SITES, &[truth.name()], TrendUse::Never)?;
            let (estimates, covered) = recovery(&truth, &reports);
            let rejected = percent(&reports, |report| report.best().is_none());
            println!("| `{text}` | {rejected} | {estimates} | {covered} |");
        }
        Ok(())
    }

    /// What a default fit names as the best.
    fn choice(&self) -> Result<()> {
        header(&["Sites from", "Best model", "`poisson` rejected"]);
        for text in self.rows(&TRUTHS) {
            let reports = self.reports(&text.parse()?, SITES, &[], TrendUse::Auto)?;
            let name = |report: &Report| match report.best() {
                Some(best) if best.follows_map => format!("{} with a map", best.name),
                Some(best) => best.name.to_owned(),
                None => "none".to_owned(),
            };
            let mut names: Vec<String> = reports.iter().map(name).collect();
            names.sort();
            let mut groups: Vec<&[String]> = names.chunk_by(|a, b| a == b).collect();
            groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
            let shares = groups
                .iter()
                .map(|group| format!("{} {}", group[0], percent(&names, |name| *name == group[0])));
            let rejected = percent(&reports, |report| {
                report
                    .candidate("poisson")
                    .is_some_and(|poisson| !poisson.passed)
            });
            println!(
                "| `{text}` | {} | {rejected} |",
                shares.collect::<Vec<_>>().join(", ")
            );
        }
        Ok(())
    }

    fn stationarity(&self) -> Result<()> {
        header(&["Sites from", "Square", "Disc", "L shape"]);
        let windows: [Window; 3] = [
            "1000x1000".parse()?,
            "disc:x=564,y=564,radius=564".parse()?,
            "polygon:0 0,1150 0,1150 580,580 580,580 1150,0 1150".parse()?,
        ];
        let even = [
            "poisson",
            "ginibre:beta=0.9",
            "matern2:radius=35",
            "thomas:mean_size=5,sigma=20",
            "thomas:mean_size=10,sigma=50",
            "matern_cluster:mean_size=8,radius=70",
            "lgcp:variance=1,scale=50",
            "thomas:mean_size=20,sigma=100",
        ];
        let mut rows = Vec::new();
        for text in even {
            rows.push((format!("`{text}`"), text.parse()?, SITES));
        }
        rows.push((
            "density ∝ x".to_owned(),
            on_map("inhomogeneous_poisson", |x, _| x)?,
            SITES,
        ));
        let halves = |x: f64, _| if x < 0.5 { 1.0 } else { 4.0 };
        rows.push((
            "density 1 : 4 in the two halves".to_owned(),
            on_map("inhomogeneous_poisson", halves)?,
            SITES,
        ));
        for (fraction, count) in [(1.0, SITES), (0.5, SITES), (0.5, 10 * SITES)] {
            for sigma in [0.05, 0.1, 0.15, 0.2, 0.3] {
                let density = |x, y| 1.0 - fraction + fraction * bell(x - 0.45, y - 0.45, sigma);
                let name = format!(
                    "{}% of {count} sites in a town, σ = {sigma}",
                    100.0 * fraction
                );
                rows.push((name, on_map("inhomogeneous_poisson", density)?, count));
            }
        }
        for (name, model, count) in rows.iter().filter(|row| row.0.contains(&self.row)) {
            let cell = |window| {
                let test = |seed| {
                    Ok(
                        fit::stationarity_test(&model.generate(window, Some(*count), seed)?)?
                            .evenness(LEVEL),
                    )
                };
                let found: Vec<Evenness> = (0..CHEAP_FACTOR * self.patterns)
                    .map(test)
                    .collect::<Result<_>>()?;
                let [trend, undecided] = [Evenness::Trend, Evenness::Undecided]
                    .map(|kind| percent(&found, |&found| found == kind));
                Ok(format!("{trend} ({undecided})"))
            };
            println!(
                "| {name} | {} |",
                windows
                    .iter()
                    .map(cell)
                    .collect::<Result<Vec<_>>>()?
                    .join(" | ")
            );
        }
        Ok(())
    }

    /// The test under a map that comes from the tested sites: its size, and its power against a wrong family.
    fn cities(&self) -> Result<()> {
        header(&[
            "City of",
            "Candidate",
            "Rejected",
            "Median estimate (quartiles)",
            "Interval covers",
        ]);
        let city = |x, y| {
            0.4 + 0.45 * bell(x - 0.45, y - 0.55, 0.17) + 0.15 * bell(x - 0.8, y - 0.25, 0.08)
        };
        let soft = "soft_core:range=0.65,gamma=0.1";
        let cases = [
            ("inhomogeneous_poisson", "poisson"),
            (soft, "soft_core"),
            (
                "soft_core:range=0.6,gamma=0.2,close_fraction=0.15,close_distance=4",
                "soft_core",
            ),
            ("ginibre:beta=0.7", "ginibre"),
            ("matern2:radius=12", "matern2"),
            ("strauss:radius=22,gamma=0.3", "strauss"),
            ("thomas:mean_size=3,sigma=8", "thomas"),
            ("soft_core:range=0.5,gamma=0.6", "poisson"),
            (soft, "poisson"),
            (soft, "matern2"),
            (soft, "strauss"),
            ("thomas:mean_size=1,sigma=10", "poisson"),
        ];
        for (text, candidate) in cases {
            if !format!("{text} {candidate}").contains(&self.row) {
                continue;
            }
            let truth = on_map(text, city)?;
            let reports = self.reports(&truth, CITY_SITES, &[candidate], TrendUse::Auto)?;
            let rejected = percent(&reports, |report| report.best().is_none());
            let (estimates, covered) = if truth.name() == candidate {
                recovery(&truth, &reports)
            } else {
                Default::default()
            };
            println!("| `{text}` | `{candidate}` | {rejected} | {estimates} | {covered} |");
        }
        Ok(())
    }
}

/// For each parameter of `truth`: its estimates' median and quartiles, and how often its interval covers it.
fn recovery(truth: &Model, reports: &[Report]) -> (String, String) {
    let mut estimates = Vec::new();
    let mut covered = Vec::new();
    let text = truth.to_string();
    let keys = text
        .split([':', ','])
        .filter_map(|setting| Some(setting.split_once('=')?.0));
    for key in keys {
        let found: Vec<_> = reports
            .iter()
            .filter_map(|report| report.candidates[0].parameter(key))
            .collect();
        let Some(value) = truth.number(key).filter(|_| !found.is_empty()) else {
            continue;
        };
        let mut values: Vec<f64> = found.iter().map(|estimate| estimate.value).collect();
        values.sort_by(f64::total_cmp);
        let [low, median, high] = [1, 2, 3].map(|quarter| values[quarter * values.len() / 4]);
        let digits = if value < 10.0 { 2 } else { 1 };
        estimates.push(format!(
            "{key} {median:.digits$} ({low:.digits$} to {high:.digits$})"
        ));
        covered.push(percent(&found, |estimate| {
            estimate
                .interval
                .is_some_and(|[low, high]| (low..=high).contains(&value))
        }));
    }
    (estimates.join(", "), covered.join(", "))
}

/// The model `text` under a map of `density`, which is a function on the unit square.
fn on_map(text: &str, density: impl Fn(f64, f64) -> f64) -> Result<Model> {
    const SIDE: usize = 64;
    let center = |cell: usize| (cell as f64 + 0.5) / SIDE as f64;
    let weights: Vec<f64> = (0..SIDE * SIDE)
        .map(|cell| density(center(cell % SIDE), center(cell / SIDE)))
        .collect();
    text.parse::<Model>()?
        .with_list("weights", &weights)?
        .with("columns", SIDE as f64)
}

/// The density of a normal distribution in the plane.
fn bell(x: f64, y: f64, sigma: f64) -> f64 {
    libm::exp(-(x * x + y * y) / (2.0 * sigma * sigma)) / (std::f64::consts::TAU * sigma * sigma)
}

fn header(columns: &[&str]) {
    println!(
        "\n| {} |\n|{}",
        columns.join(" | "),
        "---|".repeat(columns.len())
    );
}

fn percent<T>(all: &[T], counts: impl Fn(&T) -> bool) -> String {
    format!(
        "{:.0}%",
        100.0 * all.iter().filter(|item| counts(item)).count() as f64 / all.len() as f64
    )
}
