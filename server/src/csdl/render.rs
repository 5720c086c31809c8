//! Rows as JSON.

use super::{
    call::Call,
    fault::Fault,
    model::{Kind, Property, TypeId},
    query::{
        Query,
        expression::Evaluator,
        path::{Path, Step},
    },
    store::{Row, Store},
    value::{Record, Value},
};
use crate::wire::json::{Json, Object};

/// What is left of each selected path. None selects everything.
type Selection<'a, 'm> = Option<Vec<&'a [Step<'m>]>>;

pub struct Renderer<'a> {
    call: &'a Call<'a>,
    store: &'a Store,
    evaluator: Evaluator<'a>,
    quotes_numbers: bool,
}

impl<'a> Renderer<'a> {
    pub fn new(call: &'a Call<'a>, store: &'a Store) -> Self {
        let evaluator = Evaluator::new(store, call.habits().reading());
        Self { call, store, evaluator, quotes_numbers: call.quotes_numbers("accept") }
    }

    pub fn evaluator(&self) -> &Evaluator<'a> {
        &self.evaluator
    }

    pub fn afford(&self) -> Result<(), Fault> {
        let refusal = || Fault::malformed("The query visits too many rows. Nest it less deeply.");
        self.evaluator.spend().then_some(()).ok_or_else(refusal)
    }

    pub fn etag(&self, row: &Row) -> Option<String> {
        self.call.habits().has_etag(self.store, row).then(|| row.etag())
    }

    /// Adds a row's members to an object.
    pub fn entity(
        &self,
        mut out: Object,
        row: &Row,
        declared: TypeId,
        query: &Query,
    ) -> Result<Object, Fault> {
        self.afford()?;
        let (model, record) = (self.store.model(), row.record());
        let select = query.select();
        let selection = (!select.is_empty()).then(|| select.iter().map(Path::steps).collect());
        self.type_name(&mut out, record, declared);
        let is_selected =
            |path: &str| select.is_empty() || select.iter().any(|it| it.name() == path);
        if !model.key(record.kind()).iter().all(|part| is_selected(part.path())) {
            out.put("@odata.id", Json::of(self.call.url(&self.store.address(row))));
        }
        if let Some(etag) = self.etag(row) {
            out.put("@odata.etag", Json::of(etag));
        }
        self.members(&mut out, record, &selection, Some(row));
        for expansion in query.expand().iter().filter(|it| model.is_a(record.kind(), it.holder())) {
            let (navigation, query) = (expansion.navigation(), expansion.query());
            let (rows, count) = query.arrange(self.store.follow(row, navigation), &self.evaluator);
            let mut rows =
                self.entities(rows.iter().map(|it| &**it), navigation.target(), query)?;
            if query.counts() {
                out.put(&format!("{}@odata.count", navigation.name()), self.count(count));
            }
            let value = match navigation.is_list() {
                true => Json::array(rows),
                false => rows.pop().unwrap_or(Json::verbatim("null")),
            };
            out.put(navigation.name(), value);
        }
        Ok(out)
    }

    pub fn entities<'r>(
        &self,
        rows: impl Iterator<Item = &'r Row>,
        declared: TypeId,
        query: &Query,
    ) -> Result<Vec<Json>, Fault> {
        rows.map(|row| Ok(self.entity(Object::default(), row, declared, query)?.into())).collect()
    }

    pub fn count(&self, count: usize) -> Json {
        if self.quotes_numbers { Json::of(count.to_string()) } else { Json::of(count) }
    }

    /// Adds a property that a URL asks for by itself.
    pub fn property(&self, mut out: Object, property: &Property, value: &Value) -> Object {
        match (value, property.kind()) {
            (Value::Complex(record), Kind::Complex(declared)) => {
                self.type_name(&mut out, record, *declared);
                self.members(&mut out, record, &None, None);
            }
            (value, kind) => out.put("value", self.value(value, kind, &None)),
        }
        out
    }

    fn type_name(&self, out: &mut Object, record: &Record, declared: TypeId) {
        if record.kind() != declared {
            out.put(
                "@odata.type",
                Json::of(format!("#{}", self.store.model().name(record.kind()))),
            );
        }
    }

    fn members(&self, out: &mut Object, record: &Record, selection: &Selection, row: Option<&Row>) {
        let (model, kind) = (self.store.model(), record.kind());
        let declared = model.properties(kind).map(|property| (property.name(), property.kind()));
        let dynamic = record.entries().map(|(name, _)| (name, &Kind::Untyped));
        let dynamic =
            dynamic.filter(|(name, _)| model.is_open(kind) && model.property(kind, name).is_none());
        for (name, of) in declared.chain(dynamic).filter(|(_, of)| **of != Kind::Stream) {
            let Some(inner) = self.narrow(selection, kind, name) else { continue };
            let note =
                row.and_then(|row| self.call.habits().annotation(self.call, self.store, row, name));
            if let Some((term, text)) = note {
                out.put(&format!("{name}@{term}"), Json::of(text));
            }
            out.put(name, self.value(record.get(name), of, &inner));
        }
    }

    /// What is selected within a member, if the member is.
    fn narrow<'s, 'm>(
        &self,
        selection: &Selection<'s, 'm>,
        kind: TypeId,
        name: &str,
    ) -> Option<Selection<'s, 'm>> {
        let Some(paths) = selection else { return Some(None) };
        let within = paths.iter().filter_map(|steps| {
            let holds =
                |step: &Step| matches!(step, Step::Cast(it) if self.store.model().is_a(kind, *it));
            let (first, rest) =
                steps[steps.iter().position(|step| !holds(step))?..].split_first()?;
            (first.name() == Some(name)).then_some(rest)
        });
        let within: Vec<_> = within.collect();
        let is_whole = within.iter().any(|rest| rest.is_empty());
        (!within.is_empty()).then_some((!is_whole).then_some(within))
    }

    fn value(&self, value: &Value, kind: &Kind, selection: &Selection) -> Json {
        match (value, kind) {
            (Value::Null, _) => Json::verbatim("null"),
            (Value::Number(_), _) if self.quotes_numbers && kind.is_wide() => {
                Json::of(value.to_string())
            }
            (Value::Boolean(_) | Value::Number(_) | Value::Json(_), _) => {
                Json::verbatim(&value.to_string())
            }
            (Value::List(items), _) => {
                Json::array(items.iter().map(|it| self.value(it, kind, selection)))
            }
            (Value::Complex(record), Kind::Complex(declared)) => {
                let mut out = Object::default();
                self.type_name(&mut out, record, *declared);
                self.members(&mut out, record, selection, None);
                out.into()
            }
            _ => Json::of(value.to_string()),
        }
    }
}
