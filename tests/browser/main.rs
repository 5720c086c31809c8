//! The public API in a real browser, against the reference server.

#![cfg(target_arch = "wasm32")]

mod allowed_values;
mod annotations;
mod checked;
mod clipboard;
mod conventions;
mod data_sets;
mod early;
mod editors;
mod extension;
mod grid;
mod grid_tools;
mod list;
mod list_tools;
mod model;
mod outdated;
mod paged;
mod pasting;
mod picker;
mod preview;
mod prompts;
mod removal;
mod rig;
mod sagas;
mod search;
mod session;
mod transport;
mod typed_input;
mod typing;

wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
