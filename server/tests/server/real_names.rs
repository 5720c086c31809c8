//! The sales domain under ErpNet's own names, beside the obsolete ones.

use serde_json::{Value, json};

use crate::client::{Client, ERPNET, key};

const ORDER: &str = "Crm_Sales_SalesOrders(~101)";
const LINE: &str = "Crm_Sales_SalesOrderLines(~201)";

fn erpnet() -> Client {
    Client::new(ERPNET, json!({}))
}

#[tokio::test]
async fn a_real_name_and_its_old_one_are_one_value() {
    let draft = erpnet().transaction().await;
    draft.patch(ORDER, r#"{"DocumentNotes":"By the gate"}"#).await.is(204);
    let changes = draft.get("GetChanges").await.json;
    let notes = json!({ "DocumentNotes": "By the gate", "Notes": "By the gate" });
    assert_eq!(changes["update"]["Crm_Sales_SalesOrders"][key(101)], notes);
    draft.get(ORDER).await.lacks("TotalLineAmount").lacks("CustomProperty");
    let names = "TotalLineAmount,AmountToPay,TotalAmount,CustomProperty_ShippingCost";
    let order = draft.get(&format!("{ORDER}?$select={names}")).await.json;
    assert_eq!(order["TotalLineAmount"], json!({ "Value": 82.0, "Currency": "EUR" }));
    assert_eq!([&order["AmountToPay"], &order["TotalAmount"]], [&order["TotalLineAmount"]; 2]);
    assert_eq!(order["CustomProperty_ShippingCost"]["Value"], "85.70");
    let cost = r#"{"CustomProperty_ShippingCost":{"Value":"1"}}"#;
    draft.patch(ORDER, cost).await.is(500).has("read-only");
}

#[tokio::test]
async fn customers_answer_to_both_names_of_their_set() {
    let draft = erpnet().transaction().await;
    for (set, number) in [("Crm_Customers", 3002), ("Crm_Sales_Customers", 3003)] {
        let id = format!("{set}(~{number})");
        draft.patch(ORDER, &json!({ "Customer@odata.bind": id }).to_string()).await.is(204);
        draft.get(ORDER).await.has(&format!("Crm_Sales_Customers(~{number})"));
        draft.patch(&id, r#"{"PaymentDays":9}"#).await.is(204);
        draft.get(&id).await.has(&id).has(r#""DefaultPaymentTermDays":9"#);
        let changed = draft.get("GetChanges").await.json["update"].take();
        assert_eq!(changed["Crm_Customers"][key(number)]["PaymentDays"], 9);
        assert_eq!(changed["Crm_Customers"], changed["Crm_Sales_Customers"]);
    }
    let query = "?$filter=CreditLimit ge 60000&$orderby=DisplayText";
    draft.get(&format!("Crm_Customers{query}")).await.is(200).has("~3600");
    draft.get(&format!("Crm_Sales_Customers{query}")).await.is(500);
}

#[tokio::test]
async fn a_customer_is_made_and_renamed_through_its_party() {
    let outside = erpnet();
    let draft = outside.transaction().await;
    draft.post("Crm_Sales_Customers", r#"{"Id":"~9000","Number":"N-1"}"#).await.is(201);
    assert_eq!(draft.end(true).await.is(500).json["message"], "Name is required.");
    let party = "General_Contacts_Parties(~9000)";
    draft.patch(party, r#"{"PartyName":{}}"#).await.is(500).has("required");
    draft.patch(party, r#"{"PartyName":{"en":"North","de":"Nord"}}"#).await.is(204);
    draft.end(true).await.is(200);
    let found = "Crm_Sales_Customers?$filter=contains(Party/PartyName,'nord')&$select=DisplayText";
    assert_eq!(outside.get(found).await.column("value", "DisplayText"), json!(["North"]));
    outside.at("/api/").patch("Customer(~9000)", r#"{"Name":"Far North"}"#).await.is(200);
    let names = json!({ "EN": "Far North", "DE": "Nord" });
    assert_eq!(outside.get(party).await.json["PartyName"], names);
    outside.delete(party).await.is(500);
    outside.delete("Crm_Sales_Customers(~9000)").await.is(204);
    outside.get(party).await.is(500);
}

#[tokio::test]
async fn a_written_unit_reassigns_its_reference_and_a_currency_must_match() {
    let draft = erpnet().transaction().await;
    draft.patch(LINE, r#"{"Quantity":{"Value":3,"Unit":"dozen"}}"#).await.is(204);
    let changes = draft.get("GetChanges").await.has("General_Products_MeasurementUnits(~505)");
    changes.has(r#""QuantityBase":{"Value":36,"Unit":"pcs"}"#);
    let pair = r#"{"QuantityUnit@odata.bind":"General_Products_MeasurementUnits(~504)"}"#;
    draft.patch(LINE, pair).await.is(204);
    draft.get("GetChanges").await.has(r#""Quantity":{"Value":3,"Unit":"pair"}"#);
    for (body, problem) in [
        (r#"{"Quantity":{"Value":1,"Unit":"ell"}}"#, "Unit ell does not exist."),
        (r#"{"QuantityUnit":null}"#, "Unit is required."),
        (r#"{"UnitPrice":{"Value":1,"Currency":"USD"}}"#, "Unit price must be in EUR, not USD."),
    ] {
        assert_eq!(draft.patch(LINE, body).await.is(500).json["message"], problem);
    }
    draft.patch(LINE, r#"{"UnitPrice":{"Value":1,"Currency":"EUR"}}"#).await.is(204);
    draft.end(true).await.is(200);
    draft.at("/odata/").get("OrderLines(~201)").await.has(r#""Unit":"pair""#);
    draft.at(ERPNET).post("General_Products_MeasurementUnits", "{}").await.is(500);
}

#[tokio::test]
async fn a_reference_is_cleared_by_null() {
    let draft = erpnet().transaction().await;
    draft.patch(LINE, r#"{"Product":null}"#).await.is(204);
    draft.get(&format!("{LINE}?$select=Product&$expand=Product")).await.has(r#""Product":null"#);
}

#[tokio::test]
async fn a_custom_property_takes_only_its_allowed_values() {
    let erpnet = erpnet();
    let set = async |value: Value| {
        erpnet.patch(ORDER, &json!({ "CustomProperty_Priority": value }).to_string()).await
    };
    let found = async || {
        let query = "$filter=CustomProperty_Priority eq 'Low'&$select=CustomProperty_Priority";
        let reply = erpnet.get(&format!("Crm_Sales_SalesOrders?{query}")).await;
        reply.column("value", "CustomProperty_Priority")
    };
    let choices = format!("{ORDER}/GetAllowedCustomPropertyValues(customPropertyCode='Priority')");
    let low = erpnet.get(&choices).await.json["value"][1].take();
    assert_eq!(low["Description"], json!({ "EN": "Ships with the next full load" }));
    for value in [low.clone(), json!({ "Value": "Low" }), json!({ "ValueId": low["ValueId"] })] {
        set(value).await.is(204);
        assert_eq!(found().await, json!([low]));
        set(Value::Null).await.is(204);
        assert_eq!(found().await, json!([]));
    }
    set(json!({ "Value": "Soon" })).await.is(500).has("one of High, Low, Normal, Urgent");
    set(json!({ "ValueId": key(1) })).await.is(500);
    set(json!("Low")).await.is(500);
}

#[tokio::test]
async fn allowed_values_are_searched_and_paged_on_a_row_that_only_the_draft_has() {
    let draft = erpnet().transaction().await;
    draft.post("Crm_Sales_SalesOrders", r#"{"Id":"~900"}"#).await.is(201);
    let address = |call: &str| format!("Crm_Sales_SalesOrders(~900)/{call}");
    let values =
        async |call: &str| draft.get(&address(call)).await.is(200).column("value", "Value");
    let plain =
        |rest| format!("GetPropertyAllowedValues(propertyName='CustomerPurchaseOrderNo'{rest})");
    let custom =
        |rest| format!("Erp.GetAllowedCustomPropertyValues(customPropertyCode='Priority'{rest})");
    assert_eq!(values(&plain("")).await.as_array().unwrap().len(), 10);
    for (call, expected) in [
        (plain(",skip=10,search=null"), json!(["PO-2026-11", "PO-2026-12"])),
        (plain(",search='JU%25call',top=1"), json!(["PO-2026-06"])),
        (plain(",search='a/b, (c''s)'"), json!([])),
        (custom(",search='low',exactMatch=true"), json!(["Low"])),
        (custom(",search='lo',exactMatch=true"), json!([])),
        (custom(",orderByDescription=true,top=2"), json!(["High", "Urgent"])),
        (
            "GetPropertyAllowedValues(propertyName='State',search='firm p')".into(),
            json!(["FirmPlanned"]),
        ),
    ] {
        assert_eq!(values(&call).await, expected, "{call}");
    }
    draft.get(&address(&plain(""))).await.has(r#""Text":"January call-off""#);
    for call in
        [plain(",top=-1"), plain(",x=1"), plain(",search='"), "GetPropertyAllowedValues()".into()]
    {
        draft.get(&address(&call)).await.is(500);
    }
    draft.at(ERPNET).get(&address(&plain(""))).await.is(500).has("no order");
    draft.patch(ORDER, r#"{"CustomerPurchaseOrderNo":"free text"}"#).await.is(204);
}

#[tokio::test]
async fn the_schema_marks_old_names_and_lists_methods() {
    let model = erpnet().at("/api/domain/currentmodel/");
    let orders = model.get("Crm_Sales_SalesOrders").await;
    let attributes = orders.json["Attributes"].as_array().unwrap();
    let having = |pointer| {
        let marked = attributes.iter().filter(|entry| entry.pointer(pointer) == Some(&json!(true)));
        marked.map(|entry| entry["Name"].as_str().unwrap()).collect::<Vec<_>>()
    };
    assert_eq!(having("/BaseInfo/Obsolete"), ["Notes", "TotalAmount", "ShippingCost"]);
    assert_eq!(having("/LimitToAllowedValues"), ["CustomProperty_Priority"]);
    let offering = ["CustomerPurchaseOrderNo", "CustomProperty_Priority"];
    assert_eq!(having("/SupportsAllowedValues"), offering);
    assert_eq!(orders.column("Methods", "IsAction"), json!([true, true, false, false]));
    model.get("Crm_Customers").await.is(200).lacks(r#""Obsolete":false"#);
}

#[tokio::test]
async fn metadata_stands_in_for_a_missing_currentmodel() {
    let erpnet = Client::new(ERPNET, json!({ "no_currentmodel": true }));
    erpnet.at("/api/domain/currentmodel/").get("Crm_Sales_SalesOrders").await.is(404);
    let metadata = erpnet.get("$metadata").await.is(200).has(r#"Namespace="Erp""#);
    metadata
        .has(r#"<EntitySet Name="General_Contacts_Parties" EntityType="Erp.General_Contacts_Party">"#)
        .has(r#"Name="TotalLineAmount" Type="Erp.Amount""#)
        .has(r#"Name="CustomProperty_Priority" Type="Erp.CustomPropertyValue""#)
        .has(r#"Type="Collection(Erp.Crm_Sales_SalesOrderLine)" Partner="SalesOrder""#)
        .has(r#"Name="userStatus" Type="Erp.Systems_Documents_DocumentTypeUserStatus""#)
        .has(r#"<EnumType Name="DocumentState">"#);
}
