//! Any other JSON that holds a table: a list of records, records under their keys, or a list for
//! each column. The table may lie within other objects, as web services answer.

use std::borrow::Cow;

use crate::base::error::{Error, Result};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::json::{Json, NESTING};
use crate::io::options::ReadOptions;
use crate::io::selection::Header;
use crate::io::sites::Sites;
use crate::io::table::records::{COLUMNS, Record};
use crate::io::table::{number, rows, sheets};

pub(super) const FORMAT: Format = Format {
    has_sheets: true,
    ..Format::new(
        "json_records",
        "A list of records in JSON",
        |input, _| input.json.is_some(),
        Reader::Sites(read),
    )
};

/// No more values of a document are tried as tables.
const TABLES: usize = 64;

/// The column that holds a record's key, where records stand under keys.
const KEY: &str = "key";

fn read(input: &Input, options: &ReadOptions) -> Result<Sites> {
    let document = input.document()?;
    let Some(object) = document.single.filter(|value| value.is_object()) else {
        return read_records(document.items().map(|item| (None, item)), options);
    };
    let mut tables = Vec::new();
    find_tables(object, "", 0, &mut tables);
    if tables.is_empty() {
        return read_records([(None, object)].into_iter(), options).map_err(|error| {
            error.about("this JSON is neither GeoJSON, nor a layout file, nor a list of positions")
        });
    }
    // A table that spans the whole document goes before those that lie within its records.
    if let Some((name, table)) = tables.first().filter(|_| options.sheet.is_none())
        && name.is_empty()
    {
        let whole = table.read(options);
        if whole.is_ok() || tables.len() == 1 {
            return whole;
        }
    }
    let names: Vec<_> = tables.iter().map(|(name, _)| name.clone()).collect();
    sheets::read_one(&names, "list", options, |index| {
        tables[index].1.read(options)
    })
}

/// A value that has the shape of a table.
enum Table<'a> {
    /// `[{"x": 1, "y": 2}, ...]` or `[[1, 2], ...]`
    List(Json<'a>),
    /// `{"a": {"x": 1, "y": 2}, ...}`
    Keyed(Json<'a>),
    /// `{"x": [1, ...], "y": [2, ...]}`, or `{"x": {"0": 1, ...}, ...}` as pandas writes by default
    Columns(Json<'a>),
    /// `{"columns": ["x", "y"], "data": [[1, 2], ...]}`
    Split(Json<'a>),
}

/// Adds the tables in and under `object`, with their paths.
fn find_tables<'a>(
    object: Json<'a>,
    path: &str,
    depth: usize,
    tables: &mut Vec<(String, Table<'a>)>,
) {
    let is_nested = |value: Json| value.is_list() || value.is_object();
    let is_column = |value: Json| {
        let is_indexed = value.members().next().is_some_and(|(key, _)| key == "0");
        (value.is_list() || is_indexed)
            && cells(value).next().is_some_and(|first| !is_nested(first))
    };
    let values = || object.members().map(|(_, value)| value).take(TABLES);
    if object.get("columns").is_list()
        && object.get("data").items().next().is_some_and(Json::is_list)
    {
        return tables.push((path.into(), Table::Split(object)));
    }
    if values().count() > 1 && values().all(is_column) {
        // `{"a": [1, 2], "b": [3, 4]}` may as well be two positions under their names.
        let is_axis = |(name, _): (Cow<str>, _)| crate::io::table::names::role(&name).is_some();
        let has_axes = object.members().take(TABLES).any(is_axis);
        return tables.push((
            path.into(),
            if has_axes {
                Table::Columns(object)
            } else {
                Table::Keyed(object)
            },
        ));
    }
    if values().count() > 1 && values().all(Json::is_object) {
        tables.push((path.into(), Table::Keyed(object)));
        // Records have the same members. Unlike objects are the parts of an answer, and may hold tables.
        let mut first_names = values().map(|value| value.members().next().map(|(name, _)| name));
        let first = first_names.next();
        if values().count() == TABLES
            || (first == first_names.next()
                && !values().any(|value| value.members().any(|(_, inner)| is_table(inner))))
        {
            return;
        }
    }
    for (name, value) in object.members().take(TABLES) {
        let path = if path.is_empty() {
            name.into_owned()
        } else {
            format!("{path}.{name}")
        };
        if tables.len() < TABLES && is_table(value) {
            tables.push((path, Table::List(value)));
        } else if tables.len() < TABLES && value.is_object() && depth < NESTING {
            find_tables(value, &path, depth + 1, tables);
        }
    }
}

fn is_table(value: Json) -> bool {
    value
        .items()
        .next()
        .is_some_and(|first| first.is_list() || first.is_object())
}

/// The items of a list, or the values of an object.
fn cells(value: Json<'_>) -> impl Iterator<Item = Json<'_>> {
    value.items().chain(value.members().map(|(_, cell)| cell))
}

impl Table<'_> {
    fn read(&self, options: &ReadOptions) -> Result<Sites> {
        match *self {
            Self::List(list) => read_records(list.items().map(|item| (None, item)), options),
            Self::Keyed(object) => read_records(
                object.members().map(|(key, item)| (Some(key), item)),
                options,
            ),
            Self::Columns(object) => {
                let columns = || object.members().take(COLUMNS);
                let names = columns().map(|(name, _)| name).collect();
                let mut columns: Vec<_> = columns().map(|(_, column)| cells(column)).collect();
                let rows = std::iter::from_fn(|| {
                    let row: Vec<_> = columns.iter_mut().map(Iterator::next).collect();
                    let has_any = row.iter().any(Option::is_some);
                    has_any.then(|| {
                        row.into_iter()
                            .map(|value| cell(value.unwrap_or(Json::NULL)))
                            .collect()
                    })
                });
                read_rows(names, rows, options)
            }
            Self::Split(object) => read_rows(
                row(object.get("columns")),
                object.get("data").items().map(row),
                options,
            ),
        }
    }
}

type Row<'a> = Vec<Cow<'a, str>>;

/// A value as a cell. JSON's numbers have a decimal point, whatever its strings have.
fn cell(value: Json) -> Cow<str> {
    match value
        .number()
        .filter(|_| value.string().is_none() && value.0.contains('.'))
    {
        Some(number) => number::unmistakable(number).into(),
        None => value.cell(),
    }
}

fn row(list: Json) -> Row {
    list.items().take(COLUMNS).map(cell).collect()
}

/// Reads records, each perhaps under a key. A member may first appear in the last, so the names take a pass of their own.
fn read_records<'a>(
    records: impl Iterator<Item = (Option<Cow<'a, str>>, Json<'a>)> + Clone,
    options: &ReadOptions,
) -> Result<Sites> {
    let mut header = Header::default();
    for (key, record) in records.clone().filter(|(_, record)| record.is_object()) {
        record.flatten(&mut |name, _| header.add(&name));
        if key.is_some() {
            header.add(KEY);
        }
    }
    let rows = records.map(|(key, record)| {
        if record.is_list() {
            return row(record);
        }
        let mut values = Vec::from_iter(key.map(|key| (KEY.into(), key)));
        record.flatten(&mut |name, value| {
            if values.len() < COLUMNS {
                values.push((name, cell(value)));
            }
        });
        header.arrange(values.into_iter())
    });
    read_rows(
        header
            .names
            .iter()
            .map(|name| name.clone().into())
            .collect(),
        rows,
        options,
    )
}

fn read_rows<'a>(
    names: Row<'a>,
    rows: impl Iterator<Item = Row<'a>>,
    options: &ReadOptions,
) -> Result<Sites> {
    let header = (!names.is_empty()).then_some((0, names));
    let records = header.into_iter().chain((1..).zip(rows));
    let records = records.map(|(line, cells)| {
        Ok::<_, Error>(Record {
            line,
            cells,
            comment: false,
        })
    });
    rows::read_records(records, options, "item")
}
