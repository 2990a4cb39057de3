//! `inhomog match`

use std::path::PathBuf;

use inhomog::{Measure, Model};

use crate::console;
use crate::destination::Destination;
use crate::failure::{Failure, Outcome};
use crate::output;
use crate::source::Source;
use inhomog::Layout;

/// Print a model whose layouts are like a file's, or draw such a layout
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog match nodes.csv --window 1000x1000 --measure wrap_around
  inhomog match nodes.csv --window 1000x1000 --count 500 --output more.csv
  inhomog match nodes.csv --window 1000x1000 --kernel --count 500 --plot alike.svg

By default the layouts are as inhomogeneous as the file, with their clusters anywhere.
With --kernel they are dense where the file is dense.")]
pub struct Match {
    /// The positions, or - for standard input
    file: PathBuf,
    /// The measure to match [default: extended_wrap_around]
    #[arg(short, long, value_name = "NAME", conflicts_with = "kernel")]
    measure: Option<Measure>,
    /// Give inhomogeneous_poisson with the kernel estimate of the positions
    #[arg(long)]
    kernel: bool,
    /// The standard deviation of the kernel [default: by Scott's rule]
    #[arg(long, value_name = "DISTANCE", requires = "kernel")]
    bandwidth: Option<f64>,
    /// Write a layout of so many nodes in the file's window, in place of the model
    #[arg(short = 'n', long, value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same layout
    #[arg(short, long, default_value_t = inhomog::DEFAULT_SEED, requires = "count")]
    seed: u64,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
}

impl Match {
    pub fn run(self) -> Outcome {
        let destination = &self.destination;
        destination.check(&[&self.file])?;
        if self.count.is_none() && (destination.format.is_some() || destination.plot.is_some()) {
            return Err(Failure::usage(
                "--format and --plot apply to a layout. Add --count",
            ));
        }
        let sites = self.source.load(&self.file)?;
        let model = console::with_progress("matching", || match self.kernel {
            true => Model::from_kernel_estimate(sites.pattern(), self.bandwidth),
            false => Model::matching(
                sites.pattern(),
                self.measure.unwrap_or(Measure::ExtendedWrapAround),
            ),
        })?;
        if self.count.is_none() {
            output::check_beside(destination.output.as_deref(), &[&self.file])?;
            return output::save(destination.output.as_deref(), &format!("{model}\n"));
        }
        let layout = console::with_progress("generating", || {
            Layout::generate(&model, sites.pattern().window(), self.count, self.seed)
        })
        .map_err(Failure::of_call)?;
        console::tell("", layout.notes());
        destination.deliver(layout.in_plane_of(&sites))
    }
}
