use super::*;
use crate::model::{
    edit::{Kind, Purpose},
    samples::*,
};

#[test]
fn an_echo_older_than_the_last_write_is_not_shown_and_the_row_is_read() {
    let (mut feed, mut store, shape) = (Feed::new(true), Store::default(), order_shape());
    let id = store.apply(&shape, order(&shape, 3, &[]), Layer::Saved);
    let values = vec![(A, 3.into())];
    let parcel = Parcel {
        row: id,
        shape: shape.clone(),
        kind: Kind::Update,
        values,
        purpose: Purpose::Stage,
    };
    for (echo, is_quiet) in [(2, false), (3, true)] {
        feed.depart(true);
        feed.expect(&parcel, true);
        feed.arrive(Some(vec![Change::Update(row(&shape, 1, echo))]), 0);
        assert_eq!(feed.deliver(&mut store, 0), Heard::Values);
        assert_eq!((store.shown((id, A)), feed.is_quiet()), (3.into(), is_quiet));
        assert_eq!(store.take_incomplete().is_empty(), is_quiet);
    }
}

#[test]
fn a_change_that_a_swallowed_one_may_have_followed_is_left_to_a_read() {
    let (mut feed, mut store, shape) = (Feed::new(true), Store::default(), order_shape());
    let id = store.apply(&shape, order(&shape, 3, &[]), Layer::Saved);
    feed.arrive(None, 500);
    for (now, echo, shown, is_read) in [(0, 3, 3, false), (499, 2, 3, true), (500, 2, 2, false)] {
        feed.arrive(Some(vec![Change::Update(row(&shape, 1, echo))]), 0);
        feed.deliver(&mut store, now);
        assert_eq!(store.shown((id, A)), shown.into());
        assert_eq!(!store.take_incomplete().is_empty(), is_read);
    }
}

#[test]
fn a_row_that_the_page_does_not_know_is_left_to_a_read() {
    let (mut feed, mut store, shape) = (Feed::new(true), Store::default(), order_shape());
    feed.arrive(Some(vec![Change::Insert(row(&shape, 7, 0))]), 0);
    assert_eq!((feed.deliver(&mut store, 0), store.len()), (Heard::Rows, 0));
}

#[test]
fn the_queue_has_one_reader_and_a_read_that_was_given_up_is_feared_for_a_while() {
    let mut feed = Feed::new(true);
    feed.depart(true);
    feed.ask();
    assert!(!feed.is_due());
    feed.arrive(None, 500);
    feed.ask();
    assert!(feed.is_due() && !feed.may_poll());
    assert_eq!([499, 500].map(|now| feed.is_trusted(now)), [false, true]);
}

#[test]
fn polling_stops_at_one_certain_strike_or_two_others() {
    for (strikes, polls) in [(&[false][..], true), (&[true], false), (&[false, false], false)] {
        let mut feed = Feed::new(true);
        strikes.iter().for_each(|is_certain| feed.strike(*is_certain));
        assert_eq!(feed.long_polls(), polls);
    }
}
