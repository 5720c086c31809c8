//! The sales domain: its fields, rows and rules. Nothing here knows of HTTP or SQLite.

pub mod aggregate;
pub mod checks;
pub mod defaults;
pub mod lists;
pub mod member;
pub mod model;
pub mod row;
pub mod rules;
pub mod sales;
pub mod seed;
pub mod table;
pub mod timestamp;
pub mod value;
pub mod view;
