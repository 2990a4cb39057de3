//! Where a row keeps its position, and reading it from there.

use super::angles::Angle;
use super::names::{Role, role};
use super::number::{self, Mark};
use super::records::Record;
use crate::io::options::{Decimal, Order};
use crate::io::selection::label;

/// The columns of the first two coordinates.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Plane {
    /// x alone, on a line.
    Line(usize),
    /// One column an axis; in degrees, longitude comes first.
    Axes { columns: [usize; 2], degrees: bool },
    /// Longitude and latitude, each over several columns.
    Split([Angle; 2]),
    /// Both coordinates in one cell.
    Pair { column: usize, order: Order },
    /// A point that names its coordinates or has GeoJSON's order. It is in degrees unless its numbers are too large.
    Geometry { column: usize },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Columns {
    pub plane: Plane,
    pub z: Option<usize>,
    /// What follows every number and is no part of it, such as `_` or ` km`.
    pub suffix: String,
}

/// The coordinates of a row.
pub(super) struct Position {
    /// z is NaN where the row has none.
    pub values: [f64; 3],
    /// Their spelling marks them as degrees.
    pub is_spelled_as_degrees: bool,
}

impl Columns {
    /// `rows` are a sample of the table, which shows whether its numbers have a suffix.
    pub(super) fn new(plane: Plane, z: Option<usize>, rows: &[&Record]) -> Self {
        let mut columns = Self {
            plane,
            z,
            suffix: String::new(),
        };
        if !columns.reads_any(rows) {
            let indices = columns.indices();
            let cells = rows
                .iter()
                .flat_map(|row| indices.iter().map(|&column| row.cell(column)));
            columns.suffix = number::common_suffix(cells).into();
        }
        columns
    }

    pub(super) fn reads_any(&self, rows: &[&Record]) -> bool {
        rows.iter()
            .any(|row| self.position(row, Decimal::Point).is_some())
    }

    /// A cell that holds a whole point may hold its height too.
    pub(super) fn dimension(&self) -> usize {
        match (&self.plane, self.z) {
            (Plane::Line(_), _) => 1,
            (Plane::Axes { .. } | Plane::Split(_), None) => 2,
            _ => 3,
        }
    }

    /// The columns of the plane's coordinates.
    pub(super) fn indices(&self) -> Vec<usize> {
        match &self.plane {
            Plane::Axes { columns, .. } => columns.to_vec(),
            Plane::Split(angles) => angles.iter().flat_map(Angle::indices).collect(),
            Plane::Line(column) | Plane::Pair { column, .. } | Plane::Geometry { column } => {
                vec![*column]
            }
        }
    }

    /// Whether the columns hold degrees, or `None` if only their values can tell.
    pub(super) fn is_degrees(&self) -> Option<bool> {
        match self.plane {
            Plane::Line(_) => Some(false),
            Plane::Axes { degrees, .. } => Some(degrees),
            Plane::Split(_) => Some(true),
            Plane::Pair { order, .. } => Some(order != Order::Xy),
            Plane::Geometry { .. } => None,
        }
    }

    #[inline]
    pub(super) fn cell<'r>(&self, record: &'r Record, column: usize) -> &'r str {
        let cell = record.cell(column);
        cell.strip_suffix(&self.suffix).unwrap_or(cell)
    }

    #[inline]
    pub(super) fn position(&self, record: &Record, decimal: Decimal) -> Option<Position> {
        let number = |column| number::coordinate(self.cell(record, column), decimal);
        let plain = |[x, y, z]: [f64; 3]| ([(x, Mark::Plain), (y, Mark::Plain)], z);
        let (mut plane, z) = match &self.plane {
            Plane::Line(column) => plain([number(*column)?.0, 0.0, f64::NAN]),
            Plane::Axes { columns, .. } => {
                let mut plane = [number(columns[0])?, number(columns[1])?];
                // Beside a latitude such as 52N13, 21E05 is 21° 5' east and no power of ten.
                for (axis, other) in [(0, 1), (1, 0)] {
                    if (plane[axis].1, plane[other].1) == (Mark::Plain, Mark::Latitude) {
                        plane[axis] =
                            number::angle(self.cell(record, columns[axis])).unwrap_or(plane[axis]);
                    }
                }
                (plane, f64::NAN)
            }
            Plane::Split([longitude, latitude]) => plain([
                longitude.read(record, decimal)?,
                latitude.read(record, decimal)?,
                f64::NAN,
            ]),
            Plane::Pair { column, order } => {
                let cell = self.cell(record, *column);
                let in_order = |(mut plane, z): ([_; 2], f64)| {
                    plane.rotate_left(usize::from(*order == Order::LatLon));
                    (plane, z)
                };
                let unnamed = list(cell)
                    .map(plain)
                    .or_else(|| Some((number::pair(cell)?, f64::NAN)));
                unnamed
                    .map(in_order)
                    .or_else(|| geometry(cell).map(plain))?
            }
            Plane::Geometry { column } => {
                let cell = record.cell(*column);
                plain(geometry(cell).or_else(|| list(cell))?)
            }
        };
        // Hemisphere letters know better than the order of the columns.
        match (plane[0].1, plane[1].1) {
            (Mark::Latitude, Mark::Latitude) | (Mark::Longitude, Mark::Longitude) => return None,
            (Mark::Latitude, _) | (_, Mark::Longitude) => plane.swap(0, 1),
            _ => {}
        }
        let z = self.z.map_or(z, |column| {
            number(column).map_or(f64::NAN, |(value, _)| value)
        });
        Some(Position {
            values: [plane[0].0, plane[1].0, z],
            is_spelled_as_degrees: plane.iter().any(|(_, mark)| *mark != Mark::Plain),
        })
    }

    /// The options that would choose these columns.
    pub(super) fn options(&self, header: &[String]) -> String {
        let pair =
            |x: usize, y: usize| format!("`x={}` `y={}`", label(header, x), label(header, y));
        match &self.plane {
            Plane::Line(column) => format!("`x={}`", label(header, *column)),
            Plane::Axes {
                columns: [x, y], ..
            } => pair(*x, *y),
            Plane::Split([x, y]) => pair(x.degrees, y.degrees),
            Plane::Pair { column, .. } | Plane::Geometry { column } => {
                format!("`position={}`", label(header, *column))
            }
        }
    }
}

/// `[2.35, 48.85]` or `[2.35, 48.85, 30]`.
pub(super) fn list(cell: &str) -> Option<[f64; 3]> {
    let inner = cell.strip_prefix('[')?.strip_suffix(']')?;
    point(
        inner
            .split(',')
            .map(|item| item.trim().trim_matches(['"', '\''])),
    )
}

/// The point of two or three numbers. A fourth, such as a time or a measure, is ignored.
fn point<'a>(mut numbers: impl Iterator<Item = &'a str>) -> Option<[f64; 3]> {
    let [x, y, z] = [(); 3].map(|()| {
        numbers
            .next()?
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    });
    (numbers.count() <= 1).then_some([x?, y?, z.unwrap_or(f64::NAN)])
}

/// A point as WKT or GeoJSON, or one that names its coordinates, as `{'lon': 4.07, 'lat': 46.17}` does.
pub(super) fn geometry(cell: &str) -> Option<[f64; 3]> {
    /// A longer cell is a shape of many vertices, or prose.
    const LONGEST: usize = 2000;
    if cell.len() > LONGEST {
        return None;
    }
    if let Some((kind, numbers)) = cell.strip_suffix(')').and_then(|rest| rest.split_once('(')) {
        let kind = kind
            .rsplit(';')
            .next()?
            .replace(' ', "")
            .to_ascii_uppercase();
        if let Some(axes) = kind.trim_start_matches("MULTI").strip_prefix("POINT") {
            let numbers = numbers.trim_matches(['(', ')', ' ']);
            let [x, y, z] = point(numbers.split_whitespace()).filter(|_| !numbers.contains(','))?;
            // The third number of a POINT M is a measure.
            return Some([x, y, if axes == "M" { f64::NAN } else { z }]);
        }
    }
    if let Some((_, after)) = cell
        .split_once("coordinates")
        .filter(|_| cell.starts_with('{'))
        && let (Some(start), Some(end)) = (after.find('['), after.find(']'))
    {
        return list(after.get(start..=end)?);
    }
    let mut point = [None; 3];
    let is_padding = |letter: char| letter.is_whitespace() || "\"'})]".contains(letter);
    for (key, value) in cell
        .split([',', ';'])
        .filter_map(|member| member.rsplit_once([':', '=']))
    {
        let key = key
            .trim_end_matches(is_padding)
            .rsplit(|letter: char| !letter.is_alphanumeric() && letter != '_')
            .next()?;
        let value = value
            .trim_matches(is_padding)
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite());
        match value
            .and_then(|_| role(key))
            .filter(|name| name.rest.is_empty())
            .map(|name| name.role)
        {
            Some(Role::X | Role::Longitude) => point[0] = value,
            Some(Role::Y | Role::Latitude) => point[1] = value,
            Some(Role::Z) => point[2] = value,
            _ => {}
        }
    }
    Some([point[0]?, point[1]?, point[2].unwrap_or(f64::NAN)])
}

/// The EPSG code in `SRID=2154;POINT (652301 6861302)`.
pub(super) fn srid(cell: &str) -> Option<&str> {
    let (code, _) = cell.strip_prefix("SRID=")?.split_once(';')?;
    Some(code).filter(|code| code.parse::<u32>().is_ok_and(|code| code > 0))
}
