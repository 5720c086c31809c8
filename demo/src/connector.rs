//! The protocols that the demo can speak. This is all that the pages know of them.

use std::time::Duration;

use leptos_dataset_ui::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub enum Connector {
    ErpNet,
    Workflow,
    Plain,
    Batch,
    Sap,
    BusinessCentral,
    Dataverse,
}

use Connector as C;

impl Connector {
    pub const ALL: [Self; 7] =
        [C::ErpNet, C::Workflow, C::Plain, C::Batch, C::Sap, C::BusinessCentral, C::Dataverse];

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|connector| connector.name() == name)
    }

    /// Its name in the demo's addresses.
    pub fn name(self) -> &'static str {
        match self {
            C::ErpNet => "erpnet",
            C::Workflow => "workflow",
            C::Plain => "plain",
            C::Batch => "batch",
            C::Sap => "sap",
            C::BusinessCentral => "business-central",
            C::Dataverse => "dataverse",
        }
    }

    pub fn title(self) -> &'static str {
        match self {
            C::ErpNet => "ERP.net",
            C::Workflow => "Workflow",
            C::Plain => "Plain OData",
            C::Batch => "OData batch",
            C::Sap => "SAP drafts",
            C::BusinessCentral => "Business Central",
            C::Dataverse => "Dataverse",
        }
    }

    /// Where the reference server speaks it, or imitates the product.
    pub fn root(self) -> &'static str {
        match self {
            C::ErpNet => "/api/domain/odata/",
            C::Workflow => "/api/",
            C::Plain | C::Batch => "/odata/",
            C::Sap => "/sap/odata/",
            C::BusinessCentral => "/business-central/ODataV4/Company('Demo Company')/",
            C::Dataverse => "/dataverse/api/data/v9.2/",
        }
    }

    /// On the reference server.
    pub fn protocol(self) -> Protocol {
        self.protocol_at(self.root(), "")
    }

    /// `company` is for Business Central, and may be empty.
    pub fn protocol_at(self, root: &str, company: &str) -> Protocol {
        match self {
            C::ErpNet => ErpNet::new(root).into(),
            // The reference server computes the shipping cost a second after an edit.
            C::Workflow => Workflow::new(root).reload_after(Duration::from_millis(1500)).into(),
            C::Plain => Plain::new(root).into(),
            C::Batch => Batch::new(root).into(),
            C::Sap => SapDraft::new(root).into(),
            C::BusinessCentral if company.is_empty() => Batch::business_central(root).into(),
            C::BusinessCentral => Batch::business_central(root).company(company).into(),
            C::Dataverse => Batch::dataverse(root).into(),
        }
    }
}
