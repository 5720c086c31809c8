//! Writes the content of a service's module.

use std::path::PathBuf;

use leptos_dataset_core::{
    ActionSchema,
    compiled::{Allowed, FieldPlan, PartPlan, Plan, SetPlan},
};

use crate::{
    input::Protocol,
    names::{doc, identifiers},
    types::Types,
};

pub fn module(plan: &Plan, protocol: &Protocol, files: &[PathBuf]) -> String {
    let (types, Protocol { type_name, constructor, .. }) = (Types::new(plan), protocol);
    // Cargo builds the crate again when an included file changes. Nothing refers to these, so they are not linked.
    let watched: String = files
        .iter()
        .map(|file| {
            format!("const _: &str = ::core::include_str!({:?});", file.display().to_string())
        })
        .collect();
    let parts: String = plan.parts.iter().enumerate().map(part).collect();
    let (sets, actions): (String, String) = plan.sets.iter().map(|it| set(it, &types)).unzip();
    format!(
        "{watched}
        /// The service at `root`. The page reads no metadata, and knows only what its checked paths name.
        pub fn at(root: impl ::core::convert::Into<__rt::String>) -> __rt::{type_name} {{ __rt::connect::{constructor}(root.into()) }}
        mod __parts {{ use super::__rt::Part; {parts} }}
        /// The service's enums.
        pub mod enums {{ use super::__rt; {} }}
        /// The types of the sets' actions.
        pub mod actions {{ use super::__rt; {actions} }}
        {sets}",
        types.enums(),
    )
}

fn part(
    (at, PartPlan { links: [hints, documents, twins], set, name, bytes }): (usize, &PartPlan),
) -> String {
    let bytes = bytes.escape_ascii();
    format!(
        "pub const P{at}: Part = Part::new::<{hints}, {documents}, {twins}>({set:?}, {name:?}, b\"{bytes}\");"
    )
}

fn list(parts: &[usize]) -> String {
    parts.iter().map(|at| format!("super::__parts::P{at},")).collect()
}

/// The set's module, and the types of its actions.
fn set(SetPlan { schema, parts, fields }: &SetPlan, types: &Types<'_>) -> (String, String) {
    let module = types.module(schema.set()).unwrap_or_default();
    let note = if fields.is_some() {
        ""
    } else {
        "To use its fields, add it to the sets that service! names."
    };
    let actions: Vec<_> = schema.actions().filter(|_| fields.is_some()).collect();
    let fields = fields.as_deref().unwrap_or_default();
    let names: Vec<_> =
        fields.iter().map(|it| it.field.name()).chain(actions.iter().map(|it| it.name())).collect();
    // A field that leads to another set is a module as well as a constant.
    let leads = |name: &&str| {
        fields.iter().any(|it| it.field.name() == *name && it.field.target().is_some())
    };
    let reserved: Vec<_> = ["Set", "Record"].into_iter().filter(leads).chain(["__rt"]).collect();
    let names = identifiers(&names, &reserved);
    let mut items: String =
        fields.iter().zip(&names).map(|(it, name)| field(it, name, types)).collect();
    let mut definitions = String::new();
    for (it, name) in actions.iter().zip(&names[fields.len()..]) {
        let path = format!("super::actions::{module}::{name}");
        items += &format!(
            "{} pub const {name}: {path} = {path} {{ call: __rt::Call::new({:?}) }};",
            doc(&[it.label()]),
            it.name()
        );
        definitions += &action(it, name, types);
    }
    let code = format!(
        "{} pub mod {module} {{
            use super::__rt;
            /// The set, as a type.
            pub enum Set {{}}
            /// One of its records.
            pub type Record = __rt::Typed<Set>;
            impl __rt::Set for Set {{
                const NAME: &'static ::core::primitive::str = {:?};
                const PARTS: &'static [__rt::Part] = &[{}];
            }}
            {items}
        }}",
        doc(&[schema.label(), note]),
        schema.set(),
        list(parts),
    );
    let actions = (!actions.is_empty()).then(|| {
        format!("{} pub mod {module} {{ use super::__rt; {definitions} }}", doc(&[schema.label()]))
    });
    (code, actions.unwrap_or_default())
}

fn field(FieldPlan { field, parts, allowed }: &FieldPlan, name: &str, types: &Types<'_>) -> String {
    let Allowed { write, equal, unequal, one_of, range, strict, contains, sort } = allowed;
    let target = field.target().and_then(|set| types.module(set));
    format!(
        "{} pub const {name}: __rt::Path<Set, {}, __rt::{}, __rt::Queries<{equal}, {unequal}, {one_of}, {range}, {strict}, {contains}, {sort}>>
            = __rt::Path::new({:?}, &[{}]); {}",
        doc(&[field.label(), field.description()]),
        types.of(field),
        if *write { "Writable" } else { "ReadOnly" },
        field.name(),
        list(parts),
        target.map(|module| format!("#[doc(no_inline)] pub use super::{module} as {name};")).unwrap_or_default(),
    )
}

fn action(action: &ActionSchema, name: &str, types: &Types<'_>) -> String {
    let names: Vec<_> = action.parameters().map(|field| field.name()).collect();
    let method = |(field, method): (&leptos_dataset_core::Field, String)| {
        format!(
            "{} #[must_use] pub fn {method}(self, value: impl __rt::Fits<{}>) -> Self {{ Self {{ call: self.call.with({:?}, value) }} }}",
            doc(&[field.label()]),
            types.of(field).replace("super::", "super::super::"),
            field.name(),
        )
    };
    let methods: String = action.parameters().zip(identifiers(&names, &[])).map(method).collect();
    format!(
        "{} #[derive(Clone, Debug)] pub struct {name} {{ pub(in super::super) call: __rt::Call }}
        impl {name} {{ {methods} }}
        impl ::core::convert::From<{name}> for __rt::Operation {{
            fn from(action: {name}) -> Self {{ action.call.finish() }}
        }}",
        doc(&[action.label()]),
    )
}
