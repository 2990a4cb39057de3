//! Coordinates as people write them: decimal commas, grouped digits, degrees and minutes.

use crate::geo::unit::Unit;
use crate::io::options::Decimal;
use crate::io::text::{fold, narrow};

/// No number needs more; longer cells are prose.
const LONGEST: usize = 400;

/// What the spelling of a cell says about its meaning.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::io) enum Mark {
    Plain,
    Degrees,
    Longitude,
    Latitude,
}

/// Reads a cell. `decimal` settles only what could be read both ways, such as `1,234`.
#[inline]
pub(in crate::io) fn coordinate(cell: &str, decimal: Decimal) -> Option<(f64, Mark)> {
    if decimal == Decimal::Point
        && let Ok(value) = cell.parse::<f64>()
        && value.is_finite()
    {
        return Some((value, Mark::Plain));
    }
    spelled(cell, decimal)
}

pub(in crate::io) fn is_number(cell: &str) -> bool {
    coordinate(cell, Decimal::Point).is_some()
}

fn spelled(cell: &str, decimal: Decimal) -> Option<(f64, Mark)> {
    if cell.len() > LONGEST {
        return None;
    }
    let cell: String = cell.chars().map(narrow).collect();
    // Spreadsheets keep a number as text by an apostrophe before it, or as the formula ="1.5".
    let cell = cell.trim().trim_start_matches('\'');
    let cell = cell
        .strip_prefix("=\"")
        .and_then(|rest| rest.strip_suffix('"'))
        .unwrap_or(cell);
    match plain(cell, decimal) {
        Some(value) => Some((value, Mark::Plain)),
        None => angle(cell),
    }
}

fn plain(cell: &str, decimal: Decimal) -> Option<f64> {
    let cell = cell.strip_suffix('m').map_or(cell, str::trim_end);
    let bracketed = cell
        .strip_prefix('(')
        .and_then(|rest| rest.strip_suffix(')'));
    let (sign, digits) = match bracketed
        .or(cell.strip_prefix('-'))
        .or(cell.strip_suffix('-'))
    {
        Some(digits) => (-1.0, digits),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    if !digits.starts_with(|c: char| c.is_ascii_digit() || c == '.' || c == ',') {
        return None;
    }
    let (point, group) = match evidence(digits).unwrap_or(decimal) {
        Decimal::Point => ('.', ','),
        Decimal::Comma => (',', '.'),
    };
    let (whole, fraction) = digits.split_once(point).unwrap_or((digits, ""));
    let groups: Vec<_> = whole.split([group, ' ', '\'']).collect();
    if groups.len() > 1
        && (!(1..=3).contains(&groups[0].len()) || groups[1..].iter().any(|g| g.len() != 3))
    {
        return None;
    }
    let point = if digits.contains(point) { "." } else { "" };
    let value: f64 = format!("{}{point}{fraction}", groups.concat())
        .parse()
        .ok()?;
    value.is_finite().then_some(sign * value)
}

/// The decimal sign that a number must have been written with, if its spelling tells.
pub(in crate::io) fn evidence(cell: &str) -> Option<Decimal> {
    let last = cell.rfind(['.', ','])?;
    let (sign, own, other) = match cell.as_bytes()[last] {
        b'.' => ('.', Decimal::Point, Decimal::Comma),
        _ => (',', Decimal::Comma, Decimal::Point),
    };
    let before = &cell[..last];
    let after = &cell[last + 1..];
    if before.contains(sign) {
        return Some(other);
    }
    let before = before.trim_start_matches(['-', '+', '\u{2212}', '(']);
    let after = after.trim_end_matches([' ', 'm', ')', '-']);
    let digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let could_group = (1..=3).contains(&before.len())
        && !before.starts_with('0')
        && after.len() == 3
        && digits(before)
        && digits(after);
    (!could_group).then_some(own)
}

/// A number as a cell that no convention can misread: `1.234` becomes `1.2340`.
pub(in crate::io) fn unmistakable(value: f64) -> String {
    let text = value.to_string();
    match text.contains('.') && evidence(&text).is_none() {
        true => text + "0",
        false => text,
    }
}

/// Whether [`unmistakable`] has added the last digit of a cell.
pub(super) fn is_padded(cell: &str) -> bool {
    cell.ends_with('0')
        && cell.contains('.')
        && cell.parse().is_ok_and(|value| unmistakable(value) == cell)
}

/// Minutes or seconds in a cell of their own, perhaps with their sign: `24.5"`.
pub(super) fn sixtieths(cell: &str, decimal: Decimal) -> Option<f64> {
    let digits = cell.trim_end_matches(['\'', '"', '′', '″']);
    // No minutes reach a thousand, so 12,345 has decimals.
    let decimal = if digits.contains(',') {
        Decimal::Comma
    } else if digits.contains('.') {
        Decimal::Point
    } else {
        decimal
    };
    coordinate(digits, decimal)
        .map(|(value, _)| value)
        .filter(|value| (0.0..=60.0).contains(value))
}

/// What follows the last digit in nearly all of the cells that have anything there: a stray mark, or a unit of length. Other
/// words may change the meaning, as `k` would, and so are never taken off.
pub(super) fn common_suffix<'a>(cells: impl Iterator<Item = &'a str>) -> &'a str {
    let suffixes: Vec<_> = cells
        .filter_map(|cell| Some(&cell[cell.rfind(|letter: char| letter.is_ascii_digit())? + 1..]))
        .filter(|suffix| !suffix.is_empty())
        .collect();
    let suffix = suffixes.first().copied().unwrap_or("");
    let is_common =
        10 * suffixes.iter().filter(|other| **other == suffix).count() >= 9 * suffixes.len();
    let is_harmless = !suffix
        .contains(|letter: char| letter.is_ascii_alphabetic() || "%)]}".contains(letter))
        || Unit::named(&fold(suffix)).is_some();
    if is_common && is_harmless && suffixes.len() > 1 {
        suffix
    } else {
        ""
    }
}

/// The same angle with its hemisphere at the end and its parts apart, if it is written as
/// `21E00'15''`, `21E0015` or `0210015E`.
fn spread_out(cell: &str) -> Option<String> {
    let is_digits = |text: &str| text.bytes().all(|byte| byte.is_ascii_digit());
    let at = cell.find(['N', 'S', 'E', 'W'])?;
    let (before, side, after) = (&cell[..at], &cell[at..=at], &cell[at + 1..]);
    let degree_digits = if matches!(side, "N" | "S") { 2 } else { 3 };
    let whole = |text: &str| {
        text.split(['.', ','])
            .next()
            .filter(|whole| is_digits(whole))
            .map(str::len)
    };
    let (degrees, rest) = match after.trim_start() {
        "" if whole(before) == Some(degree_digits + 4) => before.split_at(degree_digits),
        rest if (1..=3).contains(&before.len())
            && is_digits(before)
            && whole(rest.get(..2)?) == Some(2) =>
        {
            (before, rest)
        }
        _ => return None,
    };
    let (minutes, seconds) = if whole(rest) == Some(4) {
        rest.split_at(2)
    } else {
        (rest, "")
    };
    Some(format!("{degrees} {minutes} {seconds} {side}"))
}

/// `48°51'24.5"N`, `N 48 51.4`, `2.35E`, `48:51:24 N` or `21E00'15''`.
pub(super) fn angle(cell: &str) -> Option<(f64, Mark)> {
    let lower = spread_out(cell)
        .as_deref()
        .unwrap_or(cell)
        .to_ascii_lowercase();
    // In `48d51m24s` the s stands for seconds, not for south.
    let lettered = lower.contains('d') && lower.contains('m') && lower.matches('s').count() == 1;
    let hemisphere = |letter: char| match letter {
        'n' => Some((1.0, Mark::Latitude)),
        's' => Some((-1.0, Mark::Latitude)),
        'e' => Some((1.0, Mark::Longitude)),
        'w' => Some((-1.0, Mark::Longitude)),
        _ => None,
    };
    let first = lower.chars().next()?;
    let last = lower.chars().next_back()?;
    let seconds =
        lettered && last == 's' && lower[..lower.len() - 1].ends_with(|c: char| c.is_ascii_digit());
    let (side, body) = match (hemisphere(first), hemisphere(last).filter(|_| !seconds)) {
        // S12 and N5 are the names of sites far more often than whole degrees.
        (Some(_), None) if lower[1..].bytes().all(|byte| byte.is_ascii_digit()) => return None,
        (Some(side), None) => (Some(side), &lower[1..]),
        (None, Some(side)) => (Some(side), &lower[..lower.len() - 1]),
        (None, None) if lower.contains('°') || lettered => (None, &lower[..]),
        _ => return None,
    };
    let body = body.trim();
    let (negative, body) = match body.strip_prefix('-') {
        Some(rest) => (true, rest),
        None => (false, body.strip_prefix('+').unwrap_or(body)),
    };
    let (sign, mark) = side.unwrap_or((1.0, Mark::Degrees));
    if negative && side.is_some() && sign > 0.0 {
        return None;
    }
    let body = body.replace("deg", "°").replace(',', ".");
    let parts = body.split(['°', '\'', '"', ':', ' ', 'd', 'm', 's']);
    let parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
    if parts.is_empty() || parts.len() > 3 {
        return None;
    }
    let mut degrees = 0.0;
    for (index, (part, unit)) in parts.iter().zip([1.0, 60.0, 3600.0]).enumerate() {
        let is_last = index + 1 == parts.len();
        let value: f64 = part.parse().ok()?;
        let digits = part
            .bytes()
            .all(|b| b.is_ascii_digit() || (b == b'.' && is_last));
        if !digits || value > if index == 0 { 360.0 } else { 60.0 } {
            return None;
        }
        degrees += value / unit;
    }
    Some((if negative { -degrees } else { sign * degrees }, mark))
}

/// Two coordinates in one cell: `48.86, 2.33`, `(48,86; 2,33)`, `48°51'N 2°20'E`.
pub(in crate::io) fn pair(cell: &str) -> Option<[(f64, Mark); 2]> {
    if cell.len() > LONGEST {
        return None;
    }
    let cell = cell.trim_matches(['(', ')', '[', ']', ' ']);
    let read = |half: &str| {
        let half = half.trim_matches([' ', ',']);
        coordinate(
            half,
            if half.contains('.') {
                Decimal::Point
            } else {
                Decimal::Comma
            },
        )
    };
    let split = |(first, second)| Some([read(first)?, read(second)?]);
    let after_hemisphere = || Some(cell.split_at(cell.find(['N', 'S', 'E', 'W'])? + 1));
    [";", "/", ", ", " ", ","]
        .into_iter()
        .filter(|separator| cell.matches(separator).count() == 1)
        .filter_map(|separator| cell.split_once(separator))
        .chain(after_hemisphere())
        .find_map(split)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_give_their_value() {
        let cases = [
            ("1,5", 1.5),
            ("1,234.5", 1234.5),
            ("1.234,5", 1234.5),
            ("6 860 000,25", 6_860_000.25),
            ("6.860.000", 6_860_000.0),
            ("6'860'000.5", 6_860_000.5),
            ("0,125", 0.125),
            ("1,5E+03", 1500.0),
            ("\u{2212}2.5", -2.5),
            ("(2.5)", -2.5),
            ("12.5 m", 12.5),
            ("１２", 12.0),
            ("48°30'N", 48.5),
            ("S 33 52 30", -33.875),
            ("70,25° W", -70.25),
            ("-0°30′00″", -0.5),
            ("48d30m36s", 48.51),
            ("48d30m36sS", -48.51),
            ("21E30'36''", 21.51),
            ("52S3036", -52.51),
            ("0213036W", -21.51),
            ("=\"2.5\"", 2.5),
        ];
        for (cell, expected) in cases {
            for decimal in [Decimal::Point, Decimal::Comma] {
                let value = coordinate(cell, decimal).map(|(value, _)| value);
                assert!(
                    value.is_some_and(|v| (v - expected).abs() < 1e-12),
                    "{cell}: {value:?}"
                );
            }
        }
    }

    #[test]
    fn other_text_is_no_number() {
        let cells =
            "|nan|inf|1e999|about 5|5 km|1,2,3|1 2|--1|48°61'N|-5N|N|S12|2024-01-31|12:30|1.5°30'";
        for cell in cells.split('|') {
            assert_eq!(coordinate(cell, Decimal::Point), None, "{cell}");
        }
    }

    #[test]
    fn only_three_decimals_depend_on_the_convention() {
        assert_eq!(
            coordinate("1,234", Decimal::Comma),
            Some((1.234, Mark::Plain))
        );
        assert_eq!(
            coordinate("1,234", Decimal::Point),
            Some((1234.0, Mark::Plain))
        );
        assert_eq!(
            coordinate("1.234", Decimal::Comma),
            Some((1234.0, Mark::Plain))
        );
    }
}
