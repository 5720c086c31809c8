//! The model server's side of SAP's draft protocol.

use leptos_dataset_core::{Response, syntax::percent_decode};
use serde_json::{Value as Json, json};

use super::uuid_of;
use crate::{
    actions,
    batch::wire::{properties, values},
    order::{Column, Id, Orders},
    server::{Answer, Call, Message, Objection, Server},
    setup::Setup,
    wire::{ROOT, Sent, guid, id_of},
};

fn metadata(setup: &Setup) -> String {
    let only = |is_so, text| if is_so { text } else { "" };
    let kind = |name: &str, rest: &str| {
        format!(
            r#"<EntityType Name="{name}"><Key><PropertyRef Name="Id"/>{}
            <PropertyRef Name="IsActiveEntity"/></Key>{}{}
            <Property Name="IsActiveEntity" Type="Edm.Boolean" Nullable="false"/>
            <Property Name="HasDraftEntity" Type="Edm.Boolean" Nullable="false"/>{rest}</EntityType>"#,
            only(setup.sap.has_uuid, r#"<PropertyRef Name="DraftUUID"/>"#),
            properties(setup, Column::of(name == "Order")),
            only(setup.sap.has_uuid, r#"<Property Name="DraftUUID" Type="Edm.Guid"/>"#),
        )
    };
    let links = r#"<NavigationProperty Name="Lines" Type="Collection(S.Line)">
        <OnDelete Action="Cascade"/></NavigationProperty>
        <NavigationProperty Name="DraftAdministrativeData" Type="S.Admin" ContainsTarget="true"/>"#;
    let (mut actions, mut roles) = (String::new(), String::new());
    let all = [("Edit", "Edit"), ("Preparation", "Prepare"), ("Activation", "Activate")];
    for (role, name) in
        all.into_iter().chain(setup.sap.names_discard.then_some(("Discard", "Discard")))
    {
        let own = only(name == "Edit", r#"<Parameter Name="PreserveChanges" Type="Edm.Boolean"/>"#);
        actions += &format!(
            r#"<Action Name="{name}" IsBound="true"><Parameter Name="in" Type="S.Order"/>{own}</Action>"#
        );
        roles += &format!(r#"<PropertyValue Property="{role}Action" String="S.{name}"/>"#);
    }
    format!(
        r#"<Edmx Version="4.0"><DataServices><Schema Namespace="S">{}{}{actions}
        <EntityType Name="Product"><Key><PropertyRef Name="Id"/></Key>{}
        <Property Name="Name" Type="Edm.String"/></EntityType>
        <EntityType Name="Admin"><Key><PropertyRef Name="DraftUUID"/></Key>
        <Property Name="DraftUUID" Type="Edm.Guid"/></EntityType>
        <EntityContainer Name="C"><EntitySet Name="Orders" EntityType="S.Order">
        <Annotation Term="com.sap.vocabularies.Common.v1.DraftRoot"><Record>{roles}</Record></Annotation>
        </EntitySet><EntitySet Name="Lines" EntityType="S.Line">
        <Annotation Term="com.sap.vocabularies.Common.v1.DraftNode"><Record/></Annotation></EntitySet>
        <EntitySet Name="Products" EntityType="S.Product"/></EntityContainer></Schema></DataServices></Edmx>"#,
        kind("Order", links),
        kind("Line", ""),
        properties(setup, &[]),
    )
}

/// The row that a path starts with and, if it is a draft's, its `DraftUUID` or 0.
fn address(path: &str) -> (Id, Option<Id>) {
    let path = percent_decode(path);
    let key = path.split(['(', ')']).nth(1).unwrap();
    let part = |name| key.split(',').find_map(|part| part.strip_prefix(name));
    let uuid = part("DraftUUID=").map_or(0, id_of);
    let is_active = part("IsActiveEntity=").expect("order: a key names neither twin") == "true";
    assert!(!is_active || uuid == 0, "order: an active row was named with a DraftUUID");
    (id_of(part("Id=").unwrap()), (!is_active).then_some(uuid))
}

pub fn read(Sent { method, url, body, .. }: Sent) -> Message {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    let path = path.strip_prefix(ROOT).unwrap();
    let create = |order| {
        let (key, values) = values(body);
        Call::Create { order, key, values }
    };
    match (method, path) {
        ("GET", "$metadata") => return Message::new(Call::Model(String::new()), None),
        ("GET", "Lines") => return Message::new(Call::List { of_orders: false, key: None }, None),
        ("GET", "Orders") => {
            let filter = percent_decode(query.split_once("$filter=").unwrap().1);
            let key = filter.split(' ').nth(2).map(id_of);
            return Message::new(Call::List { of_orders: true, key }, Some(0));
        }
        ("POST", "Orders") => return Message::new(create(None), Some(0)),
        ("POST", "$batch") => {
            let twin = |line: &str| {
                assert!(line.contains("/S.Activate "), "order: a batch holds `{line}`");
                let (row, uuid) = address(line);
                (row, uuid.unwrap())
            };
            let twins = body.lines().filter(|line| line.starts_with("POST ")).map(twin).collect();
            return Message { twins, ..Message::new(Call::Commit, Some(0)) };
        }
        _ => {}
    }
    let ((row, draft), is_order) = (address(path), path.starts_with("Orders"));
    let with_lines = query.contains("Lines");
    let call = match (method, path.split_once('/').map(|(_, last)| last)) {
        ("GET", None) if draft.is_some() && is_order && !with_lines && !query.contains("Notes") => {
            Call::Probe
        }
        ("GET", None) => Call::Read { row, with_lines },
        ("PATCH", None) => Call::Update { row, values: values(body).1 },
        ("DELETE", None) if !is_order => Call::Delete(row),
        ("DELETE", None) | ("POST", Some("S.Discard")) => Call::Close,
        ("POST", Some("Lines")) => create(Some(row)),
        ("POST", Some("S.Edit")) => {
            assert!(body.contains("true"), "no silent overwrite: Edit would destroy a draft");
            Call::Edit(row)
        }
        ("POST", Some("S.Prepare")) => Call::Prepare(row),
        ("POST", Some("S.Activate")) => Call::Commit,
        ("POST", Some(name)) => actions::call(name, row, body),
        _ => panic!("the model server has no route for {method} {url}"),
    };
    Message { twins: Vec::from_iter(draft.map(|uuid| (row, uuid))), ..Message::new(call, draft) }
}

/// What a reply holds of a row.
#[derive(Clone, Copy)]
struct View {
    is_draft: bool,
    expands: bool,
    with_lines: bool,
}

fn entity(server: &Server, orders: &Orders, row: Id, view: View) -> Json {
    let draft = server.draft_of(orders.0[&row].order);
    let mut entity = json!({
        "Id": guid(row).to_string(),
        "IsActiveEntity": !view.is_draft,
        "HasDraftEntity": !view.is_draft && draft.is_some(),
    });
    if server.setup.sap.has_uuid {
        let uuid = draft.filter(|_| view.is_draft).map_or(0, |id| uuid_of(id, row));
        entity["DraftUUID"] = guid(uuid).to_string().into();
    }
    for &column in Column::of(orders.is_order(row)) {
        entity[column.name()] = match (column, orders.get(row, column).unwrap()) {
            (Column::Product, _) if !view.expands => continue,
            (Column::Product, 0) => Json::Null,
            (Column::Product, id) => {
                json!({ "Id": guid(id as Id).to_string(), "Name": id.to_string() })
            }
            (Column::Notes, value) => value.to_string().into(),
            (_, value) => value.into(),
        };
    }
    if view.expands && orders.is_order(row) {
        entity["DraftAdministrativeData"] = draft.map_or(
            Json::Null,
            |id| json!({ "DraftUUID": guid(id).to_string(), "DraftIsProcessedByMe": true }),
        );
    }
    if view.with_lines && orders.is_order(row) {
        let lines = orders.lines().filter(|line| orders.order_of(*line) == Some(row));
        entity["Lines"] = lines.map(|line| self::entity(server, orders, line, view)).collect();
    }
    entity
}

fn error(message: &str) -> Json {
    json!({ "error": { "message": message } })
}

fn refusal(server: &Server, call: &Call, objections: &[Objection]) -> Json {
    let detail = |&(cell, message): &Objection| {
        let target = cell.map(|(row, column)| match (call, server.draft_of(row)) {
            (Call::Commit | Call::Prepare(_), Some(id)) if column == Column::Quantity => {
                let uuid = format!("DraftUUID={},", guid(uuid_of(id, row)));
                let uuid = if server.setup.sap.has_uuid { &uuid } else { "" };
                format!("in/Lines(Id={},{uuid}IsActiveEntity=false)/Quantity", guid(row))
            }
            (Call::Commit | Call::Prepare(_), _) => format!("in/{}", column.name()),
            _ => column.name().into(),
        });
        json!({ "message": message, "target": target, "@Common.numericSeverity": 4 })
    };
    let mut error = detail(&objections[0]);
    error["details"] = objections[1..].iter().map(detail).collect();
    json!({ "error": error })
}

/// The reply to a change set, from each request's number, status and body.
fn multipart(parts: impl Iterator<Item = (usize, u16, Json)>) -> Response {
    let part = |(at, status, body): (usize, u16, Json)| {
        let head = format!("Content-Type: application/http\r\nContent-ID: {}", at + 1);
        format!("--c\r\n{head}\r\n\r\nHTTP/1.1 {status} X\r\n\r\n{body}\r\n")
    };
    let parts: String = parts.map(part).collect();
    let head = "Content-Type: multipart/mixed; boundary=c";
    Response::new(200, format!("--b\r\n{head}\r\n\r\n{parts}--c--\r\n--b--\r\n"))
}

pub fn write(server: &Server, message: &Message, answer: Answer) -> Response {
    let (call, twins) = (&message.call, &message.twins);
    let view = View {
        is_draft: message.draft.is_some() != matches!(call, Call::Edit(_) | Call::Commit),
        expands: matches!(
            call,
            Call::Read { .. } | Call::Probe | Call::List { .. } | Call::Update { .. }
        ),
        with_lines: matches!(call, Call::Read { with_lines: true, .. }),
    };
    let active = |at: usize| entity(server, server.saved(), twins[at].0, view);
    let mut culprit = twins.iter().position(|(row, _)| server.draft_of(*row).is_none());
    let (status, body) = match answer {
        Answer::Bulk(reply) => return reply,
        Answer::Model(_) => return Response::new(200, metadata(&server.setup)),
        Answer::Done if twins.len() > 1 => {
            return multipart((0..twins.len()).map(|at| (at, 200, active(at))));
        }
        Answer::Done if *call == Call::Commit => (200, active(0)),
        Answer::Done | Answer::Written { row: None, .. } => return Response::new(204, ""),
        Answer::Row { order, row, .. } | Answer::Written { order, row: Some(row), .. } => {
            (200, entity(server, &order, row, view))
        }
        Answer::List(all, rows) => {
            let records = Json::from_iter(rows.iter().map(|row| entity(server, &all, *row, view)));
            (200, json!({ "value": records }))
        }
        Answer::Refused(objections) => {
            let draft = objections[0].0.and_then(|(row, _)| server.draft_of(row));
            culprit = twins.iter().position(|(row, _)| server.draft_of(*row) == draft);
            (400, refusal(server, call, &objections))
        }
        Answer::Locked => (409, error("A draft of this order exists.")),
        _ => (404, error("There is no such row.")),
    };
    match twins.len() {
        2.. => multipart([(culprit.unwrap_or(0), status, body)].into_iter()),
        _ => Response::new(status, body.to_string()),
    }
}
