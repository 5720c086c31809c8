//! The benchmark's order screen, on the Plain protocol like its peers.

use leptos_dataset_ui::prelude::*;
use web_sys::UrlSearchParams;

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
    let header = ["DocumentNo", "Customer", "DocumentDate", "Notes", "TotalAmount"];
    let graph = Graph::new("Orders").properties(header).collection("Lines", |line| {
        line.properties(["LineNo", "Product", "Quantity", "Unit", "QuantityBase", "UnitPrice"])
            .properties(["LineAmount", "RequiredDeliveryDate", "Notes", "Availability"])
    });
    view! {
        <PageScope protocol=Plain::new(service)>
            <DataGraph graph key=order>
                <Refresh />
                <PropertyGroup paths=header />
                <LineGrid path="Lines" row_height=32 visible_rows=11 />
            </DataGraph>
        </PageScope>
    }
}

#[component]
fn Refresh() -> impl IntoView {
    let order = use_data_set();
    view! { <button on:click=move |_| drop(order.refresh())>"Refresh"</button> }
}
