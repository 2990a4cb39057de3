//! `inhomog fit`

use std::path::{Path, PathBuf};

use inhomog::fit::{self, Options, Report};
use inhomog::io::WriteOptions;
use inhomog::summaries::Summary;
use inhomog::{Layout, Model, render};

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::Source;

/// Find the model that fits real sites, and store it or print the text to paste into a scenario
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog fit sites.csv --where operator=north --model poisson --model soft_core --output north.json
  inhomog fit sites.csv --where operator=north --model poisson --model ginibre --report north.html
  inhomog fit sites.csv --where operator=south --model poisson --statistic K --json

Exact duplicates are merged unless --merge says otherwise. The exit status is 0 also when no model passes,
unless --output has nothing to store.")]
pub struct Fit {
    /// The sites, or - for standard input
    file: PathBuf,
    /// A candidate; repeat it for more. Parameters given here are held fixed, and `default` stands for
    /// poisson, ginibre, gauss_dpp, cauchy_dpp, matern2, strauss, stable, thomas, matern_cluster and lgcp
    /// [default: those, and soft_core under a map or if none of them passes]
    #[arg(short, long = "model", value_name = "NAME")]
    models: Vec<String>,
    /// The same seed gives the same result
    #[arg(short, long, default_value_t = inhomog::DEFAULT_SEED)]
    seed: u64,
    /// Store the best model with its map, window, count and projection, and one twin. `inhomog generate
    /// --from FILE.json --seed N` draws further twins
    #[arg(short, long, value_name = "FILE.json")]
    output: Option<PathBuf>,
    /// If no model passes, store the one that comes nearest
    #[arg(long, requires = "output")]
    accept_nearest: bool,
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
    /// When the models follow a map of the sites' density [default: auto, where the sites need one]
    #[arg(long, value_parser = ["auto", "always", "never"])]
    trend: Option<String>,
    /// The bandwidth of that map, in local spacings; it asks for a map [default: from the sites]
    #[arg(long, value_name = "SPACINGS")]
    smoothing: Option<f64>,
    /// The best among the models that pass: the simplest, unless another fits significantly better, or
    /// the one of lowest contrast [default: simplest]
    #[arg(long, value_parser = ["simplest", "contrast"])]
    choose: Option<String>,
    /// Estimate each family as suits it, or all by minimum contrast. The next five flags imply contrast
    /// [default: auto]
    #[arg(long, value_parser = ["auto", "contrast"])]
    estimator: Option<String>,
    /// The function of the contrast [default: F:correction=border]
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
    /// The most simulations of a fitted model; a test stops once its verdict is settled [default: 999]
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
        let is_default = |text: &String| text.eq_ignore_ascii_case("default");
        // By itself, `default` asks for the default fit, which may skip and add candidates.
        let named = if self.models.iter().all(is_default) {
            &[]
        } else {
            &self.models[..]
        };
        for text in named {
            let given = [text.as_str()];
            let texts = if is_default(text) {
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
        let contrast = [
            method.min_radius,
            method.max_radius,
            method.power,
            method.norm,
        ];
        if method.statistic.is_some() || contrast.iter().any(Option::is_some) {
            options.estimation = fit::Estimation::Contrast;
        }
        for (key, word) in [
            ("trend", &method.trend),
            ("choose", &method.choose),
            ("estimator", &method.estimator),
        ] {
            word.as_ref()
                .map_or(Ok(()), |word| options.set_text(key, word))?;
        }
        for (key, number) in [
            ("min_radius", method.min_radius),
            ("max_radius", method.max_radius),
            ("power", method.power),
            ("norm", method.norm),
            ("simulations", method.simulations.map(f64::from)),
            ("level", method.level),
            ("smoothing", method.smoothing),
        ] {
            number.map_or(Ok(()), |number| options.set(key, number))?;
        }
        options.check().map(|()| options)
    }

    pub fn run(mut self) -> Outcome {
        let options = self.options().map_err(Failure::of_call)?;
        self.check_files()?;
        self.source.merge.get_or_insert(0.0);
        self.source.prefer_hull = true;
        let sites = self.source.load(&self.file)?;
        let fitted = console::with_progress("fitting", || fit::fit(sites.pattern(), &options))?;
        fitted.warnings.iter().for_each(console::warn);
        let stored = self.store(&fitted, &sites)?;
        if let Some(path) = &self.report {
            output::save(
                Some(path),
                &render::report_html_beside(&fitted, &sites, stored.as_deref())?,
            )?;
        }
        if self.report.is_none() || !output::is_stdout(self.report.as_deref()) {
            let text = if self.json {
                render::report_json
            } else {
                render::report_text
            };
            output::print(&text(&fitted, &sites))?;
        }
        match (&stored, &self.output) {
            (Some(file), _) => console::note(format!(
                "the model is in {file}. For a twin: inhomog generate --from {file} --seed 7"
            )),
            (None, Some(path)) => {
                let remedy = if fitted.nearest().is_some() {
                    ". --accept-nearest stores the nearest all the same"
                } else {
                    ""
                };
                return Err(Failure::Work(format!(
                    "no model passes, so {} was not written{remedy}",
                    path.display()
                )));
            }
            (None, None) if !self.json && fitted.best().is_some_and(|best| best.follows_map) => {
                console::note(
                    "the map's weights are left out above. --output FILE.json stores the whole model, and --json prints it",
                );
            }
            (None, None) => {}
        }
        Ok(())
    }

    /// Refuses, before the long work, a file that could not be written or would replace another.
    fn check_files(&self) -> Outcome {
        let mut taken = vec![self.file.as_path()];
        taken.extend(self.source.window.as_deref().map(Path::new));
        if let Some(path) = &self.output {
            let name = path.to_string_lossy().to_ascii_lowercase();
            if !name.trim_end_matches(".gz").ends_with(".json") {
                return Err(Failure::usage(
                    "--output stores a model, which only the layout format can hold. Name the file .json",
                ));
            }
            output::check_beside(Some(path), &taken)?;
            taken.push(path);
        }
        output::check_beside(self.report.as_deref(), &taken)
    }

    /// Writes the file of `--output`, if there is a model for it, and returns its name.
    fn store(&self, fitted: &Report, sites: &Layout) -> Outcome<Option<String>> {
        let chosen = fitted
            .nearest()
            .filter(|nearest| nearest.passed || self.accept_nearest);
        let (Some(path), Some(chosen)) = (&self.output, chosen) else {
            return Ok(None);
        };
        let Some(model) = &chosen.model else {
            return Ok(None);
        };
        if !chosen.passed {
            console::warn(format!(
                "The stored model, {}, did not pass the test.",
                chosen.name
            ));
        }
        let twin = Layout::generate(
            model,
            fitted.sites.window(),
            Some(fitted.sites.count()),
            self.seed,
        )?;
        console::tell(
            "",
            &twin
                .in_plane_of(sites)
                .save(path, &WriteOptions::default())?,
        );
        Ok(Some(path.display().to_string()))
    }
}
