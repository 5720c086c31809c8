//! The public API in a real browser, against the reference server.

#![cfg(target_arch = "wasm32")]

mod allowed_values;
mod annotations;
mod clipboard;
mod conventions;
mod data_sets;
mod editors;
mod extension;
mod grid;
mod list;
mod model;
mod outdated;
mod picker;
mod prompts;
mod removal;
mod rig;
mod sagas;
mod search;
mod session;
mod typed_input;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
