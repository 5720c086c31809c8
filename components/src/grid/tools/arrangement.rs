//! How the user has arranged a grid's columns, and its stored form.
//!
//! The stored text is a line with the format's version, 1, and the number of frozen columns; then a
//! line for each column, in order: its width or nothing, `hidden` or nothing, and its path or label.
//! Tabs separate them. Anything else is passed over, and the grid looks as the app made it.

use std::{cell::RefCell, ops::RangeInclusive};

use leptos::prelude::window;

use crate::grid::column::Column;

pub(super) const WIDTHS: RangeInclusive<u32> = 40..=1000;
pub(super) const MOST_FROZEN: usize = 3;

thread_local! {
    /// What the browser refused to store, by its name. It holds until the page goes.
    static UNSTORED: RefCell<Vec<(String, String)>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    pub id: String,
    pub width: Option<u32>,
    pub is_hidden: bool,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Arrangement {
    pub frozen: usize,
    pub entries: Vec<Entry>,
}

/// Row actions have none, and stay last.
pub(super) fn id_of(column: &Column) -> Option<&str> {
    Some(&*column.path).filter(|path| !path.is_empty()).or(column.heading())
}

fn key(name: &str) -> String {
    format!("leptos-dataset-columns:{name}")
}

impl Arrangement {
    pub fn load(name: &str) -> Self {
        let unstored =
            UNSTORED.with_borrow(|all| all.iter().find(|it| it.0 == name).map(|it| it.1.clone()));
        let text =
            unstored.or_else(|| window().local_storage().ok()??.get_item(&key(name)).ok()?);
        text.and_then(|text| Self::read(&text)).unwrap_or_default()
    }

    fn read(text: &str) -> Option<Self> {
        let mut lines = text.lines();
        let frozen = lines.next()?.strip_prefix("1\t")?.parse::<usize>().ok()?.min(MOST_FROZEN);
        let entry = |line: &str| {
            let ((width, rest), usable) =
                (line.split_once('\t')?, |width: &u32| WIDTHS.contains(width));
            let (hidden, id) = rest.split_once('\t')?;
            Some(Entry {
                id: id.into(),
                width: width.parse().ok().filter(usable),
                is_hidden: hidden == "hidden",
            })
        };
        Some(Self { frozen, entries: lines.filter_map(entry).collect() })
    }

    /// `false` if the browser refused it.
    pub fn store(&self, name: &str) -> bool {
        let mut text = format!("1\t{}", self.frozen);
        for Entry { id, width, is_hidden } in &self.entries {
            let width = width.map(|width| width.to_string()).unwrap_or_default();
            text += &format!("\n{width}\t{}\t{id}", if *is_hidden { "hidden" } else { "" });
        }
        let storage = window().local_storage().ok().flatten();
        let is_stored = storage.is_some_and(|storage| storage.set_item(&key(name), &text).is_ok());
        UNSTORED.with_borrow_mut(|all| {
            all.retain(|it| it.0 != name);
            all.extend((!is_stored).then(|| (name.into(), text)));
        });
        is_stored
    }

    /// Has an entry for each of the columns and for no other. One that the app has added since
    /// follows the column that it follows there.
    pub fn fitted<'a>(mut self, columns: impl Iterator<Item = &'a Column>) -> Self {
        let (ids, mut next): (Vec<_>, _) = (columns.filter_map(id_of).collect(), 0);
        self.entries.retain(|entry| ids.contains(&&*entry.id));
        for id in ids {
            let known = self.entries.iter().position(|entry| entry.id == id);
            if known.is_none() {
                self.entries.insert(next, Entry { id: id.into(), width: None, is_hidden: false });
            }
            next = known.unwrap_or(next) + 1;
        }
        self
    }
}

pub(super) fn apply(name: &str, columns: &mut Vec<Column>) -> Vec<Column> {
    let Arrangement { entries, .. } = Arrangement::load(name).fitted(columns.iter());
    let (mut rest, mut hidden) = (std::mem::take(columns), Vec::new());
    let any_shows = entries.iter().any(|entry| !entry.is_hidden);
    for entry in entries {
        for mut column in rest.extract_if(.., |column| id_of(column) == Some(&entry.id)) {
            column.own_width = entry.width;
            if entry.is_hidden && any_shows { hidden.push(column) } else { columns.push(column) }
        }
    }
    columns.append(&mut rest);
    hidden
}
