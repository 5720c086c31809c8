//! What a model says that an edit changes besides its own field.

/// One `Common.SideEffects`. Its paths are dotted, and start at the record that it is annotated on.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct SideEffect {
    pub properties: Vec<String>,
    /// The empty path is the record itself.
    pub entities: Vec<String>,
    /// `*` ends a path to every field.
    pub targets: Vec<String>,
    /// The action to call before the targets are read.
    pub trigger: Option<String>,
}

impl SideEffect {
    /// Whether a write sets it off. `via` leads to the written row, and `fields` are the written ones.
    pub fn follows(&self, via: &str, fields: &[String]) -> bool {
        let is_source = |path: &String| {
            let own =
                if via.is_empty() { Some(&**path) } else { crate::model::shape::below(path, via) };
            own.is_some_and(|own| fields.iter().any(|field| field == own))
        };
        (self.properties.is_empty() && self.entities.is_empty())
            || self.entities.iter().any(|path| path == via)
            || self.properties.iter().any(is_source)
    }
}
