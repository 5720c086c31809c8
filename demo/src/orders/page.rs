use leptos_dataset_ui::prelude::*;
use leptos_router::{NavigateOptions, hooks::use_navigate};

use super::previews::Previews;
use crate::service::Service;

#[component]
pub fn OrderPage(service: Service, key: Memo<Option<Key>>) -> impl IntoView {
    let names = service.names;
    let header = move || {
        let dates = ["DocumentDate", "PaymentDueDate", "RequiredDeliveryDate"];
        ["Customer"].into_iter().chain(dates).chain(names.priority).chain([names.notes])
    };
    let contact = move || {
        names
            .contact
            .map(|contact| ["Name", "Email", "Phone"].map(|name| format!("{contact}.{name}")))
    };
    let graph = Graph::new(service.orders)
        .properties(header())
        .properties(["DocumentNo", names.total, names.shipping])
        .properties(contact().into_iter().flatten())
        .collection("Lines", |line| {
            line.properties(["LineNo", "Product", "Quantity"])
                .properties(names.unit)
                .properties(["QuantityBase", "UnitPrice", "LineAmount"])
                .properties(["RequiredDeliveryDate", "Notes"])
                .order_by("LineNo")
        });
    let contact = move || {
        let fields = contact()?.map(|path| view! { <PropertyComponent path /> });
        Some(
            view! { <div class="card"><PropertyGroup title="Contact">{fields}</PropertyGroup></div> },
        )
    };
    view! {
        <DataGraph graph key>
            <Heading service key />
            <Previews names />
            <div class="card"><PropertyGroup paths=Vec::from_iter(header()) /></div>
            <div class="card">
                <PropertyComponent path="Lines" />
                <div class="totals">
                    <PropertyComponent path=names.shipping />
                    <PropertyComponent path=names.total />
                </div>
            </div>
            {contact()}
            <WorkflowBar />
        </DataGraph>
    }
}

#[component]
fn Heading(service: Service, key: Memo<Option<Key>>) -> impl IntoView {
    let (order, navigate) = (use_data_set(), use_navigate());
    // Once a new order is saved, it gets its own address.
    Effect::new(move || {
        if let Some(saved) = order.key().filter(|_| key.read().is_none() && !order.is_new()) {
            let options = NavigateOptions { replace: true, scroll: false, ..Default::default() };
            navigate(&format!("/{}/orders/{saved}", service.name()), options);
        }
    });
    let title = move || match order.get::<String>("DocumentNo") {
        Some(number) if !order.is_new() => format!("Order {number}"),
        _ => "New order".into(),
    };
    view! {
        <div class="title">
            <div class="crumbs"><a href=format!("/{}/orders", service.name())>"Sales orders"</a></div>
            <h1>{title}</h1>
        </div>
    }
}
