//! Lists and edits any service's records, from its metadata alone.

mod address;
mod graphs;
mod pages;

use leptos_dataset_ui::prelude::*;
use leptos_router::{components::Form, hooks::use_query_map};

use self::{
    address::Address,
    pages::{RecordForm, Records, Sets},
};
use crate::service::{self, Service};

#[component]
pub fn Explorer() -> impl IntoView {
    let query = use_query_map();
    let address = Memo::new(move |_| Address::read(&query.read()));
    let target =
        Memo::new(move |_| address.with(|address| (address.root.clone(), address.service)));
    // The token lives in here, so it is forgotten before another service is called.
    move || {
        let (root, service) = target.get();
        view! { <Connection root service address /> }
    }
}

#[component]
fn Connection(root: String, service: Service, address: Memo<Address>) -> impl IntoView {
    let (token, protocol) = (RwSignal::new(String::new()), service.protocol_at(&root));
    let set = Memo::new(move |_| address.read().set.clone());
    let key = Memo::new(move |_| address.read().key.clone());
    let page = move || match (set.get(), key.get()) {
        (None, _) => view! { <Sets address /> }.into_any(),
        (Some(set), None) => view! { <Records set address /> }.into_any(),
        (Some(set), Some(key)) => view! { <RecordForm set key address /> }.into_any(),
    };
    let scope = move || {
        let protocol = protocol.clone();
        match token.get() {
            token if token.is_empty() => {
                view! { <PageScope protocol>{page}</PageScope> }.into_any()
            }
            token => view! { <PageScope protocol token>{page}</PageScope> }.into_any(),
        }
    };
    let option = move |each: Service| view! { <option value=each.name selected=each == service>{each.title}</option> };
    let root = StoredValue::new(root);
    view! {
        <Show when=move || set.read().is_none()>
            <div class="heading">
                <div><h1>"Explorer"</h1><p>"Try the library on a service of your own. It must allow this page's origin."</p></div>
            </div>
            <Form action="/explore" method="get" attr:class="card options">
                <label class="wide">"Service root"<input name="service" required value=root.get_value() /></label>
                <label>"Protocol"<select name="protocol">{service::ALL.map(option)}</select></label>
                <label>"Locale"<input name="locale" placeholder="the browser's" value=move || address.read().locale.clone() /></label>
                <button class="lds-button lds-primary">"Connect"</button>
            </Form>
        </Show>
        {scope}
        // A change of token starts a new scope, so it is not offered beside a form with edits.
        <div class="card options" hidden=move || key.read().is_some() && !token.read().is_empty()>
            <label>
                "Bearer token, kept in memory only"
                <input type="password" autocomplete="off" on:change:target=move |event| token.set(event.target().value().trim().into()) />
            </label>
        </div>
    }
}
