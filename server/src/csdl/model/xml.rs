//! An XML document as a tree, without namespace prefixes.

use quick_xml::{
    Reader,
    events::{BytesStart, Event},
};

/// Readers of the tree recurse, so its depth must not depend on the file.
const MAX_DEPTH: usize = 100;

#[derive(Default)]
pub struct Element {
    name: String,
    attributes: Vec<(String, String)>,
    children: Vec<Element>,
    text: String,
}

impl Element {
    /// The document's root.
    pub fn parse(text: &str) -> Result<Self, String> {
        let mut reader = Reader::from_str(text);
        let mut open = vec![Self::default()];
        loop {
            let event = reader.read_event().map_err(|error| {
                let before = text.bytes().take(reader.error_position() as usize);
                let line = before.filter(|byte| *byte == b'\n').count() + 1;
                format!("line {line} is not well-formed XML: {error}")
            })?;
            let closed = match event {
                Event::Start(_) if open.len() > MAX_DEPTH => {
                    return Err("its elements are nested too deeply".into());
                }
                Event::Start(tag) => {
                    open.push(Self::opened(&tag)?);
                    None
                }
                Event::Empty(tag) => Some(Self::opened(&tag)?),
                Event::End(_) => open.pop(),
                Event::Text(text) => {
                    if let Some(element) = open.last_mut() {
                        element.text += String::from_utf8_lossy(&text).trim();
                    }
                    None
                }
                Event::Eof => break,
                _ => None,
            };
            if let (Some(closed), Some(parent)) = (closed, open.last_mut()) {
                parent.children.push(closed);
            }
        }
        match open.pop() {
            Some(last) if !open.is_empty() => Err(format!("<{}> is never closed", last.name)),
            document => document.and_then(|mut it| it.children.pop()).ok_or("it is not XML".into()),
        }
    }

    fn opened(tag: &BytesStart) -> Result<Self, String> {
        let name = String::from_utf8_lossy(tag.local_name().as_ref()).into_owned();
        let attributes = tag.attributes().map(|attribute| {
            let attribute = attribute?;
            let key = String::from_utf8_lossy(attribute.key.as_ref()).into_owned();
            Ok((key, attribute.unescape_value()?.into_owned()))
        });
        let attributes = attributes.collect::<Result<_, quick_xml::Error>>();
        let attributes = attributes.map_err(|error| format!("<{name}> can't be read: {error}"))?;
        Ok(Self { name, attributes, ..Self::default() })
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    pub fn get(&self, attribute: &str) -> Option<&str> {
        self.attributes().find(|(name, _)| *name == attribute).map(|(_, value)| value)
    }

    pub fn need(&self, attribute: &str) -> Result<&str, String> {
        self.get(attribute).ok_or_else(|| format!("a <{}> has no {attribute}", self.name))
    }

    pub fn is(&self, attribute: &str) -> bool {
        self.get(attribute) == Some("true")
    }

    pub fn children(&self) -> &[Self] {
        &self.children
    }

    pub fn all<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Self> {
        self.children.iter().filter(move |child| child.name == name)
    }
}

/// The document with every element of these names cut out.
pub fn without(text: &str, names: &[&str]) -> String {
    let text = text.trim_start_matches('\u{feff}');
    let unwanted =
        |tag: &BytesStart| names.iter().any(|it| it.as_bytes() == tag.local_name().as_ref());
    let (mut reader, mut kept) = (Reader::from_str(text), String::new());
    loop {
        let start = reader.buffer_position() as usize;
        match reader.read_event() {
            Ok(Event::Eof) | Err(_) => return kept,
            Ok(Event::Empty(tag)) if unwanted(&tag) => {}
            Ok(Event::Start(tag)) if unwanted(&tag) => drop(reader.read_to_end(tag.name())),
            Ok(_) => kept += text.get(start..reader.buffer_position() as usize).unwrap_or_default(),
        }
    }
}
