//! Time, tasks and randomness.

use futures_channel::oneshot;
use leptos::prelude::{document, window};
use leptos_dataset_core::{LocalFuture, Platform};
use wasm_bindgen::{JsCast, closure::Closure};

pub(crate) struct Browser;

/// Runs a task that belongs to no component, so that it can outlive one.
pub fn spawn(task: LocalFuture<()>) {
    wasm_bindgen_futures::spawn_local(task);
}

struct Timer {
    id: i32,
    _callback: Closure<dyn FnMut()>,
}

impl Drop for Timer {
    fn drop(&mut self) {
        window().clear_timeout_with_handle(self.id);
    }
}

/// Ends after `ms` milliseconds. Dropping it clears the timer.
pub fn sleep(ms: u64) -> LocalFuture<()> {
    let (ring, rung) = oneshot::channel::<()>();
    let mut ring = Some(ring);
    let callback = Closure::<dyn FnMut()>::new(move || drop(ring.take()));
    let delay = i32::try_from(ms).unwrap_or(i32::MAX);
    let id = window().set_timeout_with_callback_and_timeout_and_arguments_0(
        callback.as_ref().unchecked_ref(),
        delay,
    );
    let timer = Timer { id: id.unwrap_or_default(), _callback: callback };
    Box::pin(async move {
        let _ = rung.await;
        drop(timer);
    })
}

impl Platform for Browser {
    fn now(&self) -> u64 {
        js_sys::Date::now() as u64
    }

    fn sleep(&self, ms: u64) -> LocalFuture<()> {
        sleep(ms)
    }

    fn spawn(&self, task: LocalFuture<()>) {
        spawn(task);
    }

    fn random(&self) -> u128 {
        let mut bytes = [0; 16];
        if window()
            .crypto()
            .and_then(|crypto| crypto.get_random_values_with_u8_array(&mut bytes))
            .is_err()
        {
            bytes.fill_with(|| (js_sys::Math::random() * 256.0) as u8);
        }
        u128::from_le_bytes(bytes)
    }

    fn base_url(&self) -> String {
        document().base_uri().ok().flatten().unwrap_or_default()
    }
}
