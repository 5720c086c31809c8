//! Each product's `$batch`.

use super::*;

/// An order of one product's, by the names that it has there.
struct Shop {
    batch: Batch,
    orders: &'static str,
    order: Key,
    /// A text field of the order.
    text: &'static str,
    lines: &'static str,
    /// A line's reference to its product, and the second product.
    product: (&'static str, Key),
    quantity: &'static str,
    price: &'static str,
    total: &'static str,
}

fn business_central() -> Shop {
    Shop {
        batch: Batch::business_central(business_central::API).company(guid(1)),
        orders: "salesOrders",
        order: key(101),
        text: "externalDocumentNumber",
        lines: "salesOrderLines",
        product: ("item", key(402)),
        quantity: "quantity",
        price: "unitPrice",
        total: "totalAmountExcludingTax",
    }
}

fn dataverse() -> Shop {
    Shop {
        batch: Batch::dataverse(dataverse::ROOT),
        orders: "salesorders",
        text: "name",
        lines: "order_details",
        product: ("productid", key(402)),
        price: "priceperunit",
        total: "totalamount",
        ..business_central()
    }
}

fn asp_net() -> Shop {
    Shop {
        batch: Batch::asp_net(asp_net::ROOT),
        orders: "Orders",
        order: 1.into(),
        text: "Number",
        lines: "Lines",
        product: ("Product", 2.into()),
        quantity: "Quantity",
        price: "UnitPrice",
        total: "Total",
    }
}

impl Shop {
    fn tab(&self, mock: &Mock) -> Tab {
        let graph = Graph::new(self.orders)
            .properties([self.text, self.total])
            .collection(self.lines, |line| {
                line.properties([self.product.0, self.quantity, self.price])
            });
        mock.tab(self.batch.clone(), graph)
    }

    async fn open(&self, mock: &Mock) -> Tab {
        self.tab(mock).loaded(self.order.clone()).await
    }

    async fn create(&self, mock: &Mock) -> Tab {
        let tab = self.tab(mock);
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, self.text, "New");
        tab
    }

    fn line(&self, tab: &Tab, at: usize) -> Handle {
        tab.rows(tab.top, self.lines).unwrap()[at]
    }

    fn add(&self, tab: &Tab, quantity: i32) -> Handle {
        let line = tab.add(tab.top, self.lines).unwrap();
        tab.put(line, self.product.0, self.product.1.clone());
        tab.put(line, self.quantity, quantity);
        tab.put(line, self.price, "45.5");
        line
    }

    async fn count(&self, tab: &Tab) -> usize {
        tab.query(all(self.orders)).await.unwrap().records().len()
    }
}

fn on_shops(test: impl AsyncFn(Shop, Mock)) {
    for shop in [business_central(), dataverse(), asp_net()] {
        eprintln!("--- {}", shop.orders);
        run(test(shop, Mock::new()));
    }
}

#[test]
fn a_header_and_its_lines_are_saved_by_one_batch() {
    on_shops(async |shop, mock| {
        let tab = shop.open(&mock).await;
        tab.put(shop.line(&tab, 0), shop.quantity, 2);
        drop(tab.remove(shop.line(&tab, 2)));
        let added = shop.add(&tab, 4);
        tab.put(tab.top, shop.text, "Rush");
        assert_eq!(tab.save().await.unwrap().prompts(), []);
        assert_eq!((tab.net.count(Call::Commit), refusals(&tab)), (1, vec![]));
        assert_eq!((shop.line(&tab, 2), tab.shown(tab.top, shop.total)), (added, "513".into()));
    });
}

#[test]
fn a_new_order_and_its_lines_are_made_once_with_a_reply_or_without() {
    on_shops(async |shop, mock| {
        for orders in [5, 6] {
            let tab = shop.create(&mock).await;
            let lines = [shop.add(&tab, 1), shop.add(&tab, 3)];
            tab.net.times(orders - 5, Call::Commit, Fault::LoseReply);
            tab.save().await.unwrap();
            assert_eq!(
                (shop.count(&tab).await, tab.shown(tab.top, shop.total)),
                (orders, "182".into())
            );
            assert_eq!(tab.rows(tab.top, shop.lines).unwrap(), lines);
            tab.put(lines[1], shop.quantity, 1);
            tab.save().await.unwrap();
            assert_eq!(tab.shown(tab.top, shop.total), "91");
        }
    });
}

#[test]
fn a_bad_line_is_flagged_and_only_asp_net_keeps_the_earlier_changes() {
    on_shops(async |shop, mock| {
        let (tab, keeps) = (shop.open(&mock).await, shop.orders == "Orders");
        tab.put(tab.top, shop.text, "Rush");
        tab.put(shop.line(&tab, 1), shop.quantity, -1);
        let Err(CommitError::Rejected(prompts)) = tab.save().await else { panic!("not rejected") };
        assert_eq!(prompts[0].row(), tab.row_id(shop.line(&tab, 1)));
        assert_eq!(prompts.iter().any(|prompt| prompt.kind() == "PartlySaved"), keeps);
        let other = shop.open(&mock).await;
        assert_eq!(other.shown(other.top, shop.text) == "Rush", keeps);
    });
}

#[test]
fn a_change_to_another_field_during_the_save_merges() {
    on_shops(async |shop, mock| {
        let (tab, other) = (shop.open(&mock).await, shop.open(&mock).await);
        tab.put(tab.top, shop.text, "Rush");
        tab.net.next(Call::Commit, Fault::SlowRequest(2_000));
        let save = tab.save();
        wait(500).await;
        other.put(shop.line(&other, 0), shop.quantity, 2);
        other.save().await.unwrap();
        save.await.unwrap();
        assert_eq!(
            (tab.net.count(Call::Commit), tab.shown(tab.top, shop.total)),
            (2, "388.75".into())
        );
    });
}

#[test]
fn business_central_takes_over_100_lines_only_inside_a_new_order() {
    run(async {
        let (shop, mock) = (business_central(), Mock::new());
        let (old, new) = (shop.open(&mock).await, shop.create(&mock).await);
        (0..101).for_each(|_| _ = (shop.add(&old, 1), shop.add(&new, 1)));
        let error = old.save().await.unwrap_err().to_string();
        assert!(error.contains("at most 100") && old.net.count(Call::Commit) == 0, "{error}");
        new.save().await.unwrap();
        assert_eq!(new.shown(new.top, shop.total), "4595.5");
    });
}

#[test]
fn a_business_central_page_that_cannot_make_an_order_with_lines_says_what_to_do() {
    run(async {
        let graph = Graph::new("SalesOrder")
            .property("Sell_to_Customer_No")
            .collection("SalesOrderSalesLines", |line| line.property("Quantity"));
        let pages = Batch::business_central("/business-central/ODataV4/Company('Demo Company')/");
        let tab = Mock::new().tab(pages, graph);
        tab.create(tab.root).await.unwrap();
        tab.put(tab.top, "Sell_to_Customer_No", "C0001");
        tab.group(&mut || {
            tab.put(tab.add(tab.top, "SalesOrderSalesLines").unwrap(), "Quantity", 2)
        });
        let error = tab.save().await.unwrap_err().to_string();
        assert!(error.contains("save the record, and then add them"), "{error}");
        tab.undo();
        tab.save().await.unwrap();
        assert_eq!(tab.query(all("SalesOrder")).await.unwrap().records().len(), 5);
    });
}

#[test]
fn rows_that_a_deep_insert_left_out_are_not_called_saved() {
    run(async {
        let batch = Batch::asp_net(asp_net::ROOT).deep_insert(true).max_requests(2);
        let (shop, mock) = (Shop { batch, ..asp_net() }, Mock::new());
        let tab = shop.create(&mock).await;
        let lines = [shop.add(&tab, 1), shop.add(&tab, 3)];
        assert!(matches!(tab.save().await, Err(CommitError::Rejected(_))));
        assert_eq!(lines.map(|line| tab.prompts_of(line).len()), [1, 1]);
        tab.save().await.unwrap();
        assert_eq!((shop.count(&tab).await, tab.shown(tab.top, shop.total)), (5, "182".into()));
    });
}

#[test]
fn asp_net_relinks_by_a_request_of_its_own_inside_the_batch() {
    run(async {
        let (mock, graph) = (Mock::new(), Graph::new("Orders").properties(["Number", "Carrier"]));
        let tab = mock.tab(Batch::asp_net(asp_net::ROOT), graph).loaded(1).await;
        tab.put(tab.top, "Carrier", Key::from(2));
        tab.put(tab.top, "Number", "Rush");
        assert_eq!(tab.save().await.unwrap().prompts(), []);
        let saved = mock.read(&format!("{}Orders(1)?$expand=Carrier", asp_net::ROOT)).await;
        assert_eq!((&saved["Carrier"]["Id"], &saved["Number"]), (&2.into(), &"Rush".into()));
    });
}

#[test]
fn a_row_of_which_asp_net_stored_one_request_of_two_is_named() {
    run(async {
        let graph = Graph::new("Orders").properties(["Number", "Carrier"]);
        let tab = Mock::new().tab(Batch::asp_net(asp_net::ROOT), graph).loaded(1).await;
        tab.put(tab.top, "Number", "Rush");
        tab.put(tab.top, "Carrier", Key::from(999));
        tab.save().await.unwrap_err();
        let is_told = |prompt: &UserPrompt| prompt.text().contains("may have stored some of this");
        assert!(tab.prompts().iter().any(is_told), "{:?}", tab.prompts());
    });
}

#[test]
fn a_row_is_unlinked_on_each_product() {
    for (shop, set, owner, list) in [
        (business_central(), "itemCategories", key(501), "items"),
        (dataverse(), "accounts", key(3001), "contact_customer_accounts"),
        (asp_net(), "Suppliers", 1.into(), "Products"),
    ] {
        run(async {
            let tab = Mock::new().tab(shop.batch, Graph::new(set).collection(list, |row| row));
            let tab = tab.loaded(owner).await;
            let rows = tab.rows(tab.top, list).unwrap();
            let (key, target) = (tab.key(rows[0]).unwrap(), tab.schema_of(rows[0]).unwrap());
            tab.unlink(tab.top, list, rows[0]).await.unwrap();
            tab.save().await.unwrap();
            assert_eq!(tab.rows(tab.top, list).unwrap(), rows[1..], "{set}");
            tab.also(Graph::new(target.set()), key).await;
        });
    }
}
