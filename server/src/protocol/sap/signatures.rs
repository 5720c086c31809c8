//! The bound actions: their names, parameters and declarations.

use super::{effects, names};
use crate::{
    domain::model::Set,
    settings::Settings,
    wire::csdl::{annotation, type_name},
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Operation {
    Create,
    Edit,
    Prepare,
    Activate,
    Discard,
    Resume,
    ApplyDiscount,
    Release,
    Duplicate,
}

impl Operation {
    pub fn all(settings: &Settings) -> impl Iterator<Item = Self> {
        let rap = [Self::Create, Self::Discard, Self::Resume].into_iter();
        [Self::Edit, Self::Prepare, Self::Activate]
            .into_iter()
            .chain(rap.filter(|_| settings.draft_uuid))
            .chain([Self::ApplyDiscount, Self::Release, Self::Duplicate])
    }

    /// The action that ends a path, and what it is bound to.
    pub fn find<'a>(path: &'a str, settings: &Settings) -> Option<(Self, &'a str)> {
        let (bound, name) = path.rsplit_once("/Sales.")?;
        Some((Self::all(settings).find(|it| format!("{it:?}") == name)?, bound))
    }

    pub fn set(self) -> Set {
        if self == Self::Duplicate { Set::Line } else { Set::Order }
    }

    /// The name and facets of the one parameter that it may have beside the binding one.
    pub fn parameter(self, settings: &Settings) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Create => {
                Some(("ResultIsActiveEntity", r#"Type="Edm.Boolean" Nullable="false""#))
            }
            Self::Edit => Some(("PreserveChanges", r#"Type="Edm.Boolean""#)),
            Self::Prepare if !settings.draft_uuid => {
                Some(("SideEffectsQualifier", r#"Type="Edm.String""#))
            }
            Self::ApplyDiscount => {
                Some(("Percent", r#"Type="Edm.Decimal" Nullable="false" Precision="5" Scale="2""#))
            }
            _ => None,
        }
    }

    /// The text of its transition message.
    pub fn success(self, settings: &Settings) -> Option<&'static str> {
        match self {
            Self::Release => Some("The order was released."),
            _ if !settings.transition_messages => None,
            Self::Activate => Some("The order was saved."),
            Self::ApplyDiscount => Some("The discount was applied."),
            Self::Duplicate => Some("The line was duplicated."),
            _ => None,
        }
    }

    pub fn declaration(self, settings: &Settings) -> String {
        let (it, entity) = (names::binding_parameter(settings), type_name(self.set()));
        let bound = match self {
            Self::Create => format!("Collection(Sales.{entity})"),
            _ => format!("Sales.{entity}"),
        };
        let mut xml = format!(
            r#"<Action Name="{self:?}" IsBound="true" EntitySetPath="{it}">
  <Parameter Name="{it}" Type="{bound}" Nullable="false"/>"#
        );
        if let Some((name, facets)) = self.parameter(settings) {
            let label = if self == Self::ApplyDiscount { label(name) } else { String::new() };
            xml += &format!("\n  <Parameter Name=\"{name}\" {facets}>{label}</Parameter>");
        }
        if self == Self::Discard {
            // Only an action with a result may have the path.
            xml = xml.replace(&format!(r#" EntitySetPath="{it}""#), "");
        } else {
            xml += &format!("\n  <ReturnType Type=\"Sales.{entity}\" Nullable=\"false\"/>");
        }
        format!("{xml}\n  {}\n</Action>\n", self.annotations(it))
    }

    fn annotations(self, it: &str) -> String {
        let mut xml = match self {
            Self::ApplyDiscount => label("Apply discount"),
            _ => label(&format!("{self:?}")),
        };
        if matches!(self, Self::Edit | Self::Release) {
            let path = format!("{it}/{}/{self:?}", names::OPERATION_CONTROL);
            xml += &annotation("Core.OperationAvailable", "Path", &path);
        }
        if self == Self::Release {
            xml += &annotation("Common.IsActionCritical", "Bool", "true");
        }
        xml + &effects::of_action(self, it)
    }
}

fn label(text: &str) -> String {
    annotation("Common.Label", "String", text)
}
