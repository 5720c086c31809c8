//! The browser's side of the engine's seams: `fetch`, timers, storage and the page's life.

pub(crate) mod early;
pub(crate) mod fetch;
pub(crate) mod life;
pub(crate) mod listener;
pub(crate) mod platform;
pub(crate) mod storage;

/// False on a server, whether native or wasm.
pub fn is_browser() -> bool {
    cfg!(all(target_arch = "wasm32", target_os = "unknown")) && web_sys::window().is_some()
}
