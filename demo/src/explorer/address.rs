//! What the explorer's address says, and links to other places in it.

use leptos_dataset_ui::prelude::*;
use leptos_router::{location::Url, params::ParamsMap};

use crate::connector::Connector;

/// In place of a key. No key's literal reads so.
pub const NEW: &str = "new";

/// What one client is made from.
#[derive(Clone, PartialEq)]
pub struct Target {
    pub root: String,
    pub connector: Connector,
    pub company: String,
}

#[derive(Clone, PartialEq)]
pub struct Address {
    pub target: Target,
    pub locale: String,
    /// Collections are read in windows.
    pub is_paged: bool,
    pub set: Option<String>,
    pub key: Option<Key>,
}

impl Address {
    pub fn read(query: &ParamsMap) -> Self {
        let given = |name| query.get_str(name).filter(|text| !text.is_empty());
        let connector = given("protocol").and_then(Connector::named).unwrap_or(Connector::Plain);
        let root = given("service").unwrap_or(connector.root()).into();
        Self {
            target: Target {
                root,
                connector,
                company: given("company").unwrap_or_default().into(),
            },
            locale: given("locale").unwrap_or_default().into(),
            is_paged: given("paged") == Some("true"),
            set: given("set").map(String::from),
            key: given("key").map(Key::from_literal),
        }
    }

    pub fn of_service(&self) -> String {
        let Target { root, connector, company } = &self.target;
        let mut link =
            format!("/explore?service={}&protocol={}", Url::escape(root), connector.name());
        let paged = if self.is_paged { "true" } else { "" };
        for (name, value) in [("company", &**company), ("locale", &self.locale), ("paged", paged)] {
            if !value.is_empty() {
                link += &format!("&{name}={}", Url::escape(value));
            }
        }
        link
    }

    pub fn of_set(&self, set: &str) -> String {
        format!("{}&set={}", self.of_service(), Url::escape(set))
    }
}
