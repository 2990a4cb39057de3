//! `inhomog convert`

use std::path::PathBuf;

use crate::destination::Destination;
use crate::failure::Outcome;
use crate::source::Source;

/// Write a file's positions in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog convert sites.csv --where operator=north --merge 0 --format ns3
  inhomog convert sites.csv --keep operator --height 25 --lonlat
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
        self.destination.check(&[&self.file])?;
        self.destination
            .deliver(self.source.in_any_window().load(&self.file)?)
    }
}
