//! What a server said about rows. Every reply takes this form on its way to the store.

use std::{
    collections::BinaryHeap,
    hash::{Hash, Hasher},
    ops::Range,
    rc::Rc,
};

use crate::model::{
    marks::Marks,
    shape::{Col, Member, Table},
    value::{Key, Value},
};

/// Some or all of one row.
pub struct RowData {
    pub(crate) table: Rc<Table>,
    pub(crate) key: Key,
    pub(crate) etag: Option<String>,
    pub(crate) cells: Vec<(Col, Value)>,
    /// The records behind references whose fields the graph asks for.
    pub(crate) linked: Vec<(Col, RowData)>,
    pub(crate) lists: Vec<(Col, RowList)>,
    /// The server mentioned a change that it did not spell out, so the row has to be read.
    pub(crate) incomplete: bool,
    pub(crate) marks: Option<Rc<Marks>>,
}

/// A page of rows.
#[derive(Default)]
pub struct RowList {
    pub(crate) rows: Vec<RowData>,
    pub(crate) next_link: Option<String>,
    pub(crate) count: Option<u64>,
    /// Which rows they are, if the collection is paged.
    pub(crate) window: Option<Window>,
}

/// The part of a paged collection that was read.
#[derive(Clone)]
pub(crate) struct Window {
    /// The positions that were asked for.
    pub span: Range<usize>,
    /// How many of the rows stand there. The others were asked for by their keys.
    pub listed: usize,
}

/// One entry of a change feed.
pub enum Change {
    /// A row that the draft gained.
    Insert(RowData),
    /// New values for a row.
    Update(RowData),
    /// A row that the draft lost.
    Delete(Rc<Table>, Key),
}

impl RowList {
    /// Sorts upwards by these columns, with empty cells first. Equal rows keep their order.
    pub(crate) fn sort_by(&mut self, columns: &[Col]) {
        let rank = |row: &RowData, col: Col| match row.cell(col).filter(|value| !value.is_null()) {
            Some(value) if value.number().is_none() => (None, value.to_string()),
            value => (value.and_then(Value::number), String::new()),
        };
        let ranks = |row| columns.iter().map(|col| rank(row, *col)).collect::<Vec<_>>();
        // A heap sorts in a fraction of the code that the slice's own sort adds to a download.
        let heap: BinaryHeap<_> = self.rows.iter().map(ranks).zip(0_usize..).collect();
        let mut rows: Vec<_> = self.rows.drain(..).map(Some).collect();
        self.rows.extend(heap.into_sorted_vec().iter().filter_map(|(_, at)| rows[*at].take()));
    }
}

impl RowData {
    pub(crate) fn new(table: Rc<Table>, key: Key) -> Self {
        let (cells, linked, lists) = Default::default();
        Self { table, key, etag: None, cells, linked, lists, incomplete: false, marks: None }
    }

    pub(crate) fn cell(&self, col: Col) -> Option<&Value> {
        self.cells.iter().find(|(known, _)| *known == col).map(|(_, value)| value)
    }

    /// The record that these references lead to.
    pub(crate) fn behind(&self, hops: &[&Member]) -> Option<&Self> {
        hops.iter().try_fold(self, |row, hop| {
            row.linked.iter().find(|(col, _)| *col == hop.col).map(|(_, row)| row)
        })
    }

    /// Whether it was read from a stored draft.
    pub(crate) fn is_twin(&self) -> bool {
        self.marks.as_ref().is_some_and(|marks| marks.is_draft)
    }

    pub(crate) fn title(&self) -> Option<String> {
        let (col, _) = self.table.find(self.table.schema.title.as_ref()?)?;
        self.cell(col).filter(|title| !title.is_null()).map(Value::to_string)
    }

    /// Visits this row and every row beneath it.
    pub(crate) fn walk<'a>(&'a self, visit: &mut dyn FnMut(&'a RowData)) {
        self.walk_through(true, visit);
    }

    fn walk_through<'a>(&'a self, windows: bool, visit: &mut dyn FnMut(&'a RowData)) {
        visit(self);
        let lists = self.lists.iter().filter(|(_, list)| windows || list.window.is_none());
        let rows = self.linked.iter().map(|(_, row)| row).chain(lists.flat_map(|it| &it.1.rows));
        rows.for_each(|row| row.walk_through(windows, visit));
    }

    /// Differs, in practice, whenever any value does. The order of rows does not count, nor do the
    /// rows of a paged collection, since no two reads need bring the same.
    pub(crate) fn fingerprint(&self) -> u64 {
        let mut sum = 0_u64;
        self.walk_through(false, &mut |row| {
            let mut hasher = std::hash::DefaultHasher::new();
            // Having a stored draft may itself change a record's ETag and its flags.
            let is_steady = row.marks.is_none();
            (&row.key, row.etag.as_ref().filter(|_| is_steady)).hash(&mut hasher);
            for (col, value) in
                row.cells.iter().filter(|it| is_steady || !row.table.field(it.0).read_only)
            {
                let hasher = &mut hasher;
                match (value, value.number()) {
                    (Value::Reference(reference), _) => (col, &reference.key).hash(hasher),
                    (Value::Multilingual(texts), _) => {
                        texts.iter().for_each(|text| (col, text).hash(hasher))
                    }
                    (Value::Text(text), _) => (col, text).hash(hasher),
                    (Value::Date(date), _) => (col, date).hash(hasher),
                    (Value::Guid(id), _) => (col, id).hash(hasher),
                    (_, Some(number)) => (col, number.serialize(), value.unit()).hash(hasher),
                    _ => (col, value.to_string()).hash(hasher),
                }
            }
            sum = sum.wrapping_add(hasher.finish());
        });
        sum
    }
}
