//! Actions, functions and single writes, which bypass the store and the draft.

use crate::rig::*;

fn values(pairs: &[(&str, Value)]) -> Vec<(String, Value)> {
    pairs.iter().map(|(name, value)| (name.to_string(), value.clone())).collect()
}

fn id(number: u32) -> Value {
    Value::parse(FieldKind::Guid, &guid(number)).unwrap()
}

fn payment() -> Operation {
    Operation::action("TakePayment").parameter("OrderId", id(101)).parameter("Id", id(1))
}

fn new_order() -> Vec<(String, Value)> {
    values(&[("Customer", key(3003).into()), ("DocumentDate", "2026-04-01".into())])
}

#[test]
fn an_action_and_a_function_return_their_results() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.tab(|_| {});
        let record: serde_json::Value = tab.call(payment()).await.unwrap().deserialize().unwrap();
        assert_eq!(record["Kind"], "Payment");
        let list = Operation::function("OrderRecords").parameter("OrderId", id(101));
        let list = tab.call(list).await.unwrap();
        assert_eq!(list.deserialize::<Vec<serde_json::Value>>().unwrap()[0]["Id"], guid(1));
        assert_eq!(list.deserialize::<u32>().unwrap_err().kind(), ErrorKind::BadReply);
    });
}

#[test]
fn a_declined_action_is_a_refusal_and_one_with_no_reply_is_not_sent_again() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.tab(|_| {});
        let error = tab.call(payment().parameter("Decline", true)).await.unwrap_err();
        assert_eq!((error.kind(), error.prompts()[0].kind()), (ErrorKind::Refused, "Declined"));
        tab.net.next(Call::Any, Fault::LoseReply);
        assert_eq!(tab.call(payment()).await.unwrap_err().kind(), ErrorKind::OutcomeUnknown);
        wait(60_000).await;
        assert_eq!(tab.net.count(Call::Any), 2);
    });
}

#[test]
fn a_bound_operation_names_its_record_and_escapes_its_parameters() {
    run(async {
        let tab = library(
            Graph::new("Books"),
            |_| {},
            |request| match request.method() {
                "POST" => Response::new(204, ""),
                _ => ok(r#"{"@odata.context":"c","value":12345678901234567.89}"#),
            },
        );
        let bound = |call: Operation| call.bound_to("Shelves", "A/1").parameter("Text", "a'/b");
        assert_eq!(tab.call(bound(Operation::action("Town.Dust"))).await.unwrap().json(), "null");
        let worth = tab.call(bound(Operation::function("Town.Worth")).parameter("Year", 2026));
        assert_eq!(worth.await.unwrap().json(), "12345678901234567.89");

        let sent = tab.net.sent(Call::Any);
        let shelf = "https://shop.test/library/Shelves('A%2F1')";
        assert_eq!(sent[1].request.url(), format!("{shelf}/Town.Dust"));
        assert_eq!(sent[1].request.body(), Some(r#"{"Text":"a'/b"}"#));
        assert_eq!(sent[2].request.url(), format!("{shelf}/Town.Worth(Text='a''%2Fb',Year=2026)"));
    });
}

#[test]
fn a_record_is_created_updated_and_deleted_beside_an_open_draft() {
    on_any_set(async |site| {
        let (tab, set) = (site.open().await, site.orders());
        tab.edit(tab.line(0), "Quantity", 3).await;
        let key = tab.create_record(set, &new_order()).await.unwrap();
        assert_eq!(site.saved_order(&key).await["CustomerId"], guid(3003));

        let change = values(&[("DocumentDate", "2026-05-05".into()), ("Notes", "New".into())]);
        let old = tab.update_record(set, &key, &change).await.unwrap();
        assert_eq!(site.saved_order(&key).await["Notes"], "New");
        tab.update_record(set, &key, &old).await.unwrap();
        let saved = site.saved_order(&key).await;
        assert!(saved["DocumentDate"] == "2026-04-01" && saved["Notes"].is_null(), "{saved}");

        for _ in 0..2 {
            tab.delete_record(set, &key).await.unwrap();
        }
        assert_eq!((site.order_count().await, site.tally("commits").await), (12, 0));
    });
}

#[test]
fn a_direct_write_that_is_refused_or_invalid_says_why() {
    on_any_set(async |site| {
        let tab = site.tab(|_| {});
        let error = tab.delete_record(site.customers(), &key(3001)).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Refused);
        assert!(error.prompts()[0].text().contains("used by an order"), "{error}");
        let wrong = values(&[("DocumentDate", "soon".into())]);
        let error = tab.create_record(site.orders(), &wrong).await.unwrap_err();
        assert_eq!((error.kind(), tab.net.count(Call::Create)), (ErrorKind::InvalidValue, 0));
    });
}

#[test]
fn a_direct_update_or_delete_whose_reply_is_lost_is_checked_by_reading() {
    on_all(async |site| {
        let (tab, notes) = (site.tab(|_| {}), values(&[("Notes", "New".into())]));
        // The first write is the one that is asked for a CSRF token.
        tab.update_record(site.orders(), &key(103), &notes).await.unwrap();
        tab.net.forget();
        tab.net.next(Call::Update, Fault::LoseRequest);
        tab.net.next(Call::Update, Fault::LoseReply);
        tab.net.next(Call::Delete, Fault::LoseReply);
        let lost = tab.update_record(site.orders(), &key(101), &notes).await;
        assert_eq!(lost.unwrap_err().kind(), ErrorKind::OutcomeUnknown);
        tab.update_record(site.orders(), &key(101), &notes).await.unwrap();
        tab.delete_record(site.orders(), &key(102)).await.unwrap();
        assert_eq!((tab.net.count(Call::Update), tab.net.count(Call::Delete)), (2, 1));
        assert_eq!(site.order_count().await, 11);
    });
}

#[test]
fn a_lost_direct_create_is_settled_by_its_key_or_else_unknown() {
    on_variants_of(
        &[Service::ErpNet, Service::Workflow, Service::Plain],
        Settings::default(),
        async |site| {
            let keyed: Protocol = match site.service {
                Service::ErpNet => ErpNet::new("/api/domain/odata/").client_keys(true).into(),
                Service::Workflow => site.workflow().client_keys(true).into(),
                _ => site.protocol(),
            };
            let tab = site.tab(|config| config.protocol = keyed);
            for fault in [Fault::LoseReply, Fault::LoseRequest] {
                tab.net.next(Call::Create, fault);
                tab.create_record(site.orders(), &new_order()).await.unwrap();
            }
            assert_eq!((tab.net.count(Call::Create), site.order_count().await), (3, 14));

            if site.service != Service::Plain {
                let tab = site.tab(|_| {});
                tab.net.next(Call::Create, Fault::LoseReply);
                let error = tab.create_record(site.orders(), &new_order()).await.unwrap_err();
                assert_eq!(
                    (error.kind(), site.order_count().await),
                    (ErrorKind::OutcomeUnknown, 15)
                );
            }
        },
    );
}

#[test]
fn a_detached_client_works_after_its_page_has_closed() {
    on_all(async |site| {
        let tab = site.open().await;
        let detached = tab.detached();
        tab.close();
        detached.delete_record(site.orders(), &key(102)).await.unwrap();
        assert_eq!(site.order_count().await, 11);
    });
}
