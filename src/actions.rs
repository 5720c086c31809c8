//! A record's actions.

use std::{rc::Rc, sync::Arc};

use leptos_dataset_core::{
    ActionSchema, Engine, Error, Field, Handle, Invoked, Operation, Record, RootId, UserPrompt,
};

use crate::{
    browser::life::Life,
    client::{Inner, ODataClient},
    data_set::DataSet,
    pending::{Pending, no_client},
    signals::Signals,
};

impl DataSet {
    /// Runs an action that is bound to the record, by its name or as an [`Operation`] with parameters.
    ///
    /// One that [runs in the draft](Self::runs_in_draft) takes its turn among the edits, is replayed
    /// with them, and waits for Save. Any other runs on saved data: it is refused while the record
    /// [needs a Save](Self::needs_save), is sent at most once, and has the page read again. With no
    /// reply it fails as [`OutcomeUnknown`](crate::ErrorKind::OutcomeUnknown).
    pub fn invoke(self, action: impl Into<Operation>) -> Pending<Invoked> {
        Pending::new(self.record().map(|(engine, handle)| engine.invoke(handle, action.into())))
    }

    /// The model's description of an action. `None` until the schema has arrived.
    pub fn action(self, action: impl Into<Operation>) -> Result<Option<Arc<ActionSchema>>, Error> {
        self.record().map_or(Ok(None), |(engine, handle)| engine.action(handle, &action.into()))
    }

    /// Whether the model offers the action for the record as it is now.
    pub fn can_invoke(self, action: impl Into<Operation>) -> bool {
        self.read(|engine, handle| engine.can_invoke(handle, &action.into()))
    }

    /// Whether the action would run inside the draft now, and not on saved data.
    pub fn runs_in_draft(self, action: impl Into<Operation>) -> bool {
        self.read(|engine, handle| engine.runs_in_draft(handle, &action.into()))
    }

    /// Whether the action runs on saved data, and the record is new or has unsaved changes.
    pub fn needs_save(self, action: impl Into<Operation>) -> bool {
        self.read(|engine, handle| engine.needs_save(handle, &action.into()))
    }

    /// Deletes the record at once, under its ETag and with no Save. Its unsaved changes go with it,
    /// and stay if the server refuses.
    pub fn delete_now(self) -> Pending<()> {
        Pending::new(self.record().map(|(engine, handle)| engine.delete_saved(handle)))
    }
}

impl ODataClient {
    /// Runs an action of a record that a query gave: on saved data, under its ETag, at most once.
    pub fn invoke(self, record: &Record, action: impl Into<Operation>) -> Pending<Invoked> {
        self.start(|engine| engine.invoke_on(record, action.into()))
    }
}

/// An action's parameters as a record, for editors to fill. Nothing of it is sent.
#[derive(Clone, Copy)]
pub struct Arguments {
    data: DataSet,
    root: RootId,
}

impl Arguments {
    /// It belongs to the current reactive owner. Defaults that are paths come from `record`.
    pub fn new(
        client: ODataClient,
        action: &ActionSchema,
        record: Option<DataSet>,
    ) -> Option<Self> {
        let (signals, of) = (Rc::new(Signals::default()), record.and_then(DataSet::record));
        let (engine, root) =
            client.engine()?.argument_sheet(action, of.map(|it| it.1), signals.clone());
        Some(Self::on(engine, root, signals))
    }

    /// A sheet of any fields.
    pub fn of_fields(client: ODataClient, fields: Vec<Arc<Field>>) -> Option<Self> {
        let signals = Rc::new(Signals::default());
        let (engine, root) = client.engine()?.sheet(fields, signals.clone());
        drop(engine.create(root));
        Some(Self::on(engine, root, signals))
    }

    fn on(engine: Engine, root: RootId, signals: Rc<Signals>) -> Self {
        let (storage, warning, address, agreed_at) = Default::default();
        let life = Rc::new(Life { engine, storage, warning, address, agreed_at });
        let client = ODataClient::new(Some(Inner { life, signals, _listeners: Vec::new() }), false);
        Self { data: DataSet::of(client, Handle::Root(root)), root }
    }

    /// The record, with a field for each parameter and a client of its own.
    pub fn data(self) -> DataSet {
        self.data
    }

    /// Adds the values to `operation`. If any is invalid or missing, its field shows why.
    pub fn fill(self, operation: Operation) -> Result<Operation, Error> {
        self.data.client().engine().ok_or_else(no_client)?.arguments(self.root, operation)
    }

    /// Shows at their fields the prompts that name a parameter, and returns the others.
    pub fn blame(self, prompts: &[UserPrompt]) -> Vec<UserPrompt> {
        self.data.client().read(|engine: &Engine| engine.blame_arguments(self.root, prompts))
    }
}
