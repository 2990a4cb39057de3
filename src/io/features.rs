//! Features: shapes with properties, as GIS formats hold them, and the sites among them.

use std::borrow::Cow;

use super::description::Description;
use super::input::Input;
use super::json::Json;
use super::options::{Decimal, ReadOptions};
use super::rings::Rings;
use super::selection::{Header, Selection, find};
use super::sites::{Sites, Tally};
use super::table::number;
use super::text::excerpt;
use crate::base::error::{Error, Result};
use crate::base::memory;

/// One feature, in the file's own coordinates. A collection may fill all three kinds of shape.
#[derive(Debug, Default)]
pub(super) struct Feature<'a> {
    /// Names and values. A nested property has a path, such as `tags.operator`.
    pub properties: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    /// x, y and z, which is NaN where the file has none.
    pub points: Vec<[f64; 3]>,
    pub lines: Vec<Vec<[f64; 2]>>,
    pub polygons: Vec<Rings>,
}

/// What is done with each feature in turn.
pub(super) type Visit<'v> = dyn FnMut(&Feature) -> Result<()> + 'v;

/// The reader of a format that holds features.
#[derive(Clone, Copy)]
pub(super) struct FeatureReader {
    /// What the file declares: above all, its coordinate reference system.
    pub describe: fn(&Input, &ReadOptions) -> Result<Description>,
    /// Visits the features in the file's order. It may be called more than once.
    pub each: fn(&Input, &ReadOptions, &mut Visit) -> Result<()>,
}

impl FeatureReader {
    /// The names of all properties. One may first appear in the last feature, so they take a pass of their own.
    pub(super) fn header(self, input: &Input, options: &ReadOptions) -> Result<Header> {
        let mut header = Header::default();
        (self.each)(input, options, &mut |feature| {
            feature
                .properties
                .iter()
                .for_each(|(name, _)| header.add(name));
            Ok(())
        })?;
        Ok(header)
    }

    /// The points of the features that meet the conditions.
    pub(super) fn sites(self, input: &Input, options: &ReadOptions) -> Result<Sites> {
        options.forbid_position_columns("a file of features with their geometry")?;
        let description = (self.describe)(input, options)?;
        let mut sites = Sites::new(3, "feature");
        // Only our own files mean a third number as an axis.
        sites.z_is_height = !description.is_ours || options.z.is_some();
        let has_exact = description.is_ours && description.degrees;

        let by_name =
            !options.conditions.is_empty() || !options.keep.is_empty() || options.z.is_some();
        let mut header = if by_name {
            self.header(input, options)?
        } else {
            Header::default()
        };
        if by_name && header.names.is_empty() {
            return Err(Error::invalid(
                "the features have no properties for `where`, `keep` or `z`",
            ));
        }
        description.columns.iter().for_each(|name| header.add(name));
        let width = header.names.len();
        let mut selection = Selection::new(&header.names, width, options, &description.columns)?;
        let z_column = options
            .z
            .as_ref()
            .map(|name| find(&header.names, width, name))
            .transpose()?;

        let mut number = 0;
        let mut missing = Tally::default();
        let mut has_polygons = false;
        (self.each)(input, options, &mut |feature| {
            number += 1;
            let cells = feature.cells(&header);
            if !selection.accepts(|column| cells[column]) {
                return Ok(());
            }
            has_polygons |= !feature.polygons.is_empty();
            if feature.points.is_empty() {
                missing.add(number);
            }
            for &[x, y, z] in &feature.points {
                sites.push(
                    number,
                    [x, y, z_column.map_or(z, |column| length(cells[column]))],
                )?;
                selection.keep(|column| cells[column])?;
                if has_exact {
                    memory::push(
                        &mut sites.exact,
                        ["x", "y"].map(|axis| feature.length(axis)),
                    )?;
                }
            }
            Ok(())
        })?;
        sites.columns = selection.finish()?;
        if sites.count() == 0 && missing.count > 0 {
            let advice = if has_polygons {
                "; it holds polygons, which may serve as `window`"
            } else {
                ""
            };
            return Err(Error::file(format!("no feature is a point{advice}")));
        }
        sites.note(&missing, "feature", "without a point left out");

        let is_declared = description.is_ours || description.lengths || description.crs.is_some();
        sites.lengths = description.lengths;
        sites.degrees = match is_declared {
            true => description.degrees,
            false => !options.lengths && sites.could_be_degrees(),
        };
        if !sites.degrees && !is_declared && !options.lengths {
            sites.say("the coordinates are too large for degrees, so they are read as lengths");
        }
        sites.description = description;
        Ok(sites)
    }
}

impl Feature<'_> {
    /// Its properties as a row under a header.
    pub(super) fn cells(&self, header: &Header) -> Vec<&str> {
        header.arrange(self.properties.iter().map(|(name, value)| (name, &**value)))
    }

    pub(super) fn property(&self, name: &str) -> Option<&str> {
        let property = self.properties.iter().find(|(key, _)| key == name);
        property.map(|(_, value)| &**value)
    }

    pub(super) fn add_property(&mut self, name: &str, value: &str) {
        if self.properties.len() < Header::MOST_NAMES {
            self.properties
                .push((name.to_owned().into(), value.to_owned().into()));
        }
    }

    /// The number in a property, or NaN.
    fn length(&self, name: &str) -> f64 {
        self.property(name).map_or(f64::NAN, length)
    }
}

fn length(cell: &str) -> f64 {
    number::coordinate(cell, Decimal::Point).map_or(f64::NAN, |(value, _)| value)
}

/// For the formats that are JSON.
impl<'a> Feature<'a> {
    pub(super) fn add_properties(&mut self, object: Json<'a>) {
        object.flatten(&mut |name, value| {
            if self.properties.len() < Header::MOST_NAMES {
                self.properties.push((name, value.cell()));
            }
        });
    }

    /// Adds the point that x, y and perhaps z give, unless x or y is no number.
    pub(super) fn add_point<'j>(
        &mut self,
        coordinates: impl IntoIterator<Item = Json<'j>>,
    ) -> Result<()> {
        let mut coordinates = coordinates.into_iter();
        match [(); 3].map(|()| coordinates.next()?.number()) {
            [Some(x), Some(y), z] => memory::push(&mut self.points, [x, y, z.unwrap_or(f64::NAN)]),
            _ => Ok(()),
        }
    }
}

impl Json<'_> {
    /// A list of `[x, y]`.
    pub(super) fn vertices(self) -> Result<Vec<[f64; 2]>> {
        let mut vertices = Vec::new();
        for vertex in self.items() {
            let mut coordinates = vertex.items();
            let [Some(x), Some(y)] = [(); 2].map(|()| coordinates.next()?.number()) else {
                return Err(Error::file(format!(
                    "a line or ring has the vertex {}, which is no [longitude, latitude] pair",
                    excerpt(vertex.0)
                )));
            };
            memory::push(&mut vertices, [x, y])?;
        }
        Ok(vertices)
    }

    /// A list of lists of `[x, y]`.
    pub(super) fn rings(self) -> Result<Rings> {
        let mut rings = Vec::new();
        self.items()
            .try_for_each(|ring| memory::push(&mut rings, ring.vertices()?))?;
        Ok(rings)
    }
}
