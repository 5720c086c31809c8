//! Shows values, and reads typed text, by a locale. Formatting is for display only: a value that
//! the user did not type over keeps every digit.

mod clock;
mod date;
mod digits;
mod intl;
mod names;
mod number;
mod read;
mod show;
mod zone;

use std::sync::Arc;

use leptos::prelude::window;
use leptos_dataset::internal::is_browser;

pub(crate) use self::{
    digits::plain,
    intl::lower,
    show::{is_no_date, is_numeric, unit_of},
    zone::{start_of_day, to_local},
};

/// How numbers and dates are written. The default is the browser's locale.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locale(Arc<str>);

impl Locale {
    /// The locale with a BCP 47 tag, such as `"de-DE"`. With a malformed tag, and on a server,
    /// values show in OData's form.
    pub fn new(tag: &str) -> Self {
        Self(tag.into())
    }

    /// The tag.
    pub fn tag(&self) -> &str {
        &self.0
    }

    /// Which text of a multi-language value is shown and edited.
    pub(crate) fn language(&self) -> &str {
        self.0.split('-').next().filter(|language| !language.is_empty()).unwrap_or("en")
    }
}

impl Default for Locale {
    fn default() -> Self {
        thread_local! {
            static BROWSER: Locale = {
                let tag = is_browser().then(|| window().navigator().language()).flatten();
                Locale::new(tag.as_deref().unwrap_or("en"))
            };
        }
        BROWSER.with(Self::clone)
    }
}
