//! An event listener that goes when it is dropped.

use gloo_events::{EventListener, EventListenerOptions, EventListenerPhase};
use leptos::prelude::window;
use web_sys::{Event, EventTarget};

/// A handler, for as long as this lives.
pub struct Listener {
    _listener: EventListener,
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
        let phase = if captures { EventListenerPhase::Capture } else { EventListenerPhase::Bubble };
        // A passive listener, which is gloo's default, can't prevent the event's action.
        let options = EventListenerOptions { phase, passive: false };
        let hear = move |event: &Event| handler(event.clone());
        Self { _listener: EventListener::new_with_options(&target, name, options, hear) }
    }
}
