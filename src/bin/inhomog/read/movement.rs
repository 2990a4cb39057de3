//! The starting positions in simulators' files: ns-2, BonnMotion and OMNeT++ ini.

use std::collections::BTreeMap;

use super::number::{Decimal, coordinate};
use super::records::lines;
use super::{Sites, Tally};
use crate::failure::{Failure, Outcome};
use crate::text::excerpt;

/// A file's kind shows within so many lines.
const FIRST_LINES: usize = 200;

/// One line that sets one coordinate of one node: its module, its index, the axis and the value.
type Setting<'a> = (&'a str, u64, usize, &'a str);

/// `$node_(0) set X_ 1.5`
fn ns2_setting(line: &str) -> Option<Setting<'_>> {
    let mut words = line.split([' ', '\t', ';']).filter(|word| !word.is_empty());
    let (name, index) = words
        .next()?
        .strip_prefix('$')?
        .strip_suffix(')')?
        .split_once('(')?;
    words
        .next()
        .filter(|word| word.eq_ignore_ascii_case("set"))?;
    let axis = words.next()?;
    let axis = ["X_", "Y_", "Z_"]
        .iter()
        .position(|name| name.eq_ignore_ascii_case(axis))?;
    Some((name, index.parse().ok()?, axis, words.next().unwrap_or("")))
}

/// `*.host[0].mobility.initialX = 1.5m`
fn ini_setting(line: &str) -> Option<Setting<'_>> {
    let (key, value) = line.split('#').next()?.split_once('=')?;
    let (path, parameter) = key.trim().rsplit_once('.')?;
    let axis = ["initialX", "initialY", "initialZ"]
        .iter()
        .position(|name| name.eq_ignore_ascii_case(parameter))?;
    let (module, index) = path
        .rsplit_once('[')
        .and_then(|(module, rest)| Some((module, rest.split_once(']')?.0)))
        .unwrap_or((path, "0"));
    Some((module, index.parse().ok()?, axis, value.trim()))
}

/// Reads an ns-2 or ini file, or returns `None` for any other text.
pub fn read_settings(text: &str) -> Option<Outcome<Sites>> {
    let parsers: [fn(&str) -> Option<Setting>; 2] = [ns2_setting, ini_setting];
    let seen = |parse: &fn(&str) -> Option<Setting>| {
        lines(text)
            .take(FIRST_LINES)
            .any(|(_, line)| parse(line).is_some())
    };
    let parse = parsers.into_iter().find(seen)?;
    Some(gather(
        lines(text).filter_map(|(number, line)| Some((number, parse(line)?))),
    ))
}

fn gather<'a>(settings: impl Iterator<Item = (u32, Setting<'a>)>) -> Outcome<Sites> {
    let mut nodes: BTreeMap<_, (u32, [Option<f64>; 3])> = BTreeMap::new();
    for (line, (module, index, axis, text)) in settings {
        let Some((value, _)) = coordinate(text, Decimal::Point) else {
            return Err(Failure::work(format!(
                "line {line}: \"{}\" is not a number of metres",
                excerpt(text)
            )));
        };
        let earlier =
            nodes.entry((module, index)).or_insert((line, [None; 3])).1[axis].replace(value);
        if earlier.is_some_and(|earlier| earlier != value) {
            return Err(Failure::work(format!(
                "line {line} gives node {index} a second starting position. Keep one layout in the file"
            )));
        }
    }
    let mut sites = Sites::new(3, "line");
    let mut missing = Tally::default();
    for (line, position) in nodes.into_values() {
        match position {
            [Some(x), Some(y), z] => sites.push(line, [x, y, z.unwrap_or(0.0)])?,
            _ => missing.add(line),
        }
    }
    sites.note(&missing, "node", "without both x and y left out");
    Ok(sites)
}

/// The waypoints on a line of a BonnMotion file, if they are whole and in order of time.
fn waypoints(line: &str, dimension: usize) -> Option<Vec<f64>> {
    let numbers = line
        .split_whitespace()
        .map(|word| word.parse().ok().filter(|value: &f64| value.is_finite()));
    let numbers: Vec<f64> = numbers.collect::<Option<_>>()?;
    let in_order = numbers.iter().step_by(dimension + 1).is_sorted();
    (numbers.len().is_multiple_of(dimension + 1) && in_order).then_some(numbers)
}

/// Reads a BonnMotion file (`t x y t x y ...`, a node a line), or returns `None` for other text.
///
/// It looks like a table of numbers, so it is known by its name or by every line starting at time 0.
pub fn read_bonnmotion(text: &str, named: bool) -> Option<Outcome<Sites>> {
    let nodes =
        || lines(text).filter(|(_, line)| !line.is_empty() && !line.starts_with(['#', '`']));
    let fits = |&dimension: &usize| {
        let mut first = nodes().take(FIRST_LINES).peekable();
        first.peek().is_some()
            && first.all(|(_, line)| {
                waypoints(line, dimension).is_some_and(|numbers| named || numbers[0] == 0.0)
            })
    };
    let marked_3d = text.starts_with("#3D");
    let Some(dimension) = [2, 3].into_iter().skip(usize::from(marked_3d)).find(fits) else {
        return named.then(|| Err(Failure::work("a BonnMotion file needs a line of waypoints `time x y` for each node, in order of time")));
    };
    let mut sites = Sites::new(dimension, "line");
    sites
        .notes
        .push("read as a BonnMotion file: each node's first waypoint".into());
    for (line, text) in nodes() {
        let Some(numbers) = waypoints(text, dimension).filter(|numbers| named || numbers[0] == 0.0)
        else {
            return named.then(|| {
                Err(Failure::work(format!(
                    "line {line} is not a list of waypoints in order of time"
                )))
            });
        };
        let mut position = [0.0; 3];
        position[..dimension].copy_from_slice(&numbers[1..=dimension]);
        if let Err(failure) = sites.push(line, position) {
            return Some(Err(failure));
        }
    }
    Some(Ok(sites))
}
