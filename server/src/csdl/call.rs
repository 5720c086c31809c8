//! One request to one service, with what its headers and options ask for.

use super::{products::Habits, query};
use crate::{batch::Request, settings::Settings};

pub struct Call<'a> {
    request: &'a Request,
    /// The path of the service root, ending in a slash.
    root: &'a str,
    settings: &'a Settings,
    habits: &'a dyn Habits,
    options: query::Options,
}

impl<'a> Call<'a> {
    pub fn new(
        request: &'a Request,
        root: &'a str,
        settings: &'a Settings,
        habits: &'a dyn Habits,
    ) -> Self {
        Self { options: query::options(&request.query), request, root, settings, habits }
    }

    pub fn request(&self) -> &'a Request {
        self.request
    }

    pub fn root(&self) -> &'a str {
        self.root
    }

    pub fn settings(&self) -> &'a Settings {
        self.settings
    }

    pub fn habits(&self) -> &'a dyn Habits {
        self.habits
    }

    pub fn options(&self) -> &[(String, String)] {
        &self.options
    }

    pub fn option(&self, name: &str) -> Option<&str> {
        self.options.iter().find(|(known, _)| known == name).map(|(_, value)| value.as_str())
    }

    /// A preference's value, without its quotes.
    pub fn prefers(&self, name: &str) -> Option<&'a str> {
        let headers =
            self.request.headers.get_all("prefer").iter().filter_map(|it| it.to_str().ok());
        let mut preferences = headers.flat_map(|header| crate::wire::query::split(header, ','));
        preferences.find_map(|it| Some(it.strip_prefix(name)?.strip_prefix('=')?.trim_matches('"')))
    }

    pub fn page_size(&self) -> Option<usize> {
        self.prefers("odata.maxpagesize")?.parse().ok().filter(|size| *size > 0)
    }

    /// Whether this header makes long numbers strings.
    pub fn quotes_numbers(&self, header: &str) -> bool {
        let value = self.request.header(header).unwrap_or_default();
        value.to_ascii_lowercase().contains("ieee754compatible=true")
    }

    pub fn url(&self, relative: &str) -> String {
        let host = self.request.header("x-forwarded-host").or(self.request.header("host"));
        match host.filter(|_| self.settings.absolute_ids || self.habits.gives_absolute_urls()) {
            Some(host) => format!("http://{host}{}{relative}", self.root),
            None => format!("{}{relative}", self.root),
        }
    }
}
