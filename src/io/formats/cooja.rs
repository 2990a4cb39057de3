//! A simulation of Contiki's Cooja (`.csc`): its motes, with their ids and types.

use crate::base::error::{Error, Result};
use crate::io::description::Description;
use crate::io::features::{Feature, FeatureReader, Visit};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::options::ReadOptions;
use crate::io::text::excerpt;
use crate::io::xml::{self, Step, attribute};

pub(super) const FORMAT: Format = Format::new(
    "cooja",
    "A simulation of Cooja",
    |input, _| xml::root(input.text()) == "simconf",
    Reader::Features(FeatureReader { describe, each }),
);

const AXES: [&str; 3] = ["x", "y", "z"];

fn describe(_: &Input, _: &ReadOptions) -> Result<Description> {
    Ok(Description {
        lengths: true,
        ..Description::default()
    })
}

fn each(input: &Input, _: &ReadOptions, visit: &mut Visit) -> Result<()> {
    let mut mote = Feature::default();
    let mut position = [f64::NAN, f64::NAN, 0.0];
    let mut mote_type = String::new();
    let number = |text: &str| {
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        value.ok_or_else(|| {
            Error::file(format!(
                "a mote has the coordinate \"{}\", which is no number",
                excerpt(text)
            ))
        })
    };
    xml::walk(input.text(), |parent, step| {
        match (parent, step) {
            // Since 2022 the coordinates are attributes, and the motes stand within their type.
            ("interface_config", Step::Open("pos", element)) => {
                for (value, axis) in position.iter_mut().zip(AXES) {
                    let text = attribute(element, axis);
                    *value = if text.is_empty() {
                        *value
                    } else {
                        number(&text)?
                    };
                }
            }
            ("interface_config", Step::Close("id", id)) => mote.add_property("id", id),
            ("interface_config", Step::Close(name, text)) => {
                if let Some(axis) = AXES.iter().position(|axis| *axis == name) {
                    position[axis] = number(text)?;
                }
            }
            ("motetype", Step::Close("description", text))
            | ("mote", Step::Close("motetype_identifier", text)) => {
                text.clone_into(&mut mote_type);
            }
            // A plugin's `mote` only refers to one.
            ("simulation" | "motetype", Step::Close("mote", _)) => {
                if position.iter().all(|value| value.is_finite()) {
                    mote.points.push(position);
                }
                mote.add_property("type", &mote_type);
                visit(&std::mem::take(&mut mote))?;
                position = [f64::NAN, f64::NAN, 0.0];
            }
            _ => {}
        }
        Ok(())
    })
}
