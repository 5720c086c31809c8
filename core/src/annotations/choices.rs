//! Reads a page of a field's value list, for one row and one search.

use super::{
    Hints, Question, Role,
    cells::reach,
    hints::{anchored, is_simple},
    look::value_in,
    source::{Source, shape_of},
};
use crate::{
    error::{Error, ErrorKind, Result},
    http::Request,
    model::{
        change::RowData,
        filter::Filter,
        graph::Graph,
        operation::AllowedValue,
        query::Query,
        schema::{EntitySchema, Field, FilterKind},
        shape::{Depth, Shape},
        value::Value,
    },
    odata::{convert::coerce, url},
    protocol::entity,
};

/// The most rows that are read of a list that is searched here.
const SCANNED: usize = 5_000;
/// The most columns that show after an option's code and text.
const DETAILS: usize = 2;

/// What each of the list's fields is for.
#[derive(Default)]
struct Columns<'a> {
    code: Option<&'a Field>,
    text: Option<&'a Field>,
    shown: Vec<&'a Field>,
    /// Each with the row's field that it fills.
    outputs: Vec<(&'a Field, String)>,
    /// Each with the value that it must have.
    inputs: Vec<(&'a Field, Value)>,
}

pub(super) async fn find(hints: Hints, question: Question) -> Result<Vec<AllowedValue>> {
    let source = Source::of(&*question.service, &hints, &question.field).await?;
    let schema = source.schema()?;
    let columns = Columns::of(&question, &source, &schema).await?;
    let code = columns.code.ok_or_else(|| {
        Error::bad_reply(format!("{} has no column for {}", schema.set, question.field.name))
    })?;
    let graph = Graph::new(&schema.set).properties(columns.all().map(Field::name));
    let (shape, mut query) = (source.shape(&graph)?, Query::new(graph));
    let (sent, kept): (Vec<_>, Vec<_>) =
        columns.inputs.iter().partition(|(column, _)| column.can_filter(FilterKind::Equals));
    for (column, value) in sent {
        query = query.filter(Filter::eq(&column.name, value.clone()));
    }

    let search = question.search.trim().to_lowercase();
    let get = |row: &RowData, column: &Field| cell(&shape, row, column);
    let shows_search = |row: &RowData| {
        let mut searched =
            [code].into_iter().chain(columns.text).chain(columns.shown.iter().copied());
        searched.any(|column| get(row, column).to_string().to_lowercase().contains(&search))
    };
    // A row that does not show the text shows that the service ignored it, or so it is taken.
    let is_paged = !hints.is_fixed && kept.is_empty();
    let (mut rows, wanted) = (None, question.skip.saturating_add(question.top));
    let ways = if is_paged { ways(&query, &source, &schema, &columns, &question) } else { vec![] };
    for way in ways {
        match source.read(way, &shape, wanted).await {
            Ok(found) if found.iter().all(shows_search) => {
                // A search may take whole words only, or leave out the code.
                let is_found = !found.is_empty();
                rows = Some(found);
                if is_found {
                    break;
                }
            }
            Err(error) if search.is_empty() || !is_refusal(&error) => return Err(error),
            _ => {}
        }
    }
    let rows = match rows {
        Some(rows) => rows,
        None => source.read(query, &shape, SCANNED).await?,
    };
    let fits = |row: &&RowData| kept.iter().all(|(column, value)| get(row, column).same(value));
    let found = rows.iter().filter(fits).filter(|row| shows_search(row));
    let values = found.filter_map(|row| columns.value(&question.field, &|column| get(row, column)));
    Ok(values.skip(question.skip).take(question.top).collect())
}

fn cell(shape: &Shape, row: &RowData, column: &Field) -> Value {
    value_in(shape, row, &column.name).unwrap_or_default()
}

/// The ways to have the service search, the best first.
fn ways(
    query: &Query,
    source: &Source<'_>,
    schema: &EntitySchema,
    columns: &Columns<'_>,
    question: &Question,
) -> Vec<Query> {
    let text = question.search.trim();
    if text.is_empty() {
        return vec![query.clone()];
    }
    let filtered = |contains: fn(&str, &str) -> Filter| {
        let can_hold = |it: &&Field| it.kind.is_text() && it.can_filter(FilterKind::Contains);
        let names = columns.code.into_iter().chain(columns.text).filter(can_hold);
        Some(query.clone().filter(names.map(|it| contains(&it.name, text)).reduce(Filter::or)?))
    };
    let searched =
        (source.list.is_searchable && schema.is_searchable()).then(|| query.clone().search(text));
    let ways = [searched, filtered(Filter::contains_in_any_case), filtered(Filter::contains)];
    ways.into_iter().flatten().collect()
}

fn is_refusal(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Refused)
        || matches!(error.status(), Some(400 | 501))
}

impl<'a> Columns<'a> {
    async fn of(question: &Question, source: &Source<'_>, list: &'a EntitySchema) -> Result<Self> {
        let (own, field) = (&question.shape.table.schema, &*question.field);
        let (mut columns, mut inputs) = (Self::default(), Vec::new());
        let column = |name: &str| list.field(name).filter(|it| is_simple(it));
        for parameter in &source.list.parameters {
            let Some(column) = column(&parameter.column) else { continue };
            match &parameter.role {
                Role::Shown => columns.shown.push(column),
                Role::Constant(text) => columns
                    .inputs
                    .extend(coerce(column, text.as_str().into()).map(|it| (column, it))),
                Role::Local { path, is_in, is_out, filters_when_empty } => {
                    let Some(path) = anchored(own, field, path) else { continue };
                    if path == field.name {
                        columns.code = columns.code.or(is_out.then_some(column));
                        continue;
                    }
                    inputs.extend(is_in.then(|| (column, path.clone(), *filters_when_empty)));
                    if *is_out && own.field(&path).is_some() {
                        columns.outputs.push((column, path));
                    }
                }
            }
        }
        let named = columns.code.and_then(|code| column(code.hints()?.text.as_ref()?));
        columns.text = named.or_else(|| columns.shown.iter().copied().find(|it| it.kind.is_text()));
        let values = local_values(question, inputs.iter().map(|it| &*it.1).collect()).await?;
        for ((column, _, filters_when_empty), value) in inputs.into_iter().zip(values) {
            let value = match value.same(&Value::Null) {
                true if !filters_when_empty => continue,
                true if column.kind.is_text() => Some("".into()),
                _ => convert(column, value),
            };
            columns.inputs.extend(value.map(|value| (column, value)));
        }
        Ok(columns)
    }

    fn all(&self) -> impl Iterator<Item = &'a Field> {
        let (outputs, inputs) =
            (self.outputs.iter().map(|it| it.0), self.inputs.iter().map(|it| it.0));
        self.code
            .into_iter()
            .chain(self.text)
            .chain(self.shown.iter().copied())
            .chain(outputs)
            .chain(inputs)
    }

    fn value(&self, field: &Field, get: &dyn Fn(&Field) -> Value) -> Option<AllowedValue> {
        let value = convert(field, get(self.code?))?;
        let text = self.text.map(|it| get(it).to_string()).filter(|it| !it.is_empty());
        let text = text.unwrap_or_else(|| value.to_string());
        let details = self.shown.iter().map(|it| get(it).to_string());
        let details: Vec<_> =
            details.filter(|it| !it.is_empty() && *it != text).take(DETAILS).collect();
        let outputs = self.outputs.iter().map(|(column, path)| (path.clone(), get(column)));
        Some(AllowedValue { value, text, details: details.join(", "), outputs: outputs.collect() })
    }
}

/// The two ends of a parameter need not have one type.
fn convert(field: &Field, value: Value) -> Option<Value> {
    let text = value.to_string();
    coerce(field, value).or_else(|| coerce(field, text.into()))
}

/// The row's shown values. A referenced list may name fields that no graph could know to load, and
/// those are read now.
async fn local_values(question: &Question, paths: Vec<&str>) -> Result<Vec<Value>> {
    let Question { service, shape, cell: (row, _), field, .. } = question;
    let (mut values, mut key) = (Vec::new(), None);
    service.with_store(&mut |store| {
        let shown = |path: &&str| reach(store, *row, path, &|_| {}).map(|cell| store.shown(cell));
        values = paths.iter().map(|path| shown(path).unwrap_or_default()).collect();
        key = store.key(*row).filter(|_| store.is_live(*row));
    });
    let is_unread = |(path, value): &(&&str, &Value)| value.is_null() && shape.route(path).is_err();
    let unread: Vec<_> =
        paths.iter().zip(&values).filter(is_unread).map(|(path, _)| *path).collect();
    let is_referenced = field.hints().is_some_and(|hints| hints.list.is_none());
    let Some(key) = key.filter(|_| is_referenced && !unread.is_empty()) else { return Ok(values) };
    let (set, wire) = (&shape.table.schema.set, service.wire());
    let more =
        shape_of(service.library().catalog(), &Graph::new(set).properties(&unread).pruned())?;
    let path = url::entity_path(set, &key);
    let mut request = Request::get(format!("{path}?{}", wire.projection(&more, Depth::Row)));
    wire.prepare(&mut request, 0);
    let read = entity::read_reply(&more, &service.get(request, true).await?, Some(&key))?;
    for (path, value) in paths.iter().zip(&mut values).filter(|(path, _)| unread.contains(path)) {
        *value = value_in(&more, &read, path).unwrap_or_default();
    }
    Ok(values)
}
