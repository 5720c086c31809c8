//! The model server's side of both protocols: requests into calls, and answers into replies.

use std::{collections::BTreeMap, time::Duration};

use leptos_dataset_core::{
    EntitySchema, ErpNet, Field, FieldKind, Protocol, Request, Response, Workflow,
};
use uuid::Uuid;

use crate::{
    order::{Column, Id, ORDER, Order},
    server::{Answer, Call, Changes, LATE_MS, Message, Objection},
    world::{Dialect, Setup},
};

pub const ROOT: &str = "https://erp.test/api/odata/";

pub fn guid(id: Id) -> Uuid {
    Uuid::from_u128(id)
}

pub fn id_of(text: &str) -> Id {
    let inner = text.split_once('(').map_or(text, |(_, rest)| rest.trim_end_matches(')'));
    Uuid::try_parse(inner).unwrap_or_else(|_| panic!("`{text}` holds no GUID")).as_u128()
}

fn fields(row: Id) -> impl Iterator<Item = Field> {
    Column::of(row).iter().map(move |column| match column {
        Column::Product => Field::reference("Product", "Products"),
        Column::Notes => Field::new("Notes", FieldKind::Text),
        _ if Column::writable(row).contains(column) => {
            Field::new(column.name(), FieldKind::Integer)
        }
        _ => Field::new(column.name(), FieldKind::Integer).read_only(),
    })
}

pub fn protocol(setup: &Setup) -> Protocol {
    if setup.dialect == Dialect::ErpNet {
        return ErpNet::new(ROOT).long_poll(setup.long_poll).client_keys(setup.client_keys).into();
    }
    let schema = |set, row| fields(row).fold(EntitySchema::new(set), EntitySchema::with_field);
    Workflow::new(ROOT)
        .schema(schema("Orders", ORDER).with_field(Field::collection("Lines", "Lines", "Order")))
        .schema(schema("Lines", ORDER + 1).with_field(Field::reference("Order", "Orders")))
        .schema(EntitySchema::new("Products"))
        .client_keys(setup.client_keys)
        .reload_after(Duration::from_millis(2 * LATE_MS))
        .into()
}

fn model(set: &str) -> String {
    let attributes = |row| {
        let attribute = |field: Field| {
            let kind = if field.kind() == FieldKind::Text { "String" } else { "Int64" };
            let (name, fixed) = (field.name(), field.is_read_only());
            format!(r#"{{"Name":"{name}","Type":"Edm.{kind}","ReadOnly":{fixed}}}"#)
        };
        join(fields(row).filter(|field| field.target().is_none()).map(attribute))
    };
    match set {
        "Orders" => format!(
            r#"{{"Attributes":[{},{{"Name":"ObjectVersion","Type":"Edm.Int32","ReadOnly":true}}],
            "ChildCollections":[{{"Name":"Lines","ChildEntitySet":"Lines"}}]}}"#,
            attributes(ORDER)
        ),
        "Lines" => format!(
            r#"{{"Attributes":[{}],"References":[{{"Name":"Product","ReferencedEntitySet":"Products"}},
            {{"Name":"Order","ReferencedEntitySet":"Orders","IsAggregateParent":true}}]}}"#,
            attributes(ORDER + 1)
        ),
        _ => r#"{"Attributes":[]}"#.into(),
    }
}

pub fn read(request: &Request) -> Message {
    let url = request.url();
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    // Bodies are flat, and no value holds a comma or a colon.
    let members: Vec<_> = (request.body().unwrap_or("").trim_matches(['{', '}']).split(','))
        .filter_map(|member| member.split_once(':'))
        .map(|(name, value)| (name.trim_matches('"'), value.trim_matches('"')))
        .collect();
    let values = |row| {
        let value = |&(name, text): &(&str, &str)| match name {
            "ProductGuid" | "Product@odata.bind" if text == "null" => Some((Column::Product, 0)),
            _ if text == "null" => Some((Column::named(row, name)?, 0)),
            "ProductGuid" | "Product@odata.bind" => Some((Column::Product, id_of(text) as i64)),
            _ => Some((Column::named(row, name)?, text.parse().unwrap())),
        };
        members.iter().filter_map(value).collect()
    };
    let call = match (request.method(), path.strip_prefix(ROOT)) {
        (_, None) => Call::Model(path.rsplit('/').next().unwrap().into()),
        ("POST", Some("BeginTransaction" | "workflow/")) => Call::Begin,
        ("POST", Some("EndTransaction")) if members == [("commit", "true")] => Call::Commit,
        ("POST", Some("workflow/commit")) => Call::Commit,
        ("POST", Some("EndTransaction" | "workflow/close")) => Call::Close,
        ("GET", Some("GetChanges")) => Call::Changes { waits: false },
        ("GET", Some("WaitForChanges")) => Call::Changes { waits: true },
        ("GET", Some("Orders")) => Call::Probe,
        ("GET", Some(path)) => Call::Read { row: id_of(path), with_lines: query.contains("Lines") },
        ("POST", Some("Lines")) => {
            let key = members.iter().find(|(name, _)| matches!(*name, "Id" | "Guid"));
            Call::Create { key: key.map(|(_, key)| id_of(key)), values: values(ORDER + 1) }
        }
        ("PATCH", Some(path)) => Call::Update { row: id_of(path), values: values(id_of(path)) },
        ("DELETE", Some(path)) => Call::Delete(id_of(path)),
        _ => panic!("the model server has no route for {request:?}"),
    };
    Message {
        call,
        draft: request.header("TransactionId").or(request.header("Workflow-Id")).map(id_of),
        index: request.header("Workflow-Index").map(|index| index.parse().unwrap()),
    }
}

pub fn write(setup: &Setup, call: &Call, answer: Answer) -> Response {
    let is_erp = setup.dialect == Dialect::ErpNet;
    let failure = |status, kind: &str, message: &str| match is_erp {
        true => (500, format!(r#""message":"{message}","type":"{kind}""#)),
        false => (status, format!(r#""error":{{"message":"{message}"}}"#)),
    };
    let (status, members) = match answer {
        Answer::Model(set) => return Response::new(200, model(&set)),
        Answer::Begun(id) if is_erp => return Response::new(200, guid(id).to_string()),
        Answer::Begun(id) => (200, format!(r#""workflowId":"{}""#, guid(id))),
        Answer::Done => (200, r#""value":[]"#.into()),
        Answer::Changes(changes, order) => (200, change_set(setup, &changes, &order)),
        Answer::Row { order, version, row, with_lines } => {
            let version = format!(r#","ObjectVersion":{version}"#);
            (200, entity(is_erp, &order, row, with_lines) + if is_erp { &version } else { "" })
        }
        Answer::Written { order, row, .. } if is_erp => match (call, row) {
            (Call::Create { .. }, Some(row)) => (201, entity(is_erp, &order, row, false)),
            _ => return Response::new(204, ""),
        },
        Answer::Written { order, row, objections } => {
            let is_bad = row.is_some() && !objections.is_empty();
            let row = row.filter(|_| !(is_bad && setup.is_terse));
            let entity = row.map(|row| entity(is_erp, &order, row, true));
            let members = join(entity.into_iter().chain([messages(&objections)]));
            (if is_bad { 400 } else { 200 }, members)
        }
        Answer::Refused(objections) if is_erp => failure(500, "Rule", objections[0].1),
        Answer::Refused(objections) => (400, messages(&objections)),
        Answer::NoSuchRow => failure(404, "NotFoundException", "There is no such row."),
        Answer::NoSuchDraft => failure(setup.expired_status, "Error", "Invalid TransactionId"),
        Answer::WrongIndex => failure(409, "Error", "Wrong index."),
    };
    Response::new(status, format!("{{{members}}}"))
}

fn join(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(",")
}

fn entity(is_erp: bool, order: &Order, row: Id, with_lines: bool) -> String {
    let (key, title) = if is_erp { ("Id", "DisplayText") } else { ("Guid", "Title") };
    let head = |id| format!(r#""{key}":"{}","{title}":"{id}""#, guid(id));
    let cell = |column: &Column| match (column, order.get(row, *column).unwrap()) {
        (Column::Product, id @ 1..) => format!(r#""Product":{{{}}}"#, head(id as Id)),
        (_, value) => member(*column, value),
    };
    let lines = (row == ORDER && with_lines).then(|| {
        let lines = order.lines().map(|line| format!("{{{}}}", entity(is_erp, order, line, false)));
        format!(r#""Lines":[{}]"#, join(lines))
    });
    join([head(row)].into_iter().chain(Column::of(row).iter().map(cell)).chain(lines))
}

fn member(column: Column, value: i64) -> String {
    match (column, value) {
        (Column::Product, 0) => r#""Product":null"#.into(),
        (Column::Product, _) => {
            format!(r#""Product":{{"@odata.id":"Products({})"}}"#, guid(value as Id))
        }
        (Column::Notes, _) => format!(r#""Notes":"{value}""#),
        _ => format!(r#""{}":{value}"#, column.name()),
    }
}

fn change_set(setup: &Setup, changes: &Changes, order: &Order) -> String {
    let cell = |row, column| match (column, order.get(row, column).unwrap()) {
        (Column::Product, id) if setup.is_terse => format!(r#""ProductId":"{}""#, guid(id as Id)),
        (_, value) => member(column, value),
    };
    let mut rows: BTreeMap<(&str, Id), Vec<String>> = BTreeMap::new();
    for &row in changes.inserted.iter().filter(|row| order.has(**row)) {
        let parent = format!(r#""Order":{{"@odata.id":"Orders({})"}}"#, guid(ORDER));
        let cells = Column::of(row).iter().map(|column| cell(row, *column));
        rows.insert(("insert", row), cells.chain((!setup.is_terse).then_some(parent)).collect());
    }
    for &(row, column) in changes.updated.iter().filter(|(row, _)| order.has(*row)) {
        rows.entry(("update", row)).or_default().push(cell(row, column));
    }
    for &row in changes.deleted.iter().filter(|row| !order.has(**row)) {
        rows.insert(("delete", row), Vec::new());
    }
    let operation = |operation: &str| {
        let set = |is_order| {
            let rows =
                rows.iter().filter(|(at, _)| at.0 == operation && (at.1 == ORDER) == is_order);
            join(rows.map(|(at, cells)| format!(r#""{}":{{{}}}"#, guid(at.1), cells.join(","))))
        };
        format!(r#""{operation}":{{"Orders":{{{}}},"Lines":{{{}}}}}"#, set(true), set(false))
    };
    join(["insert", "update", "delete"].into_iter().map(operation))
}

fn messages(objections: &[Objection]) -> String {
    let message = |(cell, text): &Objection| {
        let place = cell.map(|(row, column)| {
            format!(r#","EntityGuid":"{}","SourceName":"{}""#, guid(row), column.name())
        });
        format!(r#"{{"Level":0,"Text":"{text}"{}}}"#, place.unwrap_or_default())
    };
    format!(r#""@workflow.messages":[{}]"#, join(objections.iter().map(message)))
}
