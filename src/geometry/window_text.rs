//! Windows as text.

use std::fmt;
use std::str::FromStr;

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
    if settings::lookup(
        "shape",
        name,
        [("disc", false), ("polygon", true)].into_iter(),
    )? {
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
    polygon::check_size(text.matches([',', ';']).count())?;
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
    let rings = text
        .split(';')
        .filter(|ring| !ring.trim().is_empty())
        .map(|ring| ring.split(',').map(vertex).collect());
    Window::polygon(&rings.collect::<Result<Vec<_>>>()?)
}

impl fmt::Display for Window {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sides = self
            .lower()
            .iter()
            .zip(self.upper())
            .map(|(&from, &to)| (Exact(from), Exact(to)));
        let text = match self.shape() {
            Shape::Box if self.lower().iter().all(|&from| from == 0.0) => sides
                .map(|(_, to)| to.to_string())
                .collect::<Vec<_>>()
                .join("x"),
            Shape::Box => sides
                .map(|(from, to)| format!("{from}..{to}"))
                .collect::<Vec<_>>()
                .join(","),
            Shape::Disc {
                center: [x, y],
                radius,
            } => format!(
                "disc:x={},y={},radius={}",
                Exact(x),
                Exact(y),
                Exact(radius)
            ),
            Shape::Polygon(rings) => {
                let ring = |ring: &Vec<[f64; 2]>| {
                    ring.iter()
                        .map(|&[x, y]| format!("{} {}", Exact(x), Exact(y)))
                        .collect::<Vec<_>>()
                        .join(",")
                };
                format!(
                    "polygon:{}",
                    rings.iter().map(ring).collect::<Vec<_>>().join(";")
                )
            }
        };
        f.write_str(&text)
    }
}
