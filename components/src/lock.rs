//! Says why a record can't be edited.

use leptos::prelude::*;
use leptos_dataset::{Lock, ODataClient, RowId, internal::is_browser};

use crate::{
    data_graph::{Form, Mode},
    notice::{live, nothing, notice},
    settings::Settings,
    words::Word,
};

thread_local! {
    /// Oldest first. A page may show one record through several forms, of which the first gives the reason.
    static FORMS: ArcRwSignal<Vec<Form>> = ArcRwSignal::default();
}

pub(crate) fn lock_notice(form: Form, settings: Settings) -> AnyView {
    if !is_browser() {
        return nothing();
    }
    let forms = FORMS.with(Clone::clone);
    forms.write().push(form);
    let registered = forms.clone();
    on_cleanup(move || registered.write().retain(|known| known.data != form.data));
    let lock = Memo::new(move |_| {
        let (lock, record) = (form.data.lock()?, edited_record(form)?);
        let first = forms.get().into_iter().find(|known| edited_record(*known) == Some(record))?;
        (first.data == form.data).then_some(lock)
    });
    live(move || {
        let (name, word, state) = match lock.get() {
            None => return nothing(),
            Some(Lock::State(state)) => ("state", Word::LockedByState, state),
            Some(_) => ("read-only", Word::LockedReadOnly, String::new()),
        };
        let reason = notice(Signal::derive(move || settings.say(word, &[&state])), Vec::new());
        view! { <div class="lds-lock" data-lock=name>{reason}</div> }.into_any()
    })
}

/// A form that is only for viewing has nothing to explain.
fn edited_record(Form { data, mode }: Form) -> Option<(ODataClient, RowId)> {
    Some((data.client(), data.row_id().filter(|_| mode.try_get() == Some(Mode::Edit))?))
}
