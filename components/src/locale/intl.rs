//! The browser's `Intl`, which knows every locale so that the bundle need not.

use std::{
    cell::{Cell, RefCell},
    rc::Rc,
};

use js_sys::{Array, Function, JsString, Object, Reflect};
use leptos_dataset::internal::is_browser;
use serde::Serialize;
use wasm_bindgen::{JsCast, JsValue};

/// The options of `Intl.NumberFormat` and `Intl.DateTimeFormat` that we use.
#[derive(Clone, Default, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Options {
    pub style: Option<&'static str>,
    pub currency: Option<String>,
    pub currency_display: Option<&'static str>,
    pub minimum_fraction_digits: Option<u32>,
    pub maximum_fraction_digits: Option<u32>,
    pub calendar: Option<&'static str>,
    pub time_zone: Option<&'static str>,
    pub year: Option<&'static str>,
    pub month: Option<&'static str>,
    pub day: Option<&'static str>,
    pub weekday: Option<&'static str>,
    pub time_style: Option<&'static str>,
}

/// One piece of formatted text, such as the `decimal` sign or the `month`.
pub(super) struct Part {
    pub kind: String,
    pub text: String,
}

/// An `Intl` formatter. It is `None` on a server, and for a tag or currency that `Intl` refuses.
#[derive(Clone)]
pub(super) struct Format(Option<Rc<Formatter>>);

struct Formatter {
    object: JsValue,
    /// The last sample that was taken apart, since the same one is asked for with each value shown.
    sample: Cell<Option<(f64, Rc<[Part]>)>>,
}

thread_local! {
    /// Making a formatter takes far longer than using one.
    static FORMATS: RefCell<Vec<(String, Options, Format)>> = const { RefCell::new(Vec::new()) };
}

/// Currencies come from the server, so there is no end to them.
const KEPT: usize = 64;

fn member(object: &JsValue, name: &str) -> Option<JsValue> {
    Reflect::get(object, &name.into()).ok()
}

impl Format {
    pub fn new(tag: &str, options: Options) -> Self {
        FORMATS.with_borrow_mut(|formats| {
            if let Some(known) = formats.iter().find(|known| known.0 == tag && known.1 == options) {
                return known.2.clone();
            }
            if formats.len() == KEPT {
                formats.clear();
            }
            let object = is_browser().then(|| construct(tag, &options)).flatten();
            let format =
                Self(object.map(|object| Rc::new(Formatter { object, sample: None.into() })));
            formats.push((tag.into(), options, format.clone()));
            format
        })
    }

    fn call(&self, method: &str, value: impl Into<JsValue>) -> Option<JsValue> {
        let format = &self.0.as_ref()?.object;
        member(format, method)?.unchecked_into::<Function>().call1(format, &value.into()).ok()
    }

    /// A number goes in as a string, which `Intl` formats without rounding it to a double.
    pub fn text(&self, value: impl Into<JsValue>) -> Option<String> {
        self.call("format", value)?.as_string()
    }

    pub fn parts(&self, value: f64) -> Rc<[Part]> {
        let Some(formatter) = &self.0 else { return Rc::default() };
        let known = formatter.sample.take().filter(|(sample, _)| *sample == value);
        let parts = known.map_or_else(|| self.take_apart(value).into(), |(_, parts)| parts);
        formatter.sample.set(Some((value, parts.clone())));
        parts
    }

    fn take_apart(&self, value: f64) -> Vec<Part> {
        let Some(parts) = self.call("formatToParts", value) else { return Vec::new() };
        let part = |part: JsValue| {
            let text = |name| member(&part, name)?.as_string();
            Some(Part { kind: text("type")?, text: text("value")? })
        };
        parts.unchecked_into::<Array>().iter().filter_map(part).collect()
    }

    /// The first part of a kind, in the text for `value`.
    pub fn part(&self, value: f64, kind: &str) -> Option<String> {
        self.parts(value).iter().find(|part| part.kind == kind).map(|part| part.text.clone())
    }
}

fn construct(tag: &str, options: &Options) -> Option<JsValue> {
    let name = if options.time_zone.is_some() { "DateTimeFormat" } else { "NumberFormat" };
    instance(name, tag, &serde_wasm_bindgen::to_value(options).ok()?)
}

fn instance(class: &str, tag: &str, options: &JsValue) -> Option<JsValue> {
    let class = member(&member(&js_sys::global(), "Intl")?, class)?;
    Reflect::construct(class.unchecked_ref::<Function>(), &Array::of2(&tag.into(), options)).ok()
}

/// What the locale calls the day that is `days` from now, such as "tomorrow".
pub(super) fn relative_day(tag: &str, days: i32) -> Option<String> {
    let options = is_browser().then(Object::new)?;
    Reflect::set(&options, &"numeric".into(), &"auto".into()).ok()?;
    let format = instance("RelativeTimeFormat", tag, &options)?;
    let call: Function = member(&format, "format")?.unchecked_into();
    call.call2(&format, &days.into(), &"day".into()).ok()?.as_string()
}

/// In any script. The browser has the tables, so that the bundle need not.
pub(crate) fn lower(text: &str) -> String {
    match text.is_ascii() || !is_browser() {
        true => text.to_ascii_lowercase(),
        false => JsString::from(text).normalize("NFC").to_lower_case().into(),
    }
}
