//! Says why a record can't be edited.

use leptos::{html::Div, prelude::*};
use leptos_dataset::{
    Lock, ODataClient, RowId,
    internal::{is_browser, names_sap_draft, sleep, spawn},
};

use crate::{
    data_graph::{Form, Mode},
    focus,
    notice::{button, live, nothing, notice},
    settings::Settings,
    words::{Phrase, Word},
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
        let wrapper = NodeRef::new();
        let (name, said) = match lock.get() {
            None => return nothing(),
            Some(Lock::State(state)) => {
                ("state", reason(Word::LockedByState.into(), state, settings))
            }
            Some(Lock::InUse(user)) if names_sap_draft() => {
                ("in-use", reason(Phrase::LockedInUse, user_name(&user, settings), settings))
            }
            Some(Lock::Unsaved(user)) if names_sap_draft() => {
                ("unsaved", take_over(form, user_name(&user, settings), wrapper, settings))
            }
            Some(_) => ("read-only", reason(Word::LockedReadOnly.into(), String::new(), settings)),
        };
        view! { <div class="lds-lock" data-lock=name node_ref=wrapper>{said}</div> }.into_any()
    })
}

fn reason(phrase: Phrase, value: String, settings: Settings) -> AnyView {
    notice(Signal::derive(move || settings.say(phrase, &[&value])), Vec::new())
}

/// The button that asks becomes Cancel and keeps focus, so that a second Enter agrees to nothing.
fn take_over(form: Form, user: String, wrapper: NodeRef<Div>, settings: Settings) -> AnyView {
    let is_asking = RwSignal::new(false);
    let reason = Signal::derive(move || {
        let phrase = if is_asking.get() { Phrase::TakeOverQuestion } else { Phrase::LockedUnsaved };
        settings.say(phrase, &[&user])
    });
    let agree = move || {
        let page = wrapper.get_untracked().and_then(|wrapper| wrapper.parent_element());
        form.data.take_over();
        // These buttons go, and the editors come.
        spawn(Box::pin(async move {
            sleep(1).await;
            let first = page.and_then(|page| page.query_selector(".lds-control").ok()?);
            first.inspect(focus::enter);
        }));
    };
    let yes = move || match is_asking.get() {
        true => button(settings.word(Phrase::TakeOverAnyway), Box::new(agree)),
        false => nothing(),
    };
    let label = Signal::derive(move || {
        settings.say(if is_asking.get() { Word::Cancel.into() } else { Phrase::TakeOver }, &[])
    });
    let ask = button(label, Box::new(move || is_asking.update(|it| *it ^= true)));
    notice(reason, vec![live(yes), ask])
}

/// A service may keep the name to itself.
pub(crate) fn user_name(name: &str, settings: Settings) -> String {
    if name.is_empty() { settings.say(Phrase::Someone, &[]) } else { name.into() }
}

/// A form that is only for viewing has nothing to explain.
fn edited_record(Form { data, mode }: Form) -> Option<(ODataClient, RowId)> {
    Some((data.client(), data.row_id().filter(|_| mode.try_get() == Some(Mode::Edit))?))
}
