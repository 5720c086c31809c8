//! OData itself: values, keys, URLs, JSON and CSDL.

pub(crate) mod convert;
pub(crate) mod csdl;
pub(crate) mod cursor;
mod double;
pub(crate) mod json;
pub(crate) mod json_value;
pub(crate) mod list;
pub(crate) mod literal;
pub(crate) mod primitive;
pub(crate) mod url;
