//! Maps of weights, from a file to a model.

use std::path::Path;

use super::format::{Raster, Reader};
use super::formats::{self, ascii_grid};
use super::input::{self, Input};
use super::options::ReadOptions;
use super::region::Region;
use crate::base::error::{Error, Result};
use crate::base::note::Note;
use crate::geometry::Window;
use crate::models::Model;

/// Gives the model the map in a file, and takes the map's extent as the region if there is none.
pub(super) fn apply(
    model: Model,
    path: &Path,
    region: &mut Option<Region>,
    notes: &mut Vec<Note>,
) -> Result<Model> {
    let raster = read(path)?;
    notes.push(Note::info(format!(
        "{}: a map of {} columns and {} rows",
        input::name_of(path),
        raster.columns,
        raster.rows
    )));
    if let (None, Some([lower, upper])) = (&region, raster.extent) {
        *region = Some(Region::Plane(
            Window::new_box(&lower, &upper).map_err(Error::of_file)?,
            None,
        ));
    }
    let mut model = model.with("columns", raster.columns as f64)?;
    // One row also serves a line, which has no rows.
    if raster.rows > 1 {
        model = model.with("rows", raster.rows as f64)?;
    }
    model
        .with_list("weights", &raster.weights)
        .map_err(Error::of_file)
}

fn read(path: &Path) -> Result<Raster> {
    Input::open(input::load(path)?, "", None, &mut Vec::new(), |input| {
        match formats::recognize(input, &ReadOptions::default())?.reader {
            Reader::Raster(read) => read(input),
            // Bare rows of numbers look like any table.
            _ => ascii_grid::read(input),
        }
    })
}
