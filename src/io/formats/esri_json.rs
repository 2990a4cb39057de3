//! Esri's feature JSON, as an ArcGIS server answers a query.

use crate::base::error::Result;
use crate::io::description::Description;
use crate::io::features::{Feature, FeatureReader, Visit};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::json::{Document, Json};
use crate::io::options::ReadOptions;
use crate::io::rings::nest;

pub(super) const FORMAT: Format = Format::new(
    "esri_json",
    "Esri's feature JSON",
    |input, _| input.json.as_ref().is_some_and(has_esri_geometry),
    Reader::Features(FeatureReader { describe, each }),
);

fn first_geometry<'a>(document: &Document<'a>) -> Json<'a> {
    let mut geometries = document
        .get("features")
        .items()
        .map(|feature| feature.get("geometry"));
    geometries
        .find(|geometry| geometry.is_object())
        .unwrap_or(Json::NULL)
}

/// An answer without geometries is a plain list, whose attributes may hold the position.
fn has_esri_geometry(document: &Document) -> bool {
    let mut members = first_geometry(document).members();
    members.any(|(name, _)| ["x", "points", "paths", "rings"].contains(&&*name))
}

fn describe(input: &Input, _: &ReadOptions) -> Result<Description> {
    let document = input.document()?;
    let mut reference = document.get("spatialReference");
    if reference.is_null() {
        reference = first_geometry(document).get("spatialReference");
    }
    let code = reference
        .get("latestWkid")
        .whole()
        .or(reference.get("wkid").whole());
    let crs = code
        .map(|code| format!("EPSG:{code}"))
        .or(reference.get("wkt").string().map(String::from));
    Ok(crs.map_or_else(Description::default, |crs| Description::declaring(&crs)))
}

fn each(input: &Input, _: &ReadOptions, visit: &mut Visit) -> Result<()> {
    for object in input.document()?.get("features").items() {
        let geometry = object.get("geometry");
        let mut feature = Feature::default();
        feature.add_properties(object.get("attributes"));
        feature.add_point(["x", "y", "z"].map(|axis| geometry.get(axis)))?;
        for point in geometry.get("points").items() {
            feature.add_point(point.items())?;
        }
        feature.lines = geometry.get("paths").rings()?;
        feature.polygons = nest(geometry.get("rings").rings()?)?;
        visit(&feature)?;
    }
    Ok(())
}
