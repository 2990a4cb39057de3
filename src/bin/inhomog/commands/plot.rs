//! `inhomog plot`

use std::io::IsTerminal;
use std::path::PathBuf;

use crate::console;
use crate::failure::{Failure, Outcome};
use crate::layout::Source;
use crate::plot::{self, Style};
use crate::write::output;

/// Draw one layout, or several side by side, as SVG
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  inhomog plot sites.csv --output sites.svg
  inhomog plot nodes.csv layout.json --window 1000x1000 --range 120 --output both.svg")]
pub struct Plot {
    /// The positions, or - for standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The picture to write [default: standard output]
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    style: Style,
}

impl Plot {
    pub fn run(self) -> Outcome {
        plot::check_path(self.output.as_deref())?;
        if self.output.is_none() && std::io::stdout().is_terminal() {
            return Err(Failure::usage(
                "a terminal cannot show SVG. Add --output FILE.svg",
            ));
        }
        if self.style.titles.len() > self.files.len() {
            return Err(Failure::usage("there are more titles than files"));
        }
        let source = Source {
            any_window: true,
            ..self.source
        };
        let layouts = self
            .files
            .iter()
            .map(|file| source.load(file))
            .collect::<Outcome<Vec<_>>>()?;
        let picture = console::with_progress("drawing", || plot::layouts(&layouts, &self.style))?;
        output::save(self.output.as_deref(), &picture)
    }
}
