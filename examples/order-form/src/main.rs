use leptos_dataset_ui::prelude::*;
use sales::Crm_Sales_SalesOrders as Order;

service!(mod sales: ErpNet = "model", ["Crm_Sales_SalesOrders"]);

#[component]
fn OrderPage(id: &'static str) -> impl IntoView {
    let graph = graph!(Order {
        Customer, DocumentDate, TotalLineAmount, Lines { Product, Quantity, UnitPrice, LineAmount }
    });

    view! {
        <PageScope protocol=sales::at("/api/domain/odata")>
            <DataGraph graph key=id>
                <PropertyGroup paths=paths!(Order { Customer, DocumentDate }) />
                <PropertyComponent path=Order::Lines />
                <PropertyComponent path=Order::TotalLineAmount />
            </DataGraph>
            <WorkflowBar />
        </PageScope>
    }
}

fn main() {
    mount_to_body(|| view! { <OrderPage id="00000000-0000-4000-8000-000000000101" /> });
}
