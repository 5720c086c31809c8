//! Puts a table of texts into cells, as one step for Undo.
//!
//! Each text is read as if it were typed: a bad one stays in its cell, flagged, and the others apply.

use leptos::prelude::*;
use leptos_dataset::{
    DataSet, FieldKind, Value,
    internal::{record, spawn},
};

use super::{
    column::Column,
    sheet::{Block, Sheet},
};
use crate::{
    allowed,
    binding::look,
    lookup::{self, Candidate},
    words::{Word, Words},
};

const MOST_ROWS: usize = 10_000;

struct Paste {
    sheet: Sheet,
    table: Vec<Vec<String>>,
    /// The rows that exist. The table's others are added.
    rows: Vec<DataSet>,
    columns: Vec<Column>,
    /// What each name in a picked column stands for: column, name and value.
    records: Vec<(usize, String, Result<Candidate, String>)>,
}

pub(super) fn clear(sheet: Sheet, block: Block) {
    paste(sheet, block, vec![vec![String::new()]]);
}

/// A single text fills the whole block. A table starts at its first cell.
pub(super) fn paste(sheet: Sheet, block: Block, mut table: Vec<Vec<String>>) {
    if !sheet.is_editable() {
        return;
    }
    if table.len() == 1 && table[0].len() == 1 {
        table = vec![
            vec![table[0][0].clone(); block.columns.clone().count()];
            block.rows.clone().count()
        ];
    }
    if table.len() > MOST_ROWS {
        return sheet
            .remark
            .set(sheet.settings.say(Word::PasteTooLarge, &[&MOST_ROWS.to_string()]));
    }
    let rows: Vec<_> =
        (*block.rows.start()..).map_while(|at| sheet.row(at)).take(table.len()).collect();
    let columns: Vec<_> =
        sheet.layout().columns.iter().skip(*block.columns.start()).cloned().collect();
    let room = |at| if at < rows.len() || sheet.can_add.get() { columns.len() } else { 0 };
    let beyond =
        table.iter_mut().enumerate().flat_map(|(at, row)| row.split_off(room(at).min(row.len())));
    sheet.remark.set(match beyond.filter(|text| !text.is_empty()).count() {
        0 => String::new(),
        count => sheet.settings.say(Word::PasteTooWide, &[&count.to_string()]),
    });
    let mut paste = Paste { sheet, table, rows, columns, records: Vec::new() };
    paste.list_names();
    if paste.records.is_empty() {
        paste.apply()
    } else {
        spawn(Box::pin(paste.look_up_and_apply()))
    }
}

impl Paste {
    fn list_names(&mut self) {
        let is_picked = |column: &Column| {
            let is_limited = column.field.as_deref().is_some_and(allowed::is_limited);
            column.is_writable() && (column.kind() == FieldKind::Reference || is_limited)
        };
        for (at, name) in self.table.iter().flat_map(|row| row.iter().enumerate()) {
            if is_picked(&self.columns[at])
                && !name.trim().is_empty()
                && self.record(at, name).is_none()
            {
                self.records.push((at, name.clone(), Err(String::new())));
            }
        }
    }

    fn record(&self, at: usize, name: &str) -> Option<Result<Candidate, String>> {
        self.records
            .iter()
            .find(|known| known.0 == at && known.1 == name)
            .map(|known| known.2.clone())
    }

    /// Names are looked up first, so that the cells apply in order: a product before its price.
    async fn look_up_and_apply(mut self) {
        let (Some(first), Some((at, name, _))) =
            (self.rows.first().copied(), self.records.first().cloned())
        else {
            return;
        };
        let Some((engine, handle)) = record(first).filter(|_| !self.sheet.is_gone()) else {
            return;
        };
        let (words, path) =
            (untrack(|| self.sheet.settings.words()), self.columns[at].path.clone());
        // Until then this text holds Save back, and Escape or Discard drops the paste with it.
        engine.type_text(handle, &path, name.clone(), Err(words.say(Word::Loading, &[])));
        let is_dropped =
            || engine.is_writable(handle, &path) && engine.typed_text(handle, &path).is_none();
        for (at, name, meaning) in &mut self.records {
            *meaning = find(first, &self.columns[*at], name, &words).await;
            if self.sheet.is_gone() || is_dropped() {
                return;
            }
        }
        engine.drop_text(handle, &path);
        untrack(|| self.apply());
    }

    fn apply(&self) {
        let layout = self.sheet.layout();
        layout.owner.client().group_edits(|| {
            for (at, texts) in self.table.iter().enumerate() {
                let is_blank = texts.iter().all(|text| text.trim().is_empty());
                let added = || {
                    (!is_blank).then(|| layout.owner.collection(&layout.path).add().ok()).flatten()
                };
                let Some(row) = self.rows.get(at).copied().or_else(added) else { continue };
                // In a new row, an empty cell is left for the server to fill.
                let is_wanted =
                    |(_, text): &(usize, &String)| at < self.rows.len() || !text.is_empty();
                texts
                    .iter()
                    .enumerate()
                    .filter(is_wanted)
                    .for_each(|(at, text)| self.put(row, at, text));
            }
        });
    }

    fn put(&self, row: DataSet, at: usize, text: &str) {
        let (column, settings) = (&self.columns[at], self.sheet.settings);
        let (Some((engine, handle)), Some(field)) = (record(row), &column.field) else { return };
        let current = row.try_get(&column.path).unwrap_or_default();
        if matches!(current, Value::Unsupported(_))
            || look(row, &column.path, field).is_hidden()
            || (text.is_empty() && field.kind() == FieldKind::Password)
        {
            return;
        }
        let text = if field.kind() == FieldKind::MultilineText {
            text.into()
        } else {
            text.replace('\n', " ")
        };
        let confirmed = engine.confirmed_value(handle, &column.path);
        let meaning = settings.locale().read(field, &text, &current, &confirmed, &settings.words());
        let meaning = match meaning.map_err(|reason| self.record(at, &text).unwrap_or(Err(reason)))
        {
            Err(Ok(Candidate { listed: Some(choice), .. })) => {
                return engine.choose(handle, &column.path, &choice);
            }
            Err(found) => found.map(|found| found.value),
            Ok(value) => Ok(value),
        };
        engine.type_text(handle, &column.path, text, meaning);
        engine.enter_text(handle, &column.path);
    }
}

async fn find(
    row: DataSet,
    column: &Column,
    name: &str,
    words: &Words,
) -> Result<Candidate, String> {
    let Some(set) = column.field.as_ref().and_then(|field| field.target()) else {
        return allowed::find(row, &column.path, name, words).await;
    };
    let records = lookup::records(row.client(), set, None, name, 0).await;
    let found = records.map_err(|error| error.to_string())?.found;
    let meant = lookup::sure_match(&found, name).map(|at| found[at].clone());
    meant.ok_or_else(|| words.say(Word::NotAChoice, &[name]))
}
