//! Branches that run at the same time.

use futures_util::future::{join, join_all};

use super::{Saga, SagaResult};

impl<E> Saga<E> {
    /// Starts two branches together and waits for both, even if one fails. If both fail, the error
    /// is [`SagaError::Several`](super::SagaError::Several).
    ///
    /// A branch is a step, an async block of steps, or another parallel group.
    ///
    /// ```
    /// # use leptos_dataset_core::saga::*;
    /// # type Instruction = Command<u32, String>;
    /// # async fn program(saga: Saga<String>, pay: Instruction, reserve: Instruction)
    /// # -> SagaResult<(), String> {
    /// let (payment, stock) = saga.parallel(saga.command(pay), saga.command(reserve)).await?;
    /// # Ok(())
    /// # }
    /// ```
    pub async fn parallel<A, B>(
        &self,
        first: impl Future<Output = SagaResult<A, E>>,
        second: impl Future<Output = SagaResult<B, E>>,
    ) -> SagaResult<(A, B), E> {
        let (first, second) = join(first, second).await;
        both(first, second)
    }

    /// Like [`parallel`](Self::parallel), for any number of branches of one type. The results keep
    /// the order of the branches.
    pub async fn parallel_all<T>(
        &self,
        branches: impl IntoIterator<Item = impl Future<Output = SagaResult<T, E>>>,
    ) -> SagaResult<Vec<T>, E> {
        let mut all = Ok(Vec::new());
        for result in join_all(branches).await {
            all = both(all, result).map(|(mut values, value)| {
                values.push(value);
                values
            });
        }
        all
    }
}

fn both<A, B, E>(first: SagaResult<A, E>, second: SagaResult<B, E>) -> SagaResult<(A, B), E> {
    match (first, second) {
        (Ok(first), Ok(second)) => Ok((first, second)),
        (Err(first), Err(second)) => Err(first.and(second)),
        (Err(only), Ok(_)) | (Ok(_), Err(only)) => Err(only),
    }
}
