//! The future of a call that has already started.

use std::{
    fmt,
    pin::Pin,
    task::{Context, Poll},
};

use leptos_dataset_core::{Error, ErrorKind, LocalFuture};
use send_wrapper::SendWrapper;

/// The outcome of a call that is already under way. Await it to learn how it went, or drop it.
pub struct Pending<T, E = Error>(Option<SendWrapper<LocalFuture<Result<T, E>>>>);

impl<T, E> Pending<T, E> {
    /// With no future, the call was made where there is no client.
    pub(crate) fn new(future: Option<LocalFuture<Result<T, E>>>) -> Self {
        Self(future.map(SendWrapper::new))
    }
}

pub(crate) fn no_client() -> Error {
    Error::new(ErrorKind::Cancelled, "the page was left, or is being rendered on a server")
}

impl<T, E: From<Error>> Future for Pending<T, E> {
    type Output = Result<T, E>;

    fn poll(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Self::Output> {
        match &mut self.0 {
            Some(future) => future.as_mut().poll(context),
            None => Poll::Ready(Err(no_client().into())),
        }
    }
}

impl<T, E> fmt::Debug for Pending<T, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Pending")
    }
}
