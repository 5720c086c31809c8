//! Pages whose model is compiled in.

use leptos_dataset_ui::Page;

use crate::rig::{test, *};

service!(mod erpnet: ErpNet = "examples/order-form/model");
service!(mod plain: Plain = "tests/browser/models/plain.xml");
service!(mod batch: Batch = "tests/browser/models/plain.xml", ["Orders"]);
service!(mod workflow: Workflow = "tests/browser/models/workflow.xml");
service!(mod sap: SapDraft = "tests/browser/models/sap.xml");
service!(mod stale: Plain = "tests/browser/models/stale.xml");
service!(mod stale_workflow: Workflow = "tests/browser/models/stale.xml");
service!(mod odd: Plain = "tests/browser/models/odd.xml");

fn form(
    site: &Site,
    protocol: impl Into<Protocol>,
    graph: Graph,
    content: fn() -> AnyView,
) -> Screen {
    site.scope_of(protocol, move || {
        view! { <DataGraph graph key=id(101)><Spy />{content()}</DataGraph><WorkflowBar /> }
            .into_any()
    })
}

fn metadata_requests(site: &Site) -> usize {
    site.wire.sent("metadata").len() + site.wire.sent("currentmodel").len()
}

macro_rules! edits_an_order {
    ($($name:ident: $service:ident, $root:literal, $model:ident::$orders:ident;)*) => {$(
        #[test]
        async fn $name() {
            use $model::$orders::{self as Order, Lines as Line};
            let site = Site::new(Service::$service).await;
            let graph = graph!(Order { Customer, Lines { Product, Quantity, LineAmount }.order_by(LineNo) });
            let content = || view! { <PropertyComponent path=Order::Customer /><LineGrid path=Order::Lines /> }.into_any();
            let screen = form(&site, $model::at(site.at($root)), graph, content).loaded(1).await;
            let order = screen.record().typed();
            assert_eq!(order.get(Order::Customer).unwrap().key(), &id(3001).into());
            order.rows(Order::Lines)[0].set(Line::Quantity, 4).await.unwrap();
            order.add_row(Order::Lines).unwrap().set(Line::Quantity, 2);
            screen.has("[data-row]", 4).await;
            screen.paste(&cell(3, "Product"), "jb-80\n").await;
            screen.shows(&input(&cell(3, "Product")), "Junction box").await;
            screen.save().await;
            assert_eq!(site.saved(101).await["TotalAmount"].as_f64(), Some(112.2));
            let amount = async || order.rows(Order::Lines)[0].get(Line::LineAmount).map(|it| it.value());
            until(amount, decimal("50"), "the amount").await;
            assert_eq!(metadata_requests(&site), 0);
        }
    )*};
}

edits_an_order! {
    an_order_is_edited_with_no_metadata_on_erpnet: ErpNet, "api/domain/odata", erpnet::Crm_Sales_SalesOrders;
    an_order_is_edited_with_no_metadata_on_workflow: Workflow, "api", workflow::SalesOrder;
    an_order_is_edited_with_no_metadata_on_plain: Plain, "odata", plain::Orders;
    an_order_is_edited_with_no_metadata_on_batch: Batch, "odata", batch::Orders;
    an_order_is_edited_with_no_metadata_on_sap: Plain, "sap/odata", sap::Orders;
}

#[test]
async fn a_resumed_draft_keeps_a_change_to_a_field_that_the_page_does_not_name() {
    let site = Site::new(Service::Plain).await;
    let open =
        |graph| form(&site, sap::at(site.at("sap/odata")), graph, || ().into_any()).loaded(1);
    let screen = open(graph!(sap::Orders { Notes })).await;
    screen.record().typed().set(sap::Orders::Notes, "From another page").await.unwrap();
    drop(screen);

    let screen = open(graph!(sap::Orders { Customer })).await;
    screen.has_status("dirty").await;
    screen.save().await;
    assert_eq!(site.saved(101).await["Notes"], "From another page");
}

#[test]
async fn filters_sorts_and_enums_bring_their_fields_along() {
    use plain::{OrderLines, Products, enums::Category};
    let site = Site::new(Service::Plain).await;
    let screen =
        form(&site, plain::at(site.at("odata")), graph!(plain::Orders { Notes }), || ().into_any());
    let client = screen.loaded(1).await;
    let query =
        async |query: Query| -> Page { client.record().client().query(query).await.unwrap() };
    let filter = Products::Category.eq(Category::Tools).and(Products::Stock.gt(0));
    let page = query(
        Query::new(graph!(Products { Category })).filter(filter).sort(Products::Price.descending()),
    )
    .await;
    let found: Vec<_> =
        page.records().iter().map(|it| (it.key().clone(), Products::Category.of(it))).collect();
    assert_eq!(found, [409, 410].map(|it| (id(it).into(), Some(Category::Tools))));

    let of_drills = OrderLines::Product.then(Products::Code).starts_with("CD-");
    assert_eq!(
        query(Query::new(graph!(OrderLines { Quantity })).filter(of_drills)).await.records().len(),
        2
    );
}

#[test]
async fn an_action_takes_checked_arguments() {
    use erpnet::{Crm_Sales_SalesOrders as Order, enums::Crm_Sales_SalesOrders_State as State};
    let site = Site::new(Service::ErpNet).await;
    let screen =
        form(&site, erpnet::at(site.at("api/domain/odata")), graph!(Order { State }), || {
            ().into_any()
        });
    let screen = screen.loaded(1).await;
    let order = screen.record().typed();
    order.invoke(Order::ChangeState.newState(State::Released)).await.unwrap();
    until(async || order.get(Order::State), Some(State::Released), "the state").await;
}

#[test]
async fn two_graphs_of_one_record_share_its_cells() {
    use plain::Orders;
    let site = Site::new(Service::Plain).await;
    let screen = form(&site, plain::at(site.at("odata")), graph!(Orders { Notes }), || {
        view! { <DataGraph graph=graph!(Orders { PaymentDueDate, Notes }) key=id(101)><Spy /></DataGraph> }.into_any()
    });
    let screen = screen.loaded(2).await;
    let [outer, inner] = [0, 1].map(|at| screen.records()[at].typed());
    inner.clear(Orders::Notes);
    assert_eq!(
        (outer.get(Orders::Notes), inner.get(Orders::PaymentDueDate).is_some()),
        (None, true)
    );
}

#[test]
async fn a_string_outside_the_compiled_part_needs_the_protocols_own_constructor() {
    let site = Site::new(Service::Plain).await;
    let (graph, content) = (graph!(plain::Orders { Notes }).property("PaymentDueDate"), || {
        view! { <PropertyGroup paths=["Notes", "PaymentDueDate"] /> }.into_any()
    });
    let screen = form(&site, plain::at(site.at("odata")), graph.clone(), content);
    screen.has("[role=alert]", 1).await;
    assert!(
        screen
            .text("[role=alert]")
            .unwrap()
            .contains("`PaymentDueDate` of Orders is not compiled into this page")
    );
    drop(screen);
    form(&site, site.protocol(), graph, content)
        .shows(&input(&field("PaymentDueDate")), "04/01/2026")
        .await;
}

#[test]
async fn labels_and_rights_follow_and_leave_the_field_in_hand_alone() {
    use stale::Orders;
    let site = Site::new(Service::Plain).await;
    site.wire.hold(Some("$metadata"));
    let screen = form(
        &site,
        site.protocol(),
        graph!(Orders { DocumentNo, PaymentDueDate, RequiredDeliveryDate }),
        || {
            view! { <PropertyGroup paths=paths!(Orders { DocumentNo, PaymentDueDate, RequiredDeliveryDate }) /> }.into_any()
        },
    );
    screen.has("input", 3).await;
    screen.type_in(&field("PaymentDueDate"), "5/").await;
    site.wire.hold(None);
    until(
        async || screen.texts("label"),
        ["Order no.", "Payment due date", "Delivery date"],
        "the labels",
    )
    .await;
    screen.has(&input(&field("DocumentNo")), 0).await;
    screen.has_focus_in(&field("PaymentDueDate")).await;

    screen.focus(&field("RequiredDeliveryDate"));
    screen.shows(&format!("{} label", field("PaymentDueDate")), "Payment due").await;
    screen.shows(&input(&field("PaymentDueDate")), "5/").await;
}

#[test]
async fn a_service_that_has_drifted_gives_an_error_that_names_the_field() {
    use stale::Orders;
    let site = Site::new(Service::Plain).await;
    for (graph, cause) in [
        (
            graph!(Orders { DocumentDate, Weight }),
            "this page was built for a service that has `Weight` in Orders",
        ),
        (graph!(Orders { DocumentDate, Notes }), "Orders.Notes"),
    ] {
        let screen = form(&site, stale::at(site.at("odata")), graph, || ().into_any());
        screen.has(".lds-failed", 1).await;
        assert!(
            screen.text(".lds-failed").unwrap().contains(cause),
            "{:?}",
            screen.text(".lds-failed")
        );
    }
}

#[test]
async fn an_edit_that_the_drifted_service_refuses_stays_at_its_field() {
    use stale_workflow::{SalesOrder as Order, at};
    let site = Site::new(Service::Workflow).await;
    let content = || view! { <PropertyComponent path=Order::DocumentNo /> }.into_any();
    let screen =
        form(&site, at(site.at("api")), graph!(Order { DocumentNo }), content).loaded(1).await;
    screen.enter(&field("DocumentNo"), "A-1").await;
    screen.has(&format!("{} [data-prompt=error]", field("DocumentNo")), 1).await;
    screen.shows(&input(&field("DocumentNo")), "A-1").await;
}

#[test]
async fn odd_names_reach_the_service_as_it_spells_them() {
    use odd::{Things, enums::r#match};
    let record = r#""type":"Self","self":true,"Größe":3,"名前":"a","Name":"b","name":"c","_x_value":0.5,"Home":{"City":"d"},"Set":null"#;
    let service = Canned::plain("", record).through(odd::at("/canned/"));
    let graph =
        graph!(Things { r#type, self_, Größe, 名前, Name, name, _x_value, Home_City, Set_ });
    let screen = service.form_of(graph, || ().into_any()).await;
    let thing = screen.record().typed();
    let texts = [
        thing.get(Things::名前),
        thing.get(Things::Name),
        thing.get(Things::name),
        thing.get(Things::Home_City),
    ];
    assert_eq!(texts.map(Option::unwrap), ["a", "b", "c", "d"]);
    let others = (
        thing.get(Things::self_),
        thing.get(Things::Größe),
        thing.get(Things::_x_value),
        thing.get(Things::r#type),
    );
    assert_eq!(others, (Some(true), Some(3), Some(0.5), Some(r#match::Self_)));
    thing.set(Things::r#type, r#match::_x0020_);
    service.wrote(r#"{"type":"_x0020_"}"#).await;
}
