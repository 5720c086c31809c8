//! Reads a request's body into a record, and the links and rows that go with it.

use serde_json::value::RawValue;

use crate::{
    csdl::{
        call::Call,
        fault::{Cause, Fault},
        model::{Kind, Model, Navigation, Property, TypeId},
        products::Occasion,
        query::path::{is_identifier, unknown},
        value::{Record, Value},
    },
    wire::json::Members,
};

const MAX_DEPTH: usize = 16;

/// What a body puts at the end of a navigation.
pub enum Related<'m> {
    Nothing,
    /// The URL of a row.
    Bound(String),
    New(Body<'m>),
}

pub struct Body<'m> {
    /// The old values with the new ones written over them.
    record: Record,
    written: Vec<&'m Property>,
    /// Each with its target in an error.
    related: Vec<(&'m Navigation, String, Related<'m>)>,
}

impl<'m> Body<'m> {
    pub fn record(&self) -> &Record {
        &self.record
    }

    pub fn written(&self) -> &[&'m Property] {
        &self.written
    }

    pub fn related(&self) -> impl Iterator<Item = (&'m Navigation, &str, &Related<'m>)> {
        self.related
            .iter()
            .map(|(navigation, target, related)| (*navigation, target.as_str(), related))
    }
}

#[derive(Clone, Copy)]
pub struct BodyReader<'a, 'm> {
    model: &'m Model,
    call: &'a Call<'a>,
    depth: usize,
}

impl<'a, 'm> BodyReader<'a, 'm> {
    pub fn new(model: &'m Model, call: &'a Call<'a>) -> Self {
        Self { model, call, depth: 0 }
    }

    /// With `old`, the body is an update of it.
    pub fn read(
        self,
        text: &[u8],
        declared: TypeId,
        old: Option<&Record>,
    ) -> Result<Body<'m>, Fault> {
        if self.depth > MAX_DEPTH {
            return Err(Fault::malformed("The body is nested too deeply."));
        }
        let inner = Self { depth: self.depth + 1, ..self };
        let Members(members) = serde_json::from_slice(text)
            .map_err(|error| Fault::malformed(format!("An object can't be read: {error}.")))?;
        let kind = self.kind(&members, declared, old)?;
        let old = old.filter(|old| old.kind() == kind);
        let occasion = if old.is_some() { Occasion::Update } else { Occasion::Create };
        let record = old.cloned().unwrap_or(Record::new(kind));
        let mut body = Body { record, written: Vec::new(), related: Vec::new() };
        for (member, raw) in members.iter().filter(|(name, _)| !name.starts_with('@')) {
            let (name, term) = member.split_once('@').unwrap_or((member, ""));
            let property = self.model.properties(kind).find(|it| **it.name() == *name);
            match (property, self.model.navigation_named(kind, name), term) {
                (_, Some(navigation), "" | "odata.bind") => {
                    inner.related(&mut body, navigation, raw, !term.is_empty())?;
                }
                (.., "odata.bind") => {
                    let message = format!("{} has no navigation '{name}'.", self.model.name(kind));
                    return Err(Fault::malformed(message).at(name));
                }
                (Some(property), _, "") => {
                    let value = inner.value(property, raw, body.record.get(name));
                    let taken =
                        value.and_then(|it| self.call.habits().take(property, it, occasion));
                    if let Some(value) = taken.map_err(|fault| fault.at(name))? {
                        body.record.insert(property.name(), value);
                        body.written.push(property);
                    }
                }
                (None, None, _) if !(self.model.is_open(kind) && is_identifier(name)) => {
                    return Err(unknown(self.model, kind, name).at(name));
                }
                (None, None, "") => body.record.insert(&name.into(), untyped(raw)),
                _ => {}
            }
        }
        Ok(body)
    }

    fn kind(
        self,
        members: &[(String, &RawValue)],
        declared: TypeId,
        old: Option<&Record>,
    ) -> Result<TypeId, Fault> {
        let named = members.iter().find(|(name, _)| name == "@odata.type").map(|(_, raw)| {
            let name = string(raw).unwrap_or_default();
            let kind = name.rsplit('#').next().and_then(|name| self.model.cast(declared, name));
            let base = self.model.name(declared);
            kind.ok_or_else(|| Fault::malformed(format!("{raw} is not {base} or derived from it.")))
        });
        match (named.transpose()?, old.map(Record::kind)) {
            (Some(named), Some(old)) if self.model.is_a(old, named) => Ok(old),
            // A complex value may be replaced by one of another type.
            (Some(_), Some(_)) if self.depth == 0 => {
                Err(Fault::malformed("A row can't change its type."))
            }
            // Without `@odata.type`, an update may name only what the declared type has.
            (None, Some(old)) => {
                let is_derived = |name: &&str| {
                    self.model.property(old, name).is_some()
                        && self.model.property(declared, name).is_none()
                };
                let Some(name) = members.iter().map(|(name, _)| name.as_str()).find(is_derived)
                else {
                    return Ok(old);
                };
                let message =
                    format!("{name} needs \"@odata.type\":\"#{}\".", self.model.name(old));
                Err(Fault::malformed(message).at(name))
            }
            (named, _) => match named.unwrap_or(declared) {
                kind if self.model.is_abstract(kind) => Err(Fault::malformed(format!(
                    "{} is abstract. Name a derived type in @odata.type.",
                    self.model.name(kind)
                ))),
                kind => Ok(kind),
            },
        }
    }

    fn related(
        self,
        body: &mut Body<'m>,
        navigation: &'m Navigation,
        raw: &RawValue,
        is_bind: bool,
    ) -> Result<(), Fault> {
        let name = navigation.name();
        let items =
            if navigation.is_list() { array(raw).map_err(|it| it.at(name))? } else { vec![raw] };
        for (index, item) in items.into_iter().enumerate() {
            let target = if navigation.is_list() { format!("{name}/{index}") } else { name.into() };
            let related =
                match if is_bind { string(item) } else { reference(item.get().as_bytes()) } {
                    Some(url) => Ok(Related::Bound(url)),
                    None if item.get() == "null" && !navigation.is_list() => Ok(Related::Nothing),
                    None if is_bind => Err(Fault::malformed("@odata.bind takes the URL of a row.")),
                    None => self
                        .read(item.get().as_bytes(), navigation.target(), None)
                        .map(Related::New),
                };
            let related = related.map_err(|fault| fault.at(&target))?;
            body.related.push((navigation, target, related));
        }
        Ok(())
    }

    fn value(self, property: &Property, raw: &RawValue, old: &Value) -> Result<Value, Fault> {
        if !property.is_list() {
            return self.item(property, raw, old);
        }
        let items =
            array(raw)?.into_iter().map(|item| match self.item(property, item, &Value::Null)? {
                Value::Null if !property.is_nullable() => Err(null(property.name())),
                value => Ok(value),
            });
        items.collect::<Result<_, _>>().map(Value::List)
    }

    fn item(self, property: &Property, raw: &RawValue, old: &Value) -> Result<Value, Fault> {
        let (kind, name) = (property.kind(), property.name());
        let value = match (kind, string(raw)) {
            _ if raw.get() == "null" => Some(Value::Null),
            (Kind::Complex(declared), _) => {
                let old = if let Value::Complex(old) = old { Some(old) } else { None };
                let Body { mut record, related, .. } =
                    self.read(raw.get().as_bytes(), *declared, old)?;
                if !related.is_empty() {
                    return Err(
                        Cause::NotImplemented.fault("Navigations in complex values aren't served.")
                    );
                }
                super::complete::values(self.model, self.call.habits(), &mut record)?;
                Some(Value::Complex(record))
            }
            (Kind::Untyped, _) => Some(untyped(raw)),
            (Kind::Spatial(_), _) => raw.get().starts_with('{').then(|| untyped(raw)),
            (Kind::Float, Some(text)) => {
                kind.parse(&text).filter(|it| matches!(it, Value::Text(_)))
            }
            (_, Some(text)) if kind.is_wide() && self.call.quotes_numbers("content-type") => {
                kind.parse(&text)
            }
            (_, text) if kind.is_number() || *kind == Kind::Boolean => {
                kind.parse(raw.get()).filter(|_| text.is_none())
            }
            (_, text) => text.and_then(|text| kind.parse(&text)),
        };
        match (value, property.max_length()) {
            (None, _) => {
                Err(Cause::Invalid.fault(format!("{raw} is not a valid value for {name}.")))
            }
            (Some(Value::Text(text)), Some(most)) if length(kind, &text) > most => {
                Err(Cause::Invalid.fault(format!("{name} may be at most {most} long.")))
            }
            (Some(value), _) => Ok(value),
        }
    }
}

fn length(kind: &Kind, text: &str) -> usize {
    if *kind == Kind::Binary {
        text.trim_end_matches('=').len() * 3 / 4
    } else {
        text.chars().count()
    }
}

pub fn null(name: &str) -> Fault {
    Cause::Invalid.fault(format!("{name} needs a value."))
}

/// The URL in `{"@odata.id": …}`, if the object has nothing but annotations.
pub fn reference(text: &[u8]) -> Option<String> {
    let Members(members) = serde_json::from_slice(text).ok()?;
    let (_, id) = members.iter().find(|(name, _)| name == "@odata.id")?;
    string(id).filter(|_| members.iter().all(|(name, _)| name.starts_with('@')))
}

fn string(raw: &RawValue) -> Option<String> {
    serde_json::from_str(raw.get()).ok()
}

fn array(raw: &RawValue) -> Result<Vec<&RawValue>, Fault> {
    serde_json::from_str(raw.get())
        .map_err(|_| Cause::Invalid.fault("A collection takes an array."))
}

fn untyped(raw: &RawValue) -> Value {
    let plain = [Kind::Boolean, Kind::Decimal].iter().find_map(|kind| kind.parse(raw.get()));
    match string(raw).map(Value::Text).or(plain) {
        None if raw.get() == "null" => Value::Null,
        value => value.unwrap_or_else(|| Value::Json(raw.get().into())),
    }
}
