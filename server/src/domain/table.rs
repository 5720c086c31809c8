//! A set that a folder of schemas describes. It has no business rules.

use std::{cmp::Ordering, fmt, sync::OnceLock};

use super::{
    member::Member,
    model::{Field, Set},
};

pub struct Table {
    pub name: &'static str,
    pub label: &'static str,
    /// The file's text; none for a set that other schemas name but the folder lacks.
    pub schema: Option<&'static str>,
    /// Filled in second, because sets refer to each other.
    pub layout: OnceLock<Layout>,
}

#[derive(Default)]
pub struct Layout {
    pub fields: &'static [Field],
    pub members: Vec<Member>,
    /// A text, a number, or a reference whose row lends its title.
    pub title: &'static str,
    /// The sets as whose rows this one's can be read.
    pub bases: Vec<Set>,
    pub derived: Vec<Set>,
    /// The sets whose parent reference can lead here.
    pub owned: Vec<Set>,
}

impl Table {
    pub fn layout(&self) -> &Layout {
        self.layout.get_or_init(Layout::default)
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.name)
    }
}

impl Ord for Table {
    fn cmp(&self, other: &Self) -> Ordering {
        self.name.cmp(other.name)
    }
}

impl PartialOrd for Table {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Table {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Eq for Table {}
