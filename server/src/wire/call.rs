//! One request to one of the services.

use axum::{
    body::Bytes,
    http::{HeaderMap, Method, StatusCode},
};

use super::{
    dialect::Dialect,
    erpnet_names::{self, OLD_CUSTOMERS},
};
use crate::{
    domain::{model::Set, row::RowId},
    folder::Folder,
    refusal::Refusal,
    settings::Settings,
};

pub struct Call<'a> {
    pub dialect: Dialect,
    pub settings: &'a Settings,
    /// What ErpNet serves in place of the sales domain.
    pub folder: Option<&'a Folder>,
    pub method: Method,
    /// The path of the service root, ending in a slash.
    pub root: String,
    /// The rest of the path, percent-decoded.
    pub path: String,
    pub query: &'a str,
    pub headers: &'a HeaderMap,
    pub body: Bytes,
}

impl Call<'_> {
    /// A header that is not text reads as empty: present, and matching nothing.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.get(name).map(|value| value.to_str().unwrap_or_default())
    }

    /// Each as `name=value`.
    pub fn cookies(&self) -> impl Iterator<Item = &str> {
        let jars = self.headers.get_all("cookie").iter().filter_map(|jar| jar.to_str().ok());
        jars.flat_map(|jar| jar.split(';')).map(str::trim)
    }

    pub fn prefers(&self, preference: &str) -> bool {
        let lists = self.headers.get_all("prefer").iter().filter_map(|list| list.to_str().ok());
        lists.flat_map(|list| list.split(',')).any(|it| it.trim().eq_ignore_ascii_case(preference))
    }

    /// The bearer token; empty for the anonymous login.
    pub fn login(&self) -> &str {
        match self.header("authorization").and_then(|value| value.split_once(' ')) {
            Some((scheme, token)) if scheme.eq_ignore_ascii_case("bearer") => token.trim(),
            _ => "",
        }
    }

    pub fn authorize(&self) -> Result<(), Refusal> {
        if self.settings.token.as_deref().is_some_and(|token| token != self.login()) {
            let message = "The bearer token is missing or wrong.";
            return Err(Refusal::new(StatusCode::UNAUTHORIZED, "Unauthorized", message));
        }
        Ok(())
    }

    pub fn require(&self, method: Method) -> Result<(), Refusal> {
        if self.method == method { Ok(()) } else { Err(Refusal::wrong_method()) }
    }

    /// An empty body reads as `{}`.
    pub fn json<'b, T: serde::Deserialize<'b>>(&'b self) -> Result<T, Refusal> {
        serde_json::from_slice(if self.body.is_empty() { b"{}" } else { &self.body })
            .map_err(|error| Refusal::malformed(format!("The body can't be read: {error}.")))
    }

    /// Has no host unless the settings ask for one: behind a proxy ours is not the page's.
    pub fn url(&self, relative: &str) -> String {
        match self.header("x-forwarded-host").or(self.header("host")) {
            host if self.settings.absolute_ids => {
                format!("http://{}{}{relative}", host.unwrap_or("127.0.0.1"), self.root)
            }
            _ => format!("{}{relative}", self.root),
        }
    }

    /// The service's sets, each under all of its names.
    pub fn sets(&self) -> Vec<(&'static str, Set)> {
        let named = |&set| self.dialect.set_names(set).map(move |name| (name, set));
        self.known_sets().iter().filter(|set| set.is_served()).flat_map(named).collect()
    }

    /// Includes the sets that a folder names but lacks.
    pub fn known_sets(&self) -> &[Set] {
        match (self.dialect, self.folder) {
            (Dialect::ErpNet, Some(folder)) => &folder.sets,
            (Dialect::ErpNet, None) => &erpnet_names::SETS,
            _ => &Set::SHARED,
        }
    }

    pub fn set(&self, name: &str) -> Result<Set, Refusal> {
        let found = self.sets().into_iter().find(|(known, _)| *known == name);
        found.map(|(_, set)| set).ok_or_else(|| Refusal::no_set(name))
    }

    /// Whether the path begins with the customers' obsolete name.
    pub fn names_old_set(&self) -> bool {
        self.folder.is_none() && self.path.split(['(', '/']).next() == Some(OLD_CUSTOMERS)
    }

    /// A reply calls a set what the request called it.
    pub fn set_name(&self, set: Set) -> &'static str {
        match set {
            Set::Customer if self.names_old_set() => OLD_CUSTOMERS,
            _ => self.dialect.set_name(set),
        }
    }

    /// A row's address relative to the service root.
    pub fn address(&self, (set, key): RowId) -> String {
        format!("{}({key})", self.set_name(set))
    }

    pub fn entity_id(&self, row: RowId) -> String {
        if self.settings.absolute_ids { self.url(&self.address(row)) } else { self.address(row) }
    }
}
