//! Reads from a service whose app opts in to each query option, set by set, and does not say to which.

use super::{
    Link,
    degrade::{self, Sender},
};
use crate::{
    error::Result,
    http::{Request, Response},
    model::schema::Documents,
    protocol::failure,
};

/// The options that a read can do without, each with the words that a refusal of it holds.
const OPTIONAL: [(&str, &[&str]); 3] = [
    ("$top=", &["$top", "top query", "'top'"]),
    ("$count=", &["$count", "'count'"]),
    ("$select=", &["$select", "'select'"]),
];

pub(crate) const SENDER: Sender = |link, memory, request, timeout_ms| match request.method {
    "GET" => Box::pin(read(link, memory, request, timeout_ms)),
    _ => degrade::SENDER(link, memory, request, timeout_ms),
};

async fn read(link: Link, memory: Documents, mut request: Request, ms: u64) -> Result<Response> {
    let url = request.url.clone();
    // A `$top` is refused for its size, so a smaller one may still pass.
    let fact = |name: &str| {
        let option = url.split(['?', '&']).find(|it| name == "$top=" && it.starts_with(name));
        let set = url.split(['(', '?']).next().unwrap_or("");
        format!("refuses {} {} {set}", option.unwrap_or(name), link.service())
    };
    for (name, _) in OPTIONAL.iter().filter(|(name, _)| memory.get(&fact(name)).is_some()) {
        request.url = without(&request.url, name);
    }
    let mut refused = Vec::new();
    loop {
        let reply = link.send(request.clone(), ms).await?;
        if reply.is_success() {
            refused.into_iter().for_each(|name| memory.put(fact(name), Vec::new()));
            return Ok(reply);
        }
        let message = failure::read(&reply).message().to_ascii_lowercase();
        let blamed = OPTIONAL.into_iter().find(|(name, words)| {
            words.iter().any(|word| message.contains(word))
                && without(&request.url, name) != request.url
        });
        let Some((name, _)) = blamed.filter(|_| reply.status == 400) else { return Ok(reply) };
        request.url = without(&request.url, name);
        refused.push(name);
    }
}

/// Leaves an option out of a URL, and out of its `$expand`.
fn without(url: &str, name: &str) -> String {
    let Some((path, query)) = url.split_once('?') else { return url.into() };
    let strip = |option: &str| {
        let mut option = option.to_owned();
        while let Some(start) = option.find(name).filter(|_| option.starts_with("$expand=")) {
            let end = option[start..].find([';', ')']).map_or(option.len(), |end| start + end);
            option.replace_range(start..end, "");
            option = option.replace("(;", "(").replace("()", "");
        }
        option
    };
    let kept: Vec<_> = query.split('&').filter(|it| !it.starts_with(name)).map(strip).collect();
    if kept.is_empty() { path.into() } else { format!("{path}?{}", kept.join("&")) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_goes_from_every_level() {
        let url = "A?$select=X&$expand=B($select=Y,Z;$expand=C($select=W)),D($select=V)&$top=2";
        assert_eq!(without(url, "$select="), "A?$expand=B($expand=C),D&$top=2");
        assert_eq!(without("A?$top=2", "$top="), "A");
        assert_eq!(without(url, "$count="), url);
    }
}
