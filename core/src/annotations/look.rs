//! How a field looks in one row: whether it shows, whether it can be written, and its text.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::{
    Place,
    cells::{is_named_by, reach},
    hints::{Arrangement, Hints, anchored},
};
use crate::{
    model::{
        change::RowData, edit::Cell, operation::AllowedValue, schema::Field, shape::Shape,
        value::Value,
    },
    store::Topic,
};

/// Past this many cells, what is known of their texts is dropped and learnt again.
const REMEMBERED: usize = 100_000;

/// What annotations make of a field in one row.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Look {
    is_hidden: bool,
    is_mandatory: bool,
    is_read_only: bool,
    text: Option<String>,
    arrangement: Arrangement,
}

impl Look {
    /// Whether it is left out.
    pub fn is_hidden(&self) -> bool {
        self.is_hidden
    }

    /// Whether the server will ask for a value.
    pub fn is_mandatory(&self) -> bool {
        self.is_mandatory
    }

    pub(crate) fn revealed(self) -> Self {
        Self { is_hidden: false, ..self }
    }

    pub(crate) fn is_read_only(&self) -> bool {
        self.is_read_only
    }

    /// The text that goes with the value.
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// The shown value together with its text.
    pub fn arrange(&self, code: String) -> String {
        match (&self.text, self.arrangement) {
            (Some(text), Arrangement::First) if *text != code => format!("{text} ({code})"),
            (Some(text), Arrangement::Last) if *text != code => format!("{code} ({text})"),
            (Some(text), Arrangement::Only) => text.clone(),
            _ => code,
        }
    }
}

/// A code and the text that it had.
type Pair = (Value, String);

#[derive(Default)]
struct Texts {
    /// The code that each cell held when its text last changed.
    served: RefCell<FxHashMap<Cell, Pair>>,
    picked: RefCell<FxHashMap<Cell, Pair>>,
}

fn control(hints: &Hints, read: &dyn Fn(&String) -> Option<Value>) -> Look {
    let level = hints.control.as_ref().and_then(read).unwrap_or_default().to_string();
    let is_inapplicable = matches!(&*level, "0" | "Inapplicable" | "Hidden");
    Look {
        is_hidden: is_inapplicable || hints.hidden.as_ref().and_then(read) == Some(true.into()),
        is_mandatory: matches!(&*level, "7" | "Mandatory"),
        is_read_only: is_inapplicable || matches!(&*level, "1" | "ReadOnly"),
        text: None,
        arrangement: hints.arrangement.unwrap_or_default(),
    }
}

pub(super) fn at(hints: &Hints, place: &Place<'_>) -> Look {
    let Place { store, shape, field, cell, track, .. } = *place;
    let read = |path: &String| {
        let path = anchored(&shape.table.schema, field, path)?;
        Some(store.shown(reach(store, cell.0, &path, track)?))
    };
    let look = Look { text: text(hints, place), ..control(hints, &read) };
    track(Topic::Typed(cell.0, cell.1));
    match store.typed(cell) {
        // The editor stays until the user enters the text or drops it.
        Some(_) => Look { is_mandatory: look.is_mandatory, ..Look::default() },
        None => look,
    }
}

fn text(hints: &Hints, place: &Place<'_>) -> Option<String> {
    let Place { store, shape, field, cell, track, .. } = *place;
    let path = anchored(&shape.table.schema, field, hints.shown_text()?)?;
    track(Topic::Cell(cell.0, cell.1));
    let (code, texts) = (store.shown(cell), place.library.memory::<Texts>()?);
    let served = reach(store, cell.0, &path, track).and_then(|at| {
        let text = store.shown(at).to_string();
        let is_current = is_named_by(store, (cell.0, &shape.table), &path, (field, &code))
            .unwrap_or_else(|| texts.code_of(cell, store.confirmed(cell), &text).same(&code));
        (is_current && !text.is_empty()).then_some(text)
    });
    let picked = || texts.picked.borrow().get(&cell).filter(|it| it.0.same(&code)).cloned();
    served.or_else(|| Some(picked()?.1)).filter(|_| !code.same(&Value::Null))
}

impl Texts {
    /// A write's reply may confirm a code and leave out its text, so a text belongs to the code
    /// that it came with.
    fn code_of(&self, cell: Cell, confirmed: &Value, text: &str) -> Value {
        let mut served = self.served.borrow_mut();
        if let Some((code, _)) = served.get(&cell).filter(|(_, known)| known == text) {
            return code.clone();
        }
        if served.len() == REMEMBERED {
            served.clear();
        }
        served.insert(cell, (confirmed.clone(), text.into()));
        confirmed.clone()
    }
}

pub(super) fn note_choice(place: &Place<'_>, choice: &AllowedValue) {
    if let Some(texts) = place.library.memory::<Texts>()
        && choice.text != choice.value.to_string()
    {
        texts.picked.borrow_mut().insert(place.cell, (choice.value.clone(), choice.text.clone()));
    }
}

pub(super) fn in_record(hints: &Hints, shape: &Shape, field: &Field, row: &RowData) -> Look {
    let read = |path: &String| value_in(shape, row, &anchored(&shape.table.schema, field, path)?);
    let has_code = value_in(shape, row, &field.name).is_some_and(|it| !it.same(&Value::Null));
    let text = hints.shown_text().and_then(read).map(|text| text.to_string());
    Look { text: text.filter(|text| has_code && !text.is_empty()), ..control(hints, &read) }
}

pub(super) fn value_in(shape: &Shape, row: &RowData, path: &str) -> Option<Value> {
    let (hops, member) = shape.route(path).ok()?;
    row.behind(&hops)?.cell(member.col).cloned()
}
