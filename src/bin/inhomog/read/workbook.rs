//! Excel workbooks (xlsx).

use std::borrow::Cow;
use std::io::{Cursor, Read};

use calamine::{DataRef, Reader, Xlsx};

use super::records::{COLUMNS, Record, trim};
use super::{Choices, Sites, number, table};
use crate::failure::{Failure, Outcome};
use crate::text::{excerpt, fold, hint, list};

/// A full sheet of a million positions unpacks to about half of this.
const UNPACKED_BYTES: u64 = 256 << 20;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

fn damaged(error: impl std::fmt::Display) -> Failure {
    Failure::work(format!(
        "this zip archive is no xlsx workbook that can be read ({error}). Unpack it, or save it as xlsx or CSV"
    ))
}

pub fn read(bytes: &[u8], choices: &Choices) -> Outcome<Sites> {
    check_size(bytes)?;
    // The workbook reader trusts the indices in a file, and panics on those that are wrong.
    let hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(|_| {}));
    let sites = std::panic::catch_unwind(|| read_sheets(bytes, choices));
    std::panic::set_hook(hook);
    sites.unwrap_or_else(|_| Err(damaged("its cells are damaged")))
}

/// An archive states its sizes, but only unpacking shows whether they are true.
fn check_size(bytes: &[u8]) -> Outcome {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut room = UNPACKED_BYTES;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let size = match entry.size() {
            stated if stated > room => stated,
            _ => std::io::copy(&mut entry.take(room + 1), &mut std::io::sink()).map_err(damaged)?,
        };
        room = room.checked_sub(size).ok_or_else(|| {
            let limit = UNPACKED_BYTES >> 20;
            Failure::work(format!("the workbook is larger than the limit of {limit} MiB when unpacked. Save the sheet as CSV"))
        })?;
    }
    Ok(())
}

fn read_sheets(bytes: &[u8], choices: &Choices) -> Outcome<Sites> {
    let mut workbook = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let names = workbook.sheet_names();
    let quoted = |name: &String| format!("\"{}\"", excerpt(name));
    if let Some(wanted) = &choices.sheet {
        let Some(name) = names.iter().find(|name| fold(name) == fold(wanted)) else {
            return Err(Failure::usage(format!(
                "no sheet is named \"{wanted}\". {}The sheets are {}",
                hint(wanted, names.iter().map(String::as_str)),
                list(names.iter().map(quoted))
            )));
        };
        return read_sheet(&mut workbook, name, choices);
    }
    let mut found = Vec::new();
    let mut failures = Vec::new();
    for name in &names {
        match read_sheet(&mut workbook, name, choices) {
            Ok(sites) => found.push((name, sites)),
            Err(failure) => failures.push(failure.about(format!("sheet {}", quoted(name)))),
        }
    }
    // A cover sheet with a stray number reads as a line of points; real tables go first.
    if found.iter().any(|(_, sites)| sites.dimension > 1) {
        found.retain(|(_, sites)| sites.dimension > 1);
    }
    if found.len() > 1 {
        let names = list(found.iter().map(|(name, _)| quoted(name)));
        return Err(Failure::work(format!(
            "the sheets {names} all hold positions. Choose one with --sheet"
        )));
    }
    let Some((name, mut sites)) = found.pop() else {
        let messages = failures.iter().filter_map(|failure| match failure {
            Failure::Usage(message) | Failure::Work(message) => Some(message.as_str()),
            Failure::ClosedPipe => None,
        });
        return Err(match messages.take(5).collect::<Vec<_>>().join("; ") {
            none if none.is_empty() => damaged("it has no sheets"),
            all => Failure::Work(all),
        });
    };
    if names.len() > 1 {
        sites
            .notes
            .insert(0, format!("sheet {} is read", quoted(name)));
    }
    Ok(sites)
}

fn read_sheet(workbook: &mut Workbook, name: &str, choices: &Choices) -> Outcome<Sites> {
    let mut cells = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut open: Option<Record> = None;
    let mut ended = false;
    let rows = std::iter::from_fn(|| {
        if ended {
            return None;
        }
        loop {
            let cell = match cells.next_cell() {
                Ok(Some(cell)) => cell,
                Ok(None) => break,
                Err(error) => return Some(Err(damaged(error))),
            };
            let (row, column) = cell.get_position();
            let text = text(cell.get_value());
            let line = row.saturating_add(1);
            let column = column as usize;
            if text.is_empty() || column >= COLUMNS {
                continue;
            }
            let finished = open.take_if(|record| record.line != line);
            let record = open.get_or_insert_with(|| Record {
                line,
                ..Record::default()
            });
            record
                .cells
                .resize(record.cells.len().max(column + 1), Cow::Borrowed(""));
            record.comment |= column == 0 && text.starts_with("# ");
            record.cells[column] = Cow::Owned(text);
            if finished.is_some() {
                return finished.map(Ok);
            }
        }
        ended = true;
        open.take().map(Ok)
    });
    table::read_records(rows, choices, "row")
}

fn text(value: &DataRef) -> String {
    match value {
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) => number::unmistakable(*value),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            trim(text).into()
        }
        DataRef::SharedString(text) => trim(text).into(),
        DataRef::Bool(value) => value.to_string(),
        DataRef::DateTime(_) => "a date".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}
