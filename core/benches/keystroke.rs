//! What a keystroke and an entered edit cost as the journal grows, with recovery on.
//!
//! The page is a Workflow order whose journal is a paste of lines, ten entries each, that the draft
//! has taken. A measurement covers the call and every task that it wakes, up to the point where
//! only the network or a timer could go on.

#[cfg(target_arch = "wasm32")]
fn main() {}

#[cfg(not(target_arch = "wasm32"))]
fn main() {
    println!("| Entries | Keystroke | Bytes stored | Entered edit | Bytes stored |");
    println!("|---|---|---|---|---|");
    for entries in [0, 500, 10_000] {
        let [key, edit] = page::measure(entries);
        println!("| {entries} | {:.1?} | {} | {:.1?} | {} |", key.0, key.1, edit.0, edit.1);
    }
}

#[cfg(not(target_arch = "wasm32"))]
mod page {
    use std::{
        cell::{Cell, RefCell},
        collections::BTreeMap,
        future::{pending, ready},
        rc::Rc,
        time::{Duration, Instant},
    };

    use futures_channel::oneshot;
    use futures_executor::{LocalPool, LocalSpawner};
    use futures_util::task::{LocalFutureObj, LocalSpawn};
    use leptos_dataset_core::*;
    use serde_json::{Value as Json, json};
    use uuid::Uuid;

    const SAMPLES: usize = 15;
    const COLUMNS: [&str; 9] = ["A", "B", "C", "D", "E", "F", "G", "H", "I"];

    struct Browser {
        spawner: LocalSpawner,
        items: RefCell<BTreeMap<String, String>>,
        written: Cell<usize>,
        requests: RefCell<Vec<(Request, oneshot::Sender<Response>)>>,
    }

    impl Platform for Browser {
        fn now(&self) -> u64 {
            1_790_000_000_000
        }

        /// Time stands still, so that nothing times out.
        fn sleep(&self, ms: u64) -> LocalFuture<()> {
            if ms == 0 { Box::pin(ready(())) } else { Box::pin(pending()) }
        }

        fn spawn(&self, task: LocalFuture<()>) {
            self.spawner.spawn_local_obj(LocalFutureObj::new(task)).unwrap();
        }

        fn random(&self) -> u128 {
            fastrand::u128(..)
        }

        fn base_url(&self) -> String {
            "https://shop.test/".into()
        }
    }

    impl Transport for Browser {
        fn send(&self, request: Request) -> LocalFuture<Result<Response, Error>> {
            let (server, reply) = oneshot::channel();
            self.requests.borrow_mut().push((request, server));
            Box::pin(async { Ok(reply.await.unwrap()) })
        }
    }

    impl Storage for Browser {
        fn keys(&self) -> Result<Vec<String>, StorageUnavailable> {
            Ok(self.items.borrow().keys().cloned().collect())
        }

        fn read(&self, key: &str) -> Option<String> {
            self.items.borrow().get(key).cloned()
        }

        fn write(&self, key: &str, text: &str) -> Result<(), StorageUnavailable> {
            self.written.set(self.written.get() + key.len() + text.len());
            self.items.borrow_mut().insert(key.into(), text.into());
            Ok(())
        }

        fn remove(&self, key: &str) {
            self.items.borrow_mut().remove(key);
        }

        fn writer(&self) -> String {
            "page".into()
        }

        fn live_writers(&self) -> LocalFuture<Vec<String>> {
            Box::pin(ready(vec![self.writer()]))
        }
    }

    /// A server with one order and no rules.
    fn answer(order: &mut Json, request: &Request) -> Response {
        let path = request.url().split('?').next().unwrap();
        let mut body = request.body().map_or(json!({}), |it| serde_json::from_str(it).unwrap());
        let reply = match request.method() {
            "POST" if path.ends_with("Lines") => {
                let lines = order["Lines"].as_array_mut().unwrap();
                body["Guid"] = Uuid::from_u128(2 + lines.len() as u128).to_string().into();
                body["Title"] = "Line".into();
                lines.push(body.clone());
                body.to_string()
            }
            "POST" => json!({"workflowId": "draft"}).to_string(),
            "PATCH" => {
                order["Notes"] = body["Notes"].take();
                order.to_string()
            }
            _ => order.to_string(),
        };
        Response::new(200, reply)
    }

    fn protocol() -> Protocol {
        let order = EntitySchema::new("Orders")
            .with_field(Field::new("Notes", FieldKind::Text))
            .with_field(Field::collection("Lines", "Lines", "Order"));
        let line = EntitySchema::new("Lines").with_field(Field::reference("Order", "Orders"));
        let columns = COLUMNS.map(|name| Field::new(name, FieldKind::Integer));
        let line = columns.into_iter().fold(line, EntitySchema::with_field);
        Workflow::new("/api/").schema(order).schema(line).into()
    }

    /// The median time and bytes stored of a keystroke, and of an entered edit.
    pub fn measure(entries: usize) -> [(Duration, usize); 2] {
        let pool = RefCell::new(LocalPool::new());
        let (items, written, requests) = Default::default();
        let browser =
            Rc::new(Browser { spawner: pool.borrow().spawner(), items, written, requests });
        let engine = Engine::new(Config {
            recovery: Some(Recovery::new(browser.clone(), "clerk".into())),
            ..Config::new(protocol(), browser.clone(), browser.clone())
        });
        let key = Uuid::from_u128(1);
        let mut saved =
            json!({"Guid": key.to_string(), "Title": "Order", "Notes": "", "Lines": []});
        let mut settle = || {
            pool.borrow_mut().run_until_stalled();
            while !browser.requests.borrow().is_empty() {
                for (request, client) in browser.requests.take() {
                    drop(client.send(answer(&mut saved, &request)));
                }
                pool.borrow_mut().run_until_stalled();
            }
            assert!(!engine.is_busy() && engine.error().is_none(), "{:?}", engine.error());
        };
        let graph = Graph::new("Orders").property("Notes");
        let root = engine.add_root(graph.collection("Lines", |line| line.properties(COLUMNS)));
        let order = Handle::Root(root);
        drop(engine.load(root, key.into()));
        settle();
        engine.group(&mut || {
            for _ in 0..entries / (1 + COLUMNS.len()) {
                let line = engine.add(order, "Lines").unwrap();
                COLUMNS.iter().for_each(|name| drop(engine.set(line, name, 7.into())));
            }
        });
        settle();

        let cost = |action: &dyn Fn()| {
            browser.written.set(0);
            let start = Instant::now();
            action();
            pool.borrow_mut().run_until_stalled();
            (start.elapsed(), browser.written.get())
        };
        let press =
            |text: String| engine.type_text(order, "Notes", text.clone(), Ok(Value::Text(text)));
        let keystrokes = (0..SAMPLES).map(|at| cost(&|| press(format!("Typed {at}")))).collect();
        // Each stays in the journal, so the median is that of a few more entries.
        let edits = (0..SAMPLES).map(|at| {
            press(format!("Entered {at}"));
            settle();
            let cost = cost(&|| assert!(engine.enter_text(order, "Notes")));
            settle();
            cost
        });
        let medians = [keystrokes, edits.collect()].map(|samples: Vec<_>| {
            let (mut times, mut bytes): (Vec<Duration>, Vec<usize>) = samples.into_iter().unzip();
            (*times.select_nth_unstable(SAMPLES / 2).1, *bytes.select_nth_unstable(SAMPLES / 2).1)
        });
        assert!(!browser.items.borrow().is_empty(), "recovery stored nothing");
        engine.close();
        medians
    }
}
