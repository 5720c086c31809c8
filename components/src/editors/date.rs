//! A date: typed in the locale's form, or picked from the browser's calendar.

use leptos::{attr::any_attribute::IntoAnyAttribute, html::Input, prelude::*};
use leptos_dataset::{FieldKind, Value};
use web_sys::KeyboardEvent;

use super::text::{boxed, icon};
use crate::{
    binding::Binding,
    built::built,
    locale::is_no_date,
    notice::{live, nothing},
    task::effect,
    words::Word,
};

pub(super) fn date(binding: Binding) -> AnyView {
    let (input, is_picking) = (NodeRef::<Input>::new(), RwSignal::new(false));
    let open = move || {
        let _ = input.get_untracked().map(|input| input.focus());
        is_picking.set(true);
    };
    let on_key = move |event: KeyboardEvent| {
        if event.alt_key() && event.key() == "ArrowDown" {
            event.prevent_default();
            open();
        }
    };
    let calendar = move || if is_picking.get() { calendar(binding, is_picking) } else { nothing() };
    let after =
        vec![icon(binding, "lds-icon lds-calendar", Word::Choose, Box::new(open)), live(calendar)];
    boxed(binding, input, vec![view! { <{..} on:keydown=on_key /> }.into_any_attr()], after)
}

/// Only a native date input can open the calendar. It is never seen.
fn calendar(binding: Binding, is_picking: RwSignal<bool>) -> AnyView {
    let native = NodeRef::<Input>::new();
    effect(move || {
        if let Some(native) = native.get() {
            let day = match untrack(|| binding.value()) {
                day if is_no_date(&day) => Value::Null,
                Value::DateTime(clock) => clock.date().into(),
                day => day,
            };
            native.set_value(&day.to_string());
            // Asking for its place lays it out, which the calendar needs.
            native.get_bounding_client_rect();
            let _ = native.show_picker();
        }
    });
    let pick = move |event| {
        let day = Value::parse(FieldKind::Date, &event_target_value(&event));
        binding.set(match (day, untrack(|| binding.value())) {
            // The calendar has no time of day to offer, so the field's stays.
            (Some(Value::Date(day)), Value::DateTime(clock)) => {
                day.with_time(clock.time()).assume_utc().into()
            }
            (day, _) => day.unwrap_or_default(),
        });
        is_picking.set(false);
    };
    built(
        view! { <input type="date" class="lds-native-date" tabindex="-1" aria-hidden="true" node_ref=native on:change=pick /> },
    )
}
