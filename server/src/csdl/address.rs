//! What a URL's path leads to.

use std::sync::Arc;

use super::{
    fault::{Cause, Fault},
    model::{Kind, Model, Navigation, Property, Restrictions, TypeId},
    store::{Home, Row, Store},
    value::{Record, Value},
};
use crate::wire::query::split;

/// This also bounds how deeply rows can come to be contained.
const MAX_SEGMENTS: usize = 32;

pub enum Resource {
    Many(Vec<Arc<Row>>),
    One(Arc<Row>),
    /// A key that no row has.
    Missing(Vec<Value>),
    /// A navigation to one row, which leads to none.
    Nothing,
}

/// What follows the rows in the path.
pub enum Ending<'m> {
    Rows,
    Reference,
    Count,
    /// With its path in the row, and whether `$value` follows.
    Property(&'m Property, String, bool),
    Operation(String),
}

pub struct Address<'m> {
    resource: Resource,
    ending: Ending<'m>,
    /// The type that the set or the navigation declares, and that after any cast.
    declared: TypeId,
    kind: TypeId,
    home: Option<Home>,
    via: Option<(Arc<Row>, &'m Navigation)>,
    restrictions: Restrictions<'m>,
    is_keyed: bool,
}

impl<'m> Address<'m> {
    /// The path is decoded, and relative to the service root.
    pub fn resolve(model: &'m Model, store: &Store, path: &str) -> Result<Self, Fault> {
        let mut segments = split(path, '/').into_iter();
        if segments.len() > MAX_SEGMENTS {
            return Err(Fault::malformed("The path is too long."));
        }
        let (name, key) = name_and_key(segments.next().unwrap_or_default())?;
        let set = model.set_named(name).ok_or_else(|| match model.is_operation(name) {
            true => not_served(name),
            false => Cause::NotFound.fault(format!("There is no entity set '{name}'.")),
        })?;
        if let Some(companies) = model.companies().filter(|companies| *companies != set) {
            let companies = model.set(companies).name();
            return Err(Fault::malformed(format!("Name a company: {companies}(<key>)/{name}.")));
        }
        let (home, kind) = (Home::Set(set, None), model.set(set).kind());
        let mut address = Self {
            resource: resource(store.at(home), !store.holds_one(home)),
            ending: Ending::Rows,
            declared: kind,
            kind,
            home: Some(home),
            via: None,
            restrictions: Restrictions::of(model, set),
            is_keyed: false,
        };
        address.pick(model, key)?;
        for segment in segments {
            address.step(model, store, segment)?;
        }
        Ok(address)
    }

    fn step(&mut self, model: &'m Model, store: &Store, segment: &str) -> Result<(), Fault> {
        let lost = || Cause::NotFound.fault(format!("The path can't go on to '{segment}'."));
        let (name, key) = name_and_key(segment)?;
        let is_list = matches!(self.resource, Resource::Many(_));
        self.ending = match (&self.ending, segment) {
            (Ending::Rows, "$ref") => Ending::Reference,
            (Ending::Rows, "$count") if is_list => Ending::Count,
            (Ending::Rows, _) if model.is_operation(name) && name.contains('.') => {
                Ending::Operation(name.into())
            }
            (Ending::Rows, _) => {
                if let Some(kind) = model.cast(self.kind, name) {
                    self.narrow(model, kind)?;
                    return self.pick(model, key);
                }
                if is_list {
                    return Err(lost());
                }
                let row = self.row()?.clone();
                if let Some(navigation) = model.navigation_named(self.kind, name) {
                    self.follow(store, row, navigation)?;
                    return self.pick(model, key);
                }
                Ending::Property(
                    model.property(self.kind, segment).ok_or_else(lost)?,
                    name.into(),
                    false,
                )
            }
            (Ending::Property(property, path, false), _) if !property.is_list() => {
                match (property.kind(), segment) {
                    (Kind::Complex(kind), _) => {
                        let inner = model.property(*kind, segment).ok_or_else(lost)?;
                        Ending::Property(inner, format!("{path}/{name}"), false)
                    }
                    (_, "$value") => Ending::Property(property, path.clone(), true),
                    _ => return Err(lost()),
                }
            }
            _ => return Err(lost()),
        };
        Ok(())
    }

    fn follow(
        &mut self,
        store: &Store,
        from: Arc<Row>,
        navigation: &'m Navigation,
    ) -> Result<(), Fault> {
        self.restrictions = self.restrictions.through(navigation)?;
        self.resource = resource(store.follow(&from, navigation), navigation.is_list());
        self.home = store.destination(&from, navigation);
        (self.declared, self.kind) = (navigation.target(), navigation.target());
        (self.via, self.is_keyed) = (Some((from, navigation)), false);
        Ok(())
    }

    fn narrow(&mut self, model: &Model, kind: TypeId) -> Result<(), Fault> {
        self.kind = kind;
        match &mut self.resource {
            Resource::Many(rows) => rows.retain(|row| model.is_a(row.record().kind(), kind)),
            Resource::One(row) if !model.is_a(row.record().kind(), kind) => {
                return Err(
                    Cause::NotFound.fault(format!("The row is not a {}.", model.name(kind)))
                );
            }
            _ => {}
        }
        Ok(())
    }

    fn pick(&mut self, model: &Model, predicate: Option<&str>) -> Result<(), Fault> {
        let Some(predicate) = predicate else { return Ok(()) };
        let Resource::Many(rows) = &self.resource else {
            return Err(Fault::malformed(format!(
                "({predicate}) follows what is not a collection."
            )));
        };
        self.restrictions.allow_option("IndexableByKey", "a key")?;
        let key = key_values(model, self.kind, predicate).ok_or_else(|| {
            let names: Vec<_> = model.key(self.kind).iter().map(|part| part.name()).collect();
            let (kind, names) = (model.name(self.kind), names.join(", "));
            Fault::malformed(format!("({predicate}) is not a key of {kind}, which has {names}."))
        })?;
        let found = rows.iter().find(|row| row.record().key(model).into_iter().eq(&key));
        self.resource = found.cloned().map_or(Resource::Missing(key), Resource::One);
        self.is_keyed = true;
        Ok(())
    }

    pub fn resource(&self) -> &Resource {
        &self.resource
    }

    pub fn row(&self) -> Result<&Arc<Row>, Fault> {
        match &self.resource {
            Resource::One(row) => Ok(row),
            Resource::Many(_) => Err(Fault::wrong_method()),
            Resource::Nothing => Err(Cause::NotFound.fault("The navigation leads to no row.")),
            Resource::Missing(key) => {
                let key: Vec<_> = key.iter().map(Value::to_string).collect();
                let list =
                    self.via.as_ref().map_or(self.restrictions.set_name(), |(_, it)| it.name());
                Err(Cause::NotFound
                    .fault(format!("{list} has no row with the key {}.", key.join(", "))))
            }
        }
    }

    /// The row and the one before it in the path, in which per-row restrictions are looked up.
    pub fn records(&self) -> Vec<&Record> {
        let rows = self.row().ok().into_iter().chain(self.via.as_ref().map(|(row, _)| row));
        rows.map(|row| row.record()).collect()
    }

    pub fn ending(&self) -> &Ending<'m> {
        &self.ending
    }

    pub fn declared(&self) -> TypeId {
        self.declared
    }

    pub fn kind(&self) -> TypeId {
        self.kind
    }

    pub fn home(&self) -> Option<Home> {
        self.home
    }

    /// The last navigation, and the row that it left.
    pub fn via(&self) -> Option<(&Arc<Row>, &'m Navigation)> {
        self.via.as_ref().map(|(row, navigation)| (row, *navigation))
    }

    pub fn restrictions(&self) -> &Restrictions<'m> {
        &self.restrictions
    }

    pub fn is_keyed(&self) -> bool {
        self.is_keyed
    }
}

pub fn not_served(operation: &str) -> Fault {
    Cause::NotImplemented
        .fault(format!("The model has {operation}, but does not say what it does."))
}

fn resource(mut rows: Vec<Arc<Row>>, is_list: bool) -> Resource {
    if is_list { Resource::Many(rows) } else { rows.pop().map_or(Resource::Nothing, Resource::One) }
}

fn name_and_key(segment: &str) -> Result<(&str, Option<&str>), Fault> {
    let Some((name, rest)) = segment.split_once('(') else { return Ok((segment, None)) };
    let unclosed = || Fault::malformed(format!("'{segment}' has no closing parenthesis."));
    Ok((name, Some(rest.strip_suffix(')').ok_or_else(unclosed)?)))
}

fn key_values(model: &Model, kind: TypeId, predicate: &str) -> Option<Vec<Value>> {
    let (parts, given) = (model.key(kind), split(predicate, ','));
    let values = parts.iter().map(|part| {
        let named = given.iter().find_map(|it| it.strip_prefix(part.name())?.strip_prefix('='));
        let token = named.or((parts.len() == 1).then_some(predicate))?;
        model.property(kind, part.path())?.kind().literal(token)
    });
    values.collect::<Option<_>>().filter(|_| given.len() == parts.len())
}
