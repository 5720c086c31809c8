//! Staged changes. A draft copies an aggregate when it first writes to it, and commits all its
//! copies or none.

use std::collections::{BTreeMap, BTreeSet};

use rust_decimal::Decimal;
use tokio::time::Instant;

use super::{
    changes::Changes,
    database::{Database, not_stored},
    write::{Action, Policy, Write},
};
use crate::{
    domain::{
        aggregate::Aggregate,
        checks::{self, Prompt},
        model::Set,
        row::RowId,
        rules,
        value::Value,
        view::{Aggregates, View},
    },
    refusal::Refusal,
};

#[derive(Clone)]
pub struct Draft {
    policy: Policy,
    /// Each staged aggregate as it was when copied.
    bases: Aggregates,
    staged: Aggregates,
    /// The roots of a folder's aggregates in which a child was written. There each row is copied
    /// alone, because a new child may get its parent later.
    touched: BTreeSet<RowId>,
    /// The writes whose rules have yet to run.
    deferred: Vec<Write>,
    /// When each order's shipping cost is due.
    late: BTreeMap<RowId, Instant>,
    /// Each write raises the version of its aggregate.
    pub moves_version: bool,
    /// Present if changes are tracked.
    pub changes: Option<Changes>,
}

impl Draft {
    pub fn new(policy: Policy, track_changes: bool) -> Self {
        Self {
            policy,
            bases: Aggregates::new(),
            staged: Aggregates::new(),
            touched: BTreeSet::new(),
            deferred: Vec::new(),
            late: BTreeMap::new(),
            moves_version: false,
            changes: track_changes.then(Changes::default),
        }
    }

    pub fn view<'a>(&'a self, saved: &'a Aggregates) -> View<'a> {
        View { saved, staged: Some(&self.staged) }
    }

    /// Copies an aggregate before any write to it.
    pub fn copy(&mut self, saved: &Aggregates, root: RowId) {
        self.stage(saved, root, saved.get(&root).cloned().unwrap_or_default());
    }

    /// Returns the prompts of the cells that were left out.
    pub fn write(
        &mut self,
        saved: &Aggregates,
        write: &Write,
        shipping_due: Instant,
    ) -> Result<Vec<Prompt>, Refusal> {
        let view = self.view(saved);
        let root = write.root(view)?;
        let mut aggregate = view.aggregate(root).cloned().unwrap_or_default();
        let left_out = write.apply(&mut aggregate, self.policy, view)?;
        let row = aggregate.row(write.row).or(view.row(write.row));
        let row = row.filter(|row| !row.set.has_rules());
        let owner = row.map(|row| view.root(row).id()).filter(|owner| *owner != root);
        let orphans =
            row.filter(|_| write.action == Action::Delete).map(|row| view.descendants(row));
        for orphan in orphans.unwrap_or_default() {
            self.stage(saved, orphan, Aggregate::default());
        }
        if let Some(owner) = owner {
            let unchanged = self.view(saved).aggregate(owner).cloned().unwrap_or_default();
            self.stage(saved, owner, self.written(unchanged));
            self.touched.insert(owner);
        }
        let lines_changed = self.stage(saved, root, self.written(aggregate));
        if let Some(changes) = &mut self.changes {
            changes.touch(write.row, write.cells.iter().map(|cell| cell.field.name));
        }
        if self.policy == Policy::Defer {
            self.deferred.push(write.clone());
        } else if lines_changed {
            self.late.insert(root, shipping_due);
        }
        Ok(left_out)
    }

    pub fn prompts(&self) -> Vec<Prompt> {
        self.copies().flat_map(|(_, base, now)| checks::standing(base, now)).collect()
    }

    pub fn next_due(&self) -> Option<Instant> {
        self.late.values().min().copied()
    }

    /// Computes the shipping costs that have come due.
    pub fn catch_up(&mut self, saved: &Aggregates, now: Instant) {
        let (due, waiting) = self.late.iter().partition(|(_, due)| **due <= now);
        self.late = waiting;
        for root in due.into_keys() {
            let mut order = self.staged.get(&root).cloned().unwrap_or_default();
            // An overflow here is raised again by the commit, which has someone to tell.
            if rules::ship(&mut order).is_ok() {
                self.stage(saved, root, order);
            }
        }
    }

    /// Returns the warnings and notices. A rejected draft is left as it was.
    pub fn commit(
        &mut self,
        database: &mut Database,
        check_version: bool,
    ) -> Result<Vec<Prompt>, Refusal> {
        let (prompts, outgoing) = self.review(database.saved(), check_version)?;
        database.save(outgoing).map_err(not_stored)?;
        *self = Self::new(self.policy, self.changes.is_some());
        Ok(prompts)
    }

    /// What a commit would say, and what it would save.
    pub fn review(
        &self,
        saved: &Aggregates,
        check_version: bool,
    ) -> Result<(Vec<Prompt>, Aggregates), Refusal> {
        let replayed = (self.policy == Policy::Defer).then(|| self.replay(saved)).transpose()?;
        let draft = replayed.as_ref().unwrap_or(self);
        let mut prompts = draft.prompts();
        let mut outgoing = Aggregates::new();
        let none = Aggregate::default();
        for (root, base, now) in draft.copies() {
            let current = saved.get(&root).unwrap_or(&none);
            if check_version && current.version() != base.version() {
                prompts.push(checks::conflict(root.0));
            }
            prompts.extend(checks::at_commit(base, now, draft.view(saved)));
            let mut now = now.clone();
            prompts.extend(rules::ship(&mut now).err());
            if !now.since(base).is_empty() || draft.touched.contains(&root) {
                outgoing.insert(root, next_version(now, current));
            }
        }
        if prompts.iter().any(Prompt::is_error) {
            return Err(Refusal::rejected(prompts));
        }
        Ok((prompts, outgoing))
    }

    /// The same writes on the same copies, with their rules.
    fn replay(&self, saved: &Aggregates) -> Result<Self, Refusal> {
        let (bases, staged) = (self.bases.clone(), self.bases.clone());
        let mut draft = Self { bases, staged, ..Self::new(Policy::Stage, false) };
        for write in &self.deferred {
            let left_out = draft.write(saved, write, Instant::now())?;
            if !left_out.is_empty() {
                return Err(Refusal::rejected(left_out));
            }
        }
        Ok(draft)
    }

    fn written(&self, aggregate: Aggregate) -> Aggregate {
        if self.moves_version { next_version(aggregate.clone(), &aggregate) } else { aggregate }
    }

    /// Returns whether any line changed.
    fn stage(&mut self, saved: &Aggregates, root: RowId, aggregate: Aggregate) -> bool {
        let copy = || saved.get(&root).cloned().unwrap_or_default();
        let base = self.bases.entry(root).or_insert_with(copy);
        let differences = aggregate.since(self.staged.get(&root).unwrap_or(base));
        if let Some(changes) = &mut self.changes {
            changes.record(&differences);
        }
        let lines_changed = differences.iter().any(|one| one.row().set == Set::Line);
        self.staged.insert(root, aggregate);
        lines_changed
    }

    fn copies(&self) -> impl Iterator<Item = (RowId, &Aggregate, &Aggregate)> {
        self.bases.iter().zip(self.staged.values()).map(|((root, base), now)| (*root, base, now))
    }
}

fn next_version(mut aggregate: Aggregate, current: &Aggregate) -> Aggregate {
    let number = |of: &Aggregate| of.version().map_or(Decimal::ZERO, Value::number);
    // A version that has moved in the draft must not move back.
    let version = number(&aggregate).max(number(current) + Decimal::ONE);
    if let Some(root) = aggregate.root() {
        aggregate.put(root.clone().with("ObjectVersion", Value::Number(version)));
    }
    aggregate
}
