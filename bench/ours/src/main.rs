//! The benchmark's order screen, on the Plain protocol like its peers.

use leptos_dataset_ui::{EarlyReads, prelude::*};
use sales::Orders as Order;
use web_sys::UrlSearchParams;

// The reference server's reply to `/odata/$metadata`.
service!(mod sales: Plain = "model.xml", ["Orders"]);

/// `index.html` starts this graph's reads, and has to change with it.
macro_rules! order_graph {
    ($($option:tt)*) => {
        graph!(Order {
            DocumentNo, Customer, DocumentDate, Notes, TotalAmount,
            Lines {
                LineNo, Product, Quantity, Unit, QuantityBase, UnitPrice, LineAmount,
                RequiredDeliveryDate, Notes, Availability
            }.order_by(LineNo) $($option)*
        })
    };
}

fn main() {
    js_sys::Reflect::set(&window(), &"wasmMemory".into(), &wasm_bindgen::memory()).unwrap();
    let is_open = RwSignal::new(true);
    mount_to_body(move || {
        view! {
            <button on:click=move |_| is_open.update(|is_open| *is_open ^= true)>
                {move || if is_open.get() { "Leave" } else { "Open" }}
            </button>
            <Show when=move || is_open.get()><OrderPage /></Show>
        }
    });
}

#[component]
fn OrderPage() -> impl IntoView {
    let query = UrlSearchParams::new_with_str(&window().location().search().unwrap()).unwrap();
    let (service, order) = (query.get("service").unwrap(), query.get("order").unwrap());
    let graph = if query.has("whole") { order_graph!() } else { order_graph!(.paged()) };
    view! {
        <PageScope protocol=sales::at(service) transport=EarlyReads::new()>
            <DataGraph graph key=order>
                <Refresh />
                <PropertyGroup paths=paths!(Order { DocumentNo, Customer, DocumentDate, Notes, TotalAmount }) />
                <LineGrid path=Order::Lines row_height=32 visible_rows=11 />
            </DataGraph>
        </PageScope>
    }
}

#[component]
fn Refresh() -> impl IntoView {
    let order = use_data_set();
    view! { <button on:click=move |_| drop(order.refresh())>"Refresh"</button> }
}
