//! Reads a stored journal of any version, and finds or makes the rows that it names.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::VERSION;
use crate::{
    journal::Edit,
    model::{
        edit::{Base, Call, Cell, Op},
        prompt::RowId,
        schema::{Field, FieldKind},
        shape::Shape,
        value::{Key, Reference, Value},
    },
    odata::{
        json::{Json, Object},
        json_value,
    },
    store::{Origin, Store, Typed},
};

pub(crate) type Node = (RowId, Rc<Shape>);

/// One thing that a stored journal holds.
pub(crate) enum Restored {
    /// With whether it starts a step for Undo.
    Edit(Edit, bool),
    /// Text that was not a value.
    Text(Cell, Typed),
    /// What to tell the user of something that can't be put back.
    Lost(String),
}

/// `None` for text that this release can't read, which is then left alone.
pub(super) fn written_at(text: &str) -> Option<u64> {
    let head = Object::of(text).ok()?;
    head.number("version").filter(|version| (1..=VERSION).contains(version))?;
    head.text("at")?.parse().ok()
}

/// Whether a stored draft had every edit.
pub(super) fn is_kept(head: &str) -> bool {
    Object::of(head).is_ok_and(|head| head.flag("kept") == Some(true))
}

/// Returns whether the edits waited for Save, and the edits.
pub(super) fn restore(
    head: &str,
    parts: &[String],
    record: Node,
    is_resumed: bool,
    store: &mut Store,
) -> Option<(bool, Vec<Restored>)> {
    let head = Object::of(head).ok()?;
    let mut reader = Reader {
        store,
        record,
        is_resumed,
        added: FxHashMap::default(),
        named: FxHashSet::default(),
        missing: Vec::new(),
        group: None,
        restored: Vec::new(),
    };
    if head.number("version") == Some(1) {
        head.objects("rows")
            .unwrap_or_default()
            .first()
            .into_iter()
            .for_each(|row| reader.doubt(reader.record.0, row));
        reader.part(&head);
    } else {
        let member = |name| head.get(name).and_then(|json| json.object().ok());
        member("record").iter().for_each(|row| reader.doubt(reader.record.0, row));
        let found: Vec<_> = parts.iter().filter_map(|text| Object::of(text).ok()).collect();
        if is_resumed {
            found.iter().chain(&member("last")).for_each(|part| reader.note_keys(part));
        }
        found.iter().for_each(|part| reader.part(part));
        if head.number("parts").is_some_and(|parts| found.len() < parts as usize) {
            let text = "Some of the stored changes are missing or damaged, and were not restored.";
            reader.restored.push(Restored::Lost(text.into()));
        }
        ["last", "typing"].into_iter().filter_map(member).for_each(|part| reader.part(&part));
    }
    Some((head.flag("staged") == Some(true), reader.restored))
}

fn read_value(field: &Field, json: Option<Json<'_>>) -> Option<Value> {
    let Some(json) = json else { return Some(Value::Null) };
    if field.kind != FieldKind::Reference {
        return json_value::read(field, json).ok();
    }
    let object = json.object().ok()?;
    let key = Key::from_literal(&object.text("key")?);
    Some(Reference { key, title: object.text("title").map(Into::into) }.into())
}

struct Reader<'a> {
    store: &'a mut Store,
    record: Node,
    /// The page has the stored draft that some of the edits went into.
    is_resumed: bool,
    /// The rows that earlier parts added, by their stored ids.
    added: FxHashMap<u32, RowId>,
    /// The keys that the stored rows have, each with the member that holds the row.
    named: FxHashSet<(String, Key)>,
    /// The saved rows that the server no longer has.
    missing: Vec<RowId>,
    group: Option<u32>,
    restored: Vec<Restored>,
}

impl Reader<'_> {
    fn note_keys(&mut self, part: &Object<'_>) {
        for row in part.objects("rows").unwrap_or_default() {
            self.named.extend(row.text("in").zip(row.text("key").map(|it| Key::from_literal(&it))));
        }
    }

    fn part(&mut self, part: &Object<'_>) {
        let edits = part.objects("edits").unwrap_or_default();
        let adds = edits.iter().filter(|edit| edit.text("op").is_some_and(|op| op == "add"));
        let added: FxHashMap<u32, _> =
            adds.filter_map(|add| Some((add.number("row")?, self.may_be_taken(add)))).collect();
        let mut rows = vec![Some(self.record.clone())];
        for (at, row) in (0..).zip(part.objects("rows").unwrap_or_default()).skip(1) {
            let own: Vec<_> = edits.iter().filter(|it| it.number("row") == Some(at)).collect();
            rows.push(self.row(&rows, &row, added.get(&at).copied(), &own));
        }
        for edit in edits {
            if self.is_resumed && edit.get("sent").is_some() && !self.removes_missing(&rows, &edit)
            {
                self.supersede(&rows, &edit);
            } else if self.edit(&rows, &edit).is_none() {
                let field = edit.text("field").or(edit.text("action")).unwrap_or_default();
                let value = edit.get("text").or(edit.get("value")).map_or("", Json::raw);
                let text = format!(
                    "This change no longer fits the page and was not restored: {field} {value}"
                );
                self.restored.push(Restored::Lost(text.trim_end().into()));
            }
        }
    }

    /// Whether the row came with the stored draft that the page resumed.
    fn is_adopted(&self, id: RowId) -> bool {
        self.is_resumed && self.store.is_live(id)
    }

    /// Whether the resumed draft may have an edit that it was never known to have.
    fn may_be_taken(&self, edit: &Object<'_>) -> bool {
        self.is_resumed && edit.get("tried").is_some()
    }

    /// No draft shows the removal of a row that someone else has deleted, so it has to be made again.
    fn removes_missing(&self, rows: &[Option<Node>], edit: &Object<'_>) -> bool {
        let row = edit.number("row").and_then(|at| rows.get(at as usize)?.as_ref());
        matches!(edit.text("op").as_deref(), Some("remove" | "unlink"))
            && row.is_some_and(|(id, _)| self.missing.contains(id))
    }

    /// The draft has this edit, so the refused ones before it in its cell mean nothing.
    fn supersede(&mut self, rows: &[Option<Node>], edit: &Object<'_>) -> Option<()> {
        let (row, shape) = rows.get(edit.number("row")? as usize)?.as_ref()?;
        let cell = (*row, shape.member(&edit.text("field")?)?.col);
        self.restored.retain(|item| match item {
            Restored::Edit(Edit { row, op: Op::Set(col, _), .. }, _) => (*row, *col) != cell,
            _ => true,
        });
        Some(())
    }

    /// A new row of the resumed draft that no other stored row stands for. A batch may have made
    /// several, so it is the first that has the most of the values in `edits`.
    fn stranger(
        &self,
        list: Cell,
        name: &str,
        shape: &Shape,
        edits: &[&Object<'_>],
    ) -> Option<RowId> {
        let (store, taken) = (&*self.store, self.added.values().collect::<FxHashSet<_>>());
        let value = |edit: &&Object<'_>| {
            let member = shape.member(&edit.text("field")?)?;
            Some((member.col, read_value(&member.field, edit.get("value"))?))
        };
        let values: Vec<_> = edits.iter().filter_map(value).collect();
        let misses = |id: &RowId| {
            values.iter().filter(|(col, it)| !store.confirmed((*id, *col)).same(it)).count()
        };
        let is_named = |id| store.key(id).is_some_and(|it| self.named.contains(&(name.into(), it)));
        let is_free = |id: &RowId| {
            store.is_live(*id) && !store.is_saved(*id) && !taken.contains(id) && !is_named(*id)
        };
        store.shown_children(list).filter(is_free).min_by_key(misses)
    }

    fn doubt(&mut self, id: RowId, row: &Object<'_>) {
        if !(self.store.is_saved(id) || self.is_adopted(id))
            && row.text("added").as_deref() == Some("maybe-saved")
        {
            self.store.set_origin(id, Origin::Doubted);
            self.store.set_key(id, row.text("key").map(|key| Key::from_literal(&key)));
        }
    }

    /// `add` is there if this part adds the row, and says whether the resumed draft may have made it.
    fn row(
        &mut self,
        known: &[Option<Node>],
        row: &Object<'_>,
        add: Option<bool>,
        edits: &[&Object<'_>],
    ) -> Option<Node> {
        let key = row.text("key").map(|key| Key::from_literal(&key));
        let Some(owner) = row.number("owner") else {
            let id = self.store.find(&*self.record.1.find_table(&row.text("set")?)?, &key?)?;
            return Some((id, self.store.shape(id)?.clone()));
        };
        let (owner, owner_shape) = known.get(owner as usize)?.as_ref()?;
        let name = row.text("in")?;
        let member = owner_shape.member(&name)?;
        let (cell, shape) = ((*owner, member.col), member.target.clone()?);
        let is_linked = member.field.kind == FieldKind::Reference;
        let linked = self.store.children(cell).first().copied().filter(|_| is_linked);
        let earlier = row.number("id").and_then(|id| self.added.get(&id).copied());
        let found = linked.or(earlier).or_else(|| self.store.find(&shape.table, key.as_ref()?));
        if let Some(id) = found.or_else(|| {
            add.filter(|is_tried| *is_tried).and_then(|_| self.stranger(cell, &name, &shape, edits))
        }) {
            self.added.extend(row.number("id").map(|stored| (stored, id)));
            return Some((id, shape));
        }
        // A row that someone deleted comes back with its edits, for the server to refuse.
        let is_unchecked = key.is_some() && self.store.origin(self.record.0) == Origin::Doubted;
        let saved_key = key.filter(|_| row.get("added").is_none());
        // Beneath a record that may have been saved, even a removed row may have been.
        if saved_key.is_none() && add.is_none() && !is_unchecked {
            return None;
        }
        let id = self.store.insert(&shape, saved_key);
        self.store.attach(cell, id);
        if self.store.is_saved(id) {
            self.missing.push(id);
            self.store.misplace(id);
        }
        self.doubt(id, row);
        self.added.extend(row.number("id").map(|stored| (stored, id)));
        Some((id, shape))
    }

    /// `None` if the page has no place for the edit.
    fn edit(&mut self, rows: &[Option<Node>], edit: &Object<'_>) -> Option<()> {
        let (node, name) = (rows.get(edit.number("row")? as usize)?, edit.text("op")?);
        // The row to remove may never have been saved.
        let Some((row, shape)) = node.clone() else { return (name == "remove").then_some(()) };
        let (op, base) = match name.as_str() {
            "add" if row == self.record.0 || self.store.is_saved(row) || self.is_adopted(row) => {
                return Some(());
            }
            "add" => (Op::Add, None),
            "remove" => (Op::Remove, None),
            "unlink" => (Op::Unlink, None),
            "call" => {
                let path = edit.text("action").filter(|path| !path.is_empty())?;
                if edit.get("doubted").is_some() || self.may_be_taken(edit) {
                    let label = shape.table.schema.action(&path).map_or(&path, |it| &it.label);
                    let text = format!("{label} may have run already, and was not run again.");
                    self.restored.push(Restored::Lost(text));
                    return Some(());
                }
                (Op::Call(Rc::new(Call { path, body: edit.text("body")? })), None)
            }
            _ => {
                let member = shape.member(&edit.text("field")?)?;
                let value = |name| read_value(&member.field, edit.get(name));
                let base = Base {
                    saved: value("saved")?,
                    seen: value("seen")?,
                    blind: edit.flag("blind")?,
                };
                if let Some(error) = edit.text("error") {
                    let (cell, text) = ((row, member.col), edit.text("text")?);
                    let typed =
                        Typed { text, meaning: Err(error), flagged: true, step: None, base, shape };
                    self.restored.push(Restored::Text(cell, typed));
                    return Some(());
                }
                (Op::Set(member.col, value("value")?), Some(base))
            }
        };
        let group = edit.number("group");
        let starts_step = std::mem::replace(&mut self.group, group) != group || group.is_none();
        self.restored.push(Restored::Edit(Edit { row, shape, op, base }, starts_step));
        Some(())
    }
}
