//! What the explorer's address says, and links to other places in it.

use leptos_dataset_ui::prelude::*;
use leptos_router::{location::Url, params::ParamsMap};

use crate::service::{self, Service};

#[derive(Clone, PartialEq)]
pub struct Address {
    pub root: String,
    pub service: Service,
    pub locale: String,
    pub set: Option<String>,
    pub key: Option<Key>,
}

impl Address {
    pub fn read(query: &ParamsMap) -> Self {
        let given = |name| query.get_str(name).filter(|text| !text.is_empty());
        let service = given("protocol").and_then(Service::named).unwrap_or(service::PLAIN);
        Self {
            root: given("service").unwrap_or(service.root).into(),
            service,
            locale: given("locale").unwrap_or_default().into(),
            set: given("set").map(String::from),
            key: given("key").map(Key::from_literal),
        }
    }

    pub fn of_service(&self) -> String {
        let link =
            format!("/explore?service={}&protocol={}", Url::escape(&self.root), self.service.name);
        if self.locale.is_empty() {
            link
        } else {
            format!("{link}&locale={}", Url::escape(&self.locale))
        }
    }

    pub fn of_set(&self, set: &str) -> String {
        format!("{}&set={}", self.of_service(), Url::escape(set))
    }
}
