//! The model server's side of both protocols: requests into calls, and answers into replies.

use std::{
    collections::BTreeMap,
    fmt::{self, Write},
    time::Duration,
};

use leptos_dataset_core::{
    Batch, EntitySchema, ErpNet, Field, FieldKind, Protocol, Response, SapDraft, Workflow,
};
use uuid::{Uuid, fmt::Hyphenated};

use crate::{
    actions,
    order::{Column, Id, Orders},
    server::{Answer, Call, Changes, LATE_MS, Message, Objection},
    setup::{Dialect, Setup},
};

pub const ROOT: &str = "https://erp.test/api/odata/";
/// The client asks for this when a model fails to arrive. The model server has none.
const METADATA: &str = "$metadata";

pub fn guid(id: Id) -> Uuid {
    Uuid::from_u128(id)
}

pub fn id_of(text: &str) -> Id {
    // Every draw reads every key, and nearly all of them are small.
    let small = text.strip_prefix("00000000-0000-0000-0000-0000");
    if let Some(id) = small.and_then(|digits| u32::from_str_radix(digits, 16).ok()) {
        return id.into();
    }
    let inner = text.split_once('(').map_or(text, |(_, rest)| rest.trim_end_matches(')'));
    Uuid::try_parse(inner).unwrap_or_else(|_| panic!("`{text}` holds no GUID")).as_u128()
}

fn fields(is_order: bool) -> impl Iterator<Item = Field> {
    Column::of(is_order).iter().map(move |column| match column {
        Column::Product => Field::reference("Product", "Products"),
        Column::Notes => Field::new("Notes", FieldKind::Text),
        _ if column.is_writable() => Field::new(column.name(), FieldKind::Integer),
        _ => Field::new(column.name(), FieldKind::Integer).read_only(),
    })
}

pub fn protocol(setup: &Setup) -> Protocol {
    if setup.is_batch() {
        return Batch::new(ROOT).into();
    }
    if setup.is_sap() {
        return SapDraft::new(ROOT).into();
    }
    if setup.dialect == Dialect::ErpNet {
        return ErpNet::new(ROOT).long_poll(setup.long_poll).client_keys(setup.client_keys).into();
    }
    let schema =
        |set, is_order| fields(is_order).fold(EntitySchema::new(set), EntitySchema::with_field);
    Workflow::new(ROOT)
        .schema(schema("Orders", true).with_field(Field::collection("Lines", "Lines", "Order")))
        .schema(schema("Lines", false).with_field(Field::reference("Order", "Orders")))
        .schema(EntitySchema::new("Products"))
        .client_keys(setup.client_keys)
        .reload_after(Duration::from_millis(2 * LATE_MS))
        .into()
}

fn model(set: &str) -> String {
    let attributes = |is_order| {
        let attribute = |field: Field| {
            let kind = if field.kind() == FieldKind::Text { "String" } else { "Int64" };
            let (name, fixed) = (field.name(), field.is_read_only());
            format!(r#"{{"Name":"{name}","Type":"Edm.{kind}","ReadOnly":{fixed}}}"#)
        };
        let version = r#"{"Name":"ObjectVersion","Type":"Edm.Int32","ReadOnly":true}"#.into();
        join(
            fields(is_order)
                .filter(|field| field.target().is_none())
                .map(attribute)
                .chain([version]),
        )
    };
    match set {
        "Orders" => format!(
            r#"{{"Attributes":[{}],
            "ChildCollections":[{{"Name":"Lines","ChildEntitySet":"Lines"}}]}}"#,
            attributes(true)
        ),
        "Lines" => format!(
            r#"{{"Attributes":[{}],"References":[{{"Name":"Product","ReferencedEntitySet":"Products"}},
            {{"Name":"Order","ReferencedEntitySet":"Orders","IsAggregateParent":true}}]}}"#,
            attributes(false)
        ),
        _ => r#"{"Attributes":[]}"#.into(),
    }
}

/// A request, or a part of a batch.
#[derive(Clone, Copy)]
pub struct Sent<'a> {
    pub method: &'a str,
    pub url: &'a str,
    pub body: &'a str,
    pub header: &'a dyn Fn(&str) -> Option<String>,
}

pub fn read(Sent { method, url, body, header }: Sent) -> Message {
    let (path, query) = url.split_once('?').unwrap_or((url, ""));
    // Bodies are flat, and no value holds a comma or a colon.
    let members: Vec<_> = (body.trim_matches(['{', '}']).split(','))
        .filter_map(|member| member.split_once(':'))
        .map(|(name, value)| (name.trim_matches('"'), value.trim_matches('"')))
        .collect();
    let sent = |names: &[&str]| members.iter().find(|it| names.contains(&it.0)).map(|it| it.1);
    let values = || {
        let value = |&(name, text): &(&str, &str)| match name {
            "ProductGuid" | "Product@odata.bind" if text == "null" => Some((Column::Product, 0)),
            _ if text == "null" => Some((Column::named(name)?, 0)),
            "ProductGuid" | "Product@odata.bind" => Some((Column::Product, id_of(text) as i64)),
            _ => Some((Column::named(name)?, text.parse().unwrap())),
        };
        members.iter().filter_map(value).collect()
    };
    let call = match (method, path.strip_prefix(ROOT)) {
        (_, None) => Call::Model(path.rsplit('/').next().unwrap().into()),
        ("GET", Some("$metadata")) => Call::Model(METADATA.into()),
        ("POST", Some("BeginTransaction" | "workflow/")) => Call::Begin,
        ("POST", Some("EndTransaction")) if members == [("commit", "true")] => Call::Commit,
        ("POST", Some("workflow/commit")) => Call::Commit,
        ("POST", Some("EndTransaction" | "workflow/close")) => Call::Close,
        ("GET", Some("GetChanges")) => Call::Changes { waits: false },
        ("GET", Some("WaitForChanges")) => Call::Changes { waits: true },
        ("GET", Some("Orders" | "Lines")) if query.contains("top=0") => Call::Probe,
        ("GET", Some(set @ ("Orders" | "Lines"))) => {
            let filter = query.split('&').find(|option| option.starts_with("$filter="));
            let key = filter.map(|filter| id_of(&filter[filter.len() - Hyphenated::LENGTH..]));
            Call::List { of_orders: set == "Orders", key }
        }
        ("GET", Some(path)) => Call::Read { row: id_of(path), with_lines: query.contains("Lines") },
        ("POST", Some(set @ ("Orders" | "Lines"))) => {
            let order = sent(&["OrderGuid", "Order@odata.bind"]).map(id_of);
            assert!(order.is_some() == (set == "Lines"), "order: a line was sent with no owner");
            Call::Create { order, key: sent(&["Id", "Guid"]).map(id_of), values: values() }
        }
        ("POST", Some(path)) => {
            let (record, name) = path.split_once('/').unwrap();
            actions::call(name, id_of(record), body)
        }
        ("PATCH", Some(path)) => Call::Update { row: id_of(path), values: values() },
        ("DELETE", Some(path)) => Call::Delete(id_of(path)),
        _ => panic!("the model server has no route for {method} {url}"),
    };
    let draft = header("TransactionId").or(header("Workflow-Id")).as_deref().map(id_of);
    Message {
        index: header("Workflow-Index").map(|index| index.parse().unwrap()),
        version: sent(&["ObjectVersion"]).map(|version| version.parse().unwrap()),
        ..Message::new(call, draft)
    }
}

pub fn write(setup: &Setup, call: &Call, answer: Answer) -> Response {
    let is_erp = setup.dialect == Dialect::ErpNet;
    let failure = |status, kind: &str, message: &str| match is_erp {
        true => (500, format!(r#""message":"{message}","type":"{kind}""#)),
        false => (status, format!(r#""error":{{"message":"{message}"}}"#)),
    };
    let (status, members) = match answer {
        Answer::Bulk(reply) => return reply,
        Answer::Model(set) if set == METADATA => return Response::new(404, ""),
        Answer::Model(set) => return Response::new(200, model(&set)),
        Answer::Begun(id) if is_erp => return Response::new(200, guid(id).to_string()),
        Answer::Begun(id) => (200, format!(r#""workflowId":"{}""#, guid(id))),
        Answer::Done => (200, r#""value":[]"#.into()),
        Answer::Changes(changes, order) => (200, change_set(setup, &changes, &order)),
        Answer::Row { order, version, row, with_lines } => {
            (200, entity(is_erp.then_some(version), &order, row, with_lines))
        }
        Answer::List(all, rows) => {
            let record = |row| format!("{{{}}}", entity(is_erp.then_some(0), &all, row, false));
            (200, format!(r#""value":[{}]"#, join(rows.into_iter().map(record))))
        }
        Answer::Written { order, version, row, .. } if is_erp => match (call, row) {
            (Call::Create { .. }, Some(row)) => (201, entity(Some(version), &order, row, false)),
            _ => return Response::new(204, ""),
        },
        Answer::Written { order, row, objections, .. } => {
            let is_bad = row.is_some() && !objections.is_empty();
            let row = row.filter(|_| !(is_bad && setup.is_terse));
            let entity = row.map(|row| entity(None, &order, row, true));
            let reason = match is_bad && setup.omits_prompts {
                true => failure(400, "Error", "Bad request.").1,
                false => messages(&objections),
            };
            (if is_bad { 400 } else { 200 }, join(entity.into_iter().chain([reason])))
        }
        Answer::Refused(objections) if is_erp => failure(500, "Rule", objections[0].1),
        Answer::Refused(objections) => (400, messages(&objections)),
        Answer::NoSuchRow => failure(404, "NotFoundException", "There is no such row."),
        Answer::NoSuchDraft => failure(setup.expired_status, "Error", "Invalid TransactionId"),
        Answer::Batch(_) | Answer::WrongForm | Answer::Locked => {
            unreachable!("this protocol has no batches and no locks")
        }
        Answer::WrongIndex => failure(409, "Error", "Wrong index."),
    };
    Response::new(status, format!("{{{members}}}"))
}

fn join(parts: impl Iterator<Item = String>) -> String {
    parts.collect::<Vec<_>>().join(",")
}

/// Only ErpNet's rows have a version.
fn entity(version: Option<usize>, orders: &Orders, row: Id, with_lines: bool) -> String {
    let mut json = String::with_capacity(512);
    write_entity(&mut json, version, orders, row).unwrap();
    if with_lines && orders.is_order(row) {
        json += r#","Lines":["#;
        for (at, line) in orders.lines().filter(|line| orders.0[line].order == row).enumerate() {
            json += if at == 0 { "{" } else { ",{" };
            write_entity(&mut json, version, orders, line).unwrap();
            json += "}";
        }
        json += "]";
    }
    json
}

fn write_entity(
    json: &mut String,
    version: Option<usize>,
    orders: &Orders,
    row: Id,
) -> fmt::Result {
    let (key, title) = if version.is_some() { ("Id", "DisplayText") } else { ("Guid", "Title") };
    write!(json, r#""{key}":"{}","{title}":"{}""#, guid(row), row as u16)?;
    for &column in Column::of(orders.is_order(row)) {
        match (column, orders.get(row, column).unwrap()) {
            (Column::Product, id @ 1..) => {
                write!(json, r#","Product":{{"{key}":"{}","{title}":"{id}"}}"#, guid(id as Id))?
            }
            (Column::Product | Column::Notes, value) => write!(json, ",{}", member(column, value))?,
            (_, value) => write!(json, r#","{}":{value}"#, column.name())?,
        }
    }
    version.map_or(Ok(()), |version| write!(json, r#","ObjectVersion":{version}"#))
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

fn change_set(setup: &Setup, changes: &Changes, order: &Orders) -> String {
    let cell = |row, column| match (column, order.get(row, column).unwrap()) {
        (Column::Product, id) if setup.is_terse => format!(r#""ProductId":"{}""#, guid(id as Id)),
        (_, value) => member(column, value),
    };
    let mut rows: BTreeMap<(&str, Id), Vec<String>> = BTreeMap::new();
    for &row in changes.inserted.iter().filter(|row| order.has(**row)) {
        let parent = format!(r#""Order":{{"@odata.id":"Orders({})"}}"#, guid(order.0[&row].order));
        let has_parent = !(setup.is_terse || order.is_order(row));
        let cells = Column::of(order.is_order(row)).iter().map(|column| cell(row, *column));
        rows.insert(("insert", row), cells.chain(has_parent.then_some(parent)).collect());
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
                rows.iter().filter(|(at, _)| at.0 == operation && order.is_order(at.1) == is_order);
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
