//! Tells the engine when the page is hidden, frozen or back, and asks before unsaved changes are left.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use leptos::prelude::{document, untrack, window};
use leptos_dataset_core::{Engine, Status};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{
    BeforeUnloadEvent, Element, Event, HtmlAnchorElement, MouseEvent, PageTransitionEvent,
};

use super::{listener::Listener, storage::LocalStorage};

pub(crate) struct Life {
    pub engine: Engine,
    pub storage: Option<Rc<LocalStorage>>,
    /// The question for a link or the Back button. With none, leaving is never held up.
    pub warning: Option<String>,
    /// The address at the last edit, to return to if the user stays.
    pub address: RefCell<String>,
    /// When the user last agreed to leave. The browser's own question would be a second one.
    pub agreed_at: Cell<f64>,
}

pub(crate) fn address() -> String {
    window().location().href().unwrap_or_default()
}

fn is_same_page(a: &str, b: &str) -> bool {
    a.split('#').next() == b.split('#').next()
}

/// Has the browser ask before it unloads the page.
pub(crate) fn hold_unload(event: &Event) {
    event.prevent_default();
    event.unchecked_ref::<BeforeUnloadEvent>().set_return_value("unsaved");
}

impl Life {
    pub fn listen(self: &Rc<Self>) -> Vec<Listener> {
        self.engine.set_hidden(document().hidden());
        let names = [
            "visibilitychange",
            "online",
            "pagehide",
            "pageshow",
            "beforeunload",
            "click",
            "popstate",
        ];
        let listen = |target, name| {
            let life = self.clone();
            Listener::on(target, name, true, Box::new(move |event| life.hear(name, &event)))
        };
        // In Chromium a router hears `popstate` before we do, so Back is held up by the Navigation API.
        let navigation = member(&window(), "navigation").dyn_into().ok();
        let navigation = navigation.map(|navigation| listen(navigation, "navigate"));
        names.into_iter().map(|name| listen(window().into(), name)).chain(navigation).collect()
    }

    fn hear(&self, name: &str, event: &Event) {
        let engine = &self.engine;
        match name {
            "visibilitychange" => engine.set_hidden(document().hidden()),
            "online" => engine.retry(),
            "pagehide" => {
                engine.suspend();
                self.storage.iter().for_each(|storage| storage.unlock());
            }
            "pageshow" if event.unchecked_ref::<PageTransitionEvent>().persisted() => {
                self.storage.iter().for_each(|storage| storage.lock());
                engine.resume();
            }
            "beforeunload"
                if self.warning.is_some()
                    && engine.is_dirty()
                    && !engine.is_kept()
                    && !self.has_just_agreed() =>
            {
                hold_unload(event);
            }
            // A router leaves alone a click that was already handled.
            "click" if leaves_page(event) && !self.may_leave() => event.prevent_default(),
            "navigate" if goes_back_or_forward(event) && !self.may_leave() => {
                event.prevent_default()
            }
            "popstate"
                if !is_same_page(&self.address.borrow(), &address())
                    && !self.has_just_agreed()
                    && !self.may_leave() =>
            {
                event.stop_immediate_propagation();
                let _ = window().history().map(|history| {
                    history.push_state_with_url(&JsValue::NULL, "", Some(&self.address.borrow()))
                });
            }
            _ => {}
        }
    }

    fn has_just_agreed(&self) -> bool {
        js_sys::Date::now() - self.agreed_at.get() < 1000.0
    }

    /// A save that is under way finishes without its page, and a stored draft outlives it.
    pub fn may_leave(&self) -> bool {
        let is_safe = untrack(|| {
            !self.engine.is_dirty()
                || self.engine.is_kept()
                || self.engine.status() == Status::Saving
        });
        let Some(warning) = self.warning.as_ref().filter(|_| !is_safe) else { return true };
        let agrees = window().confirm_with_message(warning).unwrap_or(true);
        if agrees {
            self.agreed_at.set(js_sys::Date::now());
        }
        agrees
    }
}

fn member(object: &JsValue, name: &str) -> JsValue {
    js_sys::Reflect::get(object, &name.into()).unwrap_or_default()
}

fn goes_back_or_forward(event: &Event) -> bool {
    event.cancelable()
        && member(event, "navigationType") == "traverse"
        && member(event, "hashChange").is_falsy()
}

fn leaves_page(event: &Event) -> bool {
    let link = || {
        event
            .target()?
            .dyn_into::<Element>()
            .ok()?
            .closest("a[href]")
            .ok()??
            .dyn_into::<HtmlAnchorElement>()
            .ok()
    };
    let (Some(link), Some(click)) = (link(), event.dyn_ref::<MouseEvent>()) else { return false };
    let is_elsewhere = click.ctrl_key()
        || click.meta_key()
        || click.shift_key()
        || click.alt_key()
        || link.has_attribute("download");
    let is_here = !is_elsewhere && matches!(link.target().as_str(), "" | "_self");
    is_here
        && !event.default_prevented()
        && link.href().starts_with("http")
        && !is_same_page(&link.href(), &address())
}
