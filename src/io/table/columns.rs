//! Which columns hold the position, by the options or by a header's names.

use super::angles::Angle;
use super::names::{self, Name, Role, role};
use super::number::{self, Mark};
use super::position::{Columns, Plane, geometry, list};
use super::records::Record;
use crate::base::error::{Error, Result};
use crate::geo::globe::{is_on_earth, wrapped};
use crate::io::options::{Decimal, Order, ReadOptions};
use crate::io::selection::find;
use crate::io::text::{excerpt, fold};

/// So many columns of each role are tried.
const TRIED: usize = 8;

/// A header over a sample of its table's rows.
pub(super) struct Table<'t> {
    header: &'t [String],
    names: Vec<Option<Name>>,
    rows: &'t [&'t Record<'t>],
}

impl<'t> Table<'t> {
    pub(super) fn new(header: &'t [String], rows: &'t [&'t Record<'t>]) -> Self {
        let names = header.iter().map(|name| role(name)).collect();
        Self {
            header,
            names,
            rows,
        }
    }

    fn role(&self, column: usize) -> Option<Role> {
        Some(self.names.get(column)?.as_ref()?.role)
    }

    /// The column that an option names.
    pub(super) fn find(&self, name: &str) -> Result<usize> {
        let width = self
            .rows
            .iter()
            .map(|row| row.width())
            .fold(self.header.len(), usize::max);
        find(self.header, width, name)
    }

    /// The columns that `x`, `y` and `z` or `position` name, if `x` or `position` is given.
    pub(super) fn chosen(&self, options: &ReadOptions) -> Result<Option<Columns>> {
        let column =
            |name: &Option<String>| name.as_deref().map(|name| self.find(name)).transpose();
        let plane = match (&options.position, column(&options.x)?, column(&options.y)?) {
            (Some(name), ..) => self.chosen_cell(name, options.order)?,
            (None, None, _) => return Ok(None),
            (None, Some(x), None) => Plane::Line(x),
            (None, Some(x), Some(y)) if x == y => {
                return Err(Error::invalid(
                    "`x` and `y` name one column. For two numbers in one cell, use `position`",
                ));
            }
            (None, Some(x), Some(y)) => match (self.role(x), self.role(y)) {
                (Some(Role::Longitude), Some(Role::Latitude)) => self.angles(x, y),
                // By number, the user may be correcting a header that has them the wrong way round.
                (Some(Role::Latitude), Some(Role::Longitude)) if self.fits_latitude(x) => {
                    self.angles(y, x)
                }
                (Some(Role::Latitude), Some(Role::Longitude)) => self.angles(x, y),
                _ if options.degrees => self.angles(x, y),
                _ => Plane::Axes {
                    columns: [x, y],
                    degrees: false,
                },
            },
        };
        Ok(Some(Columns::new(plane, column(&options.z)?, self.rows)))
    }

    fn fits_latitude(&self, column: usize) -> bool {
        let mut values = self
            .rows
            .iter()
            .filter_map(|row| number::coordinate(row.cell(column), Decimal::Point))
            .peekable();
        values.peek().is_none() || values.any(|(value, _)| value.abs() <= 90.0)
    }

    fn chosen_cell(&self, name: &str, order: Option<Order>) -> Result<Plane> {
        let column = self.find(name)?;
        let is_lettered = |row: &&Record| {
            number::pair(row.cell(column))
                .is_some_and(|pair| matches!(pair[0].1, Mark::Latitude | Mark::Longitude))
        };
        match (order, self.single_cell(column)) {
            (Some(order), _) => Ok(Plane::Pair { column, order }),
            (None, Some(plane)) => Ok(plane),
            (None, None) if self.rows.iter().any(is_lettered) => Ok(Plane::Pair {
                column,
                order: Order::LatLon,
            }),
            (None, None) => Err(Error::invalid(format!(
                "column \"{}\" does not say which number comes first. Add `order=lat-lon`, lon-lat or xy",
                excerpt(name)
            ))),
        }
    }

    /// Longitude and latitude, with whichever of their parts stand in further columns.
    fn angles(&self, longitude: usize, latitude: usize) -> Plane {
        let angles = [(longitude, Role::Longitude), (latitude, Role::Latitude)];
        let angles =
            angles.map(|(column, axis)| Angle::beside(column, axis, self.header, self.rows));
        match angles.iter().any(Angle::is_split) {
            true => Plane::Split(angles),
            false => Plane::Axes {
                columns: [longitude, latitude],
                degrees: true,
            },
        }
    }

    /// How a column holds a whole position, if it does.
    fn single_cell(&self, column: usize) -> Option<Plane> {
        const LOOKED_AT: usize = 20;
        let holds = |read: fn(&str) -> Option<[f64; 3]>| {
            self.rows
                .iter()
                .take(LOOKED_AT)
                .any(|row| read(row.cell(column)).is_some())
        };
        let last_word = self
            .header
            .get(column)
            .and_then(|name| names::words(name).pop())
            .unwrap_or_default();
        match self.role(column) {
            Some(Role::Pair(order)) => Some(Plane::Pair { column, order }),
            _ if holds(geometry) || (last_word == "coordinates" && holds(list)) => {
                Some(Plane::Geometry { column })
            }
            _ => None,
        }
    }

    /// The pairs of columns whose names are those of two axes: `exact` ones, or those that say more too.
    fn pairs(&self, exact: bool) -> Vec<Columns> {
        let with = |wanted: Role| {
            let named = self
                .names
                .iter()
                .enumerate()
                .filter_map(|(column, name)| Some((column, name.as_ref()?)));
            named
                .filter(move |(_, name)| name.role == wanted && (name.rest.is_empty() || !exact))
                .take(TRIED)
        };
        let mut found: Vec<Columns> = Vec::new();
        for (first, second) in [
            (Role::Longitude, Role::Latitude),
            (Role::X, Role::Y),
            (Role::Easting, Role::Northing),
        ] {
            let mut pairs: Vec<_> = with(first)
                .flat_map(|x| with(second).map(move |y| (x, y)))
                .collect();
            // `tx_x` goes with `tx_y`, and not with `rx_y`.
            let has_partners = pairs.iter().any(|((_, x), (_, y))| x.rest == y.rest);
            pairs.retain(|((_, x), (_, y))| {
                x.rest == y.rest || !(has_partners || x.is_affix || y.is_affix)
            });
            for ((x, name), (y, _)) in pairs {
                let plane = match first {
                    Role::Longitude => self.angles(x, y),
                    _ => Plane::Axes {
                        columns: [x, y],
                        degrees: false,
                    },
                };
                let z = with(Role::Z).find(|(_, z)| z.rest.is_empty() || z.rest == name.rest);
                found.push(Columns::new(plane, z.map(|(column, _)| column), self.rows));
            }
        }
        // The minutes of an angle are no position of their own.
        let parts = |columns: &Columns| match &columns.plane {
            Plane::Split([longitude, _]) => longitude.indices().skip(1).collect(),
            _ => Vec::new(),
        };
        let parts: Vec<_> = found.iter().flat_map(parts).collect();
        found.retain(|columns| !parts.contains(&columns.indices()[0]));
        found
    }

    /// The two columns whose cells are spelled as a longitude and as a latitude, such as `21E00'15''`.
    pub(super) fn spelled(&self) -> Option<Columns> {
        let first = self.rows.first()?;
        let with = |wanted: &[Mark]| {
            let has_mark = |&column: &usize| {
                number::coordinate(first.cell(column), Decimal::Point)
                    .is_some_and(|(_, mark)| wanted.contains(&mark))
            };
            Vec::from_iter((0..first.width()).filter(has_mark))
        };
        // A bare degree sign does not tell the axis, and under a header it may be an azimuth or a tilt.
        let lettered = with(&[Mark::Longitude, Mark::Latitude]);
        let marked = if self.header.is_empty() && lettered.len() != 2 {
            with(&[Mark::Longitude, Mark::Latitude, Mark::Degrees])
        } else {
            lettered
        };
        let plane = Plane::Axes {
            columns: marked.try_into().ok()?,
            degrees: true,
        };
        Some(Columns::new(plane, None, self.rows))
    }

    /// The columns that the header's names point to, or `None` if they point to none.
    pub(super) fn named(&self) -> Result<Option<Columns>> {
        let cells = (0..self.header.len())
            .filter_map(|column| self.single_cell(column))
            .take(TRIED);
        let cells = cells
            .map(|plane| Columns::new(plane, None, self.rows))
            .collect();
        // The surest names first.
        let mut ranks = [self.pairs(true), cells, self.pairs(false)];
        for rank in &mut ranks {
            rank.retain(|columns| self.rows.is_empty() || columns.reads_any(self.rows));
        }
        let Some(found) = ranks.iter().find(|rank| !rank.is_empty()) else {
            return Ok(self.line());
        };
        let is_true_to = |lengths: &Columns, degrees: &Columns| {
            self.scale(lengths, degrees)
                .is_some_and(|scale| (scale - 1.0).abs() < 0.03)
        };
        if let [only] = &found[..] {
            // Lengths that are not metres on the ground yield to degrees of the same places.
            let has_unit = only
                .indices()
                .iter()
                .filter_map(|&column| self.header.get(column))
                .any(|name| names::unit(name).is_some());
            let is_truer = |other: &&Columns| {
                !has_unit && self.scale(only, other).is_some() && !is_true_to(only, other)
            };
            return Ok(Some(
                ranks
                    .iter()
                    .flatten()
                    .find(is_truer)
                    .unwrap_or(only)
                    .clone(),
            ));
        }
        // A table that we wrote begins with x and y, whatever columns were kept beside them.
        let own = found
            .iter()
            .find(|columns| columns.indices() == [0, 1] && self.header[..2] == ["x", "y"]);
        let best = own
            .filter(|own| is_true_to(own, &found[0]))
            .unwrap_or(&found[0]);
        let repeats = |other: &Columns| {
            self.agree(&found[0], other) || self.scale(other, &found[0]).is_some()
        };
        if found[1..].iter().all(repeats) {
            return Ok(Some(best.clone()));
        }
        Err(Error::file(format!(
            "more than one set of columns could hold the position. Choose one: {}",
            Vec::from_iter(found.iter().map(|columns| columns.options(self.header))).join(", or ")
        )))
    }

    /// A line has x alone, beside at most the columns that we add ourselves.
    fn line(&self) -> Option<Columns> {
        let is_bookkeeping = |name: &str| names::is_among(&fold(name), "id node time seed station");
        let others: Vec<_> = (0..self.header.len())
            .filter(|&column| !is_bookkeeping(&self.header[column]))
            .collect();
        let [x] = others[..] else {
            return None;
        };
        let name = self.names[x]
            .as_ref()
            .filter(|name| name.role == Role::X && name.rest.is_empty());
        let columns = name.map(|_| Columns::new(Plane::Line(x), None, self.rows));
        columns.filter(|columns| self.rows.is_empty() || columns.reads_any(self.rows))
    }

    /// The first two coordinates by two sets of columns, in the rows that have both.
    fn both(&self, sets: [&Columns; 2]) -> Vec<[[f64; 2]; 2]> {
        let read = |columns: &Columns, row| {
            columns
                .position(row, Decimal::Point)
                .map(|position| [position.values[0], position.values[1]])
        };
        self.rows
            .iter()
            .filter_map(|row| Some([read(sets[0], row)?, read(sets[1], row)?]))
            .collect()
    }

    /// Whether two sets of columns hold the same numbers, but for their rounding to a second of arc.
    fn agree(&self, first: &Columns, second: &Columns) -> bool {
        const ROUNDING: f64 = 1.0 / 3600.0;
        let both = self.both([first, second]);
        !both.is_empty()
            && both
                .iter()
                .all(|[a, b]| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < ROUNDING)
    }

    /// The metres on the ground to a unit of `lengths`, if those show the same places as `degrees`:
    /// if distances in the two are in one proportion.
    fn scale(&self, lengths: &Columns, degrees: &Columns) -> Option<f64> {
        const METRES_A_DEGREE: f64 = 111_200.0;
        const FEWEST: usize = 3;
        if lengths.is_degrees() != Some(false) || degrees.is_degrees() == Some(false) {
            return None;
        }
        let both = self.both([lengths, degrees]);
        // Rows that are far apart in the file are seldom so near that rounding matters.
        let partners = both.iter().cycle().skip(both.len().div_ceil(2));
        let ratio = |([a, from], [b, to]): (&[[f64; 2]; 2], &[[f64; 2]; 2])| {
            let east = wrapped(to[0] - from[0]) * libm::cos((0.5 * (from[1] + to[1])).to_radians());
            let ratio = METRES_A_DEGREE * libm::hypot(east, to[1] - from[1])
                / libm::hypot(b[0] - a[0], b[1] - a[1]);
            (ratio.is_normal() && is_on_earth(from) && is_on_earth(to)).then_some(ratio)
        };
        let mut ratios: Vec<_> = both.iter().zip(partners).filter_map(ratio).collect();
        ratios.sort_by(f64::total_cmp);
        let median = *ratios
            .get(ratios.len() / 2)
            .filter(|_| ratios.len() >= FEWEST)?;
        let agreeing = ratios
            .iter()
            .filter(|ratio| (*ratio / median - 1.0).abs() < 0.05)
            .count();
        (10 * agreeing >= 9 * ratios.len()).then_some(median)
    }
}
