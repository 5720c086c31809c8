//! The property that a filter or a sort names, and whether the model lets it.

use super::{call::Call, dialect::Dialect};
use crate::{
    domain::{
        member::{Comparison, Member, Role},
        model::{Field, Kind, Set},
        row::Row,
        value::Value,
        view::View,
    },
    refusal::Refusal,
};

/// A property, perhaps reached through to-one navigations.
pub struct Path {
    through: Vec<&'static Field>,
    pub end: Member,
    /// It is an amount, a quantity or multi-language text under the vendor's own name.
    complex: bool,
}

impl Path {
    pub fn parse(call: &Call, mut set: Set, text: &str) -> Result<Self, Refusal> {
        let refused = || Refusal::malformed(format!("Rows can't be compared by '{text}'."));
        let erpnet = call.dialect == Dialect::ErpNet;
        let mut names = text.split('/');
        let last = names.next_back().unwrap_or_default();
        let mut through = Vec::new();
        for name in names {
            let member = call.dialect.member(set, name)?;
            let to_one = member.role == Role::Navigation && !member.kind().is_collection();
            set = member.kind().target().filter(|_| to_one).ok_or_else(refused)?;
            through.push(member.field);
        }
        let measured = last.strip_suffix("Value").filter(|_| erpnet);
        let measured = measured.and_then(|name| call.dialect.member(set, name).ok());
        let (mut end, number_only) = match (call.dialect.member(set, last), measured) {
            (Err(_), Some(member)) if member.kind().is_measured() => (member, true),
            (member, _) => (member?, false),
        };
        if call.names_old_set() {
            end.facts = end.facts.made_obsolete();
        }
        let complex = end.kind().is_measured() || matches!(end.kind(), Kind::Languages(_));
        // The vendor's own obsolete names are as limited as its others.
        let exempt = end.facts.obsolete && set.has_rules();
        let complex = complex && erpnet && !number_only && !exempt;
        match end.kind() {
            Kind::Children(..) | Kind::Part(Set::Contact) => Err(refused()),
            _ => Ok(Self { through, end, complex }),
        }
    }

    pub fn allow_sort(&self) -> Result<(), Refusal> {
        if self.end.facts.orderable {
            return Ok(());
        }
        Err(Refusal::malformed(format!("{} does not support $orderby.", self.end.name)))
    }

    pub fn allow_filter(&self, operator: &str, comparison: Comparison) -> Result<(), Refusal> {
        let Member { name, facts, .. } = &self.end;
        let problem = if self.complex && self.end.kind().is_measured() {
            format!("{name} is a complex value. Filter by {name}Value.")
        } else if self.complex && operator != "contains" {
            format!("{name} is multi-language text, which supports only contains.")
        } else if !facts.supports(comparison) {
            format!("{name} does not support '{operator}'. Its filters are: {}.", facts.filters)
        } else {
            return Ok(());
        };
        Err(Refusal::malformed(problem))
    }

    pub fn read<'a>(&self, row: &'a Row, view: View<'a>) -> Value {
        self.whole(row, view).comparable()
    }

    /// The texts in which a function looks: on ErpNet, those of every language.
    pub fn texts<'a>(&self, row: &'a Row, view: View<'a>) -> Vec<String> {
        match self.whole(row, view) {
            Value::Languages(texts) if self.complex => texts.into_values().collect(),
            text @ (Value::Languages(_) | Value::Text(_)) => vec![text.to_string()],
            _ => Vec::new(),
        }
    }

    fn whole<'a>(&self, row: &'a Row, view: View<'a>) -> Value {
        let row = self.through.iter().try_fold(row, |row, field| view.follow(row, field));
        row.map_or(Value::Null, |row| view.value(row, &self.end))
    }
}
