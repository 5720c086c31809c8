use leptos_dataset_ui::prelude::*;
use leptos_router::{NavigateOptions, hooks::use_navigate};

use crate::service::Service;

#[component]
pub fn OrderPage(service: Service, key: Memo<Option<Key>>) -> impl IntoView {
    let graph = Graph::new(service.orders)
        .reference("Customer")
        .properties(["DocumentNo", "DocumentDate", "PaymentDueDate", "RequiredDeliveryDate"])
        .properties(["Notes", "TotalAmount", "ShippingCost"])
        .navigation("Contact", |contact| contact.properties(["Name", "Email", "Phone"]))
        .collection("Lines", |line| {
            line.property("LineNo")
                .reference("Product")
                .properties(["Quantity", "QuantityBase", "UnitPrice", "LineAmount"])
                .properties(["RequiredDeliveryDate", "Notes"])
                .order_by("LineNo")
        });
    view! {
        <DataGraph graph key>
            <Heading service key />
            <div class="card">
                <PropertyGroup paths=["Customer", "DocumentDate", "PaymentDueDate", "RequiredDeliveryDate", "Notes"] />
            </div>
            <div class="card">
                <PropertyComponent path="Lines" />
                <div class="totals">
                    <PropertyComponent path="ShippingCost" />
                    <PropertyComponent path="TotalAmount" />
                </div>
            </div>
            <div class="card">
                <PropertyGroup title="Contact" paths=["Contact.Name", "Contact.Email", "Contact.Phone"] />
            </div>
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
            navigate(&format!("/{}/orders/{saved}", service.name), options);
        }
    });
    let title = move || match order.get::<String>("DocumentNo") {
        Some(number) if !order.is_new() => format!("Order {number}"),
        _ => "New order".into(),
    };
    view! {
        <div>
            <div class="crumbs"><a href=format!("/{}/orders", service.name)>"Sales orders"</a></div>
            <h1>{title}</h1>
        </div>
    }
}
