//! Measures the bias, level and power of the fit, and prints the tables of docs/fitting.md.
//!
//! `cargo run --release --example calibrate_fit [PATTERNS]`

use inhomog::fit::{self, Options};
use inhomog::{Model, Pattern, Result, Window};

const SITES: usize = 150;
/// Fewer than the default, to be quick. That lowers the power, and leaves the level as it is.
const SIMULATIONS: usize = 199;
const LEVEL: f64 = 0.05;

/// Poisson fits and the stationarity test cost little, so they see this many times the patterns.
const CHEAP_FACTOR: u64 = 10;

fn main() -> std::result::Result<(), Box<dyn std::error::Error>> {
    let patterns = std::env::args()
        .nth(1)
        .map_or(Ok(100), |text| text.parse())?;
    let square: Window = "1x1".parse()?;
    let draw = |model: &str, window: &Window, seed| {
        model.parse::<Model>()?.generate(window, Some(SITES), seed)
    };

    println!(
        "| True β | Mean estimate | Standard deviation | Interval covers | Envelope test rejects | Stationarity test rejects |"
    );
    println!("|---|---|---|---|---|---|");
    for beta in [0.3, 0.6, 0.9] {
        let mut estimates = Vec::new();
        let mut covered = 0;
        let mut rejected = 0;
        let mut trends = 0;
        for seed in 0..patterns {
            let report = fit_one(
                &draw(&format!("ginibre:beta={beta},edge=plane"), &square, seed)?,
                "ginibre",
                seed,
            )?;
            let estimate = report.candidates[0]
                .parameter("beta")
                .ok_or("β was not fitted")?;
            estimates.push(estimate.value);
            covered += u64::from(
                estimate
                    .interval
                    .is_some_and(|[low, high]| (low..=high).contains(&beta)),
            );
            rejected += u64::from(!report.candidates[0].passed);
            trends += u64::from(report.trend);
        }
        let mean = estimates.iter().sum::<f64>() / patterns as f64;
        let squares: f64 = estimates
            .iter()
            .map(|value| (value - mean) * (value - mean))
            .sum();
        let [covered, rejected, trends] =
            [covered, rejected, trends].map(|count| percent(count, patterns));
        println!(
            "| {beta} | {mean:.2} | {:.2} | {covered} | {rejected} | {trends} |",
            (squares / (patterns - 1) as f64).sqrt()
        );
    }

    println!("\n| Sites from | Candidate | Envelope test rejects |\n|---|---|---|");
    for (truth, candidate) in [
        ("poisson", "poisson"),
        ("ginibre:beta=0.3", "poisson"),
        ("ginibre:beta=0.6", "poisson"),
        ("ginibre:beta=0.9", "poisson"),
        ("thomas:mean_size=5,sigma=0.04", "poisson"),
        ("ginibre:beta=0.9", "matern2"),
    ] {
        let factor = if truth == candidate { CHEAP_FACTOR } else { 1 };
        let rejected = rate(factor * patterns, |seed| {
            Ok(!fit_one(&draw(truth, &square, seed)?, candidate, seed)?.candidates[0].passed)
        })?;
        println!("| `{truth}` | `{candidate}` | {rejected} |");
    }

    println!("\n| Sites from | Square | Disc | L shape |\n|---|---|---|---|");
    let windows: [Window; 3] = [
        square.clone(),
        "disc:x=0.564,y=0.564,radius=0.564".parse()?,
        "polygon:0 0,1.15 0,1.15 0.58,0.58 0.58,0.58 1.15,0 1.15".parse()?,
    ];
    let row = |name: &str, sites: &dyn Fn(&Window, u64) -> Result<Pattern>| -> Result<()> {
        let rejects = |window| {
            rate(CHEAP_FACTOR * patterns, |seed| {
                Ok(fit::stationarity_test(&sites(window, seed)?)?.p_value <= LEVEL)
            })
        };
        println!(
            "| {name} | {} |",
            windows
                .iter()
                .map(rejects)
                .collect::<Result<Vec<_>>>()?
                .join(" | ")
        );
        Ok(())
    };
    for model in [
        "poisson",
        "ginibre:beta=0.9",
        "matern2:radius=0.04",
        "thomas:mean_size=5,sigma=0.02",
        "thomas:mean_size=10,sigma=0.05",
        "matern_cluster:mean_size=8,radius=0.07",
        "lgcp:variance=1,scale=0.05",
        "thomas:mean_size=20,sigma=0.1",
    ] {
        row(&format!("`{model}`"), &|window, seed| {
            draw(model, window, seed)
        })?;
    }
    row("density ∝ x", &|window, seed| {
        uneven(window, seed, |x, _| x)
    })?;
    row("density 1 : 4 in the two halves", &|window, seed| {
        uneven(window, seed, |x, _| if x < 0.5 { 0.25 } else { 1.0 })
    })?;
    let town = |x: f64, y: f64| {
        libm::exp(-((x - 0.5) * (x - 0.5) + (y - 0.5) * (y - 0.5)) / (2.0 * 0.2 * 0.2))
    };
    row("a Gaussian town, σ = 0.2", &|window, seed| {
        uneven(window, seed, town)
    })?;
    Ok(())
}

fn fit_one(sites: &Pattern, candidate: &str, seed: u64) -> Result<fit::Report> {
    let mut options = Options::default();
    (options.models, options.seed) = (vec![candidate.parse()?], seed);
    options.simulations = SIMULATIONS;
    fit::fit(sites, &options)
}

/// Independent sites whose density, at most 1, depends on their place in the bounding box.
fn uneven(window: &Window, seed: u64, density: impl Fn(f64, f64) -> f64) -> Result<Pattern> {
    let proposals =
        "uniform"
            .parse::<Model>()?
            .generate(&"1x1x1".parse()?, Some(20 * SITES), seed)?;
    let kept = proposals
        .points()
        .filter(|point| point[2] < density(point[0], point[1]));
    let placed = kept.map(|point| {
        [0, 1].map(|axis| {
            window.lower()[axis] + point[axis] * (window.upper()[axis] - window.lower()[axis])
        })
    });
    Pattern::new(
        window,
        placed
            .filter(|site| window.contains(site))
            .take(SITES)
            .flatten()
            .collect(),
    )
}

fn rate(patterns: u64, happens: impl Fn(u64) -> Result<bool>) -> Result<String> {
    let count = (0..patterns)
        .map(|seed| happens(seed).map(u64::from))
        .sum::<Result<u64>>()?;
    Ok(percent(count, patterns))
}

fn percent(count: u64, of: u64) -> String {
    format!("{:.0}%", 100.0 * count as f64 / of as f64)
}
