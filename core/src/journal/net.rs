//! The journal as a draft of its own: what the staged edits come to, with nothing sent before Save.

use rustc_hash::FxHashSet;

use super::{Journal, entry::Entry, flight::missing, log::Log};
use crate::{
    model::{
        edit::{Cell, Kind, Op, Parcel, Purpose},
        prompt::RowId,
        schema::Field,
        shape::Shape,
        value::{Reference, Value},
    },
    store::Store,
};

impl Journal {
    /// What to write, row by row in the order of first edits. A cell has its last value, and a row's
    /// cells are in the order of their last edits.
    pub fn net_effect(&self, store: &Store) -> Vec<Parcel> {
        let counts = |entry: &&Entry| !entry.direct && !Log::is_moot(entry, store);
        let (mut parcels, mut seen) = (Vec::new(), FxHashSet::default());
        for first in self.log.all().filter(counts).filter(|entry| seen.insert(entry.row)) {
            let (row, mut values, mut removal) = (first.row, Vec::new(), None);
            for entry in
                self.log.of_row(row).iter().filter_map(|id| self.log.get(*id)).filter(counts)
            {
                match &entry.op {
                    Op::Set(..) if self.log.is_superseded(entry) => {}
                    Op::Set(col, value) => values.push((*col, value.clone())),
                    Op::Add | Op::Call(_) => {}
                    Op::Remove | Op::Unlink => removal = Some(entry.op.kind()),
                }
            }
            let parcel = |kind, values| Parcel {
                row,
                shape: first.shape.clone(),
                kind,
                values,
                purpose: Purpose::Save,
            };
            if !store.is_saved(row) && removal.is_none() {
                parcels.push(parcel(Kind::Create, values));
            } else if !values.is_empty() {
                parcels.push(parcel(Kind::Update, values));
            }
            parcels.extend(removal.map(|kind| parcel(kind, Vec::new())));
        }
        parcels
    }

    /// The required fields that a new row lacks.
    pub fn lacks<'a>(parcel: &'a Parcel, store: &'a Store) -> impl Iterator<Item = &'a Field> {
        missing(parcel.row, &parcel.shape, store)
    }

    /// The staged operations after entry `id`. Whoever waits for one hears that it is taken.
    pub fn take_since(&mut self, id: u32) -> Vec<(RowId, std::rc::Rc<Shape>, Op)> {
        let ids: Vec<_> = self.log.since(id + 1).filter(|it| !it.direct).map(|it| it.id).collect();
        self.awaited.retain(|id| ids.binary_search(id).is_err());
        let take = |id: &u32| {
            let entry = self.log.get_mut(*id)?;
            entry.answer(Ok(()));
            Some((entry.row, entry.shape.clone(), entry.op.clone()))
        };
        ids.iter().filter_map(take).collect()
    }

    /// No entry is older than this.
    pub fn first_id(&self) -> u32 {
        self.log.all().next().map_or(self.last_id + 1, |entry| entry.id)
    }

    /// Whether the row has an entry after entry `id`.
    pub fn has_later(&self, row: RowId, id: u32) -> bool {
        self.log.of_row(row).last().is_some_and(|last| *last > id)
    }

    /// Gives its title to each choice of this record in the cell.
    pub fn entitle(&mut self, cell: Cell, titled: &Reference, store: &mut Store) {
        for id in self.log.of_cell(cell).to_vec() {
            if let Some(Entry { op: Op::Set(_, Value::Reference(to)), stage, .. }) =
                self.log.get_mut(id)
                && to.key == titled.key
            {
                let stage = *stage;
                *to = titled.clone();
                self.log.set_stage(id, stage, store);
            }
        }
    }

    /// Takes back the removal of a row, which shows again with its edits.
    pub fn spare(&mut self, row: RowId, store: &mut Store) {
        let last = self.log.of_row(row).last().and_then(|id| self.log.get(*id));
        if let Some(id) = last.filter(|entry| entry.is_remove()).map(|entry| entry.id) {
            self.forget_redo(store);
            self.remove(&[id], store);
        }
    }
}
