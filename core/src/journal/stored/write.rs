//! Writes one record's edits as JSON.

use std::ops::Range;

use crate::{
    journal::{entry::Stage, log::Log},
    model::{
        edit::{Base, Cell, Op},
        prompt::RowId,
        schema::FieldKind,
        value::Value,
    },
    odata::{
        json::{self, Body},
        json_value,
    },
    store::{Origin, Store},
};

/// The journal, as far as it concerns one of the page's `records`.
pub(super) struct Sheet<'a> {
    pub log: &'a Log,
    pub store: &'a Store,
    pub record: RowId,
    pub records: &'a [RowId],
    /// A stored draft has every edit.
    pub is_kept: bool,
}

/// Edits, and the rows that they name, each after its owner. The first is the record itself.
struct Part<'a> {
    sheet: &'a Sheet<'a>,
    ids: Vec<RowId>,
    rows: Vec<String>,
    edits: Vec<String>,
}

fn value_json(value: &Value) -> String {
    let Value::Reference(reference) = value else { return json_value::write_with_unit(value) };
    let body = Body::default().with("key", json::string(reference.key.as_literal()));
    let title = reference.title().into_iter();
    title.fold(body, |body, title| body.with("title", json::string(title))).finish()
}

fn with_base(body: Body, base: &Base) -> Body {
    body.with("saved", value_json(&base.saved))
        .with("seen", value_json(&base.seen))
        .with("blind", base.blind.to_string())
}

fn describe(id: RowId, Sheet { store, log, .. }: &Sheet<'_>) -> Option<Body> {
    let mut body = Body::default().with("set", json::string(&store.shape(id)?.table.schema.set));
    // A stored draft may be saved from anywhere.
    let origin = match store.origin(id) {
        Origin::New if log.outlives() && store.key(id).is_some() => Origin::Doubted,
        origin => origin,
    };
    if let Some(key) = store.key(id).filter(|_| origin != Origin::New) {
        body.push("key", json::string(key.as_literal()));
    }
    if origin != Origin::Saved {
        body.push(
            "added",
            json::string(if origin == Origin::New { "unsaved" } else { "maybe-saved" }),
        );
        body.push("id", id.0.to_string());
    }
    Some(body)
}

impl<'a> Part<'a> {
    fn new(sheet: &'a Sheet<'a>) -> Self {
        Self { sheet, ids: vec![sheet.record], rows: vec!["{}".into()], edits: Vec::new() }
    }

    fn index(&mut self, id: RowId, depth: u8) -> Option<usize> {
        if let Some(at) = self.ids.iter().position(|known| *known == id) {
            return Some(at);
        }
        let store = self.sheet.store;
        let mut body = describe(id, self.sheet).filter(|_| depth < 32)?;
        if let Some((owner, col)) = store.owner(id) {
            body.push("owner", self.index(owner, depth + 1)?.to_string());
            body.push("in", json::string(&store.shape(owner)?.table.field(col).name));
        }
        self.ids.push(id);
        self.rows.push(body.finish());
        Some(self.ids.len() - 1)
    }

    /// `None` for another record's row, and for a password.
    fn start(&mut self, op: &str, row: RowId, cell: Option<Cell>) -> Option<Body> {
        let Sheet { store, record, records, .. } = *self.sheet;
        store
            .approach(row)
            .find(|row| records.contains(row))
            .filter(|nearest| *nearest == record)?;
        let field = cell.and_then(|(row, col)| Some(store.shape(row)?.table.field(col)));
        if field.as_ref().is_some_and(|field| field.kind == FieldKind::Password) {
            return None;
        }
        let body = Body::default()
            .with("op", json::string(op))
            .with("row", self.index(row, 0)?.to_string());
        Some(field.iter().fold(body, |body, field| body.with("field", json::string(&field.name))))
    }

    fn finish(self) -> Option<String> {
        let (rows, edits) = (self.rows.join(","), self.edits.join(","));
        (!edits.is_empty()).then(|| format!(r#"{{"rows":[{rows}],"edits":[{edits}]}}"#))
    }
}

impl Sheet<'_> {
    pub fn record(&self) -> String {
        describe(self.record, self).unwrap_or_default().finish()
    }

    /// The entries with these ids. `None` if the record has none.
    pub fn part(&self, ids: Range<u32>) -> Option<String> {
        let mut part = Part::new(self);
        for entry in self.log.since(ids.start).take_while(|entry| entry.id < ids.end) {
            // A row that came and went is still in a stored draft until its removal is sent.
            let is_owed = self.log.outlives() && entry.is_remove() && entry.stage == Stage::Queued;
            if Log::is_moot(entry, self.store) || !(is_owed || Log::is_change(entry, self.store)) {
                continue;
            }
            let body = match (&entry.op, entry.cell().and_then(|cell| self.log.base(cell))) {
                (Op::Set(_, value), Some(base)) => part
                    .start("set", entry.row, entry.cell())
                    .map(|body| with_base(body.with("value", value_json(value)), base)),
                (op, _) if op.is_resumption() => None,
                (Op::Call(call), _) => part.start("call", entry.row, None).map(|body| {
                    let body = body
                        .with("action", json::string(&call.path))
                        .with("body", json::string(&call.body));
                    if entry.doubts > 0 { body.with("doubted", "true".into()) } else { body }
                }),
                (Op::Unlink, _) => part.start("unlink", entry.row, None),
                _ => part.start(if entry.is_add() { "add" } else { "remove" }, entry.row, None),
            };
            let body = body.map(|body| match entry.stage {
                _ if !self.log.outlives() => body,
                Stage::Sent => body.with("sent", "true".into()),
                _ if entry.footprint.is_some() => body.with("tried", "true".into()),
                _ => body,
            });
            part.edits
                .extend(body.map(|body| body.with("group", entry.group.to_string()).finish()));
        }
        part.finish()
    }

    /// The text in editors. Text that changes nothing is worth storing only beside other edits.
    pub fn typing(&self, has_edits: bool) -> Option<String> {
        let mut part = Part::new(self);
        let mut changes = self.store.typed_changes();
        (has_edits || changes.any(|cell| part.start("", cell.0, Some(cell)).is_some()))
            .then_some(())?;
        for (cell, typed) in self.store.all_typed() {
            let Some(body) = part.start("type", cell.0, Some(*cell)) else { continue };
            let body = match &typed.meaning {
                Ok(value) => body.with("value", value_json(value)),
                Err(reason) => body.with("error", json::string(reason)),
            };
            part.edits.push(
                with_base(body.with("text", json::string(&typed.text)), &typed.base).finish(),
            );
        }
        part.finish()
    }
}
