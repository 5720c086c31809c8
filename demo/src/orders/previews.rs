//! What the server will make of an order's amounts, for a protocol that computes them only at Save.

use leptos_dataset_ui::prelude::*;

use crate::service::Names;

#[component]
pub fn Previews(names: Names) -> impl IntoView {
    view! {
        <Preview path="Lines.LineAmount" estimate=line_amount />
        <Preview path=names.total estimate=total />
    }
}

/// A new line has no estimate until it has both a quantity and a price.
fn line_amount(line: DataSet) -> Option<Amount> {
    let price = line.get::<Amount>("UnitPrice")?;
    let mut amount = price.value().checked_mul(line.get("Quantity")?)?;
    amount.rescale(2);
    Some(Amount::new(amount, price.currency().unwrap_or_default()))
}

fn total(order: DataSet) -> Option<Amount> {
    let mut lines = order.collection("Lines").rows().into_iter();
    lines.try_fold(Amount::new(Decimal::ZERO, ""), |sum, line| {
        let amount = line_amount(line)?;
        let currency = amount.currency().or(sum.currency()).unwrap_or_default();
        Some(Amount::new(sum.value().checked_add(amount.value())?, currency))
    })
}
