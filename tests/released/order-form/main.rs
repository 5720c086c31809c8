use leptos_dataset_ui::prelude::*;

#[component]
fn OrderPage(id: &'static str) -> impl IntoView {
    let graph = Graph::new("Crm_Sales_SalesOrders")
        .reference("Customer")
        .properties(["DocumentDate", "TotalAmount"])
        .collection("Lines", |line| {
            line.reference("Product").properties(["Quantity", "UnitPrice", "LineAmount"])
        });

    view! {
        <PageScope protocol=ErpNet::new("/api/domain/odata")>
            <DataGraph graph key=id>
                <PropertyGroup paths=["Customer", "DocumentDate"] />
                <PropertyComponent path="Lines" />
                <PropertyComponent path="TotalAmount" />
            </DataGraph>
            <WorkflowBar />
        </PageScope>
    }
}

fn main() {
    mount_to_body(|| view! { <OrderPage id="00000000-0000-4000-8000-000000000101" /> });
}
