//! Deletes a form's record.

use leptos::prelude::*;
use leptos_dataset::DataSet;

use super::{
    Afterwards, dialog,
    talk::{Talk, Turn},
};
use crate::{
    data_graph::Form,
    notice::{mistake, nothing},
    settings::Settings,
    words::Word,
};

/// Deletes the record of the nearest [`DataGraph`](crate::DataGraph), at once and with no Save, after
/// asking. It is unavailable where the model or a lock forbids that.
#[component]
pub fn DeleteButton(
    /// Replaces "Delete".
    #[prop(optional, into)]
    label: MaybeProp<String>,
    /// Replaces the question.
    #[prop(optional, into)]
    question: MaybeProp<String>,
    /// The record, in place of the nearest `DataGraph`'s.
    #[prop(optional)]
    data: Option<DataSet>,
    /// Runs once the record is gone, such as to go back to the list.
    #[prop(optional, into)]
    on_deleted: Option<Afterwards>,
) -> impl IntoView {
    let Ok(Form { data, .. }) = Form::here(data, None) else {
        return mistake("a <DeleteButton> needs a <DataGraph> above it, or `data`".into());
    };
    let settings = Settings::here();
    let label =
        Signal::derive(move || label.get().unwrap_or_else(|| settings.say(Word::Delete, &[])));
    let talk = Talk::new(data.client(), label);
    let ask = move || {
        let on_deleted = on_deleted.clone();
        let go = move || talk.work(Box::pin(delete(talk, data, on_deleted.clone())));
        let text = question.get().unwrap_or_else(|| talk.say(Word::DeleteQuestion));
        talk.show(Turn::new(text, Vec::new()).offering(talk.label(), go));
    };
    dialog::view(talk, Signal::derive(move || data.can_delete()), Box::new(ask), nothing)
}

async fn delete(talk: Talk, data: DataSet, on_deleted: Option<Afterwards>) {
    match untrack(|| data.delete_now()).await {
        Ok(()) => {
            talk.succeed(&[]);
            on_deleted.inspect(|on_deleted| on_deleted.run(talk.client));
        }
        Err(error) => talk.fail(&error),
    }
}
