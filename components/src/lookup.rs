//! Finds records by what the user typed.

use leptos_dataset::{
    AllowedValue, Error, Field, FieldKind, Filter, FilterKind, Graph, ODataClient, Query, Record,
    Value,
};

use crate::{
    locale::{lower, plain},
    search::search,
};

/// How many candidates are read at a time.
pub(crate) const PAGE: usize = 25;

/// A record or an allowed value that the user may mean.
#[derive(Clone, PartialEq)]
pub(crate) struct Candidate {
    pub value: Value,
    pub title: String,
    /// What else names it exactly, such as its code.
    pub codes: Vec<String>,
    /// What tells it from another of the same title.
    pub marks: String,
    pub listed: Option<AllowedValue>,
}

impl Candidate {
    /// It starts with what the field will show, which for an allowed value is its code.
    pub fn label(&self) -> String {
        let name = match self.value.to_string() {
            shown if self.title.is_empty() || shown == self.title => shown,
            code => format!("{code} ({})", self.title),
        };
        match self.listed.as_ref().map_or("", AllowedValue::details) {
            "" => name,
            details => format!("{name} – {details}"),
        }
    }

    /// Its label, and more where one of the others has the same.
    pub fn label_among(&self, others: &[Self]) -> String {
        let twins = || others.iter().filter(|it| it.title == self.title && it.value != self.value);
        match &self.value {
            Value::Reference(reference) if twins().next().is_some() => {
                let is_telling = !self.marks.is_empty() && twins().all(|it| it.marks != self.marks);
                let mark = if is_telling { &self.marks } else { reference.key().as_literal() };
                format!("{} – {mark}", self.label())
            }
            _ => self.label(),
        }
    }

    /// `name` has been through [`fold`].
    pub fn is_named(&self, name: &str) -> bool {
        let shown = self.value.to_string();
        let mut names = [&self.title, &shown].into_iter().chain(&self.codes);
        !name.is_empty() && names.any(|own| fold(own) == name)
    }
}

/// The same for texts that differ only in letter case and white space.
pub(crate) fn fold(text: &str) -> String {
    let text = lower(&plain(text));
    text.split(' ').filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ")
}

pub(crate) struct Candidates {
    pub found: Vec<Candidate>,
    /// How many of them the search itself found, which the next page has to skip.
    pub searched: usize,
    pub has_more: bool,
}

/// A set whose records are looked up, those made in the draft included.
pub(crate) struct Source {
    client: ODataClient,
    query: Query,
    set: String,
    /// The fields that are read beside the title, each with whether it names a record.
    marks: Vec<(String, bool)>,
    /// The fields that the server can compare with a list of codes, and then of titles.
    codes: Vec<String>,
    title: Option<String>,
}

impl Source {
    pub async fn new(
        client: ODataClient,
        set: &str,
        filter: Option<Filter>,
    ) -> Result<Self, Error> {
        let schema = client.schema(set).await?;
        let (title, marks) = (schema.title_field(), schema.marks());
        let is_name = |field: &&Field| schema.is_name(field);
        let is_compared = |field: &&Field| {
            field.kind() == FieldKind::Text
                && (field.can_filter(FilterKind::OneOf) || field.can_filter(FilterKind::Equals))
        };
        let name = |field: &Field| field.name().to_owned();
        let query = Query::new(Graph::new(set).properties(marks.iter().map(|it| it.name())));
        Ok(Self {
            client,
            query: filter.into_iter().fold(query.in_draft(), Query::filter),
            set: set.into(),
            codes: marks.iter().copied().filter(is_name).filter(is_compared).map(name).collect(),
            marks: marks.iter().map(|field| (name(field), is_name(field))).collect(),
            title: title.filter(is_compared).map(name),
        })
    }

    fn candidate(&self, record: &Record) -> Candidate {
        let (value, mut codes, mut marks) =
            (Value::from(record.reference().clone()), vec![], vec![]);
        for (path, is_name) in &self.marks {
            let mark = record.get::<Value>(path).unwrap_or_default();
            match &mark {
                _ if !is_name => {}
                Value::Multilingual(texts) => codes.extend(texts.iter().map(|it| it.1.to_owned())),
                code => codes.push(code.to_string()),
            }
            marks.extend(
                Some(mark.to_string()).filter(|it| !it.is_empty() && *it != value.to_string()),
            );
        }
        Candidate { title: value.to_string(), value, codes, marks: marks.join(", "), listed: None }
    }

    /// What the service's search finds.
    pub async fn search(&self, text: &str, skip: usize) -> Result<Candidates, Error> {
        let page =
            search(self.client, &self.set, self.query.clone().skip(skip).top(PAGE), text).await?;
        let found: Vec<_> = page.records().iter().map(|record| self.candidate(record)).collect();
        Ok(Candidates { searched: found.len(), found, has_more: page.has_more() })
    }

    /// The same, and before them a record with this code, which not every search looks at.
    pub async fn offer(&self, text: &str, skip: usize) -> Result<Candidates, Error> {
        let mut page = self.search(text, skip).await?;
        let may_be_code = page.found.is_empty() || text.contains(|it: char| it.is_ascii_digit());
        let name = fold(text);
        if skip == 0
            && may_be_code
            && !name.is_empty()
            && !page.found.iter().any(|it| it.is_named(&name))
        {
            let mut coded = self.exactly(&[text.trim()], false).await;
            coded.retain(|candidate| candidate.is_named(&name));
            page.found.splice(..0, coded);
        }
        Ok(page)
    }

    /// The records whose code, or with `by_title` whose title too, the server finds among `names`.
    /// It may miss some, and a service that refuses such a filter gives none.
    pub async fn exactly(&self, names: &[&str], by_title: bool) -> Vec<Candidate> {
        let mut found: Vec<Candidate> = Vec::new();
        for field in self.codes.iter().chain(self.title.iter().filter(|_| by_title)) {
            let mut values: Vec<String> = names.iter().map(|name| (*name).into()).collect();
            // Codes are mostly kept in capitals, and typed in either case.
            let capitals =
                names.iter().filter(|it| !it.contains(' ')).map(|it| it.to_ascii_uppercase());
            if self.title.as_ref() != Some(field) {
                values.extend(capitals.filter(|it| !names.contains(&it.as_str())));
            }
            let query =
                self.query.clone().top(values.len() + PAGE).filter(Filter::one_of(field, values));
            // With more to come, a name's twin may be among them.
            let page = self.client.query(query).await.ok().filter(|page| !page.has_more());
            for record in page.iter().flat_map(|page| page.records()) {
                let candidate = self.candidate(record);
                found.extend(
                    found.iter().all(|it| it.value != candidate.value).then_some(candidate),
                );
            }
        }
        found
    }
}

/// The only candidate whose title or code is `text`.
pub(crate) fn named(candidates: &[Candidate], text: &str) -> Option<usize> {
    let name = fold(text);
    let mut named = (0..candidates.len()).filter(|at| candidates[*at].is_named(&name));
    named.next().filter(|_| named.next().is_none())
}
