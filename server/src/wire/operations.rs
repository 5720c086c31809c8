//! The Plain service's unbound actions and its one function, for the order process.

use axum::{
    http::Method,
    response::{IntoResponse, Response},
};
use serde::Deserialize;
use uuid::Uuid;

use super::{call::Call, json::Json, render::context};
use crate::{
    books::{
        Books,
        records::{SERVICES, Service},
    },
    refusal::Refusal,
};

#[derive(Deserialize)]
#[serde(rename_all = "PascalCase", deny_unknown_fields)]
struct Parameters {
    order_id: String,
    id: String,
    decline: Option<bool>,
}

pub fn is_action(path: &str) -> bool {
    SERVICES.iter().any(|service| service.action == path)
}

/// None if the path names no operation.
pub fn answer(books: &mut Books, call: &Call) -> Option<Result<Response, Refusal>> {
    if let Some(service) = SERVICES.iter().find(|service| service.action == call.path) {
        return Some(act(books, call, service));
    }
    call.path.strip_prefix("OrderRecords").map(|parameters| list(books, call, parameters))
}

fn act(books: &mut Books, call: &Call, service: &Service) -> Result<Response, Refusal> {
    call.require(Method::POST)?;
    let Parameters { order_id, id, decline } = call.json()?;
    let (order, id) = (guid("OrderId", &order_id)?, guid("Id", &id)?);
    let record = books.record(service, order, id, decline.unwrap_or(false))?;
    let reply = context(call, "Sales.OrderRecord")
        .with("Id", Json::of(record.id))
        .with("OrderId", Json::of(record.order_id))
        .with("Kind", Json::of(record.kind));
    Ok(reply.into_response())
}

fn list(books: &Books, call: &Call, parameters: &str) -> Result<Response, Refusal> {
    call.require(Method::GET)?;
    let order = parameters.strip_prefix("(OrderId=").and_then(|rest| rest.strip_suffix(')'));
    let order = order.ok_or_else(|| Refusal::malformed("Call OrderRecords(OrderId=<guid>)."))?;
    let records = Json::of(books.records(guid("OrderId", order)?)?);
    Ok(context(call, "Collection(Sales.OrderRecord)").with("value", records).into_response())
}

fn guid(name: &str, text: &str) -> Result<Uuid, Refusal> {
    text.parse().map_err(|_| Refusal::malformed(format!("{name} must be a GUID.")))
}

/// The CSDL for the schema, and that for its container.
pub fn declarations() -> (String, String) {
    const ID: &str = r#"Name="Id" Type="Edm.Guid" Nullable="false""#;
    const ORDER: &str = r#"Name="OrderId" Type="Edm.Guid" Nullable="false""#;
    let mut schema = format!(
        r#"
<ComplexType Name="OrderRecord">
  <Property {ID}/><Property {ORDER}/><Property Name="Kind" Type="Edm.String" Nullable="false"/>
</ComplexType>
<Function Name="OrderRecords">
  <Parameter {ORDER}/><ReturnType Type="Collection(Sales.OrderRecord)" Nullable="false"/>
</Function>"#
    );
    let mut imports =
        "\n  <FunctionImport Name=\"OrderRecords\" Function=\"Sales.OrderRecords\"/>".to_owned();
    for Service { action, .. } in SERVICES {
        schema += &format!(
            r#"
<Action Name="{action}">
  <Parameter {ORDER}/><Parameter {ID}/><Parameter Name="Decline" Type="Edm.Boolean"/>
  <ReturnType Type="Sales.OrderRecord" Nullable="false"/>
</Action>"#
        );
        imports += &format!("\n  <ActionImport Name=\"{action}\" Action=\"Sales.{action}\"/>");
    }
    (schema, imports)
}
