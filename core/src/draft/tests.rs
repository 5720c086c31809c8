use super::*;
use crate::model::edit::Purpose;

fn opened() -> Draft<&'static str> {
    let mut draft = Draft::default();
    draft.activate(None);
    draft.begin();
    assert!(draft.begun(Some("first".into())));
    draft
}

fn releases(draft: &mut Draft<&str>) -> Vec<String> {
    draft.take_releases().into_iter().map(|ticket| ticket.id).collect()
}

#[test]
fn a_draft_that_begins_after_its_workflow_ended_is_released() {
    let mut draft = Draft::<&str>::default();
    draft.activate(None);
    draft.begin();
    draft.end();
    draft.activate(None);
    assert!(!draft.begun(Some("late".into())));
    assert_eq!(releases(&mut draft), ["late"]);
}

#[test]
fn only_a_draft_that_took_a_new_edit_is_replaced_unasked() {
    for (purpose, urge) in [(Purpose::Stage, Urge::Now), (Purpose::Replay, Urge::OnDemand)] {
        let mut draft = opened();
        draft.open_mut().unwrap().note_departure(purpose);
        assert!(draft.lose(Urge::OnDemand, false, true));
        assert!(matches!(draft.life(), Life::Lost(it) if *it == urge));
        assert_eq!((draft.turn(), draft.next_release().is_some()), (1, false));
    }
}

#[test]
fn a_draft_that_is_given_up_during_its_commit_is_released_only_after_it() {
    let mut draft = opened();
    draft.commit();
    assert!(!draft.lose(Urge::Now, true, true) && draft.next_release().is_none());
    draft.committed(true);
    assert!(matches!(draft.life(), Life::Absent(_)));
    assert_eq!(releases(&mut draft), ["first"]);
}

#[test]
fn a_doubt_outlasts_a_loss_but_not_a_discard() {
    let mut draft = opened();
    draft.commit();
    draft.doubt("marks");
    assert!(!draft.lose(Urge::Now, true, true));
    assert!(matches!(draft.life(), Life::InDoubt { evidence: "marks", ticket: Some(_) }));
    draft.end();
    assert_eq!((draft.settle(), releases(&mut draft)), (None, vec!["first".into()]));
}

#[test]
fn a_release_that_always_fails_with_500_is_given_up() {
    let mut draft = opened();
    draft.end();
    let tries = [Some(false), Some(true), Some(true), Some(true), Some(true)];
    assert_eq!(tries.map(|again| draft.released("first", again)), [true, true, true, true, false]);
}
