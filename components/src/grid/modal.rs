//! The frame of a grid's dialogs.

use leptos::{html::Dialog, prelude::*};

use super::sheet::Sheet;
use crate::{
    binding::new_id,
    built::built,
    notice::{Click, button, live_text},
    task::effect,
    words::Word,
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    /// A few words, which are read out with the title.
    Question,
    Form,
}

#[derive(Clone, Copy)]
pub(super) struct Modal {
    sheet: Sheet,
    element: NodeRef<Dialog>,
    /// Taken by the first close.
    afterwards: StoredValue<Option<Click>>,
}

impl Modal {
    /// `afterwards` runs once it has closed, and puts focus back.
    pub fn new(sheet: Sheet, afterwards: Click) -> Self {
        Self { sheet, element: NodeRef::new(), afterwards: StoredValue::new(Some(afterwards)) }
    }

    pub fn close(self) {
        let Some(afterwards) = self.afterwards.try_update_value(Option::take).flatten() else {
            return;
        };
        self.element.get_untracked().inspect(|dialog| dialog.close());
        self.sheet.dialog.set(None);
        untrack(afterwards);
    }

    pub fn cancel_button(self) -> AnyView {
        button(self.sheet.settings.word(Word::Cancel), Box::new(move || self.close()))
    }

    pub fn view(
        self,
        kind: Kind,
        title: Signal<String>,
        content: AnyView,
        answers: Vec<AnyView>,
    ) -> AnyView {
        let (title_id, text_id, is_question) = (new_id(), new_id(), kind == Kind::Question);
        effect(move || drop(self.element.get().map(|dialog| dialog.show_modal())));
        built(view! {
            <dialog class="lds-dialog lds-action-dialog" role=if is_question { "alertdialog" } else { "dialog" } node_ref=self.element
                aria-labelledby=title_id.clone() aria-describedby=is_question.then(|| text_id.clone())
                on:close=move |_| self.close()>
                <strong id=title_id.clone()>{live_text(title)}</strong>
                <div id=text_id.clone()>{content}</div>
                <div class="lds-answers">{answers}</div>
            </dialog>
        })
    }
}
