//! A service of one record, with any schema, made from a transport as an app's own test would.

use std::{
    collections::BTreeMap,
    sync::{Arc, Mutex},
};

use leptos_dataset_ui::{Request, Response, prelude::*};
use serde_json::value::RawValue;

use super::{Screen, Spy, until};

type Members = BTreeMap<String, Box<RawValue>>;

#[derive(Clone)]
pub struct Canned {
    protocol: Protocol,
    key: Key,
    schema: String,
    record: Arc<Mutex<Members>>,
    writes: Arc<Mutex<Vec<String>>>,
    replies: Vec<(&'static str, u16, String)>,
}

impl Canned {
    /// `properties` are the CSDL elements of the one entity type.
    pub fn plain(properties: &str, record: &str) -> Self {
        let schema = format!(
            r#"<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx"><edmx:DataServices>
            <Schema Namespace="Test" xmlns="http://docs.oasis-open.org/odata/ns/edm">
            <EnumType Name="Size"><Member Name="Small"/><Member Name="Large"/></EnumType>
            <EntityType Name="Thing"><Key><PropertyRef Name="Id"/></Key>
            <Property Name="Id" Type="Edm.Int32" Nullable="false"/>{properties}</EntityType>
            <EntityContainer Name="All"><EntitySet Name="Things" EntityType="Test.Thing"/></EntityContainer>
            </Schema></edmx:DataServices></edmx:Edmx>"#
        );
        Self::new(
            Plain::new("/canned/").into(),
            1.into(),
            schema,
            &format!(r#"{{"Id":1,{record}}}"#),
        )
    }

    /// `attributes` are the members of the model's list of that name.
    pub fn erpnet(attributes: &str, record: &str) -> Self {
        Self::erpnet_model(&format!(r#""Attributes":[{attributes}]"#), record)
    }

    /// Every set has the model with these members, unless a reply is given for it.
    pub fn erpnet_model(members: &str, record: &str) -> Self {
        let (key, schema) = (super::id(1), format!("{{{members}}}"));
        Self::new(
            ErpNet::new("/canned/odata/").into(),
            key.into(),
            schema,
            &format!(r#"{{"Id":"{key}",{record}}}"#),
        )
    }

    fn new(protocol: Protocol, key: Key, schema: String, record: &str) -> Self {
        let record = Arc::new(Mutex::new(serde_json::from_str(record).unwrap()));
        Self { protocol, key, schema, record, writes: Arc::default(), replies: Vec::new() }
    }

    pub fn through(self, protocol: impl Into<Protocol>) -> Self {
        Self { protocol: protocol.into(), ..self }
    }

    /// Answers the requests whose URL has this piece. An earlier reply wins.
    pub fn replying(mut self, piece: &'static str, status: u16, body: &str) -> Self {
        self.replies.push((piece, status, body.into()));
        self
    }

    fn answer(&self, request: &Request) -> Response {
        if let Some((_, status, body)) =
            self.replies.iter().find(|(piece, ..)| request.url().contains(piece))
        {
            return Response::new(*status, body);
        }
        if request.url().contains("$metadata") || request.url().contains("currentmodel") {
            return Response::new(200, &self.schema);
        }
        let mut record = self.record.lock().unwrap();
        if let Some(body) = request.body() {
            self.writes.lock().unwrap().push(body.into());
            record.extend(serde_json::from_str::<Members>(body).unwrap());
        }
        Response::new(200, serde_json::to_string(&*record).unwrap())
    }

    pub fn writes(&self) -> Vec<String> {
        self.writes.lock().unwrap().clone()
    }

    pub async fn wrote(&self, body: &str) {
        until(async || self.writes().pop().unwrap_or_default(), body, "the last write").await;
    }

    /// Every field of the record, with its built-in editor.
    pub async fn fields(&self, locale: &str) -> Screen {
        let (paths, locale) = (self.paths(), Locale::new(locale));
        self.form(move || {
            let fields = paths.clone().into_iter().map(|path| view! { <PropertyComponent path /> });
            view! { <FormSettings locale=locale.clone()>{fields.collect_view()}</FormSettings> }
                .into_any()
        })
        .await
    }

    pub async fn form(&self, content: impl Fn() -> AnyView + Send + Sync + 'static) -> Screen {
        self.form_of(Graph::new("Things").properties(self.paths()), content).await
    }

    pub async fn form_of(
        &self,
        graph: Graph,
        content: impl Fn() -> AnyView + Send + Sync + 'static,
    ) -> Screen {
        let (service, protocol, key) = (self.clone(), self.protocol.clone(), self.key.clone());
        let transport = move |request: Request| std::future::ready(Ok(service.answer(&request)));
        let screen = Screen::new(move || {
            view! {
                <PageScope protocol transport saving=Saving::Immediate>
                    <DataGraph graph key><Spy />{content()}</DataGraph>
                    <WorkflowBar />
                </PageScope>
            }
            .into_any()
        });
        screen.loaded(1).await
    }

    fn paths(&self) -> Vec<String> {
        self.record.lock().unwrap().keys().filter(|name| *name != "Id").cloned().collect()
    }
}
