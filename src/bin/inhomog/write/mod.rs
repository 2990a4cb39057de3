//! Layouts and walks out. Every number is written with the digits that give it back exactly.

mod json;
pub mod output;
pub mod text;
pub mod walk;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::ValueEnum;

use crate::failure::{Failure, Outcome};
use crate::layout::Layout;
use crate::plot;
use output::Sink;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub enum Format {
    /// A header and x,y rows
    Csv,
    /// The positions, and all that is needed to generate them again
    Json,
    /// Points in longitude and latitude
    Geojson,
    /// For ns-3's ListPositionAllocator
    Ns3,
    /// An ns-2 movement file, as ns-3's Ns2MobilityHelper reads it
    Ns2,
    /// A BonnMotion file, as INET's BonnMotionMobility reads it
    Bonnmotion,
    /// Lines to include in the ini file of OMNeT++ with INET
    Ini,
}

impl Format {
    /// The format that a file's name suggests.
    pub fn of(path: &Path) -> Option<Self> {
        let name = path.file_name()?.to_str()?.to_ascii_lowercase();
        match name.trim_end_matches(".gz").rsplit_once('.')?.1 {
            "ns_movements" | "tcl" => Some(Self::Ns2),
            "movements" => Some(Self::Bonnmotion),
            extension => Self::from_str(extension, false).ok(),
        }
    }
}

/// The flags of every command that writes a layout.
#[derive(Debug, clap::Args)]
#[command(next_help_heading = "Writing")]
pub struct Destination {
    /// [default: by the name of --output, else csv]
    #[arg(short, long, ignore_case = true)]
    pub format: Option<Format>,
    /// The file to write, gzipped if it ends in .gz [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// The vector of modules that the ini format places [default: host]
    #[arg(long, value_name = "NAME", value_parser = module)]
    module: Option<String>,
    /// Also draw the layout
    #[arg(long, value_name = "FILE.svg")]
    pub plot: Option<PathBuf>,
    /// Draw the links between nodes within this radio range
    #[arg(long, value_name = "DISTANCE", requires = "plot", value_parser = crate::layout::distance)]
    pub range: Option<f64>,
}

fn module(name: &str) -> Result<String, &'static str> {
    let valid = !name.is_empty()
        && name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || c == '_' || c == '.');
    valid
        .then(|| name.into())
        .ok_or("a module's name has letters, digits, _ and . only")
}

impl Destination {
    pub fn format(&self) -> Format {
        self.format
            .or_else(|| Format::of(self.output.as_ref()?))
            .unwrap_or(Format::Csv)
    }

    /// Finds what is wrong with the flags before any work is done.
    pub fn check(&self) -> Outcome {
        let extension = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str())
            .map(str::to_ascii_lowercase);
        if let Some(other @ ("svg" | "png" | "pdf" | "xlsx" | "kml" | "shp")) =
            extension.as_deref().filter(|_| self.format.is_none())
        {
            return Err(Failure::usage(format!(
                "--output cannot write {other}. See --format for what it can; --plot draws SVG"
            )));
        }
        if self.module.is_some() && self.format() != Format::Ini {
            return Err(Failure::usage("--module applies to --format ini only"));
        }
        if self.plot.is_some() && self.plot == self.output {
            return Err(Failure::usage("--plot and --output name one file"));
        }
        plot::check_path(self.plot.as_deref())
    }

    pub fn write(&self, layout: &Layout, sink: &mut Sink) -> Outcome {
        match self.format() {
            Format::Csv => text::csv(layout, sink),
            Format::Json => json::layout(layout, sink),
            Format::Geojson => json::geojson(layout, sink),
            Format::Ns3 => text::ns3(layout, sink),
            Format::Ns2 => text::ns2(layout, sink),
            Format::Bonnmotion => text::bonnmotion(layout, sink),
            Format::Ini => text::ini(layout, self.module.as_deref().unwrap_or("host"), sink),
        }
    }

    /// Draws the layouts, if a picture is asked for.
    pub fn draw(&self, layouts: &[Layout]) -> Outcome {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        output::save(
            Some(path),
            &plot::layouts(
                layouts,
                &plot::Style {
                    range: self.range,
                    ..plot::Style::default()
                },
            )?,
        )
    }

    /// Writes one layout and its picture.
    pub fn deliver(&self, layout: Layout) -> Outcome {
        self.draw(std::slice::from_ref(&layout))?;
        if self.plot.is_some()
            && output::is_stdout(self.plot.as_deref())
            && output::is_stdout(self.output.as_deref())
        {
            return Ok(());
        }
        output::emit(self.output.as_deref(), |sink| self.write(&layout, sink))
    }
}

/// The shortest digits that give each number back, with a separator between numbers.
#[inline]
fn numbers(sink: &mut Sink, values: &[f64], separator: &str) -> std::io::Result<()> {
    let mut digits = ryu::Buffer::new();
    for (index, &value) in values.iter().enumerate() {
        if index > 0 {
            sink.write_all(separator.as_bytes())?;
        }
        sink.write_all(digits.format(value).as_bytes())?;
    }
    Ok(())
}

/// A point with zeros on the axes that it lacks.
fn padded(point: &[f64]) -> [f64; 3] {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}
