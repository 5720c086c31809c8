use leptos_dataset_ui::prelude::*;

use super::actions;
use crate::service::Service;

#[component]
pub fn OrderList(service: Service) -> impl IntoView {
    let graph = Graph::new(service.orders)
        .property("DocumentNo")
        .reference("Customer")
        .properties(["DocumentDate", "RequiredDeliveryDate", service.names.total]);
    let orders = format!("/{}/orders", service.name());
    let href = format!("{orders}/{{key}}");
    let tools = ListTools::new().address().filter_editors().export();
    let list = match actions::of_list(service) {
        Some((selection, buttons)) => {
            view! { {buttons}<EntityList graph label="Sales orders" href selection tools /> }
                .into_any()
        }
        None => view! { <EntityList graph label="Sales orders" href tools /> }.into_any(),
    };
    view! {
        <div class="heading">
            <div><h1>"Sales orders"</h1><p>{service.about}</p></div>
            <a class="lds-button lds-primary" href=format!("{orders}/new")>"New order"</a>
        </div>
        <div class="card">{list}</div>
    }
}
