//! People's files in. A file's kind is told from its bytes, so standard input reads like any file.

pub mod bytes;
mod columns;
pub mod decimal;
mod filter;
mod form;
pub mod grid;
pub mod json;
mod movement;
mod names;
pub mod number;
mod plain;
mod records;
mod table;
mod workbook;

use std::path::Path;

use encoding_rs::Encoding;

use crate::failure::{Failure, Outcome};
use crate::text::{counted, list};

/// The flags that say how to read a file.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(next_help_heading = "Reading")]
pub struct Choices {
    /// Keep the rows with this value, in any letter case. Repeat it for further values or columns
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    pub conditions: Vec<filter::Condition>,
    /// The column of x or longitude, by name or by number from 1
    #[arg(long, value_name = "COLUMN")]
    pub x: Option<String>,
    /// The column of y or latitude
    #[arg(long, value_name = "COLUMN", requires = "x")]
    pub y: Option<String>,
    /// The column of z
    #[arg(long, value_name = "COLUMN", requires = "y")]
    pub z: Option<String>,
    /// The column that holds both coordinates, or a GeoJSON or WKT point
    #[arg(long, value_name = "COLUMN", conflicts_with = "x")]
    pub position: Option<String>,
    /// The order of the two numbers in the --position column
    #[arg(long, requires = "position")]
    pub order: Option<columns::Order>,
    /// Read x and y as longitude and latitude
    #[arg(long)]
    pub degrees: bool,
    /// The decimal sign, where numbers such as 1,234 leave it open
    #[arg(long)]
    pub decimal: Option<number::Decimal>,
    /// The text encoding, such as shift_jis [default: by byte-order mark, else UTF-8, else Windows-1252]
    #[arg(long, value_parser = encoding)]
    pub encoding: Option<&'static Encoding>,
    /// The sheet of a workbook
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("no such encoding. Examples: utf-8, utf-16le, windows-1250, shift_jis, gbk")
}

impl Choices {
    /// Refuses the flags that mean nothing for a kind of file, instead of ignoring them.
    fn forbid_columns(&self, kind: &str) -> Outcome {
        if self.conditions.is_empty() && self.x.is_none() && self.position.is_none() {
            return Ok(());
        }
        Err(Failure::usage(format!(
            "this is {kind}, which has no columns for --where, --x, --y or --position"
        )))
    }
}

/// What `generate` needs, beside the window, to draw a layout again.
#[derive(Clone, Debug)]
pub struct Recipe {
    pub model: String,
    pub count: Option<usize>,
    pub seed: u64,
}

/// What a file says about its positions.
#[derive(Clone, Debug, Default)]
pub struct Stored {
    pub window: Option<String>,
    pub crs: Option<String>,
    pub recipe: Option<Recipe>,
}

/// The positions in a file, as it gives them.
#[derive(Debug, Default)]
pub struct Sites {
    pub dimension: usize,
    pub coords: Vec<f64>,
    /// Where each position stands in the file, counted in `place`s: lines, rows or features.
    pub lines: Vec<u32>,
    pub place: &'static str,
    /// The first two coordinates are longitude and latitude.
    pub degrees: bool,
    /// The lengths that the command wrote beside the degrees, which projecting would round.
    pub exact: Vec<[f64; 2]>,
    pub stored: Stored,
    pub notes: Vec<String>,
    /// How further lines could be read quickly.
    plain: Option<plain::Plain>,
}

impl Sites {
    fn new(dimension: usize, place: &'static str) -> Self {
        Self {
            dimension,
            place,
            ..Self::default()
        }
    }

    #[inline]
    fn push(&mut self, line: u32, position: [f64; 3]) -> Outcome {
        if self.lines.len() >= inhomog::limits::MAX_NODES {
            return Err(Failure::work(format!(
                "it holds more than the limit of {} positions",
                inhomog::limits::MAX_NODES
            )));
        }
        self.lines.try_reserve(1)?;
        self.coords.try_reserve(self.dimension)?;
        self.lines.push(line);
        self.coords.extend_from_slice(&position[..self.dimension]);
        Ok(())
    }

    pub fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.coords.chunks_exact(self.dimension)
    }

    fn could_be_degrees(&self) -> bool {
        let valid = self.points().filter(|point| is_on_earth(point)).count();
        2 * valid >= self.lines.len()
    }

    /// Notes the rows that a tally counted, if any: `2 rows left out (lines 4, 9)`.
    pub fn note(&mut self, tally: &Tally, noun: &str, what: &str) {
        if tally.count > 0 {
            self.notes.push(format!(
                "{} {what} ({})",
                counted(tally.count, noun),
                tally.places(self.place)
            ));
        }
    }

    /// Drops the positions that fail a test, and counts them.
    pub fn retain(&mut self, mut keep: impl FnMut(&mut [f64]) -> bool) -> Tally {
        let dimension = self.dimension;
        let mut kept = 0;
        let mut dropped = Tally::default();
        for index in 0..self.lines.len() {
            let point = index * dimension..(index + 1) * dimension;
            if !keep(&mut self.coords[point.clone()]) {
                dropped.add(self.lines[index]);
                continue;
            }
            if kept < index {
                self.coords.copy_within(point, kept * dimension);
                self.lines[kept] = self.lines[index];
                if !self.exact.is_empty() {
                    self.exact[kept] = self.exact[index];
                }
            }
            kept += 1;
        }
        self.coords.truncate(kept * dimension);
        self.lines.truncate(kept);
        self.exact.truncate(kept);
        dropped
    }
}

/// Whether a point can be a longitude and a latitude.
pub fn is_on_earth(point: &[f64]) -> bool {
    matches!(point, [longitude, latitude, ..] if longitude.abs() <= 360.0 && latitude.abs() <= 90.0)
}

/// Counts rows, and remembers where the first few stand.
#[derive(Debug, Default)]
pub struct Tally {
    pub count: usize,
    first: Vec<u32>,
}

impl Tally {
    pub fn add(&mut self, line: u32) {
        self.count += 1;
        if self.first.len() < 5 {
            self.first.push(line);
        }
    }

    pub fn places(&self, place: &str) -> String {
        let plural = if self.count > 1 { "s" } else { "" };
        let more = if self.count > self.first.len() {
            ", ..."
        } else {
            ""
        };
        format!("{place}{plural} {}{more}", list(&self.first))
    }
}

/// Reads the positions in a file, or in standard input for `-`.
pub fn file(path: &Path, name: &str, choices: &Choices) -> Outcome<Sites> {
    let quick = (path != Path::new("-")).then(|| plain::read(path, name, choices));
    quick
        .flatten()
        .map_or_else(|| sites(bytes::load(path)?, name, choices), Ok)
}

/// Reads the positions in a file's bytes. The name matters only for BonnMotion's `.movements`.
pub fn sites(bytes: Vec<u8>, name: &str, choices: &Choices) -> Outcome<Sites> {
    let bytes = bytes::unpack(bytes)?;
    let mut notes = Vec::new();
    let mut sites = if bytes.starts_with(b"PK\x03\x04") {
        workbook::read(&bytes, choices)?
    } else if bytes.starts_with(&[0xd0, 0xcf, 0x11, 0xe0]) {
        return Err(Failure::work(
            "this is an old (.xls) or password-protected workbook. Save it as xlsx or CSV",
        ));
    } else if choices.sheet.is_some() {
        return Err(Failure::usage(
            "--sheet applies to xlsx workbooks, and this is none",
        ));
    } else {
        let text = bytes::decode(&bytes, choices.encoding, &mut notes)?;
        // A wrong guess at the encoding may be the cause of a failure.
        read_text(&text, name, choices).map_err(|failure| match notes.first() {
            Some(note) => failure.about(note),
            None => failure,
        })?
    };
    notes.append(&mut sites.notes);
    sites.notes = notes;
    sites.degrees |= choices.degrees;
    if sites.degrees && sites.dimension < 2 {
        return Err(Failure::work(
            "degrees need two columns, longitude and latitude. Name them with --x and --y",
        ));
    }
    Ok(sites)
}

fn read_text(text: &str, name: &str, choices: &Choices) -> Outcome<Sites> {
    if let Some(json) = json::body(text) {
        return json::read(json, choices);
    }
    let start = text
        .trim_start()
        .get(..5)
        .unwrap_or("")
        .to_ascii_lowercase();
    if ["<?xml", "<!doc", "<html", "<kml ", "%pdf-"].contains(&&*start) {
        return Err(Failure::work(
            "this is a web page, XML or PDF, not a table. Export the positions as CSV, xlsx or GeoJSON",
        ));
    }
    let named_bonnmotion = name.trim_end_matches(".gz").ends_with(".movements");
    let bonnmotion = || {
        choices
            .x
            .is_none()
            .then(|| movement::read_bonnmotion(text, named_bonnmotion))?
    };
    let stored = stored_in_comments(text);
    let mut sites = match movement::read_settings(text).or_else(bonnmotion) {
        Some(sites) => choices.forbid_columns("a simulator's file").and(sites)?,
        // The command's own files for simulators have no header, and may have no nodes.
        None if stored.window.is_some()
            && !records::lines(text)
                .any(|(_, line)| line.starts_with(|c: char| c.is_alphanumeric() || c == '-')) =>
        {
            Sites::new(3, "line")
        }
        None => table::read_text(text, choices)?,
    };
    sites.stored = stored;
    Ok(sites)
}

/// The comments with which the command starts its files for simulators.
fn stored_in_comments(text: &str) -> Stored {
    let find = |key: &str| {
        let comments = records::lines(text)
            .take(8)
            .filter_map(|(_, line)| line.strip_prefix("# inhomog "));
        comments
            .filter_map(|comment| comment.strip_prefix(key)?.strip_prefix(": "))
            .map(str::to_owned)
            .next()
    };
    let recipe = || {
        let count = find("count").and_then(|count| count.parse().ok());
        Some(Recipe {
            model: find("model")?,
            seed: find("seed")?.parse().ok()?,
            count,
        })
    };
    Stored {
        window: find("window"),
        crs: find("crs"),
        recipe: recipe(),
    }
}
