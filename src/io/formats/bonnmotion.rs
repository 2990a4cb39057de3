//! BonnMotion's movement files: a line of waypoints `t x y t x y ...` for each node.
//!
//! INET takes a comment or a blank line for a node, so the files that we write have none.

use std::io::Write;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::note::Note;
use crate::io::format::{Format, Moments, Reader};
use crate::io::input::Input;
use crate::io::options::{ReadOptions, WriteOptions};
use crate::io::output::{Sink, numbers};
use crate::io::selection::Selection;
use crate::io::simulators::axes;
use crate::io::sites::Sites;
use crate::io::table::records::lines;
use crate::layout::Layout;

pub(super) const FORMAT: Format = Format {
    extensions: &["movements", "bonnmotion"],
    write: Some(write),
    write_walk: Some(|start, later, _, sink| write_walk(start, later, sink)),
    is_for_simulator: true,
    ..Format::new(
        "bonnmotion",
        "A BonnMotion file, as INET's BonnMotionMobility reads it",
        // It looks like a table of numbers, so it is known by its name or by every line starting at time 0.
        |input, options| options.x.is_none() && (is_named(input) || dimension(input).is_some()),
        Reader::Sites(read),
    )
};

fn is_named(input: &Input) -> bool {
    input.name.ends_with(".movements")
}

fn nodes(text: &str) -> impl Iterator<Item = (u32, &str)> {
    lines(text).filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '`']))
}

/// The time and position of a line's first waypoint, if all its waypoints are whole and in order of time.
fn first_waypoint(line: &str, dimension: usize) -> Option<(f64, [f64; 3])> {
    let mut first = [0.0; 4];
    let mut latest = f64::NEG_INFINITY;
    let mut count = 0;
    for word in line.split_whitespace() {
        let value = word.parse().ok().filter(|value: &f64| value.is_finite())?;
        if count <= dimension {
            first[count] = value;
        }
        if count % (dimension + 1) == 0 {
            latest = (value >= latest).then_some(value)?;
        }
        count += 1;
    }
    let [time, position @ ..] = first;
    (count % (dimension + 1) == 0).then_some((time, position))
}

/// The dimension in which every line is a list of waypoints.
fn dimension(input: &Input) -> Option<usize> {
    let text = input.text();
    nodes(text).next()?;
    let fits = |&dimension: &usize| {
        nodes(text).all(|(_, line)| {
            first_waypoint(line, dimension).is_some_and(|(time, _)| time == 0.0 || is_named(input))
        })
    };
    let lowest = if text.starts_with("#3D") { 3 } else { 2 };
    (lowest..=3).find(fits)
}

fn read(input: &Input, options: &ReadOptions) -> Result<Sites> {
    options.forbid_coordinate_columns("a simulator's file")?;
    Selection::new(&[], 0, options, &[])?;
    let dimension = dimension(input).ok_or_else(|| {
        let broken = nodes(input.text()).find(|(_, line)| first_waypoint(line, 2).is_none());
        let place = broken.map_or_else(String::new, |(line, _)| format!("line {line}: "));
        Error::file(format!("{place}a BonnMotion file needs a line of waypoints, time x y, for each node, in order of time"))
    })?;
    let mut sites = Sites::new(dimension, "line");
    sites.lengths = true;
    sites.say("read as a BonnMotion file: each node's first waypoint");
    for (line, text) in nodes(input.text()) {
        if let Some((_, position)) = first_waypoint(text, dimension) {
            sites.push(line, position)?;
        }
    }
    Ok(sites)
}

fn write(layout: &Layout, _: &WriteOptions, sink: &mut Sink) -> Result<Vec<Note>> {
    write_walk(layout, &mut std::iter::empty(), sink)?;
    let has_z = axes(layout) == 3;
    Ok(Vec::from_iter(has_z.then(|| {
        Note::info("the waypoints have z, so set is3D = true in INET's BonnMotionMobility")
    })))
}

/// A line holds one node at all times, so the whole walk is gathered first.
fn write_walk(start: &Layout, later: &mut Moments, sink: &mut Sink) -> Result<()> {
    let axes = axes(start);
    let mut steps = Vec::new();
    for moment in later {
        let (time, layout) = moment?;
        memory::push(&mut steps, (time, layout.pattern))?;
    }
    let dimension = start.pattern.dimension();
    for node in 0..start.pattern.count() {
        let mut position = start.position(node);
        sink.write_all(b"0.0 ")?;
        numbers(sink, &position[..axes], " ")?;
        for (time, pattern) in &steps {
            position[..dimension]
                .copy_from_slice(&pattern.coords()[node * dimension..][..dimension]);
            write!(sink, " {time:?} ")?;
            numbers(sink, &position[..axes], " ")?;
        }
        sink.write_all(b"\n")?;
    }
    Ok(())
}
