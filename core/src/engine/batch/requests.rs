//! Puts a plan's changes into the requests of one change set.

use rustc_hash::FxHashMap;

use super::plan::Change;
use crate::{
    engine::{context::Cx, parts::Parts, steps::parcel::request_of},
    error::Error,
    http::Request,
    model::{
        edit::{Kind, Parcel},
        prompt::RowId,
    },
    odata::json,
    protocol::{Write, batch::url_beneath},
};

/// One request of a batch.
pub(super) struct Carrier {
    pub request: Request,
    pub write: Write,
    /// The position of its change in the plan.
    pub change: usize,
    /// Those of the new rows that it brings along.
    pub nested: Vec<usize>,
    /// The request that makes its owner, and the collection there.
    owner: Option<(usize, String)>,
}

impl Carrier {
    /// Whether its URL names an earlier request.
    pub fn refers_back(&self) -> bool {
        self.owner.is_some()
    }
}

/// A change, or its pieces if some of its values need requests of their own.
fn pieces(parcel: &Parcel) -> Vec<Parcel> {
    let piece = |values| Parcel { values, shape: parcel.shape.clone(), ..*parcel };
    let goes_alone =
        |col| parcel.kind == Kind::Update && parcel.shape.table.field(col).is_written_alone;
    let (alone, rest): (Vec<_>, Vec<_>) =
        parcel.values.iter().cloned().partition(|it| goes_alone(it.0));
    let first = (alone.is_empty() || !rest.is_empty()).then(|| piece(rest));
    first.into_iter().chain(alone.into_iter().map(|value| piece(vec![value]))).collect()
}

/// One request for each change. The error names the row whose request can't be made.
pub(super) fn compose(
    cx: &Cx,
    parts: &mut Parts,
    changes: &[Change],
    unguarded: &[(RowId, String)],
) -> Result<Vec<Carrier>, (RowId, Error)> {
    let (mut carriers, mut written) = (Vec::new(), FxHashMap::default());
    for (change, Change { parcel, etag, .. }) in changes.iter().enumerate() {
        for piece in pieces(parcel) {
            let (mut request, write) =
                request_of(cx, parts, &piece).map_err(|it| (parcel.row, it))?;
            // The record is read afterwards, and not every server takes `$select` on a write.
            if parcel.kind != Kind::Unlink {
                request.url.truncate(request.url.find('?').unwrap_or(request.url.len()));
            }
            if parcel.kind == Kind::Update && request.header("Prefer").is_some() {
                request.set_header("Prefer", "return=minimal".into());
            }
            let is_stale = written.insert(parcel.row, carriers.len()).is_some()
                || unguarded
                    .iter()
                    .any(|(row, old)| *row == parcel.row && Some(old) == etag.as_ref());
            if is_stale && request.header("If-Match").is_some() {
                request.set_header("If-Match", "*".into());
            }
            let store = &parts.store;
            let owner = store.owner(parcel.row).filter(|(owner, _)| !store.is_saved(*owner));
            let owner = owner.and_then(|(owner, col)| {
                Some((*written.get(&owner)?, store.shape(owner)?.table.field(col).name.clone()))
            });
            if let Some((earlier, collection)) = &owner {
                request.url = url_beneath(*earlier, collection);
            }
            carriers.push(Carrier { request, write, change, nested: Vec::new(), owner });
        }
    }
    Ok(carriers)
}

/// Moves each new row of a new record into that record's request.
pub(super) fn nest(mut carriers: Vec<Carrier>) -> Vec<Carrier> {
    // For each owner: its collections, each with the bodies of its rows, the last first.
    let mut lists: FxHashMap<usize, Vec<(String, Vec<String>)>> = FxHashMap::default();
    for at in (0..carriers.len()).rev() {
        let (earlier, later) = carriers.split_at_mut(at);
        let Some(carrier) = later.first_mut() else { continue };
        for (name, mut rows) in lists.remove(&at).unwrap_or_default() {
            let body =
                carrier.request.body().and_then(|body| body.strip_suffix('}')).unwrap_or("{");
            let comma = if body == "{" { "" } else { "," };
            rows.reverse();
            let body = format!("{body}{comma}{}:[{}]}}", json::string(&name), rows.join(","));
            carrier.request.body = Some(body);
        }
        carrier.nested.sort_unstable();
        let Some((owner, name)) = &carrier.owner else { continue };
        let (lists, body) =
            (lists.entry(*owner).or_default(), carrier.request.body().unwrap_or("{}"));
        match lists.iter_mut().find(|(known, _)| known == name) {
            Some((_, rows)) => rows.push(body.into()),
            None => lists.push((name.clone(), vec![body.into()])),
        }
        if let Some(owner) = earlier.get_mut(*owner) {
            owner.nested.extend(carrier.nested.iter().chain([&carrier.change]));
        }
    }
    carriers.retain(|carrier| !carrier.refers_back());
    carriers
}
