//! What the tests share: a server of their own, a tap on the wire, and a screen to use.

mod canned;
mod screen;
mod shelf;
mod site;
mod wire;

pub use canned::Canned;
pub use leptos_dataset_ui::prelude::*;
pub use screen::{Screen, Spy, cell, field, input};
pub use shelf::Shelf;
pub use site::{DRAFTS, Service, Site, id, order_graph};
pub use wasm_bindgen_test::wasm_bindgen_test as test;
pub use wire::Wire;

/// Gives the page's tasks and effects a turn.
pub async fn turn() {
    let timer = js_sys::Promise::new(&mut |ring, _| {
        window().set_timeout_with_callback_and_timeout_and_arguments_0(&ring, 5).unwrap();
    });
    wasm_bindgen_futures::JsFuture::from(timer).await.unwrap();
}

/// Waits until `read` gives `expected`, and fails with what it gave last if it never does.
pub async fn until<T: PartialEq<U> + std::fmt::Debug, U: std::fmt::Debug>(
    read: impl AsyncFn() -> T,
    expected: U,
    what: &str,
) {
    let deadline = js_sys::Date::now() + 15_000.0;
    loop {
        turn().await;
        let found = read().await;
        if found == expected {
            return;
        }
        assert!(js_sys::Date::now() < deadline, "{what}: found {found:?}, expected {expected:?}");
    }
}

pub fn decimal(text: &str) -> Option<Decimal> {
    Some(text.parse().unwrap())
}
