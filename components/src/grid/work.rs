//! Long work in a grid: how far it has got, and the button that calls it off.

use std::pin::Pin;

use futures_util::future::{AbortHandle, AbortRegistration, Abortable};
use leptos::{html::Dialog, prelude::*};

use super::sheet::Sheet;
use crate::{
    built::built,
    notice::{button, live, live_text, nothing},
    task::effect,
    words::Word,
};

/// What the grid shows of the work that is under way.
#[derive(Clone)]
pub(super) struct Progress {
    id: u32,
    text: String,
    percent: usize,
    /// It keeps the user from the rest of the page.
    is_modal: bool,
    handle: AbortHandle,
}

/// The progress shows for as long as this lives.
pub(super) struct Work {
    sheet: Sheet,
    id: u32,
    handle: AbortHandle,
    registration: std::cell::Cell<Option<AbortRegistration>>,
}

impl Work {
    /// Work that starts later does not call this off, but takes its place on the screen.
    pub fn start(sheet: Sheet, is_modal: bool) -> Self {
        let (handle, registration) = AbortHandle::new_pair();
        let id = sheet.work.try_get_untracked().flatten().map_or(0, |last| last.id + 1);
        sheet.work.try_set(Some(Progress {
            id,
            text: String::new(),
            percent: 0,
            is_modal,
            handle: handle.clone(),
        }));
        Self { sheet, id, handle, registration: Some(registration).into() }
    }

    pub fn tell(&self, text: String, done: usize, all: usize) {
        self.sheet.work.try_update(|shown| {
            if let Some(shown) = shown.as_mut().filter(|shown| shown.id == self.id) {
                (shown.text, shown.percent) = (text, done * 100 / all.max(1));
            }
        });
    }

    pub fn is_cancelled(&self) -> bool {
        self.handle.is_aborted() || self.sheet.is_gone()
    }

    /// Cancel drops the task at once, which aborts its request.
    pub async fn unless_cancelled(
        &self,
        task: Pin<Box<dyn Future<Output = Option<()>> + '_>>,
    ) -> Option<()> {
        Abortable::new(task, self.registration.take()?).await.ok()?
    }
}

impl Drop for Work {
    fn drop(&mut self) {
        self.sheet.work.try_update(|shown| shown.take_if(|shown| shown.id == self.id));
    }
}

pub(super) fn view(sheet: Sheet) -> AnyView {
    let is_modal = Memo::new(move |_| Some(sheet.work.get()?.is_modal));
    live(move || is_modal.get().map_or_else(nothing, |is_modal| untrack(|| panel(sheet, is_modal))))
}

fn panel(sheet: Sheet, is_modal: bool) -> AnyView {
    let cancel =
        move || sheet.work.try_get_untracked().flatten().iter().for_each(|it| it.handle.abort());
    on_cleanup(move || {
        // Its own button may have had focus.
        if is_modal && !sheet.is_gone() {
            sheet.wanted.try_set(untrack(|| sheet.focused()));
        }
    });
    let text = Signal::derive(move || sheet.work.get().map(|it| it.text).unwrap_or_default());
    let percent = Signal::derive(move || sheet.work.get().map_or(0, |it| it.percent).to_string());
    let content = built(view! {
        <div class="lds-work">
            <progress max="100" value=percent aria-label=text />
            {live_text(text)}
            {button(sheet.settings.word(Word::Cancel), Box::new(cancel))}
        </div>
    });
    if !is_modal {
        return content;
    }
    let dialog = NodeRef::<Dialog>::new();
    effect(move || drop(dialog.get().map(|dialog| dialog.show_modal())));
    built(
        view! { <dialog class="lds-dialog lds-action-dialog" aria-label=text node_ref=dialog on:close=move |_| cancel()>{content}</dialog> },
    )
}
