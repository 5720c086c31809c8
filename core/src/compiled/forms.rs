//! How each of the schema's types is written into a part.

use std::sync::Arc;

use super::codec::{Coded, Input, Output, coded};
use crate::{
    annotations::{
        Arrangement, DocumentReader, FieldGuide, Guided, Hints, Parameter, Role, SetGuide,
        ValueList,
    },
    model::schema::{
        ActionSchema, Choices, Deed, DraftActions, Drafting, EntitySchema, Field, FieldKind,
        FieldVisibility, FilterKind, Habits, Lister, LockRule, Permit, Preset, Restrictions, Rule,
        Search, SideEffect, Twinning, TypeTag, UnitSource,
    },
    odata::list::LISTER,
    protocol::erpnet::conventions::LOCKED_STATES,
};

coded! {
    struct EntitySchema {
        set label key title version fields position base lock actions effects drafting messages extras
        record_parameters guide habits restrictions depth companions type_tags is_partial
    }
    struct Field {
        name kind label description type_name read_only immutable not_on_create is_in_optional
        is_selected_alone alias lister required never_null has_default max_length precision scale minimum
        maximum pattern unit is_bare_number members target foreign_key partner is_parent is_owned inherited
        is_written_alone unreachable unsortable filters visibility obsolete calculated wall_clock choices
        unit_reference guide
    }
    struct ActionSchema { name path label binding parameters presets available is_critical changes_record in_draft }
    struct Habits { selects_expanded sorts_locally hides_calculated repeatable no_batch json_batch }
    struct Restrictions {
        rules search no_count no_top no_skip pages_by_key no_in no_tolower requires_filter filtered_by
        functions only_ascending only_descending
    }
    struct Rule { deed via permit }
    struct TypeTag { path types }
    struct SideEffect { properties entities targets trigger }
    struct Drafting { root has_uuid twinning }
    struct DraftActions { new edit resume prepare activate discard }
    struct Hints { control hidden text arrangement list references documents is_fixed owner }
    struct ValueList { set root is_searchable parameters }
    struct Parameter { column role }
    enum FieldKind {
        Text MultilineText Email Phone Url Password Integer Decimal Double Percent Boolean Enum Guid Date
        Time DateTime Amount Quantity Multilingual CustomProperty Reference Collection Unsupported
    }
    enum FieldVisibility { Shown Hidden Never }
    enum FilterKind { Equals Range Contains OneOf }
    enum Choices { None Suggested Limited }
    enum UnitSource { Fixed(unit) Field(name) }
    enum Preset { Text(text) Path(path) }
    enum Permit { Always Never If(path) }
    enum Deed { Insert Update Delete }
    enum Search { Unknown Phrases Words Nothing }
    enum Arrangement { First Last Separate Only }
}

impl Coded for Role {
    fn put(&self, out: &mut Output) {
        match self {
            Self::Local { path, is_in, is_out, filters_when_empty } => {
                (0u8, path.clone()).put(out);
                [is_in, is_out, filters_when_empty].into_iter().for_each(|flag| flag.put(out));
            }
            Self::Constant(text) => (1u8, text.clone()).put(out),
            Self::Shown => 2u8.put(out),
        }
    }

    fn take(input: &mut Input<'_>) -> Self {
        match u8::take(input) {
            0 => {
                let (path, [is_in, is_out, filters_when_empty]) =
                    (String::take(input), [(); 3].map(|()| bool::take(input)));
                Self::Local { path, is_in, is_out, filters_when_empty }
            }
            1 => Self::Constant(String::take(input)),
            _ => Self::Shown,
        }
    }
}

impl Coded for Lister {
    fn put(&self, _: &mut Output) {}

    fn take(_: &mut Input<'_>) -> Self {
        LISTER
    }
}

/// Only ERP.net has states that lock.
impl Coded for LockRule {
    fn put(&self, out: &mut Output) {
        self.fields.put(out);
    }

    fn take(input: &mut Input<'_>) -> Self {
        let fields = Vec::take(input);
        Self { states: if fields.is_empty() { &[] } else { LOCKED_STATES }, fields }
    }
}

/// It has no bytes: a part that needs it links it.
impl Coded for Option<Twinning> {
    fn put(&self, out: &mut Output) {
        out.has_twins |= self.is_some();
    }

    fn take(input: &mut Input<'_>) -> Self {
        input.links().twinning
    }
}

impl Coded for Option<DocumentReader> {
    fn put(&self, _: &mut Output) {}

    fn take(input: &mut Input<'_>) -> Self {
        input.links().documents
    }
}

impl Coded for Guided<dyn FieldGuide> {
    fn put(&self, out: &mut Output) {
        self.get().is_some().put(out);
        if let Some(hints) = self.get().map(FieldGuide::hints) {
            out.has_hints = true;
            out.has_documents |=
                !hints.references.is_empty() || hints.list.iter().any(|it| it.root.is_some());
            hints.put(out);
        }
    }

    fn take(input: &mut Input<'_>) -> Self {
        let is_there = bool::take(input);
        input.links().hints.filter(|_| is_there).map(|take| take(input)).unwrap_or_default()
    }
}

pub(super) fn take_hints(input: &mut Input<'_>) -> Guided<dyn FieldGuide> {
    Guided::by(Arc::new(Hints::take(input)))
}

/// It loads what annotations refer to. The layout is left out, since the page has its own.
impl Coded for Guided<dyn SetGuide> {
    fn put(&self, out: &mut Output) {
        out.has_hints |= self.get().is_some();
    }

    fn take(input: &mut Input<'_>) -> Self {
        input.links().guide.map(|make| make()).unwrap_or_default()
    }
}
