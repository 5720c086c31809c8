//! The one write that is under way. It keeps its entries from its first try to its last, so a
//! retry sends exactly what may have landed, and taking an entry away ends it.

use std::rc::Rc;

use super::{
    entry::{Company, Entry, Footprint, Stage},
    log::Log,
};
use crate::{
    error::Error,
    model::{
        edit::{Op, Parcel, Purpose},
        prompt::{RowId, UserPrompt},
        schema::{Field, FieldKind},
        shape::Shape,
    },
    store::Store,
};

/// A create that the server may have carried out.
#[derive(Clone)]
pub(crate) struct LostCreate {
    pub cause: Error,
    /// The draft's prompts, if a reply came but named no row.
    pub prompts: Vec<UserPrompt>,
}

/// How far a write has got.
#[derive(Clone)]
pub(crate) enum Attempt {
    /// The server has not carried it out.
    Fresh,
    /// It may have.
    Unanswered,
    /// It may have, and has to be looked for before it goes again.
    Lost(LostCreate),
}

pub(super) struct Flight {
    pub parcel: Rc<Parcel>,
    /// Ascending, and never empty.
    pub ids: Vec<u32>,
    pub attempt: Attempt,
    /// How often it failed for a reason of its own.
    pub failures: u8,
}

/// The required fields that a new row still lacks.
pub(super) fn missing<'a>(
    row: RowId,
    shape: &'a Shape,
    store: &'a Store,
) -> impl Iterator<Item = &'a Field> {
    let is_needed = |field: &Field| {
        let is_made_key =
            field.kind == FieldKind::Guid && shape.table.schema.key.contains(&field.name);
        let is_asked = field.required && !(field.read_only || field.has_default || field.is_parent);
        is_asked
            && !is_made_key
            && !matches!(field.kind, FieldKind::Boolean | FieldKind::Collection)
    };
    let members =
        shape.members.iter().filter(move |member| member.declared && is_needed(&member.field));
    members
        .filter(move |member| store.shown((row, member.col)).is_null())
        .map(|member| &*member.field)
}

/// Whether an entry can be sent now.
pub(super) fn is_due(entry: &Entry, store: &Store) -> bool {
    if !entry.is_unsent() || Log::is_moot(entry, store) {
        return false;
    }
    match store.owner(entry.row) {
        _ if !entry.is_add() => store.is_live(entry.row),
        Some((owner, _)) if !store.is_live(owner) => false,
        _ if !entry.direct => true,
        // With no draft to hold a half-made row, it waits until it could be saved.
        owner => {
            let has_text = entry.shape.members.iter().any(|it| it.declared && it.field.never_null);
            let is_wanted =
                (owner.is_some() && !has_text) || entry.retries > 0 || store.holds_input(entry.row);
            is_wanted && missing(entry.row, &entry.shape, store).next().is_none()
        }
    }
}

/// Whether `next` may replace an earlier value of its cell in one request. Rules fire on a change,
/// so the server must be known to hold another value. The entries from `ahead` on go before it.
fn may_replace(log: &Log, store: &Store, ahead: u32, taken: &[&Entry], next: &Entry) -> bool {
    let (Some(cell), Some(value)) = (next.cell(), next.value()) else { return false };
    let mut earlier = taken.iter().filter(|entry| entry.cell() == Some(cell));
    let Some(first) = earlier.clone().next() else { return true };
    // It may be saved already, and an earlier value must not follow it.
    if next.direct && next.footprint.is_some() {
        return true;
    }
    let is_taken =
        |entry: &&Entry| entry.stage == Stage::Sent || (entry.is_unsent() && entry.id >= ahead);
    let held = match log.before(first).filter(is_taken) {
        None if next.direct => Some(store.confirmed(cell)),
        before => before.and_then(Entry::value),
    };
    let repeats =
        earlier.next_back().and_then(|entry| entry.value()).is_some_and(|it| it.same(value));
    held.is_some_and(|held| !held.same(value)) && !repeats
}

/// An entry of the queue, and the entries that can share its request. Those from `ahead` on are
/// in the writes before it.
pub(super) fn gather<'a>(
    log: &'a Log,
    store: &Store,
    ahead: u32,
    first: &'a Entry,
) -> Vec<&'a Entry> {
    let mut taken = vec![first];
    let goes_alone = |entry: &Entry| {
        !first.is_add()
            && entry.cell().is_some_and(|it| entry.shape.table.field(it.1).is_written_alone)
    };
    let fits = |next: &Entry| {
        let is_own = next.cell().is_some() && next.row == first.row && next.direct == first.direct;
        is_own && !goes_alone(first) && !goes_alone(next)
    };
    if first.is_add() && first.company == Company::WholeRow {
        let own = log.of_row(first.row).iter().filter_map(|id| log.get(*id));
        taken.extend(own.filter(|next| next.is_unsent() && fits(next)));
    } else if first.company == Company::Neighbours && (first.is_add() || first.cell().is_some()) {
        for next in log.queued_from(first.id + 1).filter(|next| !Log::is_moot(next, store)) {
            let is_like = next.company != Company::Alone && next.stage == first.stage;
            if !(fits(next) && is_like && may_replace(log, store, ahead, &taken, next)) {
                break;
            }
            taken.push(next);
        }
    }
    taken
}

impl Flight {
    /// The write that these entries make.
    pub fn of(taken: &[&Entry]) -> Self {
        let (first, mut values) = (taken[0], Vec::new());
        for entry in taken {
            if let Op::Set(col, value) = &entry.op {
                values.retain(|(known, _)| known != col);
                values.push((*col, value.clone()));
            }
        }
        let kind = first.op.kind();
        let purpose = match taken.iter().all(|entry| entry.stage == Stage::Replay) {
            _ if first.direct => Purpose::Save,
            true => Purpose::Replay,
            false => Purpose::Stage,
        };
        let parcel = Parcel { row: first.row, shape: first.shape.clone(), kind, values, purpose };
        let ids = taken.iter().map(|entry| entry.id).collect();
        Self { parcel: Rc::new(parcel), ids, attempt: Attempt::Fresh, failures: 0 }
    }

    /// Notes what Undo will have to take back. The entries from `ahead` on leave with it.
    /// `is_calm`: the screen shows the effects of every earlier write.
    pub fn leave(&self, log: &mut Log, store: &Store, ahead: u32, is_calm: bool) {
        let mut ripples = is_calm.then(|| store.ripples());
        for id in &self.ids {
            let Some(entry) = log.get(*id) else { continue };
            let before = log.before(entry).filter(|it| it.is_unsent() && it.id >= ahead);
            let confirmed = entry.cell().map(|cell| store.confirmed(cell));
            let prior = before.and_then(Entry::value).or(confirmed).cloned().unwrap_or_default();
            if let Some(entry) = log.get_mut(*id) {
                let ripples = ripples.take().filter(|_| entry.footprint.is_none());
                let prior = entry.footprint.take().map_or(prior, |earlier| earlier.prior);
                entry.footprint = Some(Footprint { prior, ripples });
            }
            if log.outlives() {
                log.touch(*id);
            }
        }
    }
}
