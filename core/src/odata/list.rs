//! The text of a property that holds a collection.

use super::json::Json;
use crate::model::schema::Lister;

pub(crate) const LISTER: Lister = Lister(|json| text(Json::document(json).ok()?));

/// Simple values are set apart by commas, and complex ones by semicolons.
fn text(json: Json<'_>) -> Option<String> {
    let (mut parts, mut separator) = (Vec::new(), ", ");
    if json.is_object() {
        let mut add = |name: &str, member| {
            parts.extend(text(member).filter(|_| !name.contains('@')));
            Ok(())
        };
        json.members(&mut add).ok()?;
    } else if json.is_array() {
        let mut add = |item: Json<'_>| {
            separator = if item.is_object() { "; " } else { separator };
            parts.extend(text(item));
            Ok(())
        };
        json.items(&mut add).ok()?;
    } else {
        return json.scalar().map(Into::into).filter(|text: &String| !text.is_empty());
    }
    Some(parts.join(separator))
}
