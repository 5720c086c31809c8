//! What a service will not do with one set: writes that it forbids, and queries that it can't answer.

/// A kind of write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Deed {
    Insert,
    Update,
    Delete,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Permit {
    Always,
    Never,
    /// Unless the Boolean at this path is false.
    If(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Rule {
    pub deed: Deed,
    /// The navigation whose rows it concerns. Empty for the set's own rows.
    pub via: String,
    pub permit: Permit,
}

/// What `$search` takes.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Search {
    /// The model is silent.
    #[default]
    Unknown,
    Phrases,
    Words,
    Nothing,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Restrictions {
    /// Later ones win.
    pub rules: Vec<Rule>,
    pub search: Search,
    pub no_count: bool,
    pub no_top: bool,
    pub no_skip: bool,
    /// A page that is not sorted comes in the key's order, unasked.
    pub pages_by_key: bool,
    /// `$filter` has no `in`.
    pub no_in: bool,
    pub no_tolower: bool,
    pub requires_filter: bool,
    /// The fields that every filter has to name.
    pub filtered_by: Vec<String>,
    /// The functions of `$filter`, and its operators if `eq` is among them. Empty if any may be tried.
    pub functions: Vec<String>,
    pub only_ascending: Vec<String>,
    pub only_descending: Vec<String>,
}

impl Restrictions {
    /// How many items its lists hold.
    pub fn size(&self) -> usize {
        let lists =
            [&self.filtered_by, &self.functions, &self.only_ascending, &self.only_descending];
        self.rules.len() + lists.iter().map(|list| list.len()).sum::<usize>()
    }

    /// Whether `$filter` may have this operator or function.
    pub fn has(&self, name: &str) -> bool {
        let is_listed = |name: &str| self.functions.iter().any(|known| known == name);
        match name {
            "in" if self.no_in => false,
            "tolower" if self.no_tolower => false,
            "contains" | "startswith" | "endswith" | "tolower" => {
                self.functions.is_empty() || is_listed(name)
            }
            _ => !is_listed("eq") || is_listed(name),
        }
    }

    pub fn permit(&self, deed: Deed, via: &str) -> Option<&Permit> {
        let rule = self.rules.iter().rfind(|rule| rule.deed == deed && rule.via == via)?;
        Some(&rule.permit)
    }
}

/// The `@odata.type` of a new record, or of a new complex value in it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TypeTag {
    /// Empty for the record itself.
    pub path: String,
    /// The types that it may be. A write can state it only if there is exactly one.
    pub types: Vec<String>,
}
