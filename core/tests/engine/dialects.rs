//! The forms that each vendor's documents allow, beyond those that the reference server sends.

use serde_json::{Value as Json, json};

use crate::rig::*;

/// An ErpNet tab that saves at once, on a record with these attributes and values.
async fn erpnet(attributes: Json, mut record: Json) -> Tab {
    let names = attributes.as_array().unwrap().iter().map(|field| field["Name"].as_str().unwrap());
    let graph = Graph::new("Things").properties(names);
    let model = json!({ "LocalizedName": "Неща", "Attributes": attributes });
    record["@odata.id"] = format!("https://shop.test/api/odata/Things({})", guid(1)).into();
    let net = Network::answering(move |request| match request.method() {
        "PATCH" => Response::new(204, ""),
        _ if request.url().contains("/currentmodel/") => ok(&model.to_string()),
        _ => ok(&record.to_string()),
    });
    let at_once = |config: &mut Config| config.saving = Saving::Immediate;
    Tab::new(ErpNet::new("/api/odata").into(), net, graph, at_once).loaded(key(1)).await
}

#[test]
fn erpnets_model_gives_each_attribute_its_kind() {
    use FieldKind::*;
    run(async {
        for (edm_type, info, kind) in [
            ("Edm.String", json!({ "DisplayType": "Inline" }), Text),
            ("Edm.String", json!({ "DisplayType": "MultiLine" }), MultilineText),
            ("Edm.String", json!({ "Subtype": "String_Password" }), Password),
            ("Edm.Decimal", json!({ "Subtype": "Decimal_Percent" }), Percent),
            ("Edm.Decimal", json!({ "Subtype": "Decimal_Amount" }), Amount),
            ("Erp.Quantity", json!(null), Quantity),
            ("Edm.DateTimeOffset", json!({ "DateTimeStorageType": "Date" }), Date),
            ("Edm.DateTimeOffset", json!({ "DateTimeUtc": true }), DateTime),
            ("Erp.MultilanguageString", json!({}), Multilingual),
            ("Erp.CustomPropertyValue", json!({}), CustomProperty),
            ("Erp.SomethingNew", json!({}), Unsupported),
        ] {
            let attributes = json!([{ "Name": "A", "Type": edm_type, "BaseInfo": info }]);
            let tab = erpnet(attributes, json!({})).await;
            assert_eq!(tab.field(tab.top, "A").unwrap().unwrap().kind(), kind, "{edm_type} {info}");
            assert_eq!(tab.is_writable(tab.top, "A"), kind != Unsupported);
        }
    });
}

#[test]
fn erpnets_model_gives_labels_members_and_three_ways_to_be_read_only() {
    run(async {
        let states = json!([{ "Name": "New", "Value": 0, "LocalizedName": "Нов" }]);
        let attributes = json!([
            { "Name": "State", "Type": "Erp.State", "LocalizedName": "Статус", "enumValues": states },
            { "Name": "A", "Type": "Edm.String", "ReadOnly": true },
            { "Name": "B", "Type": "Edm.String", "SupportsSet": false },
            { "Name": "C", "Type": "Edm.String", "IsCalculatedDataAttribute": true },
        ]);
        let tab = erpnet(attributes, json!({})).await;
        let state = tab.field(tab.top, "State").unwrap().unwrap();
        assert_eq!((tab.schema_of(tab.top).unwrap().label(), state.label()), ("Неща", "Статус"));
        assert_eq!(state.members().collect::<Vec<_>>(), [("New", "Нов")]);
        assert_eq!(["A", "B", "C"].map(|path| tab.is_writable(tab.top, path)), [false; 3]);
        tab.edit(tab.top, "State", "New").await;
        assert_eq!(tab.net.bodies(Call::Update), [r#"{"State":"New"}"#]);
    });
}

#[test]
fn a_decimal_that_erpnet_calls_an_amount_goes_back_in_the_form_that_it_came_in() {
    run(async {
        let info = json!({ "Subtype": "Decimal_Amount" });
        for (value, body) in [
            (json!(1.5), r#"{"Cost":2}"#),
            (
                json!({ "Value": "1.5", "Currency": "BGN" }),
                r#"{"Cost":{"Value":2,"Currency":"BGN"}}"#,
            ),
        ] {
            let attributes = json!([{ "Name": "Cost", "Type": "Edm.Decimal", "BaseInfo": info }]);
            let tab = erpnet(attributes, json!({ "Cost": value })).await;
            assert_eq!(tab.shown(tab.top, "Cost"), "1.5");
            tab.edit(tab.top, "Cost", 2).await;
            assert_eq!(tab.net.bodies(Call::Update), [body]);
        }
    });
}

#[test]
fn custom_properties_and_languages_in_lower_case_are_read_and_written() {
    run(async {
        let attributes = json!([
            { "Name": "Colour", "Type": "Erp.CustomPropertyValue" },
            { "Name": "Name", "Type": "Erp.MultilanguageString" },
        ]);
        let colour = json!({ "Value": "R", "ValueId": guid(9), "Description": { "EN": "Red" } });
        let record = json!({ "Colour": colour, "Name": { "de": "Apfel", "en": "Apple" } });
        let tab = erpnet(attributes, record).await;
        let colour = CustomProperty::from_value(tab.value(tab.top, "Colour").unwrap()).unwrap();
        assert_eq!((colour.value(), colour.value_id()), ("R", Some(&*guid(9))));
        assert_eq!(colour.description().get("en"), Some("Red"));

        let name = Multilingual::from_value(tab.value(tab.top, "Name").unwrap()).unwrap();
        tab.put(tab.top, "Name", name.with("EN", "Pear"));
        tab.edit(tab.top, "Colour", "G").await;
        let body = r#"{"Name":{"de":"Apfel","en":"Pear"},"Colour":{"Value":"G"}}"#;
        assert_eq!(tab.net.bodies(Call::Update), [body]);
    });
}

#[test]
fn workflow_messages_are_read_in_every_plausible_form() {
    on(Service::Workflow, Settings::default(), async |site| {
        let (order, place) = (guid(101), format!("{}.Notes", guid(101)));
        let full = json!({ "Level": 1, "Text": "Hm.", "EntityGuid": order, "SourceName": "Notes" });
        let tab = site.open().await;
        for (at, messages) in [
            json!([full]),
            json!([{ "level": "Warning", "text": "Hm.", "entityGuid": order, "sourceName": "Notes" }]),
            json!({ &place: [{ "Level": 1, "Text": "Hm.", "Details": null }] }),
            json!({ &place: full }),
        ]
        .into_iter()
        .enumerate()
        {
            let body = json!({ "@workflow.messages": messages }).to_string();
            tab.net.next(Call::Update, Fault::rewrite(move |_| body.clone()));
            tab.edit(tab.top, "Notes", format!("Form {at}")).await;
            let prompts = tab.prompts_at(tab.top, "Notes");
            let read: Vec<_> = prompts.iter().map(|p| (p.level(), p.text(), p.details())).collect();
            assert_eq!(read, [(PromptLevel::Warning, "Hm.", "")], "{messages}");

            tab.edit(tab.top, "Notes", "A reply with no messages").await;
            assert_eq!(tab.prompts().len(), 0);
        }
    });
}

#[test]
fn inside_a_workflow_a_400_is_staged_and_later_edits_go_on() {
    on_variants_of(&[Service::Workflow], Settings::default(), async |site| {
        let tab = site.open().await;
        tab.edit(tab.line(0), "Quantity", 0).await;
        assert_eq!(tab.net.sent(Call::Update)[0].status, Some(400));
        tab.edit(tab.line(1), "Quantity", 6).await;
        assert_eq!((tab.shown(tab.line(1), "LineAmount").as_str(), tab.error()), ("48", None));
        assert_eq!((tab.quantities()[0].as_str(), tab.prompts().len()), ("0", 1));
        assert_eq!(site.tally("begun").await, 1);
    });
}

#[test]
fn an_expired_workflow_is_replayed_under_any_status_that_could_mean_so() {
    for expired_status in [400, 403, 404, 409, 410, 412, 422, 500] {
        on(Service::Workflow, Settings { expired_status, ..Settings::default() }, async |site| {
            eprintln!("--- {expired_status}");
            let tab = site.open().await;
            tab.edit(tab.line(0), "Quantity", 3).await;
            site.expire_drafts().await;
            tab.edit(tab.line(1), "Quantity", 6).await;
            site.expire_drafts().await;
            tab.commit().await.unwrap();
            assert_eq!(site.saved_quantities().await, [3.0, 6.0, 4.0]);
        });
    }
}
