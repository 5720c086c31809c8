//! A checkbox for yes or no, and a list for an enum.

use leptos::{html::Input, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::HtmlSelectElement;

use super::text::{control_of, revert_on_escape};
use crate::{binding::Binding, built::built, task::effect};

pub(super) fn checkbox(binding: Binding) -> AnyView {
    let input = NodeRef::<Input>::new();
    effect(move || {
        let Some(input) = input.get() else { return };
        input.set_checked(binding.get() == Some(true));
        input.set_indeterminate(binding.value().is_null());
    });
    built(view! {
        <div class="lds-check">
            <input
                type="checkbox"
                node_ref=input
                on:change=move |event| drop(binding.set(event_target_checked(&event)))
                on:keydown=move |event| revert_on_escape(binding, &event)
                {..binding.attributes()}
            />
        </div>
    })
}

pub(super) fn select(binding: Binding) -> AnyView {
    let (frame, field) = (NodeRef::new(), binding.field());
    effect(move || {
        let Some(list) = control_of(frame) else { return };
        let name = binding.value().to_string();
        let member = binding.field().members().position(|(member, _)| member == name);
        // A value that the schema does not list, such as several flags, still has to show.
        let other = if member.is_some() { "" } else { &name };
        list.first_element_child().inspect(|blank| blank.set_text_content(Some(other)));
        let at = member.map_or(0, |at| at as i32 + 1);
        list.unchecked_into::<HtmlSelectElement>().set_selected_index(at);
    });
    let option = |(name, label): (&str, &str)| {
        built(view! { <option value=name.to_owned()>{label.to_owned()}</option> })
    };
    let options: Vec<_> = field.members().map(option).collect();
    let pick = move |event| {
        drop(binding.set(Some(event_target_value(&event)).filter(|name| !name.is_empty())))
    };
    built(view! {
        <div class="lds-control" node_ref=frame>
            <select on:change=pick on:keydown=move |event| revert_on_escape(binding, &event) {..binding.attributes()}>
                <option value="" hidden=field.is_required() disabled=field.is_required() />
                {options}
            </select>
        </div>
    })
}
