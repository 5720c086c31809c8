//! The reference server, and a view of its data that does not pass through the engine.

use std::{
    cell::{Cell, RefCell},
    path::PathBuf,
    rc::Rc,
};

use axum::{Router, body::Body};
use leptos_dataset_core::{
    Batch, Config, ErpNet, Graph, Key, Plain, Protocol, Response, SapDraft, Workflow,
};
use leptos_dataset_server::{Server, Settings};
use serde_json::Value as Json;
use tower::ServiceExt;

use super::{Network, Tab, clock::ORIGIN};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Service {
    ErpNet,
    Workflow,
    Plain,
    Batch,
    Sap,
}

/// The GUID of a seeded row.
pub fn guid(number: u32) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

pub fn key(number: u32) -> Key {
    Key::from_literal(&guid(number))
}

#[derive(Clone)]
pub struct Site {
    pub service: Service,
    pub settings: Settings,
    router: Rc<RefCell<Router>>,
    /// How many batches the server has taken.
    batches: Rc<Cell<u64>>,
}

fn start(settings: &Settings, db: Option<PathBuf>) -> Router {
    Server { settings: settings.clone(), test_api: true, db, ..Server::default() }.router().unwrap()
}

impl Site {
    pub fn new(service: Service, settings: Settings) -> Self {
        Self {
            router: Rc::new(RefCell::new(start(&settings, None))),
            service,
            settings,
            batches: Rc::default(),
        }
    }

    /// An ErpNet site that serves a folder of schemas.
    pub fn of_model(folder: PathBuf) -> Self {
        let router = Server { erpnet_model: Some(folder), ..Server::default() }.router().unwrap();
        Self {
            router: Rc::new(RefCell::new(router)),
            service: Service::ErpNet,
            batches: Rc::default(),
            settings: Settings::default(),
        }
    }

    /// Replaces the server with one that knows no drafts, and keeps its data in this file.
    pub fn restart_on(&self, db: PathBuf) {
        *self.router.borrow_mut() = start(&self.settings, Some(db));
    }

    pub fn protocol(&self) -> Protocol {
        match self.service {
            Service::ErpNet => ErpNet::new("/api/domain/odata/").into(),
            Service::Workflow => self.workflow().into(),
            Service::Plain => Plain::new("/odata/").into(),
            Service::Batch => Batch::new("/odata/").into(),
            Service::Sap => SapDraft::new("/sap/odata/").into(),
        }
    }

    /// What shows before Save: `live` where the server's rules run at each edit, and otherwise `stale`.
    pub fn live_or<T>(&self, live: T, stale: T) -> T {
        if self.service == Service::Batch { stale } else { live }
    }

    pub fn workflow(&self) -> Workflow {
        Workflow::new("/api/").first_index(self.settings.first_index.into())
    }

    pub fn orders(&self) -> &'static str {
        ["Crm_Sales_SalesOrders", "SalesOrder", "Orders", "Orders", "Orders"][self.service as usize]
    }

    pub fn customers(&self) -> &'static str {
        ["Crm_Customers", "Customer", "Customers", "Customers", "Customers"][self.service as usize]
    }

    pub fn products(&self) -> &'static str {
        ["General_Products_Products", "Product", "Products", "Products", "Products"]
            [self.service as usize]
    }

    pub fn order_graph(&self) -> Graph {
        Graph::new(self.orders())
            .properties(["DocumentNo", "DocumentDate", "PaymentDueDate", "Notes"])
            .properties(["TotalAmount", "ShippingCost"])
            .reference("Customer")
            .collection("Lines", |line| {
                line.reference("Product")
                    .properties(["Quantity", "UnitPrice", "LineAmount"])
                    .properties(["RequiredDeliveryDate", "Notes"])
                    .order_by("LineNo")
            })
    }

    /// A tab on an ErpNet order, by the vendor's names alone.
    pub async fn open_real(&self, order: u32, configure: impl FnOnce(&mut Config)) -> Tab {
        let graph = Graph::new(self.orders())
            .properties(["Customer", "DocumentDate", "PaymentDueDate", "DocumentNotes"])
            .properties(["TotalLineAmount", "CustomProperty_Priority", "CustomerPurchaseOrderNo"])
            .collection("Lines", |line| line.properties(["Product", "Quantity", "QuantityUnit"]));
        Tab::new(self.protocol(), self.network(), graph, configure).loaded(key(order)).await
    }

    pub fn network(&self) -> Network {
        self.network_as("")
    }

    /// The network of a browser in which this user, if any, has signed in.
    pub fn network_as(&self, user: &'static str) -> Network {
        let site = self.clone();
        Network::to(move |request| {
            let site = site.clone();
            Box::pin(async move {
                let path = request.url().strip_prefix(ORIGIN).expect("a request left the origin");
                let cookie = format!("user={user}");
                let cookie = (!user.is_empty()).then_some(("Cookie", &*cookie));
                let headers: Vec<_> = request.headers().chain(cookie).collect();
                site.serve(request.method(), path, &headers, request.body().unwrap_or("")).await
            })
        })
    }

    pub async fn serve(
        &self,
        method: &str,
        path: &str,
        headers: &[(&str, &str)],
        body: &str,
    ) -> Response {
        let request = axum::http::Request::builder().method(method).uri(path);
        let request = request.header("Host", ORIGIN.trim_start_matches("https://"));
        let request = headers.iter().fold(request, |all, (name, value)| all.header(*name, *value));
        let router = self.router.borrow().clone();
        let reply = router.oneshot(request.body(Body::from(body.to_owned())).unwrap()).await;
        let (head, body) = reply.unwrap().into_parts();
        let body = axum::body::to_bytes(body, usize::MAX).await.unwrap();
        let reply = Response::new(head.status.as_u16(), String::from_utf8(body.into()).unwrap());
        let is_taken =
            path.contains("$batch") && reply.status() < 300 && !reply.body().contains("\"error\"");
        self.batches.set(self.batches.get() + u64::from(is_taken));
        let headers = head.headers.iter();
        headers.fold(reply, |all, (name, value)| {
            all.with_header(name.as_str(), value.to_str().unwrap())
        })
    }

    /// A request of another user's, which has to succeed.
    pub async fn other_user(&self, method: &str, path: &str, body: &str) -> Response {
        let token = format!("Bearer {}", self.settings.token.as_deref().unwrap_or("other"));
        let headers =
            [("Authorization", &*token), ("Content-Type", "application/json"), ("If-Match", "*")];
        let reply = self.serve(method, path, &headers, body).await;
        assert!(reply.status() < 300, "{method} {path}: {reply:?}");
        reply
    }

    /// Writes into an ErpNet transaction, as a rule of the server's might.
    pub async fn in_transaction(&self, id: &str, method: &str, path: &str, body: &str) {
        let headers = [("TransactionId", id), ("Content-Type", "application/json")];
        let reply = self.serve(method, path, &headers, body).await;
        assert!(reply.status() < 300, "{method} {path}: {reply:?}");
    }

    /// Another user saves values to a seeded row of `Orders`, `OrderLines` or another plain set.
    pub async fn change(&self, set: &str, number: u32, body: &str) {
        self.other_user("PATCH", &format!("/odata/{set}({})", guid(number)), body).await;
    }

    pub async fn read(&self, path: &str) -> Json {
        serde_json::from_str(self.other_user("GET", path, "").await.body()).unwrap()
    }

    /// An order as it is saved, with its lines in order.
    pub async fn saved_order(&self, key: &Key) -> Json {
        self.read(&format!("/odata/Orders({key})?$expand=Lines($orderby=LineNo)")).await
    }

    /// The first order as it is saved.
    pub async fn saved(&self) -> Json {
        self.saved_order(&key(101)).await
    }

    pub async fn saved_quantities(&self) -> Vec<f64> {
        let lines = self.saved().await["Lines"].take();
        lines.as_array().unwrap().iter().map(|line| line["Quantity"].as_f64().unwrap()).collect()
    }

    pub async fn order_count(&self) -> u64 {
        self.read("/odata/Orders?$top=0&$count=true").await["@odata.count"].as_u64().unwrap()
    }

    /// One of `open_drafts`, `begun`, `commits` and `parked_polls`.
    pub async fn tally(&self, name: &str) -> u64 {
        let batches =
            if name == "commits" && self.service != Service::Sap { self.batches.get() } else { 0 };
        self.read("/test/state").await[name].as_u64().unwrap() + batches
    }

    pub async fn expire_drafts(&self) {
        self.other_user("POST", "/test/expire", "").await;
    }
}
