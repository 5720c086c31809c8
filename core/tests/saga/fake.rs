//! A service that records its calls, and fails or stalls where a test says.

use std::{cell::RefCell, collections::HashMap, rc::Rc};

use futures_channel::oneshot;
use futures_executor::{LocalPool, block_on};
use futures_util::task::LocalSpawnExt;
use leptos_dataset_core::saga::*;

#[derive(Clone, Default)]
pub struct Fake(Rc<RefCell<State>>);

#[derive(Default)]
struct State {
    calls: Vec<String>,
    failing: Vec<&'static str>,
    gates: HashMap<String, oneshot::Receiver<()>>,
}

impl Fake {
    pub fn failing(calls: &[&'static str]) -> Self {
        Self(Rc::new(RefCell::new(State { failing: calls.into(), ..State::default() })))
    }

    /// Stalls a call until the returned gate is dropped.
    pub fn hold(&self, call: &str) -> oneshot::Sender<()> {
        let (gate, opened) = oneshot::channel();
        self.0.borrow_mut().gates.insert(call.into(), opened);
        gate
    }

    pub async fn call(&self, call: &str) -> Result<(), String> {
        self.0.borrow_mut().calls.push(call.into());
        let gate = self.0.borrow_mut().gates.remove(call);
        if let Some(gate) = gate {
            let _ = gate.await;
        }
        if self.0.borrow().failing.contains(&call) { Err(format!("{call} failed")) } else { Ok(()) }
    }

    /// Every call that has begun, oldest first.
    pub fn calls(&self) -> Vec<String> {
        self.0.borrow().calls.clone()
    }

    /// Calls `name`, and `undo name` to reverse it.
    pub fn step(&self, name: &'static str) -> Command<(), String> {
        Command::reversible(
            name,
            self.clone(),
            async move |fake| fake.call(name).await,
            async move |fake, ()| fake.call(&format!("undo {name}")).await,
        )
    }

    pub fn run<T>(
        &self,
        program: impl AsyncFnOnce(Saga<String>, Fake) -> SagaResult<T, String>,
    ) -> Report<T, String> {
        block_on(Runner::new().run(|saga| program(saga, self.clone())))
    }

    /// Runs as far as the gates allow.
    pub fn start<T: 'static>(
        &self,
        runner: Runner<String>,
        program: impl AsyncFnOnce(Saga<String>, Fake) -> SagaResult<T, String> + 'static,
    ) -> Running<T> {
        let (mut pool, fake) = (LocalPool::new(), self.clone());
        let (send, report) = oneshot::channel();
        let task = async move { drop(send.send(runner.run(|saga| program(saga, fake)).await)) };
        pool.spawner().spawn_local(task).unwrap();
        pool.run_until_stalled();
        Running { pool, report }
    }
}

pub struct Running<T> {
    pool: LocalPool,
    report: oneshot::Receiver<Report<T, String>>,
}

impl<T> Running<T> {
    /// Opens a gate and gives the report if the saga then ends.
    pub fn open(&mut self, gate: oneshot::Sender<()>) -> Option<Report<T, String>> {
        drop(gate);
        self.pool.run_until_stalled();
        self.report.try_recv().unwrap()
    }
}

/// Each step as one line, newest first.
pub fn lines(history: &History) -> Vec<String> {
    let line = |step: &Step| {
        let status = step.status().map_or("running".into(), |status| format!("{status:?}"));
        let undoing = if step.is_undoing() { ", undoing" } else { "" };
        let unknown = if step.is_outcome_unknown() { ", unknown" } else { "" };
        let error = step.error().map(|error| format!(" ({error})")).unwrap_or_default();
        format!("{}: {status}{undoing}{unknown}{error}", step.name())
    };
    history.steps().map(line).collect()
}

#[track_caller]
pub fn failure<T, E>(report: &Report<T, E>) -> &Failure<E> {
    match report.outcome() {
        Outcome::Failed(failure) => failure,
        _ => panic!("the saga did not fail: {:?}", lines(report.history())),
    }
}
