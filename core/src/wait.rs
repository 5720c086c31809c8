//! The few ways in which tasks and callers wait.

use std::{
    cell::RefCell,
    future::poll_fn,
    pin::pin,
    task::{Poll, Waker},
};

use futures_channel::oneshot;

use crate::{error::Error, http::LocalFuture};

/// A condition variable for tasks on one thread.
#[derive(Default)]
pub(crate) struct Bell(RefCell<Vec<Waker>>);

impl Bell {
    pub fn ring(&self) {
        self.0.take().into_iter().for_each(Waker::wake);
    }

    pub async fn until(&self, condition: &dyn Fn() -> bool) {
        poll_fn(|context| {
            if condition() {
                return Poll::Ready(());
            }
            let mut wakers = self.0.borrow_mut();
            if !wakers.iter().any(|waker| waker.will_wake(context.waker())) {
                wakers.push(context.waker().clone());
            }
            Poll::Pending
        })
        .await;
    }
}

/// The result of `work`, or `None` if `stop` ends first. Then `work` is dropped.
pub(crate) async fn unless<T>(
    work: impl Future<Output = T>,
    stop: impl Future<Output = ()>,
) -> Option<T> {
    let (mut work, mut stop) = (pin!(work), pin!(stop));
    poll_fn(|context| match stop.as_mut().poll(context) {
        Poll::Ready(()) => Poll::Ready(None),
        Poll::Pending => work.as_mut().poll(context).map(Some),
    })
    .await
}

/// Whoever waits for the outcome of a call. Dropping it tells them that the call was cancelled.
pub(crate) type Waiter<T, E = Error> = oneshot::Sender<Result<T, E>>;

pub(crate) fn promise<T: 'static, E: From<Error> + 'static>()
-> (Waiter<T, E>, LocalFuture<Result<T, E>>) {
    let (waiter, outcome) = oneshot::channel();
    (waiter, Box::pin(async { outcome.await.unwrap_or_else(|_| Err(Error::cancelled().into())) }))
}

pub(crate) fn tell<T: Clone, E: Clone>(
    waiters: impl IntoIterator<Item = Waiter<T, E>>,
    outcome: Result<T, E>,
) {
    for waiter in waiters {
        let _ = waiter.send(outcome.clone());
    }
}

/// Runs the tasks side by side, until all have succeeded or one has failed.
pub(crate) async fn all(mut tasks: Vec<LocalFuture<Result<(), Error>>>) -> Result<(), Error> {
    poll_fn(|context| {
        let mut outcome = Ok(());
        tasks.retain_mut(|task| {
            let Poll::Ready(ended) = task.as_mut().poll(context) else { return true };
            outcome = outcome.clone().and(ended);
            false
        });
        if tasks.is_empty() || outcome.is_err() { Poll::Ready(outcome) } else { Poll::Pending }
    })
    .await
}
