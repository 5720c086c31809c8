//! The products that the service can imitate. Each has a folder: its habits, and its mock's model
//! and rows.

mod asp_net;
mod business_central;
mod dataverse;
mod habits;
pub mod trade;

pub use habits::{Habits, Occasion, Undo};

use super::{
    fault::Fault,
    model::{Navigation, Property},
    service::Mock,
    value::Value,
};

/// A product whose habits the service of a CSDL file can take on.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub enum Product {
    /// Microsoft Dynamics 365 Business Central
    BusinessCentral,
    /// Microsoft Dataverse
    Dataverse,
    /// ASP.NET Core OData
    AspNet,
}

pub static MOCKS: [(&str, &Mock); 4] = [
    ("/business-central/api/v2.0/", &business_central::mock::API),
    ("/business-central/ODataV4/", &business_central::mock::PAGES),
    ("/dataverse/api/data/v9.2/", &dataverse::mock::MOCK),
    ("/asp-net/odata/", &asp_net::mock::MOCK),
];

pub fn habits(product: Option<Product>) -> &'static dyn Habits {
    match product {
        None => &Standard,
        Some(Product::BusinessCentral) => &business_central::BusinessCentral,
        Some(Product::Dataverse) => &dataverse::ANY_MODEL,
        Some(Product::AspNet) => &asp_net::ANY_MODEL,
    }
}

struct Standard;

impl Habits for Standard {}

/// Writes a mock's first rows, read-only values included, with its product's empty values.
pub struct Seeding(&'static dyn Habits);

impl Seeding {
    pub fn of(product: &'static dyn Habits) -> Self {
        Self(product)
    }
}

impl Habits for Seeding {
    fn take(&self, _: &Property, value: Value, _: Occasion) -> Result<Option<Value>, Fault> {
        Ok(Some(value))
    }

    fn omitted(&self, property: &Property) -> Value {
        self.0.omitted(property)
    }

    fn may_be_null(&self, property: &Property) -> bool {
        self.0.may_be_null(property)
    }

    fn needs_row(&self, navigation: &Navigation) -> bool {
        self.0.needs_row(navigation)
    }

    fn is_bound_by_restrictions(&self) -> bool {
        false
    }
}
