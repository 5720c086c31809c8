//! Server-driven paging. A next link is opaque: its token fits only the query that it came with.

use std::hash::{DefaultHasher, Hash, Hasher};

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use crate::csdl::fault::Fault;

pub struct Page {
    start: usize,
    size: usize,
    /// The query without its token, encoded, and ending in `&` unless it is empty.
    query: String,
}

impl Page {
    /// With `same_size`, each page must be asked for at the size of the first.
    pub fn of(options: &[(String, String)], size: usize, same_size: bool) -> Result<Self, Fault> {
        let (tokens, others): (Vec<_>, Vec<_>) =
            options.iter().partition(|(it, _)| it == "$skiptoken");
        let encode = |text| utf8_percent_encode(text, NON_ALPHANUMERIC).to_string();
        let pairs = others.iter().map(|(name, value)| {
            format!("{}={}&", encode(name).replace("%24", "$"), encode(value))
        });
        let page = Self { start: 0, size, query: pairs.collect() };
        let Some((_, token)) = tokens.first() else { return Ok(page) };
        let numbers: Option<Vec<usize>> = token.split('-').map(|it| it.parse().ok()).collect();
        match numbers.as_deref() {
            Some(&[_, first, _]) if same_size && first != size => Err(Fault::malformed(format!(
                "The first page had the size {first}. Send the same odata.maxpagesize for each."
            ))),
            Some(&[start, first, seal]) if seal == page.seal() => {
                Ok(Self { start, size: first, ..page })
            }
            _ => {
                Err(Fault::malformed("$skiptoken does not fit. Follow @odata.nextLink unchanged."))
            }
        }
    }

    /// This page's rows, and the query string of the next page if there is one.
    pub fn cut<T>(&self, rows: Vec<T>) -> (Vec<T>, Option<String>) {
        let Self { start, size, query } = self;
        let end = start.saturating_add(*size);
        let next =
            (end < rows.len()).then(|| format!("{query}$skiptoken={end}-{size}-{}", self.seal()));
        (rows.into_iter().skip(*start).take(*size).collect(), next)
    }

    /// Custom options are left out, since a client may add those of its root URL again.
    fn seal(&self) -> usize {
        let mut hasher = DefaultHasher::new();
        self.query.split('&').filter(|it| it.starts_with('$')).for_each(|it| it.hash(&mut hasher));
        hasher.finish() as u16 as usize
    }
}
