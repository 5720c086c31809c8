//! A query in the draft, as a picker makes it, and the check that it sees the edits made so far.

use leptos_dataset_core::{Graph, Query};

use crate::{
    intent::{Act, entered},
    order::{BAD_QUANTITY, Column},
    user::User,
    wire,
};

impl User {
    pub fn query_in_draft(&self) {
        let (world, page, saves) = (self.world.clone(), self.page.clone(), self.saves.clone());
        world.trace(|| "USER queries the draft".into());
        self.world.clock.spawn(Some(page.number), async move {
            let standing =
                || (world.intent.borrow().revision, page.engine.workflow_id(), saves.get());
            let before = standing();
            let query = Query::new(Graph::new("Lines").property("Quantity")).in_draft();
            let Ok(found) = page.engine.query(query).await else { return };
            // A query lists active rows, and no stored draft's.
            if world.setup.is_sap() {
                return;
            }
            // Otherwise there is no one draft and no one list of edits to hold the answer to.
            if standing() != before || !matches!(before, (_, Some(_), 0)) {
                return;
            }
            let quantity = |line| {
                let mut records = found.records().iter();
                records
                    .find(|it| wire::id_of(it.key().as_literal()) == line)?
                    .get::<i64>("Quantity")
            };
            let (edits, flagged) = (page.edits(), page.flagged());
            for ((line, column), value) in entered(&edits) {
                let is_refused = value == BAD_QUANTITY || flagged.contains(&line);
                let held = quantity(line);
                assert!(
                    column != Column::Quantity || is_refused || held == Some(value),
                    "a query follows the edits: Quantity={value} of {line:x} was read as {held:?}"
                );
            }
            for edit in edits.iter().filter(|edit| edit.act == Act::Remove) {
                assert!(
                    quantity(edit.row).is_none(),
                    "a query follows the edits: it found {:x}",
                    edit.row
                );
            }
            world.count("queries compared with the edits");
        });
    }
}
