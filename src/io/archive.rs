//! Where a file's content comes from: a file with others beside it, or a member of a zip archive.

use std::cell::{Cell, RefCell};
use std::io::{Cursor, Read};
use std::path::Path;

use super::input::{self, FILE_BYTES, Input};
use super::options::ReadOptions;
use super::text::{excerpt, fold, list};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::memory;
use crate::base::note::Note;

/// The extensions of the files that are looked at in an archive. The vaguer ones count only if no other serves.
const PLAIN_KINDS: &str =
    "asc csc csv geojson geojsonl geojsons gpkg kml osm shp tif tiff tsv xlsx";
const VAGUE_KINDS: &str = "dat ini json jsonl movements ndjson tcl txt xml";

/// An archive with more files of those kinds is refused, unless one is named.
const MEMBERS: usize = 100;

pub(super) fn is_read(extension: &str) -> bool {
    PLAIN_KINDS
        .split(' ')
        .chain(VAGUE_KINDS.split(' '))
        .any(|known| known == extension)
}

/// A zip archive, of which only so much is unpacked.
pub(super) struct Archive<'a> {
    zip: RefCell<zip::ZipArchive<Cursor<&'a [u8]>>>,
    limit: u64,
    unpacked: Cell<u64>,
}

fn damaged(reason: impl std::fmt::Display) -> Error {
    Error::file(format!(
        "this zip archive cannot be read ({reason}). Unpack it, or save it as xlsx or CSV"
    ))
}

impl<'a> Archive<'a> {
    pub(super) fn new(bytes: &'a [u8], limit: u64) -> Result<Self> {
        Ok(Self {
            zip: zip::ZipArchive::new(Cursor::new(bytes))
                .map_err(damaged)?
                .into(),
            limit,
            unpacked: Cell::new(0),
        })
    }

    /// The bytes of a member, if there is one of this name.
    pub(super) fn member(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let mut zip = self.zip.borrow_mut();
        let Some(index) = zip.index_for_name(name) else {
            return Ok(None);
        };
        let entry = zip.by_index(index).map_err(damaged)?;
        let stated = entry.size();
        self.unpacked
            .set(self.unpacked.get().saturating_add(stated));
        if self.unpacked.get() > self.limit {
            return Err(Error::limit(format!(
                "it is larger than the limit of {} MiB when unpacked. Cut out what you need, or save a sheet as CSV",
                self.limit >> 20
            )));
        }
        // An archive states its sizes, but only unpacking shows whether they are true.
        let mut bytes = memory::with_capacity(stated as usize + 1)?;
        entry
            .take(stated + 1)
            .read_to_end(&mut bytes)
            .map_err(damaged)?;
        if bytes.len() as u64 > stated {
            return Err(damaged("a part is larger than the limit that it states"));
        }
        Ok(Some(bytes))
    }
}

/// Gives `read` a file's content, or that of the one file in a zip archive which it can read.
///
/// `path` is where the file lies, if others may lie beside it. `sheet` may name the member.
pub(super) fn open<T>(
    bytes: Vec<u8>,
    name: &str,
    path: Option<&Path>,
    options: &ReadOptions,
    notes: &mut Vec<Note>,
    mut read: impl FnMut(&Input, &ReadOptions) -> Result<T>,
) -> Result<T> {
    if bytes.starts_with(b"PK\x03\x04") {
        let archive = Archive::new(&bytes, FILE_BYTES)?;
        let names = Vec::from_iter(archive.zip.borrow().file_names().map(String::from));
        if !names.iter().any(|name| name == "xl/workbook.xml") {
            return read_one(&archive, &names, options, notes, read);
        }
    }
    let beside = |extension: &str| {
        let spellings = [extension.to_owned(), extension.to_uppercase()];
        let paths = path
            .filter(|path| !input::is_stdin(path))
            .map(|path| spellings.map(|ending| path.with_extension(ending)));
        let found = paths.into_iter().flatten().find(|path| path.is_file());
        found
            .map(|path| input::load(&path).map_err(|error| error.about(&input::name_of(&path))))
            .transpose()
    };
    Input::open(
        bytes,
        name,
        options.encoding.as_deref(),
        &beside,
        notes,
        |input| read(input, options),
    )
}

/// A member's name without its extension, and that in lower case.
fn split(name: &str) -> (&str, String) {
    let (stem, extension) = name.rsplit_once('.').unwrap_or((name, ""));
    (stem, extension.to_ascii_lowercase())
}

fn without_folder(name: &str) -> &str {
    name.rsplit(['/', '\\']).next().unwrap_or(name)
}

fn read_one<T>(
    archive: &Archive,
    names: &[String],
    options: &ReadOptions,
    notes: &mut Vec<Note>,
    mut read: impl FnMut(&Input, &ReadOptions) -> Result<T>,
) -> Result<T> {
    // macOS adds a hidden twin of each file.
    let visible = || {
        names
            .iter()
            .filter(|name| !without_folder(name).starts_with('.'))
    };
    let of_kinds = |kinds: &str| {
        Vec::from_iter(visible().filter(|name| kinds.split(' ').any(|kind| kind == split(name).1)))
    };
    let mut groups = [of_kinds(PLAIN_KINDS), of_kinds(VAGUE_KINDS)];
    let mut options = options.clone();
    if let Some(wanted) = options.sheet.as_deref().map(fold) {
        let is_meant = |name: &&String| {
            let short = without_folder(name);
            [name, short].into_iter().any(|name| fold(name) == wanted)
                || (fold(split(short).0) == wanted && is_read(&split(short).1))
        };
        let meant = Vec::from_iter(visible().filter(is_meant));
        // Otherwise it names a table within a member.
        if !meant.is_empty() {
            groups = [meant, Vec::new()];
            options.sheet = None;
        }
    }
    let choose = |what: &str, names: &[&String]| {
        let names = list(names.iter().map(|name| format!("\"{}\"", excerpt(name))));
        Error::file(format!(
            "the archive's files {names} {what}. {}",
            options.purpose.how_to_choose()
        ))
    };
    let mut reasons = Vec::new();
    for group in groups {
        if group.len() > MEMBERS {
            return Err(choose(
                &format!("are more than the limit of {MEMBERS}"),
                &group,
            ));
        }
        let mut found: Option<(T, Vec<Note>)> = None;
        for &name in &group {
            let beside = |extension: &str| {
                let twin = names
                    .iter()
                    .find(|other| split(other) == (split(name).0, extension.to_owned()));
                twin.map_or(Ok(None), |twin| archive.member(twin))
            };
            let bytes = archive.member(name)?.unwrap_or_default();
            let mut own_notes = vec![Note::info(format!("\"{}\" is read", excerpt(name)))];
            let encoding = options.encoding.as_deref();
            match Input::open(bytes, name, encoding, &beside, &mut own_notes, |input| {
                read(input, &options)
            }) {
                Ok(_) if found.is_some() => {
                    return Err(choose("offer more than one choice", &group));
                }
                Ok(content) => found = Some((content, own_notes)),
                Err(error)
                    if matches!(error.kind(), ErrorKind::File | ErrorKind::InvalidArgument) =>
                {
                    reasons.push(error.about(&excerpt(name)));
                }
                Err(error) => return Err(error.about(&excerpt(name))),
            }
        }
        if let Some((content, own_notes)) = found {
            notes.extend(own_notes);
            // A file that is passed over may be the one that was meant.
            notes.extend(
                reasons
                    .iter()
                    .take(REASONS)
                    .map(|reason| Note::info(format!("passed over: {reason}"))),
            );
            return Ok(content);
        }
    }
    Err(match reasons.len() {
        0 => Error::file(format!(
            "this zip archive is no xlsx workbook, and holds no file of a kind that is read: {}",
            list(visible().map(|name| excerpt(name)))
        )),
        1 => reasons.remove(0),
        _ => Error::file(
            Vec::from_iter(reasons.iter().take(REASONS).map(Error::to_string)).join("; "),
        ),
    })
}

/// The reasons of so many members are given.
const REASONS: usize = 5;
