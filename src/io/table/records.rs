//! Splits text into records of cells.
//!
//! CSV crates stop short of what hand-edited files hold: runs of spaces as the separator,
//! padding around quotes, stray quotes in a title, and line numbers under any line end.

use std::borrow::Cow;

/// As many columns as a spreadsheet has. Cells beyond them are dropped.
pub(in crate::io) const COLUMNS: usize = 16_384;

/// A quote that stays open for longer than this was never meant to open a cell.
const QUOTED_BYTES: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Separator {
    Sign(u8),
    Spaces,
    /// One cell a line.
    None,
}

impl Separator {
    /// Rare signs come first: a file that parts its cells by them may have commas within cells.
    pub(in crate::io) const ALL: [Self; 6] = [
        Self::Sign(b'\t'),
        Self::Sign(b';'),
        Self::Sign(b'|'),
        Self::Sign(b','),
        Self::Spaces,
        Self::None,
    ];

    #[inline]
    fn parts(self, byte: u8) -> bool {
        match self {
            Self::Sign(sign) => byte == sign,
            Self::Spaces => byte == b' ' || byte == b'\t',
            Self::None => false,
        }
    }
}

/// One row of a table, from any kind of file.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Record<'a> {
    pub line: u32,
    pub cells: Vec<Cow<'a, str>>,
    /// The row began with a comment sign, which `cells` leaves out.
    pub comment: bool,
}

impl Record<'_> {
    pub(in crate::io) fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| cell)
    }

    /// The number of cells up to the last that holds anything.
    pub(in crate::io) fn width(&self) -> usize {
        self.cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1)
    }
}

pub(in crate::io) struct Splitter<'a> {
    text: &'a str,
    separator: Separator,
    at: usize,
    /// The number of the line that is read next.
    pub line: u32,
}

impl<'a> Splitter<'a> {
    pub(in crate::io) fn new(text: &'a str, separator: Separator) -> Self {
        Self {
            text,
            separator,
            at: 0,
            line: 1,
        }
    }

    /// Reads the next record that is not blank, reusing the record's memory.
    pub(in crate::io) fn read(&mut self, record: &mut Record<'a>) -> bool {
        while self.at < self.text.len() {
            record.line = self.line;
            record.cells.clear();
            self.skip_padding();
            // Files joined end to end keep their byte-order marks.
            if self.text[self.at..].starts_with('\u{feff}') {
                self.at += '\u{feff}'.len_utf8();
            }
            let sign = comment_sign(&self.text[self.at..]);
            record.comment = sign > 0;
            self.at += sign;
            while self.read_cell(record) {}
            if record.width() > 0 {
                return true;
            }
        }
        false
    }

    /// Returns whether the record has a further cell.
    #[inline]
    fn read_cell(&mut self, record: &mut Record<'a>) -> bool {
        let bytes = self.text.as_bytes();
        self.skip_padding();
        let opens = bytes.get(self.at) == Some(&b'"');
        let quoted = if opens {
            self.quoted(record.comment)
        } else {
            None
        };
        let cell = quoted.unwrap_or_else(|| {
            let start = self.at;
            let rest = &bytes[start..];
            let end = match self.separator {
                Separator::Sign(sign) => memchr::memchr3(sign, b'\n', b'\r', rest),
                other => rest
                    .iter()
                    .position(|&byte| byte == b'\n' || byte == b'\r' || other.parts(byte)),
            };
            self.at += end.unwrap_or(rest.len());
            Cow::Borrowed(trim(&self.text[start..self.at]))
        });
        if record.cells.len() < COLUMNS {
            record.cells.push(cell);
        }
        let Some(&end) = bytes.get(self.at) else {
            return false;
        };
        self.at += 1;
        if end == b'\r' && bytes.get(self.at) == Some(&b'\n') {
            self.at += 1;
        }
        let line_ends = end == b'\n' || end == b'\r';
        self.line += u32::from(line_ends);
        !line_ends
    }

    #[inline]
    fn skip_padding(&mut self) {
        while let Some(&byte @ (b' ' | b'\t')) = self.text.as_bytes().get(self.at)
            && self.separator != Separator::Sign(byte)
        {
            self.at += 1;
        }
    }

    /// The cell that a quote opens here, if a quote closes it as CSV demands.
    fn quoted(&mut self, within_line: bool) -> Option<Cow<'a, str>> {
        let bytes = self.text.as_bytes();
        let start = self.at + 1;
        let limit = bytes.len().min(start + QUOTED_BYTES);
        let mut end = start;
        loop {
            end += bytes
                .get(end..limit)?
                .iter()
                .position(|&byte| byte == b'"')?;
            if bytes.get(end + 1) != Some(&b'"') {
                break;
            }
            end += 2;
        }
        let mut next = end + 1;
        while bytes.get(next) == Some(&b' ') && self.separator != Separator::Spaces {
            next += 1;
        }
        let closes = |&byte: &u8| byte == b'\n' || byte == b'\r' || self.separator.parts(byte);
        let inner = &self.text[start..end];
        let breaks = inner.matches('\n').count().max(inner.matches('\r').count());
        if !bytes.get(next).is_none_or(closes) || (within_line && breaks > 0) {
            return None;
        }
        self.at = next;
        self.line += breaks as u32;
        let inner = trim(inner);
        Some(match inner.contains('"') {
            true => Cow::Owned(inner.replace("\"\"", "\"")),
            false => Cow::Borrowed(inner),
        })
    }
}

impl<'a> Iterator for Splitter<'a> {
    type Item = Record<'a>;

    fn next(&mut self) -> Option<Record<'a>> {
        let mut record = Record::default();
        self.read(&mut record).then_some(record)
    }
}

/// Without spaces, and without the NULs and end-of-file marks of old exports.
#[inline]
pub(in crate::io) fn trim(cell: &str) -> &str {
    if matches!(cell.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~']) {
        return cell;
    }
    cell.trim_matches(|c: char| c <= ' ' || c.is_whitespace())
}

/// The length of the comment sign that starts a line. A spreadsheet's `#N/A` is data, and `#1` may be a name.
#[inline]
fn comment_sign(line: &str) -> usize {
    const ERRORS: [&str; 9] = [
        "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!", "#WERT!",
    ];
    match line.as_bytes() {
        [b'#', ..] if ERRORS.iter().any(|error| line.starts_with(error)) => 0,
        [b'#', b'0'..=b'9', ..] => 0,
        [b'#' | b'%', ..] => 1,
        [b'/', b'/', ..] => 2,
        [b'`', b'`', b'`', ..] => 3,
        _ => 0,
    }
}

/// The lines of a text with their numbers, under any line end.
pub(in crate::io) fn lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    let lines = text.lines().flat_map(|line| line.split('\r'));
    (1..).zip(lines.map(trim))
}
