//! The layout file, and GeoJSON.

use std::io::Write;

use serde_json::{Map, Value, json};

use super::output::Sink;
use super::{numbers, padded};
use crate::console;
use crate::failure::{Failure, Outcome};
use crate::layout::Layout;
use crate::read::json::{FORMAT, VERSION};

/// All that is known about a layout but its points.
fn description(layout: &Layout) -> Map<String, Value> {
    let pattern = &layout.pattern;
    let mut members = vec![
        ("format", json!(FORMAT)),
        ("version", json!(VERSION)),
        (
            "generator",
            json!(concat!("inhomog ", env!("CARGO_PKG_VERSION"))),
        ),
        ("window", json!(pattern.window().to_string())),
    ];
    members.extend(
        layout
            .projection
            .iter()
            .map(|projection| ("crs", json!(projection.text))),
    );
    if let Some(recipe) = &layout.recipe {
        // JavaScript and jq round whole numbers above 2^53, which would change the seed.
        let seed = if recipe.seed < 1 << 53 {
            json!(recipe.seed)
        } else {
            json!(recipe.seed.to_string())
        };
        members.extend([
            ("model", json!(recipe.model)),
            ("requested_count", json!(recipe.count)),
            ("seed", seed),
        ]);
    }
    if !pattern.parameters().is_empty() {
        members.push(("parameters", pattern.parameters().iter().copied().collect()));
    }
    members.extend([
        ("dimension", json!(pattern.dimension())),
        ("count", json!(pattern.count())),
    ]);
    members
        .into_iter()
        .map(|(name, value)| (name.to_owned(), value))
        .collect()
}

fn separator(index: usize) -> &'static str {
    if index == 0 { "\n" } else { ",\n" }
}

pub fn layout(layout: &Layout, sink: &mut Sink) -> Outcome {
    writeln!(sink, "{{")?;
    for (name, value) in description(layout) {
        writeln!(sink, "  \"{name}\": {value},")?;
    }
    if let Some(stations) = &layout.stations {
        writeln!(sink, "  \"stations\": {stations:?},")?;
    }
    write!(sink, "  \"points\": [")?;
    for (index, point) in layout.pattern.points().enumerate() {
        write!(sink, "{}    [", separator(index))?;
        numbers(sink, point, ", ")?;
        sink.write_all(b"]")?;
    }
    Ok(writeln!(sink, "\n  ]\n}}")?)
}

/// Projecting rounds, so each feature also carries its exact x and y.
pub fn geojson(layout: &Layout, sink: &mut Sink) -> Outcome {
    if layout.projection.is_none() {
        console::note(
            "the layout has no place on the globe, so the GeoJSON holds lengths; --crs gives it one, as in --crs local:2.35,48.85",
        );
    }
    let description = Value::Object(description(layout));
    write!(
        sink,
        "{{\"type\": \"FeatureCollection\", \"inhomog\": {description}, \"features\": ["
    )?;
    for (node, point) in layout.pattern.points().enumerate() {
        let [x, y, z] = padded(point);
        let [longitude, latitude] = match &layout.projection {
            None => [x, y],
            Some(projection) => projection
                .inverse([x, y])
                .ok_or_else(|| Failure::work(format!("({x}, {y}) lies beyond {projection}")))?,
        };
        write!(
            sink,
            "{}{{\"type\": \"Feature\", \"geometry\": {{\"type\": \"Point\", \"coordinates\": [",
            separator(node)
        )?;
        numbers(sink, &[longitude, latitude, z][..point.len().max(2)], ", ")?;
        write!(sink, "]}}, \"properties\": {{\"node\": {node}, \"x\": ")?;
        numbers(sink, &[x, y], ", \"y\": ")?;
        if let Some(stations) = &layout.stations {
            write!(sink, ", \"station\": {}", stations[node])?;
        }
        sink.write_all(b"}}")?;
    }
    Ok(writeln!(sink, "\n]}}")?)
}
