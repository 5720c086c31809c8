//! A mounted view, and what a user can do to it.

use std::any::Any;

use js_sys::{Object, Reflect};
use leptos_dataset_ui::prelude::*;
use wasm_bindgen::JsCast;
use web_sys::{
    DataTransfer, Element, Event, EventInit, HtmlElement, KeyboardEvent, KeyboardEventInit,
};

use super::{turn, until};

/// The wrapper of a field outside the grid.
pub fn field(path: &str) -> String {
    format!("[data-path='{path}']:not([data-row] *)")
}

/// The wrapper of a cell, by its row from 0.
pub fn cell(row: usize, path: &str) -> String {
    format!("[data-row][aria-rowindex='{}'] [data-path='{path}']", row + 2)
}

pub fn input(wrapper: &str) -> String {
    format!("{wrapper} :is(input,textarea,select)")
}

#[derive(Clone, Default)]
struct Records(ArcStoredValue<Vec<DataSet>>);

/// Hands the record around it to the test.
#[component]
pub fn Spy() -> impl IntoView {
    expect_context::<Records>().0.write_value().push(use_data_set());
}

/// Dropping it leaves the page.
pub struct Screen {
    root: HtmlElement,
    records: Records,
    _mounted: Box<dyn Any>,
}

impl Screen {
    pub fn new(view: impl FnOnce() -> AnyView + 'static) -> Self {
        let root: HtmlElement = document().create_element("div").unwrap().unchecked_into();
        document().body().unwrap().prepend_with_node_1(&root).unwrap();
        let records = Records::default();
        let (shared, view) = (records.clone(), send_wrapper::SendWrapper::new(view));
        let mounted = leptos::mount::mount_to(root.clone(), move || {
            provide_context(shared);
            view! { <FormSettings locale=Locale::new("en-US")>{view.take()()}</FormSettings> }
                .into_any()
        });
        Self { root, records, _mounted: Box::new(mounted) }
    }

    pub async fn loaded(self, records: usize) -> Self {
        let state =
            async || self.text(".lds-failed").filter(|_| self.records.0.read_value().is_empty());
        until(
            async || (self.records.0.read_value().len(), state().await),
            (records, None),
            "loaded records",
        )
        .await;
        turn().await;
        self
    }

    pub fn records(&self) -> Vec<DataSet> {
        self.records.0.get_value()
    }

    pub fn record(&self) -> DataSet {
        *self.records().last().unwrap()
    }

    pub fn all(&self, selector: &str) -> Vec<Element> {
        let found = self.root.query_selector_all(selector).unwrap();
        (0..found.length()).map(|at| found.get(at).unwrap().unchecked_into()).collect()
    }

    pub fn find(&self, selector: &str) -> HtmlElement {
        let found = self.root.query_selector(selector).unwrap();
        found
            .unwrap_or_else(|| panic!("no {selector} in {}", self.root.inner_text()))
            .unchecked_into()
    }

    pub fn texts(&self, selector: &str) -> Vec<String> {
        let text = |element: &Element| {
            let value = element
                .matches("input,textarea,select")
                .unwrap()
                .then(|| Reflect::get(element, &"value".into()).unwrap());
            value
                .map_or_else(|| element.text_content(), |value| value.as_string())
                .unwrap()
                .replace(['\u{a0}', '\u{202f}'], " ")
        };
        self.all(selector).iter().map(text).collect()
    }

    /// What the editors of a grid's column hold.
    pub fn column(&self, path: &str) -> Vec<String> {
        self.texts(&format!("[data-row] [data-path={path}] :is(input,textarea)"))
    }

    pub async fn has_column(&self, path: &str, texts: &[&str]) {
        until(async || self.column(path), texts, path).await;
    }

    /// Chooses the entry with this text in the list of this name.
    pub async fn select(&self, name: &str, entry: &str) {
        let list = format!("select[aria-label=\"{name}\"]");
        let at = self.texts(&format!("{list} option")).iter().position(|text| text == entry);
        Reflect::set(&self.find(&list), &"selectedIndex".into(), &at.unwrap().into()).unwrap();
        fire(&self.find(&list), &event("change"));
        turn().await;
    }

    pub async fn paste(&self, wrapper: &str, text: &str) {
        self.focus(wrapper);
        self.clipboard("paste", text).await;
    }

    pub fn text(&self, selector: &str) -> Option<String> {
        self.texts(selector).into_iter().next()
    }

    pub async fn shows(&self, selector: &str, text: &str) {
        until(async || self.text(selector), Some(text.to_owned()), selector).await;
    }

    pub async fn has(&self, selector: &str, count: usize) {
        until(async || self.all(selector).len(), count, selector).await;
    }

    pub async fn has_status(&self, status: &str) {
        until(
            async || self.find("[data-status]").get_attribute("data-status").unwrap(),
            status,
            "the status",
        )
        .await;
    }

    pub async fn has_focus_in(&self, wrapper: &str) {
        let is_in =
            async || self.all(wrapper).iter().any(|wrapper| wrapper.contains(Some(&focused())));
        until(is_in, true, &format!("focus in {wrapper}")).await;
    }

    pub fn focus(&self, wrapper: &str) {
        let control = self.find(&input(wrapper));
        control.focus().unwrap();
        if let Ok(select) =
            Reflect::get(&control, &"select".into()).unwrap().dyn_into::<js_sys::Function>()
        {
            select.call0(&control).unwrap();
        }
    }

    /// Types over a field's text, and stays in it.
    pub async fn type_in(&self, wrapper: &str, text: &str) {
        self.focus(wrapper);
        Reflect::set(&focused(), &"value".into(), &text.into()).unwrap();
        fire(&focused(), &event("input"));
        turn().await;
    }

    /// Types over a field's text, and leaves it.
    pub async fn enter(&self, wrapper: &str, text: &str) {
        self.type_in(wrapper, text).await;
        self.change().await;
    }

    /// Leaves the focused control, whose value has changed.
    pub async fn change(&self) {
        fire(&focused(), &event("change"));
        focused().blur().unwrap();
        turn().await;
    }

    /// Presses a key such as `Shift+ArrowDown`, or `NumpadDecimal+.`. Gives whether the page took it.
    pub async fn press(&self, keys: &str) -> bool {
        let options = KeyboardEventInit::new();
        options.set_bubbles(true);
        options.set_cancelable(true);
        options.set_key(keys.rsplit('+').next().unwrap());
        options.set_code(keys.strip_suffix("+.").unwrap_or(""));
        options.set_shift_key(keys.contains("Shift+"));
        options.set_ctrl_key(keys.contains("Control+"));
        options.set_alt_key(keys.contains("Alt+"));
        options.set_is_composing(keys.contains("Composing+"));
        let is_taken = fire(
            &focused(),
            &KeyboardEvent::new_with_keyboard_event_init_dict("keydown", &options).unwrap(),
        );
        turn().await;
        is_taken
    }

    /// Presses the button with this text or title.
    pub async fn click(&self, name: &str) {
        let is_named = |button: &Element| {
            button.text_content().unwrap() == name
                || button.get_attribute("title").as_deref() == Some(name)
        };
        let button = self.all("button,[role=option]").into_iter().find(is_named);
        button
            .unwrap_or_else(|| panic!("no button {name} in {}", self.root.inner_text()))
            .unchecked_into::<HtmlElement>()
            .click();
        turn().await;
    }

    pub async fn save(&self) {
        self.click("Save").await;
        self.has_status("saved").await;
    }

    /// Copies, cuts or pastes at the focus, and gives what the clipboard then holds.
    pub async fn clipboard(&self, action: &str, text: &str) -> String {
        let (data, event, property) = (DataTransfer::new().unwrap(), event(action), Object::new());
        data.set_data("text/plain", text).unwrap();
        Reflect::set(&property, &"value".into(), &data).unwrap();
        Object::define_property(
            event.unchecked_ref::<Object>(),
            &"clipboardData".into(),
            &property,
        );
        fire(&focused(), &event);
        turn().await;
        data.get_data("text/plain").unwrap()
    }

    pub async fn scroll_grid(&self, top: i32) {
        self.paint().await;
        let grid = self.find("[role=grid]");
        grid.set_scroll_top(top);
        fire(&grid, &event("scroll"));
        turn().await;
    }

    /// The browser brings a new selection into view in a later frame, which would undo a scroll before it.
    pub async fn paint(&self) {
        for _ in 0..2 {
            let frame = js_sys::Promise::new(&mut |ring, _| {
                window().request_animation_frame(&ring).unwrap();
            });
            wasm_bindgen_futures::JsFuture::from(frame).await.unwrap();
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.root.remove();
    }
}

fn focused() -> HtmlElement {
    document().active_element().unwrap().unchecked_into()
}

fn event(name: &str) -> Event {
    let options = EventInit::new();
    options.set_bubbles(true);
    options.set_cancelable(true);
    Event::new_with_event_init_dict(name, &options).unwrap()
}

fn fire(target: &Element, event: &Event) -> bool {
    !target.dispatch_event(event).unwrap()
}
