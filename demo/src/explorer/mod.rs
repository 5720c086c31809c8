//! Lists and edits any service's records, from its metadata alone.

mod address;
mod fields;
mod graphs;
mod laid_out;
mod list;
mod new_record;
mod reading;
mod record;
mod sets;

use leptos::context::Provider;
use leptos_dataset_ui::prelude::*;
use leptos_router::{components::Form, hooks::use_query_map};

use self::{
    address::{Address, NEW, Target},
    list::Records,
    new_record::NewRecord,
    record::RecordForm,
    sets::Sets,
};
use crate::connector::Connector;

#[component]
pub fn Explorer() -> impl IntoView {
    let query = use_query_map();
    let address = Memo::new(move |_| Address::read(&query.read()));
    let target = Memo::new(move |_| address.read().target.clone());
    // The token lives in here, so it is forgotten before another service is called.
    move || view! { <Connection target=target.get() address /> }
}

#[component]
fn Connection(target: Target, address: Memo<Address>) -> impl IntoView {
    let token = RwSignal::new(String::new());
    let protocol = target.connector.protocol_at(&target.root, &target.company);
    let set = Memo::new(move |_| address.read().set.clone());
    let key = Memo::new(move |_| address.read().key.clone());
    let page = move || match (set.get(), key.get()) {
        (None, _) => view! { <Sets address /> }.into_any(),
        (Some(set), None) => view! { <Records set address /> }.into_any(),
        (Some(set), Some(key)) if key.as_literal() == NEW => {
            view! { <NewRecord set address /> }.into_any()
        }
        (Some(set), Some(key)) => view! { <RecordForm set key address /> }.into_any(),
    };
    let scope = move || {
        let protocol = protocol.clone();
        match token.get() {
            text if text.is_empty() => {
                view! { <PageScope protocol>{page}<TokenBox token /></PageScope> }.into_any()
            }
            // A schema shows what its user may see, so each token has a cache of its own.
            text => view! {
                <Provider value=SchemaCache::new()>
                    <PageScope protocol token=text>{page}<TokenBox token /></PageScope>
                </Provider>
            }
            .into_any(),
        }
    };
    view! {
        <Show when=move || set.read().is_none()>
            <div class="heading">
                <div><h1>"Explorer"</h1><p>"Try the library on a service of your own. It must allow this page's origin."</p></div>
            </div>
            <ConnectForm address />
        </Show>
        {scope}
    }
}

#[component]
fn ConnectForm(address: Memo<Address>) -> impl IntoView {
    let Target { root, connector, company } = address.get_untracked().target;
    let (chosen, company) = (RwSignal::new(connector), StoredValue::new(company));
    let option = move |each: Connector| view! { <option value=each.name() selected=each == connector>{each.title()}</option> };
    let choose =
        move |event| chosen.set(Connector::named(&event_target_value(&event)).unwrap_or(connector));
    view! {
        <Form action="/explore" method="get" attr:class="card options">
            <label class="wide">"Service root"<input name="service" required value=root /></label>
            <label>"Protocol"<select name="protocol" on:change=choose>{Connector::ALL.map(option)}</select></label>
            <Show when=move || chosen.get() == Connector::BusinessCentral>
                <label>"Company"<input name="company" placeholder="unless the root has it" value=company.get_value() /></label>
            </Show>
            <label>"Locale"<input name="locale" placeholder="the browser's" value=move || address.read().locale.clone() /></label>
            <button>"Connect"</button>
        </Form>
    }
}

/// Another token gives another scope, so this asks first if there are unsaved changes.
#[component]
fn TokenBox(token: RwSignal<String>) -> impl IntoView {
    let client = use_client();
    let change = move |event| {
        if client.confirm_leave() {
            token.set(event_target_value(&event).trim().into());
        }
    };
    view! {
        <div class="card options">
            <label>
                "Bearer token, kept in memory only"
                <input type="password" autocomplete="off" prop:value=token on:change=change />
            </label>
        </div>
    }
}
