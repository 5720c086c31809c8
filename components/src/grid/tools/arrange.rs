//! Lets the user resize, hide, reorder and freeze columns: in a dialog, and by dragging a heading's edge.

use std::{cell::Cell, sync::Arc};

use leptos::{html::Button, prelude::*};
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, KeyboardEvent, MouseEvent, PointerEvent};

use super::arrangement::{Arrangement, Entry, MOST_FROZEN, WIDTHS, id_of};
use crate::{
    grid::{
        column::Column,
        modal::{Kind, Modal},
        sheet::Sheet,
    },
    locale::plain,
    notice::{self, live_text, nothing, primary},
    task::effect,
    words::Phrase,
};

thread_local! {
    /// For the grid that is built after Apply: whether the arrangement was stored.
    static APPLIED: Cell<Option<bool>> = const { Cell::new(None) };
}

fn name_of(sheet: Sheet) -> String {
    sheet.layout().tools.arrangement.as_ref().map(|it| it.name.clone()).unwrap_or_default()
}

fn current(sheet: Sheet) -> Arrangement {
    let layout = sheet.layout();
    Arrangement::load(&name_of(sheet)).fitted(layout.columns.iter().chain(&layout.hidden))
}

pub(super) fn button(sheet: Sheet) -> AnyView {
    sheet.settings.style("lds-arrange", include_str!("arrange.css"));
    let (button, applied) = (NodeRef::<Button>::new(), APPLIED.take());
    if applied == Some(false) {
        sheet.say(Phrase::NotRemembered, &[]);
    }
    effect(move || drop(button.get().filter(|_| applied.is_some()).map(|it| it.focus())));
    freeze(sheet, if sheet.layout().has_cards { 0 } else { current(sheet).frozen });
    let open = move |_| sheet.dialog.set(Some(Arc::new(move || dialog(sheet, button))));
    view! { <button type="button" class="lds-button" aria-haspopup="dialog" node_ref=button on:click=open>{sheet.settings.word(Phrase::Columns)}</button> }
        .into_any()
}

/// A grid scrolls sideways only with each column at its least width, so those widths place the frozen ones.
fn freeze(sheet: Sheet, count: usize) {
    effect(move || {
        let Some(scroller) = sheet.scroller.get().filter(|_| count > 0) else { return };
        let (style, mut start, mut numbers) = (HtmlElement::style(&scroller), 0, Vec::new());
        for (number, pixels) in (1..=count).zip(sheet.pixels()) {
            let _ = style.set_property(&format!("--lds-start-{number}"), &format!("{start}px"));
            numbers.push(number.to_string());
            start += pixels;
        }
        let _ = style.set_property("scroll-padding-inline-start", &format!("{start}px"));
        let _ = scroller.set_attribute("data-frozen", &numbers.join(" "));
    });
}

pub(super) fn grip(sheet: Sheet, at: usize) -> AnyView {
    let Some(id) = sheet.layout().columns.get(at).and_then(id_of).map(String::from) else {
        return nothing();
    };
    // Where the heading's far edge is.
    let anchor = StoredValue::new(None::<f64>);
    let start = move |event: PointerEvent| {
        let grip: Element = event_target(&event);
        let Some(heading) = grip.parent_element().map(|it| it.get_bounding_client_rect()) else {
            return;
        };
        let is_at_right = f64::from(event.client_x()) > (heading.left() + heading.right()) / 2.0;
        anchor.set_value(Some(if is_at_right { heading.left() } else { heading.right() }));
        let _ = grip.set_pointer_capture(event.pointer_id());
        event.prevent_default();
    };
    let drag = move |event: PointerEvent| {
        if let Some(anchor) = anchor.get_value() {
            let width = (f64::from(event.client_x()) - anchor).abs() as u32;
            sheet
                .widths
                .update(|widths| widths[at] = Some(width.clamp(*WIDTHS.start(), *WIDTHS.end())));
        }
    };
    let end = move |_| {
        anchor.set_value(None);
        let (mut arrangement, width) = (current(sheet), sheet.widths.get_untracked()[at]);
        arrangement
            .entries
            .iter_mut()
            .filter(|entry| entry.id == id)
            .for_each(|entry| entry.width = width);
        if !arrangement.store(&name_of(sheet)) {
            sheet.say(Phrase::NotRemembered, &[]);
        }
    };
    view! { <span class="lds-grip" on:pointerdown=start on:pointermove=drag on:lostpointercapture=end /> }.into_any()
}

/// A column in the dialog.
#[derive(Clone)]
struct Line {
    id: String,
    is_hidden: RwSignal<bool>,
    width: RwSignal<String>,
}

impl Line {
    fn entry(&self) -> Option<Entry> {
        let width = match plain(&self.width.get()) {
            text if text.is_empty() => None,
            text => Some(text.parse().ok().filter(|width| WIDTHS.contains(width))?),
        };
        Some(Entry { id: self.id.clone(), width, is_hidden: self.is_hidden.get() })
    }
}

fn dialog(sheet: Sheet, opener: NodeRef<Button>) -> AnyView {
    let (Arrangement { frozen, entries }, settings) = (current(sheet), sheet.settings);
    let modal = Modal::new(sheet, Box::new(move || drop(opener.get().map(|it| it.focus()))));
    let line = |Entry { id, width, is_hidden }| Line {
        id,
        is_hidden: RwSignal::new(is_hidden),
        width: RwSignal::new(width.map(|it| it.to_string()).unwrap_or_default()),
    };
    let lines = RwSignal::new(entries.into_iter().map(line).collect::<Vec<_>>());
    let (frozen, fault) = (RwSignal::new(frozen), RwSignal::new(String::new()));
    let finish = move |arrangement: Arrangement| {
        APPLIED.set(Some(arrangement.store(&name_of(sheet))));
        modal.close();
        sheet.layout().again.notify();
    };
    let apply =
        move || {
            untrack(|| match lines.get().iter().map(Line::entry).collect::<Option<Vec<_>>>() {
                None => fault.set(settings.say(
                    Phrase::BadWidth,
                    &[&WIDTHS.start().to_string(), &WIDTHS.end().to_string()],
                )),
                Some(entries) if entries.iter().all(|it| it.is_hidden) => {
                    fault.set(settings.say(Phrase::OneColumn, &[]))
                }
                Some(entries) => finish(Arrangement { frozen: frozen.get(), entries }),
            })
        };
    let on_key = move |event: KeyboardEvent| {
        if event.key() == "Enter"
            && event_target::<Element>(&event).matches("input,select") == Ok(true)
        {
            event.prevent_default();
            apply();
        }
    };
    let items: Vec<_> = lines.get().into_iter().map(|line| item(sheet, lines, line)).collect();
    let option = |count: usize| {
        view! { <option selected=count == frozen.get()>{count.to_string()}</option> }.into_any()
    };
    let options: Vec<_> = (0..=MOST_FROZEN).map(option).collect();
    let content = view! {
        <div class="lds-arrange" on:keydown=on_key>
            <ul>{items}</ul>
            <label>
                <span>{settings.word(Phrase::FrozenColumns)}</span>
                <span class="lds-control">
                    <select on:change=move |event| frozen.set(event_target_value(&event).parse().unwrap_or(0))>{options}</select>
                </span>
            </label>
            <p role="alert">{live_text(fault.into())}</p>
        </div>
    };
    let answers = vec![
        notice::button(
            settings.word(Phrase::Reset),
            Box::new(move || finish(Arrangement::default())),
        ),
        modal.cancel_button(),
        primary(settings.word(Phrase::Apply), NodeRef::new(), Box::new(apply)),
    ];
    modal.view(Kind::Form, settings.word(Phrase::Columns), content.into_any(), answers)
}

fn item(sheet: Sheet, lines: RwSignal<Vec<Line>>, Line { id, is_hidden, width }: Line) -> AnyView {
    let layout = sheet.layout();
    let column = layout.columns.iter().chain(&layout.hidden).find(|it| id_of(it) == Some(&id));
    let label = column.and_then(Column::heading).unwrap_or("").to_owned();
    let say = |phrase| sheet.settings.say(phrase, &[&label]);
    // The neighbour moves, so that the button keeps focus.
    let mover = |phrase, sign: &'static str, is_up: bool| {
        let id = id.clone();
        let shift = move |button: Element| {
            let (item, at) =
                (button.closest("li").ok()??, lines.get().iter().position(|it| it.id == id)?);
            match is_up {
                true => {
                    item.after_with_node_1(item.previous_element_sibling()?.unchecked_ref()).ok()?
                }
                false => {
                    item.before_with_node_1(item.next_element_sibling()?.unchecked_ref()).ok()?
                }
            }
            lines.try_update(|lines| lines.swap(at, if is_up { at - 1 } else { at + 1 }))
        };
        let click = move |event: MouseEvent| untrack(|| shift(event_target(&event)).unwrap_or(()));
        view! { <button type="button" class="lds-button" aria-label=say(phrase) title=say(phrase) on:click=click>{sign}</button> }.into_any()
    };
    let (up, down) =
        (mover(Phrase::MoveColumnUp, "↑", true), mover(Phrase::MoveColumnDown, "↓", false));
    let (show, width_of) = (say(Phrase::ShowColumn), say(Phrase::WidthOf));
    view! {
        <li>
            <label class="lds-check">
                <input type="checkbox" aria-label=show checked=!is_hidden.get()
                    on:change=move |event| is_hidden.set(!event_target_checked(&event)) />
                {label}
            </label>
            <span class="lds-control">
                <input type="text" inputmode="numeric" aria-label=width_of value=width.get()
                    placeholder=column.map(|it| it.pixels().to_string()) on:input=move |event| width.set(event_target_value(&event)) />
            </span>
            {up}{down}
        </li>
    }
    .into_any()
}
