//! Someone else saves the same record.

use crate::rig::*;

/// A tab whose Save has met another user's change to both Notes and the first quantity.
async fn clash(site: &Site) -> Tab {
    let tab = site.open().await;
    site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;
    site.change("OrderLines", 201, r#"{"Quantity":9}"#).await;
    tab.put(tab.top, "Notes", "Mine");
    tab.put(tab.line(0), "Quantity", 3);
    tab.put(tab.line(1), "Quantity", 6);
    assert_eq!(tab.save().await, Err(CommitError::Conflict));
    tab
}

#[test]
fn a_field_that_both_changed_shows_mine_and_theirs_and_is_not_overwritten() {
    on_all(async |site| {
        let tab = clash(&site).await;
        let [notes, quantity] = &tab.conflicts()[..] else { panic!("{:?}", tab.conflicts()) };
        assert_eq!((Some(notes.row()), notes.field().name()), (tab.row_id(tab.top), "Notes"));
        assert_eq!((notes.mine(), notes.theirs()), (&"Mine".into(), &"Theirs".into()));
        assert_eq!(
            quantity.mine().number().zip(quantity.theirs().number()),
            Some((3.into(), 9.into()))
        );
        assert_eq!(
            (tab.status(), tab.shown(tab.top, "Notes").as_str()),
            (Status::Conflict, "Mine")
        );

        assert_eq!(tab.save().await, Err(CommitError::Conflict));
        assert_eq!(site.saved().await["Notes"], "Theirs");
        assert_eq!(site.saved_quantities().await[0], 9.0);
    });
}

#[test]
fn the_user_chooses_per_field() {
    on_all(async |site| {
        let tab = clash(&site).await;
        let conflicts = tab.conflicts();
        tab.resolve(&conflicts[0], Choice::Mine);
        assert_eq!(tab.status(), Status::Conflict);
        tab.resolve(&conflicts[1], Choice::Theirs);
        assert_eq!(tab.quantities()[0], "9");
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Mine");
        assert_eq!(site.saved_quantities().await, [9.0, 6.0, 4.0]);
        assert_eq!((tab.total().as_str(), tab.status()), ("177.5", Status::Saved));
    });
}

#[test]
fn a_change_saved_after_the_edit_was_staged_is_a_conflict_too() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        for theirs in ["First", "Second"] {
            site.change("Orders", 101, &format!(r#"{{"Notes":"{theirs}"}}"#)).await;
            assert_eq!(tab.commit().await, Err(CommitError::Conflict));
            assert_eq!(tab.conflicts()[0].theirs(), &theirs.into());
            tab.resolve(&tab.conflicts()[0], Choice::Mine);
        }
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Mine");
    });
}

#[test]
fn a_replay_finds_a_conflict_before_save() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        site.expire_drafts().await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!((tab.status(), tab.conflicts().len()), (Status::Conflict, 1));
        tab.dispose().await.unwrap();
        assert_eq!((tab.status(), tab.shown(tab.top, "Notes").as_str()), (Status::Clean, "Theirs"));
    });
}

#[test]
fn changes_to_other_fields_merge() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        site.change("Orders", 101, r#"{"Notes":"Theirs"}"#).await;
        site.change("OrderLines", 201, r#"{"UnitPrice":10}"#).await;
        tab.put(tab.line(0), "Notes", "Mine");
        tab.save().await.unwrap();

        let saved = site.saved().await;
        assert_eq!((&saved["Notes"], &saved["TotalAmount"]), (&"Theirs".into(), &87.0.into()));
        assert_eq!(saved["Lines"][0]["Notes"], "Mine");
        assert_eq!((tab.shown(tab.top, "Notes").as_str(), tab.total().as_str()), ("Theirs", "87"));
    });
}

#[test]
fn the_same_change_by_both_is_no_conflict() {
    on_all(async |site| {
        let tab = site.open().await;
        site.change("Orders", 101, r#"{"Notes":"Same"}"#).await;
        tab.put(tab.top, "Notes", "Same");
        tab.save().await.unwrap();
        assert_eq!((tab.status(), tab.conflicts().len()), (Status::Saved, 0));
    });
}

#[test]
fn a_draft_that_the_server_holds_to_be_outdated_is_rebuilt_by_the_next_save() {
    on(Service::Workflow, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        site.change("Orders", 101, r#"{"RequiredDeliveryDate":"2026-06-06"}"#).await;
        assert!(matches!(tab.commit().await, Err(CommitError::Rejected(_))));
        tab.commit().await.unwrap();
        let saved = site.saved().await;
        assert!(saved["Notes"] == "Mine" && saved["RequiredDeliveryDate"] == "2026-06-06");
    });
}

#[test]
fn an_object_version_saves_a_change_to_a_field_outside_the_graph() {
    on_variants_of(&[Service::ErpNet], Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Mine").await;
        site.change("Orders", 101, r#"{"RequiredDeliveryDate":"2026-06-06"}"#).await;
        tab.commit().await.unwrap();
        let saved = site.saved().await;
        assert_eq!(
            (&saved["Notes"], &saved["RequiredDeliveryDate"]),
            (&"Mine".into(), &"2026-06-06".into())
        );
    });
}
