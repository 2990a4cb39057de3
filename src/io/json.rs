//! JSON, read where it stands.
//!
//! A tree of values takes thirty times the memory of its text, and cannot report that memory ran
//! out. So the text is checked once, and then taken apart piece by piece.

use std::borrow::Cow;

use serde_json::value::RawValue;

use super::options::Decimal;
use super::table::number;
use crate::base::error::{Error, Result};

/// Values that lie deeper than this within a record are not looked into.
pub(super) const NESTING: usize = 8;

/// Parts the texts of a JSON sequence (RFC 7464).
const RECORD_SEPARATOR: char = '\u{1e}';

/// A document's own members are looked for among so many.
const MEMBERS: usize = 1000;

/// The text of one valid value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Json<'a>(pub &'a str);

/// A whole file: one value, or a sequence of them.
pub(super) struct Document<'a> {
    text: &'a str,
    /// The value, if there is only one.
    pub single: Option<Json<'a>>,
    members: Vec<(Cow<'a, str>, Json<'a>)>,
}

impl<'a> Document<'a> {
    /// The JSON in a text, which may follow comments or have been copied with its code fence.
    /// `None` if the text does not begin like JSON.
    pub(super) fn parse(text: &'a str) -> Result<Option<Self>> {
        let Some(text) = body(text) else {
            return Ok(None);
        };
        let mut count = 0;
        let mut last = None;
        for part in text.split(RECORD_SEPARATOR) {
            for value in serde_json::Deserializer::from_str(part).into_iter::<&RawValue>() {
                let value = value
                    .map_err(|error| Error::file(format!("this is not valid JSON: {error}")))?;
                last = Some(Json(value.get()));
                count += 1;
            }
        }
        let single = last.filter(|_| count == 1);
        let members = single
            .iter()
            .flat_map(|value| value.members())
            .take(MEMBERS)
            .collect();
        Ok(Some(Self {
            text,
            single,
            members,
        }))
    }

    /// A member of the document, or `null`.
    pub(super) fn get(&self, name: &str) -> Json<'a> {
        let member = self.members.iter().find(|(key, _)| key == name);
        member.map_or(Json::NULL, |(_, value)| *value)
    }

    /// The items of a list, the values of a sequence, or the one object.
    pub(super) fn items(&self) -> impl Iterator<Item = Json<'a>> + Clone + use<'a> {
        match self.single {
            Some(list) if list.is_list() => Values(&list.0[1..]),
            _ => Values(self.text),
        }
    }
}

fn body(text: &str) -> Option<&str> {
    let mut text = text.trim().trim_end_matches('`');
    while text.starts_with("//") || text.starts_with(['#', '`']) {
        text = text.split_once(['\n', '\r'])?.1.trim_start();
    }
    let mut signs = text
        .chars()
        .filter(|&sign| !sign.is_whitespace() && sign != RECORD_SEPARATOR);
    // A title such as `[Sites]` starts with a bracket too.
    let beginning = (signs.next()?, signs.next()?);
    matches!(
        beginning,
        ('{', '"' | '}' | '\'' | '/') | ('[', '{' | '[' | ']')
    )
    .then_some(text)
}

/// The values that follow one another in valid text, up to its end or a closing bracket.
#[derive(Clone)]
struct Values<'a>(&'a str);

impl<'a> Iterator for Values<'a> {
    type Item = Json<'a>;

    fn next(&mut self) -> Option<Json<'a>> {
        let rest = self
            .0
            .trim_start_matches([' ', '\t', '\n', '\r', ',', ':', RECORD_SEPARATOR]);
        if rest.starts_with([']', '}']) {
            return None;
        }
        let mut values = serde_json::Deserializer::from_str(rest).into_iter::<&RawValue>();
        let value = values.next()?.ok()?.get();
        self.0 = &rest[value.len()..];
        Some(Json(value))
    }
}

impl<'a> Json<'a> {
    pub(super) const NULL: Self = Self("null");

    pub(super) fn is_null(self) -> bool {
        self.0 == "null"
    }

    pub(super) fn is_list(self) -> bool {
        self.0.starts_with('[')
    }

    pub(super) fn is_object(self) -> bool {
        self.0.starts_with('{')
    }

    /// The items of a list; none for anything else.
    pub(super) fn items(self) -> impl Iterator<Item = Json<'a>> + Clone {
        Values(self.0.strip_prefix('[').unwrap_or(""))
    }

    /// The names and values of an object; none for anything else.
    pub(super) fn members(self) -> impl Iterator<Item = (Cow<'a, str>, Json<'a>)> + Clone {
        let mut values = Values(self.0.strip_prefix('{').unwrap_or(""));
        std::iter::from_fn(move || {
            Some((values.next()?.string().unwrap_or_default(), values.next()?))
        })
    }

    /// A member of an object, or `null`.
    pub(super) fn get(self, name: &str) -> Self {
        let member = self.members().find(|(key, _)| key == name);
        member.map_or(Self::NULL, |(_, value)| value)
    }

    pub(super) fn string(self) -> Option<Cow<'a, str>> {
        let inner = self.0.strip_prefix('"')?.strip_suffix('"')?;
        if !inner.contains('\\') {
            return Some(inner.into());
        }
        serde_json::from_str::<String>(self.0).ok().map(Cow::Owned)
    }

    /// A finite number, also if it is spelled in a string.
    pub(super) fn number(self) -> Option<f64> {
        match self.string() {
            Some(text) => number::coordinate(&text, Decimal::Point).map(|(value, _)| value),
            None => self.0.parse().ok().filter(|value: &f64| value.is_finite()),
        }
    }

    /// A whole number from 0 on, also after a tool has rewritten it as `1.0` or `"1"`.
    pub(super) fn whole(self) -> Option<u64> {
        let is_exact = |value: &f64| value.fract() == 0.0 && (0.0..9e15).contains(value);
        let from_float = || self.number().filter(is_exact).map(|value| value as u64);
        self.0.trim_matches('"').parse().ok().or_else(from_float)
    }

    /// The value as a table's cell would hold it.
    pub(super) fn cell(self) -> Cow<'a, str> {
        match self.string() {
            Some(Cow::Borrowed(text)) => text.trim().into(),
            Some(Cow::Owned(text)) => text.trim().to_owned().into(),
            None if self.is_null() => "".into(),
            None => self.0.into(),
        }
    }

    /// Visits each innermost value of an object under its path, such as `location.latitude`.
    pub(super) fn flatten(self, visit: &mut impl FnMut(Cow<'a, str>, Json<'a>)) {
        for (name, value) in self.members() {
            value.flatten_under(name, 1, visit);
        }
    }

    fn flatten_under(
        self,
        path: Cow<'a, str>,
        depth: usize,
        visit: &mut impl FnMut(Cow<'a, str>, Json<'a>),
    ) {
        /// Of a list of objects within a record, such as a site's antennas, so many are columns.
        const LISTED: usize = 4;
        /// Each member repeats the path above it, so a long one would multiply.
        const PATH_BYTES: usize = 1000;
        let may_descend = depth < NESTING && path.len() <= PATH_BYTES;
        let mut descend = |name: &str, value: Self| {
            value.flatten_under(format!("{path}.{name}").into(), depth + 1, visit)
        };
        if may_descend && self.is_object() {
            self.members()
                .for_each(|(name, value)| descend(&name, value));
        } else if may_descend && self.items().next().is_some_and(Self::is_object) {
            let items = self.items().take(LISTED).enumerate();
            items.for_each(|(index, item)| descend(&index.to_string(), item));
        } else {
            visit(path, self);
        }
    }
}
