//! Excel workbooks (ECMA-376): a zip archive of XML parts, of which only the cells' values are read.
//!
//! The crate `calamine` would do this, but it brings a compressor under the Apache licence alone,
//! which ns-3's licence rules out.

use std::borrow::Cow;
use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::io::archive::Archive;
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::options::ReadOptions;
use crate::io::sites::Sites;
use crate::io::table::records::{COLUMNS, Record, trim};
use crate::io::table::{number, rows, sheets};
use crate::io::xml::attribute;

pub(super) const FORMAT: Format = Format {
    has_sheets: true,
    ..Format::new(
        "xlsx",
        "An Excel workbook",
        |input, _| input.bytes.starts_with(b"PK\x03\x04"),
        Reader::Sites(read),
    )
};

/// A full sheet of a million positions unpacks to about half of this.
const UNPACKED_BYTES: u64 = 256 << 20;

/// Further sheets are not looked at.
const SHEETS: usize = 1000;

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::file(format!(
        "this zip archive is no xlsx workbook that can be read ({reason}). Unpack it, or save it as xlsx or CSV"
    ))
}

/// The text of a part, which is empty if there is no such part.
fn part(archive: &Archive, path: &str) -> Result<String> {
    String::from_utf8(archive.member(path)?.unwrap_or_default()).map_err(damaged)
}

/// The elements of an XML text, in the order in which they open.
struct Elements<'a> {
    reader: quick_xml::Reader<&'a [u8]>,
    is_too_deep: bool,
}

impl<'a> Elements<'a> {
    /// The reader keeps a list of the open elements, which could outgrow the memory. A sheet nests 7 deep.
    const NESTING: usize = 256;

    fn new(xml: &'a str) -> Self {
        let bytes = xml.as_bytes();
        let mut depth = 0_usize;
        let is_too_deep = memchr::memchr2_iter(b'<', b'>', bytes).any(|at| {
            match (&bytes[..at], &bytes[at..]) {
                (_, [b'<', b'/', ..]) | ([.., b'/'], [b'>', ..]) => depth = depth.saturating_sub(1),
                (_, [b'<', b'?' | b'!', ..] | [b'>', ..]) => {}
                _ => depth += 1,
            }
            depth > Self::NESTING
        });
        let reader = quick_xml::Reader::from_str(xml);
        Self {
            reader,
            is_too_deep,
        }
    }

    /// The next element, and whether it has content.
    fn next(&mut self) -> Result<Option<(BytesStart<'a>, bool)>> {
        if self.is_too_deep {
            return Err(Error::limit(format!(
                "the workbook's elements are nested deeper than the limit of {}",
                Self::NESTING
            )));
        }
        loop {
            match self.reader.read_event().map_err(damaged)? {
                Event::Start(element) => return Ok(Some((element, true))),
                Event::Empty(element) => return Ok(Some((element, false))),
                Event::Eof => return Ok(None),
                _ => {}
            }
        }
    }

    /// The value or text within an element that has just opened, without formulas and phonetic hints.
    fn content(&mut self, parent: &BytesStart) -> Result<String> {
        let mut text = String::new();
        loop {
            match self.reader.read_event().map_err(damaged)? {
                Event::Start(element) if matches!(element.local_name().as_ref(), b"v" | b"t") => {
                    let escaped = self.reader.read_text(element.name()).map_err(damaged)?;
                    text.try_reserve(escaped.len())?;
                    text += &quick_xml::escape::unescape(&escaped).map_err(damaged)?;
                }
                Event::Start(element) if element.local_name().as_ref() == b"rPh" => {
                    self.reader.read_to_end(element.name()).map_err(damaged)?;
                }
                Event::End(element) if element.name() == parent.name() => return Ok(text),
                Event::Eof => return Err(damaged("a part ends early")),
                _ => {}
            }
        }
    }

    /// Visits each element with its name.
    fn each(xml: &'a str, mut visit: impl FnMut(&[u8], &BytesStart) -> Result<()>) -> Result<()> {
        let mut elements = Self::new(xml);
        while let Some((element, _)) = elements.next()? {
            visit(element.local_name().as_ref(), &element)?;
        }
        Ok(())
    }
}

fn read(input: &Input, options: &ReadOptions) -> Result<Sites> {
    let archive = Archive::new(input.bytes, UNPACKED_BYTES)?;
    let (names, paths) = list_sheets(&archive)?;
    let workbook = Workbook {
        strings: shared_strings(&part(&archive, "xl/sharedStrings.xml")?)?,
        is_date: date_styles(&part(&archive, "xl/styles.xml")?)?,
    };
    sheets::read_one(&names, "sheet", options, |index| {
        let xml = part(&archive, &paths[index])?;
        let mut sheet = Sheet {
            workbook: &workbook,
            elements: Elements::new(&xml),
            row: Record::default(),
        };
        rows::read_records(
            std::iter::from_fn(|| sheet.next_row().transpose()),
            options,
            "row",
        )
    })
}

/// The name of each sheet, and the path of its part.
fn list_sheets(archive: &Archive) -> Result<(Vec<String>, Vec<String>)> {
    let mut names = Vec::new();
    let mut ids = Vec::new();
    Elements::each(&part(archive, "xl/workbook.xml")?, |name, element| {
        if name == b"sheet" && names.len() < SHEETS {
            names.push(attribute(element, "name"));
            ids.push(attribute(element, "id"));
        }
        Ok(())
    })?;
    if names.is_empty() {
        return Err(damaged("it has no sheets"));
    }
    let mut paths = vec![String::new(); names.len()];
    Elements::each(
        &part(archive, "xl/_rels/workbook.xml.rels")?,
        |_, element| {
            let id = attribute(element, "Id");
            if let Some(sheet) = ids.iter().position(|known| *known == id) {
                let target = attribute(element, "Target");
                paths[sheet] = target
                    .strip_prefix('/')
                    .map_or_else(|| format!("xl/{target}"), String::from);
            }
            Ok(())
        },
    )?;
    Ok((names, paths))
}

fn shared_strings(xml: &str) -> Result<Vec<String>> {
    let mut strings = Vec::new();
    let mut elements = Elements::new(xml);
    while let Some((element, has_content)) = elements.next()? {
        if element.local_name().as_ref() == b"si" {
            let text = if has_content {
                elements.content(&element)?
            } else {
                String::new()
            };
            memory::push(&mut strings, text)?;
        }
    }
    Ok(strings)
}

/// For each style, whether it shows a number as a date. Excel turns a typed `2.5` into the 2nd of
/// May, and the number that it then stores is no coordinate.
fn date_styles(xml: &str) -> Result<Vec<bool>> {
    let mut custom = HashMap::new();
    let mut styles = Vec::new();
    let mut is_cell_style = false;
    Elements::each(xml, |name, element| {
        let format = || attribute(element, "numFmtId").parse::<u16>().unwrap_or(0);
        match name {
            b"numFmt" => {
                custom.insert(format(), is_date_code(&attribute(element, "formatCode")));
            }
            b"cellXfs" | b"cellStyleXfs" => is_cell_style = name == b"cellXfs",
            b"xf" if is_cell_style => {
                let is_built_in_date = matches!(format(), 14..=22 | 45..=47);
                memory::push(
                    &mut styles,
                    custom.get(&format()).copied().unwrap_or(is_built_in_date),
                )?;
            }
            _ => {}
        }
        Ok(())
    })?;
    Ok(styles)
}

/// Whether a format such as `dd.mm.yy` has a letter of a date outside its quotes and brackets.
fn is_date_code(code: &str) -> bool {
    let mut letters = code.chars();
    while let Some(letter) = letters.next() {
        match letter.to_ascii_lowercase() {
            '"' => _ = letters.find(|&end| end == '"'),
            '[' => _ = letters.find(|&end| end == ']'),
            '\\' | '_' | '*' => _ = letters.next(),
            'd' | 'm' | 'y' | 'h' | 's' => return true,
            _ => {}
        }
    }
    false
}

/// What the cells of all sheets refer to.
struct Workbook {
    strings: Vec<String>,
    is_date: Vec<bool>,
}

struct Sheet<'a> {
    workbook: &'a Workbook,
    elements: Elements<'a>,
    /// The row that is being read.
    row: Record<'a>,
}

impl<'a> Sheet<'a> {
    /// The next row that holds anything.
    fn next_row(&mut self) -> Result<Option<Record<'a>>> {
        // Rows and cells may leave out their place, and then follow the one before.
        let mut next_column = 0;
        while let Some((element, has_content)) = self.elements.next()? {
            match element.local_name().as_ref() {
                b"row" => {
                    let line = attribute(&element, "r")
                        .parse()
                        .unwrap_or(self.row.line.saturating_add(1));
                    let finished = std::mem::replace(
                        &mut self.row,
                        Record {
                            line,
                            ..Record::default()
                        },
                    );
                    next_column = 0;
                    if !finished.cells.is_empty() {
                        return Ok(Some(finished));
                    }
                }
                b"c" => {
                    let column = column_of(&attribute(&element, "r")).unwrap_or(next_column);
                    next_column = column.saturating_add(1);
                    let text = if has_content {
                        self.cell(&element)?
                    } else {
                        "".into()
                    };
                    if !text.is_empty() && column < COLUMNS {
                        self.row.comment |= column == 0 && text.starts_with("# ");
                        self.row
                            .cells
                            .resize(self.row.cells.len().max(column + 1), "".into());
                        self.row.cells[column] = text;
                    }
                }
                _ => {}
            }
        }
        Ok(Some(std::mem::take(&mut self.row)).filter(|last| !last.cells.is_empty()))
    }

    fn cell(&mut self, element: &BytesStart) -> Result<Cow<'a, str>> {
        let content = self.elements.content(element)?;
        let style = attribute(element, "s").parse::<usize>().ok();
        let is_date = style.and_then(|style| self.workbook.is_date.get(style)) == Some(&true);
        Ok(
            match (
                attribute(element, "t").as_str(),
                content.trim().parse::<f64>(),
            ) {
                ("s", Ok(index)) => {
                    let text = self.workbook.strings.get(index as usize);
                    trim(text.ok_or_else(|| damaged("its cells are damaged"))?).into()
                }
                ("b", Ok(value)) => (value != 0.0).to_string().into(),
                ("" | "n", Ok(_)) if is_date => "a date".into(),
                ("" | "n", Ok(value)) => number::unmistakable(value).into(),
                _ => trim(&content).to_owned().into(),
            },
        )
    }
}

/// The column of a place such as `AB12`, counted from 0.
fn column_of(place: &str) -> Option<usize> {
    let letters = place.bytes().take_while(u8::is_ascii_uppercase);
    let number = letters.fold(0_usize, |number, letter| {
        number
            .saturating_mul(26)
            .saturating_add(usize::from(letter - b'A') + 1)
    });
    number.checked_sub(1)
}
