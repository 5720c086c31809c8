//! The order pages. The same two components serve every protocol.

mod actions;
mod lines;
mod list;
mod page;
mod previews;

use leptos_dataset_ui::prelude::*;
use leptos_router::hooks::use_params_map;

use self::{list::OrderList, page::OrderPage};
use crate::service::Service;

#[component]
pub fn OrderListRoute() -> impl IntoView {
    in_scope(|service| view! { <OrderList service /> }.into_any())
}

#[component]
pub fn OrderRoute() -> impl IntoView {
    let params = use_params_map();
    // The route's parameters empty out just before the page goes, which must not start a new order.
    let key = Memo::new(move |last: Option<&Option<Key>>| match params.read().get_str("key") {
        Some("new") => None,
        Some(key) => Some(Key::from_literal(key)),
        None => last.cloned().flatten(),
    });
    in_scope(move |service| view! { <OrderPage service key /> }.into_any())
}

/// Another protocol in the address gives another scope.
fn in_scope(page: impl Fn(Service) -> AnyView + Copy + Send + Sync + 'static) -> impl IntoView {
    let params = use_params_map();
    let service = Memo::new(move |_| params.read().get_str("protocol").and_then(Service::named));
    move || {
        match service.get() {
        Some(service) => {
            view! { <PageScope protocol=service.connector.protocol() recovery="demo">{page(service)}</PageScope> }
                .into_any()
        }
        None => view! { <h1>"There is no such protocol"</h1> }.into_any(),
    }
    }
}
