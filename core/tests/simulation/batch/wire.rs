//! The model server's side of plain OData and of both forms of `$batch`.

use leptos_dataset_core::{Request, Response, syntax::percent_decode};
use serde_json::{Value as Json, json};

use super::{Ran, Write};
use crate::{
    actions,
    order::{Column, Id, Orders},
    server::{Answer, Call, Message, Server},
    setup::Setup,
    wire::{ROOT, guid, id_of},
};

/// The CSDL of a key and these columns.
pub fn properties(setup: &Setup, columns: &[Column]) -> String {
    let computed = r#"<Annotation Term="Org.OData.Core.V1.Computed"/>"#;
    let property = |column: &Column| match (column, column.name()) {
        (Column::Product, _) => r#"<NavigationProperty Name="Product" Type="S.Product"/>"#.into(),
        (Column::Notes, _) => r#"<Property Name="Notes" Type="Edm.String"/>"#.into(),
        (_, name) if column.is_writable() => {
            format!(r#"<Property Name="{name}" Type="Edm.Int32"/>"#)
        }
        (_, name) => {
            format!(r#"<Property Name="{name}" Type="Edm.Int32">{computed}</Property>"#)
        }
    };
    format!(
        r#"<Property Name="Id" Type="Edm.Guid" Nullable="false">{}</Property>{}"#,
        if setup.client_keys { "" } else { computed },
        columns.iter().map(property).collect::<String>()
    )
}

fn metadata(setup: &Setup) -> String {
    let kind = |name: &str, columns: &[Column], rest: &str| {
        format!(
            r#"<EntityType Name="{name}"><Key><PropertyRef Name="Id"/></Key>{}{rest}</EntityType>"#,
            properties(setup, columns)
        )
    };
    let lines = r#"<NavigationProperty Name="Lines" Type="Collection(S.Line)"/>"#;
    format!(
        r#"<Edmx Version="4.0"><DataServices><Schema Namespace="S">{}{}{}<EntityContainer Name="C">
        <EntitySet Name="Orders" EntityType="S.Order"/><EntitySet Name="Lines" EntityType="S.Line"/>
        <EntitySet Name="Products" EntityType="S.Product"/></EntityContainer></Schema></DataServices></Edmx>"#,
        kind("Order", Column::of(true), lines),
        kind("Line", Column::of(false), ""),
        kind("Product", &[], r#"<Property Name="Name" Type="Edm.String"/>"#),
    )
}

/// The values of a flat JSON object in their order, and its `Id`.
pub fn values(body: &str) -> (Option<Id>, Vec<(Column, i64)>) {
    let members = body.trim_matches(['{', '}', ',']).split(',').filter_map(|it| it.split_once(':'));
    let (mut key, mut values) = (None, Vec::new());
    for (name, text) in members.map(|(name, text)| (name.trim_matches('"'), text.trim_matches('"')))
    {
        match (name, text) {
            ("Id", _) => key = Some(id_of(text)),
            ("Product@odata.bind", "null") => values.push((Column::Product, 0)),
            ("Product@odata.bind", _) => values.push((Column::Product, id_of(text) as i64)),
            _ => values.push((Column::named(name).unwrap(), text.parse().unwrap())),
        }
    }
    (key, values)
}

fn write_of(method: &str, url: &str, etag: Option<&str>, body: &str) -> Write {
    let create = |order, body| {
        let (key, values) = values(body);
        Call::Create { order, key, values }
    };
    let (body, lines) = body.split_once(r#""Lines":["#).unwrap_or((body, ""));
    let lines = lines.trim_end_matches(['}', ']']).split("},{").filter(|line| !line.is_empty());
    let (owner, earlier) = (url.strip_suffix("/Lines"), url.strip_prefix('$'));
    let call = match method {
        "POST" => create(owner.filter(|_| earlier.is_none()).map(id_of), body),
        "PATCH" => Call::Update { row: id_of(url), values: values(body).1 },
        _ => Call::Delete(id_of(url)),
    };
    let owner = earlier.map(|url| url.trim_end_matches("/Lines").parse::<usize>().unwrap() - 1);
    Write {
        call,
        etag: etag.map(Into::into),
        owner,
        nested: lines.map(|line| create(None, line)).collect(),
    }
}

/// Each request with its repeatability id.
fn writes(batch: &str) -> Vec<(Write, Option<String>)> {
    if batch.starts_with('{') {
        let mut bodies = batch.split(r#""body":"#).skip(1);
        let parsed: Json = batch.parse().unwrap();
        let write = |it: &Json| {
            // The parsed body has lost the order of its members.
            let length = it.get("body").map(|body| body.to_string().len());
            let body = length.map_or("", |length| &bodies.next().unwrap()[..length]);
            let (method, url, headers) =
                (it["method"].as_str().unwrap(), it["url"].as_str().unwrap(), &it["headers"]);
            let id = headers["repeatability-request-id"].as_str().map(Into::into);
            (write_of(method, url, headers["if-match"].as_str(), body), id)
        };
        return parsed["requests"].as_array().unwrap().iter().map(write).collect();
    }
    let write = |part: &str| {
        let [_, head, body] = part.splitn(3, "\r\n\r\n").collect::<Vec<_>>()[..] else {
            panic!("{part}")
        };
        let (start, header) = (head.split(' ').collect::<Vec<_>>(), |name| {
            head.lines().find_map(|it| it.strip_prefix(name))
        });
        let id = header("Repeatability-Request-ID: ").map(Into::into);
        (write_of(start[0], start[1], header("If-Match: "), body.lines().next().unwrap()), id)
    };
    batch.split("Content-Type: application/http").skip(1).map(write).collect()
}

pub fn read(request: &Request) -> Message {
    let (path, query) = request.url().split_once('?').unwrap_or((request.url(), ""));
    let call = match (request.method(), path.strip_prefix(ROOT).unwrap()) {
        ("GET", "$metadata") => Call::Model(String::new()),
        ("GET", set @ ("Orders" | "Lines")) => {
            let filter =
                query.split('&').find_map(|it| it.strip_prefix("$filter=")).map(percent_decode);
            let condition = |text: &str| {
                let (name, value) = text.split_once(" eq ").unwrap();
                (Column::named(name).unwrap(), value.trim_matches('\'').parse().unwrap())
            };
            let values = filter.iter().flat_map(|it| it.split(" and ")).map(condition).collect();
            Call::Search { of_orders: set == "Orders", values }
        }
        ("GET", path) => Call::Read { row: id_of(path), with_lines: query.contains("Lines") },
        ("POST", "$batch") => {
            let body = request.body().unwrap();
            let (writes, ids): (Vec<_>, Vec<_>) = writes(body).into_iter().unzip();
            let (repeat_id, is_json) = (ids[0].clone(), body.starts_with('{'));
            return Message { writes, repeat_id, is_json, ..Message::new(Call::Commit, None) };
        }
        ("POST", path) if path.ends_with("/Post") => {
            actions::call("Post", id_of(path.trim_end_matches("/Post")), request.body().unwrap())
        }
        _ => panic!("order: {request:?} was sent before Save"),
    };
    Message::new(call, None)
}

fn entity(server: &Server, orders: &Orders, row: Id, with_lines: bool) -> Json {
    let mut entity =
        json!({ "Id": guid(row).to_string(), "@odata.etag": server.etag(orders, row) });
    for &column in Column::of(orders.is_order(row)) {
        entity[column.name()] = match (column, orders.get(row, column).unwrap()) {
            (Column::Product, 0) => Json::Null,
            (Column::Product, id) => {
                json!({ "Id": guid(id as Id).to_string(), "Name": id.to_string() })
            }
            (Column::Notes, value) => value.to_string().into(),
            (_, value) => value.into(),
        };
    }
    if with_lines {
        let lines = orders.lines().filter(|line| orders.order_of(*line) == Some(row));
        entity["Lines"] = lines.map(|line| self::entity(server, orders, line, false)).collect();
    }
    entity
}

fn error(message: &str, target: Option<Column>) -> Json {
    json!({ "error": { "message": message, "target": target.map(Column::name) } })
}

fn batch_reply(server: &Server, message: &Message, ran: Ran) -> Response {
    let Setup { batch: habits, is_terse, .. } = server.setup;
    let parts: Vec<(usize, u16, Option<Id>, Json)> = match ran.outcome {
        Err(it) => vec![(it.request, it.status, None, error(it.message, it.target))],
        Ok((orders, rows)) => {
            let reply = |(at, row): (usize, Id)| match message.writes[at].call {
                Call::Create { .. } if is_terse => (at, 204, Some(row), Json::Null),
                Call::Create { .. } => (at, 201, Some(row), entity(server, &orders, row, false)),
                _ => (at, 204, None, Json::Null),
            };
            rows.into_iter().enumerate().map(reply).collect()
        }
    };
    let headers = |row: Option<Id>| {
        let location = row.map(|row| ("Location", format!("{ROOT}Rows({})", guid(row))));
        location
            .into_iter()
            .chain(habits.repeats.then(|| ("Repeatability-Result", "accepted".into())))
    };
    let id = |at: usize| habits.echoes_ids.then(|| (at + 1).to_string());
    if message.is_json {
        let part = |(at, status, row, body)| json!({ "id": id(at), "status": status, "headers": Json::from_iter(headers(row)), "body": body });
        return Response::new(
            200,
            json!({ "responses": Json::from_iter(parts.into_iter().map(part)) }).to_string(),
        );
    }
    let part = |(at, status, row, body): (usize, u16, Option<Id>, Json)| {
        let id = id(at).map(|id| format!("Content-ID: {id}\r\n")).unwrap_or_default();
        let headers: String =
            headers(row).map(|(name, value)| format!("{name}: {value}\r\n")).collect();
        let body = if body.is_null() { String::new() } else { body.to_string() };
        format!(
            "--c\r\nContent-Type: application/http\r\n{id}\r\nHTTP/1.1 {status} X\r\n{headers}\r\n{body}\r\n"
        )
    };
    let parts: String = parts.into_iter().map(part).collect();
    Response::new(
        200,
        format!(
            "--b\r\nContent-Type: multipart/mixed; boundary=c\r\n\r\n{parts}--c--\r\n--b--\r\n"
        ),
    )
}

pub fn write(server: &Server, message: &Message, answer: Answer) -> Response {
    let (status, body) = match answer {
        Answer::Model(_) => return Response::new(200, metadata(&server.setup)),
        Answer::Batch(ran) => return batch_reply(server, message, ran),
        Answer::Row { order, row, with_lines, .. } => {
            (200, entity(server, &order, row, with_lines))
        }
        Answer::List(all, rows) => {
            let records = Json::from_iter(rows.iter().map(|row| entity(server, &all, *row, false)));
            (200, json!({ "@odata.count": rows.len(), "value": records }))
        }
        Answer::Done => return Response::new(204, ""),
        Answer::Refused(objections) => (400, error(objections[0].1, None)),
        Answer::WrongForm => (415, error("Send the other form.", None)),
        _ => (404, error("There is no such row.", None)),
    };
    Response::new(status, body.to_string())
}
