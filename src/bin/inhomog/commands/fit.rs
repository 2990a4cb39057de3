//! `inhomog fit`

use std::path::PathBuf;

use inhomog::Model;
use inhomog::fit::{self, Options};
use inhomog::summaries::Summary;

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::Source;
use inhomog::render;

/// Find the model that fits real sites, and print the text to paste into a scenario
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog fit sites.csv --where operator=north --model poisson --model ginibre --report north.html
  inhomog fit sites.csv --where operator=south --model poisson --statistic K --json

Exact duplicates are merged unless --merge says otherwise. The exit status is 0 also when no model passes.")]
pub struct Fit {
    /// The sites, or - for standard input
    file: PathBuf,
    /// A candidate; repeat it for more. Parameters given here are held fixed, and `default` stands for
    /// poisson, ginibre, gauss_dpp, cauchy_dpp, matern2, strauss, stable, thomas, matern_cluster and lgcp
    #[arg(short, long = "model", value_name = "NAME")]
    models: Vec<String>,
    /// The same seed gives the same result
    #[arg(short, long, default_value_t = inhomog::DEFAULT_SEED)]
    seed: u64,
    /// Also write a page with maps, envelopes and the lines for ns-3 and OMNeT++
    #[arg(long, value_name = "FILE.html")]
    report: Option<PathBuf>,
    /// Print JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    method: Method,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Method")]
struct Method {
    /// The function whose contrast is minimized [default: F:correction=border]
    #[arg(long, value_name = "FUNCTION")]
    statistic: Option<Summary>,
    /// Where the contrast begins [default: 0]
    #[arg(long, value_name = "DISTANCE")]
    min_radius: Option<f64>,
    /// Where it ends [default: by the mean spacing of the sites]
    #[arg(long, value_name = "DISTANCE")]
    max_radius: Option<f64>,
    /// The power to which both curves are raised [default: 1]
    #[arg(long, value_name = "P")]
    power: Option<f64>,
    /// The power of their difference [default: 2]
    #[arg(long, value_name = "Q")]
    norm: Option<f64>,
    /// Simulations of each fitted model, for its test and its intervals [default: 999]
    #[arg(long, value_name = "N")]
    simulations: Option<u32>,
    /// The level of the tests [default: 0.05]
    #[arg(long)]
    level: Option<f64>,
}

impl Fit {
    fn options(&self) -> inhomog::Result<Options> {
        let mut options = Options::default();
        let method = &self.method;
        options.seed = self.seed;
        for text in &self.models {
            let given = [text.as_str()];
            let texts = if text.eq_ignore_ascii_case("default") {
                &fit::DEFAULT_MODELS[..]
            } else {
                &given[..]
            };
            for text in texts {
                let model: Model = text.parse()?;
                if !options.models.contains(&model) {
                    options.models.push(model);
                }
            }
        }
        if let Some(statistic) = &method.statistic {
            options.statistic = statistic.clone();
        }
        for (key, number) in [
            ("min_radius", method.min_radius),
            ("max_radius", method.max_radius),
            ("power", method.power),
            ("norm", method.norm),
            ("simulations", method.simulations.map(f64::from)),
            ("level", method.level),
        ] {
            number.map_or(Ok(()), |number| options.set(key, number))?;
        }
        options.check().map(|()| options)
    }

    pub fn run(mut self) -> Outcome {
        let options = self.options().map_err(Failure::of_call)?;
        output::check_beside(self.report.as_deref(), &[&self.file])?;
        self.source.merge.get_or_insert(0.0);
        let layout = self.source.load(&self.file)?;
        let fitted = console::with_progress("fitting", || fit::fit(layout.pattern(), &options))?;
        fitted.warnings.iter().for_each(console::warn);
        if let Some(path) = &self.report {
            output::save(Some(path), &render::report_html(&fitted, &layout)?)?;
            if output::is_stdout(Some(path)) {
                return Ok(());
            }
        }
        match self.json {
            true => output::print(&render::report_json(&fitted, &layout)),
            false => output::print(&render::report_text(&fitted)),
        }
    }
}
