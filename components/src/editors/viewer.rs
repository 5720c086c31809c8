//! A value for reading.

use leptos::prelude::*;
use leptos_dataset::{Field, FieldKind, Value, internal::Look};

use crate::{
    binding::{Binding, Place},
    built::built,
    locale::is_numeric,
    notice::{self, live, nothing},
    settings::Settings,
};

pub(crate) fn viewer(binding: Binding) -> AnyView {
    let (field, settings) = (binding.field(), binding.settings());
    let class = if is_numeric(field.kind()) { "lds-value lds-number" } else { "lds-value" };
    let estimate = move || binding.outdated().filter(|estimate| !estimate.is_null());
    let content = live(move || {
        let value = estimate().unwrap_or_else(|| binding.value());
        value_view(&field, &value, &binding.look(), settings)
    });
    match binding.place() {
        Place::Grid => view! { <span class=class>{content}</span> }.into_any(),
        Place::Form => {
            let (id, notes) = (binding.id(), binding.part_id("notes"));
            built(
                view! { <output class=class id=id aria-describedby=notes tabindex="-1">{content}</output> },
            )
        }
    }
}

pub(crate) fn value_view(field: &Field, value: &Value, look: &Look, settings: Settings) -> AnyView {
    if look.is_hidden() {
        return nothing();
    }
    let code = settings.locale().show(field, value, &settings.words());
    let (href, text) = (link(field.kind(), &code), notice::text(look.arrange(code)));
    match href {
        Some(href) => {
            view! { <a href=href rel="external noopener noreferrer" target="_blank">{text}</a> }
                .into_any()
        }
        None => text,
    }
}

/// The scheme is ours to choose, and an address can't add a subject or a recipient.
fn link(kind: FieldKind, text: &str) -> Option<String> {
    let is_made_of = |others: &str| {
        !text.is_empty()
            && text.chars().all(|letter| letter.is_ascii_alphanumeric() || others.contains(letter))
    };
    let starts_with = |scheme: &str| {
        text.get(..scheme.len()).is_some_and(|start| start.eq_ignore_ascii_case(scheme))
    };
    match kind {
        FieldKind::Url if starts_with("https://") || starts_with("http://") => Some(text.into()),
        FieldKind::Email if is_made_of("@.-_+'") => Some(format!("mailto:{text}")),
        FieldKind::Phone if is_made_of("+-.() ") => Some(format!("tel:{}", text.replace(' ', ""))),
        _ => None,
    }
}
