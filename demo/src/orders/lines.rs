use leptos_dataset_ui::prelude::*;

use super::actions;
use crate::service::Service;

#[component]
pub fn Lines(service: Service) -> impl IntoView {
    let rest = ["QuantityBase", "UnitPrice", "LineAmount", "RequiredDeliveryDate", "Notes"];
    let rest = ["Quantity"].into_iter().chain(service.names.unit).chain(rest).map(Column::field);
    let first = [Column::field("LineNo"), Column::field("Product").width(190)];
    let columns: Vec<_> = first.into_iter().chain(rest).chain(actions::of_line(service)).collect();
    let tools = GridTools::new()
        .position("LineNo")
        .fill_down()
        .remove_selection()
        .import()
        .columns(format!("{}-lines", service.name()))
        .find()
        .totals(["LineAmount"]);
    view! { <LineGrid path="Lines" columns tools /> }
}
