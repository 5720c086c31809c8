//! ErpNet's model decides what can be sorted, filtered and shown, and how times are read.

use serde_json::{Value as Json, json};

use crate::rig::*;

fn things(attributes: Json) -> Tab {
    let model = json!({ "Attributes": attributes }).to_string();
    let net = Network::answering(move |request| {
        ok(if request.url().contains("/currentmodel/") { &model } else { r#"{"value":[]}"# })
    });
    Tab::new(ErpNet::new("/api/odata").into(), net, Graph::new("Things"), |_| {})
}

#[test]
fn a_filter_is_written_as_the_model_allows_or_refused_before_it_is_sent() {
    run(async {
        let with = |name, edm_type, filters| json!({ "Name": name, "Type": edm_type, "BaseInfo": { "SupportedFilters": filters } });
        let tab = things(json!([
            with("Size", "Erp.Quantity", "GreaterThanOrLessThan"),
            with("Cost", "Erp.Amount", "Equals"),
            with("Code", "Edm.String", "Equals"),
            with("Name", "Erp.MultilanguageString", "Equals, Like"),
            with("Notes", "Edm.String", "NotFilterable"),
            with("CustomProperty_c", "Erp.CustomPropertyValue", "Equals, Like"),
        ]));
        for (filter, text) in [
            (Filter::ge("Size", 3), Some("SizeValue ge 3")),
            (Filter::eq("Size", 3), Some("SizeValue ge 3 and SizeValue le 3")),
            (Filter::eq("Cost", "1.5"), Some("CostValue eq 1.5")),
            (Filter::one_of("Code", ["a"]), Some("Code eq 'a'")),
            (Filter::contains("Name", "ppl"), Some("contains(Name,'ppl')")),
            (Filter::eq("CustomProperty_c", "blue"), Some("CustomProperty_c eq 'blue'")),
            (Filter::le("Cost", 1), None),
            (Filter::one_of("Code", ["a", "b"]), None),
            (Filter::contains("Code", "a"), None),
            (Filter::eq("Name", "Apple"), None),
            (Filter::starts_with("Name", "A"), None),
            (Filter::eq("Notes", "a"), None),
            (Filter::contains("CustomProperty_c", "b"), None),
        ] {
            tab.net.forget();
            let page = tab.query(Query::new(Graph::new("Things")).filter(filter.clone())).await;
            let sent = tab.net.sent(Call::Read).pop().and_then(|it| option(&it.request, "$filter"));
            assert_eq!(sent.as_deref(), text, "{filter:?}");
            assert_eq!(
                page.err().map(|e| e.kind()),
                text.is_none().then_some(ErrorKind::Unsupported)
            );
        }
    });
}

#[test]
fn the_reference_server_takes_what_the_model_allows_and_sorting_is_checked_first() {
    on_erpnet(async |site| {
        let tab = site.tab(|_| {});
        let lines = || Query::new(Graph::new("Crm_Sales_SalesOrderLines").property("Quantity"));
        let page = tab.query(lines().filter(Filter::eq("Quantity", 5)).order_by("LineNo")).await;
        assert!(page.unwrap().records().iter().any(|line| *line.key() == key(202)));
        let url = tab.net.sent(Call::Read)[0].request.url().to_owned();
        assert!(!url.contains("ObjectVersion"), "a list pays for versions: {url}");
        let error = tab.query(lines().order_by("Quantity")).await.unwrap_err();
        assert!(error.to_string().contains("does not allow sorting by `Quantity`"), "{error}");
        assert_eq!(tab.net.count(Call::Read), 1);
    });
}

#[test]
fn a_field_tells_its_visibility_its_zone_and_its_choices() {
    run(async {
        let time = "Edm.DateTimeOffset";
        let schema = things(json!([
            { "Name": "A", "Type": time, "BaseInfo": { "DateTimeUtc": true, "UIVisibility": "HiddenByDefault" } },
            { "Name": "B", "Type": time, "BaseInfo": { "DateTimeUtc": false, "UIVisibility": "CannotBeShown", "Obsolete": true } },
            { "Name": "C", "Type": "Edm.String", "SupportsAllowedValues": true, "BaseInfo": null },
            { "Name": "D", "Type": null, "IsCustomProperty": true, "SupportsAllowedValues": true, "LimitToAllowedValues": true },
        ]))
        .schema("Things")
        .await
        .unwrap();
        let fields = ["A", "B", "C", "D"].map(|name| schema.field(name).unwrap());
        use FieldVisibility::*;
        assert_eq!(fields.map(Field::visibility), [Hidden, Never, Shown, Shown]);
        assert_eq!(fields.map(Field::is_obsolete), [false, true, false, false]);
        assert_eq!(fields.map(Field::is_wall_clock), [false, true, false, false]);
        assert_eq!(fields.map(Field::has_allowed_values), [false, false, true, true]);
        assert_eq!(fields.map(Field::is_limited_to_allowed_values), [false, false, false, true]);
        assert_eq!(fields[3].kind(), FieldKind::CustomProperty);
    });
}

#[test]
fn a_custom_property_is_asked_for_by_its_code() {
    run(async {
        for (name, code) in [
            ("size_u0020_u0028cm_u0029", "size (cm)"),
            ("_uD186_unit", "ц_unit"),
            ("a_uE282AC", "a€"),
        ] {
            let name = format!("CustomProperty_{name}");
            let tab = things(json!([{ "Name": name, "Type": "Erp.CustomPropertyValue" }]));
            let thing = tab.also(Graph::new("Things").property(&name), key(1)).await;
            tab.allowed_values(thing, &name, "", 0, 10).await.unwrap();
            let call = syntax::percent_decode(resource(&tab.net.sent(Call::Read)[1].request));
            let parameters = format!("customPropertyCode='{code}',top=10,skip=0");
            assert_eq!(call, format!("GetAllowedCustomPropertyValues({parameters})"));
        }
    });
}
