//! Where results go. A file is replaced only once its successor is complete.

use std::fs::{self, File};
use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::failure::{Failure, Outcome};

/// What writers write to. Its buffer is a concrete type, so that small writes are inlined.
pub type Sink<'a> = BufWriter<&'a mut dyn Write>;

fn buffered(target: &mut dyn Write, write: impl FnOnce(&mut Sink) -> Outcome) -> Outcome {
    let mut sink = BufWriter::with_capacity(1 << 16, target);
    write(&mut sink)?;
    Ok(sink.flush()?)
}

pub fn print(text: &str) -> Outcome {
    emit(None, |sink| Ok(sink.write_all(text.as_bytes())?))
}

pub fn save(path: Option<&Path>, text: &str) -> Outcome {
    emit(path, |sink| Ok(sink.write_all(text.as_bytes())?))
}

/// Whether a path means standard output.
pub fn is_stdout(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-") || path == Path::new("/dev/stdout"))
}

/// Fails if a file could not be written, so that a slip is found before long work and not after.
pub fn check(path: Option<&Path>) -> Outcome {
    let Some(path) = path.filter(|_| !is_stdout(path)) else {
        return Ok(());
    };
    match path
        .parent()
        .filter(|folder| *folder != Path::new("") && !folder.is_dir())
    {
        Some(folder) => Err(Failure::work(format!(
            "{}: the folder {} does not exist",
            path.display(),
            folder.display()
        ))),
        None if path.is_dir() => Err(Failure::work(format!(
            "{}: this is a folder; name a file in it",
            path.display()
        ))),
        None => Ok(()),
    }
}

/// Writes to standard output or to a file, which is gzipped if its name ends in `.gz`.
pub fn emit(path: Option<&Path>, write: impl FnOnce(&mut Sink) -> Outcome) -> Outcome {
    check(path)?;
    match path.filter(|_| !is_stdout(path)) {
        None => buffered(&mut std::io::stdout().lock(), write),
        Some(path) => to_file(path, write).map_err(|failure| failure.about(path.display())),
    }
}

fn to_file(path: &Path, write: impl FnOnce(&mut Sink) -> Outcome) -> Outcome {
    let fill = |file: &mut File| {
        if path.extension().is_none_or(|extension| extension != "gz") {
            return buffered(file, write);
        }
        let mut packer = GzEncoder::new(file, Compression::fast());
        buffered(&mut packer, write)?;
        Ok(packer.try_finish()?)
    };
    let existing = fs::metadata(path).ok();
    if existing
        .as_ref()
        .is_some_and(|metadata| !metadata.is_file())
    {
        // A pipe or a device is written to, never replaced.
        return fill(&mut File::options().write(true).open(path)?);
    }
    if existing
        .as_ref()
        .is_some_and(|metadata| metadata.permissions().readonly())
    {
        return Err(Failure::work("the file is read-only"));
    }
    // Through a link, the file behind it is replaced, and the link stays.
    let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let (mut file, draft) = Draft::beside(&target)?;
    if let Some(metadata) = existing {
        file.set_permissions(metadata.permissions())?;
    }
    fill(&mut file)?;
    Ok(fs::rename(&draft.0, &target)?)
}

/// A temporary file, which is removed unless it was renamed.
struct Draft(PathBuf);

impl Draft {
    fn beside(target: &Path) -> std::io::Result<(File, Self)> {
        let mut attempt = 0;
        loop {
            let path =
                target.with_file_name(format!(".inhomog-{}-{attempt}.part", std::process::id()));
            match File::create_new(&path) {
                Err(error)
                    if error.kind() == std::io::ErrorKind::AlreadyExists && attempt < 100 =>
                {
                    attempt += 1
                }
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
