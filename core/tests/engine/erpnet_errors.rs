//! ErpNet's errors are all 500, and in the user's language.

use crate::rig::*;

fn foreign(test: impl AsyncFn(Site)) {
    on(Service::ErpNet, Settings { foreign_errors: true, ..Settings::default() }, test);
}

#[test]
fn an_expired_transaction_is_known_by_its_id() {
    foreign(async |site| {
        let protocol = ErpNet::new("/api/domain/odata/").long_poll(false);
        let tab = site.open_with(|config| config.protocol = protocol.into()).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        site.expire_drafts().await;
        tab.edit(tab.line(1), "Quantity", 6).await;
        tab.commit().await.unwrap();
        assert_eq!(
            (site.saved_quantities().await, site.tally("begun").await),
            (vec![3.0, 6.0, 4.0], 2)
        );
    });
}

#[test]
fn a_short_transaction_id_in_a_rules_message_loses_no_draft() {
    run(async {
        let model = r#"{"Attributes":[{"Name":"A","Type":"Edm.Int32"}]}"#;
        let net = Network::answering(move |request| match (request.method(), resource(request)) {
            (_, "BeginTransaction") => ok("7"),
            (_, "Things") if request.url().contains("currentmodel") => ok(model),
            ("PATCH", _) => Response::new(500, r#"{"message":"Höchstens 7 Stück."}"#),
            _ => ok(r#"{"A":1,"value":[]}"#),
        });
        let protocol = ErpNet::new("/api/odata").long_poll(false).into();
        let tab = Tab::new(protocol, net, Graph::new("Things").property("A"), |_| {});
        let tab = tab.loaded(key(1)).await;
        tab.set(tab.top, "A", 8.into()).await.unwrap_err();
        assert_eq!(tab.prompt_texts(tab.top, "A"), ["Höchstens 7 Stück."]);
        assert_eq!(tab.net.count(Call::Begin), 1);
    });
}

#[test]
fn a_missing_record_is_told_from_a_refusal_by_asking_for_a_list_of_it() {
    foreign(async |site| {
        let tab = site.tab(|_| {});
        assert_eq!(tab.load(tab.root, key(999)).await.unwrap_err().kind(), ErrorKind::NotFound);
        tab.net.next(Call::Read, Fault::answer(500, r#"{"message":"Kein Zugriff."}"#));
        assert_eq!(tab.load(tab.root, key(101)).await.unwrap_err().kind(), ErrorKind::Refused);
    });
}

#[test]
fn removing_a_line_that_someone_else_removed_succeeds() {
    foreign(async |site| {
        let tab = site.open().await;
        site.other_user("DELETE", &format!("/odata/OrderLines({})", guid(201)), "").await;
        tab.remove(tab.line(0)).await.unwrap();
        tab.commit().await.unwrap();
        assert_eq!(tab.quantities(), ["5", "4"]);
    });
}

#[test]
fn a_stack_trace_never_shows() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = site.open().await;
        let body = r#"{"message":"No.","code":7,"type":"Rule","info":"at Aloe.Save()"}"#;
        tab.net.next(Call::Update, Fault::answer(500, body));
        let error = tab.set(tab.top, "Notes", "x".into()).await.unwrap_err();
        assert!(!format!("{error:?} {:?}", tab.prompts()).contains("Aloe"));
        assert_eq!(tab.prompt_texts(tab.top, "Notes"), ["No."]);
    });
}
