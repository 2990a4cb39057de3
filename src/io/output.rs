//! Where results go. A file is replaced only once its successor is complete.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use flate2::Compression;
use flate2::write::GzEncoder;
use serde_json::Value;

use crate::base::error::{Error, Result};
use crate::layout::{Column, Values};

/// What writers write to. Its buffer is a concrete type, so that small writes are inlined.
pub(super) type Sink<'a> = BufWriter<&'a mut dyn Write>;

pub(super) fn buffered<T>(
    out: &mut dyn Write,
    write: impl FnOnce(&mut Sink) -> Result<T>,
) -> Result<T> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    let result = write(&mut sink)?;
    sink.flush()?;
    Ok(result)
}

/// The shortest digits that give each number back, with a separator between numbers.
#[inline]
pub(super) fn numbers(sink: &mut Sink, values: &[f64], separator: &str) -> std::io::Result<()> {
    let mut digits = ryu::Buffer::new();
    for (index, &value) in values.iter().enumerate() {
        if index > 0 {
            sink.write_all(separator.as_bytes())?;
        }
        sink.write_all(digits.format(value).as_bytes())?;
    }
    Ok(())
}

/// A node's value in a column. An empty cell among numbers is `null`.
pub(super) fn json_value(column: &Column, node: usize) -> Value {
    match column.values() {
        Values::Integers(values) => values[node].into(),
        Values::Numbers(values) => values[node].into(),
        Values::Texts(values) => values[node].as_str().into(),
    }
}

/// Fails if a file could not be written, so that a slip is found before long work and not after.
pub fn check_path(path: &Path) -> Result<()> {
    let is_missing = |folder: &&Path| *folder != Path::new("") && !folder.is_dir();
    let problem = match path.parent().filter(is_missing) {
        Some(folder) => format!("the folder {} does not exist", folder.display()),
        None if path.is_dir() => "this is a folder; name a file in it".into(),
        None => return Ok(()),
    };
    Err(Error::file(format!("{}: {problem}", path.display())))
}

/// Fills a file by `write`, gzipped if its name ends in `.gz`. An earlier file is replaced only once
/// that has succeeded.
pub fn save<T>(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T>,
) -> Result<T> {
    let path = path.as_ref();
    check_path(path)?;
    let fill = |file: &mut File| {
        if path
            .extension()
            .is_none_or(|ending| !ending.eq_ignore_ascii_case("gz"))
        {
            return write(file);
        }
        let mut packer = GzEncoder::new(file, Compression::fast());
        let result = write(&mut packer)?;
        packer.try_finish()?;
        Ok(result)
    };
    replace(path, fill).map_err(|error| error.about(&path.display().to_string()))
}

fn replace<T>(path: &Path, fill: impl FnOnce(&mut File) -> Result<T>) -> Result<T> {
    let existing = fs::metadata(path).ok();
    match &existing {
        // A pipe or a device is written to, never replaced.
        Some(metadata) if !metadata.is_file() => {
            return fill(&mut File::options().write(true).open(path)?);
        }
        Some(metadata) if metadata.permissions().readonly() => {
            return Err(Error::file("the file is read-only"));
        }
        _ => {}
    }
    // Through a link, the file behind it is replaced, and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let (mut file, draft) = Draft::beside(&target)?;
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    let result = fill(&mut file)?;
    fs::rename(&draft.0, &target)?;
    Ok(result)
}

/// A temporary file, which is removed unless it was renamed.
struct Draft(PathBuf);

impl Draft {
    fn beside(target: &Path) -> std::io::Result<(File, Self)> {
        // Threads that write side by side must not reuse a name that another has just given up.
        static DRAFTS: AtomicU64 = AtomicU64::new(0);
        loop {
            let number = DRAFTS.fetch_add(1, Ordering::Relaxed);
            let path =
                target.with_file_name(format!(".inhomog-{}-{number}.part", std::process::id()));
            match File::create_new(&path) {
                Err(error) if error.kind() == std::io::ErrorKind::AlreadyExists => {}
                file => return file.map(|file| (file, Self(path))),
            }
        }
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        // After the rename there is nothing left to remove.
        let _ = fs::remove_file(&self.0);
    }
}
