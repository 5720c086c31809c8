//! What the server's rules say, where it shows, and what it does to a commit.

use crate::rig::*;

const NOT_POSITIVE: &str = "Quantity must be greater than zero.";

fn rejection(outcome: Result<Committed, CommitError>) -> Vec<UserPrompt> {
    match outcome {
        Err(CommitError::Rejected(prompts)) => prompts,
        other => panic!("expected a rejection, got {other:?}"),
    }
}

#[test]
fn a_rejected_commit_can_be_corrected_and_committed() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.put(tab.line(0), "Quantity", -1);
        tab.put(tab.top, "Notes", "Urgent");
        tab.be_refused().await;
        assert_eq!(tab.prompt_texts(tab.line(0), "Quantity"), [NOT_POSITIVE]);
        assert_eq!(tab.prompts().len(), 1);
        assert_eq!(tab.quantities()[0], "-1");

        assert_eq!(rejection(tab.commit().await)[0].text(), NOT_POSITIVE);
        assert_eq!((tab.status(), site.tally("commits").await), (Status::Rejected, 0));

        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!((tab.prompts().len(), tab.status()), (0, Status::Dirty));
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);
        assert_eq!(site.saved().await["Notes"], "Urgent");
    });
}

#[test]
fn a_rule_of_the_whole_workflow_rejects_the_commit_and_keeps_the_edits() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Urgent").await;
        tab.edit(tab.line(0), "UnitPrice", 9_000).await;
        let prompts = rejection(tab.commit().await);
        let error = prompts.iter().find(|prompt| prompt.level() == PromptLevel::Error).unwrap();
        assert!(error.text().contains("credit limit"), "{error:?}");
        assert_eq!((error.entity(), error.row(), error.source_name()), (None, None, ""));
        tab.settle().await;
        assert!(tab.prompts().contains(error));
        assert_eq!(
            (tab.total().as_str(), tab.status()),
            (site.live_or("18057", "82"), Status::Rejected)
        );

        tab.edit(tab.line(0), "UnitPrice", 9).await;
        assert_eq!((tab.total().as_str(), tab.prompts().len()), (site.live_or("75", "82"), 0));
        tab.commit().await.unwrap();
        let saved = site.saved().await;
        assert_eq!((&saved["TotalAmount"], &saved["Notes"]), (&75.0.into(), &"Urgent".into()));
        assert_eq!(site.tally("commits").await, 1);
    });
}

#[test]
fn an_error_clears_when_another_field_fixes_it_and_one_for_an_unseen_field_is_listed() {
    on_drafts(async |site| {
        let graph = Graph::new(site.orders()).property("Notes");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        tab.create(tab.root).await.unwrap();
        tab.edit(tab.top, "Notes", "No customer").await;
        for _ in 0..2 {
            assert_eq!(rejection(tab.commit().await)[0].text(), "Choose a customer.");
            assert_eq!(tab.prompts()[0].text(), "Choose a customer.");
        }

        let tab = site.open().await;
        tab.edit(tab.line(0), "UnitPrice", 9_000).await;
        rejection(tab.commit().await);
        tab.edit(tab.top, "Customer", key(3003)).await;
        assert!(tab.prompts().iter().all(|prompt| prompt.level() != PromptLevel::Error));
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["CustomerId"], guid(3003));
    });
}

#[test]
fn warnings_and_notes_show_at_their_fields_and_do_not_stop_a_commit() {
    on_variants_of(&[Service::Workflow], Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 101).await;
        let warning = tab.prompts_at(tab.line(0), "Quantity").remove(0);
        assert_eq!((warning.level(), warning.text()), (PromptLevel::Warning, "Only 100 in stock."));
        assert_eq!((warning.entity(), warning.source_name()), (Some(&*guid(201)), "Quantity"));
        assert_eq!(tab.prompts_at(tab.top, "TotalAmount")[0].level(), PromptLevel::Info);
        assert_eq!((tab.prompts_of(tab.top).len(), tab.prompts_of(tab.line(1)).len()), (2, 0));

        assert!(tab.commit().await.unwrap().prompts().contains(&warning));
        assert_eq!(site.saved_quantities().await, [101.0, 5.0, 4.0]);
    });
}

#[test]
fn two_refused_values_leave_the_confirmed_one_and_an_edit_between_them() {
    on_server_drafts(async |site| {
        let (tab, stages_errors) = (site.open().await, !site.settings.keep_last_valid);
        let line = tab.line(0);
        tab.net.next(Call::Update, Fault::SlowReply(500));
        tab.put(line, "Quantity", -2);
        wait(200).await;
        tab.put(line, "Notes", "Keep me");
        tab.put(line, "Quantity", -3);
        tab.settle().await;

        assert_eq!(tab.shown(line, "Quantity"), "-3");
        assert_eq!(tab.confirmed_value(line, "Notes"), "Keep me".into());
        assert_eq!(tab.prompt_texts(line, "Quantity"), [NOT_POSITIVE]);
        assert_eq!(tab.prompts().len(), 1);
        let held = if site.service != Service::ErpNet && stages_errors { -3 } else { 2 };
        assert_eq!(tab.confirmed_value(line, "Quantity").number(), Some(held.into()));
    });
}

#[test]
fn an_error_stays_with_its_line_when_another_line_is_removed() {
    on_all(async |site| {
        let tab = site.open().await;
        let second = tab.line(1);
        tab.put(second, "Quantity", 0);
        tab.be_refused().await;
        tab.remove(tab.line(0)).await.unwrap();
        tab.settle().await;
        assert_eq!(tab.line(0), second);
        assert_eq!(tab.prompt_texts(second, "Quantity"), [NOT_POSITIVE]);
        assert_eq!(tab.prompts().len(), 1);

        tab.lines().into_iter().for_each(|line| drop(tab.remove(line)));
        tab.settle().await;
        assert_eq!(
            (tab.lines().len(), tab.prompts().len(), tab.total().as_str()),
            (0, 0, site.live_or("0", "82"))
        );
        tab.save().await.unwrap();
        assert_eq!(site.saved_quantities().await, [0.0; 0]);
    });
}

#[test]
fn discarding_a_new_order_with_an_error_leaves_no_lines_and_no_prompts() {
    on_drafts(async |site| {
        let tab = site.tab(|_| {});
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Customer", key(3003));
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        let line = tab.add_line(401, 0);
        tab.be_refused().await;
        assert_eq!(tab.prompt_texts(line, "Quantity"), [NOT_POSITIVE]);

        tab.dispose().await.unwrap();
        assert_eq!((tab.lines().len(), tab.prompts().len()), (0, 0));
        assert_eq!(tab.load_state(line), LoadState::Empty);
        assert_eq!((tab.status(), site.tally("open_drafts").await), (Status::Clean, 0));
    });
}

#[test]
fn a_stack_trace_is_never_part_of_a_prompt() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = site.open().await;
        let error = r#"{"message":"Closed period.","code":7,"type":"Rule","info":"at Post()"}"#;
        tab.net.always(Call::Update, Fault::answer(500, error));
        let refusal = tab.set(tab.top, "Notes", "x".into()).await.unwrap_err();
        let prompt = tab.prompts_at(tab.top, "Notes").remove(0);
        assert_eq!((prompt.text(), prompt.kind(), prompt.details()), ("Closed period.", "7", ""));
        assert_eq!(refusal.to_string(), "Closed period.");
    });
}

#[test]
fn a_record_that_is_in_use_is_not_deleted() {
    on_any_set(async |site| {
        let graph = Graph::new(site.customers()).property("Name");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(3001)).await;
        drop(tab.remove(tab.top));
        assert!(rejection(tab.save().await)[0].text().contains("used by an order"));
        tab.dispose().await.unwrap();
        assert_eq!(tab.load_state(tab.top), LoadState::Ready);
        assert_eq!(tab.shown(tab.top, "Name"), "Harbour Supplies");
    });
}
