//! `inhomog convert`

use std::path::PathBuf;

use crate::failure::Outcome;
use crate::layout::Source;
use crate::write::Destination;

/// Write a file's positions in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog convert sites.csv --where operator=north --merge 0 --format ns3
  inhomog convert sites.csv --crs utm --output sites.geojson")]
pub struct Convert {
    /// The positions, or - for standard input
    file: PathBuf,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    destination: Destination,
}

impl Convert {
    pub fn run(self) -> Outcome {
        self.destination.check()?;
        let source = Source {
            any_window: true,
            ..self.source
        };
        self.destination.deliver(source.load(&self.file)?)
    }
}
