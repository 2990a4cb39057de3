//! SQLite's rows, and the sizes that decide how they lie in pages.

use std::borrow::Cow;

pub(in crate::io) const MAGIC: &[u8] = b"SQLite format 3\0";
pub(super) const FILE_HEADER_BYTES: usize = 100;

/// The first byte of each kind of page.
pub(super) const INTERIOR: u8 = 5;
pub(super) const LEAF: u8 = 13;
pub(super) const INDEX_LEAF: u8 = 10;

/// A cell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Value<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

impl<'a> Value<'a> {
    pub(in crate::io) fn of_text(text: &'a str) -> Self {
        Self::Text(text.as_bytes())
    }

    pub(in crate::io) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Integer(value) => value.to_string().into(),
            Self::Real(value) => value.to_string().into(),
            Self::Text(bytes) => String::from_utf8_lossy(bytes),
            Self::Null | Self::Blob(_) => "".into(),
        }
    }
}

/// How many of a row's bytes stay in its page. The rest goes to a chain of further pages.
pub(super) fn local_bytes(row: usize, page: usize) -> usize {
    let most = page - 35;
    let least = (page - 12) * 32 / 255 - 23;
    if row <= most {
        return row;
    }
    Some(least + (row - least) % (page - 4))
        .filter(|&filling| filling <= most)
        .unwrap_or(least)
}

/// Takes a number of seven bits a byte, and eight in the ninth.
pub(super) fn take_varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut value = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first()?;
        value = value << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(value);
        }
    }
    Some(value << 8 | u64::from(*bytes.split_off_first()?))
}

pub(super) fn put_varint(bytes: &mut Vec<u8>, value: u64) {
    if value >> 56 != 0 {
        bytes.extend(
            (0..8)
                .rev()
                .map(|group| (value >> (8 + 7 * group)) as u8 | 0x80),
        );
        bytes.push(value as u8);
        return;
    }
    let further = value.max(1).ilog2() / 7;
    bytes.extend(
        (1..=further)
            .rev()
            .map(|group| (value >> (7 * group)) as u8 | 0x80),
    );
    bytes.push(value as u8 & 0x7f);
}

/// The first `width` cells of a row, or `None` if it is damaged.
pub(super) fn decode(row: &[u8], width: usize) -> Option<Vec<Value<'_>>> {
    let (mut types, mut body) = row.split_at_checked(take_varint(&mut &*row)? as usize)?;
    take_varint(&mut types)?;
    let mut cells = Vec::new();
    while !types.is_empty() && cells.len() < width {
        cells.push(match take_varint(&mut types)? as usize {
            0 => Value::Null,
            code @ 1..=6 => {
                let bytes = body.split_off(..[1, 2, 3, 4, 6, 8][code - 1])?;
                let sign = i64::from(bytes[0] as i8) >> 8;
                Value::Integer(
                    bytes
                        .iter()
                        .fold(sign, |value, byte| value << 8 | i64::from(*byte)),
                )
            }
            7 => Value::Real(f64::from_be_bytes(*body.split_off(..8)?.first_chunk()?)),
            8 => Value::Integer(0),
            9 => Value::Integer(1),
            code if code % 2 == 0 => Value::Blob(body.split_off(..code.checked_sub(12)? / 2)?),
            code => Value::Text(body.split_off(..code.checked_sub(13)? / 2)?),
        });
    }
    // Rows that are older than a column lack it.
    cells.resize(width, Value::Null);
    Some(cells)
}

pub(in crate::io) fn encode(cells: &[Value]) -> Vec<u8> {
    let mut types = Vec::new();
    let mut body = Vec::new();
    for cell in cells {
        let (code, bytes): (usize, &[u8]) = match cell {
            Value::Null => (0, &[]),
            Value::Integer(value) => (6, &value.to_be_bytes()),
            Value::Real(value) => (7, &value.to_be_bytes()),
            Value::Blob(bytes) => (12 + 2 * bytes.len(), bytes),
            Value::Text(bytes) => (13 + 2 * bytes.len(), bytes),
        };
        put_varint(&mut types, code as u64);
        body.extend_from_slice(bytes);
    }
    // The header's size counts its own bytes.
    let own = (1..)
        .find(|own| types.len() + own < 1 << (7 * own))
        .unwrap_or(1);
    let mut row = Vec::new();
    put_varint(&mut row, (types.len() + own) as u64);
    [row, types, body].concat()
}
