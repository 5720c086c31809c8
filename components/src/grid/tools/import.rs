//! Adds the rows of a file that the user has chosen, or dropped on the grid.

use leptos::{html::Input, prelude::*};
use leptos_dataset::internal::{Listener, spawn};
use wasm_bindgen::JsCast;
use wasm_bindgen_futures::JsFuture;
use web_sys::{DragEvent, Event, File, FileList};

use super::{
    decode::{self, Unmarked},
    preview,
};
use crate::{
    grid::{
        paste::{
            self,
            names::Names,
            plan::{Origin, Plan},
        },
        sheet::{Sheet, target_of},
    },
    notice::{self, live, nothing},
    words::Phrase,
};

pub(super) fn button(sheet: Sheet) -> AnyView {
    live(move || if sheet.can_add.get() { untrack(|| offer(sheet)) } else { nothing() })
}

fn offer(sheet: Sheet) -> AnyView {
    let hear = move |event: Event| untrack(|| on_drag(sheet, event.unchecked_ref()).unwrap_or(()));
    StoredValue::new_local(
        ["dragover", "drop"].map(|name| Listener::new(name, true, Box::new(hear))),
    );
    let input = NodeRef::<Input>::new();
    let choose = move || input.get_untracked().iter().for_each(|input| input.click());
    let chosen = move |_| {
        let Some(input) = input.get_untracked() else { return };
        input.files().iter().for_each(|files| take(sheet, files));
        // The same file may be chosen again.
        input.set_value("");
    };
    view! {
        {notice::button(sheet.settings.word(Phrase::Import), Box::new(choose))}
        <input type="file" accept=".csv,.tsv,.tab,.txt,text/csv,text/tab-separated-values,text/plain" hidden node_ref=input on:change=chosen />
    }
    .into_any()
}

fn on_drag(sheet: Sheet, event: &DragEvent) -> Option<()> {
    let (grid, data) = (sheet.scroller.try_get()??.parent_element()?, event.data_transfer()?);
    if grid.contains(target_of(event).as_deref()) && data.types().includes(&"Files".into(), 0) {
        // The browser would leave the page for the file.
        event.prevent_default();
        if event.type_() == "drop" && sheet.dialog.get().is_none() {
            take(sheet, &data.files()?);
        }
    }
    Some(())
}

fn take(sheet: Sheet, files: &FileList) {
    sheet.remark.set(String::new());
    match files.get(0) {
        _ if files.length() > 1 => sheet.say(Phrase::OneFile, &[]),
        Some(file) if paste::admits(sheet, file.size() as usize) => {
            spawn(Box::pin(read(sheet, file)))
        }
        _ => {}
    }
}

async fn read(sheet: Sheet, file: File) {
    let bytes =
        JsFuture::from(file.array_buffer()).await.map(|it| js_sys::Uint8Array::new(&it).to_vec());
    if !sheet.is_gone() {
        let outcome =
            bytes.map_err(|_| Phrase::Unreadable).and_then(|bytes| untrack(|| start(sheet, bytes)));
        outcome.unwrap_or_else(|reason| sheet.say(reason, &[&file.name()]));
    }
}

fn start(sheet: Sheet, bytes: Vec<u8>) -> Result<(), Phrase> {
    let evident = decode::evident(&bytes);
    let encoding = evident.unwrap_or_else(|| decode::usual_for(sheet.settings.locale().language()));
    let text = decode::decode(&bytes, encoding).ok_or(Phrase::NotText)?;
    let plan = Plan::new(sheet, paste::end_of(sheet), &text, Origin::File);
    if plan.lines().next().is_none() {
        return Err(Phrase::NothingToImport);
    }
    let unmarked = evident.is_none().then(|| Unmarked { bytes: bytes.into(), encoding });
    let go_on = move |plan: Plan, names| match unmarked.is_some() || plan.is_doubtful(&names) {
        true => preview::open(plan, names, unmarked),
        false => paste::enter(plan, names),
    };
    if paste::is_within_limit(&plan) {
        paste::look_up(plan, Names::default(), Box::new(go_on));
    }
    Ok(())
}
