//! A folder of schemas in place of the sales domain. These schemas are made up, and small.

use std::fs;

use leptos_dataset_server::{Server, Settings};
use serde_json::{Value, json};

use crate::{
    client::{Client, ERPNET, key},
    scratch::Scratch,
};

const ORDERS: &str = "Crm_Sales_SalesOrders";
const ORDER: &str = "Crm_Sales_SalesOrders(~101)";
const RELEASED: &str = "Crm_Sales_SalesOrders(~103)";

fn attribute(name: &str, kind: &str, info: Value) -> Value {
    json!({ "Name": name, "Type": kind, "ReadOnly": null, "enumValues": null, "BaseInfo": info })
}

fn required(name: &str, kind: &str) -> Value {
    attribute(name, kind, json!({ "Nullable": false }))
}

fn reference(name: &str, set: &str, is_parent: bool) -> Value {
    let info = json!({ "Nullable": false });
    json!({ "Name": name, "ReferencedEntitySet": set, "IsAggregateParent": is_parent, "BaseInfo": info })
}

fn schemas() -> Vec<Value> {
    let set = |name, attributes: &[Value], references: &[Value], collections: &[(&str, &str)]| {
        let collection = |(name, set): &(_, _)| json!({ "Name": name, "ChildEntitySet": set });
        let collections: Vec<_> = collections.iter().map(collection).collect();
        json!({
            "Name": name, "Attributes": attributes, "References": references,
            "ChildCollections": collections,
        })
    };
    let state = json!({
        "Name": "State", "Type": "Erp.DocumentState", "ReadOnly": true,
        "enumValues": [{ "Name": "New" }, { "Name": "Released" }],
    });
    let colour = json!({
        "Name": "CustomProperty_my_u002Ecolour", "Type": "Erp.CustomPropertyValue",
        "SupportsAllowedValues": true, "LimitToAllowedValues": true,
    });
    let range = json!({ "SupportedFilters": "GreaterThanOrLessThan" });
    let number = json!({ "Nullable": false, "Orderable": true, "MaxLength": 9 });
    let order = [
        attribute("DocumentNo", "Edm.String", number),
        attribute("DocumentDate", "Edm.DateTimeOffset", json!({ "DateTimeStorageType": "Date" })),
        attribute("PaymentDueDate", "Edm.DateTimeOffset", range.clone()),
        required("ObjectVersion", "Edm.Int32"),
        required("ReadOnly", "Edm.Boolean"),
        required("Total", "Erp.Amount"),
        state.clone(),
        colour,
    ];
    let line = [
        required("LineNo", "Edm.Int32"),
        attribute("Quantity", "Erp.Quantity", range),
        required("UnitPrice", "Erp.Amount"),
    ];
    let code = [required("Code", "Edm.String")];
    vec![
        set(
            ORDERS,
            &order,
            &[reference("Currency", "My_Currencies", false), reference("Shop", "Shops", false)],
            &[("Lines", "Lines"), ("Comments", "Comments"), ("Quotes", "Quotes"), ("Lost", "Lost")],
        ),
        set(
            "Lines",
            &line,
            &[
                reference("Order", ORDERS, true),
                reference("QuantityUnit", "My_MeasurementUnits", false),
            ],
            &[],
        ),
        set(
            "Comments",
            &[required("Comment", "Edm.String")],
            &[reference("Document", "Documents", true)],
            &[],
        ),
        set("Quotes", &code, &[reference("About", "Documents", false)], &[]),
        set(
            "Documents",
            &[required("DocumentId", "Edm.Guid"), required("DocumentNo", "Edm.String"), state],
            &[],
            &[],
        ),
        set("Groups", &code, &[reference("Parent", "Groups", true)], &[("Subgroups", "Groups")]),
        set("My_Currencies", &code, &[], &[]),
        set("My_MeasurementUnits", &code, &[], &[]),
    ]
}

fn written() -> Scratch {
    let dir = Scratch::new();
    for schema in schemas() {
        let file = format!("{}.json", schema["Name"].as_str().unwrap());
        fs::write(dir.0.join(file), schema.to_string()).unwrap();
    }
    dir
}

fn serve() -> Client {
    let dir = written();
    let server = Server { erpnet_model: Some(dir.0.clone()), test_api: true, ..Server::default() };
    Client::of(server).at(ERPNET)
}

async fn first_child(client: &Client, order: &str, collection: &str) -> String {
    let children = client.get(&format!("{order}/{collection}")).await.is(200);
    children.json["value"][0]["@odata.id"].as_str().unwrap().into()
}

#[tokio::test]
async fn every_set_has_the_same_rows_each_time_and_its_own_schema() {
    let (one, other) = (serve(), serve());
    assert_eq!(one.get("").await.json["value"].as_array().unwrap().len(), schemas().len());
    for schema in schemas() {
        let set = schema["Name"].as_str().unwrap();
        assert_eq!(one.at("/api/domain/currentmodel/").get(set).await.json, schema);
        let rows = one.get(&format!("{set}?$select=*&$count=true")).await.is(200);
        assert!(rows.json["@odata.count"].as_u64().unwrap() >= 6, "{set}");
        assert_eq!(other.get(&format!("{set}?$select=*&$count=true")).await.text, rows.text);
    }
    let order = one.get(&format!("{ORDER}?$expand=Lines,Comments,Quotes")).await.json;
    assert_eq!(order["PaymentDueDate"], "2020-05-08T00:00:00Z");
    assert_eq!((&order["State"], &order["ReadOnly"]), (&json!("New"), &json!(false)));
    let counts = ["Lines", "Comments", "Quotes"].map(|name| order[name].as_array().unwrap().len());
    assert_eq!(counts, [3, 2, 2]);
}

#[tokio::test]
async fn a_set_without_a_schema_is_unknown_but_can_be_referred_to() {
    let erpnet = serve();
    for path in [
        "Lost",
        "Shops",
        "Crm_Customers",
        &format!("{ORDER}/Lost"),
        &format!("{ORDER}?$expand=Lost"),
    ] {
        erpnet.get(path).await.is(500).has("There is no entity set");
    }
    erpnet.at("/api/domain/currentmodel/").get("Lost").await.is(500);
    let order = erpnet.get(&format!("{ORDER}?$expand=Shop($select=Id,DisplayText)")).await;
    assert_eq!(order.json["Shop"]["DisplayText"], "Standard shops");
    let metadata = erpnet.get("$metadata").await.lacks(r#"<EntitySet Name="Lost""#);
    metadata.has(r#"Name="Crm_Sales_SalesOrder" BaseType="Erp.Document""#);
}

#[tokio::test]
async fn an_inherited_collection_is_bound_through_either_set() {
    let outside = serve();
    let draft = outside.transaction().await;
    for (number, owner) in [(901, ORDER), (902, "Documents(~101)")] {
        let comment = json!({ "Id": key(number), "Document@odata.bind": owner }).to_string();
        let reply =
            draft.post("Comments?$expand=Document($select=DocumentId,DocumentNo)", &comment);
        assert_eq!(reply.await.is(201).json["Document"]["DocumentId"], key(101));
    }
    draft.post("Quotes", &json!({ "About@odata.bind": ORDER }).to_string()).await.is(201);
    draft.patch("Documents(~101)", r#"{"DocumentNo":"X-1"}"#).await.is(204);
    let changes = draft.get("GetChanges").await.json;
    assert_eq!(changes["update"][ORDERS][key(101)]["DocumentNo"], "X-1");
    assert_eq!(changes["insert"]["Comments"][key(902)]["Comment"], "");
    outside.get(&format!("{ORDER}/Comments")).await.lacks("~901");
    draft.end(true).await.is(200);
    outside.get(&format!("{ORDER}/Comments")).await.has("~901").has("~902");
    assert_eq!(outside.get(&format!("{ORDER}/Quotes?$count=true")).await.json["@odata.count"], 3);
    assert_eq!(outside.state().await["commits"], 1);
}

#[tokio::test]
async fn a_row_is_posted_empty_and_gets_its_parent_later() {
    let draft = serve().transaction().await;
    let order = draft.post(ORDERS, "{}").await.is(201).json;
    assert_eq!((&order["DocumentNo"], &order["Shop"]), (&json!(""), &Value::Null));
    assert_eq!(order["Total"], json!({ "Value": 0, "Currency": "EUR" }));
    draft.post("Lines", r#"{"Id":"~900"}"#).await.is(201);
    let bind = |order| json!({ "Order@odata.bind": order }).to_string();
    draft.patch("Lines(~900)", &bind(RELEASED)).await.is(500).has("is Released");
    draft.patch("Lines(~900)", &bind("Crm_Sales_SalesOrders(~1)")).await.is(500);
    draft.patch("Lines(~900)", &bind(ORDER)).await.is(204);
    draft.patch("Lines(~900)", &bind("Crm_Sales_SalesOrders(~102)")).await.is(500);
    draft.post("Lines", &bind(ORDER)).await.is(201).has(r#""LineNo":40"#);
    draft.end(true).await.is(200);
}

#[tokio::test]
async fn a_child_shares_its_roots_lock_version_and_end() {
    let outside = serve();
    let comment = first_child(&outside, RELEASED, "Comments").await;
    outside.patch(&comment, r#"{"Comment":"late"}"#).await.is(500).has("is Released");
    let (line, draft) = (first_child(&outside, ORDER, "Lines").await, outside.transaction().await);
    draft.patch(ORDER, r#"{"DocumentNo":"X-1","ObjectVersion":1}"#).await.is(204);
    outside.patch(&line, r#"{"UnitPrice":2}"#).await.is(204);
    outside.patch(ORDER, r#"{"ObjectVersion":1}"#).await.is(500).has("someone else");
    draft.end(true).await.is(500).has("someone else");
    let comment = first_child(&outside, ORDER, "Comments").await;
    outside.delete(ORDER).await.is(204);
    for child in [line, comment] {
        outside.get(&child).await.is(500);
    }
    outside.post("Groups", r#"{"Id":"~900"}"#).await.is(201);
    outside.patch("Groups(~900)", r#"{"Parent@odata.bind":"Groups(~900)"}"#).await.is(204);
    outside.delete("Groups(~900)").await.is(204);
}

#[tokio::test]
async fn units_and_currencies_follow_their_references() {
    let draft = serve().transaction().await;
    let line = first_child(&draft, ORDER, "Lines").await;
    draft.patch(&line, r#"{"Quantity":{"Value":0,"Unit":"kg"}}"#).await.is(204);
    draft.get(&format!("{line}/QuantityUnit")).await.has(r#""Code":"kg""#);
    let dollars = r#"{"UnitPrice":{"Value":3,"Currency":"USD"}}"#;
    draft.patch(&line, dollars).await.is(500).has("must be in EUR");
    draft.patch(ORDER, r#"{"Total":{"Value":1,"Currency":"USD"}}"#).await.is(204);
    draft.patch(&line, dollars).await.is(204);
    draft.get("WaitForChanges").await.has(r#""UnitPrice":{"Value":3,"Currency":"USD"}"#);
}

#[tokio::test]
async fn values_and_queries_are_held_to_the_schema() {
    let erpnet = serve();
    for body in [
        r#"{"DocumentNo":null}"#,
        r#"{"DocumentNo":"ten letters"}"#,
        r#"{"DocumentDate":"2020-05-07T21:00:00Z"}"#,
        r#"{"PaymentDueDate":"2020-05-08"}"#,
        r#"{"PaymentDueDate":"9999-12-31T23:00:00-05:00"}"#,
        r#"{"State":"Released"}"#,
        r#"{"CustomProperty_my_u002Ecolour":{"Value":"Z9"}}"#,
    ] {
        erpnet.patch(ORDER, body).await.is(500);
    }
    erpnet.patch(ORDER, r#"{"PaymentDueDate":"2020-05-08T12:30:00.25+02:00"}"#).await.is(204);
    erpnet.get(ORDER).await.has("2020-05-08T10:30:00.25Z");
    for query in ["$orderby=PaymentDueDate", "$filter=DocumentNo eq 'a'"] {
        erpnet.get(&format!("{ORDERS}?{query}")).await.is(500).has("does not support");
    }
    for (query, numbers) in [
        ("$filter=PaymentDueDate le 2020-05-08T23:59:59Z", vec![]),
        ("$filter=PaymentDueDate le 2020-05-09T23:59:59Z", vec![101, 102]),
        ("$orderby=DocumentNo desc&$skip=1&$top=2", vec![105, 104]),
        ("$search=1004", vec![104]),
    ] {
        let reply = erpnet.get(&format!("{ORDERS}?$select=Id&{query}")).await;
        assert_eq!(reply.column("value", "Id"), numbers.into_iter().map(key).collect::<Value>());
    }
    let choices = "GetAllowedCustomPropertyValues(customPropertyCode='my.colour',skip=11)";
    assert_eq!(
        erpnet.get(&format!("{ORDER}/{choices}")).await.column("value", "Value"),
        json!(["D3"])
    );
    erpnet.post(&format!("{ORDER}/ChangeState"), r#"{"newState":"Released"}"#).await.is(204);
    erpnet.get(ORDER).await.has(r#""ReadOnly":true"#);
}

#[tokio::test]
async fn a_sandbox_has_its_own_copy_of_the_folder_and_the_other_services_stay() {
    let erpnet = serve();
    let made = erpnet.at("/test/").post("sandboxes", "{}").await.json;
    let sandbox = erpnet.at(&format!("{}{ERPNET}", made["root"].as_str().unwrap()));
    sandbox.patch(ORDER, r#"{"DocumentNo":"X-1"}"#).await.is(204);
    sandbox.get("Quotes").await.is(200);
    erpnet.get(ORDER).await.is(200).lacks("X-1");
    erpnet.at("/odata/").get("Orders(~101)").await.has("SO-1001");
}

#[tokio::test]
async fn a_folder_is_served_beside_an_app_and_within_the_limits() {
    let dir = written();
    fs::write(dir.0.join("index.html"), "page").unwrap();
    let settings = Settings { requests_per_minute: 1, ..Settings::default() };
    let (erpnet_model, static_dir) = (Some(dir.0.clone()), Some(dir.0.clone()));
    let server = Client::of(Server { erpnet_model, static_dir, settings, ..Server::default() });
    server.get("orders/new").await.is(200).has("page");
    server.at(ERPNET).get("Quotes").await.is(200);
    server.at(ERPNET).get("Quotes").await.is(429);
}

#[test]
fn a_bad_folder_or_file_is_named() {
    let dir = Scratch::new();
    let server = |name| Server { erpnet_model: Some(dir.0.join(name)), ..Server::default() };
    assert!(server("absent").router().unwrap_err().contains("absent"));
    assert!(server("").router().unwrap_err().contains("holds no .json schemas"));
    fs::write(dir.0.join("good.json"), r#"{"Name":"A","Attributes":[]}"#).unwrap();
    let with_file = Server { db: Some(dir.0.join("sales.db")), ..server("") };
    assert!(with_file.router().unwrap_err().contains("leave out --db"));
    let twice =
        json!({ "Name": "B", "Attributes": vec![required("X", "Edm.Guid"); 2] }).to_string();
    for (text, problem) in [
        ("{", "line 1"),
        (r#"{"Name":"B"}"#, "Attributes"),
        (r#"{"Name":"B<","Attributes":[]}"#, "letters, digits and underscores"),
        (r#"{"Name":"B","Attributes":[],"References":[{"Name":"R"}]}"#, "the entity set of R"),
        (&twice, "two members named X"),
    ] {
        fs::write(dir.0.join("bad.json"), text).unwrap();
        let error = server("").router().unwrap_err();
        assert!(error.contains("bad.json") && error.contains(problem), "{error}");
    }
    fs::copy(dir.0.join("good.json"), dir.0.join("bad.json")).unwrap();
    assert!(server("").router().unwrap_err().contains("another file describes A"));
}
