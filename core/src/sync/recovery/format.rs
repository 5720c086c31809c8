//! The stored form of one record's edits. `docs/guarantees.md` describes it.
//!
//! Whatever a release wrote has to open in every later one: add members, or raise [`VERSION`] and
//! keep reading the older forms.

use std::rc::Rc;

use crate::{
    error::{Error, ErrorKind},
    odata::{
        json::{self, Body, Json, Object},
        json_value,
    },
    prompt::{PromptLevel, RowId, UserPrompt},
    schema::{Field, FieldKind},
    shape::Shape,
    store::{Base, RootId, Store, Typed},
    sync::{
        Saving,
        journal::{Edit, Op, Stage},
        state::State,
    },
    value::{Key, Reference, Value},
};

const VERSION: u32 = 1;

fn value_json(value: &Value) -> String {
    let Value::Reference(reference) = value else { return json_value::write_with_unit(value) };
    let body = Body::default().with("key", json::string(reference.key.as_literal()));
    reference
        .title()
        .into_iter()
        .fold(body, |body, title| body.with("title", json::string(title)))
        .finish()
}

fn read_value(field: &Field, json: Option<Json<'_>>) -> Option<Value> {
    let Some(json) = json else { return Some(Value::Null) };
    if field.kind != FieldKind::Reference {
        return json_value::read(field, json).ok();
    }
    let object = json.object().ok()?;
    Some(
        Reference {
            key: Key::from_literal(&object.text("key")?),
            title: object.text("title").map(Into::into),
        }
        .into(),
    )
}

fn with_base(body: Body, base: &Base) -> Body {
    body.with("saved", value_json(&base.saved))
        .with("seen", value_json(&base.seen))
        .with("blind", base.blind.to_string())
}

/// The rows that edits refer to, each after its owner. The first is the record itself.
struct Rows<'a> {
    store: &'a Store,
    ids: Vec<RowId>,
    json: Vec<String>,
}

impl Rows<'_> {
    fn index(&mut self, id: RowId, depth: u8) -> Option<usize> {
        if let Some(at) = self.ids.iter().position(|known| *known == id) {
            return Some(at);
        }
        let row = self.store.row(id).filter(|_| depth < 32)?;
        let mut body = Body::default().with("set", json::string(&row.table().schema.set));
        if let Some(key) = row.key.as_ref().filter(|_| !row.added || row.doubted) {
            body.push("key", json::string(key.as_literal()));
        }
        if row.added {
            body.push("added", if row.doubted { "\"maybe-saved\"" } else { "\"unsaved\"" }.into());
        }
        if let Some((owner, col)) = row.owner.filter(|_| !self.ids.is_empty()) {
            body.push("owner", self.index(owner, depth + 1)?.to_string());
            body.push("in", json::string(&self.store.row(owner)?.table().field(col).name));
        }
        self.ids.push(id);
        self.json.push(body.finish());
        Some(self.ids.len() - 1)
    }
}

/// The edits under the root at `at` that no earlier root holds. `None` if there are none.
pub(super) fn write(state: &State, at: usize, now: u64) -> Option<String> {
    state.dirty_rows().next()?;
    let (store, top) = (&state.store, state.roots[at].row?);
    let earlier = store.reach(state.roots[..at].iter().filter_map(|root| root.row).collect());
    let mut own = store.reach(vec![top]);
    own.retain(|row| !earlier.contains(row));
    state.dirty_rows().find(|row| own.contains(row))?;

    let mut rows = Rows { store, ids: Vec::new(), json: Vec::new() };
    rows.index(top, 0)?;
    let (mut edits, mut has_change) = (Vec::new(), false);
    let mut start = |op: &str, row: RowId, field: Option<&Field>| {
        if !own.contains(&row) || field.is_some_and(|field| field.kind == FieldKind::Password) {
            return None;
        }
        has_change |= op != "add" || row != top;
        let body = Body::default()
            .with("op", json::string(op))
            .with("row", rows.index(row, 0)?.to_string());
        Some(
            field
                .into_iter()
                .fold(body, |body, field| body.with("field", json::string(&field.name))),
        )
    };
    for entry in state.edits().filter(|entry| state.is_change(entry) || entry.is_add()) {
        let body = match &entry.op {
            Op::Add => start("add", entry.row, None),
            Op::Remove => start("remove", entry.row, None),
            Op::Set(edit) => start("set", entry.row, Some(&entry.shape.table.field(edit.col)))
                .map(|body| with_base(body.with("value", value_json(&edit.value)), &edit.base)),
        };
        edits.extend(body.map(|body| body.with("group", entry.group.to_string()).finish()));
    }
    for ((row, col), typed) in &store.typed {
        let Some(body) = start("type", *row, Some(&typed.shape.table.field(*col))) else {
            continue;
        };
        let body = match &typed.meaning {
            Ok(value) => body.with("value", value_json(value)),
            Err(reason) => body.with("error", json::string(reason)),
        };
        edits.push(with_base(body.with("text", json::string(&typed.text)), &typed.base).finish());
    }
    let body = Body::default().with("version", VERSION.to_string()).with("at", now.to_string());
    let body = body
        .with("staged", state.active.to_string())
        .with("rows", format!("[{}]", rows.json.join(",")));
    has_change.then(|| body.with("edits", format!("[{}]", edits.join(","))).finish())
}

/// `None` for text that this release can't read, which is then left alone.
pub(super) fn written_at(text: &str) -> Option<u64> {
    Object::of(text)
        .ok()
        .filter(|top| top.number("version") == Some(VERSION))?
        .text("at")?
        .parse()
        .ok()
}

type Node = (RowId, Rc<Shape>);

fn restore_row(
    store: &mut Store,
    known: &[Option<Node>],
    top: &Node,
    row: &Object<'_>,
    has_add: bool,
) -> Option<Node> {
    let (key, added) = (row.text("key").map(|key| Key::from_literal(&key)), row.text("added"));
    let is_doubted = added.as_deref() == Some("maybe-saved");
    let doubt = |store: &mut Store, id: RowId| {
        store.edit_row(id, |row| row.doubted |= is_doubted);
        key.clone().filter(|_| is_doubted).into_iter().for_each(|key| store.set_key(id, key));
    };
    if known.is_empty() {
        doubt(store, top.0);
        return Some(top.clone());
    }
    let Some(owner) = row.number("owner") else {
        let table = top.1.find_table(&row.text("set")?)?;
        let id = store.find(&table, &key?)?;
        return Some((id, store.row(id)?.shape.clone()));
    };
    let (owner, owner_shape) = known.get(owner as usize)?.as_ref()?;
    let member = owner_shape.member(&row.text("in")?)?;
    let (cell, shape) = ((*owner, member.col), member.target.clone()?);
    let linked =
        store.children(cell).first().copied().filter(|_| member.field.kind == FieldKind::Reference);
    if let Some(id) = linked.or_else(|| store.find(&shape.table, key.as_ref()?)) {
        return Some((id, shape));
    }
    // A row that someone deleted comes back with its edits, for the server to refuse.
    let saved_key = key.clone().filter(|_| added.is_none());
    if saved_key.is_none() && !has_add {
        return None;
    }
    let id = store.insert(&shape, saved_key);
    store.attach(cell, id);
    doubt(store, id);
    Some((id, shape))
}

/// `None` if the page has no place for the edit.
fn restore_edit(state: &mut State, rows: &[Option<Node>], edit: &Object<'_>) -> Option<()> {
    let (node, name) = (rows.get(edit.number("row")? as usize)?, edit.text("op")?);
    // The row to remove may never have been saved.
    let Some((row, shape)) = node else { return (name == "remove").then_some(()) };
    let row = *row;
    let op = match name.as_str() {
        "add" if state.is_root(row) || state.store.is(row, |row| !row.added) => return Some(()),
        "add" => Op::Add,
        "remove" => Op::Remove,
        _ => {
            let member = shape.member(&edit.text("field")?)?;
            let value = |name| read_value(&member.field, edit.get(name));
            let (cell, base) = (
                (row, member.col),
                Base { saved: value("saved")?, seen: value("seen")?, blind: edit.flag("blind")? },
            );
            if let Some(error) = edit.text("error") {
                let (text, shape) = (edit.text("text")?, shape.clone());
                state.store.put_typed(
                    cell,
                    Typed { text, meaning: Err(error), flagged: true, base, shape },
                );
                return Some(());
            }
            Op::Set(Edit {
                col: member.col,
                value: value("value")?,
                before: state.store.shown(cell),
                base,
            })
        }
    };
    let entry = state.perform(row, shape, op);
    entry.inexact = true;
    Some(())
}

pub(super) fn restore(state: &mut State, root: RootId, text: &str) {
    let (Ok(top), Some(node)) = (Object::of(text), state.root(root).and_then(|root| root.loaded()))
    else {
        return;
    };
    // Edits that waited for Save must not save by themselves.
    state.active |= top.flag("staged") == Some(true) && state.saving != Saving::Immediate;
    if state.active || state.saving == Saving::Auto {
        state.rebuild();
    }
    let (mut rows, edits) = (Vec::new(), top.objects("edits").unwrap_or_default());
    let adds = edits.iter().filter(|edit| edit.text("op").is_some_and(|op| op == "add"));
    let added: Vec<_> = adds.filter_map(|add| add.number("row")).collect();
    for (at, row) in (0..).zip(top.objects("rows").unwrap_or_default()) {
        rows.push(restore_row(&mut state.store, &rows, &node, &row, added.contains(&at)));
    }
    let mut group = None;
    for edit in edits {
        state.journal.group += u32::from(
            std::mem::replace(&mut group, edit.number("group")) != group || group.is_none(),
        );
        if restore_edit(state, &rows, &edit).is_none() {
            let (field, value) =
                (edit.text("field").unwrap_or_default(), edit.get("text").or(edit.get("value")));
            let text = format!(
                "This change no longer fits the page and was not restored: {field} {}",
                value.map_or("", Json::raw)
            );
            state.lost_edits.push(UserPrompt::new(PromptLevel::Warning, text.trim_end()));
        }
    }
    for add in state.journal.entries.iter_mut().filter(|entry| entry.direct && entry.is_add()) {
        // With its key, a second create is refused rather than doubled. With none, only the user can tell.
        add.touched = state.store.is(add.row, |row| row.doubted);
        if add.touched && state.store.key(add.row).is_none() {
            add.stage = Stage::Unsure;
            state.saves.unknown =
                Some(Error::new(ErrorKind::OutcomeUnknown, "a new record may have been saved"));
        }
    }
    state.journal.redo.clear();
    state.journal.revision += 1;
    state.needs_rebase = state.has_staged_edits();
}
