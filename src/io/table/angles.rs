//! An angle over several columns: degrees, minutes, seconds and hemisphere, as regulators publish it.

use super::names::{self, Role, is_among};
use super::number;
use super::records::Record;
use crate::io::options::Decimal;
use crate::io::text::fold;

const MINUTES: &str = "m mn min mins minute minutes minuten minutos minuti minuty";
const SECONDS: &str =
    "s sc sec secs sek seg second seconds secondes sekunden segundos secondi sekundy";

/// The columns of a longitude or a latitude.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Angle {
    pub degrees: usize,
    minutes: Option<usize>,
    seconds: Option<usize>,
    hemisphere: Option<usize>,
    axis: Role,
    /// `O` stands for Ost or Oost, and not for Ouest, Oeste or Ovest.
    o_is_east: bool,
}

impl Angle {
    /// The angle of the column `degrees`, with those of its parts that stand in further columns.
    pub(super) fn beside(degrees: usize, axis: Role, header: &[String], rows: &[&Record]) -> Self {
        let name = |column: usize| header.get(column).map_or("", String::as_str);
        let holds = |column: usize, fits: &dyn Fn(&str) -> bool| {
            let mut cells = rows
                .iter()
                .map(|row| row.cell(column))
                .filter(|cell| !cell.is_empty())
                .peekable();
            cells.peek().is_some() && {
                let (fitting, others): (Vec<_>, Vec<_>) = cells.partition(|cell| fits(cell));
                fitting.len() > 4 * others.len()
            }
        };
        let value = |cell: &str| number::coordinate(cell, Decimal::Point).map(|(value, _)| value);
        // The parts end where the other axis begins.
        let is_angle = |role: &Role| matches!(role, Role::Longitude | Role::Latitude);
        let is_own = |column: &usize| {
            names::role(name(*column))
                .map(|other| other.role)
                .filter(is_angle)
                .is_none_or(|role| role == axis)
        };
        let is_of_axis =
            |column: &usize| names::role(name(*column)).is_some_and(|other| other.role == axis);
        // Those that follow the degrees go first; any other must be named for the axis.
        let named = Vec::from_iter(
            (0..header.len())
                .filter(|column| *column != degrees)
                .filter(is_of_axis)
                .take(16),
        );
        let candidates = || {
            (degrees + 1..=degrees + 4)
                .take_while(is_own)
                .chain(named.iter().copied())
        };
        let part = |spellings: &str, after: usize| {
            let is_named = |&column: &usize| {
                let words = names::words(name(column));
                // `LATM` has its part's letter at the end of the word.
                let is_part = |word: &String| {
                    is_among(
                        word.trim_start_matches("lat")
                            .trim_start_matches("long")
                            .trim_start_matches("lon"),
                        spellings,
                    )
                };
                let is_related = words.len() == 1 || is_of_axis(&column);
                // A header cell that is merged over its parts leaves their names empty.

                (is_related && words.iter().any(is_part))
                    || (!header.is_empty() && words.is_empty() && column == after + 1)
            };
            let is_sixtieths = |cell: &str| number::sixtieths(cell, Decimal::Point).is_some();
            let is_whole = |cell: &str| {
                value(cell.trim_end_matches(['\'', '′'])).is_some_and(|value| value.fract() == 0.0)
            };
            candidates().filter(is_named).find(|&column| {
                column != after
                    && column != degrees
                    && holds(after, &is_whole)
                    && holds(column, &is_sixtieths)
            })
        };
        let minutes = part(MINUTES, degrees);
        let seconds = minutes.and_then(|minutes| part(SECONDS, minutes));

        // A column of N and S may be anything, unless it is named for the axis or follows the numbers at once.
        let last = seconds.or(minutes).unwrap_or(degrees);
        let says_hemisphere = |&column: &usize| {
            let words = names::words(name(column));

            let is_telling = words.is_empty()
                || is_among(
                    &words.concat(),
                    "ns ew eo dir direction hem hemi hemisphere ref",
                );
            (is_of_axis(&column) || (is_telling && column == last + 1))
                && holds(column, &|cell| sign(cell, axis, false).is_some())
        };
        let hemisphere = candidates().find(says_hemisphere);
        let has = |letter: &str| {
            hemisphere.is_some_and(|column| {
                rows.iter()
                    .any(|row| row.cell(column).eq_ignore_ascii_case(letter))
            })
        };
        let is_germanic = names::words(name(degrees)).iter().any(|word| {
            ["lange", "laenge", "lengte"]
                .iter()
                .any(|start| word.starts_with(start))
        });
        Self {
            degrees,
            minutes,
            seconds,
            hemisphere,
            axis,
            o_is_east: has("w") || (is_germanic && !has("e")),
        }
    }

    /// Whether it has more than its degrees.
    pub(super) fn is_split(&self) -> bool {
        self.indices().count() > 1
    }

    pub(super) fn indices(&self) -> impl Iterator<Item = usize> + use<> {
        [
            Some(self.degrees),
            self.minutes,
            self.seconds,
            self.hemisphere,
        ]
        .into_iter()
        .flatten()
    }

    /// The angle in a row, in degrees.
    pub(super) fn read(&self, record: &Record, decimal: Decimal) -> Option<f64> {
        let (degrees, _) = number::coordinate(record.cell(self.degrees), decimal)?;
        let part = |column: Option<usize>| match column.map(|column| record.cell(column)) {
            None | Some("") => Some(0.0),
            Some(cell) => number::sixtieths(cell, decimal),
        };
        let size = degrees.abs() + part(self.minutes)? / 60.0 + part(self.seconds)? / 3600.0;
        let side = self.hemisphere.map_or(Some(1.0), |column| {
            sign(record.cell(column), self.axis, self.o_is_east)
        })?;
        // The sign of -0 degrees counts too, and a minus sign beside S or W says the same twice.
        Some(if degrees.is_sign_negative() {
            -size
        } else {
            side * size
        })
    }
}

/// 1 for north or east, and -1 for south or west.
fn sign(cell: &str, axis: Role, o_is_east: bool) -> Option<f64> {
    let word = fold(cell);
    let [positive, negative] = match axis {
        Role::Latitude => ["n north nord norte noord", "s south sud sur sul zuid"],
        _ if word == "o" => return Some(if o_is_east { 1.0 } else { -1.0 }),
        _ => [
            "e east est este leste l ost oost",
            "w west ouest oeste ovest",
        ],
    };
    [(positive, 1.0), (negative, -1.0)]
        .into_iter()
        .find(|(words, _)| is_among(&word, words))
        .map(|(_, sign)| sign)
}
