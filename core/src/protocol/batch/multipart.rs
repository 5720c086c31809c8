//! A batch as `multipart/mixed`.

use super::reply::Part;
use crate::http::{Request, Response};

/// All of the requests as one change set.
pub(super) fn write(requests: &[Request], nonce: &str) -> Request {
    let (outer, inner) = (format!("batch_{nonce}"), format!("changeset_{nonce}"));
    let head = format!("--{outer}\r\nContent-Type: multipart/mixed; boundary={inner}\r\n\r\n");
    batch(&outer, head + &parts(requests, &inner) + &format!("--{outer}--\r\n"))
}

/// Each request by itself.
pub(super) fn write_each(requests: &[Request], nonce: &str) -> Request {
    let boundary = format!("batch_{nonce}");
    batch(&boundary, parts(requests, &boundary))
}

fn parts(requests: &[Request], boundary: &str) -> String {
    let mut body = String::new();
    for (id, request) in (1_u32..).zip(requests) {
        body += &format!(
            "--{boundary}\r\nContent-Type: application/http\r\nContent-Transfer-Encoding: binary\r\n\
             Content-ID: {id}\r\n\r\n{} {} HTTP/1.1\r\n",
            request.method(),
            request.url()
        );
        for (name, value) in request.headers() {
            body += &format!("{name}: {value}\r\n");
        }
        body += &format!("\r\n{}\r\n", request.body().unwrap_or(""));
    }
    body + &format!("--{boundary}--\r\n")
}

fn batch(boundary: &str, body: String) -> Request {
    let mut batch = Request::new("POST", "$batch");
    batch.set_header("Accept", "multipart/mixed".into());
    batch.set_header("Content-Type", format!("multipart/mixed; boundary={boundary}"));
    batch.body = Some(body);
    batch
}

/// `None` unless the reply is a whole multipart document.
pub(super) fn read(reply: &Response) -> Option<Vec<Part>> {
    // A transport may leave the header out.
    let first = || reply.body.lines().find_map(|line| line.strip_prefix("--")).map(str::trim_end);
    let boundary = reply.header("Content-Type").and_then(boundary_in).or_else(first)?;
    let mut parts = Vec::new();
    for section in sections(&reply.body, boundary)? {
        let (head, body) = split_head(section);
        match header(head, "Content-Type").and_then(boundary_in) {
            None => parts.push(part(section)?),
            Some(inner) => {
                for section in sections(body, inner)? {
                    parts.push(part(section)?);
                }
            }
        }
    }
    Some(parts)
}

fn boundary_in(media_type: &str) -> Option<&str> {
    let mut parameters = media_type.split(';').filter_map(|parameter| parameter.split_once('='));
    let (_, boundary) =
        parameters.find(|(name, _)| name.trim().eq_ignore_ascii_case("boundary"))?;
    Some(boundary.trim().trim_matches('"'))
}

/// What lies between the delimiters. `None` if the last one is missing.
fn sections<'a>(text: &'a str, boundary: &str) -> Option<Vec<&'a str>> {
    let (mut sections, mut start, mut at) = (Vec::new(), None, 0);
    for line in text.split_inclusive('\n') {
        let rest = line.trim_end().strip_prefix("--").and_then(|line| line.strip_prefix(boundary));
        if let Some(rest @ ("" | "--")) = rest {
            sections.extend(start.and_then(|start| text.get(start..at)));
            if rest == "--" {
                return Some(sections);
            }
            start = Some(at + line.len());
        }
        at += line.len();
    }
    None
}

/// The lines before the first empty one, and the rest.
fn split_head(text: &str) -> (&str, &str) {
    let mut at = 0;
    for line in text.split_inclusive('\n') {
        if line.trim_ascii().is_empty() {
            return (&text[..at], &text[at + line.len()..]);
        }
        at += line.len();
    }
    (text, "")
}

fn headers(head: &str) -> impl Iterator<Item = (&str, &str)> {
    head.lines().filter_map(|line| line.split_once(':')).map(|(name, value)| (name, value.trim()))
}

fn header<'a>(head: &'a str, name: &str) -> Option<&'a str> {
    headers(head).find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

fn part(section: &str) -> Option<Part> {
    let (mime, message) = split_head(section);
    let (head, body) = split_head(message.trim_ascii_start());
    let status = head.strip_prefix("HTTP/")?.split_ascii_whitespace().nth(1)?.parse().ok()?;
    let reply = headers(head).fold(Response::new(status, body.trim_ascii()), |reply, header| {
        reply.with_header(header.0, header.1)
    });
    let id = header(mime, "Content-ID").or(header(head, "Content-ID"));
    Some(Part { id: id.map(|id| id.trim_matches(['<', '>']).into()), reply })
}
