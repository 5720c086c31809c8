//! What the number keys of a keyboard or a phone can't do by themselves.

use leptos::{html::Input, prelude::*};
use leptos_dataset::{Violation, internal::is_browser};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, KeyboardEvent};

use super::text::icon;
use crate::{
    binding::Binding,
    focus::TextBox,
    locale::{Locale, plain},
    words::Word,
};

/// Has the keypad's decimal key write the locale's mark, whichever sign the keyboard gives it.
/// Returns the text box's new text.
pub(crate) fn press_decimal(event: &KeyboardEvent, locale: &Locale) -> Option<String> {
    let (key, mark) = (event.key(), locale.decimal_mark().to_string());
    let is_decimal = matches!(&*event.code(), "NumpadDecimal" | "NumpadComma");
    let is_command = event.ctrl_key() || event.meta_key() || event.alt_key();
    (is_decimal && matches!(&*key, "." | ",") && key != mark && !is_command).then_some(())?;
    let input: HtmlInputElement = event.target()?.dyn_into().ok()?;
    let (start, end) = TextBox::Line(&input).selection();
    input.set_range_text_with_start_and_end(&mark, start, end).ok()?;
    TextBox::Line(&input).select(start + 1, start + 1);
    event.prevent_default();
    Some(input.value())
}

/// A phone's decimal keypad has no minus key, so a field that may be negative gets a button.
pub(super) fn sign_button(binding: Binding, input: NodeRef<Input>) -> Option<AnyView> {
    let is_unsigned = matches!(
        binding.field().check(&(-1).into()),
        Err(Violation::BelowMinimum(least)) if least >= 0.into()
    );
    let is_touched = is_browser() && window().navigator().max_touch_points() > 0;
    let change = move || {
        let Some(input) = input.get_untracked() else { return };
        let text = plain(&input.value());
        let text = text.strip_prefix('-').map_or_else(|| format!("-{text}"), String::from);
        let _ = input.focus();
        input.set_value(&text);
        TextBox::Line(&input).select(u32::MAX, u32::MAX);
        binding.type_text(text);
    };
    (is_touched && !is_unsigned)
        .then(|| icon(binding, "lds-icon lds-sign", Word::ChangeSign, Box::new(change)))
}
