//! A plan as the user is changing it.

use std::{mem::take, sync::Arc, time::Duration};

use leptos::prelude::*;

use crate::{
    grid::{
        paste::{
            self,
            cells::Family,
            heading::Target,
            names::Names,
            plan::{Origin, Plan},
        },
        tools::decode::{Unmarked, decode},
    },
    task::Latest,
};

#[derive(Clone)]
pub(super) struct State {
    pub plan: Plan,
    pub names: Names,
    /// How many cells are flagged in each row of the table.
    pub flagged: Vec<usize>,
    /// The text does not settle how its numbers or dates are written.
    pub is_unsure: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Review {
    state: RwSignal<Arc<State>>,
    file: StoredValue<Option<Unmarked>>,
    /// Whether the user has said how numbers are written, and how dates are.
    is_told: StoredValue<[bool; 2]>,
    /// Counts the readings of the file, each of which has other rows and columns.
    pub readings: RwSignal<usize>,
    look_up: Latest,
}

impl State {
    /// What the dialog shows is what the user agrees to, so nothing in it stays a mere guess.
    fn new(mut plan: Plan, mut names: Names) -> Arc<Self> {
        for target in &mut plan.targets {
            *target = target.column().map_or(*target, Target::Sure);
        }
        let is_unsure = take(&mut plan.numbers.is_unsure) | take(&mut plan.dates.is_unsure);
        names.list(&plan);
        let mut flagged = vec![0; plan.table.len()];
        for (line, row) in plan.lines() {
            flagged[line] = (0..row.len())
                .filter(|at| matches!(plan.foresee(&names, (line, *at)), Some(Err(_))))
                .count();
        }
        Arc::new(Self { plan, names, flagged, is_unsure })
    }
}

impl Review {
    pub fn new(plan: Plan, names: Names, file: Option<Unmarked>) -> Self {
        Self {
            state: RwSignal::new(State::new(plan, names)),
            file: StoredValue::new(file),
            is_told: StoredValue::new([false; 2]),
            readings: RwSignal::new(0),
            look_up: Latest::new(),
        }
    }

    pub fn get(self) -> Arc<State> {
        self.state.get()
    }

    pub fn encoding(self) -> Option<&'static str> {
        self.file.with_value(|file| Some(file.as_ref()?.encoding))
    }

    /// Changes the plan, and looks up the names that it then has.
    pub fn change(self, change: &dyn Fn(&mut Plan, &mut Names)) {
        let state = untrack(|| {
            let State { mut plan, mut names, .. } = State::clone(&self.get());
            change(&mut plan, &mut names);
            match self.is_told.get_value() {
                [true, true] => {}
                [true, false] => plan.dates = plan.reading(Family::Dates),
                [false, true] => plan.numbers = plan.reading(Family::Numbers),
                _ => {
                    (plan.numbers, plan.dates) =
                        (plan.reading(Family::Numbers), plan.reading(Family::Dates))
                }
            }
            State::new(plan, names)
        });
        self.state.set(state.clone());
        self.look_up.cancel();
        if state.names.open() > 0 {
            let look_up = async move {
                let State { plan, mut names, .. } = State::clone(&state);
                names.look_up(&plan, &|_| true).await;
                let found = untrack(|| State::new(plan, names));
                self.state.try_set(Arc::new(State {
                    is_unsure: state.is_unsure,
                    ..Arc::unwrap_or_clone(found)
                }));
            };
            self.look_up.start(Duration::ZERO, Box::pin(look_up));
        }
    }

    pub fn set_convention(self, family: Family, convention: usize) {
        self.is_told.update_value(|is_told| is_told[usize::from(family == Family::Dates)] = true);
        self.change(&|plan, _| {
            let reading = if family == Family::Dates { &mut plan.dates } else { &mut plan.numbers };
            (reading.convention, reading.example) = (convention, None);
        });
    }

    pub fn set_encoding(self, encoding: &'static str) {
        let Some(text) = self.file.get_value().and_then(|file| decode(&file.bytes, encoding))
        else {
            return;
        };
        self.is_told.set_value([false; 2]);
        self.change(&|plan, _| {
            *plan = Plan::new(plan.sheet, paste::end_of(plan.sheet), &text, Origin::File)
        });
        self.readings.update(|count| *count += 1);
    }
}
