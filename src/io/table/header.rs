//! What a table's header tells beside the position's columns: units, heights, a walk's time.

use super::form::Form;
use super::names;
use super::position::{Plane, list as bare_list, srid};
use super::records::Record;
use crate::geo::unit::Unit;
use crate::io::description::Description;
use crate::io::options::ReadOptions;
use crate::io::selection::label;
use crate::io::sites::Sites;
use crate::io::text::{excerpt, fold, list};

/// Says which columns are read, unless that is plain, and what was assumed.
pub(super) fn announce(form: &Form, rows: &[&Record], options: &ReadOptions, sites: &mut Sites) {
    let columns = &form.columns;
    let names: Vec<_> = columns
        .indices()
        .into_iter()
        .chain(columns.z)
        .map(|column| label(&form.header, column))
        .collect();
    let is_plain = names
        .iter()
        .zip(["\"x\"", "\"y\"", "\"z\""])
        .all(|(name, axis)| fold(name) == axis);
    let is_chosen = options.x.is_some() || options.position.is_some();
    if let Some(export) = form.export {
        sites.say(format!(
            "no header, so it is read as {}, with the columns {}",
            export.title,
            list(&form.header)
        ));
    } else if !is_plain && !is_chosen {
        let reason = if form.header.is_empty() {
            "no header, so "
        } else {
            ""
        };
        let plural = if names.len() > 1 { "s" } else { "" };
        sites.say(format!(
            "{reason}positions are read from column{plural} {}",
            list(&names)
        ));
    }
    if let Plane::Geometry { column } = columns.plane
        && rows.iter().any(|row| bare_list(row.cell(column)).is_some())
    {
        // Pairs are written either way round, unless they stand in a geometry, beside its type.
        let name = form
            .header
            .get(column)
            .and_then(|name| name.strip_suffix(".coordinates"));
        let is_geometry =
            name.is_some_and(|parent| form.header.contains(&format!("{parent}.type")));
        let mut lists = rows.iter().filter_map(|row| bare_list(row.cell(column)));
        let is_sure = is_geometry || lists.any(|[first, _, z]| first.abs() > 90.0 || !z.is_nan());
        let message = format!(
            "the lists are read in GeoJSON's order, longitude first; {} `order=lat-lon` reads them the other way",
            columns.options(&form.header)
        );
        if is_sure || is_chosen {
            sites.say(message)
        } else {
            sites.warn(message)
        }
    }
    if !columns.suffix.is_empty() && Unit::named(&fold(&columns.suffix)).is_none() {
        sites.say(format!(
            "the \"{}\" after each number is ignored",
            excerpt(&columns.suffix)
        ));
    }
    let heights = form.header.iter().position(|name| names::is_height(name));
    if let Some(column) = heights.filter(|_| columns.z.is_none() && columns.dimension() > 1) {
        sites.say(format!(
            "the nodes get no heights from the table's columns; `z={}` takes that one",
            label(&form.header, column)
        ));
    }
}

/// Notes the units and the reference system that the table states. Returns what turns y into the unit of x.
pub(super) fn describe(form: &Form, rows: &[&Record], sites: &mut Sites) -> f64 {
    let columns = &form.columns;
    let indices = columns.indices();
    if let Some(code) = rows.iter().find_map(|row| srid(row.cell(indices[0]))) {
        sites.description = Description::declaring(code);
    }
    let stated =
        |column: Option<&usize>| form.header.get(*column?).and_then(|name| names::unit(name));
    let [x, y] = [0, 1]
        .map(|axis| stated(indices.get(axis)).or_else(|| Unit::named(&fold(&columns.suffix))));
    let plane = x.or(y).filter(|_| columns.is_degrees() != Some(true));
    sites.lengths = plane.is_some();
    let unit = plane.unwrap_or_default();
    sites.description.unit = unit;
    // Nobody gives heights in kilometres or miles without saying so.
    let implied = if unit.metres < 1000.0 {
        unit
    } else {
        Unit::METRE
    };
    sites.description.z_unit = stated(columns.z.as_ref()).unwrap_or(implied);
    y.filter(|_| plane.is_some())
        .map_or(1.0, |y| y.metres / unit.metres)
}

/// The column of time in a walk, and its first cell, unless the user chooses a time.
pub(super) fn walk_start(
    form: &Form,
    rows: &[&Record],
    options: &ReadOptions,
) -> Option<(usize, String)> {
    let column = match form
        .header
        .first_chunk::<2>()?
        .each_ref()
        .map(String::as_str)
    {
        ["time", "node"] => 0,
        ["node", "time"] if form.export.is_some() => 1,
        _ => return None,
    };
    let is_chosen = options
        .conditions
        .iter()
        .any(|(name, _)| fold(name) == "time" || *name == (column + 1).to_string());
    Some((
        column,
        rows.first().filter(|_| !is_chosen)?.cell(column).to_owned(),
    ))
}
