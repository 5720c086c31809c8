//! The reference server's sales orders, as each protocol has them.

use crate::connector::Connector;

#[derive(Clone, Copy, PartialEq)]
pub struct Service {
    pub connector: Connector,
    pub orders: &'static str,
    pub about: &'static str,
    pub names: Names,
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
    /// The name of a customer, where a new one can be made from that.
    pub customer: Option<&'static str>,
}

/// From the vendor's model. What that lacks is a custom property.
const ERPNET_NAMES: Names = Names {
    notes: "DocumentNotes",
    total: "TotalLineAmount",
    shipping: "CustomProperty_ShippingCost",
    priority: Some("CustomProperty_Priority"),
    contact: None,
    unit: Some("QuantityUnit"),
    customer: None,
};

const OWN_NAMES: Names = Names {
    notes: "Notes",
    total: "TotalAmount",
    shipping: "ShippingCost",
    priority: None,
    contact: Some("Contact"),
    unit: None,
    customer: Some("Name"),
};

const ALL: [Service; 5] = [ERPNET, WORKFLOW, PLAIN, BATCH, SAP];

const ERPNET: Service = Service {
    connector: Connector::ErpNet,
    orders: "Crm_Sales_SalesOrders",
    about: "Edits go into a transaction, and computed fields come back by a long poll.",
    names: ERPNET_NAMES,
};

const WORKFLOW: Service = Service {
    connector: Connector::Workflow,
    orders: "SalesOrder",
    about: "Edits go into a workflow, and computed fields and prompts come back with each reply.",
    names: OWN_NAMES,
};

pub const PLAIN: Service = Service {
    connector: Connector::Plain,
    orders: "Orders",
    about: "There is no draft: each edit is saved at once, under an ETag.",
    names: OWN_NAMES,
};

const BATCH: Service = Service {
    connector: Connector::Batch,
    about: "Edits stay in the browser, and Save sends them as one all-or-nothing request.",
    ..PLAIN
};

const SAP: Service = Service {
    connector: Connector::Sap,
    about: "Edits go into a draft that the server keeps, and that locks the order until Save.",
    ..PLAIN
};

impl Service {
    /// Whether a draft outlives the page, and has an address.
    pub fn stores_drafts(self) -> bool {
        self.connector == Connector::Sap
    }

    pub fn named(name: &str) -> Option<Self> {
        ALL.into_iter().find(|service| service.name() == name)
    }

    pub fn name(self) -> &'static str {
        self.connector.name()
    }
}
