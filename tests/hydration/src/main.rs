//! On the host this prints the page's HTML. With `hydrate` it takes that HTML over.

use leptos_dataset_ui::{Fetch, Request, Transport, prelude::*};

#[component]
fn App() -> impl IntoView {
    let graph = Graph::new("SalesOrder")
        .properties(["Notes", "TotalAmount"])
        .collection("Lines", |line| line.properties(["Quantity", "LineAmount"]));
    let transport = |request: Request| {
        if cfg!(not(feature = "hydrate")) {
            panic!("the server sent {request:?}");
        }
        Fetch::new().send(request)
    };
    view! {
        <PageScope protocol=Workflow::new("/api/") transport recovery="clerk">
            <DataGraph graph key="00000000-0000-4000-8000-000000000101">
                <PropertyGroup paths=["Notes", "Lines", "TotalAmount"] />
            </DataGraph>
            <WorkflowBar />
            <EntityList graph=Graph::new("Product").property("Code") />
            <SagaProgress saga=use_saga() />
        </PageScope>
    }
}

fn main() {
    console_error_panic_hook::set_once();
    #[cfg(feature = "hydrate")]
    leptos::mount::hydrate_body(App);
    #[cfg(not(feature = "hydrate"))]
    print!("{}", Owner::new().with(|| App().into_view().to_html()));
}
