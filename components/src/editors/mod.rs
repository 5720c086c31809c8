//! The built-in editors. Each is a function from a [`Binding`] to a view, as an app's own are.

mod choice;
mod date;
mod options;
pub(crate) mod reference;
mod text;
pub(crate) mod viewer;

use leptos::prelude::*;
use leptos_dataset::FieldKind;

use self::reference::ReferencePicker;
use crate::binding::Binding;

pub(crate) fn built_in(binding: Binding) -> AnyView {
    match binding.field().kind() {
        FieldKind::Boolean => choice::checkbox(binding),
        FieldKind::Enum => choice::select(binding),
        FieldKind::Date => date::date(binding),
        FieldKind::MultilineText => text::lines(binding),
        FieldKind::Reference => view! { <ReferencePicker binding /> }.into_any(),
        _ => text::line(binding),
    }
}
