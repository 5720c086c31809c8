//! The picker of a reference or an allowed value: an ARIA combobox that searches on the server.

use std::time::Duration;

use leptos::{
    attr::any_attribute::IntoAnyAttribute,
    html::{Div, Input},
    prelude::*,
};
use leptos_dataset::{Filter, Value, internal::Listener};
use web_sys::{Element, HtmlElement, KeyboardEvent, MouseEvent};

use super::{
    new_record::NewRecord,
    options::{Found, Narrowing, Options, Progress},
    text::{boxed, icon},
};
use crate::{
    binding::{Binding, Place},
    built::built,
    focus::is_composing,
    lazy_signal::LazySignal,
    lookup::Candidate,
    notice::{self, live, live_list, nothing},
    task::{SEARCH_DELAY, effect},
    words::Word,
};

/// The list opens upwards if it has less room than this below the field, in pixels.
const ROOM: f64 = 240.0;

/// The built-in editor of a reference. Use it in an editor of your own to narrow the choice.
///
/// ```
/// # use leptos_dataset_ui::prelude::*;
/// let active = |binding| view! { <ReferencePicker binding filter=Filter::eq("Active", true) /> };
/// # let _ = || view! { <PropertyComponent path="Product" editor=active /> };
/// ```
#[component]
pub fn ReferencePicker(
    /// The field, as an [`Editor`](crate::Editor) gets it.
    binding: Binding,
    /// Offers only the records that meet this. It holds for pasted names too.
    #[prop(optional, into)]
    filter: MaybeProp<Filter>,
    /// Offers to make a record that is not found.
    #[prop(optional)]
    create: Option<NewRecord>,
) -> impl IntoView {
    match use_context::<Probe>() {
        Some(Probe(found)) => {
            found.set_value(filter.get_untracked());
            nothing()
        }
        None => {
            picker(binding, Some(LazySignal::new(Signal::derive(move || filter.get()))), create)
        }
    }
}

/// A picker beneath this draws nothing, and tells its filter.
#[derive(Clone, Default)]
struct Probe(ArcStoredValue<Option<Filter>>);

/// The filter of the picker that `draw` makes, if it makes one.
pub(crate) fn filter_of(parent: &Owner, draw: &dyn Fn() -> AnyView) -> Option<Filter> {
    let (owner, probe) = (parent.child(), Probe::default());
    owner.with(|| {
        provide_context(probe.clone());
        // A picker inside a closure is made only as its view is built.
        drop(untrack(|| draw().build()));
    });
    owner.cleanup();
    probe.0.get_value()
}

pub(super) fn picker(binding: Binding, filter: Narrowing, create: Option<NewRecord>) -> AnyView {
    let (options, input) = (Options::new(binding, filter, create), NodeRef::<Input>::new());
    let is_open = Memo::new(move |_| options.found().is_some());
    effect(move || {
        let (Some(input), name) = (input.get(), "aria-activedescendant") else { return };
        let _ = match options.found().and_then(|found| found.active) {
            Some(at) => input.set_attribute(name, &option_id(binding, at)),
            None => input.remove_attribute(name),
        };
    });
    let attributes = view! {
        <{..}
            role="combobox"
            aria-autocomplete="list"
            aria-controls=binding.part_id("list")
            aria-expanded=move || Some(if is_open.get() { "true" } else { "false" })
            on:input=move |event| options.search(event_target_value(&event), SEARCH_DELAY)
            on:keydown=move |event| untrack(|| on_key(options, &event))
            on:blur=move |_| options.close()
        />
    };
    let focus = move || drop(input.get_untracked().map(|input| input.focus()));
    let toggle = move || {
        focus();
        if is_open.get_untracked() { options.close() } else { open(options) }
    };
    let clear = move || {
        focus();
        options.close();
        binding.set(Value::Null);
    };
    let can_clear =
        Memo::new(move |_| !(binding.field().is_required() || binding.value().is_null()));
    let clear = move || {
        if can_clear.get() {
            icon(binding, "lds-icon lds-clear", Word::Clear, Box::new(clear))
        } else {
            nothing()
        }
    };
    let list = move || if is_open.get() { list(options, input) } else { nothing() };
    let after = vec![
        live(clear),
        icon(binding, "lds-icon lds-open", Word::Choose, Box::new(toggle)),
        live(list),
    ];
    boxed(binding, input, vec![attributes.into_any_attr()], after)
}

fn option_id(binding: Binding, at: usize) -> String {
    binding.part_id(&at.to_string())
}

fn open(options: Options) {
    options.search(untrack(|| options.binding.typed()).unwrap_or_default(), Duration::ZERO);
}

fn on_key(options: Options, event: &KeyboardEvent) {
    let binding = options.binding;
    let is_unpicked =
        !options.takes_any_text() && binding.typed().is_some_and(|text| !text.trim().is_empty());
    match (event.key().as_str(), options.found()) {
        _ if is_composing(event) => return,
        // In a grid, the plain arrow goes to the next row.
        ("ArrowDown", None) if event.alt_key() || binding.place() == Place::Form => open(options),
        ("ArrowDown", Some(found)) => steer(options, found.active.map_or(0, |at| at + 1)),
        ("ArrowUp", Some(found)) => {
            steer(options, found.active.map_or(0, |at| at.saturating_sub(1)))
        }
        ("Escape", Some(_)) => options.close(),
        ("Enter", Some(Found { active: Some(at), .. })) => options.pick(at),
        ("Enter", found) if is_unpicked => {
            if found.is_none() {
                open(options);
            }
            options.change(&|found| found.is_awaited = found.progress == Progress::Loading);
        }
        ("Enter", _) => {
            options.close();
            binding.enter();
            return;
        }
        ("Tab", Some(Found { active: Some(at), is_steered: true, candidates, .. }))
            if at < candidates.len() =>
        {
            return options.pick(at);
        }
        _ => return,
    }
    event.prevent_default();
}

fn steer(options: Options, to: usize) {
    let Some(found) = options.found() else { return };
    let count = found.candidates.len() + usize::from(options.creator(&found).is_some());
    options.change(&|found| {
        (found.active, found.is_steered) = (count.checked_sub(1).map(|last| to.min(last)), true)
    });
    if to + 1 >= count {
        options.more();
    }
}

fn list(options: Options, input: NodeRef<Input>) -> AnyView {
    let (binding, popup) = (options.binding, NodeRef::<Div>::new());
    let settings = binding.settings();
    let place = move || {
        let frame = input.try_get_untracked().flatten().and_then(|input| input.parent_element());
        if let (Some(popup), Some(frame)) = (popup.try_get_untracked().flatten(), frame) {
            place(&popup, &frame);
        }
    };
    StoredValue::new_local(
        ["scroll", "resize"].map(|name| Listener::new(name, true, Box::new(move |_| place()))),
    );
    let active = Memo::new(move |_| options.found()?.active);
    effect(move || {
        let Some(popup) = popup.get() else { return };
        // In the top layer, no scrolling ancestor can clip it.
        let _ = popup.show_popover();
        place();
        let option =
            active.get().and_then(|at| document().get_element_by_id(&option_id(binding, at)));
        if let Some(option) = option {
            let (inner, outer) =
                (option.get_bounding_client_rect(), popup.get_bounding_client_rect());
            let beyond =
                (inner.bottom() - outer.bottom()).max(0.0) + (inner.top() - outer.top()).min(0.0);
            popup.scroll_by_with_x_and_y(0.0, beyond);
        }
    });
    let listed = Memo::new(move |_| {
        let Some(found) = options.found() else { return Default::default() };
        let creation = options.creator(&found).map(|it| it.label(settings, &found.text));
        (found.candidates, found.progress, creation)
    });
    let option = move |at: usize, text: String, is_usable: bool| {
        let is_selected = move || Some(if active.get() == Some(at) { "true" } else { "false" });
        view! {
            <div role="option" id=option_id(binding, at) aria-selected=is_selected
                aria-disabled=(!is_usable).then_some("true") on:click=move |_| options.pick(at)>{notice::text(text)}</div>
        }
        .into_any()
    };
    let entries = move || {
        let (candidates, progress, creation) = listed.get();
        let last = match progress {
            Progress::Loading => Some((settings.say(Word::Loading, &[]), false)),
            Progress::HasMore => Some((settings.say(Word::More, &[]), true)),
            Progress::Failed(cause) => Some((settings.say(Word::LoadFailed, &[&cause]), true)),
            Progress::Complete if creation.is_some() => creation.map(|label| (label, true)),
            Progress::Complete => {
                candidates.is_empty().then(|| (settings.say(Word::NoMatches, &[]), false))
            }
        };
        let title = |candidate: &Candidate| (candidate.label_among(&candidates), true);
        let entries = candidates.iter().map(title).chain(last).enumerate();
        entries.map(|(at, (text, is_usable))| option(at, text, is_usable)).collect::<Vec<_>>()
    };
    let on_scroll = move |event| {
        let popup: Element = event_target(&event);
        if popup.scroll_height() - popup.scroll_top() < popup.client_height() + 40 {
            options.more();
        }
    };
    built(view! {
        <div class="lds-options" role="listbox" popover="manual" tabindex="-1" id=binding.part_id("list")
            aria-label=binding.field().label().to_owned() node_ref=popup
            on:mousedown=|event: MouseEvent| event.prevent_default() on:scroll=on_scroll>
            {live_list(entries)}
        </div>
    })
}

fn place(popup: &HtmlElement, frame: &Element) {
    let (frame, page) = (frame.get_bounding_client_rect(), document().document_element());
    let (width, height) =
        page.map_or((0.0, 0.0), |page| (page.client_width().into(), page.client_height().into()));
    let wide = frame.width().max(ROOM).min(width);
    let opens_up = height - frame.bottom() < ROOM && frame.top() > height - frame.bottom();
    let sides = [
        ("top", (!opens_up).then(|| frame.bottom())),
        ("bottom", opens_up.then(|| height - frame.top())),
        ("left", Some(frame.left().min(width - wide).max(0.0))),
        ("right", None),
        ("width", Some(wide)),
        ("max-height", Some(ROOM)),
        ("margin", Some(0.0)),
    ];
    for (side, pixels) in sides {
        let length = pixels.map_or_else(|| "auto".into(), |pixels| format!("{}px", pixels as i32));
        let _ = popup.style().set_property(side, &length);
    }
}
