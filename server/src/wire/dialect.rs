//! What each protocol calls the sets and their members.

use super::erpnet_names::{self, OLD_CUSTOMERS};
use crate::{
    domain::{
        member::{Member, Role},
        model::{Kind, Set},
    },
    refusal::Refusal,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    ErpNet,
    Workflow,
    Plain,
}

impl Dialect {
    pub fn set_name(self, set: Set) -> &'static str {
        let (workflow, plain) = match set {
            Set::Order => ("SalesOrder", "Orders"),
            Set::Line => ("SalesOrderLine", "OrderLines"),
            Set::Contact => ("OrderContact", "OrderContacts"),
            Set::Customer => ("Customer", "Customers"),
            Set::Product => ("Product", "Products"),
            _ => return erpnet_names::set_name(set),
        };
        match self {
            Self::ErpNet => erpnet_names::set_name(set),
            Self::Workflow => workflow,
            Self::Plain => plain,
        }
    }

    /// Every name of a set, the usual one first.
    pub fn set_names(self, set: Set) -> impl Iterator<Item = &'static str> {
        let old = (self == Self::ErpNet && set == Set::Customer).then_some(OLD_CUSTOMERS);
        [self.set_name(set)].into_iter().chain(old)
    }

    /// The name of the key, which also ends the name of each foreign key.
    pub fn key_name(self) -> &'static str {
        if self == Self::Workflow { "Guid" } else { "Id" }
    }

    pub fn members(self, set: Set) -> Vec<Member> {
        if self == Self::ErpNet {
            return erpnet_names::members(set);
        }
        let mut members = Vec::new();
        for field in set.fields().iter().filter(|field| !field.hidden) {
            // Only Plain has `$ref`, without which such a collection can't be edited.
            if self != Self::Plain && field.kind.is_collection() && !field.kind.is_owned() {
                continue;
            }
            if field.kind.is_reference() {
                let name = format!("{}{}", field.name, self.key_name());
                members.push(Member::new(name, Role::ForeignKey, field));
            }
            members.push(match field.kind {
                Kind::Key => Member::new(self.key_name(), Role::Key, field),
                kind if kind.target().is_some() => Member::new(field.name, Role::Navigation, field),
                _ => Member::new(field.name, Role::Value, field),
            });
            if self == Self::Workflow && field.name == set.title() {
                members.push(Member::new("Title", Role::Title, field));
            }
        }
        members
    }

    pub fn member(self, set: Set, name: &str) -> Result<Member, Refusal> {
        let member = self.members(set).into_iter().find(|member| member.name == name);
        member.ok_or_else(|| self.no_member(set, name))
    }

    pub fn no_member(self, set: Set, name: &str) -> Refusal {
        Refusal::malformed(format!("{} has no property '{name}'.", self.set_name(set)))
    }

    /// Whether a member is sent when the request has no `$select`.
    pub fn sends_unasked(self, member: &Member) -> bool {
        match (self, member.role) {
            (Self::ErpNet, Role::Value | Role::Lock) => !member.facts.calculated,
            (Self::ErpNet, Role::Navigation) => {
                !member.kind().is_collection() && member.kind() != Kind::Part(Set::Contact)
            }
            (Self::ErpNet, _) => false,
            (Self::Workflow, role) => role == Role::Key,
            (Self::Plain, role) => role != Role::Navigation,
        }
    }
}
