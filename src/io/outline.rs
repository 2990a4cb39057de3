//! The outline of a window, from a file of features.

use std::path::Path;

use super::description::Description;
use super::features::Rings;
use super::format::Reader;
use super::formats;
use super::input::{self, Input};
use super::options::ReadOptions;
use crate::base::error::{Error, Result};

/// Whether a window's text is the name of a file.
pub(super) fn is_file(text: &str) -> bool {
    let name = text.trim().to_ascii_lowercase();
    [".geojson", ".json", ".gz"]
        .iter()
        .any(|ending| name.ends_with(ending))
}

/// The rings of a file's one polygon, none of them closed, and what the file declares.
pub(super) fn read(path: &Path) -> Result<(Rings, Description)> {
    let options = ReadOptions::default();
    let mut polygons = Vec::new();
    let description = Input::open(input::load(path)?, "", None, &mut Vec::new(), |input| {
        let Reader::Features(reader) = formats::recognize(input, &options)?.reader else {
            return Err(Error::file(
                "this kind of file holds no polygons. Give the outline as GeoJSON",
            ));
        };
        (reader.each)(input, &options, &mut |feature| {
            polygons.extend_from_slice(&feature.polygons);
            Ok(())
        })?;
        (reader.describe)(input, &options)
    })?;
    let [mut rings] = <[Rings; 1]>::try_from(polygons).map_err(|polygons| {
        Error::file(format!(
            "a window is one polygon, and this file holds {}",
            polygons.len()
        ))
    })?;
    for ring in &mut rings {
        if ring.len() > 1 && ring.first() == ring.last() {
            ring.pop();
        }
    }
    if rings.first().is_none_or(|outer| outer.len() < 3) {
        return Err(Error::file(
            "the polygon's coordinates must be rings of at least three [longitude, latitude] pairs",
        ));
    }
    Ok((rings, description))
}
