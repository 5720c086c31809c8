//! Asks again without a query option that the service refuses, and remembers to leave it out.

use super::Link;
use crate::{
    error::{Error, ErrorKind, Result},
    http::{LocalFuture, Request, Response},
    model::schema::Documents,
    protocol::failure,
};

/// Sends a request in place of [`Link::send`]. What it learns is kept beside the schemas.
pub(crate) type Sender = fn(Link, Documents, Request, u64) -> LocalFuture<Result<Response>>;

pub(crate) const SENDER: Sender =
    |link, memory, request, timeout_ms| Box::pin(send(link, memory, request, timeout_ms));

async fn send(
    link: Link,
    memory: Documents,
    request: Request,
    timeout_ms: u64,
) -> Result<Response> {
    let is_read = request.method == "GET";
    // A POST is never sent twice: the first may have run.
    let options: &[_] = match request.method {
        "GET" => &["$count"],
        "PATCH" => &["$select", "$expand"],
        _ => &[],
    };
    let Some(url) = without(&request.url, options) else {
        return link.send(request, timeout_ms).await;
    };
    let bare = Request { url, ..request.clone() };
    let fact = format!("refuses {} {}", options.join(" "), link.service());
    if memory.get(&fact).is_some() {
        return link.send(bare, timeout_ms).await;
    }
    let first = link.send(request, timeout_ms).await?;
    if !matches!(first.status, 400 | 501) || !(is_read || blames_options(&first, &bare)) {
        return Ok(first);
    }
    let second = link.send(bare, timeout_ms).await?;
    let is_stale = !is_read && second.status == 412;
    if second.is_success() || is_stale {
        memory.put(fact, Vec::new());
    }
    // The first try may have run before it was refused, and so have spent the ETag. The engine
    // finds out as it does after a lost reply.
    if is_stale {
        return Err(Error::new(ErrorKind::Server, failure::read(&first).message()));
    }
    Ok(second)
}

/// `None` if the URL has none of these options.
fn without(url: &str, names: &[&str]) -> Option<String> {
    let (path, query) = url.split_once('?')?;
    let is_named = |option: &str| option.split('=').next().is_some_and(|it| names.contains(&it));
    let kept: Vec<_> = query.split('&').filter(|option| !is_named(option)).collect();
    let url = if kept.is_empty() { path.into() } else { format!("{path}?{}", kept.join("&")) };
    query.split('&').any(is_named).then_some(url)
}

/// A message that only repeats the URL or the user's input does not count.
fn blames_options(reply: &Response, write: &Request) -> bool {
    let message = failure::read(reply).message().to_ascii_lowercase();
    let input = write.body().unwrap_or_default().to_ascii_lowercase();
    let names = |word: &str| {
        message.split(word).skip(1).any(|rest| !rest.starts_with('=')) && !input.contains(word)
    };
    reply.status == 501 || ["$select", "$expand", "query option"].into_iter().any(names)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_options_are_left_out() {
        let url = "A?$expand=B($count=true)&$count=true&$top=1";
        assert_eq!(without(url, &["$count"]).unwrap(), "A?$expand=B($count=true)&$top=1");
        assert_eq!(without("A?$select=B", &["$select"]).unwrap(), "A");
        assert_eq!(without("A?$expand=B($select=C)", &["$select"]), None);
    }

    #[test]
    fn a_refusal_of_the_users_input_does_not_blame_the_options() {
        let write = Request::new("PATCH", "A(1)").with_json(r#"{"Name":"$expand"}"#.into());
        let blames = |message: &str| blames_options(&Response::new(400, message), &write);
        assert!(blames("System query option $select is not allowed for PATCH."));
        assert!(blames("Query option 'Select' is not allowed."));
        assert!(!blames("Select a customer."));
        assert!(!blames("'$expand' is not a valid name."));
        assert!(!blames("PATCH A(1)?$select=Name failed: Name is too short."));
    }
}
