//! Services that refuse `$select` on a write, or `$count`.

use std::rc::Rc;

use crate::rig::*;

fn strict() -> Settings {
    Settings { refuse_write_select: true, refuse_count: true, ..Settings::default() }
}

fn selects(tab: &Tab, call: Call) -> Vec<bool> {
    tab.net.sent(call).iter().map(|sent| option(&sent.request, "$select").is_some()).collect()
}

/// The server carries the write out, and then trips over its options.
fn late_refusal() -> Fault {
    Fault::Rewrite(Rc::new(|_| Response::new(400, r#"{"error":{"message":"No $select here."}}"#)))
}

#[test]
fn an_update_goes_again_without_select_and_later_pages_know() {
    on_variants_of(&[Service::Plain], strict(), async |site| {
        let cache = SchemaCache::new();
        let tab = site.open_with(|config| config.schemas = Some(cache.clone())).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        tab.edit(tab.line(0), "Product", key(402)).await;
        assert_eq!(selects(&tab, Call::Update), [true, false, false]);
        assert_eq!(tab.shown(tab.line(0), "Product"), tab.shown(tab.line(1), "Product"));
        assert_eq!(site.saved_quantities().await, [3.0, 5.0, 4.0]);

        let next = site.open_with(|config| config.schemas = Some(cache.clone())).await;
        next.edit(next.top, "Notes", "Mine").await;
        assert_eq!(selects(&next, Call::Update), [false]);
    });
}

#[test]
fn a_new_row_is_posted_once_with_no_options_to_refuse() {
    for server_keys in [false, true] {
        on(Service::Plain, Settings { server_keys, ..strict() }, async |site| {
            let tab = site.open().await;
            let line = tab.add_line(402, 7);
            tab.settle().await;
            assert_eq!(selects(&tab, Call::Create), [false]);
            assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 7.0]);
            assert_eq!(tab.shown(line, "Product"), tab.shown(tab.line(1), "Product"));
        });
    }
}

#[test]
fn a_page_too_big_to_read_again_still_gets_the_titles_that_a_reply_left_out() {
    on(Service::Plain, Settings { big_order_lines: 600, ..strict() }, async |site| {
        let tab = site.tab(|_| {}).loaded(key(199)).await;
        let line = tab.add_line(402, 7);
        tab.edit(tab.line(0), "Product", key(402)).await;
        let product = site.read(&format!("/odata/Products({})", guid(402))).await;
        for row in [line, tab.line(0)] {
            assert_eq!(tab.shown(row, "Product"), product["Name"]);
        }
    });
}

#[test]
fn an_update_that_ran_before_its_refusal_is_no_conflict() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.next(Call::Update, late_refusal());
        tab.edit(tab.top, "Notes", "Mine").await;
        assert!(!tab.is_dirty());

        let (other, values) = (site.open().await, [("Notes".into(), "Again".into())]);
        other.net.next(Call::Update, late_refusal());
        other.update_record("Orders", &key(101), &values).await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Again");
    });
}

#[test]
fn a_refused_value_is_neither_sent_again_nor_remembered() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        tab.set(tab.line(0), "Quantity", 0.into()).await.unwrap_err();
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!(selects(&tab, Call::Update), [true, true]);
    });
}

#[test]
fn a_refused_value_shows_its_own_prompt_on_a_server_that_refuses_select() {
    on(Service::Plain, strict(), async |site| {
        let tab = site.open().await;
        tab.set(tab.line(0), "Quantity", 0.into()).await.unwrap_err();
        assert_eq!(
            tab.prompt_texts(tab.line(0), "Quantity"),
            ["Quantity must be greater than zero."]
        );
    });
}

#[test]
fn a_list_does_without_its_total() {
    on(Service::Plain, strict(), async |site| {
        let tab = site.open().await;
        for _ in 0..2 {
            let page = tab.query(Query::new(Graph::new("Orders")).top(5).count()).await.unwrap();
            assert_eq!((page.records().len(), page.total(), page.has_more()), (5, None, true));
        }
        assert_eq!(tab.net.count(Call::Read), 3);
    });
}

#[test]
fn a_query_that_fails_for_another_reason_leaves_count_alone() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        let orders = || tab.query(Query::new(Graph::new("Orders")).count());
        tab.net.times(2, Call::Read, Fault::answer(400, "The filter is too long."));
        assert!(orders().await.unwrap_err().to_string().contains("too long"));
        assert_eq!(orders().await.unwrap().total(), Some(12));
    });
}
