//! The text box, which edits every kind of value that can be typed.

use leptos::{
    attr::any_attribute::{AnyAttribute, IntoAnyAttribute},
    html::{Div, Input},
    prelude::*,
};
use leptos_dataset::{FieldKind, Value};
use web_sys::{Element, KeyboardEvent, MouseEvent};

use super::{has_picker, keypad};
use crate::{
    binding::{Binding, Place},
    built::built,
    focus::{TextBox, is_composing},
    locale::{is_numeric, unit_of},
    notice::{Click, live_text},
    shortcuts::IDLE,
    task::effect,
    words::Word,
};

pub(super) fn line(binding: Binding) -> AnyView {
    let (field, settings) = (binding.field(), binding.settings());
    let kind = field.kind();
    let unit = Signal::derive(move || match kind {
        FieldKind::Multilingual => settings.locale().language().to_ascii_uppercase(),
        _ => unit_of(&field, &binding.value()).unwrap_or("").into(),
    });
    let has_unit = matches!(
        kind,
        FieldKind::Amount | FieldKind::Quantity | FieldKind::Percent | FieldKind::Multilingual
    );
    let unit =
        has_unit.then(|| view! { <span class="lds-unit">{live_text(unit)}</span> }.into_any());
    let input = NodeRef::new();
    let sign = is_numeric(kind).then(|| keypad::sign_button(binding, input)).flatten();
    boxed(binding, input, Vec::new(), unit.into_iter().chain(sign).collect())
}

/// An input in a frame, with `more` attributes on it and other things `after` it.
pub(super) fn boxed(
    binding: Binding,
    input: NodeRef<Input>,
    mut more: Vec<AnyAttribute>,
    mut after: Vec<AnyView>,
) -> AnyView {
    let kind = binding.field().kind();
    // The browser's own number and e-mail inputs hide half-typed text and the caret from us.
    let keyboard = match kind {
        FieldKind::Email => "email",
        FieldKind::Phone => "tel",
        FieldKind::Url => "url",
        _ if is_numeric(kind) => "decimal",
        _ => "text",
    };
    let (input_type, autocomplete) =
        if kind == FieldKind::Password { ("password", "new-password") } else { ("text", "off") };
    more.extend(typing(binding, Box::new(move || input.get().map(Into::into))));
    if binding.field().has_text() {
        let text = Signal::derive(move || binding.look().text().unwrap_or("").to_owned());
        after.insert(
            0,
            view! { <span class="lds-unit lds-text">{live_text(text)}</span> }.into_any(),
        );
    }
    let class = if is_numeric(kind) { "lds-control lds-number" } else { "lds-control" };
    view! {
        <div class=class>
            <input {..more} type=input_type inputmode=keyboard autocomplete=autocomplete node_ref=input />
            {after}
        </div>
    }
    .into_any()
}

pub(super) fn lines(binding: Binding) -> AnyView {
    let frame = NodeRef::new();
    let rows = if binding.place() == Place::Grid { "1" } else { "2" };
    let attributes = typing(binding, Box::new(move || control_of(frame)));
    built(
        view! { <div class="lds-control" node_ref=frame><textarea {..attributes} rows=rows /></div> },
    )
}

/// The control in a frame. A `NodeRef` of its own would link a signal's code once more.
pub(super) fn control_of(frame: NodeRef<Div>) -> Option<Element> {
    frame.get()?.first_element_child()
}

/// Ties a text box to its field, both ways.
fn typing(binding: Binding, element: Box<dyn Fn() -> Option<Element>>) -> Vec<AnyAttribute> {
    effect(move || {
        let Some(element) = element() else { return };
        if let Some(text_box) = TextBox::new(&element) {
            text_box.show(&binding.text());
        }
        let _ = element.toggle_attribute_with_force(IDLE, binding.typed().is_none());
        // The text in another language stands in for a missing translation.
        if let value @ Value::Multilingual(_) = binding.value() {
            let _ = element.set_attribute("placeholder", &value.to_string());
        }
    });
    let on_input = move |event| {
        if let Some(text_box) = TextBox::new(&event_target(&event)) {
            binding.type_text(text_box.text());
        }
    };
    let on_key = move |event: KeyboardEvent| {
        let field = binding.field();
        if is_numeric(field.kind())
            && let Some(text) =
                keypad::press_decimal(&event, &untrack(|| binding.settings().locale()))
        {
            binding.type_text(text);
        }
        if event.key() == "Enter"
            && !is_composing(&event)
            && !(field.kind() == FieldKind::MultilineText || has_picker(&field))
        {
            binding.enter();
        }
        revert_on_escape(binding, &event);
    };
    let on_blur = move |_| {
        // Switching to another window, to look something up, is not leaving the field.
        if document().active_element().is_none_or(|focused| focused.id() != binding.id()) {
            binding.enter();
        }
    };
    vec![
        binding.attributes(),
        view! { <{..} on:input=on_input on:keydown=on_key on:blur=on_blur /> }.into_any_attr(),
    ]
}

/// With nothing typed, the key is left to the grid or dialog around the field.
pub(super) fn revert_on_escape(binding: Binding, event: &KeyboardEvent) {
    let is_escape = event.key() == "Escape" && !is_composing(event) && !event.default_prevented();
    if is_escape && untrack(|| binding.typed()).is_some() {
        binding.revert();
        event.prevent_default();
    }
}

/// A button in the frame, for the mouse. It takes no focus: the keyboard has its own way.
pub(super) fn icon(binding: Binding, class: &'static str, word: Word, click: Click) -> AnyView {
    let name = Signal::derive(move || binding.settings().say(word, &[binding.field().label()]));
    built(view! {
        <button
            type="button"
            class=class
            tabindex="-1"
            title=name
            on:mousedown=|event: MouseEvent| event.prevent_default()
            on:click=move |_| click()
        />
    })
}
