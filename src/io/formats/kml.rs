//! KML (OGC 12-007r2), as Google Earth and GIS programs write it. A KMZ file is a zip archive around one.

use std::io::Write;

use quick_xml::escape::escape;

use crate::base::error::{Error, Result};
use crate::base::memory;
use crate::base::note::Note;
use crate::io::description::{self, Description};
use crate::io::features::{Feature, FeatureReader, Visit};
use crate::io::format::{Format, Reader};
use crate::io::input::Input;
use crate::io::options::{ReadOptions, WriteOptions};
use crate::io::output::{Sink, numbers};
use crate::io::simulators::axes;
use crate::io::text::excerpt;
use crate::io::xml::{self, Step, attribute};
use crate::layout::Layout;

pub(super) const FORMAT: Format = Format {
    extensions: &["kml"],
    write: Some(write),
    ..Format::new(
        "kml",
        "Placemarks for Google Earth",
        |input, _| ["kml", "Document", "Folder", "Placemark"].contains(&&*xml::root(input.text())),
        Reader::Features(FeatureReader { describe, each }),
    )
};

fn describe(input: &Input, _: &ReadOptions) -> Result<Description> {
    let mut own = None;
    let mut is_own = false;
    if input.text().contains("\"inhomog\"") {
        xml::walk(input.text(), |_, step| {
            match step {
                Step::Open("Data", element) => is_own = attribute(element, "name") == "inhomog",
                Step::Close("value", text) if is_own && own.is_none() => {
                    own = Description::from_own_text(text)?
                }
                _ => {}
            }
            Ok(())
        })?;
    }
    Ok(own.unwrap_or_else(|| Description::declaring("wgs84")))
}

fn each(input: &Input, _: &ReadOptions, visit: &mut Visit) -> Result<()> {
    let mut feature = Feature::default();
    let mut folders: Vec<String> = Vec::new();
    let mut data_name = String::new();
    let mut is_outer = false;
    let mut has_links = false;
    let mut has_placemarks = false;
    xml::walk(input.text(), |parent, step| {
        match (parent, step) {
            (_, Step::Open("Folder", _)) => folders.push(String::new()),
            (_, Step::Close("Folder", _)) => _ = folders.pop(),
            ("Folder", Step::Close("name", name)) => folders
                .last_mut()
                .into_iter()
                .for_each(|last| name.clone_into(last)),
            (_, Step::Open("NetworkLink", _)) => has_links = true,
            (_, Step::Open("Placemark", _)) => feature = Feature::default(),
            ("Placemark", Step::Close(key @ ("name" | "description"), text)) => {
                feature.add_property(key, text)
            }
            (_, Step::Open("Data" | "SimpleData", element)) => {
                data_name = attribute(element, "name")
            }
            ("Data", Step::Close("value", text)) | (_, Step::Close("SimpleData", text)) => {
                feature.add_property(&data_name, text)
            }
            (_, Step::Open("Polygon", _)) => memory::push(&mut feature.polygons, Vec::new())?,
            (_, Step::Open(side @ ("outerBoundaryIs" | "innerBoundaryIs"), _)) => {
                is_outer = side.starts_with("outer")
            }
            (_, Step::Close("Polygon", _)) => is_outer = false,
            // A point whose coordinates are missing or unreadable is counted among those left out.
            ("Point", Step::Close("coordinates", text)) => {
                if let Ok([point]) = tuples(text).as_deref() {
                    memory::push(&mut feature.points, *point)?;
                }
            }
            ("LineString" | "LinearRing", Step::Close("coordinates", text)) => {
                let line = memory::collect(tuples(text)?.into_iter().map(|[x, y, _]| [x, y]))?;
                match feature
                    .polygons
                    .last_mut()
                    .filter(|_| parent == "LinearRing")
                {
                    Some(rings) if is_outer => rings.insert(0, line),
                    Some(rings) => memory::push(rings, line)?,
                    None => memory::push(&mut feature.lines, line)?,
                }
            }
            (_, Step::Close("Placemark", _)) => {
                if let Some(folder) = folders.last() {
                    feature.add_property("folder", folder);
                }
                has_placemarks = true;
                visit(&feature)?;
            }
            _ => {}
        }
        Ok(())
    })?;
    if has_links && !has_placemarks {
        return Err(Error::file(
            "it only links to other files, which are not opened. Export the map's own data as KML",
        ));
    }
    Ok(())
}

/// `LONGITUDE,LATITUDE[,ALTITUDE]`, between spaces. People also put spaces beside the commas.
fn tuples(text: &str) -> Result<Vec<[f64; 3]>> {
    let mut tuples: Vec<[f64; 3]> = Vec::new();
    let mut axis = 0;
    let mut goes_on = false;
    let unfit = || {
        Error::file(format!(
            "\"{}\" are no coordinates such as 2.35,48.85,0",
            excerpt(text)
        ))
    };
    for word in text.split_whitespace() {
        for (index, number) in word.split(',').enumerate() {
            goes_on |= index > 0;
            if number.is_empty() {
                continue;
            }
            axis = if goes_on { axis + 1 } else { 0 };
            if !std::mem::take(&mut goes_on) {
                memory::push(&mut tuples, [f64::NAN; 3])?;
            }
            let slot = tuples
                .last_mut()
                .and_then(|tuple| tuple.get_mut(axis))
                .ok_or_else(unfit)?;
            *slot = number
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
                .ok_or_else(unfit)?;
        }
    }
    match tuples.iter().any(|tuple| tuple[1].is_nan()) {
        true => Err(unfit()),
        false => Ok(tuples),
    }
}

/// Text as XML can hold it, on one line.
fn escaped(text: &str) -> String {
    let text = escape(text)
        .replace('\n', "&#10;")
        .replace('\r', "&#13;")
        .replace('\t', "&#9;");
    text.replace(
        |letter: char| letter < ' ' || ('\u{fffe}'..='\u{ffff}').contains(&letter),
        " ",
    )
}

/// Projecting rounds, so each placemark also carries its exact x and y.
fn write(layout: &Layout, _: &WriteOptions, sink: &mut Sink) -> Result<Vec<Note>> {
    let places = layout.lonlat()?;
    let data = |name: &str, value: &str| {
        format!(
            "<Data name=\"{}\"><value>{}</value></Data>",
            escaped(name),
            escaped(value)
        )
    };
    writeln!(
        sink,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?><!-- inhomog -->"
    )?;
    writeln!(
        sink,
        "<kml xmlns=\"http://www.opengis.net/kml/2.2\"><Document><name>nodes</name>"
    )?;
    writeln!(
        sink,
        "<ExtendedData>{}</ExtendedData>",
        data("inhomog", &description::of_features(layout).to_string())
    )?;
    let mode = if axes(layout) == 3 {
        "<altitudeMode>relativeToGround</altitudeMode>"
    } else {
        ""
    };
    for (node, [longitude, latitude]) in places.into_iter().enumerate() {
        let [x, y, z] = layout.position(node);
        write!(sink, "<Placemark><name>{node}</name><ExtendedData>")?;
        write!(
            sink,
            "{}{}",
            data("x", &x.to_string()),
            data("y", &y.to_string())
        )?;
        for column in &layout.columns {
            write!(
                sink,
                "{}",
                data(column.name(), &column.text(node).unwrap_or_default())
            )?;
        }
        write!(sink, "</ExtendedData><Point>{mode}<coordinates>")?;
        numbers(sink, &[longitude, latitude, z][..axes(layout)], ",")?;
        writeln!(sink, "</coordinates></Point></Placemark>")?;
    }
    writeln!(sink, "</Document></kml>")?;
    Ok(Vec::new())
}
