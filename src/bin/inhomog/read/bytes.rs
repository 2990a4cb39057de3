//! From a path to text: size limits, gzip and character encodings.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::read::MultiGzDecoder;

use crate::failure::{Failure, Outcome};

/// Holds ten million positions at full precision, and still fits a 1 GB address space.
pub const FILE_BYTES: u64 = 512 << 20;

/// Deflate cannot pack more than this many bytes into one.
const DEFLATE_RATIO: u64 = 1032;

/// The bytes of a file, or of standard input for `-`.
pub fn load(path: &Path) -> Outcome<Vec<u8>> {
    if path == Path::new("-") {
        return drain(std::io::stdin().lock(), 0, "");
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(Failure::work("this is a folder; name a file in it"));
    }
    drain(file, metadata.len(), "")
}

/// Undoes gzip, and leaves other bytes as they are.
pub fn unpack(bytes: Vec<u8>) -> Outcome<Vec<u8>> {
    let (true, Some(trailer)) = (bytes.starts_with(&[0x1f, 0x8b]), bytes.last_chunk()) else {
        return Ok(bytes);
    };
    // The trailer states the size, so that an honest giant is refused without unpacking it.
    let stated = u64::from(u32::from_le_bytes(*trailer));
    let believable = stated <= DEFLATE_RATIO * bytes.len() as u64;
    let expected = if believable { stated } else { 0 };
    drain(MultiGzDecoder::new(&bytes[..]), expected, " when unpacked")
        .map_err(|failure| failure.about("the gzip data cannot be unpacked"))
}

fn drain(mut source: impl Read, expected: u64, state: &str) -> Outcome<Vec<u8>> {
    let too_large = || {
        let limit = FILE_BYTES >> 20;
        Failure::work(format!(
            "it is larger than the limit of {limit} MiB{state}. Cut out the region or the columns you need"
        ))
    };
    if expected > FILE_BYTES {
        return Err(too_large());
    }
    let mut bytes = Vec::new();
    let mut room = expected.max(1 << 16) + 1;
    loop {
        bytes.try_reserve_exact(room as usize)?;
        if (source.by_ref().take(room).read_to_end(&mut bytes)? as u64) < room {
            return Ok(bytes);
        }
        let held = bytes.len() as u64;
        if held > FILE_BYTES {
            return Err(too_large());
        }
        room = held.min(FILE_BYTES + 1 - held);
    }
}

/// Decodes text by `--encoding`, its byte-order mark, or as UTF-8 with Windows-1252 as fallback.
pub fn decode<'a>(
    bytes: &'a [u8],
    named: Option<&'static Encoding>,
    notes: &mut Vec<String>,
) -> Outcome<Cow<'a, str>> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    let text = match marked.or(named).or_else(|| unmarked_utf16(bytes)) {
        Some(encoding) => encoding.decode(bytes).0,
        None => match std::str::from_utf8(bytes) {
            Ok(text) => Cow::Borrowed(text),
            Err(_) => {
                notes.push("not UTF-8, so read as Windows-1252 (--encoding names another)".into());
                Cow::Owned(mend(bytes)?)
            }
        },
    };
    let start = text.as_bytes().iter().take(4096);
    let controls = start
        .filter(|&&byte| byte < 9 || (14..26).contains(&byte))
        .count();
    if controls > 2 && controls * 16 > text.len().min(4096) {
        return Err(Failure::work(
            "this is not text. Save it as CSV, xlsx or GeoJSON",
        ));
    }
    Ok(text)
}

/// Digits in UTF-16 have a zero in every second byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(512)];
    let zeros = |side: usize| {
        start
            .iter()
            .skip(side)
            .step_by(2)
            .filter(|&&b| b == 0)
            .count()
    };
    match (zeros(0), zeros(1)) {
        (0, odd) if odd * 4 > start.len() => Some(UTF_16LE),
        (even, 0) if even * 4 > start.len() => Some(UTF_16BE),
        _ => None,
    }
}

/// Keeps what is valid UTF-8, since files that were edited on two systems hold both encodings.
fn mend(bytes: &[u8]) -> Outcome<String> {
    let mut text = String::new();
    for chunk in bytes.utf8_chunks() {
        text.try_reserve(chunk.valid().len() + 3 * chunk.invalid().len())?;
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    Ok(text)
}
