//! What the Capabilities vocabulary rules out for the rows at the end of a path.

use super::{
    Model, Navigation, SetId, Tie,
    terms::{Note, Terms},
};
use crate::csdl::{
    fault::{Cause, Fault},
    value::{Record, Value},
};

#[derive(Clone)]
pub struct Restrictions<'m> {
    model: &'m Model,
    /// The most specific first.
    layers: Vec<&'m Terms>,
    /// The last set on the path, and the navigations since, each with a slash after it.
    set: SetId,
    prefix: String,
    is_dead_end: bool,
    /// Those of the row that the last navigation left.
    source: Option<Box<Self>>,
}

impl<'m> Restrictions<'m> {
    pub fn of(model: &'m Model, set: SetId) -> Self {
        let layers = vec![&model.set(set).terms];
        Self { model, layers, set, prefix: String::new(), is_dead_end: false, source: None }
    }

    /// For the rows at the other end, if the navigation may be followed.
    pub fn through(&self, navigation: &'m Navigation) -> Result<Self, Fault> {
        let (model, set) = (self.model, self.model.set(self.set));
        let path = format!("{}{}", self.prefix, navigation.name());
        let entries = set.terms.get("NavigationRestrictions/RestrictedProperties");
        let mut entries = entries.into_iter().flat_map(Note::items).filter_map(Note::record);
        let entry =
            entries.find(|it| it.get("NavigationProperty").is_some_and(|it| it.text() == path));
        let navigability = entry.and_then(|entry| entry.get("Navigability"));
        let navigability = navigability.or(self.note("NavigationRestrictions/Navigability"));
        let navigability = navigability.map_or("", Note::text);
        if self.is_dead_end || navigability.ends_with("/None") {
            let message = format!("The model rules out following {path} (NavigationRestrictions).");
            return Err(Fault::malformed(message));
        }
        let destination = model.destination(self.set, &self.prefix, navigation);
        // Beneath a company, a contained list is described by the set of its name.
        let namesake = model.companies.and_then(|_| model.set_named(navigation.name()));
        let namesake = namesake.filter(|_| navigation.tie() == Tie::Contains);
        let of_set = destination.or(namesake).map(|set| &model.set(set).terms);
        let layers = [entry, set.terms_beneath.get(&path), Some(navigation.terms()), of_set];
        Ok(Self {
            model,
            layers: layers.into_iter().flatten().collect(),
            set: destination.unwrap_or(self.set),
            prefix: if destination.is_some() { String::new() } else { path + "/" },
            is_dead_end: navigability.ends_with("/Single"),
            source: Some(Box::new(Self { source: None, ..self.clone() })),
        })
    }

    /// The set in which the rows lie, or in which their container does.
    pub fn set_name(&self) -> &'m str {
        self.model.set(self.set).name()
    }

    pub fn flag(&self, term: &str) -> Option<bool> {
        if let Note::Flag(flag) = self.note(term)? { Some(*flag) } else { None }
    }

    /// Empty if the term is absent.
    pub fn text(&self, term: &str) -> &'m str {
        self.note(term).map_or("", Note::text)
    }

    pub fn list(&self, term: &str) -> Vec<&'m str> {
        self.note(term).into_iter().flat_map(Note::items).map(Note::text).collect()
    }

    /// The `AllowedExpressions` of a property in a filter; empty if it takes any.
    pub fn filter_shape(&self, path: &str) -> &'m str {
        let entries = self.note("FilterRestrictions/FilterExpressionRestrictions");
        let mut entries = entries.into_iter().flat_map(Note::items).filter_map(Note::record);
        let entry = entries.find(|it| it.get("Property").is_some_and(|it| it.text() == path));
        entry.and_then(|entry| entry.get("AllowedExpressions")).map_or("", Note::text)
    }

    pub fn allow_option(&self, term: &str, option: &str) -> Result<(), Fault> {
        if self.flag(term) == Some(false) { Err(self.refuse(term, option)) } else { Ok(()) }
    }

    /// Where the term is a path, the first of the rows that has such a property decides.
    pub fn allow_method(&self, term: &str, rows: &[&Record]) -> Result<(), Fault> {
        let allowed = match self.note(term) {
            Some(Note::Flag(flag)) => *flag,
            Some(Note::Path(path)) => {
                rows.iter().find_map(|row| row.find(path)) != Some(&Value::Boolean(false))
            }
            _ => true,
        };
        let refusal = || Cause::WrongMethod.fault(self.refuse(term, "this request").message());
        allowed.then_some(()).ok_or_else(refusal)
    }

    /// A write to `$ref` is an update of the row that the navigation leaves.
    pub fn allow_link(
        &self,
        unlinks: bool,
        navigation: &Navigation,
        from: &Record,
    ) -> Result<(), Fault> {
        let Some(source) = &self.source else { return Ok(()) };
        source.allow_method("UpdateRestrictions/Updatable", &[from])?;
        if unlinks {
            source.allow_path(
                "DeleteRestrictions/NonDeletableNavigationProperties",
                navigation.name(),
            )?;
        }
        source.allow_path("UpdateRestrictions/NonUpdatableNavigationProperties", navigation.name())
    }

    /// Refuses a path that the term lists, or one that leads through a listed path.
    pub fn allow_path(&self, term: &str, path: &str) -> Result<(), Fault> {
        let covers = |listed: &str| {
            path.strip_prefix(listed).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        if self.list(term).into_iter().any(covers) {
            return Err(self.refuse(term, path).at(path));
        }
        Ok(())
    }

    pub fn refuse(&self, term: &str, what: &str) -> Fault {
        let place = format!("{}/{}", self.set_name(), self.prefix);
        let place = place.trim_end_matches('/');
        Fault::malformed(format!("The model rules out {what} on {place} ({term})."))
    }

    fn note(&self, term: &str) -> Option<&'m Note> {
        let container = &self.model.terms;
        let defaults = container.get("DefaultCapabilities").and_then(Note::record);
        let mut layers = self.layers.iter().copied().chain(defaults).chain([container]);
        layers.find_map(|layer| layer.get(term))
    }
}
