//! A service of one shelf with two books, whose model does not say that the shelf owns them.

use std::sync::{Arc, Mutex};

use leptos_dataset_ui::{Request, Response, prelude::*};
use serde_json::json;

use super::{Screen, Spy, id, until};

#[derive(Clone, Default)]
pub struct Shelf {
    is_workflow: bool,
    annotations: String,
    requests: Arc<Mutex<Vec<Request>>>,
}

impl Shelf {
    pub fn new() -> Self {
        Self::default()
    }

    /// Enough of that protocol to read by. It has no way to unlink.
    pub fn on_workflow(self) -> Self {
        Self { is_workflow: true, ..self }
    }

    /// Sets one property of the books' `Capabilities.<what>Restrictions` to false.
    pub fn restricting(mut self, what: &str, property: &str) -> Self {
        self.annotations += &format!(
            r#"<Annotation Term="Org.OData.Capabilities.V1.{what}Restrictions">
            <Record><PropertyValue Property="{property}" Bool="false"/></Record></Annotation>"#
        );
        self
    }

    fn schema(&self) -> String {
        let annotations = &self.annotations;
        let key = r#"<Key><PropertyRef Name="Id"/></Key><Property Name="Id" Type="Edm.Int32" Nullable="false"/>
            <Property Name="Guid" Type="Edm.Guid"/>"#;
        format!(
            r#"<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx"><edmx:DataServices>
            <Schema Namespace="Test" xmlns="http://docs.oasis-open.org/odata/ns/edm">
            <EntityType Name="Shelf">{key}
            <NavigationProperty Name="Books" Type="Collection(Test.Book)" Partner="Shelf"/></EntityType>
            <EntityType Name="Book">{key}<Property Name="Title" Type="Edm.String" Nullable="false"/>
            <NavigationProperty Name="Shelf" Type="Test.Shelf" Partner="Books"/></EntityType>
            <EntityContainer Name="All">
            <EntitySet Name="Shelves" EntityType="Test.Shelf"><NavigationPropertyBinding Path="Books" Target="Books"/></EntitySet>
            <EntitySet Name="Books" EntityType="Test.Book"><NavigationPropertyBinding Path="Shelf" Target="Shelves"/>{annotations}</EntitySet>
            </EntityContainer></Schema></edmx:DataServices></edmx:Edmx>"#
        )
    }

    fn answer(&self, request: Request) -> Response {
        self.requests.lock().unwrap().push(request.clone());
        let is_there = |id: &u32| {
            let (book, requests) = (format!("Books({id})"), self.requests.lock().unwrap());
            !requests.iter().any(|sent| sent.method() == "DELETE" && url_of(sent).contains(&book))
        };
        let books = [(1, "First"), (2, "Second")].into_iter().filter(|(id, _)| is_there(id));
        let books: Vec<_> = books
            .map(|(id, title)| json!({ "Id": id, "Guid": guid(id), "Title": title }))
            .collect();
        match url_of(&request) {
            _ if request.method() != "GET" => Response::new(204, ""),
            url if url.contains("$metadata") => Response::new(200, self.schema()),
            url if url.starts_with("Books?") => {
                Response::new(200, json!({ "value": books }).to_string())
            }
            _ => {
                Response::new(200, json!({ "Id": 1, "Guid": guid(9), "Books": books }).to_string())
            }
        }
    }

    /// The URLs that were read, from the root on.
    pub fn reads(&self) -> Vec<String> {
        let requests = self.requests.lock().unwrap();
        requests.iter().filter(|request| request.method() == "GET").map(url_of).collect()
    }

    /// Each write's method and path.
    pub fn writes(&self) -> Vec<String> {
        let line = |request: &Request| {
            format!("{} {}", request.method(), url_of(request).split('?').next().unwrap())
        };
        let requests = self.requests.lock().unwrap();
        requests.iter().filter(|request| request.method() != "GET").map(line).collect()
    }

    pub async fn wrote(&self, writes: &[&str]) {
        until(async || self.writes(), writes, "the writes").await;
    }

    pub fn scope(&self, content: impl FnOnce() -> AnyView + Send + 'static) -> Screen {
        let service = self.clone();
        let transport = move |request: Request| std::future::ready(Ok(service.answer(request)));
        let protocol: Protocol = match self.is_workflow {
            true => Workflow::new("/shelf/").into(),
            false => Plain::new("/shelf/").into(),
        };
        Screen::new(move || {
            view! { <PageScope protocol transport>{content()}</PageScope> }.into_any()
        })
    }

    /// The shelf's grid. `row` finishes the graph of its rows.
    pub async fn open(&self, row: fn(Graph) -> Graph) -> Screen {
        let graph = Graph::new("Shelves").collection("Books", |book| row(book.property("Title")));
        let key: Key = if self.is_workflow { id(9).into() } else { 1.into() };
        let screen = self.scope(move || {
            view! { <DataGraph graph key><Spy /><LineGrid path="Books" /></DataGraph><WorkflowBar /> }
                .into_any()
        });
        let screen = screen.loaded(1).await;
        screen.has("[data-row]", 2).await;
        screen
    }
}

fn url_of(request: &Request) -> String {
    let url = String::from(js_sys::decode_uri_component(request.url()).unwrap());
    url.split_once("/shelf/").unwrap().1.into()
}

/// The Workflow API knows each record by one.
fn guid(number: u32) -> String {
    id(number).to_string()
}
