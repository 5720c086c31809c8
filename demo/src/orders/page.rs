use leptos::task::spawn_local;
use leptos_dataset_ui::prelude::*;
use leptos_router::{NavigateOptions, hooks::use_navigate, location::Url};

use super::{actions, lines::Lines, previews::Previews};
use crate::service::Service;

#[component]
pub fn OrderPage(service: Service, key: Memo<Option<Key>>) -> impl IntoView {
    let names = service.names;
    let header = move || {
        let dates = ["DocumentDate", "PaymentDueDate", "RequiredDeliveryDate"];
        dates.into_iter().chain(names.priority).chain([names.notes])
    };
    let contact = move || {
        names
            .contact
            .map(|contact| ["Name", "Email", "Phone"].map(|name| format!("{contact}.{name}")))
    };
    let graph = Graph::new(service.orders)
        .reference("Customer")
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
    let customer = move |binding| {
        match names.customer {
        Some(name) => {
            view! { <ReferencePicker binding create={NewRecord::named_with(name, [("CreditLimit", 5_000)])} /> }.into_any()
        }
        None => view! { <ReferencePicker binding /> }.into_any(),
    }
    };
    let navigate = use_navigate();
    let go_to = Callback::new(move |place: String| {
        let options = NavigateOptions { replace: true, scroll: false, ..Default::default() };
        navigate(&format!("/{}/orders{place}", service.name()), options);
    });
    // A new order is only its draft, so Discard leaves nothing to show.
    let (client, is_new_draft) = (use_client(), StoredValue::new(false));
    let on_discarded = move |()| {
        if is_new_draft.get_value() {
            // Read any sooner, the list would still have the draft.
            spawn_local(async move {
                if client.flush().await.is_ok() {
                    go_to.try_run(String::new());
                }
            });
        }
    };
    view! {
        <h1 class="stand-in">"Order"</h1>
        <DataGraph graph key>
            <Heading service key go_to is_new_draft />
            <Previews names />
            <div class="card">
                <PropertyGroup>
                    <PropertyComponent path="Customer" editor=customer />
                    {header().map(|path| view! { <PropertyComponent path /> }).collect_view()}
                </PropertyGroup>
            </div>
            <div class="card">
                <Lines service />
                <div class="totals">
                    <PropertyComponent path=names.shipping />
                    <PropertyComponent path=names.total />
                </div>
            </div>
            {contact()}
            <WorkflowBar on_discarded />
        </DataGraph>
    }
}

#[component]
fn Heading(
    service: Service,
    key: Memo<Option<Key>>,
    go_to: Callback<String>,
    is_new_draft: StoredValue<bool>,
) -> impl IntoView {
    let order = use_data_set();
    // A new order gets its own address once the server keeps it: as a draft, and then saved.
    Effect::new(move || {
        let is_kept = !order.is_new() || service.stores_drafts();
        let Some(own) = order.key().filter(|_| is_kept) else { return };
        let address = key.get_untracked();
        if (address.is_none() || is_new_draft.get_value()) && address.as_ref() != Some(&own) {
            go_to.run(format!("/{}", Url::escape(own.as_literal())));
        }
        is_new_draft.set_value(order.is_new());
    });
    let title = move || match order.get::<String>("DocumentNo") {
        Some(number) if !order.is_new() => format!("Order {number}"),
        _ => "New order".into(),
    };
    view! {
        <div class="title heading">
            <div>
                <div class="crumbs"><a href=format!("/{}/orders", service.name())>"Sales orders"</a></div>
                <h1>{title}</h1>
            </div>
            {actions::of_order(service, move || go_to.run(String::new()))}
        </div>
    }
}
