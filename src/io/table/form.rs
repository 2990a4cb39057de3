//! The form of a table: its separator, its header, its columns and its decimal sign.

use super::columns::Table;
use super::number;
use super::position::{Columns, Plane};
use super::records::{Record, Separator};
use super::unnamed::{self, Export};
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::io::options::{Decimal, ReadOptions};
use crate::io::selection::find;
use crate::io::text::excerpt;

/// A header further down than this is not looked for.
const TITLE_LINES: usize = 100;

/// How to read a table.
pub(super) struct Form {
    /// Empty if there is no header.
    pub header: Vec<String>,
    /// The first line that may hold data.
    pub first_line: u32,
    /// The number of cells in a whole row.
    pub width: usize,
    pub columns: Columns,
    pub separator: Separator,
    /// The well-known kind of table whose header stands in for the missing one.
    pub export: Option<&'static Export>,
}

/// The records that are no comments.
pub(super) fn data<'s, 'a>(records: &'s [Record<'a>]) -> Vec<&'s Record<'a>> {
    records.iter().filter(|record| !record.comment).collect()
}

/// How many of a record's cells hold a number.
fn numbers(record: &Record) -> usize {
    record
        .cells
        .iter()
        .filter(|cell| number::is_number(cell))
        .count()
}

/// The first records of a text, as one separator splits them.
type Sample<'a> = (Separator, Vec<Record<'a>>);

/// The form of a table, and the one of its `samples` whose separator fits.
pub(super) fn form<'s, 'a>(
    samples: &'s [Sample<'a>],
    options: &ReadOptions,
) -> Result<(Form, &'s [Record<'a>])> {
    let (mut form, sample) = form_of_plane(samples, options)?;
    if let Some(name) = &options.z {
        form.columns.z = Some(find(&form.header, form.width, name)?);
    }
    Ok((form, sample))
}

fn form_of_plane<'s, 'a>(
    samples: &'s [Sample<'a>],
    options: &ReadOptions,
) -> Result<(Form, &'s [Record<'a>])> {
    for (separator, sample) in samples {
        // A header of one cell shows only that the separator is not in it.
        let narrowest = if *separator == Separator::None || samples.len() == 1 {
            1
        } else {
            2
        };
        if let Some(form) = form_by_names(*separator, sample, narrowest, options)? {
            return Ok((form, sample));
        }
    }
    // No names help, so the separator that yields the most rows of numbers is the one. Among
    // equals, the one that leaves the fewest other cells; then spaces, for `1,5 200,5`.
    let score = |(separator, sample): &&Sample| {
        let rows = data(sample);
        let pairs = rows.iter().filter(|row| numbers(row) >= 2).count();
        let singles = rows
            .iter()
            .filter(|row| row.width() == 1 && numbers(row) == 1)
            .count();
        // Without numbers, only the wording of the error is at stake: take what lines up.
        let width = rows.first().map_or(0, |row| row.width());
        let lined_up = rows
            .iter()
            .filter(|row| pairs + singles == 0 && width > 1 && row.width() == width)
            .count();
        let others: usize = rows.iter().map(|row| row.width() - numbers(row)).sum();
        (
            pairs,
            singles,
            lined_up,
            std::cmp::Reverse(others),
            *separator != Separator::Sign(b','),
        )
    };
    match samples.iter().rev().max_by_key(score) {
        Some((separator, sample)) => Ok((form_by_numbers(*separator, sample, options)?, sample)),
        None => Err(Error::file("it holds no table")),
    }
}

/// The names in a header, one for each column of the `rows` below it.
fn names(record: &Record, separator: Separator, rows: &[&Record]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for cell in &record.cells[..record.width()] {
        match names.last_mut() {
            // In `x (m)  y (m)`, the unit is no column.
            Some(last) if separator == Separator::Spaces && cell.starts_with(['(', '[']) => {
                last.push(' ');
                last.push_str(cell);
            }
            _ => names.push(cell.to_string()),
        }
    }
    // R's write.table gives its row numbers no name.
    let counts = |(row, id): (&&Record, u64)| {
        row.width() == names.len() + 1 && row.cell(0).parse() == Ok(id)
    };
    if rows.len() > 1 && rows.iter().zip(1..).all(counts) {
        names.insert(0, String::new());
    }
    names
}

/// Looks for the last line above the data whose cells name a position.
fn form_by_names(
    separator: Separator,
    sample: &[Record],
    narrowest: usize,
    options: &ReadOptions,
) -> Result<Option<Form>> {
    let mut found: Option<Form> = None;
    for (index, record) in sample.iter().enumerate().take(TITLE_LINES) {
        if let Some(form) = &found
            && !record.comment
            && form.columns.position(record, Decimal::Point).is_some()
        {
            break;
        }
        if record.width() < narrowest || 2 * numbers(record) > record.width() {
            continue;
        }
        let rows = data(&sample[index + 1..]);
        let header = names(record, separator, &rows);
        // A comment or a title is a header only if the next row has as many cells.
        let lines_up = rows.first().is_some_and(|row| row.width() == header.len());
        if (record.comment && !lines_up) || (rows.is_empty() && index > 0) {
            continue;
        }
        // A column's number fits any line, and so cannot show which one is the header.
        let by_number = [&options.x, &options.position]
            .into_iter()
            .flatten()
            .any(|name| name.parse::<usize>().is_ok());
        let table = Table::new(&header, &rows);
        let columns = match table.chosen(options) {
            Ok(None) => table.named()?,
            Ok(columns) if !by_number => columns,
            Ok(_) | Err(_) => None,
        };
        // Split at its spaces, a title such as "x and y in metres" has more cells than the rows.
        let prose =
            separator == Separator::Spaces && rows.iter().all(|row| row.width() < header.len());
        if let Some(columns) = columns.filter(|_| rows.is_empty() || !prose) {
            let width = header
                .len()
                .max(record.cells.len() * usize::from(separator != Separator::Spaces));
            found = Some(Form {
                header,
                first_line: record.line + 1,
                width,
                columns,
                separator,
                export: None,
            });
        }
    }
    Ok(found)
}

/// Finds where the data begins by its numbers, for a table whose header names no position.
fn form_by_numbers(separator: Separator, sample: &[Record], options: &ReadOptions) -> Result<Form> {
    let records = data(sample);
    let most = records
        .iter()
        .map(|record| numbers(record))
        .max()
        .unwrap_or(0);
    // A title may hold a year, so data starts where a row looks like most of the later ones.
    let usual = records
        .get(records.len() / 2)
        .map_or(0, |record| record.width());
    let is_data =
        |record: &&Record| most > 0 && numbers(record) >= most.min(2) && record.width() >= usual;
    let start = records.iter().position(is_data);
    let start = start.or_else(|| {
        records
            .iter()
            .position(|record| most > 0 && numbers(record) == most)
    });
    let (above, rows) = records.split_at(start.unwrap_or(records.len().min(1)));
    let Some(first) = rows.first().or(above.first()) else {
        return Err(Error::file("it is empty"));
    };
    let is_header = |record: &&&Record| {
        numbers(record) == 0 && record.width() >= first.width() && first.width() > 1
    };
    let header = above
        .iter()
        .rev()
        .find(is_header)
        .filter(|record| separator != Separator::Spaces || record.width() == first.width());
    let first_line = header.map_or(first.line, |record| record.line + 1);
    let export = header
        .is_none()
        .then(|| unnamed::export(rows, separator))
        .flatten();
    let header = match export {
        Some(export) => export.header.split(' ').map(String::from).collect(),
        None => header.map_or_else(Vec::new, |record| names(record, separator, rows)),
    };
    let table = Table::new(&header, rows);
    // Columns with the right names and no numbers are read, so that the error can show what they hold.
    let by_names_alone = || Table::new(&header, &[]).named().ok()?;
    let columns = match table
        .chosen(options)?
        .or_else(|| table.spelled())
        .or_else(by_names_alone)
    {
        Some(columns) => columns,
        None if start.is_none() && header.is_empty() => {
            let line = excerpt(&first.cells.join(" "));
            return Err(Error::file(format!(
                "no positions found; line {} reads \"{line}\". Expected are columns such as x and y, or longitude and latitude",
                first.line
            )));
        }
        None if header.is_empty() => unnamed::columns(rows)?,
        None => return Err(unnamed::refusal(&header, rows)),
    };
    let width = if header.is_empty() {
        usual.max(first.width())
    } else {
        header.len()
    };
    Ok(Form {
        header,
        first_line,
        width,
        columns,
        separator,
        export,
    })
}

/// The decimal sign of a table's coordinates.
pub(super) fn decimal(form: &Form, rows: &[&Record], notes: &mut Vec<Note>) -> Result<Decimal> {
    // An angle's minutes and seconds settle their own decimal sign.
    let mut indices = match form.columns.plane {
        Plane::Split(ref angles) => angles.iter().map(|angle| angle.degrees).collect(),
        _ => form.columns.indices(),
    };
    indices.extend(form.columns.z);
    let cells = rows.iter().flat_map(|row| {
        indices
            .iter()
            .map(|&column| (row.line, form.columns.cell(row, column)))
    });
    let cells: Vec<_> = cells.filter(|(_, cell)| number::is_number(cell)).collect();
    let shown = |sign| {
        cells
            .iter()
            .any(|(_, cell)| number::evidence(cell) == Some(sign))
    };
    let open = |sign: char| {
        cells
            .iter()
            .find(|(_, cell)| cell.contains(sign) && number::evidence(cell).is_none())
    };
    let unclear = |(line, cell): &(u32, &str)| {
        Err(Error::file(format!(
            "line {line}: {cell} could have decimals or thousands. Say which sign is the decimal one, with `decimal=point` or `decimal=comma`"
        )))
    };
    match (
        shown(Decimal::Point),
        shown(Decimal::Comma),
        open('.'),
        open(','),
    ) {
        (true, true, Some(cell), _) | (true, true, _, Some(cell)) => unclear(cell),
        (false, true, ..) => Ok(Decimal::Comma),
        (false, false, Some(_), Some(cell)) => unclear(cell),
        (false, false, None, Some(cell)) if form.separator == Separator::Sign(b',') => {
            unclear(cell)
        }
        (false, false, None, Some((_, cell))) => {
            notes.push(Note::info(format!("the comma in {cell} is read as the decimal sign; `decimal=point` reads it as thousands")));
            Ok(Decimal::Comma)
        }
        _ => Ok(Decimal::Point),
    }
}
