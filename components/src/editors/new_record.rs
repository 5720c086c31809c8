//! Lets a picker make the record that the user did not find.

use std::{
    fmt,
    panic::{RefUnwindSafe, UnwindSafe},
    sync::Arc,
};

use leptos::prelude::*;
use leptos_dataset::{
    Error, LocalFuture, Reference, Value,
    internal::{record, spawn},
};

use crate::{
    binding::Binding,
    settings::Settings,
    words::{Phrase, Word},
};

type Make = dyn Fn(Binding, String) -> LocalFuture<Result<Option<Reference>, Error>> + Send + Sync;

/// How a [`ReferencePicker`](crate::ReferencePicker) makes a record that the user did not find. Its list
/// then ends with "Create …".
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let customer = |binding| view! { <ReferencePicker binding create=NewRecord::named("Name") /> };
/// # let _ = || view! { <PropertyComponent path="Customer" editor=customer /> };
/// ```
#[derive(Clone)]
pub struct NewRecord {
    make: Arc<Make>,
    /// Set here, so that a picker that makes no records does not link them.
    run: fn(Arc<Make>, Binding, String),
    label: fn(Settings, &str) -> String,
}

impl NewRecord {
    /// Saves a record at once, with the typed text in this field. Undo and Discard take back the
    /// reference to it, and leave the record.
    pub fn named(field: impl Into<String>) -> Self {
        Self::named_with(field, Vec::<(String, Value)>::new())
    }

    /// As [`named`](Self::named), with the values of other fields that a new record needs.
    pub fn named_with(
        field: impl Into<String>,
        others: impl IntoIterator<Item = (impl Into<String>, impl Into<Value>)>,
    ) -> Self {
        let name = field.into();
        let others: Vec<_> =
            others.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
        Self::with(move |binding, text| {
            let (name, mut values, reference) = (name.clone(), others.clone(), binding.field());
            async move {
                let (Some((engine, _)), Some(set)) = (record(binding.data()), reference.target())
                else {
                    return Ok(None);
                };
                let (schema, settings) = (engine.schema(set).await?, binding.settings());
                let read = |field| {
                    untrack(|| {
                        settings.locale().meaning(field, &text, &Value::Null, &settings.words())
                    })
                    .ok()
                };
                let value =
                    schema.field(&name).and_then(read).unwrap_or_else(|| text.as_str().into());
                values.push((name, value));
                let key = engine.create_record(set, &values).await?;
                Ok(Some(Reference::new(key).with_title(&text)))
            }
        })
    }

    /// Makes the record in the app's own way, as in a dialog, from the field and the typed text.
    /// With `None`, the user has thought better of it.
    pub fn with<F: Future<Output = Result<Option<Reference>, Error>> + 'static>(
        make: impl Fn(Binding, String) -> F + Send + Sync + 'static,
    ) -> Self {
        let label =
            |settings: Settings, text: &str| settings.say(Phrase::CreateRecord, &[text.trim()]);
        Self { make: Arc::new(move |binding, text| Box::pin(make(binding, text))), run, label }
    }

    pub(super) fn label(&self, settings: Settings, text: &str) -> String {
        (self.label)(settings, text)
    }

    pub(super) fn create(self, binding: Binding, text: String) {
        (self.run)(self.make, binding, text);
    }
}

// The picker's props promise both, and a panic can't leave this type half changed.
impl UnwindSafe for NewRecord {}
impl RefUnwindSafe for NewRecord {}

impl fmt::Debug for NewRecord {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("NewRecord")
    }
}

/// It outlives the editor, whose row may scroll out of the page meanwhile.
fn run(make: Arc<Make>, binding: Binding, text: String) {
    let Some((engine, handle)) = record(binding.data()) else { return };
    let (path, words) = (binding.path(), untrack(|| binding.settings().words()));
    let made = make(binding, text.trim().into());
    engine.type_text(handle, &path, text.clone(), Err(words.say(Word::Saving, &[])));
    spawn(Box::pin(async move {
        let meaning = match made.await {
            Ok(Some(reference)) => Ok(reference.into()),
            Ok(None) => Err(words.say(Word::NotAChoice, &[text.trim()])),
            Err(error) => Err(words.say(Phrase::NotCreated, &[text.trim(), &error.to_string()])),
        };
        // The user may have typed something else since.
        if untrack(|| engine.typed_text(handle, &path)).as_ref() == Some(&text) {
            engine.type_text(handle, &path, text, meaning);
            engine.enter_text(handle, &path);
        }
    }));
}
