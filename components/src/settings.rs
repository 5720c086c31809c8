//! What every component beneath a point in the page shares: locale, words and theme.

use std::time::Duration;

use leptos::prelude::*;

use crate::{
    lazy_signal::LazySignal,
    locale::Locale,
    theme,
    words::{Phrase, Words},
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
    pub locale: Option<LazySignal<Locale>>,
    pub words: Option<LazySignal<Words>>,
    pub sending: Sending,
    pub is_unstyled: bool,
}

impl Settings {
    /// The nearest settings, for a component that draws.
    pub fn here() -> Self {
        let settings = use_context::<Self>().unwrap_or_default();
        if !settings.is_unstyled {
            theme::install_common();
        }
        settings
    }

    /// Adds the styles of a feature that not every page has.
    pub fn style(self, id: &str, css: &str) {
        if !self.is_unstyled {
            theme::install(id, css);
        }
    }

    pub fn locale(self) -> Locale {
        self.locale.and_then(LazySignal::get).unwrap_or_default()
    }

    pub fn words(self) -> Words {
        self.words.and_then(LazySignal::get).unwrap_or_default()
    }

    pub fn say(self, word: impl Into<Phrase>, values: &[&str]) -> String {
        self.fill(word.into(), values)
    }

    fn fill(self, word: Phrase, values: &[&str]) -> String {
        self.words().say(word, values)
    }

    /// A word for a view, which follows a change of language.
    pub fn word(self, word: impl Into<Phrase>) -> Signal<String> {
        self.follow(word.into())
    }

    fn follow(self, word: Phrase) -> Signal<String> {
        Signal::derive(move || self.say(word, &[]))
    }
}

/// The locale of the nearest [`FormSettings`](crate::FormSettings), or else the browser's.
pub fn use_locale() -> Signal<Locale> {
    let settings = use_context::<Settings>().unwrap_or_default();
    Signal::derive(move || settings.locale())
}
