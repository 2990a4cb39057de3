//! From a path to what a format's reader is given: size limits, gzip and character encodings.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use super::json::Document;
use crate::base::error::{Error, Result};
use crate::base::limits::MAX_NODES;
use crate::base::note::Note;
use crate::base::{memory, progress};

/// The most that is read of any file. It fits an address space of 1 GB.
pub(super) const FILE_BYTES: u64 = 512 << 20;

/// The most that is read of a file of our own. The largest pattern fits in every format.
pub(super) const OWN_FILE_BYTES: u64 = 32 << 30;

/// How the files that we write begin.
const OWN_BEGINNINGS: [&str; 9] = [
    "x\n",
    "x,",
    "longitude,latitude",
    "time,node,",
    "# inhomog ",
    "0.0 ",
    "<?xml version=\"1.0\" encoding=\"UTF-8\"?><!-- inhomog -->",
    "{\n  \"format\": \"inhomog-layout\"",
    "{\"type\": \"FeatureCollection\", \"inhomog\"",
];

/// Deflate cannot pack more than this many bytes into one.
const DEFLATE_RATIO: u64 = 1032;

/// Nor does it pack more of our own text into one byte, as positions hardly repeat.
const OWN_DEFLATE_RATIO: u64 = 64;

/// A file's content, in the forms that readers need.
pub(super) struct Input<'a> {
    /// The file's name without its folder and `.gz`, in lower case.
    pub name: String,
    pub bytes: &'a [u8],
    /// The bytes decoded, or `None` if they are no text.
    pub text: Option<&'a str>,
    /// The text parsed, if it is JSON.
    pub json: Option<Document<'a>>,
    pub beside: Beside<'a>,
}

/// Gives the bytes of the file that has the same name and another extension, if there is one.
pub(super) type Beside<'a> = &'a dyn Fn(&str) -> Result<Option<Vec<u8>>>;

impl<'a> Input<'a> {
    /// The text, which is empty for a binary file.
    pub(super) fn text(&self) -> &'a str {
        self.text.unwrap_or("")
    }

    /// The JSON, for a format that has recognized it.
    pub(super) fn document(&self) -> Result<&Document<'a>> {
        self.json
            .as_ref()
            .ok_or_else(|| Error::file("this is not JSON"))
    }

    /// The coordinate reference system in a `.prj` file beside it.
    pub(super) fn prj(&self) -> Result<Option<String>> {
        let bytes = (self.beside)("prj")?.unwrap_or_default();
        let text = decode(&bytes, None)?.0.unwrap_or_default();
        Ok(Some(text.trim().to_owned()).filter(|text| !text.is_empty()))
    }

    /// Unpacks and decodes a file's bytes for `read`. What there is to say about that goes to `notes`.
    pub(super) fn open<T>(
        bytes: Vec<u8>,
        name: &str,
        encoding: Option<&str>,
        beside: Beside,
        notes: &mut Vec<Note>,
        read: impl FnOnce(&Input) -> Result<T>,
    ) -> Result<T> {
        let bytes = unpack(bytes)?;
        let encoding = encoding.map(named_encoding).transpose()?;
        // These formats hold text among their bytes, and `encoding` is about that.
        let is_container = [&b"SQLite format 3"[..], b"\0\0\x27\x0a", b"II*\0", b"MM\0*"]
            .iter()
            .any(|start| bytes.starts_with(start));
        let (text, is_guess) = if is_container {
            (None, false)
        } else {
            decode(&bytes, encoding)?
        };
        let text = text.as_deref();
        let json = text.map(Document::parse).transpose()?.flatten();
        let name = name.to_lowercase().trim_end_matches(".gz").to_owned();
        let result = read(&Input {
            name,
            bytes: &bytes,
            text,
            json,
            beside,
        });
        if !is_guess {
            return result;
        }
        // A wrong guess at the encoding may be the cause of a failure.
        let guess = "not UTF-8, so read as Windows-1252 (`encoding` names another)";
        notes.push(Note::info(guess));
        result.map_err(|error| error.about(guess))
    }
}

pub(super) fn is_stdin(path: &Path) -> bool {
    path == Path::new("-")
}

/// What messages call a file.
pub(super) fn name_of(path: &Path) -> String {
    match is_stdin(path) {
        true => "standard input".into(),
        false => path.display().to_string(),
    }
}

/// The bytes of a file, or of standard input for `-`.
pub(super) fn load(path: &Path) -> Result<Vec<u8>> {
    if is_stdin(path) {
        return drain(std::io::stdin().lock(), 0, OWN_FILE_BYTES, "");
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Error::file("this is a folder; name a file in it"));
    }
    drain(file, metadata.len(), OWN_FILE_BYTES, "")
}

/// Undoes gzip, and leaves other bytes as they are.
fn unpack(bytes: Vec<u8>) -> Result<Vec<u8>> {
    let (true, Some(trailer)) = (bytes.starts_with(&[0x1f, 0x8b]), bytes.last_chunk()) else {
        return Ok(bytes);
    };
    // The trailer states the size, so that an honest giant is refused without unpacking it.
    let packed = bytes.len() as u64;
    let stated = u64::from(u32::from_le_bytes(*trailer));
    let expected = if stated <= DEFLATE_RATIO * packed {
        stated
    } else {
        0
    };
    let own_limit = (OWN_DEFLATE_RATIO * packed).clamp(FILE_BYTES, OWN_FILE_BYTES);
    drain(
        MultiGzDecoder::new(&bytes[..]),
        expected,
        own_limit,
        " when unpacked",
    )
    .map_err(|error| error.about("the gzip data cannot be unpacked"))
}

/// All bytes of `source`, of which about `expected` are to come: up to [`FILE_BYTES`], or up to
/// `own_limit` if they look like a file of ours. `state` completes the refusal.
fn drain(mut source: impl Read, expected: u64, own_limit: u64, state: &str) -> Result<Vec<u8>> {
    /// Enough to tell whose file it is.
    const FIRST_BYTES: u64 = 1 << 16;
    let too_large = |limit: u64| {
        Error::limit(format!(
            "it is larger than the limit of {} MiB{state}. Cut out the region or the columns you need",
            limit >> 20
        ))
    };
    let mut bytes = Vec::new();
    let mut room = FIRST_BYTES;
    loop {
        progress::poll()?;
        bytes.try_reserve_exact(room as usize)?;
        if (source.by_ref().take(room).read_to_end(&mut bytes)? as u64) < room {
            return Ok(bytes);
        }
        let held = bytes.len() as u64;
        let limit = if could_be_ours(&bytes) {
            own_limit
        } else {
            FILE_BYTES
        };
        if held.max(expected) > limit {
            return Err(too_large(limit));
        }
        // One byte more than is expected shows where the source ends. Each step ends at a size at
        // which the limit is looked at again.
        let wanted = if expected >= held {
            expected + 1
        } else {
            2 * held
        };
        let checkpoint = if held > FILE_BYTES {
            2 * held
        } else {
            FILE_BYTES + 1
        };
        room = wanted.min(checkpoint).min(limit + 1) - held;
    }
}

/// Whether the bytes begin as a file of ours does and, once they are many, go on in lines of nodes.
fn could_be_ours(bytes: &[u8]) -> bool {
    /// The mean length of a line stays below this, even with many columns.
    const LINE_BYTES: usize = 4096;
    /// ns-2 and ini files take a line for each coordinate.
    const MOST_LINES: usize = 4 * MAX_NODES;
    let has_lines_of_nodes = || {
        let lines = memchr::memchr_iter(b'\n', bytes).count();
        (bytes.len() / LINE_BYTES..=MOST_LINES).contains(&lines)
    };
    OWN_BEGINNINGS
        .iter()
        .any(|start| bytes.starts_with(start.as_bytes()))
        && (bytes.len() as u64 <= FILE_BYTES || has_lines_of_nodes())
}

fn named_encoding(label: &str) -> Result<&'static Encoding> {
    Encoding::for_label_no_replacement(label.as_bytes()).ok_or_else(|| {
        Error::invalid(
            "`encoding`: no such encoding. Examples: utf-8, utf-16le, windows-1250, shift_jis, gbk",
        )
    })
}

/// Decodes text by its byte-order mark, the `named` encoding, or as UTF-8. The flag tells that none
/// of these served, and that Windows-1252 is a guess.
fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
) -> Result<(Option<Cow<'a, str>>, bool)> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    if let Some(encoding) = marked.or(named).or_else(|| unmarked_utf16(bytes)) {
        // The decoder cannot report a lack of memory.
        memory::require(if encoding == encoding_rs::UTF_8 {
            0.0
        } else {
            3.0 * bytes.len() as f64
        })?;
        let text = encoding.decode(bytes).0;
        return Ok(((!is_binary(text.as_bytes())).then_some(text), false));
    }
    if is_binary(bytes) {
        return Ok((None, false));
    }
    Ok(match str::from_utf8(bytes) {
        Ok(text) => (Some(text.into()), false),
        Err(_) => (Some(mend(bytes)?.into()), true),
    })
}

/// Whether more than one in 16 of the first bytes is a control character that text has no use for.
fn is_binary(bytes: &[u8]) -> bool {
    let start = &bytes[..bytes.len().min(4096)];
    let is_control = |byte: &&u8| **byte < 9 || (14..26).contains(*byte);
    let controls = start.iter().filter(is_control).count();
    controls > 2 && controls * 16 > start.len()
}

/// Digits in UTF-16 have a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |side: usize| {
        start
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&byte| byte == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 4 > start.len() => Some(UTF_16LE),
        (even, 0) if even * 4 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Keeps what is valid UTF-8, since files that were edited on two systems hold both encodings.
fn mend(bytes: &[u8]) -> Result<String> {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.try_reserve(chunk.valid().len() + 3 * chunk.invalid().len())?;
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Ok(text)
}
