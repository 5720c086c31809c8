//! The buttons that each service has for its orders.

use leptos_dataset_ui::prelude::*;

use crate::{connector::Connector, service::Service};

/// `to_list` leaves the page of a deleted order.
pub fn of_order(service: Service, to_list: impl Fn() + Send + Sync + 'static) -> Option<AnyView> {
    let order = use_data_set();
    // Neither model says that these are not for a released order.
    let disabled = Signal::derive(move || order.lock().is_some());
    let buttons = match service.connector {
        Connector::ErpNet => {
            let action = Operation::action("ChangeState")
                .parameter("newState", "Released")
                .parameter("userStatus", Value::Null);
            let question = "Release this order? It can't be changed afterwards.";
            view! {
                <ActionButton action="Recalculate" disabled />
                <ActionButton action label="Release" question disabled />
            }
            .into_any()
        }
        Connector::Sap => view! {
            <ActionButton action="ApplyDiscount" disabled />
            <ActionButton action="Release" />
            <DeleteButton on_deleted=to_list />
        }
        .into_any(),
        _ => return None,
    };
    Some(view! { <div class="actions">{buttons}</div> }.into_any())
}

pub fn of_line(service: Service) -> Option<Column> {
    let copy =
        |_: DataSet| view! { <ActionButton action=Operation::action("Duplicate").in_draft() /> };
    (service.connector == Connector::Sap).then(|| Column::custom("Actions", copy).width(104))
}

pub fn of_list(service: Service) -> Option<(Selection, AnyView)> {
    let selection = (service.connector == Connector::Sap).then(Selection::new)?;
    let buttons = view! {
        <div class="actions for-list">
            <ActionButton action="ApplyDiscount" selection />
            <ActionButton action="Release" selection />
        </div>
    };
    Some((selection, buttons.into_any()))
}
