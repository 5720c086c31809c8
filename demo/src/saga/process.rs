//! The order process: five steps, each its own transaction on the reference server.

use std::time::Duration;

use leptos_dataset_ui::{ErrorKind, prelude::*, saga::Command};

use crate::service::PLAIN;

/// The steps, as the page's address and its lists name them.
pub const STEPS: [(&str, &str); 5] = [
    ("order", "Create order"),
    ("payment", "Take payment"),
    ("notify", "Notify customer"),
    ("invoice", "Issue invoice"),
    ("ship", "Ship"),
];

const CUSTOMER: Uuid = Uuid::from_u128(0x00000000_0000_4000_8000_000000003001);

/// Slow enough to watch, and to press Cancel.
const PACE: Duration = Duration::from_millis(350);

/// Which step the server is told to decline, and after which the program cancels.
#[derive(Clone, Default)]
pub struct Plan {
    pub fail_at: String,
    pub cancel_after: String,
}

/// The instructions, each wired to its undo.
pub struct Desk {
    pub steps: Steps,
    pub plan: Plan,
}

pub async fn place_order(
    saga: Saga<DataError>,
    desk: Desk,
    created: impl Fn(Uuid),
) -> SagaResult<(), DataError> {
    let order = saga.command(desk.create_order()).await?;
    let order = Uuid::parse_str(order.as_literal())
        .map_err(|error| DataError::new(ErrorKind::InvalidValue, error.to_string()))?;
    created(order);
    desk.after(&saga, "order").await?;
    saga.command(desk.undoable("payment", "TakePayment", "RefundPayment", order)).await?;
    desk.after(&saga, "payment").await?;
    saga.command(desk.action("notify", "NotifyCustomer", order)).await?;
    desk.after(&saga, "notify").await?;
    saga.command(desk.undoable("invoice", "IssueInvoice", "CreditInvoice", order)).await?;
    desk.after(&saga, "invoice").await?;
    saga.command(desk.action("ship", "ShipOrder", order)).await?;
    saga.refuse_cancel(DataError::new(
        ErrorKind::InvalidState,
        "The order has shipped, so it can't be cancelled.",
    ));
    desk.after(&saga, "ship").await
}

impl Desk {
    fn create_order(&self) -> Command<Key, DataError> {
        // The server refuses an order with no customer.
        let customer =
            (self.plan.fail_at != "order").then(|| ("Customer", Reference::new(CUSTOMER).into()));
        let values = customer.into_iter().chain([("Notes", "Placed by the saga demo.".into())]);
        self.steps.create(PLAIN.orders, values).named(title("order"))
    }

    fn action(&self, step: &str, action: &str, order: Uuid) -> Command<(), DataError> {
        let operation = operation(action, order).parameter("Decline", self.plan.fail_at == step);
        self.steps.call(operation).map(drop).named(title(step))
    }

    fn undoable(
        &self,
        step: &str,
        action: &str,
        undo: &str,
        order: Uuid,
    ) -> Command<(), DataError> {
        let undo = self.steps.call(operation(undo, order));
        self.action(step, action, order).compensated_by(|()| undo)
    }

    async fn after(&self, saga: &Saga<DataError>, step: &str) -> SagaResult<(), DataError> {
        if self.plan.cancel_after == step {
            return Err(saga.cancel());
        }
        let (ring, rung) = futures_channel::oneshot::channel();
        set_timeout(move || ring.send(()).unwrap_or_default(), PACE);
        rung.await.unwrap_or_default();
        Ok(())
    }
}

/// An order has one record of each kind, so its key is an id that makes a repeated call harmless.
fn operation(action: &str, order: Uuid) -> Operation {
    Operation::action(action).parameter("OrderId", order).parameter("Id", order)
}

fn title(step: &str) -> &'static str {
    STEPS.iter().find(|(name, _)| *name == step).map_or("", |(_, title)| title)
}
