//! Choosing among the tables of one file, such as a workbook's sheets.

use crate::base::error::{Error, ErrorKind, Result};
use crate::base::note::Note;
use crate::io::options::ReadOptions;
use crate::io::sites::Sites;
use crate::io::text::{excerpt, fold, hint, list};

/// Reads the table that `sheet` names, or else the only one that holds positions.
///
/// `noun` is what this kind of file calls a table, and `read` reads one by its index in `names`.
pub(in crate::io) fn read_one(
    names: &[String],
    noun: &str,
    options: &ReadOptions,
    mut read: impl FnMut(usize) -> Result<Sites>,
) -> Result<Sites> {
    /// The reasons of so many tables are given when none can be read.
    const REASONS: usize = 5;
    let quoted = |index: usize| format!("\"{}\"", excerpt(&names[index]));
    if let Some(wanted) = &options.sheet {
        let index = names.iter().position(|name| fold(name) == fold(wanted));
        return read(index.ok_or_else(|| {
            Error::invalid(format!(
                "no {noun} is named \"{}\". {}The {noun}s are {}",
                excerpt(wanted),
                hint(wanted, names.iter().map(String::as_str)),
                list((0..names.len()).map(quoted))
            ))
        })?);
    }
    if names.len() == 1 {
        return read(0);
    }
    let mut found = Vec::new();
    let mut reasons = Vec::new();
    for index in 0..names.len() {
        match read(index) {
            Ok(sites) if sites.count() > 0 => found.push((index, sites)),
            Ok(_) => reasons.push(format!("{noun} {}: it holds no positions", quoted(index))),
            Err(error) if matches!(error.kind(), ErrorKind::File | ErrorKind::InvalidArgument) => {
                reasons.push(format!("{noun} {}: {error}", quoted(index)));
            }
            Err(error) => return Err(error),
        }
    }
    // A cover sheet with a stray number reads as a line of points; real tables go first.
    if found.iter().any(|(_, sites)| sites.dimension > 1) {
        found.retain(|(_, sites)| sites.dimension > 1);
    }
    if found.len() > 1 {
        let names = list(found.iter().map(|(index, _)| quoted(*index)));
        return Err(Error::file(format!(
            "the {noun}s {names} all hold positions. Choose one with `sheet`"
        )));
    }
    let Some((index, mut sites)) = found.pop() else {
        reasons.truncate(REASONS);
        return Err(Error::file(if reasons.is_empty() {
            format!("it has no {noun}s")
        } else {
            reasons.join("; ")
        }));
    };
    sites
        .notes
        .insert(0, Note::info(format!("{noun} {} is read", quoted(index))));
    Ok(sites)
}
