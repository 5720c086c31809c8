//! One field of one record, as an editor sees it.

use std::{
    fmt,
    sync::{
        Arc,
        atomic::{AtomicU32, Ordering},
    },
};

use leptos::{
    attr::any_attribute::{AnyAttribute, IntoAnyAttribute},
    prelude::*,
};
use leptos_dataset::{
    DataSet, Field, FieldKind, FromValue, Pending, PromptLevel, UserPrompt, Value,
    internal::{Engine, Handle, Look, names_batch, record},
};

use crate::{
    allowed,
    locale::is_numeric,
    lookup::Candidate,
    outdated,
    settings::{Sending, Settings},
    task::Latest,
};

/// An id that no other element of the library has.
pub(crate) fn new_id() -> String {
    static LAST: AtomicU32 = AtomicU32::new(0);
    format!("lds-{}", LAST.fetch_add(1, Ordering::Relaxed))
}

/// What annotations make of a field in this record.
pub(crate) fn look(data: DataSet, path: &str, field: &Field) -> Look {
    let record = field.is_annotated().then(|| record(data)).flatten();
    record.map(|(engine, handle)| engine.look(handle, path)).unwrap_or_default()
}

fn is_parsed(kind: FieldKind) -> bool {
    use FieldKind::*;
    is_numeric(kind) || matches!(kind, Boolean | Date | Time | DateTime | Guid)
}

/// A day, or a native date input's text for one, as a field with no time zone holds it.
fn at_midnight(value: Value) -> Value {
    match Value::parse(FieldKind::Date, &value.to_string()) {
        Some(Value::Date(day)) => day.midnight().assume_utc().into(),
        _ => value,
    }
}

/// Where a field stands: it decides whether the control has a label of its own.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) enum Place {
    #[default]
    Form,
    Grid,
}

#[derive(Default)]
struct Bound {
    path: String,
    field: Arc<Field>,
    id: String,
    place: Place,
    settings: Settings,
}

/// What an [`Editor`](crate::Editor) gets: its field's value, text and attributes. Its readers are reactive.
///
/// A control that picks a value calls [`set`](Self::set). One that takes text shows
/// [`text`](Self::text), calls [`type_text`](Self::type_text) on each input, and calls
/// [`enter`](Self::enter) when it loses focus.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// fn slider(field: Binding) -> impl IntoView {
///     view! {
///         <input type="range" {..field.attributes()} prop:value=move || field.value().to_string()
///             on:change:target=move |event| { field.set(event.target().value()); } />
///     }
/// }
/// # let _ = || view! { <PropertyComponent path="Discount" editor=slider /> };
/// ```
#[derive(Clone, Copy)]
pub struct Binding {
    data: DataSet,
    bound: StoredValue<Arc<Bound>>,
    prompts: Memo<Vec<UserPrompt>>,
    /// Only a read-only field can be out of date.
    outdated: Option<Memo<Option<Value>>>,
    pause: Latest,
}

impl Binding {
    pub(crate) fn new(
        data: DataSet,
        path: &str,
        field: Arc<Field>,
        place: Place,
        settings: Settings,
    ) -> Self {
        let bound = Arc::new(Bound { path: path.into(), field, id: new_id(), place, settings });
        let shared = bound.clone();
        let prompts = Memo::new(move |_| data.prompts_at(&shared.path));
        let outdated = (names_batch() && bound.field.is_read_only()).then(|| {
            let bound = bound.clone();
            Memo::new(move |_| outdated::estimate(data, &bound.path))
        });
        Self { data, bound: StoredValue::new(bound), prompts, outdated, pause: Latest::new() }
    }

    /// An event can reach an editor that is being removed.
    fn bound(self) -> Arc<Bound> {
        self.bound.try_get_value().unwrap_or_default()
    }

    fn engine<T: Default>(self, call: impl FnOnce(&Engine, Handle, &str) -> T) -> T {
        let cell = record(self.data).map(|(engine, handle)| (engine, handle, self.bound()));
        cell.map(|(engine, handle, bound)| call(&engine, handle, &bound.path)).unwrap_or_default()
    }

    /// The record or row.
    pub fn data(self) -> DataSet {
        self.data
    }

    /// The field's schema.
    pub fn field(self) -> Arc<Field> {
        self.bound().field.clone()
    }

    /// The value.
    pub fn value(self) -> Value {
        self.data.try_get(&self.bound().path).unwrap_or_default()
    }

    /// The value as a `T`. `None` for null, and for another type.
    pub fn get<T: FromValue>(self) -> Option<T> {
        T::from_value(self.value())
    }

    /// Sets the value. One that does not fit the field is not sent, and shows as a prompt.
    pub fn set(self, value: impl Into<Value>) -> Pending<()> {
        self.set_value(value.into())
    }

    fn set_value(self, value: Value) -> Pending<()> {
        self.pause.cancel();
        let (field, settings) = (self.field(), self.settings());
        let value = match value {
            Value::Text(text) if text.is_empty() && is_parsed(field.kind()) => Value::Null,
            value => value,
        };
        let value = if field.is_wall_clock() { at_midnight(value) } else { value };
        let meaning = untrack(|| {
            let (locale, words) = (settings.locale(), settings.words());
            let parsed = match &value {
                // A native control, such as a slider, gives its value as text.
                Value::Text(text) if is_parsed(field.kind()) => Value::parse(field.kind(), text)
                    .ok_or_else(|| locale.complaint(&field, text, &words))?,
                _ => value.clone(),
            };
            locale.check(&field, parsed, &words)
        });
        self.engine(|engine, handle, path| {
            engine.type_text(handle, path, value.to_string(), meaning)
        });
        let outcome = self.data.set(&self.bound().path, value);
        self.enter();
        outcome
    }

    /// What is being typed, or else the value in the locale's form, without its unit.
    pub fn text(self) -> String {
        let (bound, settings) = (self.bound(), self.settings());
        let shown =
            || settings.locale().show_for_editing(&bound.field, &self.value(), &settings.words());
        self.typed().unwrap_or_else(shown)
    }

    /// Notes what the user has typed so far. The page is dirty from then on, and Save takes the text.
    pub fn type_text(self, text: String) {
        let (bound, settings) = (self.bound(), self.settings());
        let meaning = untrack(|| {
            let (current, confirmed) = (self.value(), self.confirmed());
            settings.locale().read(&bound.field, &text, &current, &confirmed, &settings.words())
        });
        self.engine(|engine, handle, path| engine.type_text(handle, path, text, meaning));
        if let Sending::AfterPause(pause) = settings.sending {
            self.pause.start(pause, Box::pin(async move { self.engine(Engine::send_text) }));
        }
    }

    /// Turns the typed text into an edit. Text that is not a valid value stays, flagged, and gives `false`.
    ///
    /// So does text in a field that takes only listed values, until the server's list is found to have it.
    pub fn enter(self) -> bool {
        self.pause.cancel();
        let is_entered = self.engine(Engine::enter_text);
        let bound = self.bound();
        if !is_entered && allowed::is_limited(&bound.field) {
            untrack(|| allowed::enter_if_listed(self.data, &bound.path, bound.settings.words()));
        }
        is_entered
    }

    /// Drops the typed text, so that the value shows again.
    pub fn revert(self) {
        self.pause.cancel();
        self.engine(Engine::drop_text);
    }

    /// What ties a control to its label and prompts. Spread it: `<input {..binding.attributes()} />`.
    pub fn attributes(self) -> AnyAttribute {
        let bound = self.bound();
        let is_invalid = move || (self.level() == Some(PromptLevel::Error)).then_some("true");
        // On a checkbox, "required" would mean that it has to be ticked.
        let is_required = move || {
            let field = self.field();
            let is_required = field.is_required() || self.look().is_mandatory();
            (is_required && field.kind() != FieldKind::Boolean).then_some("true")
        };
        let attributes = view! {
            <{..}
                id=bound.id.clone()
                aria-label=(bound.place == Place::Grid).then(|| bound.field.label().to_owned())
                aria-required=is_required
                aria-describedby=self.part_id("notes")
                aria-invalid=is_invalid
            />
        };
        attributes.into_any_attr()
    }

    /// Gives the typed text the value that it was found to stand for, and leaves it as typed.
    pub(crate) fn mean(self, text: String, value: Value) {
        self.engine(|engine, handle, path| engine.type_text(handle, path, text, Ok(value)));
    }

    pub(crate) fn path(self) -> String {
        self.bound().path.clone()
    }

    pub(crate) fn typed(self) -> Option<String> {
        self.engine(Engine::typed_text)
    }

    pub(crate) fn confirmed(self) -> Value {
        untrack(|| self.engine(Engine::confirmed_value))
    }

    pub(crate) fn is_writable(self) -> bool {
        self.engine(Engine::is_writable)
            && !matches!(self.value(), Value::Unsupported(_))
            && !self.look().is_hidden()
    }

    pub(crate) fn look(self) -> Look {
        let bound = self.bound();
        look(self.data, &bound.path, &bound.field)
    }

    /// Sets a candidate's value, and whatever its list fills with it.
    pub(crate) fn pick(self, candidate: Candidate) {
        self.data.client().group_edits(|| {
            self.set(candidate.value);
            if let Some(choice) = &candidate.listed {
                self.engine(|engine, handle, path| engine.choose(handle, path, choice));
            }
        });
    }

    pub(crate) fn prompts(self) -> Vec<UserPrompt> {
        self.prompts.try_get().unwrap_or_default()
    }

    /// `None` while it is up to date. Then the page's estimate, which is null if it has none.
    #[inline(always)]
    pub(crate) fn outdated(self) -> Option<Value> {
        if names_batch() { self.outdated?.try_get()? } else { None }
    }

    pub(crate) fn level(self) -> Option<PromptLevel> {
        self.prompts().iter().map(UserPrompt::level).min()
    }

    pub(crate) fn id(self) -> String {
        self.bound().id.clone()
    }

    pub(crate) fn part_id(self, part: &str) -> String {
        format!("{}-{part}", self.bound().id)
    }

    pub(crate) fn place(self) -> Place {
        self.bound().place
    }

    pub(crate) fn settings(self) -> Settings {
        self.bound().settings
    }
}

impl fmt::Debug for Binding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Binding").field(&self.bound().path).finish()
    }
}
