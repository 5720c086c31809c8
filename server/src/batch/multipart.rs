//! The `multipart/mixed` form. Lines must end in CRLF, as the strictest products demand.

use axum::{
    body::Bytes,
    http::{HeaderMap, header::CONTENT_TYPE},
    response::IntoResponse,
};
use mime::Mime;
use uuid::Uuid;

use super::{
    Batch, Habits, Reply, Request,
    message::{Outcome, Part, Unit, header},
};

const MAX_HEADERS: usize = 64;

pub fn read(batch: &Batch, media: &Mime) -> Result<Vec<Unit>, String> {
    let text = str::from_utf8(batch.body).map_err(|_| "it is not UTF-8")?;
    let unit = |section| {
        let (headers, content) = head(section)?;
        match media_type(&headers).filter(|media| media.essence_str() == "multipart/mixed") {
            Some(media) => {
                let parts = sections(content, &media)?.into_iter().map(|section| {
                    head(section).and_then(|(headers, content)| part(batch, &headers, content))
                });
                Ok(Unit { group: Some(String::new()), parts: parts.collect::<Result<_, _>>()? })
            }
            None => Ok(Unit { group: None, parts: vec![part(batch, &headers, content)?] }),
        }
    };
    sections(text, media)?.into_iter().map(unit).collect()
}

/// What lies between the boundaries, without the preamble and the epilogue.
fn sections<'a>(text: &'a str, media: &Mime) -> Result<Vec<&'a str>, String> {
    let boundary = media.get_param(mime::BOUNDARY).ok_or("a Content-Type names no boundary")?;
    let delimiter = format!("\r\n--{boundary}");
    let rest = text.strip_prefix(delimiter.trim_start());
    let rest = rest.or_else(|| Some(text.split_once(&delimiter)?.1));
    let rest = rest.ok_or_else(|| format!("no line holds the boundary --{boundary}"))?;
    let mut sections = Vec::new();
    for piece in rest.split(&delimiter) {
        if piece.starts_with("--") {
            return Ok(sections);
        }
        let section = piece.trim_start_matches([' ', '\t']).strip_prefix("\r\n");
        sections.push(section.ok_or_else(|| format!("--{boundary} is not followed by CRLF"))?);
    }
    Err(format!("the closing boundary --{boundary}-- is missing"))
}

/// The headers, and what follows the empty line.
fn head(text: &str) -> Result<(HeaderMap, &str), String> {
    // Without a body, the empty line's CRLF may be the one that begins the next boundary.
    let (lines, rest) = match text.strip_prefix("\r\n") {
        Some(rest) => ("", rest),
        None => text.split_once("\r\n\r\n").unwrap_or((text.trim_end_matches("\r\n"), "")),
    };
    let lines = format!("{lines}\r\n\r\n");
    let mut slots = [httparse::EMPTY_HEADER; MAX_HEADERS];
    match httparse::parse_headers(lines.as_bytes(), &mut slots) {
        Ok(httparse::Status::Complete((_, found))) => {
            let headers = found.iter().map(|found| header(found.name, found.value));
            Ok((headers.collect::<Result<_, _>>()?, rest))
        }
        _ => Err("a part's headers are not valid".into()),
    }
}

fn media_type(headers: &HeaderMap) -> Option<Mime> {
    headers.get(CONTENT_TYPE)?.to_str().ok()?.parse().ok()
}

fn part(batch: &Batch, outer: &HeaderMap, content: &str) -> Result<Part, String> {
    if media_type(outer).is_none_or(|media| media.essence_str() != "application/http") {
        return Err("a request's Content-Type is not application/http".into());
    }
    let (line, rest) = content.split_once("\r\n").unwrap_or((content, ""));
    let [method, url, "HTTP/1.1"] = line.split(' ').collect::<Vec<_>>()[..] else {
        return Err(format!("'{line}' is not a method, a URL and HTTP/1.1"));
    };
    let (headers, body) = head(rest)?;
    let id = outer.get("content-id").or(headers.get("content-id"));
    let id = id.and_then(|id| id.to_str().ok()).map(str::to_owned);
    let body = Bytes::from(body.trim_end_matches("\r\n").to_owned());
    let request = Request::within(batch, method, url, headers, body)?;
    Ok(Part { id, depends_on: Vec::new(), request })
}

pub fn write(units: &[Unit], outcomes: &[Outcome], habits: Habits) -> Reply {
    let sections = units.iter().zip(outcomes).flat_map(|(unit, outcome)| {
        let id = |at: Option<usize>| unit.parts.get(at?)?.id.as_deref();
        let write = |at, reply| http(id(at).filter(|_| !habits.no_content_id), reply);
        let shown = outcome.failure.is_none() || habits.undone_parts_succeed;
        let replies = outcome.replies.iter().enumerate().filter(|_| shown);
        let mut parts: Vec<_> = replies.map(|(at, reply)| write(Some(at), reply)).collect();
        let nested = shown || habits.nested_error;
        parts.extend(outcome.failure.iter().map(|it| write(it.culprit, &it.reply)));
        if unit.group.is_none() || !nested {
            return parts;
        }
        let (media, body) = join("changesetresponse", &parts);
        vec![format!("Content-Type: {media}\r\n\r\n{body}")]
    });
    let (media, body) = join("batchresponse", &sections.collect::<Vec<_>>());
    ([(CONTENT_TYPE, media)], body + "\r\n").into_response().into()
}

fn http(id: Option<&str>, reply: &Reply) -> String {
    let mut text =
        String::from("Content-Type: application/http\r\nContent-Transfer-Encoding: binary\r\n");
    text.extend(id.map(|id| format!("Content-ID: {id}\r\n")));
    text += &format!("\r\nHTTP/1.1 {}\r\n", reply.status);
    for (name, value) in &reply.headers {
        text += &format!("{name}: {}\r\n", String::from_utf8_lossy(value.as_bytes()));
    }
    format!("{text}\r\n{}", String::from_utf8_lossy(&reply.body))
}

/// The media type and the body.
fn join(prefix: &str, sections: &[String]) -> (String, String) {
    let boundary = format!("{prefix}_{}", Uuid::new_v4());
    let body: String = sections.iter().map(|it| format!("--{boundary}\r\n{it}\r\n")).collect();
    (format!("multipart/mixed; boundary={boundary}"), format!("{body}--{boundary}--"))
}
