//! One model with its rows, as one site has them.

use std::sync::{Arc, LazyLock, OnceLock};

use axum::{
    http::{
        Method,
        header::{CONTENT_TYPE, RETRY_AFTER},
    },
    response::{IntoResponse, Response},
};
use serde_json::json;

use super::{
    address::Address,
    call::Call,
    fault::{Cause, Fault},
    model::Model,
    products::{Habits, Seeding, Undo, trade::Trade},
    quota::Quota,
    read,
    store::Store,
    write::Write,
};
use crate::{
    batch::{self, Batch, Failure, Memory, Reply, Request},
    settings::Settings,
    wire::json::Json,
};

/// What every site shares: a model, a product's habits and the rows to start from.
pub struct Blueprint {
    metadata: String,
    model: Arc<Model>,
    habits: &'static dyn Habits,
    /// Only a mock has business rules.
    trade: Option<&'static Trade>,
    seed: OnceLock<Store>,
}

pub type Mock = LazyLock<Result<Arc<Blueprint>, String>>;

impl Blueprint {
    /// Its rows are generated when they are first asked for.
    pub fn new(metadata: String, habits: &'static dyn Habits) -> Result<Self, String> {
        let model = Model::parse(&metadata)?;
        let companies = habits.companies(&model)?;
        let model = Arc::new(model.split_by(companies));
        Ok(Self { metadata, model, habits, trade: None, seed: OnceLock::new() })
    }

    /// The rows are posted, each to its path, so they are as consistent as a client's.
    pub fn mock(
        metadata: &str,
        habits: &'static dyn Habits,
        trade: &'static Trade,
        rows: Vec<(String, serde_json::Value)>,
    ) -> Result<Arc<Self>, String> {
        let blueprint = Self::new(metadata.into(), habits)?;
        let mut store = Store::new(blueprint.model.clone());
        let (settings, seeding) = (Settings::default(), Seeding::of(habits));
        for (path, row) in rows {
            let (query, headers) = Default::default();
            let request = Request {
                method: Method::POST,
                path,
                query,
                headers,
                body: row.to_string().into(),
            };
            let call = Call::new(&request, "/", &settings, &seeding);
            let posted =
                Address::resolve(&blueprint.model, &store, &request.path).and_then(|address| {
                    Write::new(&blueprint.model, &call, &address, Some(trade)).answer(&mut store)
                });
            posted.map_err(|fault| format!("can't seed {}: {}", request.path, fault.message()))?;
        }
        Ok(Arc::new(Self { trade: Some(trade), seed: store.into(), ..blueprint }))
    }
}

pub struct Service {
    blueprint: Arc<Blueprint>,
    store: Store,
    repeats: Memory,
    quota: Quota,
}

impl Service {
    pub fn new(blueprint: Arc<Blueprint>) -> Self {
        let store =
            blueprint.seed.get_or_init(|| Store::generated(blueprint.model.clone())).clone();
        Self { blueprint, store, repeats: Memory::default(), quota: Quota::default() }
    }

    pub fn answer(&mut self, request: Request, root: &str, settings: &Settings) -> Reply {
        let habits = self.blueprint.habits;
        let most = if habits.counts_requests() { settings.product_requests } else { 0 };
        if let Err(fault) = self.quota.admit(request.header("authorization").unwrap_or(""), most) {
            return refuse(habits, &fault).into();
        }
        let undo = habits.undo(&request, settings);
        let memory = (settings.repeatable && habits.honours_repeats()).then_some(&mut self.repeats);
        let start = self.store.clone();
        let (blueprint, store) = (&*self.blueprint, &mut self.store);
        let mut run = Run { blueprint, store, root, settings, undo, kept: None, has_failed: false };
        if request.path != "$batch" {
            return batch::single(&mut run, memory, request);
        }
        if let Err(fault) = vet_batch(&blueprint.model, &request).and(habits.vet_batch(&request)) {
            return refuse(habits, &fault).into();
        }
        let form =
            batch::Habits { no_content_id: settings.no_content_id, ..habits.batches(settings) };
        let batch = Batch { root, headers: &request.headers, body: &request.body };
        let reply = batch::answer(&mut run, memory, form, &batch);
        if run.has_failed && undo == Undo::WholeBatch {
            self.store = start;
        }
        reply
    }
}

fn vet_batch(model: &Model, request: &Request) -> Result<(), Fault> {
    let media_type = request.header("content-type").and_then(|it| it.split(';').next());
    if request.method != Method::POST {
        Err(Fault::wrong_method())
    } else if !model.takes_batches() {
        Err(Cause::NotImplemented.fault("The model rules out $batch (BatchSupport)."))
    } else if !model.takes_batches_as(media_type.unwrap_or_default().trim()) {
        Err(Fault::malformed("The model rules out this form of $batch (BatchSupport)."))
    } else {
        Ok(())
    }
}

/// A request, or the requests of one batch.
struct Run<'a> {
    blueprint: &'a Blueprint,
    store: &'a mut Store,
    root: &'a str,
    settings: &'a Settings,
    undo: Undo,
    /// The rows from before the change set.
    kept: Option<Store>,
    has_failed: bool,
}

impl Run<'_> {
    fn serve(&mut self, request: &Request) -> Result<Response, Fault> {
        let Blueprint { metadata, model, habits, trade, .. } = self.blueprint;
        let call = Call::new(request, self.root, self.settings, *habits);
        match (request.path.as_str(), request.method.is_safe()) {
            ("", true) => Ok(read::service_document(&call, model)),
            ("$metadata", true) => {
                Ok(([(CONTENT_TYPE, "application/xml")], habits.metadata(&call, metadata))
                    .into_response())
            }
            ("" | "$metadata", false) => Err(Fault::wrong_method()),
            (path, true) => {
                read::answer(&call, self.store, &Address::resolve(model, self.store, path)?)
            }
            (path, false) => {
                let (address, mut store) =
                    (Address::resolve(model, self.store, path)?, self.store.clone());
                let response = Write::new(model, &call, &address, *trade).answer(&mut store)?;
                *self.store = store;
                Ok(response)
            }
        }
    }
}

impl batch::Service for Run<'_> {
    fn answer(&mut self, request: &Request) -> Reply {
        let outcome = self.serve(request);
        self.has_failed |= outcome.is_err();
        outcome.unwrap_or_else(|fault| refuse(self.blueprint.habits, &fault)).into()
    }

    fn begin(&mut self) {
        self.kept = (self.undo == Undo::ChangeSet).then(|| self.store.clone());
    }

    fn commit(&mut self) -> Result<(), Failure> {
        self.kept = None;
        Ok(())
    }

    fn roll_back(&mut self) {
        if let Some(kept) = self.kept.take() {
            *self.store = kept;
        }
    }
}

fn refuse(habits: &dyn Habits, fault: &Fault) -> Response {
    let (status, code) = habits.status_and_code(fault.cause());
    let mut error = json!({ "code": code, "message": fault.message() });
    if let Some(target) = fault.target() {
        habits.point_at(&mut error, target);
    }
    let wait = match fault.cause() {
        Cause::Throttled(seconds) if habits.says_when_to_retry() => Some([(RETRY_AFTER, seconds)]),
        _ => None,
    };
    (status, wait, Json::of(json!({ "error": error }))).into_response()
}
