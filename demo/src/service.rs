//! The reference server's three services. This is all that the pages know of protocols.

use std::time::Duration;

use leptos_dataset_ui::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub struct Service {
    /// The protocol's name in the demo's addresses.
    pub name: &'static str,
    pub title: &'static str,
    pub root: &'static str,
    pub orders: &'static str,
    pub about: &'static str,
    pub names: Names,
    connect: Kind,
}

/// The paths of an order that differ between the services. `None` is one that a service lacks.
#[derive(Clone, Copy, PartialEq)]
pub struct Names {
    pub notes: &'static str,
    pub total: &'static str,
    pub shipping: &'static str,
    pub priority: Option<&'static str>,
    pub contact: Option<&'static str>,
    /// Of a line.
    pub unit: Option<&'static str>,
}

/// From the vendor's model. What that lacks is a custom property.
const ERPNET_NAMES: Names = Names {
    notes: "DocumentNotes",
    total: "TotalLineAmount",
    shipping: "CustomProperty_ShippingCost",
    priority: Some("CustomProperty_Priority"),
    contact: None,
    unit: Some("QuantityUnit"),
};

const OWN_NAMES: Names = Names {
    notes: "Notes",
    total: "TotalAmount",
    shipping: "ShippingCost",
    priority: None,
    contact: Some("Contact"),
    unit: None,
};

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    ErpNet,
    Workflow,
    Plain,
}

pub const ERPNET: Service = Service {
    name: "erpnet",
    title: "ERP.net",
    root: "/api/domain/odata/",
    orders: "Crm_Sales_SalesOrders",
    about: "Edits go into a transaction, and computed fields come back by a long poll.",
    names: ERPNET_NAMES,
    connect: Kind::ErpNet,
};

pub const WORKFLOW: Service = Service {
    name: "workflow",
    title: "Workflow",
    root: "/api/",
    orders: "SalesOrder",
    about: "Edits go into a workflow, and computed fields and prompts come back with each reply.",
    names: OWN_NAMES,
    connect: Kind::Workflow,
};

pub const PLAIN: Service = Service {
    name: "plain",
    title: "Plain OData",
    root: "/odata/",
    orders: "Orders",
    about: "There is no draft: each edit is saved at once, under an ETag.",
    names: OWN_NAMES,
    connect: Kind::Plain,
};

pub const ALL: [Service; 3] = [ERPNET, WORKFLOW, PLAIN];

impl Service {
    pub fn named(name: &str) -> Option<Self> {
        ALL.into_iter().find(|service| service.name == name)
    }

    pub fn protocol(self) -> Protocol {
        self.protocol_at(self.root)
    }

    pub fn protocol_at(self, root: &str) -> Protocol {
        match self.connect {
            Kind::ErpNet => ErpNet::new(root).into(),
            // The reference server computes the shipping cost a second after an edit.
            Kind::Workflow => Workflow::new(root).reload_after(Duration::from_millis(1500)).into(),
            Kind::Plain => Plain::new(root).into(),
        }
    }
}
