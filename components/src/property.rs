//! A field, from its path alone.

use std::{rc::Rc, sync::Arc};

use leptos::prelude::*;
use leptos_dataset::{DataSet, Error, Field, FieldKind, internal::record};

use crate::{
    binding::{Binding, Place, look},
    built::built,
    data_graph::{Form, Mode},
    editor::Editor,
    field,
    focus::{self, Respite},
    grid::{LineGrid, LineGridProps},
    notice::{live, mistake, nothing},
    settings::Settings,
    shortcuts,
};

/// A path, and what the graph has there.
type Found = (String, Result<Option<Arc<Field>>, Error>);

/// Shows the field at a path: its label, the editor for its kind, and its prompts.
///
/// A collection shows as a [`LineGrid`]. A path outside the graph shows an error that names the
/// nearest valid one.
#[component]
pub fn PropertyComponent(
    /// The field's path in the graph, such as `"DocumentDate"` or `"Customer.Email"`.
    #[prop(into)]
    path: Signal<String>,
    /// Replaces the schema's label.
    #[prop(optional, into)]
    label: MaybeProp<String>,
    /// Replaces the editor.
    #[prop(optional, into)]
    editor: Option<Editor>,
    /// Overrides the mode of the [`DataGraph`](crate::DataGraph).
    #[prop(optional, into)]
    mode: Option<Signal<Mode>>,
    /// The record, in place of the nearest `DataGraph`'s.
    #[prop(optional)]
    data: Option<DataSet>,
) -> impl IntoView {
    let settings = Settings::here();
    let form = match Form::here(data, mode) {
        Ok(form) => form,
        Err(message) => return mistake(message),
    };
    let respite = Respite::default();
    let found = Memo::new(move |last: Option<&Found>| {
        let found = path.with(|path| (path.clone(), form.data.field(path)));
        match (last, &found) {
            // A grid follows its own labels.
            (Some(last @ (known, Ok(Some(_)))), (path, Ok(Some(field))))
                if known == path
                    && *last != found
                    && (field.kind() == FieldKind::Collection || respite.is_due()) =>
            {
                last.clone()
            }
            _ => found,
        }
    });
    let is_hidden = Memo::new(move |_| {
        found.with(|found| match found {
            (path, Ok(Some(field))) if field.kind() != FieldKind::Collection => {
                look(form.data, path, field).is_hidden()
            }
            _ => false,
        })
    });
    let view = move || {
        let ((path, field), is_hidden) = (found.get(), is_hidden.get());
        untrack(|| match field {
            _ if is_hidden => nothing(),
            Ok(Some(field)) if field.kind() == FieldKind::Collection && editor.is_none() => {
                let props = LineGridProps::builder().path(path).data(form.data).mode(form.mode);
                LineGrid(props.label(label).build()).into_any()
            }
            Ok(Some(field)) => {
                labelled(form, path, field, label, editor.clone(), settings, respite)
            }
            Ok(None) => nothing(),
            Err(error) => mistake(error.to_string()),
        })
    };
    live(view)
}

fn labelled(
    Form { data, mode }: Form,
    path: String,
    field: Arc<Field>,
    label: MaybeProp<String>,
    editor: Option<Editor>,
    settings: Settings,
    respite: Respite,
) -> AnyView {
    let binding = Binding::new(data, &path, field.clone(), Place::Form, settings);
    let (wrapper, marks) = (respite.wrapper, field::marks(binding, &path));
    let reveal = move |row, name: &str| {
        let address = record(data).and_then(|(engine, handle)| engine.address(handle, &path));
        let wrapper = wrapper.get_untracked().filter(|_| address == Some((row, name.into())));
        wrapper.inspect(|wrapper| focus::enter(wrapper)).is_some()
    };
    focus::register(data.client(), Rc::new(reveal), None);
    let class =
        if field.kind() == FieldKind::MultilineText { "lds-field lds-wide" } else { "lds-field" };
    let label = Signal::derive(move || label.get().unwrap_or_else(|| field.label().into()));
    built(view! {
        <div class=class node_ref=wrapper on:focusin=move |_| shortcuts::claim(data.client())
            on:focusout=move |event| respite.on_focus_out(&event) {..marks}>
            <label class="lds-label" for=binding.id()>{label}</label>
            {field::body(binding, mode, editor)}
        </div>
    })
}

/// Lays fields out in as many columns as fit.
#[component]
pub fn PropertyGroup(
    /// The group's heading.
    #[prop(optional, into)]
    title: MaybeProp<String>,
    /// Fields to show, before any children.
    #[prop(optional, into)]
    paths: Vec<&'static str>,
    /// More fields, or anything else.
    #[prop(optional)]
    children: Option<Children>,
) -> impl IntoView {
    Settings::here();
    let legend = move || {
        title.get().map_or_else(nothing, |title| view! { <legend>{title}</legend> }.into_any())
    };
    let fields = paths.into_iter().map(|path| view! { <PropertyComponent path /> }.into_any());
    let fields: Vec<_> = fields.chain(children.map(|children| children())).collect();
    view! { <fieldset class="lds-group">{live(legend)}<div class="lds-fields">{fields}</div></fieldset> }
        .into_any()
}
