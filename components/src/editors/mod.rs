//! The built-in editors. Each is a function from a [`Binding`] to a view, as an app's own are.

mod choice;
mod date;
pub(crate) mod keypad;
pub(crate) mod new_record;
mod options;
pub(crate) mod picker;
mod text;
pub(crate) mod viewer;

use leptos::prelude::*;
use leptos_dataset::{Field, FieldKind};

use crate::{allowed::is_listed, binding::Binding};

fn has_picker(field: &Field) -> bool {
    field.kind() == FieldKind::Reference || is_listed(field)
}

pub(crate) fn built_in(binding: Binding) -> AnyView {
    let field = binding.field();
    match field.kind() {
        FieldKind::Boolean => choice::checkbox(binding),
        FieldKind::Enum => choice::select(binding),
        FieldKind::Date => date::date(binding),
        FieldKind::MultilineText => text::lines(binding),
        _ if field.is_wall_clock() => date::date(binding),
        _ if has_picker(&field) => picker::picker(binding, None, None),
        _ => text::line(binding),
    }
}
