use super::*;
use crate::{
    error::{Error, ErrorKind},
    model::{edit::Kind, samples::*, shape::Col},
    store::Layer,
};

struct Desk {
    journal: Journal,
    store: Store,
    shape: Rc<Shape>,
    order: RowId,
}

impl Desk {
    fn new() -> Self {
        let (mut store, shape) = (Store::default(), order_shape());
        let order = store.apply(&shape, order(&shape, 1, &[10]), Layer::Saved);
        Self { journal: Journal::default(), store, shape, order }
    }

    fn record(&mut self, row: RowId, op: Op) {
        let shape = self.store.shape(row).unwrap().clone();
        self.journal.begin_step();
        self.journal.append(Edit { row, shape, op, base: None }, false, &mut self.store);
    }

    fn set(&mut self, col: Col, value: i32) {
        self.record(self.order, Op::Set(col, value.into()));
    }

    fn add(&mut self) -> RowId {
        let line = self.store.insert(self.shape.target(LINES).unwrap(), None);
        self.store.attach((self.order, LINES), line);
        self.record(line, Op::Add);
        line
    }

    fn depart(&mut self) -> Option<Rc<crate::model::edit::Parcel>> {
        self.journal.tidy(&self.store);
        self.journal.depart(&self.store, true)
    }

    /// Has the server take everything, and returns what each request held.
    fn send(&mut self) -> Vec<Vec<(Col, i64)>> {
        let mut sent = Vec::new();
        while let Some(parcel) = self.depart() {
            parcel.cells().for_each(|(cell, value)| self.store.assume(cell, value, Layer::Draft));
            self.journal.land(&|_| Vec::new(), &mut self.store);
            let number = |value: &Value| value.to_string().parse().unwrap();
            sent.push(parcel.values.iter().map(|(col, value)| (*col, number(value))).collect());
        }
        sent
    }

    fn lines(&self) -> usize {
        self.store.shown_children((self.order, LINES)).count()
    }
}

#[test]
fn edits_of_one_cell_merge_only_over_a_value_that_the_draft_is_known_to_hold() {
    let mut desk = Desk::new();
    [(A, 2), (B, 7), (A, 3), (A, 4), (A, 2)].into_iter().for_each(|(col, it)| desk.set(col, it));
    let expected = [vec![(A, 2), (B, 7)], vec![(A, 4)], vec![(A, 2)]];
    assert_eq!(desk.send(), expected);
    desk.journal.start_over(&mut desk.store);
    assert_eq!(desk.send(), expected);
}

#[test]
fn a_retry_is_the_same_write_until_one_of_its_edits_is_undone() {
    let mut desk = Desk::new();
    desk.set(A, 2);
    let first = desk.depart().unwrap();
    desk.set(B, 3);
    assert!(Rc::ptr_eq(&first, &desk.depart().unwrap()));
    assert!(matches!(desk.journal.undo(&mut desk.store), Undone::Nothing));
    assert!(matches!(desk.journal.undo(&mut desk.store), Undone::Rebuild));
    assert!(desk.journal.attempt(&first).is_none());
}

#[test]
fn a_new_row_shows_exactly_while_an_entry_adds_it() {
    let mut desk = Desk::new();
    desk.add();
    desk.send();
    let Undone::Reverse(writes) = desk.journal.undo(&mut desk.store) else { panic!("inexact") };
    assert_eq!((writes[0].kind, desk.lines()), (Kind::Delete, 1));
    desk.journal.redo(&mut desk.store);
    assert_eq!(desk.lines(), 2);
    desk.journal.undo(&mut desk.store);
    desk.journal.discard(true, true, &mut desk.store);
    assert_eq!((desk.lines(), desk.journal.can_redo()), (1, false));
}

#[test]
fn an_edit_that_set_off_a_rule_is_undone_by_a_new_draft() {
    let mut desk = Desk::new();
    desk.set(B, 2);
    desk.send();
    let mut ruled = order(&desk.shape, 9, &[10]);
    ruled.cells.truncate(1);
    desk.store.apply(&desk.shape, ruled, Layer::Draft);
    assert!(matches!(desk.journal.undo(&mut desk.store), Undone::Rebuild));
    assert_eq!(desk.store.shown((desk.order, B)), 0.into());
}

#[test]
fn a_row_that_comes_and_goes_sends_nothing_and_is_no_change() {
    let mut desk = Desk::new();
    let line = desk.add();
    desk.record(line, Op::Set(A, 5.into()));
    assert!(desk.journal.has_staged());
    desk.record(line, Op::Remove);
    assert_eq!((desk.send().len(), desk.journal.has_staged()), (0, false));
    assert!(desk.journal.changed_rows().is_empty());
    desk.journal.undo(&mut desk.store);
    assert_eq!(desk.send(), [vec![(A, 5)]]);
}

#[test]
fn a_refused_write_is_split_to_find_the_culprit_whose_value_stays() {
    let mut desk = Desk::new();
    desk.set(A, 2);
    desk.set(B, 3);
    let error = Error::new(ErrorKind::Refused, "").with_prompts(vec![UserPrompt::error("No.")]);
    for is_final in [false, true] {
        desk.depart();
        assert_eq!(desk.journal.refuse(&error, &mut desk.store), is_final);
    }
    assert_eq!(desk.send(), [vec![(B, 3)]]);
    assert_eq!(desk.store.shown((desk.order, A)), 2.into());
    assert!(desk.journal.retry_is_due() && desk.journal.refusals(&desk.store).count() == 1);
}
