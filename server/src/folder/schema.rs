//! One reply of `currentmodel`, as far as the server heeds it. Any member may be null.

use std::collections::BTreeSet;

use serde::{Deserialize, Deserializer};

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct Schema {
    pub name: String,
    pub localized_name: Option<String>,
    pub attributes: Vec<Entry>,
    #[serde(default, deserialize_with = "or_default")]
    pub references: Vec<Entry>,
    #[serde(default, deserialize_with = "or_default")]
    pub child_collections: Vec<Entry>,
}

/// An attribute, a reference or a collection.
#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct Entry {
    pub name: String,
    pub localized_name: Option<String>,
    #[serde(rename = "Type", default, deserialize_with = "or_default")]
    pub type_name: String,
    #[serde(rename = "ReferencedEntitySet", alias = "ChildEntitySet")]
    #[serde(default, deserialize_with = "or_default")]
    pub target: String,
    pub read_only: Option<bool>,
    pub supports_set: Option<bool>,
    pub is_calculated_data_attribute: Option<bool>,
    pub is_aggregate_parent: Option<bool>,
    pub supports_allowed_values: Option<bool>,
    pub limit_to_allowed_values: Option<bool>,
    #[serde(rename = "enumValues", default, deserialize_with = "or_default")]
    pub enum_values: Vec<EnumValue>,
    #[serde(default, deserialize_with = "or_default")]
    pub base_info: BaseInfo,
}

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct EnumValue {
    pub name: String,
}

#[derive(Default, Deserialize)]
#[serde(rename_all = "PascalCase")]
pub struct BaseInfo {
    pub nullable: Option<bool>,
    pub max_length: Option<i64>,
    pub scale: Option<i64>,
    pub date_time_storage_type: Option<String>,
    pub orderable: Option<bool>,
    pub supported_filters: Option<String>,
    pub obsolete: Option<bool>,
    #[serde(rename = "UIVisibility")]
    pub visibility: Option<String>,
}

impl Schema {
    pub fn parse(text: &str) -> Result<Self, String> {
        let schema: Self = serde_json::from_str(text).map_err(|error| error.to_string())?;
        identifier("the set's Name", &schema.name)?;
        let mut names = BTreeSet::new();
        for entry in schema.attributes.iter().chain(schema.navigations()) {
            identifier("a member's Name", &entry.name)?;
            if !names.insert(&entry.name) {
                return Err(format!("it has two members named {}", entry.name));
            }
        }
        for Entry { name, type_name, enum_values, .. } in &schema.attributes {
            let what = format!("the Type of {name}");
            type_name.split('.').try_for_each(|part| identifier(&what, part))?;
            let what = format!("a value of {name}");
            enum_values.iter().try_for_each(|value| identifier(&what, &value.name))?;
        }
        for Entry { name, target, .. } in schema.navigations() {
            identifier(&format!("the entity set of {name}"), target)?;
        }
        Ok(schema)
    }

    pub fn named_sets(&self) -> impl Iterator<Item = &str> {
        self.navigations().map(|entry| entry.target.as_str())
    }

    pub fn parent(&self) -> Option<&Entry> {
        self.references.iter().find(|reference| reference.is_aggregate_parent == Some(true))
    }

    fn navigations(&self) -> impl Iterator<Item = &Entry> {
        self.references.iter().chain(&self.child_collections)
    }
}

/// These names go into URLs and XML unescaped.
fn identifier(what: &str, name: &str) -> Result<(), String> {
    if name.is_empty() || !name.chars().all(|letter| letter.is_alphanumeric() || letter == '_') {
        return Err(format!("{what} must be letters, digits and underscores, not \"{name}\""));
    }
    Ok(())
}

fn or_default<'de, D: Deserializer<'de>, T: Default + Deserialize<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    Option::deserialize(deserializer).map(Option::unwrap_or_default)
}
