//! Two users on one order.

use super::*;

async fn edited_by_dana(site: &Site) -> Tab {
    let theirs = open_as(site, "Dana").await;
    theirs.edit(theirs.top, "Notes", "Theirs").await;
    theirs
}

#[test]
fn someone_elses_lock_shows_their_name_and_leaves_the_order_read_only() {
    on_sap(async |site| {
        edited_by_dana(&site).await;

        let tab = site.open().await;
        tab.take_over(tab.top);

        assert_eq!(tab.lock(tab.line(0)), Some(Lock::InUse("Dana".into())));
        assert!(!tab.is_writable(tab.line(0), "Quantity") && !tab.can_add(tab.top, "Lines"));
        assert_eq!(tab.shown(tab.top, "Notes"), "Deliver to the rear gate.");
    });
}

#[test]
fn edits_that_meet_a_new_lock_stay_and_are_saved_once_it_is_gone() {
    on_sap(async |site| {
        let tab = site.open().await;
        let theirs = edited_by_dana(&site).await;

        edit_freely(&tab).await;

        assert_eq!(tab.lock(tab.top), Some(Lock::InUse("Dana".into())));
        assert_eq!(tab.quantities(), ["3", "4", "10"]);
        assert!(
            matches!(tab.save().await, Err(CommitError::Rejected(why)) if why[0].text().contains("Dana"))
        );
        theirs.save().await.unwrap();
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
        assert_eq!(
            (site.saved().await["Notes"].take(), tab.lock(tab.top)),
            ("Theirs".into(), None)
        );
    });
}

#[test]
fn an_unlocked_draft_is_destroyed_only_after_taking_over_and_its_owner_keeps_the_edits() {
    on_sap(async |site| {
        let theirs = edited_by_dana(&site).await;
        site.other_user("POST", "/test/sap/unlock", "").await;
        let tab = site.open().await;
        assert_eq!(tab.lock(tab.top), Some(Lock::Unsaved("Dana".into())));
        assert!(tab.set(tab.line(0), "Quantity", 3.into()).await.is_err());

        tab.take_over(tab.top);
        tab.edit(tab.line(0), "Quantity", 3).await;

        assert!(
            tab.net.bodies(Call::Begin).iter().all(|body| body == r#"{"PreserveChanges":false}"#)
        );
        assert!(theirs.save().await.is_err());
        assert_eq!(
            (theirs.shown(theirs.top, "Notes").as_str(), theirs.is_dirty()),
            ("Theirs", true)
        );
        tab.save().await.unwrap();
        theirs.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        assert_eq!(site.saved().await["Notes"], "Theirs");
    });
}

#[test]
fn an_action_that_meets_a_lock_is_not_run_later() {
    on_sap(async |site| {
        let tab = site.open().await;
        let theirs = edited_by_dana(&site).await;
        tab.put(tab.line(0), "Quantity", 3);
        let discount = Operation::action("ApplyDiscount").parameter("Percent", 50);

        assert!(tab.invoke(tab.top, discount).await.unwrap_err().to_string().contains("Dana"));

        theirs.dispose().await.unwrap();
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["TotalAmount"], 94.5);
    });
}
