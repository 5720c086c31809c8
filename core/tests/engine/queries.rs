//! Reading lists of saved records.

use crate::rig::*;

async fn texts(tab: &Tab, query: Query, path: &str) -> Vec<String> {
    let page = tab.query(query).await.unwrap();
    page.records().iter().map(|record| record.get::<Value>(path).unwrap().to_string()).collect()
}

fn orders(site: &Site) -> Query {
    Query::new(Graph::new(site.orders()).property("DocumentNo")).order_by("DocumentNo")
}

#[test]
fn a_search_and_a_filter_reach_the_server_as_they_were_typed() {
    on_all(async |site| {
        let (tab, name) = (site.tab(|_| {}), "Chef's A&B + #1");
        let customers = || Query::new(Graph::new(site.customers()).property("Name"));
        for query in [
            customers().search(name),
            customers().filter(Filter::eq("Name", name)),
            customers().filter(Filter::contains("Name", "'s A&B + #")),
        ] {
            assert_eq!(texts(&tab, query, "Name").await, [name]);
        }
        let search = option(&tab.net.sent(Call::Read)[0].request, "$search");
        assert_eq!(search.unwrap(), format!("\"{name}\""));
        for text in ["x' or Name ne '", "\" OR \"a", "100% \\"] {
            for query in [customers().search(text), customers().filter(Filter::eq("Name", text))] {
                assert_eq!(texts(&tab, query, "Name").await, [""; 0]);
            }
        }
    });
}

#[test]
fn filters_compare_dates_references_and_lists_of_values() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        let march = |from, to| Filter::ge("DocumentDate", from).and(Filter::le("DocumentDate", to));
        for (filter, expected) in [
            (march("2026-03-03", "2026-03-05"), &["SO-1002", "SO-1003"][..]),
            (Filter::eq("Customer", key(3001)), &["SO-1001", "SO-1007"]),
            (Filter::one_of("Customer", [key(3001), key(999)]), &["SO-1001", "SO-1007"]),
            (Filter::one_of("DocumentNo", [""; 0]), &[]),
            (Filter::starts_with("Notes", "Quote"), &["SO-1006"]),
            (Filter::ends_with("DocumentNo", "12"), &["SO-1012"]),
        ] {
            assert_eq!(texts(&tab, orders(&site).filter(filter), "DocumentNo").await, expected);
        }
    });
}

#[test]
fn a_filter_that_the_protocol_lacks_is_refused_before_it_is_sent() {
    on_all(async |site| {
        let (tab, is) = (site.tab(|_| {}), |number| Filter::eq("DocumentNo", number));
        let query = orders(&site).filter(is("SO-1001").or(is("SO-1002"))).filter(!is("SO-1001"));
        if site.service == Service::ErpNet {
            assert_eq!(tab.query(query).await.unwrap_err().kind(), ErrorKind::Unsupported);
            assert_eq!(tab.net.count(Call::Read), 0);
        } else {
            assert_eq!(texts(&tab, query, "DocumentNo").await, ["SO-1002"]);
        }
    });
}

#[test]
fn a_query_with_a_wrong_path_or_value_says_which() {
    on_all(async |site| {
        let tab = site.tab(|_| {});
        for (query, kind, hint) in [
            (orders(&site).order_by("Note"), ErrorKind::Path, "the nearest is `Notes`"),
            (
                orders(&site).filter(Filter::ge("DocumentDate", "soon")),
                ErrorKind::InvalidValue,
                "soon",
            ),
        ] {
            let error = tab.query(query).await.unwrap_err();
            assert!(error.kind() == kind && error.to_string().contains(hint), "{error:?}");
        }
        assert_eq!(tab.net.count(Call::Read), 0);
    });
}

#[test]
fn pages_of_a_sorted_list_tell_the_total_and_whether_more_follow() {
    for page_size in [0, 2] {
        let services = [Service::ErpNet, Service::Workflow, Service::Plain];
        on_variants_of(&services, Settings { page_size, ..Settings::default() }, async |site| {
            let tab = site.tab(|_| {});
            let graph = Graph::new(site.orders()).property("DocumentNo");
            let newest = Query::new(graph).order_by_descending("DocumentDate").count();
            for (skip, first, length, has_more) in
                [(0, "SO-1012", 5, true), (7, "SO-1005", 5, false), (10, "SO-1002", 2, false)]
            {
                let page = tab.query(newest.clone().skip(skip).top(5)).await.unwrap();
                assert_eq!(page.records()[0].get::<String>("DocumentNo").unwrap(), first);
                assert_eq!((page.records().len(), page.has_more()), (length, has_more));
                assert_eq!(page.total(), Some(12));
            }
            assert_eq!(tab.query(newest).await.unwrap().records().len(), 12);
        });
    }
}

#[test]
fn a_record_has_its_key_its_title_and_the_fields_behind_its_references() {
    on_all(async |site| {
        let graph = Graph::new(site.orders())
            .properties(["TotalAmount", "Customer.PaymentDays", "Lines"])
            .order_by("DocumentNo");
        let page = site.tab(|_| {}).query(Query::new(graph).top(1)).await.unwrap();
        let paths: Vec<_> = page.columns().map(|(path, _)| path).collect();
        assert_eq!(paths, ["TotalAmount", "Customer", "Customer.PaymentDays"]);
        let order = &page.records()[0];
        assert_eq!((order.key(), order.reference().title()), (&key(101), Some("SO-1001")));
        assert_eq!(order.get("TotalAmount"), Some(Amount::new(82.into(), "EUR")));
        assert_eq!(order.get("Customer.PaymentDays"), Some(30));
    });
}

#[test]
fn a_query_never_sees_the_draft() {
    on_drafts(async |site| {
        let tab = site.open().await;
        tab.edit(tab.top, "Notes", "Staged").await;
        let query = orders(&site).filter(Filter::eq("Notes", "Staged"));
        assert_eq!(texts(&tab, query.clone(), "DocumentNo").await, [""; 0]);
        tab.commit().await.unwrap();
        assert_eq!(texts(&tab, query, "DocumentNo").await, ["SO-1001"]);
    });
}

#[test]
fn literals_in_a_filter_take_their_fields_form() {
    run(async {
        let tab = library(Graph::new("Books"), |_| {}, |_| ok(r#"{"value":[]}"#));
        for (filter, text) in [
            (Filter::eq("Binding", "HardCover"), "Binding eq Town.Library.Binding'HardCover'"),
            (
                Filter::gt("Returned", "2026-01-02T03:04+02:00"),
                "Returned gt 2026-01-02T03:04:00+02:00",
            ),
            (Filter::ne("Place.Room", Value::Null), "Place/Room ne null"),
            (Filter::eq("Shelf", "O'Neil"), "Shelf/Code eq 'O''Neil'"),
            (Filter::lt("Price", "12345678901234567.89"), "Price lt 12345678901234567.89"),
            (Filter::contains("Shelf.Name", "a"), "contains(Shelf/Name,'a')"),
        ] {
            tab.query(Query::new(Graph::new("Books")).filter(filter)).await.unwrap();
            let request = tab.net.sent(Call::Read).pop().unwrap().request;
            assert_eq!(option(&request, "$filter").unwrap(), text);
        }
    });
}

#[test]
fn an_empty_list_of_values_is_worked_out_and_never_sent() {
    run(async {
        let tab = library(Graph::new("Books"), |_| {}, |_| ok(r#"{"value":[{"Id":1}]}"#));
        let (none, lent) = (|| Filter::one_of("Stars", [0; 0]), || Filter::eq("Lent", true));
        let books = |filter| tab.query(Query::new(Graph::new("Books")).filter(filter).count());
        let page = books(lent().and(none())).await.unwrap();
        assert_eq!((page.records().len(), page.total()), (0, Some(0)));
        for filter in [none().or(lent()), lent().and(!none()), lent().or(!none())] {
            books(filter).await.unwrap();
        }
        let sent =
            tab.net.sent(Call::Read).into_iter().map(|sent| option(&sent.request, "$filter"));
        let is_lent = Some("Lent eq true".to_owned());
        assert_eq!(sent.collect::<Vec<_>>(), [is_lent.clone(), is_lent, None]);
    });
}

#[test]
fn a_service_lists_its_entity_sets() {
    on_all(async |site| {
        let sets = site.tab(|_| {}).entity_sets().await.unwrap();
        assert_eq!(sets.len(), if site.service == Service::ErpNet { 9 } else { 5 }, "{sets:?}");
        assert!(sets.iter().any(|set| set == site.orders()), "{sets:?}");
    });
}
