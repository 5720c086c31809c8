//! The benchmark's order screen with a Save, on the protocol that the query string names.

use leptos_dataset_ui::prelude::*;
use web_sys::UrlSearchParams;

/// What a service calls the orders, and the fields on the screen.
struct Names {
    orders: &'static str,
    header: [&'static str; 5],
    columns: &'static [&'static str],
}

const OWN: Names = Names {
    orders: "Orders",
    header: ["DocumentNo", "Customer", "DocumentDate", "Notes", "TotalAmount"],
    columns: &[
        "LineNo",
        "Product",
        "Quantity",
        "Unit",
        "QuantityBase",
        "UnitPrice",
        "LineAmount",
        "RequiredDeliveryDate",
        "Notes",
        "Availability",
    ],
};

/// A quantity shows its own unit here, and the vendor's model has no availability.
const ERP_NET: Names = Names {
    orders: "Crm_Sales_SalesOrders",
    header: ["DocumentNo", "Customer", "DocumentDate", "DocumentNotes", "TotalLineAmount"],
    columns: &[
        "LineNo",
        "Product",
        "Quantity",
        "QuantityBase",
        "UnitPrice",
        "LineAmount",
        "RequiredDeliveryDate",
        "Notes",
    ],
};

fn main() {
    mount_to_body(OrderPage);
}

#[component]
fn OrderPage() -> impl IntoView {
    let query = UrlSearchParams::new_with_str(&window().location().search().unwrap()).unwrap();
    let (service, order) = (query.get("service").unwrap(), query.get("order").unwrap());
    let (protocol, names): (Protocol, _) = match query.get("protocol").as_deref() {
        Some("erpnet") => (ErpNet::new(service).into(), ERP_NET),
        Some("batch") => (Batch::new(service).into(), OWN),
        Some("sap") => (SapDraft::new(service).into(), OWN),
        _ => panic!("`protocol` must be erpnet, batch or sap"),
    };
    let graph = Graph::new(names.orders).properties(names.header).collection("Lines", |line| {
        let line = line.properties(names.columns.iter().copied()).order_by("LineNo");
        if query.has("paged") { line.paged() } else { line }
    });
    view! {
        <PageScope protocol recovery="clerk">
            <DataGraph graph key=order>
                <PropertyGroup paths=names.header />
                <LineGrid path="Lines" row_height=32 visible_rows=11 />
            </DataGraph>
            <WorkflowBar />
        </PageScope>
    }
}
