//! Keeps one draft for each order, which locks it until it is activated or discarded.

use super::uuid_of;
use crate::{
    order::{BAD_NOTES, BAD_QUANTITY, Column, Id, Orders},
    server::{Answer, BAD_NOTES_TEXT, Call, Draft, Message, Objection, Server, bad_quantity},
};

impl Server {
    /// The draft that has this row.
    pub fn draft_of(&self, row: Id) -> Option<Id> {
        self.drafts.iter().find(|(_, draft)| draft.copies.has(row)).map(|(id, _)| *id)
    }

    fn addressed(&self, row: Id, uuid: Id) -> Option<Id> {
        self.draft_of(row).filter(|id| !self.setup.sap.has_uuid || uuid == uuid_of(*id, row))
    }

    pub fn answer_stored(&mut self, message: &Message, now: u64) -> Answer {
        match (&message.call, message.draft) {
            (Call::Model(set), _) => Answer::Model(set.clone()),
            (&Call::Read { row, with_lines }, None) if self.saved().has(row) => {
                Answer::Row { order: self.saved().clone(), version: 0, row, with_lines }
            }
            (Call::Read { .. }, None) => Answer::NoSuchRow,
            (Call::List { key: Some(order), .. }, _) => match self.draft_of(*order) {
                Some(id) => Answer::List(self.drafts[&id].copies.clone(), vec![*order]),
                None => Answer::List(Orders::default(), Vec::new()),
            },
            (Call::List { .. }, None) => {
                Answer::List(self.saved().clone(), self.saved().lines().collect())
            }
            (&Call::Edit(order), None) if self.draft_of(order).is_some() => Answer::Locked,
            (&Call::Edit(order), None) => {
                let id = self.store_draft(self.saved().only(&[order]), now);
                self.row_in(id, order, false)
            }
            (call, None) => panic!("order: {call:?} was sent to an active row"),
            (&Call::Create { order: None, key, .. }, _) => {
                if key.is_some_and(|key| self.saved().has(key) || self.draft_of(key).is_some()) {
                    return Answer::Locked;
                }
                let row = key.unwrap_or_else(|| self.new_id());
                let id = self.store_draft(Orders::default().with_order(Some(row)), now);
                self.patch(id, row, &message.call)
            }
            (call, Some(_)) => {
                let found = message.twins.iter().map(|(row, uuid)| self.addressed(*row, *uuid));
                match found.collect::<Option<Vec<_>>>() {
                    Some(ids) => self.answer_in(&ids, message.twins[0].0, call),
                    None if self.addressed_order(message).is_some() => Answer::NoSuchRow,
                    None => Answer::NoSuchDraft,
                }
            }
        }
    }

    /// The living draft of a saved line that a request names, though that draft lacks the line.
    fn addressed_order(&self, message: &Message) -> Option<Id> {
        let row = message.twins[0].0;
        self.draft_of(self.saved().order_of(row).filter(|order| *order != row)?)
    }

    fn store_draft(&mut self, copies: Orders, now: u64) -> Id {
        let (id, mut draft) = (self.new_id(), Draft::default());
        (draft.copies, draft.expires_at) = (copies, now + self.setup.lifetime_ms);
        self.drafts.insert(id, draft);
        id
    }

    fn row_in(&self, id: Id, row: Id, with_lines: bool) -> Answer {
        Answer::Row { order: self.drafts[&id].copies.clone(), version: 0, row, with_lines }
    }

    /// Only an activation has more than one draft.
    fn answer_in(&mut self, ids: &[Id], row: Id, call: &Call) -> Answer {
        let (id, objections) = (ids[0], self.objections(ids));
        match *call {
            Call::Read { with_lines, .. } => self.row_in(id, row, with_lines),
            Call::Prepare(_) if self.setup.sap.prepare_objects && !objections.is_empty() => {
                Answer::Refused(objections)
            }
            Call::Probe | Call::Prepare(_) => self.row_in(id, row, false),
            Call::Close => {
                self.drafts.remove(&id);
                Answer::Done
            }
            Call::Commit if !objections.is_empty() => Answer::Refused(objections),
            Call::Commit => {
                let mut all = Orders::default();
                ids.iter().for_each(|id| all.overlay(&self.drafts.remove(id).unwrap().copies));
                self.save(all);
                Answer::Done
            }
            Call::Create { key: Some(key), .. } if self.draft_of(key).is_some() => {
                Answer::Refused(vec![(None, "The key is taken.")])
            }
            Call::Create { key, .. } => {
                let line = key.unwrap_or_else(|| self.new_id());
                self.patch(id, line, call)
            }
            _ => self.patch(id, row, call),
        }
    }

    fn patch(&mut self, id: Id, row: Id, call: &Call) -> Answer {
        if self.setup.keeps_last_valid && call.values().contains(&(Column::Quantity, BAD_QUANTITY))
        {
            return Answer::Refused(vec![bad_quantity(row)]);
        }
        let copies = &mut self.drafts.get_mut(&id).unwrap().copies;
        match *call {
            Call::Create { order: Some(order), .. } => copies.add(row, order),
            Call::Delete(_) => copies.remove(row),
            Call::Raise(_) => copies.raise(row),
            _ => {}
        }
        call.values().iter().for_each(|(column, value)| copies.set(row, *column, *value));
        copies.ship();
        let (order, row) = (copies.clone(), copies.has(row).then_some(row));
        Answer::Written { order, version: 0, row, objections: Vec::new() }
    }

    fn objections(&self, ids: &[Id]) -> Vec<Objection> {
        let of = |copies: &Orders| {
            let is_bad = |order: &Id| copies.get(*order, Column::Notes) == Some(BAD_NOTES);
            let notes = |order| (Some((order, Column::Notes)), BAD_NOTES_TEXT);
            let lines = copies.bad_lines().map(bad_quantity);
            lines.chain(copies.orders().filter(is_bad).map(notes)).collect::<Vec<_>>()
        };
        // The first request that fails ends a change set.
        let mut each = ids.iter().map(|id| of(&self.drafts[id].copies));
        each.find(|objections| !objections.is_empty()).unwrap_or_default()
    }
}
