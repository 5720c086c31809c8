use super::*;
use crate::{
    error::{Error, ErrorKind},
    model::{
        edit::{Base, Op},
        samples::*,
    },
    store::{Layer, RootId},
};

/// A draft in which the user has changed the order's A from 1 to 2, and then to 3.
fn edited() -> (Store, Claim) {
    let (mut store, shape) = (Store::default(), order_shape());
    let id = store.apply(&shape, order(&shape, 1, &[]), Layer::Saved);
    let base: Base = store.base((id, A));
    store.assume((id, A), &3.into(), Layer::Draft);
    (store, Claim { cell: (id, A), base, values: vec![2.into(), 3.into()] })
}

fn saved(store: &Store, claim: &Claim, a: i32) -> Saved {
    let mut saved = Saved::default();
    saved.add(RootId(1), Some(order(store.shape(claim.cell.0).unwrap(), a, &[])));
    saved
}

#[test]
fn only_a_saved_value_that_is_neither_the_base_nor_the_users_own_is_a_conflict() {
    let (store, claim) = edited();
    for (a, is_unsure, clashes) in
        [(1, false, 0), (3, false, 0), (9, true, 1), (2, false, 1), (2, true, 0)]
    {
        let mut conflicts = Conflicts::default();
        conflicts.set_unsure(is_unsure);
        conflicts.find(
            std::slice::from_ref(&claim),
            &saved(&store, &claim, a).rows(&store),
            &store,
        );
        assert_eq!(conflicts.open(&store).len(), clashes, "{a} {is_unsure}");
    }
}

#[test]
fn a_commit_is_judged_by_what_it_would_have_changed() {
    use {ErrorKind::*, Verdict::*};
    let (store, claim) = edited();
    for (a, cause, verdict) in
        [(3, Network, Saved), (1, Network, NotSaved), (9, Network, Unknown), (1, Timeout, Unknown)]
    {
        let (op, before) = (Op::Set(A, 3.into()), saved(&store, &claim, 1));
        let footing = Footing::new(2, &[(claim.cell.0, &op)], &before.rows(&store), &store);
        let doubt = Doubt::new(footing, Error::new(cause, ""), false);
        assert_eq!(doubt.verdict(&saved(&store, &claim, a).rows(&store)), verdict);
    }
}
