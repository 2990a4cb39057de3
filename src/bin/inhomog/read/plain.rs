//! The quick way through a large, clean table.
//!
//! Its first lines are read like any file, which settles its form. The rest is parsed block by block
//! on all cores. At the first line that is anything but whole and plain, this gives up, and the
//! whole file takes the usual way. So the two ways cannot disagree.

use std::collections::BTreeMap;
use std::fs::File;
use std::iter::repeat_with;
use std::os::unix::fs::FileExt;
use std::path::Path;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::bytes::FILE_BYTES;
use super::table::is_total;
use super::{Choices, Sites, decimal};
use crate::threads::{self, lock};

/// Smaller files are read in a few milliseconds anyway.
const LEAST_BYTES: u64 = 1 << 20;

/// A block and its numbers stay in the processor's cache.
const BLOCK: usize = 1 << 18;

/// A block is read with this much more, to finish its last line.
const LONGEST_LINE: usize = 1 << 12;

/// More threads would wait for their turn to append.
const MOST_THREADS: usize = 8;

/// The form of a table whose further rows need nothing but their numbers parsed.
#[derive(Debug)]
pub struct Plain {
    pub separator: u8,
    /// For each cell of a row, the axis that it holds.
    pub axes: Vec<Option<usize>>,
    /// The number of the line after the last that was read.
    pub next_line: u32,
}

pub fn read(path: &Path, name: &str, choices: &Choices) -> Option<Sites> {
    // Opening a pipe would use it up.
    let size = path.metadata().ok().filter(|kind| kind.is_file())?.len();
    let file = File::open(path).ok()?;
    if !(LEAST_BYTES..=FILE_BYTES).contains(&size) {
        return None;
    }
    let mut head = vec![0; BLOCK / 2];
    file.read_exact_at(&mut head, 0).ok()?;
    head.truncate(memchr::memrchr(b'\n', &head)? + 1);
    let start = head.len() as u64;
    let mut sites = super::sites(head, name, choices).ok()?;
    let plain = sites.plain.take()?;
    if sites.lines.len() < super::table::SAMPLE {
        return None;
    }
    let rows = (1.1 * (size / start + 1) as f64) as usize * sites.lines.len();
    sites.coords.try_reserve(rows * sites.dimension).ok()?;
    let body = Body {
        file,
        start,
        size,
        plain,
        dimension: sites.dimension,
    };
    body.append_to(&mut sites.coords)?;
    let count = sites.coords.len() / sites.dimension;
    let more = count - sites.lines.len();
    sites.lines.try_reserve(more).ok()?;
    let first = body.plain.next_line;
    sites.lines.extend(first..first + more as u32);
    (count <= inhomog::limits::MAX_NODES).then_some(sites)
}

/// The lines from the byte `start` on.
struct Body {
    file: File,
    start: u64,
    size: u64,
    plain: Plain,
    dimension: usize,
}

impl Body {
    fn append_to(&self, coords: &mut Vec<f64>) -> Option<()> {
        let blocks = (self.size - self.start).div_ceil(BLOCK as u64) as usize;
        let next = AtomicUsize::new(0);
        // The blocks that are appended, and those that wait for an earlier one.
        let gathered = Mutex::new((coords, 0, BTreeMap::new()));
        threads::share(MOST_THREADS, || {
            let mut bytes = vec![0; 1 + BLOCK + LONGEST_LINE];
            let mut work = |block| {
                let numbers = self.block(block, &mut bytes)?;
                let (coords, done, waiting) = &mut *lock(&gathered);
                waiting.insert(block, numbers);
                while let Some(numbers) = waiting.remove(done) {
                    coords.try_reserve(numbers.len()).ok()?;
                    coords.extend_from_slice(&numbers);
                    *done += 1;
                }
                Some(())
            };
            for block in
                repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&block| block < blocks)
            {
                if work(block).is_none() {
                    next.store(blocks, Relaxed);
                }
            }
        });
        (lock(&gathered).1 == blocks).then_some(())
    }

    /// The coordinates of the lines that begin in this block.
    fn block(&self, block: usize, bytes: &mut [u8]) -> Option<Vec<f64>> {
        // The byte before the block shows whether a line begins with it.
        let from = self.start + (block * BLOCK) as u64 - 1;
        let mut len = (bytes.len() - 1).min((self.size - from) as usize);
        self.file.read_exact_at(&mut bytes[..len], from).ok()?;
        if from + len as u64 == self.size && bytes[len - 1] != b'\n' {
            bytes[len] = b'\n';
            len += 1;
        }
        let bytes = &bytes[..len];
        let mut numbers = Vec::new();
        let mut at = memchr::memchr(b'\n', bytes)? + 1;
        let mut used = 0;
        while at <= BLOCK && at < len {
            if numbers.len() < used + self.dimension {
                numbers.try_reserve(BLOCK / 16).ok()?;
                numbers.resize(used + BLOCK / 16, 0.0);
            }
            at += self.row(&bytes[at..], &mut numbers[used..])?;
            used += self.dimension;
        }
        numbers.truncate(used);
        Some(numbers)
    }

    /// Reads the line at the start of `bytes`, and returns its length.
    #[inline]
    fn row(&self, bytes: &[u8], position: &mut [f64]) -> Option<usize> {
        let separator = &self.plain.separator;
        let axes = &self.plain.axes;
        let mut at = 0;
        for (column, axis) in axes.iter().enumerate() {
            if column > 0 {
                (bytes.get(at) == Some(separator)).then_some(())?;
                at += 1;
            }
            let rest = &bytes[at..];
            at += match *axis {
                Some(axis) => {
                    let (value, len) = decimal::prefix(rest)
                        .filter(|&(_, len)| !rest[len].eq_ignore_ascii_case(&b'e'))
                        .or_else(|| any_number(rest, *separator))?;
                    position[axis] = value;
                    len
                }
                None => other_cell(rest, *separator, column == 0)?,
            };
        }
        match bytes[at..] {
            [b'\n', ..] => Some(at + 1),
            [b'\r', b'\n', ..] => Some(at + 2),
            _ => None,
        }
    }
}

/// A cell with a finite number in any form, and its length.
#[cold]
fn any_number(bytes: &[u8], separator: u8) -> Option<(f64, usize)> {
    let len = memchr::memchr3(separator, b'\n', b'\r', bytes)?;
    let value: f64 = str::from_utf8(&bytes[..len]).ok()?.parse().ok()?;
    value.is_finite().then_some((value, len))
}

/// The length of a cell that holds no coordinate, unless it could change how its row is read.
fn other_cell(bytes: &[u8], separator: u8, is_first: bool) -> Option<usize> {
    let cell = &bytes[..memchr::memchr3(separator, b'\n', b'\r', bytes)?];
    let plain = |byte: &u8| (b' '..=b'~').contains(byte) && *byte != b'"';
    // A first cell may also begin a comment, or name a total.
    let begins_a_site = || {
        cell.first().is_some_and(u8::is_ascii_alphanumeric)
            && str::from_utf8(cell).is_ok_and(|cell| !is_total(cell.trim()))
    };
    (cell.iter().all(plain) && (!is_first || begins_a_site())).then_some(cell.len())
}
