use super::*;
use crate::model::samples::*;

fn loaded() -> (Store, Rc<Shape>, RowId) {
    let (mut store, shape) = (Store::default(), order_shape());
    let id = store.apply(&shape, order(&shape, 1, &[10, 11]), Layer::Saved);
    (store, shape, id)
}

#[test]
fn a_saved_value_that_arrives_beneath_input_is_not_taken_for_seen() {
    let (mut store, shape, id) = loaded();
    store.set_pending((id, A), Some(5.into()));
    store.apply(&shape, order(&shape, 100, &[10, 11]), Layer::Saved);
    store.assume((id, A), &5.into(), Layer::Draft);
    store.set_pending((id, A), None);
    assert_eq!((store.base((id, A)).saved, store.shown((id, A))), (1.into(), 5.into()));

    store.apply(&shape, order(&shape, 100, &[10, 11]), Layer::Saved);
    assert_eq!(store.base((id, A)).saved, 100.into());
}

#[test]
fn a_drafts_change_is_a_ripple_and_is_reverted_but_the_users_own_is_no_ripple() {
    let (mut store, shape, id) = loaded();
    store.assume((id, A), &2.into(), Layer::Draft);
    store.apply(&shape, order(&shape, 2, &[10, 11]), Layer::Draft);
    assert_eq!(store.ripples(), 0);
    store.apply(&shape, order(&shape, 3, &[10, 11]), Layer::Draft);
    assert_eq!(store.ripples(), 1);
    store.revert();
    assert_eq!(store.shown((id, A)), 1.into());
}

#[test]
fn a_row_that_the_server_drops_stays_for_as_long_as_it_holds_input() {
    let (mut store, shape, id) = loaded();
    let line = store.children((id, LINES))[0];
    store.set_pending((line, A), Some(5.into()));
    store.apply(&shape, order(&shape, 1, &[]), Layer::Saved);
    store.tidy(&|| vec![id]);
    assert_eq!(store.children((id, LINES)), [line]);
    store.set_pending((line, A), None);
    store.tidy(&|| vec![id]);
    assert_eq!((store.children((id, LINES)), store.len()), (&[][..], 1));
}
