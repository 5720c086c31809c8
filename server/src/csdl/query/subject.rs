//! Reads query options, and refuses what the model or the product rules out.

use super::{
    Expansion, Query, allowed, filter, form_pairs,
    path::{Path, Step},
    search::Search,
};
use crate::{
    csdl::{
        fault::Fault,
        model::{Kind, Model, Navigation, Restrictions, TypeId},
        products::Habits,
    },
    wire::query::split,
};

const MAX_EXPAND_DEPTH: usize = 8;
/// In a batch nothing else bounds a URL.
const MAX_LENGTH: usize = 32_768;
/// Each option, with the term by which a model turns it off.
const OPTIONS: [(&str, &str); 8] = [
    ("$select", "SelectSupport/Supported"),
    ("$expand", "ExpandRestrictions/Expandable"),
    ("$filter", "FilterRestrictions/Filterable"),
    ("$orderby", "SortRestrictions/Sortable"),
    ("$search", "SearchRestrictions/Searchable"),
    ("$count", "CountRestrictions/Countable"),
    ("$top", "TopSupported"),
    ("$skip", "SkipSupported"),
];

/// The rows that a query is about.
pub struct Subject<'a, 'm> {
    model: &'m Model,
    habits: &'a dyn Habits,
    kind: TypeId,
    restrictions: Restrictions<'m>,
    depth: usize,
}

impl<'a, 'm> Subject<'a, 'm> {
    pub fn new(
        model: &'m Model,
        habits: &'a dyn Habits,
        kind: TypeId,
        restrictions: Restrictions<'m>,
    ) -> Self {
        Self { model, habits, kind, restrictions, depth: 0 }
    }

    pub fn query(&self, options: &[(String, String)], is_list: bool) -> Result<Query<'m>, Fault> {
        let mut query = Query::default();
        for (name, value) in options {
            let is_outer = ["$skiptoken", "$id"].contains(&name.as_str())
                || (name == "$format" && value.contains("json"))
                || !name.starts_with('$');
            if self.depth == 0 && is_outer {
                continue;
            }
            let known = OPTIONS.iter().find(|(known, _)| known == name);
            let (_, term) =
                known.ok_or_else(|| Fault::malformed(format!("{name} is not supported.")))?;
            if query.has(name) {
                return Err(Fault::malformed(format!("{name} is given twice.")));
            }
            if !is_list && !["$select", "$expand"].contains(&name.as_str()) {
                return Err(Fault::malformed(format!(
                    "{name} applies only to reading a collection."
                )));
            }
            query.given.push(name.clone());
            self.restrictions.allow_option(term, name)?;
            if self.habits.heeds_option(self.restrictions.set_name(), name, value)? {
                self.read(&mut query, name, value)?;
            }
        }
        if is_list && self.depth == 0 {
            allowed::listing(query.filter.as_ref(), &self.restrictions)?;
        }
        Ok(query)
    }

    fn read(&self, query: &mut Query<'m>, name: &str, value: &str) -> Result<(), Fault> {
        let invalid = || Fault::malformed(format!("'{value}' is not valid for {name}."));
        let items = || Some(split(value, ',')).filter(|it| !it.is_empty()).ok_or_else(invalid);
        match name {
            _ if value.len() > MAX_LENGTH => Err(Fault::malformed(format!("{name} is too long.")))?,
            "$select" => query.select = self.select(&items()?)?,
            "$expand" => query.expand = self.expand(&items()?)?,
            "$top" => query.top = Some(value.parse().map_err(|_| invalid())?),
            "$skip" => query.skip = value.parse().map_err(|_| invalid())?,
            "$count" => query.count = value.parse().map_err(|_| invalid())?,
            "$search" => query.search = Some(Search::parse(value, &self.restrictions)?),
            "$filter" => {
                let filter = filter::condition(self.model, self.kind, value)?;
                allowed::filter(&filter, &self.restrictions)?;
                self.habits.vet_filter(&filter)?;
                query.filter = Some(filter);
            }
            _ => {
                for item in items()? {
                    let descending = item.strip_suffix(" desc");
                    let text = descending.or(item.strip_suffix(" asc")).unwrap_or(item);
                    let key = filter::sort_key(self.model, self.kind, text)?;
                    allowed::sort(&key, descending.is_some(), &self.restrictions)?;
                    query.order_by.push((key, descending.is_some()));
                }
            }
        }
        Ok(())
    }

    fn select(&self, items: &[&str]) -> Result<Vec<Path<'m>>, Fault> {
        let mut paths = Vec::new();
        for item in items.iter().filter(|item| **item != "*") {
            let path = Path::parse(self.model, Kind::Complex(self.kind), item)?;
            let mut inner = path.steps().iter().rev().skip(1);
            if inner.any(|step| matches!(step, Step::Navigation(_)))
                || path.steps().last().and_then(Step::name).is_none()
            {
                return Err(Fault::malformed(format!("'{item}' can't be selected; try $expand.")));
            }
            paths.push(path);
        }
        Ok(if items.contains(&"*") { Vec::new() } else { paths })
    }

    fn expand(&self, items: &[&str]) -> Result<Vec<Expansion<'m>>, Fault> {
        if self.depth >= MAX_EXPAND_DEPTH {
            return Err(Fault::malformed("$expand is nested too deeply."));
        }
        let every: Vec<_> = self.model.navigations(self.kind).map(Navigation::name).collect();
        let mut expansions = Vec::<Expansion>::new();
        for item in if items == ["*"] { &every } else { items } {
            let next = self.expansion(item)?;
            if expansions.iter().any(|it| it.navigation.id() == next.navigation.id()) {
                return Err(Fault::malformed(format!(
                    "{} is expanded twice.",
                    next.navigation.name()
                )));
            }
            let levels = "ExpandRestrictions/MaxLevels";
            if self.restrictions.text(levels).parse().is_ok_and(|most| next.query.depth() >= most) {
                return Err(self.restrictions.refuse(levels, "an $expand this deep"));
            }
            expansions.push(next);
        }
        Ok(expansions)
    }

    fn expansion(&self, item: &str) -> Result<Expansion<'m>, Fault> {
        let invalid = || Fault::malformed(format!("'{item}' can't be expanded."));
        let (path, options) = match item.split_once('(') {
            Some((path, rest)) => (path, rest.strip_suffix(')').ok_or_else(invalid)?),
            None => (item, ""),
        };
        let (holder, navigation) =
            match Path::parse(self.model, Kind::Complex(self.kind), path)?.steps() {
                [Step::Navigation(navigation)] => (self.kind, *navigation),
                [Step::Cast(holder), Step::Navigation(navigation)] => (*holder, *navigation),
                _ => return Err(invalid()),
            };
        self.restrictions
            .allow_path("ExpandRestrictions/NonExpandableProperties", navigation.name())?;
        let restrictions = self.restrictions.through(navigation)?;
        let subject =
            Self { kind: navigation.target(), restrictions, depth: self.depth + 1, ..*self };
        let query =
            subject.query(&form_pairs(split(options, ';'), str::to_owned), navigation.is_list())?;
        Ok(Expansion { holder, navigation, query })
    }
}
