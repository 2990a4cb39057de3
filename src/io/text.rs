//! Comparing the names in files, and wording messages about them.

use std::fmt::Display;

use unicode_normalization::UnicodeNormalization;

use crate::base::settings::nearest;

/// Lower case without accents or padding, so that `operateur` finds `Opérateur`.
pub(crate) fn fold(text: &str) -> String {
    if text.is_ascii() {
        return text.trim().to_ascii_lowercase();
    }
    let mut folded = String::with_capacity(text.len());
    // Decomposing parts a letter from its accents, except for those with a stroke and for ligatures.
    for letter in text
        .trim()
        .chars()
        .map(narrow)
        .nfkd()
        .flat_map(char::to_lowercase)
    {
        match letter {
            '\u{300}'..='\u{36f}' => {}
            'đ' | 'ð' => folded.push('d'),
            'ħ' => folded.push('h'),
            'ı' => folded.push('i'),
            'ł' => folded.push('l'),
            'ø' => folded.push('o'),
            'ς' => folded.push('σ'),
            'æ' => folded.push_str("ae"),
            'œ' => folded.push_str("oe"),
            'ß' => folded.push_str("ss"),
            other => folded.push(other),
        }
    }
    folded
}

/// The ASCII form of full-width letters, typographic signs and fixed spaces.
pub(crate) fn narrow(letter: char) -> char {
    match letter {
        '\u{ff01}'..='\u{ff5e}' => char::from((letter as u32 - 0xfee0) as u8),
        '\u{2212}' | '\u{2013}' => '-',
        '\u{2018}' | '\u{2019}' | '\u{2032}' | '´' => '\'',
        '\u{201c}' | '\u{201d}' | '\u{2033}' => '"',
        'º' | '˚' => '°',
        space if space.is_whitespace() => ' ',
        other => other,
    }
}

/// Text from a file, cut to a length that a message can carry. Backticks would mark an option there.
pub(crate) fn excerpt(text: &str) -> String {
    const LETTERS: usize = 60;
    let shown = match text.char_indices().nth(LETTERS) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    };
    printable(&shown).replace('`', "'")
}

/// Whether a spreadsheet would take a cell for a formula. An apostrophe before it keeps it text.
pub(crate) fn is_formula(cell: &str) -> bool {
    let is_number = || cell.parse::<f64>().is_ok_and(f64::is_finite);
    cell.trim_start_matches(['\'', ' '])
        .starts_with(['=', '+', '-', '@', '\t', '\r'])
        && !is_number()
}

/// The text on one line, without the control characters that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    let hidden = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.replace(hidden, " ")
}

/// `a, b, c`, with a count in place of a long tail.
pub(crate) fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 30;
    let mut items = items.into_iter();
    let shown: Vec<_> = items
        .by_ref()
        .take(SHOWN)
        .map(|item| item.to_string())
        .collect();
    match items.count() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// `1 row` or `2 rows`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// `Did you mean "x"? ` if one of the names is close to the given one, and nothing otherwise.
pub(crate) fn hint<'a>(given: &str, names: impl IntoIterator<Item = &'a str>) -> String {
    let given = fold(&excerpt(given));
    let names: Vec<_> = names.into_iter().map(excerpt).collect();
    let folded: Vec<_> = names.iter().map(|name| fold(name)).collect();
    match nearest(&given, folded.iter().map(String::as_str)) {
        // Up to a third of the letters may be slips.
        Some((index, edits)) if 3 * edits <= given.len().max(folded[index].len()) => {
            format!("Did you mean \"{}\"? ", names[index])
        }
        _ => String::new(),
    }
}

/// A number for people to read, with at most `digits` significant digits.
pub fn rounded(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.saturating_sub(1));
    let value: f64 = scientific.parse().unwrap_or(value);
    if value == 0.0 || !value.is_finite() || (1e-4..1e12).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    }
}
