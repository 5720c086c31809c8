//! Query options, and the rows that they pick.

mod allowed;
pub mod expression;
mod filter;
pub mod page;
pub mod path;
mod search;
mod subject;
mod tokens;

use std::{cmp::Ordering, sync::Arc};

use expression::{Evaluator, Expression};
use path::{Item, Path};
use percent_encoding::percent_decode_str;
use search::Search;
pub use subject::Subject;

use super::{
    model::{Navigation, TypeId},
    store::Row,
    value::Value,
};

pub type Options = Vec<(String, String)>;

/// A plus reads as a space, as it does on the products' web servers.
pub fn options(query: &str) -> Options {
    let decode =
        |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into();
    form_pairs(query.split('&'), decode)
}

fn form_pairs<'a>(items: impl IntoIterator<Item = &'a str>, decode: fn(&str) -> String) -> Options {
    let pairs = items
        .into_iter()
        .filter(|it| !it.is_empty())
        .map(|it| it.split_once('=').unwrap_or((it, "")));
    pairs.map(|(name, value)| (decode(name), decode(value))).collect()
}

pub struct Expansion<'m> {
    /// The type that has the navigation, which may derive from that of the rows.
    holder: TypeId,
    navigation: &'m Navigation,
    query: Query<'m>,
}

impl<'m> Expansion<'m> {
    pub fn holder(&self) -> TypeId {
        self.holder
    }

    pub fn navigation(&self) -> &'m Navigation {
        self.navigation
    }

    pub fn query(&self) -> &Query<'m> {
        &self.query
    }
}

#[derive(Default)]
pub struct Query<'m> {
    /// Empty for every property.
    select: Vec<Path<'m>>,
    expand: Vec<Expansion<'m>>,
    filter: Option<Expression<'m>>,
    search: Option<Search>,
    /// Each with whether it is descending.
    order_by: Vec<(Expression<'m>, bool)>,
    top: Option<usize>,
    skip: usize,
    count: bool,
    given: Vec<String>,
}

impl<'m> Query<'m> {
    pub fn has(&self, option: &str) -> bool {
        self.given.iter().any(|given| given == option)
    }

    pub fn select(&self) -> &[Path<'m>] {
        &self.select
    }

    pub fn expand(&self) -> &[Expansion<'m>] {
        &self.expand
    }

    /// Those at every level.
    pub fn expansions(&self) -> Vec<&Expansion<'m>> {
        self.expand.iter().flat_map(|it| [vec![it], it.query.expansions()].concat()).collect()
    }

    /// How many levels it expands.
    pub fn depth(&self) -> usize {
        self.expand.iter().map(|it| it.query.depth() + 1).max().unwrap_or_default()
    }

    pub fn counts(&self) -> bool {
        self.count
    }

    /// The rows that it asks for, and how many there are without `$skip` and `$top`.
    pub fn arrange(&self, rows: Vec<Arc<Row>>, evaluator: &Evaluator) -> (Vec<Arc<Row>>, usize) {
        let value = |it, row: &Arc<Row>| evaluator.value(it, &[Item::Row(row.clone())]);
        let admitted = rows.into_iter().filter(|row| {
            self.search.as_ref().is_none_or(|search| search.finds(row.record()))
                && self.filter.as_ref().is_none_or(|it| value(it, row) == Value::Boolean(true))
        });
        let keys =
            |row: &_| self.order_by.iter().map(|(key, _)| value(key, row)).collect::<Vec<_>>();
        let mut keyed: Vec<_> = admitted.map(|row| (keys(&row), row)).collect();
        keyed.sort_by(|(left, _), (right, _)| {
            let columns = self.order_by.iter().zip(left.iter().zip(right));
            columns.fold(Ordering::Equal, |order, ((_, descending), (left, right))| {
                order.then(if *descending { right.cmp(left) } else { left.cmp(right) })
            })
        });
        let count = keyed.len();
        let asked = keyed.into_iter().skip(self.skip).take(self.top.unwrap_or(usize::MAX));
        (asked.map(|(_, row)| row).collect(), count)
    }
}
