//! Whatever storage holds, a page opens, restores what it can, and can still undo, save or discard.
//!
//! An input is the whole of storage: on each line a key, a space and its text.

use leptos_dataset_core::{FieldKind, Key, RecoveryState, Value};

use crate::tab::Tab;

pub fn seeds() -> Vec<String> {
    let released = [
        include_str!("../../../core/tests/engine/fixtures/released/erpnet-edits.txt"),
        include_str!("../../../core/tests/engine/fixtures/released/erpnet-maybe-saved.txt"),
        include_str!("../../../core/tests/engine/fixtures/released/erpnet-new-order.txt"),
    ];
    let mut seeds: Vec<String> = released.map(Into::into).into();
    seeds.extend([written_today(3), written_today(40), released.concat()]);
    for seed in &seeds {
        let offer = Tab::open("next", seed).engine.recovery();
        assert_eq!(offer, RecoveryState::Offered, "a seed that is not offered tests nothing");
    }
    seeds
}

/// The engine writes these itself, so they follow the stored form as it changes.
fn written_today(lines: i32) -> String {
    let mut tab = Tab::open("gone", "");
    let (engine, order) = (tab.engine.clone(), tab.order);
    drop(engine.remove(engine.rows(order, "Lines").unwrap()[0]));
    drop(engine.set(order, "Customer", Key::from_literal(&crate::tab::guid(3003)).into()));
    drop(engine.set(order, "DocumentDate", Value::parse(FieldKind::Date, "2026-04-01").unwrap()));
    for quantity in 0..lines {
        drop(engine.set(engine.add(order, "Lines").unwrap(), "Quantity", quantity.into()));
    }
    engine.type_text(order, "Notes", "Half".into(), Ok("Half".into()));
    engine.type_text(order, "DocumentDate", "4/".into(), Err("Enter a date.".into()));
    tab.settle();
    tab.stored()
}

pub fn check(stored: &str) {
    let mut tab = Tab::open("next", stored);
    let engine = tab.engine.clone();
    for _ in 0..=stored.lines().count() {
        if engine.recovery() == RecoveryState::Offered {
            engine.answer_offer(true);
            tab.settle();
            tab.show();
        }
    }
    assert_eq!(tab.commits(), 0, "a restore saved by itself");
    if !engine.is_dirty() {
        return;
    }
    // The input's length picks the way on, since trying each would take as many pages.
    match stored.len() % 3 {
        0 => drop(engine.commit()),
        1 => {
            (0..4).for_each(|_| engine.undo());
            tab.settle();
            (0..2).for_each(|_| engine.redo());
        }
        _ => {}
    }
    tab.settle();
    tab.show();
    drop(engine.dispose());
    tab.settle();
    assert!(!engine.is_dirty(), "Discard left an edit");
}
