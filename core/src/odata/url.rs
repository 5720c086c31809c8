//! Builds URLs under a service root, and keeps links from leaving its origin.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::literal::split_unquoted;
use crate::{
    error::{Error, Result},
    model::value::Key,
};

const IN_PATH: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~')
    .remove(b'\'')
    .remove(b',')
    .remove(b'=')
    .remove(b':');
const IN_QUERY: &AsciiSet = &IN_PATH.remove(b'(').remove(b')').remove(b'/').add(b'=');

pub(crate) fn encode_path(text: &str) -> String {
    utf8_percent_encode(text, IN_PATH).to_string()
}

pub(crate) fn encode_query(text: &str) -> String {
    utf8_percent_encode(text, IN_QUERY).to_string()
}

/// Undoes percent-encoding.
pub fn decode(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// A table's name, which may have a cast after its entity set.
pub(crate) fn set_path(set: &str) -> String {
    const IN_SET: &AsciiSet = &IN_PATH.remove(b'/');
    utf8_percent_encode(set, IN_SET).to_string()
}

/// `Set(key)`, encoded. A table at a path takes a step of the key for each step but a cast.
pub(crate) fn entity_path(set: &str, key: &Key) -> String {
    let (mut path, mut keys) = (String::new(), split_unquoted(key.as_literal(), b'/').into_iter());
    for name in split_unquoted(set, b'/') {
        let is_first = path.is_empty();
        path += if is_first { "" } else { "/" };
        path += &encode_path(name);
        // Only a single contained record has an empty step. A missing one must not name a whole list.
        match if is_first || !name.contains('.') { keys.next() } else { Some("") } {
            Some("") if !is_first => {}
            key => path += &format!("({})", encode_path(key.unwrap_or(""))),
        }
    }
    path
}

/// The key at the end of an `@odata.id` or `Location`, relative or absolute.
pub(crate) fn key_in(link: &str) -> Option<Key> {
    let link = decode(link);
    let mut quoted = false;
    let mut pieces = link.split(|letter| {
        quoted ^= letter == '\'';
        matches!(letter, '?' | '#') && !quoted
    });
    let body = pieces.next()?.strip_suffix(')')?;
    let mut quoted = false;
    let open = body.rfind(|letter| {
        quoted ^= letter == '\'';
        letter == '(' && !quoted
    })?;
    Some(Key::from_literal(&body[open + 1..]))
}

fn before(text: &str, mark: char) -> &str {
    text.split_once(mark).map_or(text, |(start, _)| start)
}

/// Splits an absolute URL into its origin, in one spelling, and the rest.
fn split_origin(url: &str) -> Option<(String, &str)> {
    let (scheme, rest) = url
        .split_once("://")
        .filter(|(scheme, _)| scheme.bytes().all(|b| b.is_ascii_alphabetic()))?;
    let (host, rest) = rest.split_at(rest.find(['/', '?', '#']).unwrap_or(rest.len()));
    let scheme = scheme.to_ascii_lowercase();
    let host = host.strip_suffix(if scheme == "https" { ":443" } else { ":80" }).unwrap_or(host);
    Some((format!("{scheme}://{}", host.to_ascii_lowercase()), rest))
}

/// An absolute folder URL.
#[derive(Clone, Debug)]
pub(crate) struct ServiceRoot {
    origin: String,
    /// Starts and ends with a slash.
    path: String,
    /// Options in the root's own URL, such as `sap-client=100`, which every request repeats.
    query: String,
}

impl ServiceRoot {
    pub fn new(root: &str, page: &str) -> Self {
        let (origin, path) = split_origin(page).unwrap_or_default();
        let path = path.split(['?', '#']).next().unwrap_or("");
        let folder = path.rfind('/').map_or("/", |slash| &path[..=slash]);
        let root = before(root, '#');
        let (root, query) = root.split_once('?').unwrap_or((root, ""));
        let (origin, mut path) =
            Self { origin, path: folder.into(), query: String::new() }.join(root);
        if !path.ends_with('/') {
            path.push('/');
        }
        Self { origin, path, query: query.into() }
    }

    fn join(&self, link: &str) -> (String, String) {
        let scheme = self.origin.split("//").next().unwrap_or("");
        let link = if link.starts_with("//") { format!("{scheme}{link}") } else { link.into() };
        if let Some((origin, rest)) = split_origin(&link) {
            return (origin, format!("/{}", rest.strip_prefix('/').unwrap_or(rest)));
        }
        let (mut folder, mut rest) =
            (if link.starts_with('/') { "" } else { self.path.as_str() }, link.as_str());
        while let Some(below) = rest.strip_prefix("../") {
            folder = folder.trim_end_matches('/').rfind('/').map_or("/", |slash| &folder[..=slash]);
            rest = below;
        }
        (self.origin.clone(), format!("{folder}{rest}"))
    }

    /// The absolute form of `link`. The token goes with every request, so another origin is an error.
    pub fn resolve(&self, link: &str) -> Result<String> {
        let (origin, path) = self.join(link);
        if origin != self.origin {
            return Err(Error::bad_reply(format!(
                "a link leads to {origin}, outside the service at {}",
                self.origin
            )));
        }
        let path = before(&path, '#');
        if self.query.is_empty() {
            return Ok(format!("{origin}{path}"));
        }
        let (path, query) = path.split_once('?').unwrap_or((path, ""));
        let own = || self.query.split('&');
        // A link that repeats an option with another value must not lead to another tenant.
        let is_kept = |option: &&str| {
            own().any(|it| it == *option) || own().all(|it| before(it, '=') != before(option, '='))
        };
        let mut options: Vec<_> =
            query.split('&').filter(|it| !it.is_empty()).filter(is_kept).collect();
        options.extend(own().filter(|option| query.split('&').all(|it| it != *option)));
        Ok(format!("{origin}{path}?{}", options.join("&")))
    }

    /// For messages. It leaves out the root's options, which may hold a secret.
    pub fn address(&self) -> String {
        format!("{}{}", self.origin, self.path)
    }

    /// Tells this service from every other.
    pub fn name(&self) -> String {
        self.resolve("").unwrap_or_default()
    }
}
