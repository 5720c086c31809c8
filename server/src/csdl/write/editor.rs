//! Creates and updates rows, with the links and the nested rows of their bodies.

use std::sync::Arc;

use super::{
    body::{Body, Related, null},
    complete, drafts,
};
use crate::{
    batch::relative,
    csdl::{
        address::{Address, Ending},
        call::Call,
        fault::{Cause, Fault},
        model::{Model, Navigation, Restrictions, Tie},
        products::Occasion,
        store::{Home, Row, Store},
        value::{Record, Value},
    },
};

/// A refusal can leave the store half changed, so the caller keeps a copy.
pub struct Editor<'a, 'm> {
    model: &'m Model,
    call: &'a Call<'a>,
    store: &'a mut Store,
}

impl<'a, 'm> Editor<'a, 'm> {
    pub fn new(model: &'m Model, call: &'a Call<'a>, store: &'a mut Store) -> Self {
        Self { model, call, store }
    }

    /// `via` is the row to whose navigation the new one is added. An upsert gives the `key`.
    pub fn create(
        &mut self,
        home: Option<Home>,
        via: Option<(&Arc<Row>, &'m Navigation)>,
        body: &Body<'m>,
        key: &[Value],
        restrictions: &Restrictions<'m>,
    ) -> Result<Arc<Row>, Fault> {
        let (model, habits) = (self.model, self.call.habits());
        let home =
            home.ok_or(Cause::WrongMethod.fault("No entity set holds the rows at this address."))?;
        let parent = via.map(|(row, _)| row.record());
        if habits.is_bound_by_restrictions() {
            restrictions.allow_method("InsertRestrictions/Insertable", parent.as_slice())?;
        }
        allow(body, restrictions, "InsertRestrictions", "NonInsertable")?;
        if self.store.holds_one(home) && !self.store.at(home).is_empty() {
            return Err(Cause::Duplicate.fault("There is already a row at this address."));
        }
        let mut record = body.record().clone();
        for (part, value) in model.key(record.kind()).iter().zip(key) {
            record.set(model, part.path(), value.clone());
        }
        let is_drafted = model.is_drafted(record.kind());
        let is_draft = is_drafted && drafts::posts_draft(model, home, parent, &record);
        if is_drafted {
            drafts::start(model, &mut record, is_draft);
        }
        // Foreign keys may be parts of the key, so the row is tied before it is checked.
        let row = self.store.insert(home, record);
        self.relate(&row, body, restrictions, Occasion::Create, true)?;
        let (owner, referrer) = match via {
            Some((_, navigation)) if navigation.tie() == Tie::Refers => (None, via),
            _ => (via, None),
        };
        if let Some((parent, navigation)) = owner {
            self.store.tie(&self.store.latest(parent), navigation, &row);
        }
        let mut record = self.store.latest(&row).record().clone();
        complete::key(self.store, habits, home, &mut record)?;
        complete::values(model, habits, &mut record)?;
        if is_drafted {
            // An active row's zero `DraftUUID` has just been taken for a missing key.
            record.set_state(model, is_draft);
        }
        let is_twin =
            |it: &Arc<Row>| it.id() != row.id() && it.record().key(model) == record.key(model);
        if self.store.at(home).iter().any(is_twin) {
            return Err(Cause::Duplicate.fault("A row with this key already exists."));
        }
        self.store.replace(row.id(), record);
        if is_draft && drafts::is_root(model, home) {
            self.store.administer(&[&row]);
        }
        if let Some((parent, navigation)) = referrer {
            self.bind(parent, navigation, &self.store.latest(&row))?;
        }
        self.relate(&row, body, restrictions, Occasion::Create, false)?;
        self.check_references(&self.store.latest(&row), None)?;
        Ok(row)
    }

    pub fn update(
        &mut self,
        row: &Arc<Row>,
        body: &Body<'m>,
        restrictions: &Restrictions<'m>,
    ) -> Result<(), Fault> {
        allow(body, restrictions, "UpdateRestrictions", "NonUpdatable")?;
        let mut record = body.record().clone();
        complete::values(self.model, self.call.habits(), &mut record)?;
        self.store.replace(row.id(), record);
        self.keep_key(row)?;
        for early in [true, false] {
            self.relate(row, body, restrictions, Occasion::Update, early)?;
        }
        self.keep_key(row)?;
        self.check_references(&self.store.latest(row), Some(row.record()))
    }

    /// Early come the navigations whose foreign key this row holds.
    fn relate(
        &mut self,
        row: &Arc<Row>,
        body: &Body<'m>,
        restrictions: &Restrictions<'m>,
        occasion: Occasion,
        early: bool,
    ) -> Result<(), Fault> {
        let habits = self.call.habits();
        for (navigation, target, related) in
            body.related().filter(|(it, ..)| (it.tie() == Tie::Refers) == early)
        {
            let row = self.store.latest(row);
            let outcome = match related {
                Related::New(_) if occasion == Occasion::Update => {
                    Err(Fault::malformed("There is no deep update. Send each row by itself."))
                }
                Related::New(nested) => self.nest(&row, navigation, nested, restrictions),
                _ if !habits.heeds_bind(occasion) => Ok(()),
                Related::Nothing if occasion == Occasion::Create => Ok(()),
                Related::Nothing => {
                    let old = self.store.follow(&row, navigation);
                    old.iter().try_for_each(|old| self.unbind(&row, navigation, old))
                }
                Related::Bound(url) => self.find(url).and_then(|to| match (occasion, early) {
                    (Occasion::Create, true) => self.tie(&row, navigation, &to),
                    _ => self.bind(&row, navigation, &to),
                }),
            };
            outcome.map_err(|fault| fault.at(target))?;
        }
        Ok(())
    }

    fn nest(
        &mut self,
        row: &Arc<Row>,
        navigation: &'m Navigation,
        body: &Body<'m>,
        restrictions: &Restrictions<'m>,
    ) -> Result<(), Fault> {
        restrictions.allow_option("DeepInsertSupport/Supported", "a deep insert")?;
        if self.call.habits().heeds_nested_rows(self.model)? {
            let home = self.store.destination(row, navigation);
            self.create(
                home,
                Some((row, navigation)),
                body,
                &[],
                &restrictions.through(navigation)?,
            )?;
        }
        Ok(())
    }

    /// The row that a URL in a body or in `$id` names.
    pub fn find(&self, url: &str) -> Result<Arc<Row>, Fault> {
        let lost = |why: &str| Cause::Invalid.fault(format!("'{url}' names no row. {why}"));
        // The products take a leading slash to mean the service root.
        let path = relative(self.call.root(), url).or_else(|| relative("", url.strip_prefix('/')?));
        let path = path.ok_or_else(|| lost("It is not beneath the service root."))?;
        let address =
            Address::resolve(self.model, self.store, &path).map_err(|it| lost(it.message()))?;
        match (address.ending(), address.row()) {
            (Ending::Rows, Ok(row)) => Ok(row.clone()),
            _ => Err(lost("Check its set and its key.")),
        }
    }

    pub fn bind(
        &mut self,
        from: &Arc<Row>,
        navigation: &Navigation,
        to: &Arc<Row>,
    ) -> Result<(), Fault> {
        if navigation.tie() == Tie::ReferredBy && !navigation.is_list() {
            for old in self.store.follow(from, navigation).iter().filter(|old| old.id() != to.id())
            {
                self.unbind(from, navigation, old)?;
            }
        }
        self.tie(from, navigation, to)?;
        self.keep_key(from).and(self.keep_key(to))
    }

    fn tie(&mut self, from: &Row, navigation: &Navigation, to: &Row) -> Result<(), Fault> {
        let is_it = |rows: Vec<Arc<Row>>| rows.iter().any(|row| row.id() == to.id());
        let is_fixed = matches!(navigation.tie(), Tie::Contains | Tie::Container);
        if is_fixed && !is_it(self.store.follow(from, navigation)) {
            return Err(Fault::malformed("A contained row can't be moved to another parent."));
        }
        if !is_fixed && !is_it(self.store.candidates(from, navigation)) {
            let message =
                format!("{} can't lead to {}.", navigation.name(), self.store.address(to));
            return Err(Cause::Invalid.fault(message));
        }
        self.store.tie(from, navigation, to);
        Ok(())
    }

    pub fn unbind(&mut self, from: &Row, navigation: &Navigation, to: &Row) -> Result<(), Fault> {
        super::removal::untie(self.store, self.call.habits(), from, navigation, to)
    }

    /// A key that a new row does not have yet may still be set.
    fn keep_key(&self, before: &Arc<Row>) -> Result<(), Fault> {
        let now = self.store.latest(before);
        let mut paths = self.model.key(before.record().kind()).iter().map(|part| part.path());
        let moved = |path: &&str| {
            before.record().find(path).is_some_and(|old| old != now.record().get(path))
        };
        match paths.find(moved) {
            Some(path) => {
                Err(Cause::ReadOnly.fault(format!("The key {path} can't be changed.")).at(path))
            }
            None => Ok(()),
        }
    }

    /// New or changed foreign keys must lead to a row, and so must a navigation that can't be null.
    fn check_references(&self, row: &Row, before: Option<&Record>) -> Result<(), Fault> {
        let record = row.record();
        let navigations = || self.model.navigations(record.kind()).filter(|it| !it.is_list());
        let leads = |navigation: &Navigation| !self.store.follow(row, navigation).is_empty();
        for navigation in navigations().filter(|it| matches!(it.tie(), Tie::Refers | Tie::Linked)) {
            let here = || navigation.pairs().map(|(here, _)| here);
            let is_old = before.is_some_and(|old| here().all(|it| old.get(it) == record.get(it)));
            // A lookup with several navigations is satisfied by any one of them.
            let shares =
                |other: &&Navigation| other.pairs().any(|(it, _)| here().any(|own| own == it));
            if is_old || leads(navigation) || navigations().filter(shares).any(leads) {
                continue;
            }
            let free = here().find(|path| !self.model.is_key(record.kind(), path));
            let target = free.or(here().next()).unwrap_or(navigation.name());
            let is_set = here().next().is_some() && here().all(|path| !record.get(path).is_blank());
            let is_needed = self.call.habits().needs_row(navigation)
                && self.store.destination(row, navigation).is_some();
            if is_set && (free.is_some() || is_needed) {
                return Err(Cause::Invalid.fault(format!("{target} refers to no row.")).at(target));
            } else if is_needed {
                return Err(null(target).at(target));
            }
        }
        Ok(())
    }
}

/// Holds what a body names against the lists of `InsertRestrictions` or `UpdateRestrictions`.
fn allow(body: &Body, restrictions: &Restrictions, term: &str, list: &str) -> Result<(), Fault> {
    for property in body.written() {
        restrictions.allow_path(&format!("{term}/{list}Properties"), property.name())?;
    }
    for (navigation, _, related) in body.related() {
        if list == "NonUpdatable" || matches!(related, Related::New(_)) {
            restrictions
                .allow_path(&format!("{term}/{list}NavigationProperties"), navigation.name())?;
        }
    }
    let is_named = |path: &&str| {
        let name = path.split('/').next().unwrap_or_default();
        body.written().iter().any(|it| **it.name() == *name)
            || body.related().any(|(it, ..)| it.name() == name)
    };
    let required = restrictions.list(&format!("{term}/RequiredProperties"));
    required
        .into_iter()
        .find(|path| !is_named(path))
        .map_or(Ok(()), |path| Err(null(path).at(path)))
}
