//! A sales desk on the reference server, an explorer for any service, and a saga.

mod connector;
mod explorer;
mod orders;
mod saga;
mod service;

use leptos_dataset_ui::prelude::*;
use leptos_router::{
    components::{A, Redirect, Route, Router, Routes},
    hooks::use_query_map,
    path,
};

use crate::{
    explorer::Explorer,
    orders::{OrderListRoute, OrderRoute},
    saga::SagaPage,
};

fn main() {
    console_error_panic_hook::set_once();
    mount_to_body(|| view! { <Router><App /></Router> });
}

#[component]
fn App() -> impl IntoView {
    // An app with users replaces this when one signs out.
    provide_context(SchemaCache::new());
    let query = use_query_map();
    let locale = Memo::new(move |_| {
        query
            .read()
            .get_str("locale")
            .filter(|tag| !tag.is_empty())
            .map(Locale::new)
            .unwrap_or_default()
    });
    let direction = move || match locale.read().tag().split('-').next() {
        Some("ar" | "fa" | "he" | "ur") => "rtl",
        _ => "ltr",
    };
    view! {
        <header class="top">
            <strong>"Sales desk"</strong>
            <nav aria-label="Demos">
                <A href="/erpnet/orders">"ERP.net"</A>
                <A href="/workflow/orders">"Workflow"</A>
                <A href="/plain/orders">"Plain OData"</A>
                <A href="/batch/orders">"Batch"</A>
                <A href="/sap/orders">"SAP drafts"</A>
                <A href="/explore">"Explorer"</A>
                <A href="/saga">"Saga"</A>
            </nav>
        </header>
        <main dir=direction>
            <FormSettings locale>
                <Routes fallback=not_found>
                    <Route path=path!("/") view=|| view! { <Redirect path="/erpnet/orders" /> } />
                    <Route path=path!("/explore") view=Explorer />
                    <Route path=path!("/saga") view=SagaPage />
                    <Route path=path!("/:protocol/orders") view=OrderListRoute />
                    <Route path=path!("/:protocol/orders/:key") view=OrderRoute />
                </Routes>
            </FormSettings>
        </main>
    }
}

fn not_found() -> impl IntoView {
    view! { <h1>"There is no such page"</h1> }
}
