//! Ready-made commands over a client's service.

use std::{fmt, rc::Rc};

use leptos_dataset_core::{
    Committed, Engine, Error, ErrorKind, Key, Operation, OperationResult, Page, Value,
    saga::{Command, Query},
};

use crate::{client::ODataClient, pending::no_client};

/// A client with no page, which ends with the last command that holds it.
struct Detached(Engine);

impl Drop for Detached {
    fn drop(&mut self) {
        self.0.close();
    }
}

/// Makes commands that save at once, outside any workflow. They keep working after the page is left.
///
/// A write whose reply is lost is checked by reading. If that can't settle it, the step fails with
/// its [outcome unknown](crate::saga::Step::is_outcome_unknown).
#[derive(Clone)]
pub struct Steps {
    client: ODataClient,
    engine: Option<Rc<Detached>>,
}

type Values = Vec<(String, Value)>;

fn owned<'a>(values: impl IntoIterator<Item = (&'a str, Value)>) -> Values {
    values.into_iter().map(|(name, value)| (name.to_owned(), value)).collect()
}

fn doubting<T: 'static>(command: Command<T, Error>) -> Command<T, Error> {
    command.outcome_unknown_if(|error| error.kind() == ErrorKind::OutcomeUnknown)
}

impl Steps {
    /// Steps on the client's service, with its token and transport.
    pub fn new(client: ODataClient) -> Self {
        Self { client, engine: client.engine().map(|engine| Rc::new(Detached(engine.detached()))) }
    }

    fn engine(&self) -> Result<&Engine, Error> {
        self.engine.as_ref().map(|engine| &engine.0).ok_or_else(no_client)
    }

    /// Creates a record, with a key of the client's making where the server takes one. Its undo deletes it.
    pub fn create<'a>(
        &self,
        set: &str,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Command<Key, Error> {
        let values = owned(values);
        doubting(Command::reversible(
            format!("Create {set}"),
            (self.clone(), set.to_owned()),
            async move |(steps, set)| steps.engine()?.create_record(&set, &values).await,
            async |(steps, set), key| steps.engine()?.delete_record(&set, &key).await,
        ))
    }

    /// Writes fields of a record. Its undo restores the values that they had.
    pub fn update<'a>(
        &self,
        set: &str,
        key: impl Into<Key>,
        values: impl IntoIterator<Item = (&'a str, Value)>,
    ) -> Command<(), Error> {
        let values = owned(values);
        let command = Command::reversible(
            format!("Update {set}"),
            (self.clone(), set.to_owned(), key.into()),
            async move |(steps, set, key)| steps.engine()?.update_record(&set, &key, &values).await,
            async |(steps, set, key), old| {
                steps.engine()?.update_record(&set, &key, &old).await.map(drop)
            },
        );
        doubting(command.map(drop))
    }

    /// Deletes a record. It has no undo unless you give it one.
    pub fn delete(&self, set: &str, key: impl Into<Key>) -> Command<(), Error> {
        let argument = (self.clone(), set.to_owned(), key.into());
        doubting(Command::not_undoable(
            format!("Delete {set}"),
            argument,
            async |(steps, set, key)| steps.engine()?.delete_record(&set, &key).await,
        ))
    }

    /// Calls an action. Give it an undo with [`compensated_by`](Command::compensated_by).
    pub fn call(&self, operation: Operation) -> Command<OperationResult, Error> {
        doubting(Command::not_undoable(
            operation.name().to_owned(),
            self.clone(),
            async move |steps| steps.engine()?.call(operation).await,
        ))
    }

    /// Commits the page's workflow. It has no undo unless you give it one, and fails if the page was left before it.
    pub fn commit_workflow(&self) -> Command<Committed, Error> {
        doubting(Command::not_undoable("Save", self.client, async |client| {
            Ok(client.commit_workflow().await?)
        }))
    }

    /// Reads saved records. It gives `None` if there are none.
    pub fn query(&self, name: &str, query: crate::Query) -> Query<Option<Page>, Error> {
        Query::new(name, self.clone(), async move |steps| {
            Ok(Some(steps.engine()?.query(query).await?).filter(|page| !page.records().is_empty()))
        })
    }
}

impl fmt::Debug for Steps {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Steps").finish_non_exhaustive()
    }
}
