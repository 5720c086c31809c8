//! Waits for the service's metadata.

use std::sync::Arc;

use leptos_dataset_ui::prelude::*;

/// Shows what was read, or why it could not be.
pub fn when_read<T: Clone + 'static, Reply>(
    read: impl Fn() -> Reply + 'static,
    show: impl Fn(T) -> AnyView + Send + 'static,
) -> AnyView
where
    Reply: Future<Output = Result<T, DataError>> + 'static,
{
    let reply = LocalResource::new(read);
    let view = move || match reply.get() {
        None => view! { <p role="status">"Loading…"</p> }.into_any(),
        Some(Ok(value)) => untrack(|| show(value)),
        Some(Err(error)) => view! {
            <div class="lds-notice lds-failed">
                <span role="alert">{format!("Could not load: {error}")}</span>
                <button class="lds-button" on:click=move |_| reply.refetch()>"Try again"</button>
            </div>
        }
        .into_any(),
    };
    view.into_any()
}

pub fn with_schema(
    set: &str,
    show: impl Fn(Arc<EntitySchema>) -> AnyView + Send + 'static,
) -> AnyView {
    let (client, set) = (use_client(), set.to_owned());
    when_read(move || client.schema(&set), show)
}
