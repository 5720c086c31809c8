//! Says why a record can't be edited.

use leptos::{html::Div, prelude::*};
use leptos_dataset::{
    Lock, ODataClient, RowId,
    internal::{is_browser, sleep, spawn},
};

use crate::{
    data_graph::{Form, Mode},
    focus,
    notice::{button, live, nothing, notice},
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
            Some(Lock::InUse(user)) => ("in-use", Word::LockedInUse, user_name(&user, settings)),
            Some(Lock::Unsaved(user)) => {
                ("unsaved", Word::LockedUnsaved, user_name(&user, settings))
            }
            Some(_) => ("read-only", Word::LockedReadOnly, String::new()),
        };
        let (is_asking, wrapper) = (RwSignal::new(false), NodeRef::new());
        let reason = Signal::derive(move || {
            settings.say(if is_asking.get() { Word::TakeOverQuestion } else { word }, &[&state])
        });
        let buttons = match word {
            Word::LockedUnsaved => take_over(form, is_asking, wrapper, settings),
            _ => Vec::new(),
        };
        view! { <div class="lds-lock" data-lock=name node_ref=wrapper>{notice(reason, buttons)}</div> }.into_any()
    })
}

/// The button that asks becomes Cancel and keeps focus, so that a second Enter agrees to nothing.
fn take_over(
    form: Form,
    is_asking: RwSignal<bool>,
    wrapper: NodeRef<Div>,
    settings: Settings,
) -> Vec<AnyView> {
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
        true => button(settings.word(Word::TakeOverAnyway), Box::new(agree)),
        false => nothing(),
    };
    let label = Signal::derive(move || {
        settings.say(if is_asking.get() { Word::Cancel } else { Word::TakeOver }, &[])
    });
    vec![live(yes), button(label, Box::new(move || is_asking.update(|it| *it ^= true)))]
}

/// A service may keep the name to itself.
pub(crate) fn user_name(name: &str, settings: Settings) -> String {
    if name.is_empty() { settings.say(Word::Someone, &[]) } else { name.into() }
}

/// A form that is only for viewing has nothing to explain.
fn edited_record(Form { data, mode }: Form) -> Option<(ODataClient, RowId)> {
    Some((data.client(), data.row_id().filter(|_| mode.try_get() == Some(Mode::Edit))?))
}
