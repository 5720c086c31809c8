//! Removes rows and links, and leaves nothing that refers to what is gone.

use std::{collections::BTreeMap, sync::Arc};

use super::body::null;
use crate::csdl::{
    fault::{Cause, Fault},
    model::{Navigation, Tie},
    products::Habits,
    store::{Row, Store},
};

/// Takes with it what it contains, and what it cascades to.
pub fn delete(store: &mut Store, habits: &dyn Habits, row: &Arc<Row>) -> Result<(), Fault> {
    let model = store.model().clone();
    let (mut doomed, mut queue) = (BTreeMap::new(), vec![row.clone()]);
    while let Some(row) = queue.pop() {
        if doomed.insert(row.id(), row.clone()).is_none() {
            let navigations = model.navigations(row.record().kind());
            let owned = navigations.filter(|it| it.tie() == Tie::Contains || it.cascades());
            queue.extend(owned.flat_map(|navigation| store.follow(&row, navigation)));
        }
    }
    for from in store.all() {
        for navigation in model.navigations(from.record().kind()) {
            // Each link is looked at from the end that is able to see it.
            let matters = match (doomed.contains_key(&from.id()), navigation.tie()) {
                (true, tie) => tie == Tie::ReferredBy && navigation.partner().is_none(),
                (false, tie) => {
                    matches!(tie, Tie::Refers | Tie::Linked)
                        && !navigation.is_list()
                        && !is_keyed_by(store, &from, navigation)
                        && doomed
                            .values()
                            .any(|it| model.is_a(it.record().kind(), navigation.target()))
                }
            };
            for to in if matters { store.follow(&from, navigation) } else { Vec::new() } {
                if doomed.contains_key(&to.id()) != doomed.contains_key(&from.id()) {
                    let user =
                        store.address(if doomed.contains_key(&to.id()) { &from } else { &to });
                    let in_use = |_| Cause::InUse.fault(format!("{user} still needs this row."));
                    release(store, habits, &from, navigation, &to).map_err(in_use)?;
                }
            }
        }
    }
    doomed.into_keys().for_each(|id| store.remove(id));
    Ok(())
}

/// An optional navigation that goes by the row's own key just leads nowhere afterwards.
fn is_keyed_by(store: &Store, row: &Row, navigation: &Navigation) -> bool {
    let is_key = |(here, _)| store.model().is_key(row.record().kind(), here);
    navigation.tie() == Tie::Refers && navigation.is_nullable() && navigation.pairs().all(is_key)
}

/// Unlinks two rows that both stay.
pub fn untie(
    store: &mut Store,
    habits: &dyn Habits,
    from: &Row,
    navigation: &Navigation,
    to: &Row,
) -> Result<(), Fault> {
    match store.model().partner(navigation).filter(|partner| habits.needs_row(partner)) {
        Some(partner) if partner.tie() != Tie::Container => Err(null(partner.name())),
        _ => release(store, habits, from, navigation, to),
    }
}

fn release(
    store: &mut Store,
    habits: &dyn Habits,
    from: &Row,
    navigation: &Navigation,
    to: &Row,
) -> Result<(), Fault> {
    let (holder, paths): (_, Vec<_>) = match navigation.tie() {
        Tie::Contains | Tie::Container => {
            return Err(Fault::malformed("A contained row can't be unlinked. Delete it instead."));
        }
        _ if habits.needs_row(navigation) => return Err(null(navigation.name())),
        Tie::Linked => {
            store.unlink(from.id(), navigation, to.id());
            return Ok(());
        }
        Tie::Refers => (from, navigation.pairs().map(|(here, _)| here).collect()),
        Tie::ReferredBy => (to, navigation.pairs().map(|(_, there)| there).collect()),
    };
    let (model, kind) = (store.model().clone(), holder.record().kind());
    let free = paths.into_iter().filter(|path| !model.is_key(kind, path));
    let blanks = free.filter_map(|path| Some((path, habits.cleared(model.property(kind, path)?)?)));
    let blanks: Vec<_> = blanks.collect();
    if blanks.is_empty() {
        return Err(null(navigation.name()));
    }
    blanks.into_iter().for_each(|(path, blank)| store.set(holder.id(), path, blank));
    Ok(())
}
