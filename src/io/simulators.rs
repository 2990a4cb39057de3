//! What the simulators' formats share. ns-2 and ini files set one coordinate of one node a line.

use std::collections::HashSet;

use super::description::Description;
use super::options::ReadOptions;
use super::selection::Selection;
use super::sites::{Sites, Tally};
use super::table::records::lines;
use crate::base::error::{Error, Result};
use crate::layout::{Layout, Values};

/// How many coordinates a simulator is given: z only where there is one.
pub(super) fn axes(layout: &Layout) -> usize {
    if layout.heights.is_some() {
        3
    } else {
        layout.pattern.dimension().max(2)
    }
}

/// Whether any line of a text is a setting. Beyond the first lines, one must have `mark` as it is spelled.
pub(super) fn has_setting(text: &str, mark: &str, is_setting: impl Fn(&str) -> bool) -> bool {
    const FIRST_LINES: usize = 200;
    let is_marked = memchr::memmem::find(text.as_bytes(), mark.as_bytes()).is_some();
    let searched = if is_marked { usize::MAX } else { FIRST_LINES };
    lines(text).take(searched).any(|(_, line)| is_setting(line))
}

/// In place of the index of a module that is no vector.
pub(super) const NO_INDEX: u64 = u64::MAX;

/// One coordinate of one node.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    /// The node: the name of its vector, and its index there.
    pub node: (&'a str, u64),
    pub axis: usize,
    /// NaN for an expression, which only the simulator can evaluate.
    pub value: f64,
    pub line: u32,
    /// Of two settings of one coordinate, that of the lower rank holds, and then the earlier one.
    pub rank: u8,
    /// The line sets other nodes too, so it is no contradiction if another line sets this one.
    pub is_shared: bool,
}

/// The nodes that `settings` place, by vector and index. Where that order would not tell which node
/// is which, they get the columns `vector` and `node`.
pub(super) fn gather(
    mut settings: Vec<Setting>,
    text: &str,
    options: &ReadOptions,
) -> Result<Sites> {
    options.forbid_coordinate_columns("a simulator's file")?;
    settings
        .sort_unstable_by_key(|setting| (setting.node, setting.axis, setting.rank, setting.line));
    let nodes = || settings.chunk_by(|a, b| a.node == b.node);
    let is_placed =
        |node: &&[Setting]| (0..2).all(|axis| coordinate(node, axis).is_some_and(f64::is_finite));
    let placed = || nodes().filter(is_placed).map(|node| node[0].node);

    let header = ["vector", "node"].map(String::from);
    let first_vector = placed().next().map(|(vector, _)| vector);
    let needed = if placed().any(|(vector, _)| Some(vector) != first_vector) {
        &header[..]
    } else if placed()
        .zip(0..)
        .any(|((_, index), expected)| index != expected && index != NO_INDEX)
    {
        &header[1..]
    } else {
        &[]
    };
    let mut selection = Selection::new(&header, header.len(), options, needed)?;

    let mut sites = Sites::new(3, "line");
    let mut missing = Tally::default();
    let mut unknown_z = Tally::default();
    for node in nodes() {
        check_agreement(node)?;
        let (vector, index) = node[0].node;
        let index = if index == NO_INDEX {
            String::new()
        } else {
            index.to_string()
        };
        let cell = |column: usize| [vector, &index][column];
        let line = node
            .iter()
            .map(|setting| (setting.is_shared, setting.line))
            .min()
            .unwrap_or_default()
            .1;
        if !selection.accepts(cell) {
            continue;
        }
        if !is_placed(&node) {
            missing.add(line);
            continue;
        }
        let mut position = [0, 1, 2].map(|axis| coordinate(node, axis).unwrap_or(0.0));
        if position[2].is_nan() {
            unknown_z.add(line);
            position[2] = 0.0;
        }
        sites.push(line, position)?;
        selection.keep(cell)?;
    }
    sites.columns = selection.finish()?;
    sites.note(
        &missing,
        "node",
        "without a number for both x and y at the start left out",
    );
    sites.note(&unknown_z, "node", "whose z is an expression put at z = 0");
    sites.lengths = true;
    sites.description = Description::from_comments(text);
    Ok(sites)
}

/// The value that holds among a node's sorted settings.
fn coordinate(node: &[Setting], axis: usize) -> Option<f64> {
    node.iter()
        .find(|setting| setting.axis == axis)
        .map(|setting| setting.value)
}

/// Refuses a node that is given two positions, as in a file of several layouts.
fn check_agreement(node: &[Setting]) -> Result<()> {
    let own = || node.iter().filter(|setting| !setting.is_shared);
    for (earlier, later) in own().zip(own().skip(1)) {
        if (earlier.axis, earlier.rank) == (later.axis, later.rank)
            && earlier.value.total_cmp(&later.value).is_ne()
        {
            return Err(Error::file(format!(
                "line {} gives node {} a second starting position. Keep one layout in the file, or choose an ini file's section with `sheet`",
                later.line, later.node.1
            )));
        }
    }
    Ok(())
}

/// The numbers in the layout's column `node`, if they tell apart the nodes of each of `vectors`.
pub(super) fn node_numbers<'a>(
    layout: &'a Layout,
    vectors: Option<&[String]>,
) -> Option<&'a [i64]> {
    let Values::Integers(numbers) = layout.find_column("node")?.values() else {
        return None;
    };
    let mut seen = HashSet::new();
    let is_new = |(node, &number): (usize, &i64)| {
        number >= 0 && seen.insert((vectors.map(|names| &names[node]), number))
    };
    numbers.iter().enumerate().all(is_new).then_some(numbers)
}
