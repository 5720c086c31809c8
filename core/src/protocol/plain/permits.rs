//! Whether the model lets a row be added, changed or deleted.

use super::complex::is_abstract;
use crate::{
    error::{Error, ErrorKind, Result},
    model::schema::{Deed, Permit},
    protocol::Standing,
};

pub(super) fn check(deed: Deed, standing: &Standing<'_>) -> Result<()> {
    let Standing { schema, owner, is_false, .. } = standing;
    if deed == Deed::Insert {
        // A row that is added to an active record is active too.
        if schema.drafting.is_some()
            && owner.is_none()
            && !(standing.is_staged && schema.twinning().is_some())
        {
            let message = format!(
                "a new record of {} would only be a draft: make it with `SapDraft`, on a page with a Save",
                schema.set
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let untyped = schema.type_tags.iter().find(|it| it.path.is_empty() && it.types.len() != 1);
        if let Some(tag) = untyped {
            return Err(is_abstract(&schema.set, "", &tag.types));
        }
        if schema.depth > 0 && owner.is_none() {
            let message = format!("a row of {} can only be added to its parent", schema.set);
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
    }
    // What the parent says of its navigation overrides what the set says.
    let through = owner.and_then(|(parent, field)| parent.restrictions.permit(deed, &field.name));
    let is_forbidden = |path: &str| {
        let on_parent = path.split_once('.').filter(|(reference, _)| {
            let target = schema.field(reference).and_then(|field| field.target());
            owner.is_some_and(|(parent, _)| target == Some(&parent.set))
        });
        match on_parent {
            _ if through.is_some() => is_false(true, path),
            Some((_, rest)) => is_false(true, rest),
            None => is_false(false, path),
        }
    };
    let (kind, when) = match through.or(schema.restrictions.permit(deed, "")) {
        Some(Permit::Never) => (ErrorKind::Unsupported, String::new()),
        Some(Permit::If(path)) if is_forbidden(path) => {
            (ErrorKind::InvalidState, format!(" while `{path}` is false"))
        }
        _ => return Ok(()),
    };
    let what = match deed {
        Deed::Insert => "adding a record to",
        Deed::Update => "changing a record of",
        Deed::Delete => "deleting a record of",
    };
    Err(Error::new(kind, format!("the service does not allow {what} {}{when}", schema.set)))
}
