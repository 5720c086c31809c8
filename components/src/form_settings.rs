//! The component that sets what the components inside it share.

use leptos::{context::Provider, prelude::*};

use crate::{
    editor::Editors,
    lazy_signal::LazySignal,
    locale::Locale,
    settings::{Sending, Settings},
    words::Words,
};

/// Sets the locale, words, editors and theme of the components inside it. What it leaves out comes
/// from the `FormSettings` around it, if there is one.
#[component]
pub fn FormSettings(
    /// How numbers and dates are shown and read. The default is the browser's locale.
    #[prop(optional, into)]
    locale: Option<Signal<Locale>>,
    /// Replacements for the library's own words.
    #[prop(optional, into)]
    words: Option<Signal<Words>>,
    /// Replacements for the editors of whole kinds of field.
    #[prop(optional)]
    editors: Option<Editors>,
    /// When typed text goes to the server.
    #[prop(optional)]
    sending: Option<Sending>,
    /// With `false`, the components inside do not put the theme into the page.
    #[prop(optional)]
    stylesheet: Option<bool>,
    children: Children,
) -> impl IntoView {
    let outer = use_context::<Settings>().unwrap_or_default();
    let words = words.map(|words| Memo::new(move |_| words.get().over(&outer.words())).into());
    let editors = editors.unwrap_or_default().over(use_context().unwrap_or_default());
    let settings = Settings {
        locale: locale.map(LazySignal::new).or(outer.locale),
        words: words.map(LazySignal::new).or(outer.words),
        sending: sending.unwrap_or(outer.sending),
        is_unstyled: stylesheet.map_or(outer.is_unstyled, |stylesheet| !stylesheet),
    };
    view! { <Provider value=settings><Provider value=editors>{children()}</Provider></Provider> }
}
