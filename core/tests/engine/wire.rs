//! The exact requests of each protocol: routes, headers, index sequence and bodies.

use crate::{connection::tokens, rig::*};

/// Each request on one line. Seeded GUIDs read `#101`, and each of `names` replaces its text.
/// `Accept` and `Content-Type` show only where they are not `application/json`.
fn transcript(sent: Vec<Sent>, names: &[(&str, &str)]) -> Vec<String> {
    let line = |Sent { request, .. }: Sent| {
        assert!(request.header("Accept").is_some(), "{request:?}");
        assert_eq!(request.header("Content-Type").is_some(), request.body().is_some());
        let path = request.url().strip_prefix("https://shop.test").unwrap();
        let mut line = format!("{} {path}", request.method());
        for (name, value) in request.headers().filter(|(_, value)| *value != "application/json") {
            line += &format!(" [{name}: {value}]");
        }
        line += &request.body().map_or(String::new(), |body| format!(" {body}"));
        let line = names.iter().fold(line, |line, (text, name)| line.replace(text, name));
        line.replace("00000000-0000-4000-8000-000000000", "#")
            .replace("00000000-0000-4000-8000-00000000", "#")
    };
    sent.into_iter().map(line).collect()
}

#[track_caller]
fn assert_sent(tab: &Tab, names: &[(&str, &str)], expected: &[&str]) {
    let sent = transcript(tab.net.sent(Call::Any), names);
    assert!(sent == expected, "sent:\n{}\nexpected:\n{}", sent.join("\n"), expected.join("\n"));
    tab.net.forget();
}

fn small_tab(site: &Site, protocol: impl Into<Protocol>, saving: Saving) -> Tab {
    let graph = Graph::new(site.orders())
        .property("DocumentDate")
        .collection("Lines", |line| line.reference("Product").property("Quantity"));
    Tab::new(protocol.into(), site.network(), graph, |config| config.saving = saving)
}

const ERPNET_NAMES: [(&str, &str); 3] = [
    ("/api/domain/odata/", ""),
    (
        "Crm_Sales_SalesOrders(00000000-0000-4000-8000-000000000101)\
         ?$select=DocumentDate,Lines,Id,DisplayText,ObjectVersion,State,ReadOnly\
         &$expand=Lines($select=Product,Quantity,Id,DisplayText,LineNo;\
         $expand=Product($select=Id,DisplayText))",
        "<order>",
    ),
    (
        "$select=Product,Quantity,Id,DisplayText,LineNo&$expand=Product($select=Id,DisplayText)",
        "<line fields>",
    ),
];

#[test]
fn erpnet_begins_patches_polls_and_ends_as_documented() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let tab = small_tab(&site, site.protocol(), Saving::Auto);
        tab.load(tab.root, key(101)).await.unwrap();
        let loading = [
            "GET /api/domain/currentmodel/Crm_Sales_SalesOrders",
            "GET /api/domain/currentmodel/Crm_Sales_SalesOrderLines",
            "GET <order>",
        ];
        assert_sent(&tab, &ERPNET_NAMES, &loading);

        tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
        let id = tab.workflow_id().unwrap();
        let names = [&ERPNET_NAMES[..], &[(&*id, "T")]].concat();
        let editing = [
            r#"POST BeginTransaction {"model":"frontend","trackChanges":true}"#,
            "GET WaitForChanges [TransactionId: T]",
            r#"PATCH Crm_Sales_SalesOrders(#101) [TransactionId: T] {"ObjectVersion":1,"DocumentDate":"2026-04-01T00:00:00Z"}"#,
            "GET <order> [TransactionId: T]",
            "GET WaitForChanges [TransactionId: T]",
        ];
        assert_sent(&tab, &names, &editing);

        tab.commit().await.unwrap();
        wait(10_000).await;
        let saving = [
            "GET <order>",
            r#"POST EndTransaction [TransactionId: T] {"commit":true}"#,
            "GET <order>",
        ];
        assert_sent(&tab, &names, &saving);

        tab.edit(tab.top, "DocumentDate", "2026-04-02").await;
        assert_eq!(tab.net.count(Call::Begin), 1);
        assert_ne!(tab.workflow_id().unwrap(), id);
    });
}

#[test]
fn erpnet_binds_references_writes_measures_as_objects_and_says_when_not_to_commit() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let protocol = ErpNet::new("/api/domain/odata").long_poll(false);
        let tab = small_tab(&site, protocol, Saving::Auto).loaded(key(101)).await;
        tab.edit(tab.line(0), "Quantity", "2.5").await;
        tab.edit(tab.line(0), "Product", Reference::new(key(404)).with_title("Elbow")).await;
        let id = tab.workflow_id().unwrap();
        let names = [&ERPNET_NAMES[..], &[(&*id, "T")]].concat();
        let editing = [
            r#"POST BeginTransaction {"model":"frontend","trackChanges":true}"#,
            r#"PATCH Crm_Sales_SalesOrderLines(#201) [TransactionId: T] {"ObjectVersion":1,"Quantity":{"Value":2.5,"Unit":"pcs"}}"#,
            "GET GetChanges [TransactionId: T]",
            "GET <order> [TransactionId: T]",
            r#"PATCH Crm_Sales_SalesOrderLines(#201) [TransactionId: T] {"Product@odata.bind":"General_Products_Products(#404)"}"#,
            "GET GetChanges [TransactionId: T]",
        ];
        assert_sent(&tab, &names, &editing);

        tab.add(tab.top, "Lines").unwrap();
        drop(tab.remove(tab.line(1)));
        tab.settle().await;
        tab.dispose().await.unwrap();
        let rest = [
            r#"POST Crm_Sales_SalesOrderLines?<line fields> [TransactionId: T] {"SalesOrder@odata.bind":"Crm_Sales_SalesOrders(#101)"}"#,
            "DELETE Crm_Sales_SalesOrderLines(#202) [TransactionId: T]",
            "GET GetChanges [TransactionId: T]",
            r#"POST EndTransaction [TransactionId: T] {"commit":false}"#,
            "GET <order>",
        ];
        assert_sent(&tab, &names, &rest);
    });
}

#[test]
fn erpnet_can_ask_for_the_common_model() {
    on(Service::ErpNet, Settings::default(), async |site| {
        let protocol = ErpNet::new("/api/domain/odata/").frontend_model(false);
        let tab = site.open_with(|config| config.protocol = protocol.into()).await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!(tab.net.bodies(Call::Begin), [r#"{"model":"common","trackChanges":true}"#]);
        assert_eq!(tab.total(), "82");
        tab.commit().await.unwrap();
        assert_eq!(tab.total(), "94.5");
    });
}

const WORKFLOW_NAMES: [(&str, &str); 4] = [
    ("/api/", ""),
    (
        "$select=DocumentDate,Guid,Title\
         &$expand=Lines($select=Quantity,Unit,Guid,Title;$expand=Product($select=Guid,Title))",
        "<order fields>",
    ),
    ("$select=Quantity,Unit,Guid,Title&$expand=Product($select=Guid,Title)", "<line fields>"),
    ("] [Workflow-Index:", ", index"),
];

#[test]
fn workflow_begins_patches_commits_twice_and_closes_as_documented() {
    on(Service::Workflow, Settings { strict_index: true, ..Settings::default() }, async |site| {
        let tab = small_tab(&site, site.protocol(), Saving::Auto);
        tab.load(tab.root, key(101)).await.unwrap();
        let loading =
            ["GET $metadata [Accept: application/xml]", "GET SalesOrder(#101)?<order fields>"];
        assert_sent(&tab, &WORKFLOW_NAMES, &loading);

        tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
        let id = tab.workflow_id().unwrap();
        let names = [&WORKFLOW_NAMES[..], &[(&*id, "W")]].concat();
        tab.commit().await.unwrap();
        let first = [
            "POST workflow/",
            r#"PATCH SalesOrder(#101)?<order fields> [Workflow-Id: W, index 0] {"DocumentDate":"2026-04-01"}"#,
            "GET SalesOrder(#101)?<order fields>",
            "POST workflow/commit [Workflow-Id: W, index 1]",
            "GET SalesOrder(#101)?<order fields>",
        ];
        assert_sent(&tab, &names, &first);

        tab.put(tab.line(0), "Quantity", "2.5");
        tab.put(tab.line(0), "Product", key(404));
        drop(tab.remove(tab.line(1)));
        tab.add(tab.top, "Lines").unwrap();
        tab.settle().await;
        tab.dispose().await.unwrap();
        let second = [
            r##"PATCH SalesOrderLine(#201)?<line fields> [Workflow-Id: W, index 2] {"Quantity":2.5,"ProductGuid":"#404"}"##,
            "DELETE SalesOrderLine(#202) [Workflow-Id: W, index 3]",
            r##"POST SalesOrderLine?<line fields> [Workflow-Id: W, index 4] {"SalesOrderGuid":"#101"}"##,
            "GET SalesOrder(#101)?<order fields> [Workflow-Id: W, index 5]",
            "POST workflow/close [Workflow-Id: W, index 6]",
            "GET SalesOrder(#101)?<order fields>",
        ];
        assert_sent(&tab, &names, &second);
    });
}

#[test]
fn the_workflow_index_counts_rejected_commits_and_restarts_with_each_workflow() {
    on_variants_of(&[Service::Workflow], Settings::default(), async |site| {
        let tab = site.open().await;
        for _ in 0..2 {
            for price in [9_000, 8_000] {
                tab.edit(tab.line(0), "UnitPrice", price).await;
                tab.commit().await.unwrap_err();
            }
            tab.dispose().await.unwrap();
            let index = |sent: &Sent| Some(sent.request.header("Workflow-Index")?.parse().unwrap());
            let indexes: Vec<u64> = tab.net.sent(Call::Any).iter().filter_map(index).collect();
            let first = u64::from(site.settings.first_index);
            assert_eq!(indexes, Vec::from_iter(first..first + 7));
            assert_eq!(tab.net.count(Call::Commit), 2);
            tab.net.forget();
        }
    });
}

#[test]
fn a_workflow_service_with_no_metadata_takes_its_schema_from_code() {
    on(Service::Workflow, Settings { no_metadata: true, ..Settings::default() }, async |site| {
        let order = EntitySchema::new("SalesOrder")
            .with_field(Field::new("DocumentDate", FieldKind::Date))
            .with_field(Field::collection("Lines", "SalesOrderLine", "SalesOrder"));
        let line = EntitySchema::new("SalesOrderLine")
            .with_field(Field::reference("Product", "Product"))
            .with_field(Field::new("Quantity", FieldKind::Decimal));
        let schemas = [order, line, EntitySchema::new("Product")];
        let protocol = schemas.into_iter().fold(site.workflow(), Workflow::schema);
        let tab = small_tab(&site, protocol, Saving::Auto);
        tab.load(tab.root, key(101)).await.unwrap();
        tab.add_line(404, 10);
        tab.commit().await.unwrap();
        assert_eq!(site.saved_quantities().await, [2.0, 5.0, 4.0, 10.0]);
        assert_eq!(tab.net.count(Call::Schema), 0);
    });
}

#[test]
fn a_write_outside_a_workflow_names_no_draft() {
    on_transactions(async |site| {
        let tab = site.open_with(|config| config.saving = Saving::Immediate).await;
        tab.edit(tab.top, "Notes", "At once").await;
        let write = tab.net.sent(Call::Update).remove(0).request;
        let headers: Vec<_> = write.headers().map(|(name, _)| name).collect();
        assert_eq!(headers, ["Accept", "Content-Type"]);
        let version = if site.service == Service::ErpNet { r#""ObjectVersion":1,"# } else { "" };
        assert_eq!(write.body().unwrap(), format!(r#"{{{version}"Notes":"At once"}}"#));
    });
}

#[test]
fn plain_patches_posts_and_deletes_with_the_latest_etag() {
    on(Service::Plain, Settings::default(), async |site| {
        let etag = async |line| {
            let row = site.read(&format!("/odata/OrderLines({})", guid(line))).await;
            row["@odata.etag"].as_str().unwrap().to_owned()
        };
        let tab = small_tab(&site, site.protocol(), Saving::Auto).loaded(key(101)).await;
        let first = etag(201).await;
        tab.edit(tab.line(0), "Quantity", "2.5").await;
        let second = etag(201).await;
        tab.edit(tab.line(0), "Product", key(404)).await;
        let third = etag(201).await;
        tab.remove(tab.line(0)).await.unwrap();
        let added = tab.add_line(404, 10);
        tab.settle().await;

        let id = tab.key(added).unwrap().to_string();
        let fields = "$select=Quantity,Unit,Id,LineNo&$expand=Product($select=Id,Name)";
        let names =
            [(&*first, "A"), (&second, "B"), (&third, "C"), (&id, "<new>"), (fields, "<fields>")];
        let mut writes = tab.net.sent(Call::Any);
        writes.retain(|sent| sent.call != Call::Read);
        let expected = [
            r#"PATCH /odata/OrderLines(#201)?<fields> [Prefer: return=representation] [If-Match: A] {"Quantity":2.5}"#,
            r##"PATCH /odata/OrderLines(#201)?<fields> [Prefer: return=representation] [If-Match: B] {"ProductId":"#404"}"##,
            "DELETE /odata/OrderLines(#201) [If-Match: C]",
            r##"POST /odata/Orders(#101)/Lines [Prefer: return=representation] {"Id":"<new>","ProductId":"#404","Quantity":10}"##,
        ];
        assert_eq!(transcript(writes, &names), expected);
    });
}

#[test]
fn every_request_carries_the_token_in_its_header_and_nowhere_else() {
    on_all(async |site| {
        let tab = site.tab(|config| config.token = Some(tokens("s3cret", "").0));
        tab.load(tab.root, key(101)).await.unwrap();
        tab.put(tab.top, "Notes", "Saved");
        tab.save().await.unwrap();
        tab.edit(tab.top, "Notes", "Left").await;
        tab.close();
        wait(100).await;
        assert!(tab.net.count(Call::Any) >= 4);
        for Sent { request, .. } in tab.net.sent(Call::Any) {
            assert_eq!(request.header("Authorization"), Some("Bearer s3cret"), "{request:?}");
            assert!(!format!("{request:?} {:?}", request.body()).contains("s3cret"));
        }
    });
}
