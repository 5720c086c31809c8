//! The OData that the three protocols share: names, addresses, queries, bodies and schemas.

pub mod body;
pub mod call;
pub mod csdl;
pub mod current_model;
pub mod dialect;
pub mod erpnet_csdl;
pub mod erpnet_names;
pub mod filter;
pub mod json;
pub mod methods;
pub mod operations;
pub mod path;
pub mod query;
pub mod render;
pub mod target;
