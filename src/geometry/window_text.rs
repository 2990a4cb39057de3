//! Windows as text.

use std::fmt;
use std::iter::once;
use std::str::FromStr;

use super::sides::Ring;
use super::{Shape, Window, polygon};
use crate::base::error::{Error, Result};
use crate::base::limits::{self, MAX_COORDINATE};
use crate::base::settings::{self, Exact, Parameter, Quoted, Settings};

const FORMS: &str = "Write 1000x500, 5000, 100x100x30, -5..5,10..20, disc:x=0,y=0,radius=500 or polygon:0 0,100 0,100 80";

const DISC: &[Parameter] = &[
    Parameter::real("x", -MAX_COORDINATE, MAX_COORDINATE, "the center's x").with_default("0"),
    Parameter::real("y", -MAX_COORDINATE, MAX_COORDINATE, "the center's y").with_default("0"),
    Parameter::positive("radius", "the disc's radius"),
];

impl FromStr for Window {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        limits::check_text(text)
            .and_then(|()| parse(text))
            .map_err(|error| error.about("window"))
    }
}

fn parse(text: &str) -> Result<Window> {
    let Some((name, rest)) = text.split_once(':') else {
        return parse_box(text);
    };
    let shapes = [("disc", false), ("polygon", true)];
    let is_polygon = settings::lookup("shape", name, shapes.into_iter())?;
    if is_polygon {
        return parse_polygon(rest);
    }
    let disc = Settings::parse("disc", DISC, &settings::split(text)?.1)?;
    let disc = disc.reader();
    Window::disc(disc.number("x")?, disc.number("y")?, disc.number("radius")?)
}

fn number(text: &str) -> Result<f64> {
    text.trim()
        .parse()
        .map_err(|_| Error::invalid(format!("{} is not a number. {FORMS}", Quoted(text.trim()))))
}

fn parse_box(text: &str) -> Result<Window> {
    if text.trim().is_empty() {
        return Err(Error::invalid(format!("the text is empty. {FORMS}")));
    }
    let ranges = text.contains("..");
    let separators: &[char] = if ranges { &[','] } else { &['x', 'X', '×'] };
    let mut lower = Vec::new();
    let mut upper = Vec::new();
    for side in text.split(separators) {
        let (from, to) = match side.split_once("..") {
            // In `0...5`, the third dot could belong to either number.
            Some(ends) if !side.contains("...") => ends,
            None if !ranges => ("0", side),
            _ => {
                return Err(Error::invalid(format!(
                    "{} is not a range such as 10..20. {FORMS}",
                    Quoted(side)
                )));
            }
        };
        if lower.len() == 3 {
            return Err(Error::invalid(format!(
                "a box has at most 3 dimensions. {FORMS}"
            )));
        }
        if from.trim().is_empty() || to.trim().is_empty() {
            return Err(Error::invalid(format!(
                "{} lacks a number. {FORMS}",
                Quoted(text.trim())
            )));
        }
        lower.push(number(from)?);
        upper.push(number(to)?);
    }
    Window::new_box(&lower, &upper)
}

fn parse_polygon(text: &str) -> Result<Window> {
    polygon::check_polygon_size(text.matches([',', ';']).count())?;
    let vertex = |text: &str| {
        let mut words = text.split_whitespace();
        match (words.next(), words.next(), words.next()) {
            (Some(x), Some(y), None) => Ok([number(x)?, number(y)?]),
            _ => Err(Error::invalid(format!(
                "{} is not a vertex. Write x and y with a space between them, and commas between vertices",
                Quoted(text.trim())
            ))),
        }
    };
    let mut parts = vec![Vec::new()];
    for mut ring in text.split(';') {
        // A ring with the shape's name before it begins a further part.
        if let Some((name, rest)) = ring.split_once(':') {
            settings::lookup("shape of a further part", name, once(("polygon", ())))?;
            parts.push(Vec::new());
            ring = rest;
        }
        if let Some(part) = parts.last_mut().filter(|_| !ring.trim().is_empty()) {
            part.push(ring.split(',').map(vertex).collect::<Result<_>>()?);
        }
    }
    Window::multipolygon(&parts)
}

/// The texts of `items`, with `separator` between them.
fn joined<T>(items: impl Iterator<Item = T>, separator: &str, text: fn(T) -> String) -> String {
    items.map(text).collect::<Vec<_>>().join(separator)
}

fn part_text(rings: &[Ring]) -> String {
    let rings = joined(rings.iter(), ";", |ring| {
        joined(ring.iter(), ",", |&[x, y]| {
            format!("{} {}", Exact(x), Exact(y))
        })
    });
    format!("polygon:{rings}")
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self.shape() {
            Shape::Box if self.lower().iter().all(|&from| from == 0.0) => {
                joined(self.upper().iter(), "x", |&to| Exact(to).to_string())
            }
            Shape::Box => joined(
                self.lower().iter().zip(self.upper()),
                ",",
                |(&from, &to)| format!("{}..{}", Exact(from), Exact(to)),
            ),
            Shape::Disc { center, radius } => {
                let [x, y] = center.map(Exact);
                format!("disc:x={x},y={y},radius={}", Exact(radius))
            }
            Shape::Polygon(_) => joined(self.parts(), ";", part_text),
        };
        f.write_str(&text)
    }
}
