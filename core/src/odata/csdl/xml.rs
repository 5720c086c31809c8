//! A small element tree of bounded depth. Names lose their prefixes, and no entity is ever defined.

use std::fmt::Display;

use quick_xml::{
    Reader,
    escape::unescape,
    events::{BytesStart, Event},
};

use crate::{
    error::{Error, Result},
    limits,
};

#[derive(Default)]
pub(super) struct Element {
    pub name: String,
    pub text: String,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// An attribute, or empty.
    pub fn get(&self, name: &str) -> &str {
        self.attribute(name).unwrap_or("")
    }

    /// How many elements are beneath it.
    pub fn size(&self) -> usize {
        self.children.iter().map(|child| 1 + child.size()).sum()
    }

    pub fn all(&self) -> &[Element] {
        &self.children
    }

    pub fn children(&self, name: &'static str) -> impl Iterator<Item = &Element> {
        self.children.iter().filter(move |child| child.name == name)
    }
}

fn malformed(error: &dyn Display) -> Error {
    Error::bad_reply(format!("malformed XML: {error}"))
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

fn unescaped(raw: &str) -> Result<String> {
    Ok(unescape(raw).map_err(|_| malformed(&"an unknown entity"))?.into_owned())
}

fn open(tag: &BytesStart<'_>) -> Result<Element> {
    let mut element = Element { name: text(tag.local_name().as_ref()), ..Element::default() };
    for attribute in tag.attributes().with_checks(false) {
        let attribute = attribute.map_err(|error| malformed(&error))?;
        element
            .attributes
            .push((text(attribute.key.as_ref()), unescaped(&text(&attribute.value))?));
    }
    Ok(element)
}

/// The document's root element.
pub(super) fn parse(document: &str) -> Result<Element> {
    let mut reader = Reader::from_str(document);
    let (mut current, mut parents) = (Element::default(), Vec::new());
    loop {
        match reader.read_event().map_err(|error| malformed(&error))? {
            Event::Start(_) if parents.len() == limits::NESTING => {
                return Err(limits::exceeded("XML nesting", limits::NESTING, "levels"));
            }
            Event::Start(tag) => parents.push(std::mem::replace(&mut current, open(&tag)?)),
            Event::Empty(tag) => current.children.push(open(&tag)?),
            Event::End(_) => {
                let parent = parents.pop().ok_or_else(|| malformed(&"an end tag with no start"))?;
                let child = std::mem::replace(&mut current, parent);
                current.children.push(child);
            }
            Event::Text(raw) => current.text += &text(&raw),
            Event::CData(raw) => current.text += &text(&raw),
            Event::GeneralRef(name) => current.text += &unescaped(&format!("&{};", text(&name)))?,
            Event::Eof if parents.is_empty() => {
                return current.children.pop().ok_or_else(|| malformed(&"no element"));
            }
            Event::Eof => return Err(malformed(&"the document is cut short")),
            _ => {}
        }
    }
}
