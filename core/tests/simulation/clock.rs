//! A single-threaded executor on a virtual clock. The same calls always run in the same order.

use std::{
    cell::{Cell, RefCell},
    collections::{BTreeMap, VecDeque},
    sync::{Arc, Mutex},
    task::{Context, Wake, Waker},
};

use futures_channel::oneshot;
use leptos_dataset_core::LocalFuture;

/// A schedule that takes more polls than this is going round in circles.
const POLLS: u32 = 400_000;

/// Whose a task is: a page's, by its number, or `None` for the world around it.
pub type Owner = Option<u32>;

type Ready = Arc<Mutex<VecDeque<u64>>>;

struct Task {
    owner: Owner,
    waker: Waker,
    work: LocalFuture<()>,
}

struct Alarm(u64, Ready);

impl Wake for Alarm {
    fn wake(self: Arc<Self>) {
        self.1.lock().unwrap().push_back(self.0);
    }
}

#[derive(Default)]
pub struct Clock {
    now: Cell<u64>,
    serial: Cell<u64>,
    tasks: RefCell<BTreeMap<u64, Task>>,
    timers: RefCell<BTreeMap<(u64, u64), oneshot::Sender<()>>>,
    ready: Ready,
}

impl Clock {
    pub fn now(&self) -> u64 {
        self.now.get()
    }

    fn next_serial(&self) -> u64 {
        self.serial.replace(self.serial.get() + 1)
    }

    pub fn sleep(&self, ms: u64) -> LocalFuture<()> {
        let (ring, rung) = oneshot::channel();
        self.timers.borrow_mut().insert((self.now() + ms, self.next_serial()), ring);
        Box::pin(async { rung.await.unwrap_or_default() })
    }

    pub fn spawn(&self, owner: Owner, task: impl Future<Output = ()> + 'static) {
        let id = self.next_serial();
        let waker = Waker::from(Arc::new(Alarm(id, self.ready.clone())));
        waker.wake_by_ref();
        self.tasks.borrow_mut().insert(id, Task { owner, waker, work: Box::pin(task) });
    }

    pub fn tasks_of(&self, owner: Owner) -> usize {
        self.tasks.borrow().values().filter(|task| task.owner == owner).count()
    }

    /// Drops tasks where they stand, and any that dropping them starts.
    pub fn kill(&self, is_killed: impl Fn(Owner) -> bool) {
        let next = || {
            let mut tasks = self.tasks.borrow_mut();
            let id = *tasks.iter().find(|(_, task)| is_killed(task.owner))?.0;
            tasks.remove(&id)
        };
        while next().is_some() {}
    }

    /// Runs every task until `main` ends. Time moves only when all of them wait.
    pub fn run(&self, main: impl Future<Output = ()> + 'static) {
        let (end, mut ended) = oneshot::channel();
        self.spawn(None, async {
            main.await;
            end.send(()).unwrap();
        });
        for _ in 0..POLLS {
            if ended.try_recv() == Ok(Some(())) {
                return self.kill(|_| true);
            }
            let ready = self.ready.lock().unwrap().pop_front();
            match ready {
                Some(id) => self.poll(id),
                None => self.advance(),
            }
        }
        panic!("progress: the schedule never ends");
    }

    fn poll(&self, id: u64) {
        let Some(mut task) = self.tasks.borrow_mut().remove(&id) else { return };
        if task.work.as_mut().poll(&mut Context::from_waker(&task.waker)).is_pending() {
            self.tasks.borrow_mut().insert(id, task);
        }
    }

    fn advance(&self) {
        let timer = self.timers.borrow_mut().pop_first();
        let ((at, _), ring) = timer.expect("progress: every task waits for another");
        if ring.send(()).is_ok() {
            self.now.set(at);
        }
    }
}
