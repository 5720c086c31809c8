//! Reads from a service that takes no `$expand` inside another, which no model says.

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

const EXPAND: &str = "$expand=";

pub(crate) const SENDER: Sender = |link, memory, request, timeout_ms| match flattened(&request.url)
{
    Some(url) if request.method == "GET" => Box::pin(read(link, memory, request, url, timeout_ms)),
    _ => degrade::SENDER(link, memory, request, timeout_ms),
};

fn fact(link: &Link) -> String {
    format!("refuses nested $expand {}", link.service())
}

/// Whether reads have lost their inner `$expand`s, so that their rows have to be completed.
pub(crate) fn is_refused(link: &Link, memory: &Documents) -> bool {
    memory.get(&fact(link)).is_some()
}

async fn read(
    link: Link,
    memory: Documents,
    request: Request,
    url: String,
    timeout_ms: u64,
) -> Result<Response> {
    let send = |request| degrade::SENDER(link.clone(), memory.clone(), request, timeout_ms);
    let flat = Request { url, ..request.clone() };
    if is_refused(&link, &memory) {
        return send(flat).await;
    }
    let first = send(request).await?;
    if !matches!(first.status, 400 | 501) || !failure::read(&first).message().contains("$expand") {
        return Ok(first);
    }
    let second = send(flat).await?;
    if second.is_success() {
        memory.put(fact(&link), Vec::new());
    }
    Ok(second)
}

/// `None` if no `$expand` is inside another. In a literal, its `$` and `=` are encoded.
fn flattened(url: &str) -> Option<String> {
    let mut flat = url.to_owned();
    while let Some(start) = flat.find(&format!(";{EXPAND}")) {
        let mut depth = 0;
        let length = flat[start + 1..].find(|letter| {
            depth += i32::from(letter == '(') - i32::from(letter == ')');
            depth < 0 || (depth == 0 && letter == ';')
        })?;
        flat.replace_range(start..=start + length, "");
    }
    (flat != url).then_some(flat)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_inner_expands_go() {
        let url = "A?$expand=B($select=X;$expand=C($select=Y;$expand=D($select=Z));$orderby=X),\
                   E($select=X;$expand=F($select=Y))&$top=1";
        let flat = "A?$expand=B($select=X;$orderby=X),E($select=X)&$top=1";
        assert_eq!((flattened(url).as_deref(), flattened(flat)), (Some(flat), None));
    }
}
