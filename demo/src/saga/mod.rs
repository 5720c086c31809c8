//! The page that runs the order process, and makes it fail or cancel.

mod process;
mod stored;

use leptos_dataset_ui::prelude::*;
use leptos_router::hooks::use_query_map;

use self::process::{Desk, Plan, STEPS, place_order};
use crate::service::PLAIN;

#[component]
pub fn SagaPage() -> impl IntoView {
    view! { <PageScope protocol=PLAIN.connector.protocol()><Process /></PageScope> }
}

#[component]
fn Process() -> impl IntoView {
    let (client, saga, order) = (use_client(), use_saga(), RwSignal::new(None));
    let preset =
        |name| RwSignal::new(use_query_map().read_untracked().get(name).unwrap_or_default());
    let (fail_at, cancel_after) = (preset("fail"), preset("cancel"));
    let is_running = move || saga.state() == SagaState::Running;
    let run = move |_| {
        if !is_running() {
            let plan = Plan { fail_at: fail_at.get(), cancel_after: cancel_after.get() };
            let desk = Desk { steps: Steps::new(client), plan };
            order.set(None);
            saga.start(move |saga| place_order(saga, desk, move |key| order.set(Some(key))));
        }
    };
    let stored = LocalResource::new(move || {
        let order = order.get().filter(|_| !is_running());
        async move { Some(stored::stored(client, order?).await) }
    });
    let stored = move || match stored.get().flatten() {
        Some(Ok(records)) if !records.is_empty() => {
            let items =
                records.into_iter().map(|record| view! { <li>{record}</li> }).collect_view();
            view! { <ul>{items}</ul> }.into_any()
        }
        Some(Err(error)) => view! { <p role="alert">{error.to_string()}</p> }.into_any(),
        _ if is_running() => view! { <p>"This is read when the saga ends."</p> }.into_any(),
        _ => view! { <p>"Nothing."</p> }.into_any(),
    };
    view! {
        <div class="heading">
            <div>
                <h1>"Place an order"</h1>
                <p>"Five steps, five transactions. If one fails, the finished ones are undone, newest first."</p>
            </div>
        </div>
        <div class="card options">
            <StepChoice label="Fail at" step=fail_at />
            <StepChoice label="Cancel after" step=cancel_after />
            <button aria-disabled=move || is_running().then_some("true") on:click=run>"Run"</button>
        </div>
        <div class="columns">
            <section class="card"><h2>"History"</h2><SagaProgress saga /></section>
            <section class="card" id="stored"><h2>"In the database"</h2>{stored}</section>
        </div>
    }
}

#[component]
fn StepChoice(label: &'static str, step: RwSignal<String>) -> impl IntoView {
    let option = move |(name, title): (&'static str, &'static str)| {
        view! { <option value=name selected=*step.read_untracked() == name>{title}</option> }
    };
    view! {
        <label>
            {label}
            <select on:change:target=move |event| step.set(event.target().value())>
                <option value="">"No step"</option>
                {STEPS.map(option)}
            </select>
        </label>
    }
}
