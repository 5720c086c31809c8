use std::{
    cell::{Cell, RefCell},
    rc::Rc,
    time::Duration,
};

use futures_executor::block_on;
use leptos_dataset_core::saga::*;

use crate::fake::{Fake, lines};

#[test]
fn an_observer_gets_each_start_outcome_and_duration() {
    let fake = Fake::failing(&["b"]);
    let (now, events) = (Rc::new(Cell::new(1000)), Rc::new(RefCell::new(Vec::new())));
    let (clock, seen) = (now.clone(), events.clone());
    let runner = Runner::new()
        .clock(move || Duration::from_millis(clock.get()))
        .observe(move |event| seen.borrow_mut().push(event.clone()));
    let gates = [(fake.hold("a"), 5), (fake.hold("b"), 20), (fake.hold("undo a"), 300)];
    let mut running = fake.start(runner, async |saga, fake| {
        saga.command(fake.step("a")).await?;
        saga.command(fake.step("b")).await
    });
    let report = gates.into_iter().find_map(|(gate, ms)| {
        now.set(now.get() + ms);
        running.open(gate)
    });

    let line = |event: &StepEvent| {
        let (step, history) = (event.step(), lines(event.history()).join(" | "));
        let times = (step.duration(), step.undo_duration());
        format!("{:?} {} {times:?} {history}", event.kind(), step.index())
    };
    assert_eq!(
        events.borrow().iter().map(line).collect::<Vec<_>>(),
        [
            "RunStarted 0 (None, None) a: running",
            "RunEnded 0 (Some(5ms), None) a: RunDone",
            "RunStarted 1 (None, None) b: running | a: RunDone",
            "RunEnded 1 (Some(20ms), None) b: RunFailed (b failed) | a: RunDone",
            "UndoStarted 0 (Some(5ms), None) b: RunFailed (b failed) | a: RunDone, undoing",
            "UndoEnded 0 (Some(5ms), Some(300ms)) b: RunFailed (b failed) | a: UndoDone",
        ]
    );
    assert_eq!(events.borrow().last().unwrap().history(), report.unwrap().history());
}

#[test]
fn a_clock_that_goes_back_gives_a_duration_of_zero() {
    let now = Cell::new(10);
    let runner = Runner::<String>::new().clock(move || Duration::from_secs(now.replace(0)));
    let report = block_on(runner.run(async |saga| saga.command(Fake::default().step("a")).await));
    assert_eq!(report.history().get(0).unwrap().duration(), Some(Duration::ZERO));
}

#[test]
fn what_a_view_needs_fits_in_a_signal() {
    fn fits<T: Clone + Send + Sync + 'static>() {}
    fits::<(History, Step, StepEvent, CancelHandle, FieldError, Report<u32, String>)>();
}
