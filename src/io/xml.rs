//! Walking through XML without building its tree. Entities that a file defines are never expanded.

use quick_xml::events::{BytesStart, Event};

use crate::base::error::{Error, Result};
use crate::base::progress;

/// No file that is read nests deeper.
const NESTING: usize = 256;

/// What is met on the way. Names come without their namespace's prefix.
pub(super) enum Step<'a> {
    Open(&'a str, &'a BytesStart<'a>),
    /// With the text since the last tag, which is all of it in an element without children.
    Close(&'a str, &'a str),
}

fn local_name(element: &BytesStart) -> String {
    String::from_utf8_lossy(element.local_name().as_ref()).into_owned()
}

/// The name of the outermost element, or nothing if the text is no XML.
pub(super) fn root(text: &str) -> String {
    if !text.trim_start().starts_with('<') {
        return String::new();
    }
    let mut reader = quick_xml::Reader::from_str(text);
    loop {
        match reader.read_event() {
            Ok(Event::Start(element) | Event::Empty(element)) => return local_name(&element),
            Ok(Event::Eof) | Err(_) => return String::new(),
            Ok(_) => {}
        }
    }
}

/// Visits each step with the name of the element around it.
pub(super) fn walk(xml: &str, mut visit: impl FnMut(&str, Step) -> Result<()>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(xml);
    reader.config_mut().expand_empty_elements = true;
    reader.config_mut().allow_dangling_amp = true;
    let mut open = vec![String::new()];
    let mut text = String::new();
    for events in 0_u64.. {
        if events.is_multiple_of(4096) {
            progress::poll()?;
        }
        let event = reader.read_event().map_err(|error| {
            let before = &xml.as_bytes()[..xml.len().min(reader.error_position() as usize)];
            let line = memchr::memchr_iter(b'\n', before).count() + 1;
            Error::file(format!(
                "line {line}: the XML is damaged: {}",
                super::text::printable(&error.to_string())
            ))
        })?;
        let mut add = |more: &str| text.try_reserve(more.len()).map(|()| text.push_str(more));
        match event {
            Event::Start(_) if open.len() > NESTING => {
                return Err(Error::limit(format!(
                    "its elements are nested deeper than the limit of {NESTING}"
                )));
            }
            Event::Start(element) => {
                let name = local_name(&element);
                visit(&open[open.len() - 1], Step::Open(&name, &element))?;
                open.push(name);
                text.clear();
            }
            Event::End(_) => {
                // The reader refuses an end without its start.
                let name = open.pop().unwrap_or_default();
                visit(
                    open.last().map_or("", String::as_str),
                    Step::Close(&name, text.trim()),
                )?;
                text.clear();
            }
            Event::Text(plain) => add(&String::from_utf8_lossy(&plain))?,
            Event::CData(plain) => add(&String::from_utf8_lossy(&plain))?,
            Event::GeneralRef(entity) => {
                let written = format!("&{};", String::from_utf8_lossy(&entity));
                add(quick_xml::escape::unescape(&written)
                    .as_deref()
                    .unwrap_or(&written))?;
            }
            Event::Eof if open.len() > 1 => return Err(Error::file("the XML ends early")),
            Event::Eof => break,
            _ => {}
        }
    }
    Ok(())
}

/// An attribute's value, which is empty if there is none.
pub(super) fn attribute(element: &BytesStart, name: &str) -> String {
    let mut attributes = element.attributes();
    // Looking for repeated names would take time quadratic in their number.
    attributes.with_checks(false);
    let found = attributes
        .map_while(|attribute| attribute.ok())
        .find(|attribute| attribute.key.local_name().as_ref() == name.as_bytes());
    let escaped = found
        .map(|attribute| String::from_utf8_lossy(&attribute.value).into_owned())
        .unwrap_or_default();
    quick_xml::escape::unescape(&escaped)
        .map(String::from)
        .unwrap_or_default()
}
