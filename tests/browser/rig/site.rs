//! A sandbox of the reference server.

use gloo_net::http::Request;
use leptos_dataset_ui::prelude::*;
use serde_json::Value as Json;

use super::{Screen, Spy, Wire, until};

const SERVER: &str = match option_env!("TEST_SERVER_URL") {
    Some(url) => url,
    None => "http://127.0.0.1:18080",
};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Service {
    ErpNet,
    Workflow,
    Plain,
    Batch,
}

pub const DRAFTS: [Service; 2] = [Service::ErpNet, Service::Workflow];

/// The key of a seeded record.
pub fn id(number: u32) -> Uuid {
    format!("00000000-0000-4000-8000-{number:012}").parse().unwrap()
}

pub fn order_graph(service: Service) -> Graph {
    let set = match service {
        Service::ErpNet => "Crm_Sales_SalesOrders",
        Service::Workflow => "SalesOrder",
        Service::Plain | Service::Batch => "Orders",
    };
    Graph::new(set)
        .properties(["DocumentNo", "Customer", "DocumentDate", "Notes", "TotalAmount"])
        .collection("Lines", |line| {
            line.properties(["Product", "Quantity", "UnitPrice", "LineAmount", "Notes"])
                .order_by("LineNo")
        })
}

pub struct Site {
    root: String,
    pub service: Service,
    pub wire: Wire,
}

impl Site {
    pub async fn new(service: Service) -> Self {
        Self::with(service, "{}").await
    }

    pub async fn with(service: Service, settings: &str) -> Self {
        let request = Request::post(&format!("{SERVER}/test/sandboxes"))
            .header("Content-Type", "application/json");
        let reply = request.body(settings).unwrap().send().await.unwrap().text().await.unwrap();
        let reply: Json = serde_json::from_str(&reply).unwrap();
        Self {
            root: format!("{SERVER}{}", reply["root"].as_str().unwrap()),
            service,
            wire: Wire::default(),
        }
    }

    /// The address of one of its services.
    pub fn at(&self, path: &str) -> String {
        format!("{}/{path}/", self.root)
    }

    pub fn protocol(&self) -> Protocol {
        match self.service {
            Service::ErpNet => ErpNet::new(format!("{}/api/domain/odata/", self.root)).into(),
            Service::Workflow => Workflow::new(format!("{}/api/", self.root)).into(),
            Service::Plain => Plain::new(format!("{}/odata/", self.root)).into(),
            Service::Batch => Batch::new(format!("{}/odata/", self.root)).into(),
        }
    }

    /// Shows `content` in a scope of its own.
    pub fn scope(&self, content: impl FnOnce() -> AnyView + Send + 'static) -> Screen {
        self.scope_of(self.protocol(), content)
    }

    pub fn scope_of(
        &self,
        protocol: impl Into<Protocol>,
        content: impl FnOnce() -> AnyView + Send + 'static,
    ) -> Screen {
        let (protocol, transport) = (protocol.into(), self.wire.clone());
        Screen::new(move || {
            view! { <PageScope protocol transport>{content()}</PageScope> }.into_any()
        })
    }

    /// Shows `content` for an order, above a bar, once it has loaded.
    pub async fn form(&self, order: u32, content: fn() -> AnyView) -> Screen {
        let graph = order_graph(self.service);
        let screen = self.scope(move || {
            view! { <DataGraph graph key=id(order)><Spy />{content()}</DataGraph><WorkflowBar /> }.into_any()
        });
        screen.loaded(1).await
    }

    /// Shows `content` for the first order, whose lines have the demo's fields.
    pub async fn lines(&self, content: fn() -> AnyView) -> Screen {
        let fields = [
            "LineNo",
            "Product",
            "Quantity",
            "QuantityBase",
            "UnitPrice",
            "LineAmount",
            "RequiredDeliveryDate",
            "Notes",
        ];
        let graph = Graph::new(order_graph(self.service).set())
            .collection("Lines", |line| line.properties(fields).order_by("LineNo"));
        let screen = self.scope(move || {
            view! { <DataGraph graph key=id(101)><Spy />{content()}</DataGraph><WorkflowBar /> }
                .into_any()
        });
        let screen = screen.loaded(1).await;
        screen.has("[data-row]", 3).await;
        screen
    }

    pub async fn order(&self, order: u32) -> Screen {
        self.form(order, || view! { <PropertyGroup paths=["Customer", "DocumentDate", "Lines", "Notes", "TotalAmount"] /> }.into_any()).await
    }

    /// Reads saved data from the Plain service, past the library.
    pub async fn read(&self, path: &str) -> Json {
        self.json(&format!("odata/{path}")).await
    }

    /// Saves a new record there.
    pub async fn create(&self, set: &str, body: &str) {
        let request = Request::post(&format!("{}/odata/{set}", self.root))
            .header("Content-Type", "application/json");
        let reply = request.body(body).unwrap().send().await.unwrap();
        assert!(reply.ok(), "{:?}", reply.text().await);
    }

    pub async fn saved(&self, order: u32) -> Json {
        self.read(&format!("Orders({})?$expand=Lines", id(order))).await
    }

    /// Waits until one of the server's counters has this value.
    pub async fn counts(&self, counter: &str, expected: u64) {
        until(async || self.json("test/state").await[counter].clone(), expected, counter).await;
    }

    /// Posts to the test API.
    pub async fn tell(&self, path: &str) {
        let reply = Request::post(&format!("{}/test/{path}", self.root)).send().await.unwrap();
        assert_eq!(reply.status(), 204);
    }

    async fn json(&self, path: &str) -> Json {
        let reply = Request::get(&format!("{}/{path}", self.root)).send().await.unwrap();
        serde_json::from_str(&reply.text().await.unwrap()).unwrap()
    }
}
