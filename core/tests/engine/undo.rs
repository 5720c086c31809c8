//! Undo and redo go through the server, so that computed values follow.

use crate::rig::*;

#[test]
fn undo_and_redo_walk_through_edits_added_lines_and_removed_lines() {
    on_drafts(async |site| {
        let tab = site.open().await;
        let screen = || (tab.lines(), tab.quantities(), tab.total());
        let mut screens = vec![screen()];
        let steps: [&dyn Fn(); 3] = [
            &|| tab.put(tab.line(0), "Quantity", 3),
            &|| tab.group(&mut || _ = tab.add_line(404, 10)),
            &|| drop(tab.remove(tab.line(1))),
        ];
        for step in steps {
            step();
            tab.settle().await;
            screens.push(screen());
        }
        assert_eq!(tab.total(), site.live_or("68", "82"));
        for earlier in screens[..3].iter().rev() {
            tab.undo();
            tab.settle().await;
            assert_eq!(&screen(), earlier);
        }
        assert!(!tab.can_undo() && !tab.is_dirty());
        for later in &screens[1..] {
            tab.redo();
            tab.settle().await;
            assert_eq!(&screen(), later);
        }
        assert!(!tab.can_redo());
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 4.0, 10.0]);
    });
}

#[test]
fn undo_takes_back_what_a_rule_overwrote() {
    on_server_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "UnitPrice", 11).await;
        tab.edit(tab.line(0), "Product", key(404)).await;
        assert_eq!(tab.shown(tab.line(0), "UnitPrice"), "1.35");
        tab.undo();
        tab.settle().await;
        assert!(tab.shown(tab.line(0), "Product").contains("Copper pipe"));
        assert_eq!(tab.shown(tab.line(0), "UnitPrice"), "11");
    });
}

#[test]
fn a_line_whose_removal_was_undone_keeps_its_key() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Kept").await;
        tab.remove(tab.line(1)).await.unwrap();
        tab.undo();
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["Lines"][1]["Id"], guid(202));
    });
}

#[test]
fn undoing_a_refused_edit_clears_its_prompt() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", -1);
        tab.be_refused().await;
        assert_eq!(tab.prompts().len(), 1);
        tab.undo();
        tab.settle().await;
        assert_eq!((tab.quantities()[0].as_str(), tab.total().as_str()), ("2", "82"));
        assert_eq!((tab.prompts().len(), tab.is_dirty()), (0, false));
    });
}

#[test]
fn a_new_edit_ends_redo_and_a_commit_ends_undo() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.undo();
        assert!(tab.can_redo());
        tab.edit(tab.line(1), "Quantity", 6).await;
        assert!(tab.can_undo() && !tab.can_redo());
        tab.commit().await.unwrap();
        assert!(!tab.can_undo());
        tab.undo();
        assert_eq!(tab.quantities(), ["2", "6", "4"]);
        assert_eq!(site.saved_quantities().await, [2.0, 6.0, 4.0]);
    });
}

#[test]
fn undo_still_works_after_the_draft_has_expired() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        site.expire_drafts().await;
        tab.undo();
        tab.settle().await;
        assert_eq!(tab.total(), site.live_or("94.5", "82"));
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
    });
}
