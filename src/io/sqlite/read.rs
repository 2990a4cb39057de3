//! The tables of a database, row by row.

use std::borrow::Cow;

use super::record::{self, FILE_HEADER_BYTES, INTERIOR, LEAF, Value, take_varint};
use crate::base::error::{Error, Result};
use crate::base::{memory, progress};

/// SQLite's own limits on the depth of a table's tree, and on its columns.
const DEPTH: usize = 20;
const COLUMNS: usize = 2000;

pub(in crate::io) struct Database<'a> {
    bytes: &'a [u8],
    page_bytes: usize,
    /// A page's bytes without those that extensions reserve.
    usable: usize,
}

pub(in crate::io) struct Table {
    pub columns: Vec<String>,
    root: usize,
    /// The column that stands for the row's number.
    key: Option<usize>,
}

impl Table {
    pub(in crate::io) fn column(&self, name: &str) -> Result<usize> {
        let found = self
            .columns
            .iter()
            .position(|own| own.eq_ignore_ascii_case(name));
        found.ok_or_else(damaged)
    }
}

fn damaged() -> Error {
    Error::file("the database is damaged or cut short")
}

/// The big-endian number in some bytes.
fn number(bytes: &[u8], at: usize, size: usize) -> Result<usize> {
    let bytes = bytes.get(at..at + size).ok_or_else(damaged)?;
    Ok(bytes
        .iter()
        .fold(0, |value, byte| value << 8 | usize::from(*byte)))
}

type Visit<'v> = dyn FnMut(&[Value]) -> Result<()> + 'v;

impl<'a> Database<'a> {
    pub(in crate::io) fn new(bytes: &'a [u8]) -> Result<Self> {
        let page_bytes = match number(bytes, 16, 2)? {
            1 => 1 << 16,
            size => size,
        };
        let usable = page_bytes.saturating_sub(number(bytes, 20, 1)?);
        if usable < 480 {
            return Err(damaged());
        }
        if number(bytes, 56, 4)? > 1 {
            return Err(Error::file(
                "the database holds its text in UTF-16. Save it again with ogr2ogr or QGIS",
            ));
        }
        Ok(Self {
            bytes,
            page_bytes,
            usable,
        })
    }

    /// The table of this name. A view is none.
    pub(in crate::io) fn table(&self, name: &str) -> Result<Option<Table>> {
        let schema = Table {
            columns: vec![String::new(); 5],
            root: 1,
            key: None,
        };
        let mut found = None;
        self.each(&schema, &mut |row| {
            if let [
                Value::Text(b"table"),
                own,
                _,
                Value::Integer(root @ 1..),
                sql,
            ] = row
                && own.text().eq_ignore_ascii_case(name)
            {
                found = Some(parse_table(&sql.text(), *root as usize));
            }
            Ok(())
        })?;
        Ok(found)
    }

    pub(in crate::io) fn each(&self, table: &Table, visit: &mut Visit) -> Result<()> {
        // No byte belongs to two rows, so a table that takes more than the file has runs in a circle.
        let mut room = 2 * self.bytes.len();
        self.descend(table, table.root, 0, &mut room, visit)
    }

    fn page(&self, number: usize, room: &mut usize) -> Result<&'a [u8]> {
        *room = room.checked_sub(self.page_bytes).ok_or_else(damaged)?;
        let page = number
            .checked_sub(1)
            .and_then(|index| self.bytes.chunks_exact(self.page_bytes).nth(index));
        Ok(&page.ok_or_else(damaged)?[..self.usable])
    }

    fn descend(
        &self,
        table: &Table,
        at: usize,
        depth: usize,
        room: &mut usize,
        visit: &mut Visit,
    ) -> Result<()> {
        progress::poll()?;
        let page = self.page(at, room)?;
        let header = &page[if at == 1 { FILE_HEADER_BYTES } else { 0 }..];
        let pointers = match header[0] {
            LEAF => 8,
            INTERIOR if depth < DEPTH => 12,
            _ => return Err(damaged()),
        };
        for cell in 0..number(header, 3, 2)? {
            let mut cell = page
                .get(number(header, pointers + 2 * cell, 2)?..)
                .ok_or_else(damaged)?;
            if header[0] == INTERIOR {
                self.descend(table, number(cell, 0, 4)?, depth + 1, room, visit)?;
                continue;
            }
            let size = take_varint(&mut cell).ok_or_else(damaged)? as usize;
            let id = take_varint(&mut cell).ok_or_else(damaged)? as i64;
            let row = self.row(cell, size, room)?;
            let mut cells = record::decode(&row, table.columns.len()).ok_or_else(damaged)?;
            if let Some(key) = table.key.filter(|&key| cells[key] == Value::Null) {
                cells[key] = Value::Integer(id);
            }
            visit(&cells)?;
        }
        match header[0] {
            INTERIOR => self.descend(table, number(header, 8, 4)?, depth + 1, room, visit),
            _ => Ok(()),
        }
    }

    /// The `size` bytes of a row that begins in `cell`.
    fn row(&self, cell: &'a [u8], size: usize, room: &mut usize) -> Result<Cow<'a, [u8]>> {
        let local = cell
            .get(..record::local_bytes(size, self.usable))
            .filter(|_| size <= *room);
        let local = local.ok_or_else(damaged)?;
        *room -= local.len();
        if local.len() == size {
            return Ok(local.into());
        }
        let mut row = memory::with_capacity(size)?;
        row.extend_from_slice(local);
        let mut next = number(cell, local.len(), 4)?;
        while row.len() < size {
            let page = self.page(next, room)?;
            next = number(page, 0, 4)?;
            row.extend(page[4..].iter().take(size - row.len()));
        }
        Ok(row.into())
    }
}

/// Finds the columns in `CREATE TABLE name (column type ..., ...)`.
fn parse_table(sql: &str, root: usize) -> Table {
    let mut table = Table {
        columns: Vec::new(),
        root,
        key: None,
    };
    let mut rest = sql;
    let mut depth = 0;
    let mut words: Vec<(String, bool)> = Vec::new();
    while let Some((word, is_quoted)) =
        take_word(&mut rest).filter(|_| table.columns.len() < COLUMNS)
    {
        match (if is_quoted { "" } else { word.as_str() }, depth) {
            ("," | ")", 1) => {
                let is = |(word, is_quoted): &(String, bool), keywords: &str| {
                    !is_quoted
                        && keywords
                            .split(' ')
                            .any(|keyword| word.eq_ignore_ascii_case(keyword))
                };
                if let Some(name) = words
                    .first()
                    .filter(|first| !is(first, "constraint primary unique check foreign"))
                {
                    if words.iter().any(|word| is(word, "primary")) {
                        table.key = Some(table.columns.len());
                    }
                    table.columns.push(name.0.clone());
                }
                words.clear();
                if word == ")" {
                    break;
                }
            }
            ("(", _) => depth += 1,
            (")", _) => depth -= 1,
            (_, 1) if words.len() < COLUMNS => words.push((word, is_quoted)),
            _ => {}
        }
    }
    table
}

/// The next name, keyword or sign of SQL, and whether it stood in quotes.
fn take_word(sql: &mut &str) -> Option<(String, bool)> {
    loop {
        *sql = sql.trim_start();
        let Some((_, end)) = [("--", "\n"), ("/*", "*/")]
            .into_iter()
            .find(|(start, _)| sql.starts_with(start))
        else {
            break;
        };
        *sql = sql.split_once(end)?.1;
    }
    let first = sql.chars().next()?;
    let is_letter =
        |letter: char| letter.is_alphanumeric() || "_$".contains(letter) || !letter.is_ascii();
    if !"\"'`[".contains(first) {
        let end = if is_letter(first) {
            sql.find(|letter| !is_letter(letter))?
        } else {
            1
        };
        let (word, rest) = sql.split_at(end);
        *sql = rest;
        return Some((word.into(), false));
    }
    let quote = if first == '[' { ']' } else { first };
    let mut word = String::new();
    loop {
        let (part, rest) = sql[1..].split_once(quote)?;
        word += part;
        *sql = rest;
        // A doubled quote stands for itself.
        if !rest.starts_with(quote) {
            return Some((word, true));
        }
        word.push(quote);
    }
}
