use leptos_dataset_core::Recovery;

use super::*;

pub const API: &str = "/business-central/api/v2.0/";
const PAGES: &str = "/business-central/ODataV4/";

fn api() -> Plain {
    Plain::business_central(API).company(guid(1))
}

fn order_url(number: u32) -> String {
    format!("{API}companies({})/salesOrders({})", guid(1), guid(number))
}

fn orders() -> Graph {
    Graph::new("salesOrders")
        .properties(["number", "externalDocumentNumber", "orderDate", "requestedDeliveryDate"])
        .properties(["customer", "customerId", "status", "totalAmountExcludingTax"])
        .collection("salesOrderLines", |line| line.properties(["item", "quantity"]))
}

fn lines(tab: &Tab) -> Vec<Handle> {
    tab.rows(tab.top, "salesOrderLines").unwrap()
}

#[test]
fn the_company_is_named_by_a_call_or_by_the_root() {
    run(async {
        let mock = Mock::new();
        let pages = |end: &str| Plain::business_central(format!("{PAGES}{end}"));
        for (plain, set, count) in [
            (api(), "salesOrders", 4),
            (api().company(guid(2)), "salesOrders", 0),
            (api(), "companies", 2),
            (Plain::business_central(format!("{API}companies({})", guid(1))), "salesOrders", 4),
            (pages("").company("Demo Company"), "SalesOrder", 4),
            (pages("").company("Chef's Outlet"), "SalesOrder", 0),
            (pages("Company('Demo Company')/"), "SalesOrder", 4),
            (pages("Company('Demo%20Company')?tenant=a"), "SalesOrder", 4),
            (pages(""), "Company", 2),
        ] {
            assert_eq!(titles(&mock.tab(plain, orders()), all(set)).await.len(), count, "{set}");
        }
        let tab = mock.tab(Plain::business_central(API), orders());
        let error = tab.load(tab.root, key(101)).await.unwrap_err();
        assert!(error.to_string().contains("no company is named"), "{error}");
    });
}

#[test]
fn a_name_on_the_api_and_an_id_on_pages_have_their_own_forms() {
    run(async {
        let (mock, id) = (Mock::new(), guid(1));
        for (root, company, set, start, end) in [
            (API, "A & B", "items", "items?".into(), "&company=A%20%26%20B"),
            (PAGES, &*id, "Items", format!("Company(Id={id})/Items?"), ""),
        ] {
            let tab = mock.tab(Plain::business_central(root).company(company), orders());
            tab.net.next(Call::Read, Fault::answer(200, r#"{"value":[]}"#));
            tab.query(all(set)).await.unwrap();
            let url = tab.net.sent(Call::Read)[0].request.url().to_owned();
            assert!(url.contains(&format!("{root}{start}")) && url.ends_with(end), "{url}");
        }
    });
}

#[test]
fn contained_lines_are_changed_added_and_removed() {
    run(async {
        let mock = Mock::new();
        let tab = mock.tab(api(), orders()).loaded(key(101)).await;
        tab.edit(lines(&tab)[0], "quantity", 2).await;
        tab.remove(lines(&tab)[1]).await.unwrap();
        let new = tab.add(tab.top, "salesOrderLines").unwrap();
        tab.put(new, "item", key(404));
        tab.edit(new, "quantity", 5).await;
        tab.edit(tab.top, "externalDocumentNumber", "X").await;
        let saved = mock.read(&format!("{}/salesOrderLines", order_url(101))).await;
        let saved = saved["value"].as_array().unwrap().iter().map(|it| it["quantity"].as_f64());
        assert_eq!(Vec::from_iter(saved.flatten()), [2.0, 3.0, 5.0]);
        assert_eq!((tab.shown(new, "item"), lines(&tab).len()), ("Shelf".into(), 3));
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_page_asks_for_no_key_and_heeds_allow_edit() {
    run(async {
        let graph = Graph::new("SalesOrder")
            .properties(["No", "Status", "Sell_to_Customer_No_Link"])
            .collection("SalesOrderSalesLines", |it| {
                it.properties(["Document_No", "Line_No", "Quantity"])
            });
        let tab = Mock::new().tab(Plain::business_central(PAGES).company("Demo Company"), graph);
        tab.create(tab.root).await.unwrap();
        assert_eq!(["No", "Status"].map(|path| tab.is_writable(tab.top, path)), [true, false]);
        tab.edit(tab.top, "Sell_to_Customer_No_Link", "C0001").await;
        let line = tab.add(tab.top, "SalesOrderSalesLines").unwrap();
        tab.edit(line, "Quantity", 2).await;
        tab.edit(line, "Quantity", 3).await;
        assert_eq!(tab.shown(line, "Document_No"), tab.shown(tab.top, "No"));
        assert!(!tab.is_writable(tab.top, "No"));
        tab.edit(tab.top, "Sell_to_Customer_No_Link", Value::Null).await;
        let unset = all("SalesOrder").filter(Filter::eq("Sell_to_Customer_No_Link", Value::Null));
        let found = tab.query(unset).await.unwrap();
        assert!(found.records().iter().any(|it| Some(it.key()) == tab.key(tab.top).as_ref()));
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_stale_etag_merges_and_a_rule_or_a_duplicate_is_a_refusal() {
    run(async {
        let mock = Mock::new();
        let tab = mock.tab(api(), orders()).loaded(key(101)).await;
        mock.other_user("PATCH", &order_url(101), r#"{"number":"N"}"#).await;
        tab.edit(tab.top, "externalDocumentNumber", "X").await;
        assert_eq!((tab.shown(tab.top, "number"), refusals(&tab)), ("N".into(), vec![409]));

        let line = lines(&tab)[0];
        let error = tab.set(line, "quantity", 0.into()).await.unwrap_err();
        assert_eq!(
            (error.kind(), tab.prompt_texts(line, "quantity").len()),
            (ErrorKind::Refused, 1)
        );
        for code in ["Internal_EntityWithSameKeyExists", "Application_DialogException"] {
            let body = format!(r#"{{"error":{{"code":"{code}","message":"No."}}}}"#);
            tab.net.next(Call::Create, Fault::answer(500, &body));
            let error = tab.create_record("items", &[]).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::Refused);
        }
    });
}

#[test]
fn empty_values_show_as_blank_and_are_written_in_place_of_null() {
    run(async {
        let mock = Mock::new();
        let tab = mock.tab(api(), orders()).loaded(key(101)).await;
        tab.edit(tab.top, "externalDocumentNumber", "X").await;
        for path in ["orderDate", "customer", "externalDocumentNumber"] {
            tab.edit(tab.top, path, Value::Null).await;
        }
        let saved = mock.read(&order_url(101)).await;
        let saved =
            ["orderDate", "customerId", "externalDocumentNumber"].map(|it| saved[it].clone());
        assert_eq!(saved, ["0001-01-01", "00000000-0000-0000-0000-000000000000", ""]);
        for path in ["orderDate", "customer", "customerId"] {
            assert_eq!(tab.value(tab.top, path), Ok(Value::Null), "{path}");
        }
        let undated = Query::new(orders()).filter(Filter::eq("orderDate", Value::Null));
        let page = tab.query(undated).await.unwrap();
        assert_eq!(page.records()[0].key(), &key(101));
        assert_eq!(
            page.records()[0].get::<String>("number").unwrap(),
            tab.shown(tab.top, "number")
        );
    });
}

#[test]
fn an_enum_member_is_unescaped_only_in_its_label() {
    run(async {
        let tab = Mock::new().tab(api(), orders()).loaded(key(101)).await;
        let lines = tab.schema("salesOrders/salesOrderLines").await.unwrap();
        let last = lines.field("lineType").unwrap().members().last().unwrap();
        assert_eq!(last, ("Charge_x0020__x0028_Item_x0029_", "Charge (Item)"));
        let customers = tab.schema("customers").await.unwrap();
        assert_eq!(customers.field("blocked").unwrap().members().next(), Some(("_x0020_", "")));
        tab.edit(tab.top, "status", "In_x0020_Review").await;
        assert_eq!(tab.shown(tab.top, "status"), "In_x0020_Review");
    });
}

#[test]
fn an_action_gets_its_namespace_and_the_record_is_read_again() {
    run(async {
        for name in ["post", "Microsoft.NAV.post"] {
            let tab = Mock::new().tab(api(), orders()).loaded(key(101)).await;
            tab.call(Operation::action(name).bound_to("salesOrders", key(101))).await.unwrap();
            tab.settle().await;
            assert_eq!(tab.shown(tab.top, "status"), "Open");
        }
    });
}

#[test]
fn a_search_looks_in_the_title_and_or_stays_within_one_field() {
    run(async {
        let settings = Settings { page_size: 7, ..Settings::default() };
        let tab = Mock::of(Server { settings, ..Server::default() }).tab(api(), orders());
        assert_eq!(titles(&tab, all("customers")).await.len(), 60);
        assert_eq!(titles(&tab, all("customers").search("hillside")).await, ["Hillside Bakery"]);
        let either = Filter::one_of("displayName", ["Desk", "Lamp"]);
        assert_eq!(titles(&tab, all("items").filter(either.clone())).await, ["Desk", "Lamp"]);
        let error = tab.query(all("items").filter(either.or(Filter::eq("number", "1")))).await;
        assert_eq!(error.unwrap_err().kind(), ErrorKind::Unsupported);
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_contained_lines_edit_is_restored_only_in_its_own_company() {
    run(async {
        let (mock, browser) = (Mock::new(), Browser::new());
        let open = async |name: &str, plain: Plain, record: Option<String>| {
            let recovery = Recovery::new(browser.page(name), "ann".into());
            let tab = mock.tab_with(plain, orders(), |config| config.recovery = Some(recovery));
            record.iter().for_each(|it| tab.net.always(Call::Read, Fault::answer(200, it)));
            let tab = tab.loaded(key(101)).await;
            tab.settle().await;
            tab
        };
        let first = open("first", api(), None).await;
        first.net.always(Call::Any, Fault::LoseRequest);
        first.put(lines(&first)[1], "quantity", 9);
        wait(1).await;
        browser.crash("first");

        let twin = mock.read(&order_url(101)).await.to_string();
        let other = open("other", api().company(guid(2)), Some(twin)).await;
        assert_eq!(other.recovery(), RecoveryState::Nothing);
        let second = open("second", api(), None).await;
        second.answer_offer(true);
        second.save().await.unwrap();
        let line = mock.read(&format!("{}/salesOrderLines({})", order_url(101), guid(202))).await;
        assert_eq!(line["quantity"].as_f64(), Some(9.0));
    });
}
