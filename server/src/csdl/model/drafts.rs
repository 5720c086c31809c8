//! What a model says of SAP's drafts.

use std::collections::BTreeSet;

use super::{Model, Navigation, SetId, Tie, TypeId, terms::Aliases, xml::Element};
use crate::csdl::value::{Record, Value};

pub const IS_ACTIVE: &str = "IsActiveEntity";
pub const DRAFT_UUID: &str = "DraftUUID";
pub const SIBLING: &str = "SiblingEntity";
pub const ADMIN: &str = "DraftAdministrativeData";
const DRAFT_ROOT: &str = "com.sap.vocabularies.Common.v1.DraftRoot";
const OPTIONAL: u8 = 3;

/// Each path that an annotation reads from a row, after the value that stands in nobody's way.
/// `true` sorts last, so a flag that both hides one thing and allows another allows.
pub type Controls = BTreeSet<(Value, String)>;

impl Model {
    pub fn has_drafts(&self) -> bool {
        self.controls.is_some()
    }

    pub fn is_drafted(&self, kind: TypeId) -> bool {
        self.has_drafts() && self.is_key(kind, IS_ACTIVE)
    }

    pub fn is_draft_root(&self, set: SetId) -> bool {
        self.set(set).terms.get(DRAFT_ROOT).is_some()
    }

    /// The qualified name of a root's `EditAction`, `NewAction` and so on.
    pub fn draft_action(&self, set: SetId, role: &str) -> Option<String> {
        let name = self.set(set).terms.get(&format!("{DRAFT_ROOT}/{role}"))?;
        Some(self.qualified(name.text()))
    }

    pub fn qualified(&self, name: &str) -> String {
        self.aliases.resolve(name)
    }

    /// Whether it leads to rows that are drafted with the row that it leaves.
    pub fn is_composition(&self, navigation: &Navigation) -> bool {
        let owns = navigation.cascades() || navigation.tie() == Tie::Contains;
        owns && self.is_drafted(navigation.target())
    }

    /// Whether the service keeps it, and no generated row has it.
    pub fn is_draft_link(&self, navigation: &Navigation) -> bool {
        self.has_drafts() && [SIBLING, ADMIN].contains(&navigation.name())
    }

    /// Gives a row's control properties the values that allow everything, and no messages.
    pub fn permit(&self, record: &mut Record) {
        for (value, path) in self.controls.iter().flatten() {
            // A path may begin at a binding parameter, or at another row.
            let mut tails = path.match_indices('/').map(|(at, _)| &path[at + 1..]);
            let fits = |tail: &&str| {
                self.property(record.kind(), tail).is_some_and(|property| match value {
                    Value::List(_) => property.is_list(),
                    _ => property.kind().parse(&value.to_string()).as_ref() == Some(value),
                })
            };
            if let Some(tail) = Some(path.as_str()).filter(fits).or_else(|| tails.find(fits)) {
                record.set(self, tail, value.clone());
            }
        }
    }

    pub(super) fn read_drafts(&mut self, document: &Element) {
        if !self.sets().any(|set| self.is_draft_root(set)) {
            return;
        }
        let mut controls = Controls::new();
        gather(document, &self.aliases, &mut controls);
        self.controls = Some(controls);
        for kind in (0..self.structures.len()).map(TypeId) {
            for id in self.structures[kind.0].navigations.clone() {
                let names = self.inherited_key(kind, self.navigation(id));
                if !names.is_empty() {
                    self.navigations[id.0].tie_by(&names, Tie::ReferredBy);
                    if let Some(partner) = self.navigation(id).partner() {
                        self.navigations[partner.0].tie_by(&names, Tie::Refers);
                    }
                }
            }
        }
    }

    /// RAP gives a child its parent's key, under the same names, and declares no constraint.
    fn inherited_key(&self, parent: TypeId, list: &Navigation) -> Vec<String> {
        let key = |kind| {
            let paths = self.key(kind).iter().map(|part| part.path().to_owned());
            paths.filter(|it| it != IS_ACTIVE && it != DRAFT_UUID).collect::<Vec<_>>()
        };
        let (names, child) = (key(parent), list.target());
        let inherits = self.is_composition(list)
            && list.is_list()
            && list.tie() == Tie::Linked
            && names.iter().all(|name| self.property(child, name).is_some())
            && key(child).iter().any(|own| !names.contains(own));
        if inherits { names } else { Vec::new() }
    }
}

fn gather(element: &Element, aliases: &Aliases, controls: &mut Controls) {
    let term = element.get("Term").map(|term| aliases.resolve(term));
    let name = term.as_deref().and_then(|it| it.rsplit('.').next()).or(element.get("Property"));
    let value = match name.unwrap_or_default() {
        "FieldControl" => Some(Value::Number(OPTIONAL.into())),
        "OperationAvailable" | "Insertable" | "Updatable" | "Deletable" => {
            Some(Value::Boolean(true))
        }
        "Hidden" | "CreateHidden" | "UpdateHidden" | "DeleteHidden" => Some(Value::Boolean(false)),
        "Messages" => Some(Value::List(Vec::new())),
        _ => None,
    };
    let path = element.get("Path").or_else(|| element.all("Path").next().map(Element::text));
    let is_draft_state =
        |path: &&str| path.ends_with("ActiveEntity") || path.ends_with("DraftEntity");
    controls.extend(value.zip(path.filter(|path| !is_draft_state(path)).map(str::to_owned)));
    element.children().iter().for_each(|child| gather(child, aliases, controls));
}
