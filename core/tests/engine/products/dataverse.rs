use super::*;

pub const ROOT: &str = "/dataverse/api/data/v9.2/";
const PRIORITY: &str = "prioritycode@OData.Community.Display.V1.FormattedValue";

async fn order(mock: &Mock, number: u32) -> Tab {
    let graph = Graph::new("salesorders")
        .properties(["name", "customerid_account", "customerid_contact", "totalamount"])
        .properties(["prioritycode", PRIORITY])
        .collection("order_details", |it| {
            it.properties(["productid", "quantity"]).order_by("quantity")
        });
    mock.tab(Plain::dataverse(ROOT), graph).loaded(key(number)).await
}

fn order_url(number: u32) -> String {
    format!("{ROOT}salesorders({})", guid(number))
}

#[test]
fn a_lookup_is_bound_by_its_navigation_and_may_be_empty() {
    run(async {
        let mock = Mock::new();
        let tab = order(&mock, 101).await;
        let customer = async || mock.read(&order_url(101)).await["_customerid_value"].take();
        tab.put(tab.top, "customerid_contact", key(701));
        tab.edit(tab.top, "customerid_account", Value::Null).await;
        assert_eq!(customer().await, guid(701));
        tab.edit(tab.top, "customerid_account", key(3003)).await;
        let shown = ["customerid_account", "customerid_contact"].map(|it| tab.shown(tab.top, it));
        assert_eq!(shown, ["Hillside Bakery", ""]);
        tab.edit(tab.top, "customerid_account", Value::Null).await;
        assert_eq!(customer().await, Json::Null);

        let values = [("new_MainProductId".into(), key(402).into())];
        tab.update_record("accounts", &key(3001), &values).await.unwrap();
        let with_chair = all("accounts").filter(Filter::eq("new_MainProductId", key(402)));
        assert!(titles(&tab, with_chair).await.contains(&"Harbour Supplies".into()));
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_new_order_takes_lines_and_shows_what_the_server_computes() {
    run(async {
        let tab = order(&Mock::new(), 101).await;
        let products = tab.rows(tab.top, "order_details").unwrap().into_iter();
        assert_eq!(
            Vec::from_iter(products.map(|it| tab.shown(it, "productid"))),
            ["Desk", "Chair", "Lamp"]
        );
        tab.create(tab.root).await.unwrap();
        tab.edit(tab.top, "name", "New").await;
        tab.edit(tab.top, "prioritycode", 3).await;
        let line = tab.add(tab.top, "order_details").unwrap();
        tab.put(line, "productid", key(401));
        tab.edit(line, "quantity", 2).await;
        assert_eq!([tab.shown(tab.top, PRIORITY), tab.shown(line, "productid")], ["High", "Desk"]);
        assert!(!tab.is_writable(tab.top, "totalamount"));
        tab.remove(line).await.unwrap();
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_change_never_revives_a_deleted_row() {
    run(async {
        let mock = Mock::new();
        let tab = mock.tab(Plain::dataverse(ROOT), Graph::new("salesorders").property("name"));
        tab.net.next(Call::Read, Fault::answer(200, r#"{"name":"with no ETag"}"#));
        let tab = tab.loaded(key(104)).await;
        mock.other_user("DELETE", &order_url(104), "").await;
        let error = tab.set(tab.top, "name", "back".into()).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::NotFound);
        assert_eq!(titles(&tab, all("salesorders")).await.len(), 3);
    });
}

#[test]
fn a_list_pages_by_next_links_and_searches_its_titles() {
    run(async {
        let settings = Settings { page_size: 7, ..Settings::default() };
        let tab = order(&Mock::of(Server { settings, ..Server::default() }), 101).await;
        let names = || all("accounts").order_by("name");
        let whole = titles(&tab, names()).await;
        assert_eq!(titles(&tab, names().skip(25).top(25)).await, whole[25..50]);
        let last = tab.query(names().skip(50).top(10).count()).await.unwrap();
        assert_eq!((last.records().len(), last.has_more(), last.total()), (10, false, Some(60)));
        assert_eq!(titles(&tab, names().search("HILLSIDE")).await, ["Hillside Bakery"]);
        let either = all("products").filter(Filter::one_of("name", ["Desk", "Lamp"]));
        assert_eq!(titles(&tab, either).await, ["Desk", "Lamp"]);
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_many_to_many_list_loads_beside_nested_ones() {
    run(async {
        let mock = Mock::new();
        let graph = Graph::new("accounts")
            .collection("account_products", |product| product.order_by("name"))
            .collection("order_customer_accounts", |order| {
                order.collection("order_details", |line| line.reference("productid"))
            });
        let tab = mock.tab(Plain::dataverse(ROOT), graph).loaded(key(3001)).await;
        let linked = mock.read(&format!("{ROOT}accounts({})/account_products", guid(3001))).await;
        let products = tab.rows(tab.top, "account_products").unwrap();
        assert_eq!(products.len(), linked["value"].as_array().unwrap().len());
        let order = tab.rows(tab.top, "order_customer_accounts").unwrap()[0];
        assert_eq!(tab.shown(tab.rows(order, "order_details").unwrap()[0], "productid"), "Desk");
    });
}

#[test]
fn more_than_fifteen_lookups_take_further_requests() {
    let names = Vec::from_iter((0..32).map(|at| format!("to{at}")));
    let lookup =
        |name| format!(r#"<NavigationProperty Name="{name}" Type="n.t" Nullable="false"/>"#);
    let document = format!(
        r#"<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
        <edmx:DataServices><Schema Namespace="n"><EntityType Name="t">
        <Key><PropertyRef Name="id"/></Key><Property Name="id" Type="Edm.Int32"/>{}</EntityType>
        <EntityContainer Name="C"><EntitySet Name="ts" EntityType="n.t"/></EntityContainer>
        </Schema></edmx:DataServices></edmx:Edmx>"#,
        names.iter().map(lookup).collect::<String>()
    );
    run(async {
        let mock = Mock::of_model("lookups.xml", &document, Some(Product::Dataverse));
        mock.other_user("PATCH", "/csdl/ts(1)", r#"{"to31@odata.bind":"ts(3)"}"#).await;
        let graph = Graph::new("ts").properties(&names);
        let tab = mock.tab(Plain::dataverse("/csdl/"), graph.clone());
        tab.load(tab.root, 1.into()).await.unwrap();
        assert_eq!((tab.shown(tab.top, "to31"), tab.net.count(Call::Read)), ("3".into(), 3));
        let page = tab.query(Query::new(graph).top(1)).await.unwrap();
        assert_eq!(page.records()[0].get::<Reference>("to31").unwrap().key(), &3.into());
    });
}
