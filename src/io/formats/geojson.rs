//! GeoJSON (RFC 7946): a collection, a feature or a geometry, or a list or sequence of them (RFC 8142).

use std::io::Write;

use serde_json::json;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::note::Note;
use crate::io::description::{self, Description};
use crate::io::features::{Feature, FeatureReader, Visit};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::json::{Json, NESTING};
use crate::io::options::{ReadOptions, WriteOptions};
use crate::io::output::{Sink, json_value, numbers};
use crate::io::simulators::axes;
use crate::layout::Layout;

pub(super) const FORMAT: Format = Format {
    extensions: &["geojson"],
    write: Some(write),
    ..Format::new(
        "geojson",
        "Points in longitude and latitude",
        recognizes,
        Reader::Features(FeatureReader { describe, each }),
    )
};

const KINDS: [&str; 9] = [
    "featurecollection",
    "feature",
    "geometrycollection",
    "point",
    "multipoint",
    "linestring",
    "multilinestring",
    "polygon",
    "multipolygon",
];

/// The `type` of an object, in lower case.
fn kind(object: Json) -> String {
    object.get("type").cell().to_ascii_lowercase()
}

fn recognizes(input: &Input, _: &ReadOptions) -> bool {
    let Some(document) = &input.json else {
        return false;
    };
    // A record of a plain list may have a member `type` too, so it must also have a shape.
    let is_geojson = |object: Json| {
        let has_shape = |(name, _): (_, Json)| {
            ["geometry", "geometries", "coordinates", "features"]
                .map(std::borrow::Cow::from)
                .contains(&name)
        };
        KINDS.contains(&&*kind(object)) && object.members().any(has_shape)
    };
    let first_feature = document.get("features").items().next();
    first_feature.is_some_and(|feature| !feature.get("geometry").is_null())
        || document.get("geometry").is_object()
        || document.items().next().is_some_and(is_geojson)
}

fn describe(input: &Input, _: &ReadOptions) -> Result<Description> {
    let document = input.document()?;
    let own = document.get("inhomog");
    if own.is_object() {
        let mut description = Description::from_own(|name| own.get(name))?;
        // The files of release 1.0.0 list no columns, and have at most this one.
        let first = document
            .get("features")
            .items()
            .next()
            .unwrap_or(Json::NULL);
        if description.columns.is_empty() && !first.get("properties").get("station").is_null() {
            description.columns.push("station".into());
        }
        return Ok(description);
    }
    // GeoJSON older than RFC 7946 may name its system, as in `urn:ogc:def:crs:EPSG::2154`.
    let crs = document.get("crs").get("properties");
    let name = Some(crs.get("name"))
        .filter(|name| !name.is_null())
        .unwrap_or(crs.get("code"))
        .cell();
    Ok(if name.is_empty() {
        Description::default()
    } else {
        Description::declaring(&name)
    })
}

fn each(input: &Input, _: &ReadOptions, visit: &mut Visit) -> Result<()> {
    let document = input.document()?;
    if document.get("features").is_list() {
        return document
            .get("features")
            .items()
            .try_for_each(|object| visit(&feature(object)?));
    }
    for object in document.items() {
        match object.get("features") {
            features if features.is_list() => features
                .items()
                .try_for_each(|object| visit(&feature(object)?))?,
            _ => visit(&feature(object)?)?,
        }
    }
    Ok(())
}

/// A feature, or a bare geometry as one.
fn feature(object: Json) -> Result<Feature> {
    let mut feature = Feature::default();
    let mut geometry = object;
    for (name, value) in object.members() {
        match &*name {
            "geometry" => geometry = value,
            "properties" => feature.add_properties(value),
            "id" if object.get("properties").get("id").is_null() => {
                feature.properties.push((name, value.cell()))
            }
            _ => {}
        }
    }
    add_geometry(geometry, 0, &mut feature)?;
    Ok(feature)
}

fn add_geometry(geometry: Json, depth: usize, feature: &mut Feature) -> Result<()> {
    let coordinates = geometry.get("coordinates");
    match kind(geometry).as_str() {
        "point" | "" => feature.add_point(coordinates.items()),
        "multipoint" => coordinates
            .items()
            .try_for_each(|point| feature.add_point(point.items())),
        "linestring" => memory::push(&mut feature.lines, coordinates.vertices()?),
        "multilinestring" => coordinates
            .items()
            .try_for_each(|line| memory::push(&mut feature.lines, line.vertices()?)),
        "polygon" => memory::push(&mut feature.polygons, coordinates.rings()?),
        "multipolygon" => coordinates
            .items()
            .try_for_each(|part| memory::push(&mut feature.polygons, part.rings()?)),
        "geometrycollection" if depth == NESTING => Err(Error::limit(format!(
            "its collections of geometries are nested deeper than the limit of {NESTING}"
        ))),
        "geometrycollection" => geometry
            .get("geometries")
            .items()
            .try_for_each(|part| add_geometry(part, depth + 1, feature)),
        _ => Ok(()),
    }
}

/// Projecting rounds, so each feature also carries its exact x and y.
fn write(layout: &Layout, _: &WriteOptions, sink: &mut Sink) -> Result<Vec<Note>> {
    let places = layout
        .projection
        .as_ref()
        .map(|_| layout.lonlat())
        .transpose()?;
    write!(
        sink,
        "{{\"type\": \"FeatureCollection\", \"inhomog\": {}, \"features\": [",
        description::of_features(layout)
    )?;
    let has_own_numbers = layout.find_column("node").is_some();
    for node in 0..layout.pattern.count() {
        let [x, y, z] = layout.position(node);
        let [longitude, latitude] = places.as_ref().map_or([x, y], |places| places[node]);
        let separator = if node == 0 { "" } else { "," };
        write!(
            sink,
            "{separator}\n{{\"type\": \"Feature\", \"geometry\": {{\"type\": \"Point\", \"coordinates\": ["
        )?;
        numbers(sink, &[longitude, latitude, z][..axes(layout)], ", ")?;
        write!(sink, "]}}, \"properties\": {{")?;
        if !has_own_numbers {
            write!(sink, "\"node\": {node}, ")?;
        }
        write!(sink, "\"x\": ")?;
        numbers(sink, &[x, y], ", \"y\": ")?;
        for column in &layout.columns {
            write!(
                sink,
                ", {}: {}",
                json!(column.name()),
                json_value(column, node)
            )?;
        }
        sink.write_all(b"}}")?;
    }
    writeln!(sink, "\n]}}")?;
    Ok(Vec::from_iter(places.is_none().then(|| {
        Note::info("the layout has no place on the globe, so the GeoJSON holds lengths; `crs` gives it one, as in `crs=local:2.35,48.85`")
    })))
}
