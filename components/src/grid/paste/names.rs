//! Looks up the names and codes in the columns that take a record or a listed value.

use std::collections::BTreeMap;

use leptos::prelude::*;
use leptos_dataset::{DataSet, Error, FieldKind, Filter, internal::blank};

use super::plan::Plan;
use crate::{
    allowed,
    binding::{Binding, Place},
    editor::Editors,
    editors::picker::filter_of,
    grid::column::Column,
    lookup::{Candidate, Source, fold},
    words::{Word, Words},
};

/// How many names go in one request, and how long they may be together, for the URL's sake.
const BATCH: (usize, usize) = (50, 600);

/// Why a name was not taken.
#[derive(Clone, PartialEq)]
pub(in crate::grid) struct Miss {
    pub reason: String,
    pub near: Option<Box<Candidate>>,
}

pub(in crate::grid) type Finding = Result<Candidate, Miss>;

/// The cells of a column whose pickers have one filter.
#[derive(Clone)]
struct Scope {
    column: usize,
    filter: Option<Filter>,
    /// By the folded name: the name as it was written, and what it was found to be.
    names: BTreeMap<String, (String, Option<Finding>)>,
}

#[derive(Clone, Default)]
pub(in crate::grid) struct Names {
    scopes: Vec<Scope>,
    /// The scope of each cell, by its row and column in the table.
    cells: BTreeMap<(usize, usize), usize>,
}

fn is_picked(column: &Column) -> bool {
    column.kind() == FieldKind::Reference
        || column.field.as_deref().is_some_and(allowed::is_limited)
}

/// The filter that the column's picker has in this row.
fn filter_in(plan: &Plan, column: &Column, row: DataSet) -> Option<Filter> {
    let (owner, field) = (plan.sheet.layout().scope.upgrade()?, column.field.clone()?);
    let editor = column.editor.clone().or_else(|| owner.with(|| Editors::here(field.kind())))?;
    let bind = || Binding::new(row, &column.path, field.clone(), Place::Grid, plan.sheet.settings);
    filter_of(&owner, &|| (editor.0)(bind()))
}

fn judge(found: &[Candidate], name: &str, words: &Words) -> Finding {
    let folded = fold(name);
    let mut exact = found.iter().filter(|candidate| candidate.is_named(&folded));
    // A service may answer with records that have nothing of the name.
    let is_near = |it: &&Candidate| {
        let known = fold(&format!("{} {}", it.label(), it.codes.join(" ")));
        folded.split(' ').any(|word| known.contains(word))
    };
    let (word, near) = match (exact.next(), exact.next(), found.iter().find(is_near)) {
        (Some(only), None, _) => return Ok(only.clone()),
        (Some(_), ..) => (Word::SeveralMatches, None),
        (None, _, Some(near)) => (Word::NearMatch, Some(Box::new(near.clone()))),
        _ => (Word::NotAChoice, None),
    };
    let reason =
        words.say(word, &[name, &near.as_deref().map(Candidate::label).unwrap_or_default()]);
    Err(Miss { reason, near })
}

fn failed(error: Error) -> Finding {
    Err(Miss { reason: error.to_string(), near: None })
}

impl Names {
    /// Notes the plan's names. Those that were looked up before are not looked up again.
    pub fn list(&mut self, plan: &Plan) {
        self.cells.clear();
        let new_row = blank(plan.sheet.layout().owner.client());
        for at in 0..plan.targets.len() {
            let Some(column) = plan.target(at).filter(|it| is_picked(&plan.columns[*it])) else {
                continue;
            };
            let for_new_rows = filter_in(plan, &plan.columns[column], new_row);
            for (line, row) in plan.places() {
                let text = plan.table[line].get(at).map_or("", |text| text.trim());
                if text.is_empty() {
                    continue;
                }
                let filter = match plan.row(row) {
                    Some(row) => filter_in(plan, &plan.columns[column], row),
                    None => for_new_rows.clone(),
                };
                let known =
                    self.scopes.iter().position(|it| it.column == column && it.filter == filter);
                let scope = known.unwrap_or_else(|| {
                    self.scopes.push(Scope { column, filter, names: BTreeMap::new() });
                    self.scopes.len() - 1
                });
                self.scopes[scope].names.entry(fold(text)).or_insert((text.into(), None));
                self.cells.insert((line, at), scope);
            }
        }
    }

    /// How many names are still to be looked up.
    pub fn open(&self) -> usize {
        self.scopes
            .iter()
            .flat_map(|scope| scope.names.values())
            .filter(|it| it.1.is_none())
            .count()
    }

    pub fn finding(&self, cell: (usize, usize), text: &str) -> Option<&Finding> {
        self.scopes[*self.cells.get(&cell)?].names.get(&fold(text))?.1.as_ref()
    }

    /// Has every cell with this one's name mean the near match.
    pub fn take_near(&mut self, cell: (usize, usize), text: &str) {
        let scope = self.cells.get(&cell).map(|scope| &mut self.scopes[*scope]);
        if let Some((_, finding)) = scope.and_then(|scope| scope.names.get_mut(&fold(text)))
            && let Some(Err(Miss { near: Some(near), .. })) = finding.clone()
        {
            *finding = Some(Ok(*near));
        }
    }

    /// `goes_on` hears of each name that is settled, and may call the rest off.
    pub async fn look_up(&mut self, plan: &Plan, goes_on: &dyn Fn(usize) -> bool) -> Option<()> {
        let (client, mut done) = (plan.sheet.layout().owner.client(), 0);
        // Listed values depend on their row, and the server has none for a row that it lacks.
        let row = untrack(|| plan.row(plan.start).or(plan.sheet.loaded().first().copied()))
            .unwrap_or(blank(client));
        for Scope { column, filter, names } in &mut self.scopes {
            let column = &plan.columns[*column];
            let source = match column.field.as_ref().and_then(|field| field.target()) {
                Some(set) => Some(Source::new(client, set, filter.clone()).await),
                None => None,
            };
            let mut open: Vec<_> = names.values_mut().filter(|it| it.1.is_none()).collect();
            while !open.is_empty() {
                let mut length = 0;
                let fits = |it: &&&mut (String, _)| {
                    length += it.0.len();
                    length - it.0.len() < BATCH.1
                };
                let count = open.iter().take(BATCH.0).take_while(fits).count();
                let batch: Vec<_> = open.drain(..count).collect();
                let together = match &source {
                    Some(Ok(source)) => {
                        source
                            .exactly(&batch.iter().map(|it| &*it.0).collect::<Vec<_>>(), true)
                            .await
                    }
                    _ => Vec::new(),
                };
                for (name, finding) in batch {
                    goes_on(done).then_some(())?;
                    let folded = fold(name);
                    let found = match &source {
                        _ if together.iter().any(|it| it.is_named(&folded)) => Ok(together.clone()),
                        Some(Ok(source)) => source.search(name, 0).await.map(|page| page.found),
                        Some(Err(error)) => Err(error.clone()),
                        None => {
                            allowed::search(row, &column.path, name, 0).await.map(|page| page.found)
                        }
                    };
                    *finding =
                        Some(found.map_or_else(failed, |found| judge(&found, name, &plan.words)));
                    done += 1;
                }
            }
        }
        goes_on(done).then_some(())
    }
}
