//! Cuts a model into parts, and says which of them each set and field needs.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{
    Model,
    codec::{Coded, Output},
};
use crate::{
    annotations::{Guided, Role, anchored, first_step},
    model::{
        part::ACTIONS,
        schema::{Deed, EntitySchema, Field, FieldKind, FilterKind, Permit, UnitSource},
    },
};

/// What code is generated from.
pub struct Plan {
    /// The others name these by their places.
    pub parts: Vec<PartPlan>,
    /// Every table of the model.
    pub sets: Vec<SetPlan>,
}

/// The arguments of [`Part::new`](super::Part::new).
#[allow(missing_docs)]
pub struct PartPlan {
    pub links: [bool; 3],
    pub set: String,
    pub name: String,
    pub bytes: Vec<u8>,
}

/// One table.
pub struct SetPlan {
    /// All of it.
    pub schema: EntitySchema,
    /// What any graph of it needs.
    pub parts: Vec<usize>,
    /// `None` for a table that is only referred to.
    pub fields: Option<Vec<FieldPlan>>,
}

/// One field.
pub struct FieldPlan {
    /// Its schema.
    pub field: Arc<Field>,
    /// What it needs.
    pub parts: Vec<usize>,
    /// What a page may do with it.
    pub allowed: Allowed,
}

/// What the model and the protocol allow with a field.
#[allow(missing_docs)]
pub struct Allowed {
    pub write: bool,
    pub equal: bool,
    pub unequal: bool,
    pub one_of: bool,
    /// At least and at most.
    pub range: bool,
    /// Greater and less.
    pub strict: bool,
    pub contains: bool,
    pub sort: bool,
}

impl Field {
    /// The qualified name of an enum's type, if the model gives it.
    #[doc(hidden)]
    pub fn type_name(&self) -> &str {
        &self.type_name
    }
}

/// The fields that the engine and the pickers use though no page names them.
fn essentials(table: &EntitySchema) -> Vec<&str> {
    let draft =
        table.drafting.iter().flat_map(|it| &it.root).flat_map(|it| [&it.new, &it.edit]).flatten();
    let actions = table.actions().map(|action| &**action).chain(draft);
    let permits = table
        .restrictions
        .rules
        .iter()
        .map(|rule| &rule.permit)
        .chain(actions.map(|it| &it.available));
    let flags =
        permits.filter_map(|permit| if let Permit::If(path) = permit { Some(path) } else { None });
    let singles =
        [&table.title, &table.version, &table.position, &table.messages].into_iter().flatten();
    let named =
        table.key.iter().chain(singles).chain(&table.lock.fields).chain(flags).map(|name| &**name);
    // A new record has to send such a string, though it is empty.
    let is_sent = |field: &Field| field.never_null && !(field.read_only || field.has_default);
    let fields = table.fields().filter(|field| field.is_parent || is_sent(field));
    let fields = fields
        .chain(table.marks())
        .chain(table.searched_fields())
        .chain(table.companions.iter().map(|it| &**it));
    let mut names: Vec<_> = named.chain(fields.map(Field::name)).collect();
    let beside = names.iter().filter_map(|name| table.field(name)).flat_map(beside);
    names.extend(beside.collect::<Vec<_>>());
    names
}

/// The fields of the same row that this one is read and written with.
fn beside(field: &Field) -> impl Iterator<Item = &str> {
    let unit = field
        .unit
        .iter()
        .filter_map(|unit| if let UnitSource::Field(name) = unit { Some(name) } else { None });
    unit.chain(field.foreign_key.iter().map(|(local, _)| local)).map(|name| &**name)
}

struct Planner<'a> {
    model: &'a Model,
    is_annotated: bool,
    parts: Vec<PartPlan>,
    /// Each part's place, by its table and its name.
    places: FxHashMap<(usize, &'a str), usize>,
}

impl<'a> Planner<'a> {
    /// Adds a part to `needs`, and returns whether it was not there yet.
    fn need(&mut self, at: usize, name: &'a str, needs: &mut Vec<usize>) -> bool {
        let next = self.parts.len();
        let place = *self.places.entry((at, name)).or_insert(next);
        if place == next {
            self.parts.push(self.part(&self.model.tables[at], name));
        }
        let is_new = !needs.contains(&place);
        needs.extend(is_new.then_some(place));
        is_new
    }

    fn part(&self, table: &EntitySchema, name: &str) -> PartPlan {
        let mut out = Output::default();
        match name {
            "" => {
                let (mut base, kept) =
                    (EntitySchema { is_partial: true, ..table.clone() }, essentials(table));
                base.fields.retain(|field| kept.contains(&field.name()));
                (base.actions, base.record_parameters) = Default::default();
                base.guide = if self.is_annotated { base.guide } else { Guided::default() };
                base.put(&mut out);
            }
            ACTIONS => (table.actions.clone(), table.record_parameters.clone()).put(&mut out),
            _ => table.field(name).iter().for_each(|field| field.put(&mut out)),
        }
        let links = [out.has_hints, out.has_documents, out.has_twins];
        PartPlan { links, set: table.set.clone(), name: name.into(), bytes: out.bytes }
    }

    fn need_set(&mut self, set: &str, needs: &mut Vec<usize>) -> Option<usize> {
        self.model.find(set).inspect(|at| _ = self.need(*at, "", needs))
    }

    /// Adds the field at a path, the references on the way, and what each of them needs.
    fn need_path(&mut self, at: usize, path: &str, needs: &mut Vec<usize>) -> Option<()> {
        let table = &self.model.tables[at];
        let Some(field) = table.field(path) else {
            let (reference, rest) = first_step(table, path)?;
            self.need_path(at, &reference.name, needs);
            return self.need_path(self.model.find(&reference.target)?, rest, needs);
        };
        self.need(at, "", needs);
        self.need(at, &field.name, needs).then_some(())?;
        for name in beside(field).chain(field.unit_reference()) {
            self.need_path(at, name, needs);
        }
        if let Some(target) = field.target().and_then(|set| self.need_set(set, needs)) {
            let back = self.model.tables[target]
                .parent_reference(table, field)
                .filter(|_| field.kind == FieldKind::Collection);
            let remote = field.foreign_key.iter().map(|(_, remote)| &**remote);
            for name in back
                .map(Field::name)
                .into_iter()
                .chain(remote)
                .chain(field.inherited.iter().map(|it| &**it))
            {
                self.need_path(target, name, needs);
            }
        }
        self.need_hints(at, field, needs)
    }

    fn need_hints(&mut self, at: usize, field: &'a Field, needs: &mut Vec<usize>) -> Option<()> {
        let (hints, table) = (field.hints()?, &self.model.tables[at]);
        let mut paths: Vec<_> =
            hints.control.iter().chain(&hints.hidden).chain(hints.shown_text()).collect();
        for list in hints.list.iter().filter(|_| !field.read_only) {
            let rows = list.root.is_none().then(|| self.need_set(&list.set, needs)).flatten();
            for parameter in &list.parameters {
                rows.and_then(|rows| self.need_path(rows, &parameter.column, needs));
                paths.extend(if let Role::Local { path, .. } = &parameter.role {
                    Some(path)
                } else {
                    None
                });
            }
        }
        for path in paths.into_iter().filter_map(|path| anchored(table, field, path)) {
            self.need_path(at, &path, needs);
        }
        Some(())
    }

    /// A stored draft is resumed and compared as a whole, so every writable field of it is needed.
    fn need_document(&mut self, at: usize, needs: &mut Vec<usize>) {
        let table = &self.model.tables[at];
        self.need(at, "", needs);
        for field in table.fields().filter(|field| table.twinning().is_some() && !field.unreachable)
        {
            match field.target().and_then(|set| self.model.find(set)) {
                Some(part) if field.is_owned && self.need(at, &field.name, needs) => {
                    self.need_document(part, needs)
                }
                None if !field.read_only => {
                    // The reference stands for its foreign key, in prompts and in the journal.
                    let holds_it =
                        |it: &&Field| it.foreign_key.iter().any(|(local, _)| *local == field.name);
                    for it in table.fields().filter(holds_it).chain([field]) {
                        self.need(at, &it.name, needs);
                    }
                    beside(field)
                        .filter(|name| table.field(name).is_some())
                        .for_each(|name| _ = self.need(at, name, needs));
                }
                _ => {}
            }
        }
    }

    fn set(&mut self, at: usize) -> SetPlan {
        let (table, is_whole, mut parts) =
            (&self.model.tables[at], at < self.model.whole, Vec::new());
        self.need_document(at, &mut parts);
        if is_whole && !table.actions.is_empty() {
            self.need(at, ACTIONS, &mut parts);
            for field in table.actions().flat_map(|action| action.parameters()) {
                field.target().and_then(|set| self.need_set(set, &mut parts));
                self.need_hints(at, field, &mut parts);
            }
        }
        let is_usable = |field: &&Arc<Field>| {
            !field.unreachable && field.target().is_none_or(|set| self.model.find(set).is_some())
        };
        let usable: Vec<_> = table.fields.iter().filter(|_| is_whole).filter(is_usable).collect();
        let field = |field: &Arc<Field>| {
            let mut parts = Vec::new();
            self.need_path(at, &field.name, &mut parts);
            FieldPlan { field: field.clone(), parts, allowed: self.allowed(table, field) }
        };
        let fields = usable.into_iter().map(field).collect();
        SetPlan { schema: table.clone(), parts, fields: is_whole.then_some(fields) }
    }

    fn allowed(&self, table: &EntitySchema, field: &Field) -> Allowed {
        use FieldKind::*;
        let has = |operator| {
            self.model.source.wire().can_filter(operator) && table.restrictions.has(operator)
        };
        let is_keyed_simply = || {
            self.model.find(&field.target).is_some_and(|at| self.model.tables[at].key.len() == 1)
        };
        let is_compared = match field.kind {
            Collection | Unsupported => false,
            Reference => is_keyed_simply(),
            _ => true,
        };
        let can = |kind| is_compared && field.can_filter(kind);
        let range = can(FilterKind::Range)
            && has("ge")
            && !matches!(field.kind, Reference | Multilingual | CustomProperty);
        let is_forbidden = |deed| table.restrictions.permit(deed, "") == Some(&Permit::Never);
        Allowed {
            write: !(field.read_only
                || (is_forbidden(Deed::Insert) && is_forbidden(Deed::Update) && !table.is_child())),
            equal: can(FilterKind::Equals) || range,
            unequal: can(FilterKind::Equals) && has("ne"),
            one_of: can(FilterKind::OneOf),
            range,
            strict: range && has("lt"),
            contains: can(FilterKind::Contains)
                && has("contains")
                && (field.kind.is_text() || field.kind == Multilingual),
            sort: field.is_sortable()
                && !matches!(field.kind, Reference | Collection | Unsupported),
        }
    }
}

impl Model {
    /// Cuts it into parts.
    pub fn plan(&self) -> Plan {
        let is_annotated =
            self.tables.iter().flat_map(EntitySchema::fields).any(Field::is_annotated);
        let mut planner =
            Planner { model: self, is_annotated, parts: Vec::new(), places: FxHashMap::default() };
        let sets = (0..self.tables.len()).map(|at| planner.set(at)).collect();
        Plan { parts: planner.parts, sets }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        compiled::{Part, Source},
        model::{part::Parts, shape::Catalog},
    };

    /// Every part together gives back each field, action and rule that the reader made.
    #[test]
    fn parts_lose_nothing() {
        for source in ["plain", "sap", "workflow", "dataverse"] {
            let document = include_str!("../../tests/engine/fixtures/depot.xml");
            let plan = Source::named(source).unwrap().read_csdl(document, &[]).unwrap().plan();
            let catalog = Catalog::new(None, false);
            let parts = plan.parts.into_iter().map(|PartPlan { links, set, name, bytes }| {
                let new = if links[2] {
                    Part::new::<true, true, true>
                } else {
                    Part::new::<true, true, false>
                };
                new(set.leak(), name.leak(), bytes.leak())
            });
            catalog.learn(&Parts(vec![parts.collect::<Vec<_>>().leak()]));
            for SetPlan { mut schema, fields, .. } in plan.sets {
                let mut read = EntitySchema::clone(&catalog.table(&schema.set).unwrap().schema);
                for FieldPlan { field, .. } in fields.unwrap() {
                    let own = read.field(&field.name).unwrap();
                    assert_eq!(
                        (own, own.has_value_list(), own.has_text()),
                        (&*field, field.has_value_list(), field.has_text())
                    );
                }
                (read.fields, schema.fields, schema.is_partial) = (Vec::new(), Vec::new(), true);
                assert_eq!(read, schema);
            }
        }
    }
}
