//! `localStorage` for the journal, and a Web Lock that tells other tabs that this one is still open.

use std::cell::RefCell;

use js_sys::{Array, Function, Promise, Reflect};
use leptos::prelude::window;
use leptos_dataset_core::{LocalFuture, Platform, Storage, StorageUnavailable};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;

use super::platform::Browser;

const LOCK_PREFIX: &str = "leptos-dataset:";

#[wasm_bindgen]
extern "C" {
    // Outside a secure context there are no locks, and both calls throw.
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = request)]
    fn request_lock(name: &str, holder: &Function) -> Result<Promise, JsValue>;
    #[wasm_bindgen(catch, js_namespace = ["navigator", "locks"], js_name = query)]
    fn query_locks() -> Result<Promise, JsValue>;
}

pub(crate) struct LocalStorage {
    writer: String,
    release: RefCell<Option<Function>>,
}

impl LocalStorage {
    pub fn new() -> Self {
        let storage =
            Self { writer: format!("{:x}", Browser.random() as u64), release: RefCell::default() };
        storage.lock();
        storage
    }

    pub fn lock(&self) {
        self.unlock();
        let held = Promise::new(&mut |resolve, _| drop(self.release.replace(Some(resolve))));
        let holder = Closure::once_into_js(move || held);
        if let Ok(request) =
            request_lock(&format!("{LOCK_PREFIX}{}", self.writer), holder.unchecked_ref())
        {
            // Awaited only so that a refusal is not reported as an unhandled rejection.
            Browser.spawn(Box::pin(async { drop(JsFuture::from(request).await) }));
        }
    }

    /// A page that holds a lock can't enter the back-forward cache.
    pub fn unlock(&self) {
        if let Some(release) = self.release.take() {
            let _ = release.call0(&JsValue::NULL);
        }
    }
}

fn local() -> Result<web_sys::Storage, StorageUnavailable> {
    window().local_storage().ok().flatten().ok_or(StorageUnavailable)
}

impl Storage for LocalStorage {
    fn keys(&self) -> Result<Vec<String>, StorageUnavailable> {
        let storage = local()?;
        Ok((0..storage.length().unwrap_or(0))
            .filter_map(|at| storage.key(at).ok().flatten())
            .collect())
    }

    fn read(&self, key: &str) -> Option<String> {
        local().ok()?.get_item(key).ok().flatten()
    }

    fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable> {
        local()?.set_item(key, text).map_err(|_| StorageUnavailable)
    }

    fn remove(&self, key: &str) {
        let _ = local().map(|storage| storage.remove_item(key));
    }

    fn writer(&self) -> String {
        self.writer.clone()
    }

    fn live_writers(&self) -> LocalFuture<Vec<String>> {
        let held = async {
            let locks = JsFuture::from(query_locks().ok()?).await.ok()?;
            let writer = |lock: JsValue| {
                Some(
                    Reflect::get(&lock, &"name".into())
                        .ok()?
                        .as_string()?
                        .strip_prefix(LOCK_PREFIX)?
                        .into(),
                )
            };
            Some(
                Reflect::get(&locks, &"held".into())
                    .ok()?
                    .dyn_into::<Array>()
                    .ok()?
                    .iter()
                    .filter_map(writer)
                    .collect(),
            )
        };
        Box::pin(async { held.await.unwrap_or_default() })
    }
}
