//! The `Capabilities` vocabulary: what is not sent, and what is sent another way.

use ErrorKind::{InvalidState, InvalidValue, Unsupported};

use super::*;

fn graph() -> Graph {
    Graph::new("Tours")
        .properties(["Name", "Guide", "Rating"])
        .collection("Stops", |stop| stop.properties(["Tour", "Step", "Owner"]))
}

fn tour(allows: bool) -> String {
    format!(
        r#"{{"Tour":"T","Step":2,"Control":{{"Changes":{allows},"Goes":{allows},"Grows":{allows}}},
        "Stops":[{{"Tour":"T","Step":1}}]}}"#
    )
}

fn tours() -> Query {
    Query::new(Graph::new("Tours"))
}

#[test]
fn a_rows_own_flags_and_its_parents_decide_what_may_be_done() {
    run(async {
        let tab = showing(graph(), tour(false)).loaded("T").await;
        let stop = tab.rows(tab.top, "Stops").unwrap()[0];
        let may = || {
            let own = [tab.is_writable(tab.top, "Name"), tab.can_remove(tab.top)];
            [own, [tab.can_add(tab.top, "Stops"), tab.can_remove(stop)]].concat()
        };
        assert_eq!(may(), [false; 4]);
        assert_fails(tab.set(tab.top, "Name", "x".into()).await, InvalidState, "`Control.Changes`");
        assert_fails(tab.remove(tab.top).await, InvalidState, "deleting a record of Tours");
        assert_fails(tab.add(tab.top, "Stops"), InvalidState, "adding a record to Stops");
        assert_fails(tab.remove(stop).await, InvalidState, "`Owner.Control.Grows`");
        assert_fails(tab.delete_record("Tours", &"T".into()).await, InvalidState, "`Control.Goes`");
        assert_eq!(writes(&tab), [""; 0]);

        tab.net.next(Call::Read, Fault::answer(200, &tour(true)));
        tab.refresh(tab.root).await.unwrap();
        assert_eq!(may(), [true; 4]);
    });
}

#[test]
fn a_set_that_forbids_a_write_says_so_before_anything_is_sent() {
    run(async {
        let tab = showing(Graph::new("Stops"), r#"{"Seat":{"Row":"C","Number":4}}"#);
        assert_fails(tab.create(tab.root).await, Unsupported, "adding a record to Stops");
        let ticket = tab.also(Graph::new("Tickets"), Key::from_literal("R='C',N=4")).await;
        assert_fails(tab.remove(ticket).await, Unsupported, "deleting a record of Tickets");
        let (stops, tickets) = (tab.schema("Stops").await.unwrap(), tab.schema_of(ticket).unwrap());
        assert!(!stops.is_insertable() && stops.is_deletable() && !stops.is_searchable());
        assert!(tickets.is_insertable() && !tickets.is_deletable() && tickets.is_updatable());
    });
}

#[test]
fn a_field_may_be_writable_only_before_or_only_after_the_first_save() {
    run(async {
        let tab = showing(graph(), tour(true));
        let writable = || ["Guide", "Rating"].map(|path| tab.is_writable(tab.top, path));
        tab.create(tab.root).await.unwrap();
        assert_eq!(writable(), [true, false]);
        assert_fails(tab.set(tab.top, "Rating", 1.into()).await, InvalidValue, "read-only");
        tab.load(tab.root, "T".into()).await.unwrap();
        assert_eq!(writable(), [false, true]);
        assert!(tab.schema_of(tab.top).unwrap().field("Day").unwrap().is_required());
    });
}

#[test]
fn a_child_is_not_asked_for_its_parent() {
    run(async {
        let tab = museum(graph(), |_| {}, |_| ok(&tour(true))).loaded("T").await;
        let stop = tab.add(tab.top, "Stops").unwrap();
        assert_eq!(["Tour", "Owner"].map(|path| tab.is_writable(stop, path)), [false; 2]);
        tab.edit(stop, "Step", 2).await;
        assert_eq!(writes(&tab), [r#"POST Tours('T')/Stops {"Step":2}"#]);
    });
}

#[test]
fn a_page_is_cut_here_where_the_service_has_no_top_skip_or_count() {
    run(async {
        let tab = museum(
            graph(),
            |_| {},
            |request| match resource(request) {
                "Tours" => ok(r#"{"value":[{"Tour":"A"},{"Tour":"B"}],"@odata.nextLink":"two"}"#),
                _ => ok(r#"{"value":[{"Tour":"C"},{"Tour":"D"}],"@odata.nextLink":"three"}"#),
            },
        );
        let page = tab.query(tours().order_by("Day").skip(1).top(2).count()).await.unwrap();
        let keys: Vec<_> = page.records().iter().map(|it| it.key().as_literal()).collect();
        assert_eq!((keys, page.has_more(), page.total()), (vec!["'B'", "'C'"], true, None));
        let reads = tab.net.sent(Call::Read);
        assert!(reads[0].request.url().ends_with("Tours?$select=Tour,Name&$orderby=Day,Tour"));
        assert_eq!(reads.len(), 2);
    });
}

#[test]
fn a_query_is_sent_in_a_form_that_the_service_has() {
    run(async {
        let tab = showing(graph(), r#"{"value":[]}"#);
        let works = || Query::new(Graph::new("Works"));
        for (query, name, sent) in [
            (tours().search("Old Town"), "$filter", "contains(Name,'Old Town')"),
            (
                tours().filter(Filter::one_of("Rating", [1, 2])),
                "$filter",
                "Rating eq 1 or Rating eq 2",
            ),
            (works().search("Ox"), "$search", "Ox"),
            (works().search("Old Ox"), "$filter", "contains(tolower(Title),'old ox')"),
            (works().order_by_descending("Id").top(1), "$orderby", "Id desc"),
            (works().skip(1), "$orderby", "Id"),
        ] {
            tab.query(query).await.unwrap();
            assert_eq!(last_option(&tab, name).unwrap(), sent);
            assert!(name == "$search" || last_option(&tab, "$search").is_none());
        }
    });
}

#[test]
fn a_query_that_the_model_rules_out_is_not_sent() {
    run(async {
        let tab = showing(graph(), "");
        for (query, hint) in [
            (tours().order_by("Guide"), "sorting by `Guide`"),
            (tours().order_by_descending("Day"), "in that direction"),
            (tours().filter(Filter::eq("Control.Goes", true)), "`eq` on `Control.Goes`"),
            (tours().filter(Filter::contains("Guide", "x")), "`contains` on `Guide`"),
            (tours().filter(Filter::starts_with("Name", "x")), "`startswith` in a filter"),
            (tours().filter(Filter::gt("Rating", 1)), "`gt` in a filter"),
            (Query::new(Graph::new("Stops")).search("x"), "searching"),
            (Query::new(Graph::new("Tickets")), "not filtered by `Seat.Row`"),
        ] {
            assert_fails(tab.query(query).await, Unsupported, hint);
        }
        assert_eq!(tab.net.count(Call::Read), 0);
    });
}
