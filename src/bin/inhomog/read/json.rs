//! JSON: the command's own layout files, GeoJSON, and plain lists of positions.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::Value;
use serde_json::value::RawValue;

use super::filter::Filter;
use super::records::Record;
use super::{Choices, Recipe, Sites, Stored, Tally, columns, number, table};
use crate::failure::{Failure, Outcome};
use crate::text::{excerpt, fold};

/// The `format` of a layout file, and its newest version.
pub const FORMAT: &str = "inhomog-layout";
pub const VERSION: u64 = 1;

/// Members stay unparsed, so that a large list is turned into values one item at a time.
type Members<'a> = BTreeMap<String, &'a RawValue>;

fn invalid(error: serde_json::Error) -> Failure {
    Failure::work(format!("this is not valid JSON: {error}"))
}

fn value(raw: &RawValue) -> Outcome<Value> {
    serde_json::from_str(raw.get()).map_err(invalid)
}

fn member(members: &Members, name: &str) -> Outcome<Value> {
    members.get(name).map_or(Ok(Value::Null), |raw| value(raw))
}

fn items<'a>(raw: Option<&'a RawValue>, name: &str) -> Outcome<Vec<&'a RawValue>> {
    raw.and_then(|raw| serde_json::from_str(raw.get()).ok())
        .ok_or_else(|| Failure::work(format!("\"{name}\" must be a list")))
}

/// The JSON in a text, which may follow comments, or have been copied with its code fence.
pub fn body(text: &str) -> Option<&str> {
    let mut text = text.trim().trim_end_matches('`');
    while text.starts_with("//") || text.starts_with(['#', '`']) {
        text = text.split_once(['\n', '\r'])?.1.trim_start();
    }
    let mut signs = text.chars().filter(|sign| !sign.is_whitespace());
    // A title such as `[Sites]` starts with a bracket too.
    matches!(
        (signs.next()?, signs.next()?),
        ('{', '"' | '}' | '\'' | '/') | ('[', '{' | '[' | ']')
    )
    .then_some(text)
}

pub fn read(text: &str, choices: &Choices) -> Outcome<Sites> {
    let documents = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
    let mut list = documents.collect::<Result<Vec<_>, _>>().map_err(invalid)?;
    if let [document] = list[..] {
        if let Ok(members) = serde_json::from_str::<Members>(document.get()) {
            return read_object(document, &members, choices);
        }
        list = items(Some(document), "the document")?;
    }
    read_list(&list, choices)
}

fn kind(value: &Value) -> String {
    fold(value.as_str().unwrap_or(""))
}

fn read_object(document: &RawValue, members: &Members, choices: &Choices) -> Outcome<Sites> {
    if kind(&member(members, "format")?) == FORMAT {
        return read_layout(members, choices);
    }
    let features = match members.get("features") {
        Some(features) => items(Some(features), "features")?,
        None if members.contains_key("geometry") || members.contains_key("coordinates") => {
            vec![document]
        }
        None => {
            // An object around one list, as web services answer.
            let mut lists = members.iter().filter(|(_, raw)| raw.get().starts_with('['));
            return match (lists.next(), lists.next()) {
                (Some((name, raw)), None) => read_list(&items(Some(raw), name)?, choices),
                _ => Err(Failure::work(
                    "this JSON is neither GeoJSON, nor a layout file, nor a list of positions",
                )),
            };
        }
    };
    let own = members
        .get("inhomog")
        .and_then(|raw| serde_json::from_str::<Members>(raw.get()).ok());
    let stored = own.as_ref().map(stored).transpose()?;
    let mut sites = read_features(&features, choices, stored.as_ref())?;
    match stored {
        Some(stored) => sites.stored = stored,
        None => {
            sites.stored.crs = declared_crs(&member(members, "crs")?);
            sites.degrees = sites.stored.crs.is_none() && sites.could_be_degrees();
            if !sites.degrees && sites.stored.crs.is_none() {
                sites.notes.push(
                    "the coordinates are too large for degrees, so they are read as lengths".into(),
                );
            }
        }
    }
    Ok(sites)
}

/// The projection that GeoJSON older than RFC 7946 may name.
pub fn declared_crs(crs: &Value) -> Option<String> {
    let code = crs["properties"]["name"].as_str()?.rsplit(':').next()?;
    (!["CRS84", "4326", "4258", "4269"].contains(&code)).then(|| format!("EPSG:{code}"))
}

/// A whole number, also after a tool has rewritten it as `1.0` or `"1"`.
fn whole(value: &Value) -> Option<u64> {
    let exact = |value: &f64| value.fract() == 0.0 && (0.0..9e15).contains(value);
    let float = || value.as_f64().filter(exact).map(|value| value as u64);
    value
        .as_u64()
        .or_else(float)
        .or_else(|| value.as_str()?.parse().ok())
}

fn stored(members: &Members) -> Outcome<Stored> {
    match whole(&member(members, "version")?) {
        Some(1..=VERSION) => {}
        Some(version) if version > VERSION => {
            return Err(Failure::work(format!(
                "this layout file has version {version}, and this inhomog reads up to {VERSION}. Update inhomog"
            )));
        }
        _ => {
            return Err(Failure::work(
                "a layout file needs a \"version\" of 1 or more",
            ));
        }
    }
    let text = |name: &str| Ok::<_, Failure>(member(members, name)?.as_str().map(str::to_owned));
    let number = |name: &str| match member(members, name)? {
        Value::Null => Ok(None),
        other => whole(&other)
            .map(Some)
            .ok_or_else(|| Failure::work(format!("\"{name}\" must be a whole number"))),
    };
    let recipe = match (text("model")?, number("seed")?) {
        (Some(model), Some(seed)) => Some(Recipe {
            model,
            seed,
            count: number("requested_count")?.map(|count| count as usize),
        }),
        _ => None,
    };
    Ok(Stored {
        window: text("window")?,
        crs: text("crs")?,
        recipe,
    })
}

fn float(value: &Value) -> Option<f64> {
    let spelled =
        || number::coordinate(value.as_str()?, number::Decimal::Point).map(|(value, _)| value);
    value.as_f64().or_else(spelled)
}

fn read_layout(members: &Members, choices: &Choices) -> Outcome<Sites> {
    choices.forbid_columns("a layout file")?;
    let stored = stored(members)?;
    let mut sites = Sites::new(0, "point");
    for (number, raw) in (1..).zip(items(members.get("points").copied(), "points")?) {
        let point = value(raw)?;
        let point: Option<Vec<f64>> = point
            .as_array()
            .and_then(|point| point.iter().map(float).collect());
        if sites.dimension == 0 {
            sites.dimension = point.as_ref().map_or(2, |point| point.len().clamp(1, 3));
        }
        let Some(point) = point.filter(|point| point.len() == sites.dimension) else {
            return Err(Failure::work(format!(
                "point {number} is {}, not a list of {} numbers",
                excerpt(&value(raw)?.to_string()),
                sites.dimension
            )));
        };
        sites.push(
            number,
            std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0)),
        )?;
    }
    sites.dimension = sites.dimension.max(1);
    sites.stored = stored;
    Ok(sites)
}

fn cell(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.trim().into(),
        Value::Number(number) if number.is_f64() => number
            .as_f64()
            .map_or_else(String::new, number::unmistakable),
        other => other.to_string(),
    }
}

/// The names of the members of the first objects, in order of appearance.
fn keys(list: &[&RawValue], object: impl Fn(&Value) -> &Value) -> Outcome<Vec<String>> {
    let mut keys: Vec<String> = Vec::new();
    for raw in list.iter().take(table::SAMPLE) {
        for (key, _) in object(&value(raw)?).as_object().into_iter().flatten() {
            if keys.len() < 1000 && !keys.contains(key) {
                keys.push(key.clone());
            }
        }
    }
    Ok(keys)
}

/// A list of GeoJSON features, of objects with named coordinates, or of `[x, y]`.
fn read_list(list: &[&RawValue], choices: &Choices) -> Outcome<Sites> {
    let header = keys(list, |item| item)?;
    if header.iter().any(|key| key == "geometry") && header.iter().any(|key| key == "type") {
        let mut sites = read_features(list, choices, None)?;
        sites.degrees = sites.could_be_degrees();
        return Ok(sites);
    }
    let record = |line, cells: Vec<String>| Record {
        line,
        cells: cells.into_iter().map(Cow::Owned).collect(),
        comment: false,
    };
    let rows = (1..).zip(list).map(|(number, raw)| {
        let cells = match value(raw)? {
            Value::Array(cells) => cells.iter().map(cell).collect(),
            object => header.iter().map(|key| cell(&object[key])).collect(),
        };
        Ok(record(number, cells))
    });
    let first = (!header.is_empty()).then(|| Ok(record(0, header.clone())));
    table::read_records(first.into_iter().chain(rows), choices, "item")
}

fn read_features(
    features: &[&RawValue],
    choices: &Choices,
    own: Option<&Stored>,
) -> Outcome<Sites> {
    if choices.x.is_some() || choices.position.is_some() {
        return Err(Failure::usage(
            "GeoJSON keeps positions in its geometry, so --x, --y and --position do not apply",
        ));
    }
    let header = keys(features, |feature| &feature["properties"])?;
    let mut filter = Filter::new(&choices.conditions, |name| match header.is_empty() {
        true => Err(Failure::usage("the features have no properties")),
        false => columns::find(&header, header.len(), name),
    })?;
    // Only the command's own files mean a third number as an axis, not as a height above the sea.
    let mut sites = Sites::new(if own.is_some() { 3 } else { 2 }, "feature");
    sites.degrees = own.is_some_and(|stored| stored.crs.is_some());
    let mut missing = Tally::default();
    let mut other_shape = String::new();
    for (number, raw) in (1..).zip(features) {
        let feature = value(raw)?;
        let properties = &feature["properties"];
        if !choices.conditions.is_empty() {
            let cells: Vec<_> = header.iter().map(|key| cell(&properties[key])).collect();
            if !filter.accepts(|column| &cells[column]) {
                continue;
            }
        }
        let geometry = feature.get("geometry").unwrap_or(&feature);
        let coordinates = &geometry["coordinates"];
        let points = match (kind(&geometry["type"]).as_str(), coordinates.as_array()) {
            ("multipoint", Some(points)) => &points[..],
            ("point" | "", _) => std::slice::from_ref(coordinates),
            _ => {
                other_shape = format!(
                    "; it holds a {}, which may serve as --window",
                    excerpt(&cell(&geometry["type"]))
                );
                &[Value::Null]
            }
        };
        for point in points {
            let (Some(x), Some(y)) = (float(&point[0]), float(&point[1])) else {
                missing.add(number);
                continue;
            };
            sites.push(number, [x, y, float(&point[2]).unwrap_or(0.0)])?;
            if sites.degrees {
                sites.exact.try_reserve(1)?;
                sites
                    .exact
                    .push(["x", "y"].map(|axis| float(&properties[axis]).unwrap_or(f64::NAN)));
            }
        }
    }
    filter.finish()?;
    if sites.lines.is_empty() && missing.count > 0 {
        return Err(Failure::work(format!("no feature is a point{other_shape}")));
    }
    sites.note(&missing, "feature", "without a point left out");
    Ok(sites)
}

pub type Rings = Vec<Vec<[f64; 2]>>;

/// The rings of the one polygon in a GeoJSON document, and the projection it names.
pub fn polygon(text: &str) -> Outcome<(Rings, Option<String>)> {
    fn collect<'a>(object: &'a Value, polygons: &mut Vec<&'a Value>) {
        let parts = |name: &str| object[name].as_array().into_iter().flatten();
        match kind(&object["type"]).as_str() {
            "polygon" => polygons.push(&object["coordinates"]),
            "multipolygon" => polygons.extend(parts("coordinates")),
            _ => parts("features")
                .chain(parts("geometries"))
                .chain(object.get("geometry"))
                .for_each(|part| collect(part, polygons)),
        }
    }
    let document: Value = serde_json::from_str(body(text).unwrap_or(text)).map_err(invalid)?;
    let mut polygons = Vec::new();
    collect(&document, &mut polygons);
    let [polygon] = polygons[..] else {
        return Err(Failure::work(format!(
            "a window is one polygon, and this file holds {}",
            polygons.len()
        )));
    };
    let vertex = |vertex: &Value| Some([float(&vertex[0])?, float(&vertex[1])?]);
    let ring = |ring: &Value| {
        ring.as_array()?
            .iter()
            .map(vertex)
            .collect::<Option<Vec<_>>>()
    };
    let rings = polygon
        .as_array()
        .and_then(|rings| rings.iter().map(ring).collect::<Option<Vec<_>>>());
    match rings.filter(|rings| rings.first().is_some_and(|outer| outer.len() >= 3)) {
        Some(rings) => Ok((rings, declared_crs(&document["crs"]))),
        None => Err(Failure::work(
            "the polygon's coordinates must be rings of at least three [longitude, latitude] pairs",
        )),
    }
}
