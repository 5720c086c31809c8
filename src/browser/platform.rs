//! Time, tasks and randomness.

use gloo_timers::future::TimeoutFuture;
use leptos::prelude::{document, window};
use leptos_dataset_core::{LocalFuture, Platform};

pub(crate) struct Browser;

/// Runs a task that belongs to no component, so that it can outlive one.
pub fn spawn(task: LocalFuture<()>) {
    wasm_bindgen_futures::spawn_local(task);
}

/// Ends after `ms` milliseconds. Dropping it clears the timer.
pub fn sleep(ms: u64) -> LocalFuture<()> {
    // A browser takes a longer delay for none at all.
    Box::pin(TimeoutFuture::new(ms.min(i32::MAX as u64) as u32))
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
