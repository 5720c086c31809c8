use super::*;

pub const ROOT: &str = "/asp-net/odata/";

fn open(mock: &Mock, graph: Graph) -> Tab {
    mock.tab(Plain::asp_net(ROOT), graph)
}

#[test]
fn a_reference_goes_by_its_foreign_key_or_else_by_its_ref() {
    run(async {
        let mock = Mock::new();
        let tab =
            open(&mock, Graph::new("Orders").properties(["Customer", "Carrier"])).loaded(1).await;
        let saved = async || mock.read(&format!("{ROOT}Orders(1)?$expand=Carrier")).await;
        tab.edit(tab.top, "Customer", 3).await;
        tab.edit(tab.top, "Carrier", 2).await;
        let order = saved().await;
        assert_eq!([&order["CustomerId"], &order["Carrier"]["Id"]], [3, 2]);
        assert_eq!(tab.shown(tab.top, "Carrier"), order["Carrier"]["Name"]);
        tab.edit(tab.top, "Carrier", Value::Null).await;
        assert_eq!(saved().await["Carrier"], Json::Null);

        let values = [("Carrier".into(), 1.into()), ("Notes".into(), "Both".into())];
        tab.update_record("Orders", &1.into(), &values).await.unwrap();
        let order = saved().await;
        assert!(order["Carrier"]["Id"] == 1 && order["Notes"] == "Both", "{order}");
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn a_new_line_is_not_asked_for_its_order_and_a_refusal_shows_at_its_field() {
    run(async {
        let graph = Graph::new("Orders").collection("Lines", |line| {
            line.properties(["OrderId", "Order", "Product", "Quantity"])
        });
        let tab = open(&Mock::new(), graph).loaded(4).await;
        let line = tab.add(tab.top, "Lines").unwrap();
        tab.edit(line, "Product", 2).await;
        assert_eq!([tab.shown(line, "OrderId"), tab.shown(line, "Product")], ["4", "Chair"]);
        tab.set(line, "Quantity", 0.into()).await.unwrap_err();
        assert_eq!(tab.prompt_texts(line, "Quantity").len(), 1);
    });
}

#[test]
fn a_graph_deeper_than_two_levels_takes_further_requests() {
    run(async {
        let mock = Mock::new();
        let graph = Graph::new("Orders").collection("Lines", |it| it.property("Product.Supplier"));
        let tab = open(&mock, graph);
        tab.load(tab.root, 1.into()).await.unwrap();
        let supplier = mock.read(&format!("{ROOT}Products(1)/Supplier")).await;
        assert_eq!(tab.shown(tab.line(0), "Product.Supplier"), supplier["Name"]);
        assert_eq!(refusals(&tab), [0; 0]);
    });
}

#[test]
fn an_option_that_a_set_refuses_is_left_out_of_that_sets_reads() {
    run(async {
        let mock = Mock::new();
        let tab = open(&mock, Graph::new("Regions").property("Name"));
        let first = || all("Regions").top(1).count();
        let page = tab.query(first()).await.unwrap();
        assert_eq!((page.records().len(), page.has_more(), page.total()), (1, true, None));
        assert_eq!(refusals(&tab), [400; 3]);

        let tab = tab.loaded(1).await;
        assert_eq!(tab.query(first()).await.unwrap(), page);
        assert_eq!(tab.query(all("Customers").top(5).count()).await.unwrap().total(), Some(60));
        tab.edit(tab.top, "Name", "Far").await;
        assert_eq!(refusals(&tab), [0; 0]);
        assert_eq!(titles(&tab, all("Customers").skip(10).top(200)).await.len(), 50);
        let sorted = tab.query(all("Regions").order_by("Name")).await;
        assert_eq!(sorted.unwrap_err().kind(), ErrorKind::Refused);
    });
}

#[test]
fn a_search_looks_in_the_title() {
    run(async {
        let tab = open(&Mock::new(), Graph::new("Customers"));
        assert_eq!(titles(&tab, all("Customers").search("chef's a&b")).await, ["Chef's A&B + #1"]);
    });
}

#[test]
fn derived_types_complex_values_and_aliased_keys_are_written() {
    run(async {
        let mock = Mock::new();
        let tab = open(&mock, Graph::new("Products").property("Name")).loaded(5).await;
        tab.edit(tab.top, "Name", "Fitting").await;
        let values = [("Name".into(), "Care".into()), ("Hours".into(), 2.into())];
        tab.create_record("Products/Shop.Labour", &values).await.unwrap();
        assert_eq!(titles(&tab, all("Products/Shop.Labour")).await, ["Fitting", "Care"]);

        let url = format!("{ROOT}Customers(1)");
        let mut expected = mock.read(&url).await;
        expected["Address"]["City"] = "Oslo".into();
        let customer = tab.also(Graph::new("Customers").property("Address.City"), 1.into()).await;
        tab.edit(customer, "Address.City", "Oslo").await;
        assert_eq!(mock.read(&url).await, expected);

        let key = Key::from_literal("Aisle='A',Level=1");
        let bin = tab.also(Graph::new("Bins").property("Label"), key).await;
        tab.edit(bin, "Label", "Top").await;
        assert_eq!(refusals(&tab), [0; 0]);
    });
}
