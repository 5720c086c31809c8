//! What is read, and what is let go.

use super::*;

#[test]
fn only_the_rows_near_the_view_are_read_and_kept() {
    on_each(with_lines(600), async |site| {
        let grid = Grid::open(&site).await;
        assert_eq!((grid.count(), grid.lines().len(), grid.net.count(Call::Any)), (600, 50, 0));
        let first = grid.line(0);
        for at in [20, 300, 588, 5] {
            assert_eq!(grid.cell(at, "LineNo").await, ((at + 1) * 10).to_string());
            assert!(grid.lines().len() <= 92 && grid.count() == 600);
        }
        assert_eq!(grid.net.count(Call::Any), 3);
        assert_eq!(grid.load_state(first), LoadState::Empty);
    });
}

#[test]
fn a_window_is_read_inside_the_draft() {
    on_each(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.edit(grid.top, "DocumentDate", "2026-06-01").await;
        let expected = site.live_or("2026-06-08", "2026-04-01");
        assert_eq!(grid.cell(250, "RequiredDeliveryDate").await, expected);
        site.expire_drafts().await;
        assert_eq!(grid.cell(120, "RequiredDeliveryDate").await, expected);
    });
}

#[test]
fn a_server_may_cut_a_window_into_pages_or_refuse_to_count() {
    on_each(Settings { page_size: 30, ..with_lines(200) }, async |site| {
        let grid = Grid::open(&site).await;
        assert_eq!((grid.cell(150, "LineNo").await, grid.count()), ("1510".into(), 200));
    });
    on(Service::Plain, Settings { refuse_count: true, ..with_lines(130) }, async |site| {
        let (grid, mut at) = (Grid::open(&site).await, 0);
        while at < grid.count() {
            assert_eq!(grid.cell(at, "LineNo").await, ((at + 1) * 10).to_string());
            at += 1;
        }
        assert_eq!(at, 130);
    });
}

#[test]
fn a_window_that_is_refused_says_why_and_is_asked_for_again() {
    on(Service::Plain, with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.net.next(Call::Read, Fault::answer(403, r#"{"error":{"message":"Not yours."}}"#));
        grid.want_rows(grid.top, "Lines", &grid.view, 200..212, None);
        let error = grid.rows_loaded(grid.top, "Lines").await.unwrap_err();
        assert!(error.to_string().contains("Not yours."));
        assert!(grid.prompts()[0].text().contains("The rows could not be read"));
        grid.net.times(2, Call::Read, Fault::LoseReply);
        assert_eq!(grid.cell(200, "LineNo").await, "2010");
    });
}

#[test]
fn a_server_that_lists_nothing_where_it_counts_rows_is_not_asked_for_ever() {
    on(Service::Plain, with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        grid.net.always(Call::Read, Fault::answer(200, r#"{"@odata.count":300,"value":[]}"#));
        grid.want_rows(grid.top, "Lines", &grid.view, 200..212, None);
        grid.settle().await;
        assert!(grid.net.count(Call::Read) <= 12 && grid.at(200).is_none());
    });
}

#[test]
fn another_graph_that_has_the_collection_whole_gets_every_row() {
    on_each(with_lines(150), async |site| {
        let grid = Grid::open(&site).await;
        let whole = grid.also(graph(&site, false), key(BIG)).await;
        grid.edit(grid.row(3).await, "Quantity", 9).await;
        grid.refresh(grid.root).await.unwrap();
        assert_eq!(grid.rows(whole, "Lines").unwrap().len(), 150);
    });
}

#[test]
fn only_a_collection_of_the_record_can_be_paged() {
    on(Service::Plain, Settings::default(), async |site| {
        let graph = Graph::new("Orders").navigation("Customer", |it| it.property("Name").paged());
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {});
        let error = tab.load(tab.root, key(101)).await.unwrap_err();
        assert!(error.to_string().contains("`Customer` of Orders can't be paged"), "{error}");
    });
}

#[test]
fn a_sum_covers_every_row_as_it_would_show() {
    on_each(with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        assert_eq!(grid.sum("Quantity").await, "900");
        grid.put(grid.row(0).await, "Quantity", 11);
        drop(grid.remove(grid.row(204).await));
        grid.add_line(404, 100);
        grid.settle().await;
        grid.scroll_to(100).await;
        assert_eq!(grid.sum("Quantity").await, "1005");
        assert!(grid.lines().len() < 100);
    });
}

#[test]
fn a_read_of_every_row_stops_once_nobody_wants_them() {
    on(Service::Plain, with_lines(6_100), async |site| {
        let (grid, all) = (Grid::open(&site).await, Arc::default());
        grid.want_rows(grid.top, "Lines", &all, 0..usize::MAX, None);
        wait(1).await;
        drop(all);
        grid.settle().await;
        assert_eq!((grid.net.count(Call::Read), grid.lines().len()), (2, 52));
    });
}

#[test]
fn a_server_that_ignores_skip_is_found_out() {
    on(Service::Plain, with_lines(300), async |site| {
        let grid = Grid::open(&site).await;
        let first =
            site.read(&format!("/odata/Orders({})/Lines?$top=92&$count=true", guid(BIG))).await;
        grid.net.always(Call::Read, Fault::answer(200, &first.to_string()));
        grid.want_rows(grid.top, "Lines", &grid.view, 200..212, None);
        grid.rows_loaded(grid.top, "Lines").await.unwrap_err();
        assert!(grid.at(200).is_none() && grid.prompts()[0].text().contains("ignores `$skip`"));
    });
}

#[test]
fn a_graph_that_reaches_the_collection_from_elsewhere_gets_every_row_too() {
    on(Service::Plain, with_lines(150), async |site| {
        let grid = Grid::open(&site).await;
        let graph = Graph::new("OrderLines").navigation("SalesOrder", |order| {
            order.collection("Lines", |it| it.property("Quantity"))
        });
        let line = grid.also(graph, key(line_number(0))).await;
        grid.refresh(grid.root).await.unwrap();
        assert_eq!(grid.rows(line, "SalesOrder.Lines").unwrap().len(), 150);
    });
}
