//! Finds a new record that has no owner to be listed under, and no key that the client chose.
//!
//! The set is asked before the batch and after it: for the records that have the same values, and
//! for its size, which shows whether any record came at all.

use crate::{
    engine::{calls::query, context::Cx, steps::draft::is_unanswered},
    error::{ErrorKind, Result},
    model::{
        edit::Parcel,
        filter::Filter,
        graph::Graph,
        prompt::RowId,
        query::{Page, Query},
        schema::{Field, FieldKind, FilterKind},
        value::{Key, Value},
    },
};

/// More records than this with the same values tell nothing.
const TWINS: usize = 100;
/// Keeps the URL short.
const CONDITIONS: usize = 6;
/// Dataverse counts no further.
const COUNT_CAP: u64 = 5_000;

pub(super) struct Census {
    pub row: RowId,
    set: String,
    filter: Option<Filter>,
    /// The filter is the key that the user typed.
    is_key: bool,
    twins: Option<Vec<Key>>,
    size: Option<u64>,
}

pub(super) enum Finding {
    Made(Key),
    NotMade,
    CannotTell,
}

/// `None` if the service will not answer such a query.
async fn ask(cx: &Cx, request: Query) -> Result<Option<Page>> {
    match query(cx, request).await {
        Err(error) if error.status() == Some(500) => Ok(None),
        Err(error) if is_unanswered(&error) || error.kind() == ErrorKind::BadReply => Err(error),
        page => Ok(page.ok()),
    }
}

fn is_comparable(field: &Field, value: &Value) -> bool {
    let is_exact = match value {
        Value::Text(text) => (1..=100).contains(&text.len()) && field.kind != FieldKind::Password,
        Value::Integer(_) | Value::Guid(_) | Value::Date(_) => true,
        Value::Reference(_) => field.foreign_key.len() == 1,
        _ => false,
    };
    is_exact && field.can_filter(FilterKind::Equals)
}

impl Census {
    pub async fn take(cx: &Cx, parcel: &Parcel) -> Result<Self> {
        let table = &parcel.shape.table;
        let mut values: Vec<_> =
            parcel.values.iter().map(|(col, it)| (table.field(*col), it)).collect();
        values.retain(|(field, value)| is_comparable(field, value));
        let key = &table.schema.key;
        let is_key = key.iter().all(|name| values.iter().any(|(field, _)| field.name == *name));
        values.retain(|(field, _)| !is_key || key.contains(&field.name));
        // A later field's rule may replace an earlier value.
        let last = values.iter().rev().take(if is_key { usize::MAX } else { CONDITIONS });
        let filter = last
            .map(|(field, value)| Filter::eq(&field.name, (*value).clone()))
            .reduce(Filter::and);
        let set = table.schema.set.clone();
        let blank = Self { row: parcel.row, set, filter, is_key, twins: None, size: None };
        Ok(Self { twins: blank.twins(cx).await?, size: blank.size(cx).await?, ..blank })
    }

    async fn twins(&self, cx: &Cx) -> Result<Option<Vec<Key>>> {
        let Some(filter) = self.filter.clone() else { return Ok(None) };
        let page = ask(cx, Query::new(Graph::new(&*self.set)).filter(filter).top(TWINS)).await?;
        let keys = |page: Page| page.records.into_iter().map(|it| it.reference.key).collect();
        Ok(page.filter(|page| !page.has_more).map(keys))
    }

    async fn size(&self, cx: &Cx) -> Result<Option<u64>> {
        if self.is_key {
            return Ok(None);
        }
        let page = ask(cx, Query::new(Graph::new(&*self.set)).top(0).count()).await?;
        Ok(page.and_then(|page| page.total).filter(|total| *total != COUNT_CAP))
    }

    /// `is_taken`: the page knows a record by this key as another.
    pub async fn look(&self, cx: &Cx, is_taken: &dyn Fn(&Key) -> bool) -> Result<Finding> {
        if let (Some(before), Some(mut now)) = (&self.twins, self.twins(cx).await?) {
            now.retain(|key| !before.contains(key) && !is_taken(key));
            match now.pop() {
                Some(key) if now.is_empty() => return Ok(Finding::Made(key)),
                Some(_) => return Ok(Finding::CannotTell),
                None if self.is_key => return Ok(Finding::NotMade),
                None => {}
            }
        }
        let is_same = self.size.is_some() && self.size == self.size(cx).await?;
        Ok(if is_same { Finding::NotMade } else { Finding::CannotTell })
    }
}
