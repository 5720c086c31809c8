//! OData itself: values, keys, URLs, JSON and CSDL.

pub(crate) mod convert;
pub(crate) mod csdl;
mod double;
pub(crate) mod filter;
pub(crate) mod json;
pub(crate) mod json_value;
pub(crate) mod literal;
pub(crate) mod primitive;
mod scan;
pub(crate) mod url;
