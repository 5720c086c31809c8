//! The order process: its instructions, their wiring to stored rows, and the program.

use std::{cell::RefCell, rc::Rc};

use leptos_dataset_core::saga::*;

use crate::fake::Fake;

pub trait Shop {
    fn create(&self, item: &'static str) -> Command<u32, String>;
    fn pay(&self, order: u32) -> Command<u32, String>;
    fn notify(&self, order: u32) -> Command<u32, String>;
    fn invoice(&self, order: u32) -> Command<u32, String>;
    fn ship(&self, order: u32) -> Command<u32, String>;
}

/// The program cancels itself after the step named by `cancel_after`.
pub async fn place_order(
    saga: Saga<String>,
    shop: &impl Shop,
    cancel_after: &str,
) -> SagaResult<u32, String> {
    let after = |step| if step == cancel_after { Err(saga.cancel()) } else { Ok(()) };
    let order = saga.command(shop.create("tea")).await?;
    after("create")?;
    saga.command(shop.pay(order)).await?;
    after("pay")?;
    saga.command(shop.notify(order)).await?;
    after("notify")?;
    saga.command(shop.invoice(order)).await?;
    after("invoice")?;
    saga.command(shop.ship(order)).await?;
    saga.refuse_cancel("the order has shipped");
    after("ship")?;
    Ok(order)
}

#[derive(Clone, Default)]
pub struct Database {
    pub service: Fake,
    rows: Rc<RefCell<Vec<(u32, String)>>>,
}

impl Database {
    pub fn failing(calls: &[&'static str]) -> Self {
        Self { service: Fake::failing(calls), ..Self::default() }
    }

    pub fn rows(&self) -> Vec<String> {
        self.rows.borrow().iter().map(|(id, row)| format!("{id} {row}")).collect()
    }

    async fn insert(&self, call: &str, row: String) -> Result<u32, String> {
        self.service.call(call).await?;
        let mut rows = self.rows.borrow_mut();
        let id = rows.last().map_or(1, |(id, _)| id + 1);
        rows.push((id, row));
        Ok(id)
    }

    async fn delete(&self, id: u32) -> Result<(), String> {
        self.service.call("delete").await?;
        self.rows.borrow_mut().retain(|(other, _)| *other != id);
        Ok(())
    }
}

impl Shop for Database {
    fn create(&self, item: &'static str) -> Command<u32, String> {
        Command::reversible(
            "create",
            (self.clone(), item),
            async |(db, item)| db.insert("create", format!("order of {item}")).await,
            async |(db, _), id| db.delete(id).await,
        )
    }

    fn pay(&self, order: u32) -> Command<u32, String> {
        Command::compensatable(
            "pay",
            (self.clone(), order),
            async |(db, order)| db.insert("pay", format!("payment for {order}")).await,
            async |(db, order), payment| {
                db.insert("refund", format!("refund of {payment} for {order}")).await.map(drop)
            },
        )
    }

    fn notify(&self, order: u32) -> Command<u32, String> {
        Command::not_undoable("notify", (self.clone(), order), async |(db, order)| {
            db.insert("notify", format!("email for {order}")).await
        })
    }

    fn invoice(&self, order: u32) -> Command<u32, String> {
        Command::compensatable(
            "invoice",
            (self.clone(), order),
            async |(db, order)| db.insert("invoice", format!("invoice for {order}")).await,
            async |(db, order), invoice| {
                db.insert("credit", format!("credit of {invoice} for {order}")).await.map(drop)
            },
        )
    }

    fn ship(&self, order: u32) -> Command<u32, String> {
        Command::not_undoable("ship", (self.clone(), order), async |(db, order)| {
            db.insert("ship", format!("parcel for {order}")).await
        })
    }
}
