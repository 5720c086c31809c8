//! ErpNet's `$batch`: single requests in order, up to the first that fails.

use axum::{
    http::Method,
    response::{IntoResponse, Response},
};

use super::{enter, refuse, serve};
use crate::{
    batch::{self, Batch, BatchForm, Failure, Habits, Reply, Request, Service},
    books::Books,
    refusal::Refusal,
    settings::ErpNetBatch,
    wire::call::Call,
};

const TRANSACTION: &str = "transactionid";

struct Parts<'a> {
    books: &'a mut Books,
    outer: &'a Call<'a>,
    is_in_change_set: bool,
}

impl Service for Parts<'_> {
    fn answer(&mut self, request: &Request) -> Reply {
        let mut headers = request.headers.clone();
        if self.outer.settings.erpnet_batch == ErpNetBatch::Saved {
            headers.remove(TRANSACTION);
        }
        let call = Call {
            method: request.method.clone(),
            root: self.outer.root.clone(),
            path: request.path.clone(),
            query: &request.query,
            headers: &headers,
            body: request.body.clone(),
            ..*self.outer
        };
        let outcome = match self.is_in_change_set {
            true => Err(Refusal::malformed("This server takes no change sets on ErpNet.")),
            false => serve(self.books, &call),
        };
        outcome.unwrap_or_else(|refusal| refuse(&call, &refusal)).into()
    }

    fn begin(&mut self) {
        self.is_in_change_set = true;
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.roll_back();
        Ok(())
    }

    fn roll_back(&mut self) {
        self.is_in_change_set = false;
    }
}

pub fn answer(books: &mut Books, call: &Call) -> Result<Response, Refusal> {
    call.require(Method::POST)?;
    match call.settings.erpnet_batch {
        ErpNetBatch::Refused if call.header(TRANSACTION).is_some() => {
            return Err(Refusal::malformed("A batch can't be part of a transaction."));
        }
        ErpNetBatch::Staged => drop(enter(books, call)?),
        _ => {}
    }
    let habits = Habits {
        form: BatchForm::Multipart,
        limit: call.settings.batch_limit,
        ..Habits::default()
    };
    let batch = Batch { root: &call.root, headers: call.headers, body: &call.body };
    let parts = &mut Parts { books, outer: call, is_in_change_set: false };
    Ok(batch::answer(parts, None, habits, &batch).into_response())
}
