//! Tables whose header does not help, or that have none: what their numbers tell.

use std::collections::HashMap;

use super::number;
use super::position::{Columns, Plane};
use super::records::{Record, Separator};
use crate::base::error::{Error, Result};
use crate::io::options::Decimal;
use crate::io::selection::label;
use crate::io::text::list;

/// A kind of table that is published without its header.
pub(super) struct Export {
    pub title: &'static str,
    pub header: &'static str,
    recognizes: fn(&[&Record], Separator) -> bool,
}

const EXPORTS: [Export; 2] = [
    Export {
        title: "an export of OpenCelliD",
        header: "radio mcc net area cell unit lon lat range samples changeable created updated averageSignal",
        recognizes: |rows, _| {
            let is_cell = |row: &&Record| {
                (13..=14).contains(&row.width())
                    && ["GSM", "UMTS", "LTE", "CDMA", "NR"].contains(&row.cell(0))
            };
            2 * rows.iter().filter(|row| is_cell(row)).count() > rows.len()
        },
    },
    Export {
        title: "the positions of Cooja's mobility plugin",
        header: "node time x y",
        recognizes: |rows, separator| separator == Separator::Spaces && is_node_and_time(rows),
    },
];

pub(super) fn export(rows: &[&Record], separator: Separator) -> Option<&'static Export> {
    EXPORTS
        .iter()
        .find(|export| (export.recognizes)(rows, separator))
}

fn value(row: &Record, column: usize) -> Option<f64> {
    number::coordinate(row.cell(column), Decimal::Point).map(|(value, _)| value)
}

/// Whether rows of four numbers begin with a node and a time: every node starts at the same time, and goes on to later ones.
fn is_node_and_time(rows: &[&Record]) -> bool {
    let mut latest = HashMap::new();
    let start = rows.first().and_then(|row| value(row, 1));
    let fits = |row: &&Record| match (row.width(), row.cell(0).parse::<u64>(), value(row, 1)) {
        (4, Ok(node), Some(time)) => latest
            .insert(node, time)
            .map_or(Some(time) == start, |before| before < time),
        _ => false,
    };
    rows.len() > 1 && rows.iter().all(fits)
}

/// The columns that hold a number in most rows.
fn numeric(rows: &[&Record]) -> Vec<usize> {
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let numbers = |column| {
        rows.iter()
            .filter(|row| number::is_number(row.cell(column)))
            .count()
    };
    (0..width)
        .filter(|&column| 2 * numbers(column) > rows.len())
        .collect()
}

fn whole_numbers(rows: &[&Record], column: usize) -> Option<Vec<u64>> {
    rows.iter()
        .map(|row| row.cell(column).parse().ok())
        .collect()
}

/// Whether the first of the numeric `columns` numbers the rows, or `None` if it may as well be x.
fn is_id(rows: &[&Record], columns: &[usize]) -> Option<bool> {
    let Some(mut ids) = whole_numbers(rows, columns[0]) else {
        return Some(false);
    };
    let is_rising = ids.is_sorted_by(|a, b| a < b);
    let next_is_whole = whole_numbers(rows, columns[1]).is_some();
    ids.sort_unstable();
    if !ids.is_sorted_by(|a, b| a < b) || (!is_rising && next_is_whole) {
        return Some(false);
    }
    // Only three columns can be either x, y and z, or an id, x and y; and two rows show no pattern.
    let (&[_, _, last], [first, second, .., highest]) = (columns, &ids[..]) else {
        return Some(true);
    };
    let is_dense = highest - first < 3 * ids.len() as u64;
    let is_even = ids
        .windows(2)
        .all(|pair| pair[1] - pair[0] == second - first);
    let is_level = rows
        .iter()
        .all(|row| value(row, last) == value(rows[0], last));
    match (is_dense, is_level) {
        (true, false) => Some(true),
        // Nodes along a road, all at one height.
        (false, true) => Some(false),
        (false, false) if !is_even && !next_is_whole => Some(true),
        _ => None,
    }
}

/// The columns of a table without a header.
pub(super) fn columns(rows: &[&Record]) -> Result<Columns> {
    let mut columns = numeric(rows);
    if columns.len() > 2 {
        match is_id(rows, &columns) {
            Some(true) => drop(columns.drain(..1)),
            Some(false) => {}
            None => {
                let [a, b, c] = [0, 1, 2].map(|index| columns[index] + 1);
                return Err(Error::file(format!(
                    "there is no header, and column {a} could be x or an id. Choose `x={a}` `y={b}` `z={c}`, or `x={b}` `y={c}`"
                )));
            }
        }
    }
    let is_wide = rows.iter().any(|row| row.width() > 1);
    match columns[..] {
        [x] if !is_wide => Ok(Columns::new(Plane::Line(x), None, rows)),
        [] | [_] => Err(Error::file(
            "no positions found: there is no header, and fewer than two columns hold numbers. For a line, name its column with `x`",
        )),
        [x, y] | [x, y, _] => Ok(Columns::new(
            Plane::Axes {
                columns: [x, y],
                degrees: false,
            },
            columns.get(2).copied(),
            rows,
        )),
        _ => Err(Error::file(format!(
            "there is no header, and the position could be in columns {}. {}",
            list(columns.iter().map(|column| column + 1)),
            likeliest(&[], rows).unwrap_or_else(|| "Choose with `x` and `y`".into())
        ))),
    }
}

/// The refusal of a table whose header names no position.
pub(super) fn refusal(header: &[String], rows: &[&Record]) -> Error {
    let mut candidates = numeric(rows);
    if candidates.len() < 2 {
        candidates = (0..header.len()).collect();
    }
    Error::file(format!(
        "no two columns with numbers are named like x and y, or longitude and latitude. {}\
         Choose with `x` and `y`, or with `position` for one that holds both, among {}",
        likeliest(header, rows).map_or_else(String::new, |advice| advice + ". "),
        list(candidates.iter().map(|&column| label(header, column)))
    ))
}

/// Advice that names the two neighboring columns whose numbers look most like a position: they differ
/// from row to row, and have the most decimals.
fn likeliest(header: &[String], rows: &[&Record]) -> Option<String> {
    let values = |column: usize| rows.iter().filter_map(move |row| value(row, column));
    let decimals = |column: usize| {
        let varies =
            rows.len() == 1 || values(column).any(|other| Some(other) != values(column).next());
        let of_value = |value: f64| {
            value
                .to_string()
                .split_once('.')
                .map_or(0, |(_, digits)| digits.len())
        };
        values(column)
            .map(of_value)
            .max()
            .filter(|_| varies)
            .unwrap_or(0)
    };
    let numeric = numeric(rows);
    let pairs = numeric
        .windows(2)
        .map(|pair| (decimals(pair[0]).min(decimals(pair[1])), [pair[0], pair[1]]));
    let (decimals, [mut x, mut y]) = pairs
        .rev()
        .max_by_key(|(decimals, _)| *decimals)
        .filter(|(decimals, _)| *decimals > 0)?;
    let is_within = |column: usize, bound: f64| values(column).all(|value| value.abs() <= bound);
    if is_within(x, 90.0) && !is_within(y, 90.0) && is_within(y, 180.0) && decimals >= 3 {
        (x, y) = (y, x);
    }
    let mut advice = format!(
        "The likeliest are `x={}` `y={}`",
        label(header, x),
        label(header, y)
    );
    // A thousandth of a degree is a hundred metres.
    if is_within(x, 180.0) && is_within(y, 90.0) && decimals >= 3 {
        advice += " `degrees`, if they are longitude and latitude in that order";
    }
    Some(advice)
}
