//! Which columns of a table hold the position.

use super::names::{Role, role};
use super::number::{self, Mark};
use super::records::Record;
use crate::base::error::{Error, Result};
use crate::io::options::{Decimal, Order, ReadOptions};
use crate::io::selection::{find, label};
use crate::io::text::{fold, list};

/// Where a row keeps its position.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Columns {
    /// One column an axis; in degrees, longitude comes first.
    Axes { columns: Vec<usize>, degrees: bool },
    /// Both coordinates in one cell.
    Pair { column: usize, order: Order },
    /// A GeoJSON or WKT point, which is in degrees unless its numbers are too large.
    Geometry { column: usize },
}

/// Up to three coordinates, and whether their spelling marks them as degrees.
pub(super) type Position = ([f64; 3], bool);

impl Columns {
    pub(super) fn dimension(&self) -> usize {
        match self {
            Self::Axes { columns, .. } => columns.len(),
            _ => 2,
        }
    }

    pub(super) fn indices(&self) -> &[usize] {
        match self {
            Self::Axes { columns, .. } => columns,
            Self::Pair { column, .. } | Self::Geometry { column } => std::slice::from_ref(column),
        }
    }

    #[inline]
    pub(super) fn position(&self, record: &Record, decimal: Decimal) -> Option<Position> {
        let mut values = [(0.0, Mark::Plain); 3];
        match self {
            Self::Axes { columns, .. } => {
                for (value, &column) in values.iter_mut().zip(columns) {
                    *value = number::coordinate(record.cell(column), decimal)?;
                }
            }
            Self::Pair { column, order } => {
                values[..2].copy_from_slice(&number::pair(record.cell(*column))?);
                if *order == Order::LatLon {
                    values.swap(0, 1);
                }
            }
            Self::Geometry { column } => {
                [values[0].0, values[1].0] = geometry(record.cell(*column))?;
            }
        }
        // Hemisphere letters know better than the order of the columns.
        match (values[0].1, values[1].1) {
            (Mark::Latitude, Mark::Latitude) | (Mark::Longitude, Mark::Longitude) => return None,
            (Mark::Latitude, _) | (_, Mark::Longitude) => values.swap(0, 1),
            _ => {}
        }
        let degrees = values[0].1 != Mark::Plain || values[1].1 != Mark::Plain;
        Some((values.map(|(value, _)| value), degrees))
    }

    /// The flags that would choose these columns.
    fn flags(&self, header: &[String]) -> String {
        let flags = match self {
            Self::Axes { .. } => ["x", "y", "z"],
            _ => ["position"; 3],
        };
        let named = flags.iter().zip(self.indices());
        let named = named.map(|(flag, &column)| format!("`{flag}={}`", label(header, column)));
        named.collect::<Vec<_>>().join(" ")
    }
}

fn geometry(cell: &str) -> Option<[f64; 2]> {
    if cell.starts_with('{') {
        let point: serde_json::Value = serde_json::from_str(cell).ok()?;
        let point = point.get("geometry").unwrap_or(&point);
        let coordinates = point.get("coordinates")?;
        return Some([coordinates[0].as_f64()?, coordinates[1].as_f64()?]);
    }
    let (kind, numbers) = cell.strip_suffix(')')?.split_once('(')?;
    let mut numbers = numbers.split_whitespace().map(str::parse::<f64>);
    let point = [numbers.next()?.ok()?, numbers.next()?.ok()?];
    let kind = kind.rsplit(';').next()?.trim().to_ascii_uppercase();
    (kind.starts_with("POINT") && point.iter().all(|value| value.is_finite())).then_some(point)
}

/// The columns that `x`, `y`, `z` or `position` name, if any of them is given.
pub(super) fn chosen(
    header: &[String],
    rows: &[&Record],
    options: &ReadOptions,
) -> Result<Option<Columns>> {
    let width = rows
        .iter()
        .map(|row| row.width())
        .fold(header.len(), usize::max);
    let role_of = |column: usize| header.get(column).and_then(|name| role(name)).map(|r| r.0);
    if let Some(name) = &options.position {
        let column = find(header, width, name)?;
        let lettered = |row: &&Record| {
            number::pair(row.cell(column))
                .is_some_and(|pair| matches!(pair[0].1, Mark::Latitude | Mark::Longitude))
        };
        return match (options.order, role_of(column)) {
            (Some(order), _) | (None, Some(Role::Pair(order))) => {
                Ok(Some(Columns::Pair { column, order }))
            }
            _ if holds_geometry(rows, column) => Ok(Some(Columns::Geometry { column })),
            _ if rows.iter().any(lettered) => Ok(Some(Columns::Pair {
                column,
                order: Order::LatLon,
            })),
            _ => Err(Error::invalid(format!(
                "column \"{name}\" does not say which number comes first. Add `order=lat-lon`, lon-lat or xy"
            ))),
        };
    }
    let names = [&options.x, &options.y, &options.z].into_iter().flatten();
    let mut columns = names
        .map(|name| find(header, width, name))
        .collect::<Result<Vec<_>>>()?;
    if columns.len() < 2 {
        return Ok((!columns.is_empty()).then_some(Columns::Axes {
            columns,
            degrees: false,
        }));
    }
    if columns[0] == columns[1] {
        return Err(Error::invalid(
            "`x` and `y` name one column. For two numbers in one cell, use `position`",
        ));
    }
    let roles = (role_of(columns[0]), role_of(columns[1]));
    if roles == (Some(Role::Latitude), Some(Role::Longitude)) {
        columns.swap(0, 1);
    }
    let angular = |role| matches!(role, Some(Role::Latitude | Role::Longitude));
    Ok(Some(Columns::Axes {
        columns,
        degrees: angular(roles.0) && angular(roles.1),
    }))
}

fn holds_geometry(rows: &[&Record], column: usize) -> bool {
    rows.iter()
        .take(20)
        .any(|row| geometry(row.cell(column)).is_some())
}

/// The columns that a header's names point to, or `None` if they point to none.
pub(super) fn named(header: &[String], rows: &[&Record]) -> Result<Option<Columns>> {
    let roles: Vec<_> = header.iter().map(|name| role(name)).collect();
    let readable = |columns: &Columns| {
        rows.is_empty()
            || rows
                .iter()
                .any(|row| columns.position(row, Decimal::Point).is_some())
    };
    for exact in [true, false] {
        let with = |wanted: Role| {
            let roles = &roles;
            let fits = move |&column: &usize| {
                roles[column].is_some_and(|(role, pure)| role == wanted && (pure || !exact))
            };
            (0..header.len()).filter(fits).take(8)
        };
        let mut found = Vec::new();
        for (first, second, degrees) in [
            (Role::X, Role::Y, false),
            (Role::Easting, Role::Northing, false),
            (Role::Longitude, Role::Latitude, true),
        ] {
            for (x, y) in with(first).flat_map(|x| with(second).map(move |y| (x, y))) {
                let flat = Columns::Axes {
                    columns: vec![x, y],
                    degrees,
                };
                let z = with(Role::Z).next().filter(|_| first == Role::X);
                let solid = z.map(|z| Columns::Axes {
                    columns: vec![x, y, z],
                    degrees,
                });
                // A z column with gaps holds the heights of some sites, and must not cost the others.
                let complete = |solid: &Columns| {
                    let has =
                        |columns: &Columns, row| columns.position(row, Decimal::Point).is_some();
                    rows.iter().all(|row| has(solid, row) == has(&flat, row))
                };
                found.push(solid.filter(complete).unwrap_or(flat));
            }
        }
        found.retain(readable);
        if found.is_empty() && exact {
            found = single_cells(&roles, rows);
            found.retain(readable);
        }
        match &found[..] {
            [] => {}
            [columns] => return Ok(Some(columns.clone())),
            _ => {
                return Err(Error::file(format!(
                    "more than one set of columns could hold the position. Choose one: {}",
                    found
                        .iter()
                        .map(|columns| columns.flags(header))
                        .collect::<Vec<_>>()
                        .join(", or ")
                )));
            }
        }
    }
    // A line has x alone, beside at most the numbers that the command itself adds.
    let bookkeeping =
        |name: &String| ["id", "node", "time", "seed", "station"].contains(&&*fold(name));
    let others: Vec<_> = (0..header.len())
        .filter(|&column| !bookkeeping(&header[column]))
        .collect();
    Ok(match others[..] {
        [x] if roles[x] == Some((Role::X, true)) => Some(Columns::Axes {
            columns: vec![x],
            degrees: false,
        })
        .filter(readable),
        _ => None,
    })
}

/// Columns that hold a whole position. Those that repeat an earlier one are left out.
fn single_cells(roles: &[Option<(Role, bool)>], rows: &[&Record]) -> Vec<Columns> {
    let mut found: Vec<Columns> = Vec::new();
    for (column, role) in roles.iter().enumerate() {
        let columns = match role {
            Some((Role::Pair(order), _)) => Columns::Pair {
                column,
                order: *order,
            },
            _ if holds_geometry(rows, column) => Columns::Geometry { column },
            _ => continue,
        };
        let repeats = |earlier: &Columns| {
            rows.iter().all(|row| {
                match [earlier, &columns].map(|columns| columns.position(row, Decimal::Point)) {
                    [Some((a, _)), Some((b, _))] => {
                        (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < 1e-5
                    }
                    _ => true,
                }
            })
        };
        if found.len() < 8 && !found.iter().any(repeats) {
            found.push(columns);
        }
    }
    found
}

/// The columns that hold a number in most rows.
pub(super) fn numeric(rows: &[&Record]) -> Vec<usize> {
    let width = rows.iter().map(|row| row.width()).max().unwrap_or(0);
    let numbers = |column| {
        rows.iter()
            .filter(|row| number::is_number(row.cell(column)))
            .count()
    };
    (0..width)
        .filter(|&column| 2 * numbers(column) > rows.len())
        .collect()
}

/// Whether a column numbers its rows: whole numbers that rise, or that at least never repeat
/// while the next column has fractions.
pub(super) fn is_id(rows: &[&Record], column: usize) -> bool {
    let whole = |column| {
        rows.iter()
            .map(|row| row.cell(column).parse::<u64>().ok())
            .collect::<Option<Vec<_>>>()
    };
    let Some(mut ids) = whole(column) else {
        return false;
    };
    let rising = ids.is_sorted_by(|a, b| a < b);
    ids.sort_unstable();
    rising || (ids.is_sorted_by(|a, b| a < b) && whole(column + 1).is_none())
}

/// The columns of a table without a header.
pub(super) fn unnamed(rows: &[&Record]) -> Result<Columns> {
    let mut columns = numeric(rows);
    let lettered = |&column: &usize| {
        let mark = number::coordinate(rows[0].cell(column), Decimal::Point);
        mark.is_some_and(|(_, mark)| mark != Mark::Plain)
    };
    let angles: Vec<_> = columns.iter().copied().filter(lettered).collect();
    if angles.len() == 2 {
        return Ok(Columns::Axes {
            columns: angles,
            degrees: true,
        });
    }
    if columns.len() > 2 && is_id(rows, columns[0]) {
        columns.remove(0);
    }
    if columns.len() < 2 && rows.iter().any(|row| row.width() > 1) {
        return Err(Error::file(
            "no positions found: there is no header, and fewer than two columns hold numbers. For a line, name its column with `x`",
        ));
    }
    if (1..=3).contains(&columns.len()) {
        return Ok(Columns::Axes {
            columns,
            degrees: false,
        });
    }
    Err(Error::file(format!(
        "there is no header, and the position could be in columns {}. Choose with `x` and `y`, as in `x=2` `y=3`",
        list(columns.iter().map(|column| column + 1))
    )))
}
