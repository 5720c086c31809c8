//! What every component beneath a point in the page shares: locale, words, editors and theme.

use std::time::Duration;

use leptos::{context::Provider, prelude::*};

use crate::{
    editor::Editors,
    locale::Locale,
    theme,
    words::{Word, Words},
};

/// When typed text goes to the server.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sending {
    /// On leaving the field, on Enter and on Save.
    #[default]
    OnLeave,
    /// Also whenever typing pauses for this long.
    AfterPause(Duration),
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Settings {
    locale: Option<Signal<Locale>>,
    words: Option<Signal<Words>>,
    editors: Option<StoredValue<Editors>>,
    pub sending: Sending,
    is_unstyled: bool,
}

impl Settings {
    /// The nearest settings, for a component that draws.
    pub fn here() -> Self {
        let settings = use_context::<Self>().unwrap_or_default();
        if !settings.is_unstyled {
            theme::install();
        }
        settings
    }

    pub fn locale(self) -> Locale {
        self.locale.and_then(|locale| locale.try_get()).unwrap_or_default()
    }

    pub fn words(self) -> Words {
        self.words.and_then(|words| words.try_get()).unwrap_or_default()
    }

    pub fn editors(self) -> Editors {
        self.editors.and_then(|editors| editors.try_get_value()).unwrap_or_default()
    }

    pub fn say(self, word: Word, values: &[&str]) -> String {
        self.words().say(word, values)
    }

    /// A word for a view, which follows a change of language.
    pub fn word(self, word: Word) -> Signal<String> {
        Signal::derive(move || self.say(word, &[]))
    }
}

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
    let editors = editors.map(|editors| StoredValue::new(editors.over(outer.editors())));
    let settings = Settings {
        locale: locale.or(outer.locale),
        words: words.or(outer.words),
        editors: editors.or(outer.editors),
        sending: sending.unwrap_or(outer.sending),
        is_unstyled: stylesheet.map_or(outer.is_unstyled, |stylesheet| !stylesheet),
    };
    view! { <Provider value=settings>{children()}</Provider> }
}

/// The locale of the nearest [`FormSettings`], or else the browser's.
pub fn use_locale() -> Signal<Locale> {
    let settings = use_context::<Settings>().unwrap_or_default();
    Signal::derive(move || settings.locale())
}
