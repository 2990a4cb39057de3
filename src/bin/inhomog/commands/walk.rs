//! `inhomog walk`

use std::path::PathBuf;

use crate::console::Progress;
use crate::failure::{Failure, Outcome};
use crate::layout::Source;
use crate::write::walk::{WalkFormat, WalkWriter};
use crate::write::{Format, output};

/// Positions in one trace: some 50 GB as text, far beyond what a simulator loads.
const POSITIONS: f64 = 1e9;

/// Move a layout's nodes, and write the trace for a simulator
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog walk nodes.csv --window 1000x1000 --kind stable --duration 60 --interval 10 --format ns2
  inhomog walk layout.json --kind hold --speed 1.5 --duration 60 --interval 5 --output walk.movements

Nodes move in straight lines from each position to the next.")]
pub struct Walk {
    /// The starting positions, or - for standard input
    file: PathBuf,
    /// stable: each step is uniform in the node's Voronoi cell. hold: nodes travel while the
    /// inhomogeneity stays. waypoint: random waypoint. Settings may follow, as in hold:tolerance=0.02
    #[arg(long)]
    kind: String,
    /// How long the trace lasts at least
    #[arg(long, value_name = "SECONDS", value_parser = crate::layout::distance)]
    duration: f64,
    /// The time between two positions of a node
    #[arg(long, value_name = "SECONDS", default_value_t = 1.0)]
    interval: f64,
    /// Lengths per second, for hold and waypoint
    #[arg(long, value_name = "V")]
    speed: Option<f64>,
    /// The same seed gives the same walk
    #[arg(short, long, default_value_t = super::SEED)]
    seed: u64,
    /// [default: by the name of --output, else csv]
    #[arg(short, long, ignore_case = true)]
    format: Option<WalkFormat>,
    /// The file to write, gzipped if it ends in .gz [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
}

impl Walk {
    pub fn run(self) -> Outcome {
        output::check(self.output.as_deref())?;
        let format = match (self.format, self.output.as_deref().and_then(Format::of)) {
            (Some(format), _) => format,
            (_, Some(Format::Ns2)) => WalkFormat::Ns2,
            (_, Some(Format::Bonnmotion)) => WalkFormat::Bonnmotion,
            (_, Some(Format::Csv) | None) => WalkFormat::Csv,
            _ => {
                return Err(Failure::usage(
                    "a walk is written as csv, ns2 or bonnmotion. Choose with --format",
                ));
            }
        };
        let kind = match self.speed {
            Some(speed) => format!(
                "{}{}speed={speed}",
                self.kind,
                if self.kind.contains(':') { ',' } else { ':' }
            ),
            None => self.kind.clone(),
        };
        let start = self.source.load(&self.file)?;
        let mut walk =
            inhomog::mobility::Walk::new(&start.pattern, &kind, self.interval, self.seed)
                .map_err(Failure::of_call)?;
        // 2.1 / 0.3 is a hair above 7.
        let steps = (self.duration / self.interval * (1.0 - 1e-12)).ceil();
        if steps * start.pattern.count().max(1) as f64 > POSITIONS {
            return Err(Failure::usage(format!(
                "the trace would pass the limit of {POSITIONS:e} positions. Shorten --duration or lengthen --interval"
            )));
        }
        output::emit(self.output.as_deref(), |sink| {
            let mut progress = Progress::new("walking");
            let mut writer = WalkWriter::start(format, &start, sink)?;
            for step in 1..=steps as u64 {
                walk.step()?;
                writer.add(walk.time(), walk.pattern(), sink)?;
                progress.set(step as f64 / steps);
            }
            writer.finish(sink)
        })
    }
}
