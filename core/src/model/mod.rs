//! What data is: values, schemas, graphs, queries, prompts and edits. It knows no wire and no state.

pub(crate) mod change;
pub(crate) mod check;
pub(crate) mod convert;
pub(crate) mod edit;
pub(crate) mod filter;
pub(crate) mod graph;
pub(crate) mod invoked;
pub(crate) mod marks;
pub(crate) mod operation;
pub(crate) mod part;
pub(crate) mod prompt;
pub(crate) mod query;
#[cfg(test)]
pub(crate) mod samples;
pub(crate) mod schema;
pub(crate) mod shape;
pub(crate) mod ticket;
pub(crate) mod value;
