//! What each protocol calls the sets and their members.

use crate::{
    domain::model::{Field, Kind, Set, Shown, Style},
    refusal::Refusal,
};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    ErpNet,
    Workflow,
    Plain,
}

/// A name on the wire. One field may have several: a reference and its foreign key, say.
#[derive(Clone)]
pub struct Member {
    pub name: String,
    pub role: Role,
    pub field: &'static Field,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Key,
    Title,
    Value,
    ForeignKey,
    Navigation,
}

impl Dialect {
    pub fn set_name(self, set: Set) -> &'static str {
        let names = match set {
            Set::Order => ["Crm_Sales_SalesOrders", "SalesOrder", "Orders"],
            Set::Line => ["Crm_Sales_SalesOrderLines", "SalesOrderLine", "OrderLines"],
            Set::Contact => ["Crm_Sales_OrderContacts", "OrderContact", "OrderContacts"],
            Set::Customer => ["Crm_Customers", "Customer", "Customers"],
            Set::Product => ["General_Products_Products", "Product", "Products"],
        };
        names[self as usize]
    }

    pub fn set(self, name: &str) -> Result<Set, Refusal> {
        let set = Set::ALL.into_iter().find(|set| self.set_name(*set) == name);
        set.ok_or_else(|| Refusal::not_found(format!("There is no entity set '{name}'.")))
    }

    /// The name of the key, which also ends the name of each foreign key.
    pub fn key_name(self) -> &'static str {
        if self == Self::Workflow { "Guid" } else { "Id" }
    }

    pub fn members(self, set: Set) -> Vec<Member> {
        let mut members = Vec::new();
        for field in set.fields().iter().filter(|field| self.shows(field)) {
            let mut add =
                |name: &str, role| members.push(Member { name: name.into(), role, field });
            if field.kind.is_reference() && self != Self::ErpNet {
                add(&format!("{}{}", field.name, self.key_name()), Role::ForeignKey);
            }
            match field.kind {
                Kind::Key => add(self.key_name(), Role::Key),
                kind if kind.target().is_some() => add(field.name, Role::Navigation),
                _ => add(field.name, Role::Value),
            }
            match self {
                Self::ErpNet if field.name == set.title() => add("DisplayText", Role::Title),
                Self::Workflow if field.name == set.title() => add("Title", Role::Title),
                _ => {}
            }
        }
        members
    }

    pub fn member(self, set: Set, name: &str) -> Result<Member, Refusal> {
        self.members(set).into_iter().find(|member| member.name == name).ok_or_else(|| {
            Refusal::malformed(format!("{} has no property '{name}'.", self.set_name(set)))
        })
    }

    /// Whether a member is sent when the request has no `$select`.
    pub fn sends_unasked(self, member: &Member) -> bool {
        match (self, member.role) {
            (Self::ErpNet, Role::Value) => !member.field.calculated,
            (Self::ErpNet, Role::Navigation) => member.field.kind.is_reference(),
            (Self::ErpNet, _) => false,
            (Self::Workflow, role) => role == Role::Key,
            (Self::Plain, role) => role != Role::Navigation,
        }
    }

    fn shows(self, field: &Field) -> bool {
        match field.shown {
            Shown::Everywhere => true,
            Shown::OnErpNet => self == Self::ErpNet,
            Shown::ExceptErpNet => self != Self::ErpNet,
            Shown::Nowhere => false,
        }
    }
}

impl Member {
    /// A title is text, whatever it is taken from.
    pub fn kind(&self) -> Kind {
        if self.role == Role::Title { Kind::Text(254, Style::OneLine) } else { self.field.kind }
    }

    pub fn label(&self) -> &'static str {
        if self.role == Role::Title { "Title" } else { self.field.label }
    }

    pub fn read_only(&self) -> bool {
        self.role == Role::Title || self.field.read_only
    }
}
