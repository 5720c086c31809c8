//! Edits, prompts and conflicts on rows that the window has left.

use std::rc::Rc;

use super::*;

#[test]
fn edits_in_many_windows_are_saved_with_no_read_of_the_rest() {
    on_each(with_lines(500), async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.row(2).await, "Quantity", 21).await;
        grid.remove(grid.row(200).await).await.unwrap();
        assert_eq!((grid.count(), grid.cell(200, "LineNo").await), (499, "2020".into()));
        grid.edit(grid.row(400).await, "Quantity", 22).await;
        let added = grid.add_line(404, 23);
        assert_eq!((grid.count(), grid.at(499)), (500, Some(added)));
        grid.settle().await;
        assert_eq!((grid.count(), grid.cell(499, "Quantity").await), (500, "23".into()));
        let added = grid.row(499).await;
        grid.net.forget();
        grid.save().await.unwrap();
        let is_whole = |it: &Sent| it.request.url().contains("$top=2000");
        assert_eq!(grid.net.sent(Call::Read).iter().any(is_whole), site.service == Service::Batch);
        let saved = saved_lines(&site).await;
        assert_eq!(
            [2, 400, 499].map(|at| saved[at]["Quantity"].as_f64().unwrap()),
            [21., 22., 23.]
        );
        assert_eq!((saved.len(), grid.count(), grid.row(499).await), (500, 500, added));
        assert_eq!(grid.cell(400, "Quantity").await, "22");
    });
}

#[test]
fn only_on_sap_are_a_record_and_its_rows_read_side_by_side() {
    on_each_draft(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.row(2).await, "Quantity", 21).await;
        grid.net.forget();

        grid.save().await.unwrap();

        let reads = grid.net.sent(Call::Read);
        let pairs = reads.windows(2).filter(|pair| pair[0].at == pair[1].at).count();
        assert_eq!(pairs, if site.service == Service::Sap { 2 } else { 0 });
        assert_eq!((grid.count(), grid.cell(2, "Quantity").await), (300, "21".into()));
    });
}

#[test]
fn undo_and_discard_reach_rows_that_are_out_of_view() {
    on_each_draft(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        let total = grid.total();
        grid.edit(grid.row(250).await, "Quantity", 9).await;
        grid.remove(grid.row(100).await).await.unwrap();
        grid.scroll_to(0).await;
        grid.undo();
        assert_eq!(grid.count(), 300);
        grid.settle().await;
        assert_eq!(
            [grid.cell(100, "LineNo").await, grid.cell(250, "Quantity").await],
            ["1010", "9"]
        );
        grid.add_line(404, 1);
        grid.scroll_to(0).await;
        grid.dispose().await.unwrap();
        grid.settle().await;
        assert_eq!(
            (grid.count(), grid.total(), grid.cell(250, "Quantity").await),
            (300, total, "1".into())
        );
    });
}

#[test]
fn someone_elses_change_to_an_edited_row_out_of_view_is_a_conflict() {
    on_each_draft(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.row(250).await, "Quantity", 9).await;
        grid.scroll_to(0).await;
        site.expire_drafts().await;
        site.change("OrderLines", line_number(250), r#"{"Quantity":7}"#).await;
        assert!(matches!(grid.save().await, Err(CommitError::Conflict)));
        let [conflict] = &grid.conflicts()[..] else { panic!() };
        assert_eq!(grid.describe(conflict.row(), "Quantity").1.unwrap().1, 251);
        grid.resolve(conflict, Choice::Mine);
        grid.save().await.unwrap();
        assert_eq!(saved_lines(&site).await[250]["Quantity"], 9.0);
    });
}

#[test]
fn a_change_to_a_row_that_was_first_read_in_the_draft_is_a_conflict_too() {
    let lax = Settings { check_version: false, ..with_lines(300) };
    on_each_draft(lax, async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.top, "Notes", "Mine").await;
        grid.edit(grid.row(250).await, "Notes", "Mine").await;
        if site.service == Service::Sap {
            site.expire_drafts().await;
        }
        site.change("OrderLines", line_number(250), r#"{"Notes":"Theirs"}"#).await;
        assert!(matches!(grid.save().await, Err(CommitError::Conflict)));
        assert_eq!(saved_lines(&site).await[250]["Notes"], "Theirs");
    });
}

#[test]
fn a_value_that_a_rule_replaced_before_its_row_was_read_is_no_conflict() {
    for service in [Service::ErpNet, Service::Sap] {
        on(service, with_lines(300), async |site| {
            let grid = Grid::open(&site).await;
            grid.edit(grid.top, "DocumentDate", "2026-06-01").await;
            grid.edit(grid.row(250).await, "RequiredDeliveryDate", "2026-07-01").await;
            grid.save().await.unwrap();
            assert_eq!(saved_lines(&site).await[250]["RequiredDeliveryDate"], "2026-07-01");
        });
    }
}

#[test]
fn a_prompt_about_a_row_that_is_not_loaded_shows_and_finds_its_cell_later() {
    for service in [Service::Workflow, Service::Sap] {
        on(service, with_lines(300), async |site| {
            site.change("OrderLines", line_number(250), r#"{"Quantity":9000}"#).await;
            let grid = Grid::open(&site).await;
            grid.edit(grid.top, "Notes", "Any edit").await;
            let warning =
                || grid.prompts().iter().find(|it| it.text().contains("in stock")).cloned();
            assert!(warning().is_some_and(|it| it.row().is_none() && it.entity().is_some()));
            let row = grid.row(250).await;
            assert_eq!(grid.prompt_texts(row, "Quantity").len(), 1);
            grid.scroll_to(0).await;
            assert_eq!(
                grid.describe(warning().unwrap().row().unwrap(), "Quantity").1.unwrap().1,
                251
            );
        });
    }
}

#[test]
fn a_row_with_focus_stays_when_the_server_sorts_it_away() {
    on_each(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        let row = grid.row(3).await;
        grid.pin.replace(grid.row_id(row));
        grid.scroll_to(0).await;
        grid.edit(row, "LineNo", 2505).await;
        assert_eq!(
            (grid.at(3), grid.shown(grid.at(4).unwrap(), "LineNo")),
            (Some(row), "50".into())
        );
        if site.service != Service::Batch {
            assert_eq!(
                (grid.row(240).await != row, grid.at(249), grid.count()),
                (true, Some(row), 300)
            );
        }
    });
}

#[test]
fn edits_out_of_view_are_restored_after_a_reload() {
    on_each(with_lines(300), async |site| {
        let browser = Browser::new();
        let recover = |name| {
            let storage = Rc::clone(&browser).page(name);
            move |config: &mut Config| config.recovery = Some(Recovery::new(storage, "ann".into()))
        };
        let first = Grid::open_with(&site, recover("first")).await;
        let (edited, removed) = (first.row(250).await, first.row(260).await);
        first.net.always(Call::Any, Fault::LoseRequest);
        first.put(edited, "Quantity", 9);
        drop(first.remove(removed));
        wait(10).await;
        first.suspend();
        browser.crash("first");
        let second = Grid::open_with(&site, recover("second")).await;
        second.settle().await;
        second.answer_offer(true);
        second.settle().await;
        second.save().await.unwrap();
        let saved = saved_lines(&site).await;
        assert_eq!((saved.len(), saved[250]["Quantity"].as_f64()), (299, Some(9.)));
        assert_eq!((second.count(), second.cell(260, "LineNo").await), (299, "2620".into()));
    });
}

#[test]
fn a_stored_draft_is_resumed_with_its_changes_out_of_view() {
    on_sap_with(with_lines(300), async |site| {
        let first = Grid::open(&site).await;
        first.edit(first.row(250).await, "Quantity", 9).await;
        first.remove(first.row(120).await).await.unwrap();
        first.close();
        let second = Grid::open(&site).await;
        assert_eq!((second.count(), second.is_dirty()), (299, true));
        site.expire_drafts().await;
        second.edit(second.top, "Notes", "Built again").await;
        assert!(second.lines().len() < 100);
        second.save().await.unwrap();
        let saved = saved_lines(&site).await;
        assert_eq!((saved.len(), saved[249]["Quantity"].as_f64()), (299, Some(9.)));
    });
}

#[test]
fn a_lost_reply_to_a_create_or_a_commit_makes_no_line_twice() {
    on_each(with_lines(200), async |site| {
        let grid = Grid::open(&site).await;
        grid.net.next(Call::Create, Fault::LoseReply);
        grid.add_line(404, 8);
        grid.put(grid.row(150).await, "Quantity", 9);
        grid.scroll_to(0).await;
        grid.net.next(Call::Commit, Fault::LoseReply);
        grid.save().await.unwrap();
        assert_eq!(
            (saved_lines(&site).await.len(), grid.count(), grid.is_dirty()),
            (201, 201, false)
        );
    });
}

#[test]
fn a_new_record_can_have_a_paged_collection() {
    on_each_draft(Settings::default(), async |site| {
        let graph = graph(&site, true).reference("Customer");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        tab.create(tab.root).await.unwrap();
        let grid = Grid { tab, view: Arc::default(), pin: RefCell::default() };
        grid.put(grid.top, "Customer", key(3001));
        grid.put(grid.top, "DocumentDate", "2026-06-01");
        let added: Vec<_> = (1..=70).map(|_| grid.add_line(404, 1)).collect();
        grid.scroll_to(60).await;
        grid.save().await.unwrap();
        assert_eq!(
            (grid.count(), grid.at(69), grid.cell(0, "LineNo").await),
            (70, Some(added[69]), "10".into())
        );
    });
}

#[test]
fn a_row_that_was_read_in_a_stored_draft_since_lost_is_compared_again() {
    on_sap_with(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.top, "Notes", "Mine").await;
        let row = grid.row(250).await;
        site.expire_drafts().await;
        site.change("OrderLines", line_number(250), r#"{"Notes":"Theirs"}"#).await;
        grid.net.next(Call::Begin, Fault::SlowReply(5_000));
        grid.put(grid.top, "Notes", "Again");
        wait(2_000).await;
        grid.put(row, "Notes", "Mine");
        assert!(matches!(grid.save().await, Err(CommitError::Conflict)));
    });
}

#[test]
fn many_edited_rows_that_lie_together_are_compared_in_one_read() {
    on(Service::ErpNet, with_lines(900), async |site| {
        let grid = Grid::open(&site).await;
        grid.want_rows(grid.top, "Lines", &grid.view, 300..600, None);
        grid.rows_loaded(grid.top, "Lines").await.unwrap();
        (300..600).for_each(|at| grid.put(grid.at(at).unwrap(), "Quantity", 7));
        (300..330).for_each(|_| drop(grid.remove(grid.at(300).unwrap())));
        grid.scroll_to(0).await;
        site.change("OrderLines", line_number(599), r#"{"Quantity":8}"#).await;
        grid.net.forget();
        assert!(matches!(grid.save().await, Err(CommitError::Conflict)));
        assert!(grid.net.sent(Call::Read).iter().all(|it| !it.request.url().contains("%20in%20")));
    });
}
