//! An event listener that goes when it is dropped.

use leptos::prelude::window;
use wasm_bindgen::{JsCast, closure::Closure};
use web_sys::{Event, EventTarget};

/// A handler, for as long as this lives.
pub struct Listener {
    target: EventTarget,
    name: &'static str,
    captures: bool,
    closure: Closure<dyn Fn(Event)>,
}

impl Listener {
    /// Listens on the window, where every event of the page passes. With `captures`, it hears the
    /// event before the page's own listeners do.
    pub fn new(name: &'static str, captures: bool, handler: Box<dyn Fn(Event)>) -> Self {
        Self::on(window().into(), name, captures, handler)
    }

    pub(crate) fn on(
        target: EventTarget,
        name: &'static str,
        captures: bool,
        handler: Box<dyn Fn(Event)>,
    ) -> Self {
        let closure = Closure::wrap(handler);
        let _ = target.add_event_listener_with_callback_and_bool(
            name,
            closure.as_ref().unchecked_ref(),
            captures,
        );
        Self { target, name, captures, closure }
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        let callback = self.closure.as_ref().unchecked_ref();
        let _ = self.target.remove_event_listener_with_callback_and_bool(
            self.name,
            callback,
            self.captures,
        );
    }
}
