//! The reference picker.

use crate::rig::{test, *};

const OPTIONS: &str = "[role=option]:not([aria-disabled])";

fn customer() -> String {
    field("Customer")
}

#[test]
async fn the_stored_title_shows_though_it_is_on_no_first_page_and_nothing_is_sent() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let name = site.read(&format!("Customers({})", id(3500))).await["Name"]
            .as_str()
            .unwrap()
            .to_owned();
        let screen = site.order(103).await;
        screen.shows(&input(&customer()), &name).await;
        screen.focus(&customer());
        screen.change().await;
        screen.has_status("clean").await;
        assert_eq!((site.wire.sent("PATCH").len(), site.wire.sent("POST").len()), (0, 0));
    }
}

#[test]
async fn a_search_reaches_the_server_as_typed_and_enter_picks() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.type_in(&customer(), "Chef's A&B + #1").await;
        screen.shows(OPTIONS, "Chef's A&B + #1").await;
        assert_eq!(site.wire.sent("Chef's A&B + #1").len(), 1);
        let active = screen
            .find("[role=combobox][aria-expanded=true]")
            .get_attribute("aria-activedescendant");
        assert_eq!(active.unwrap(), screen.find("[role=option][aria-selected=true]").id());
        screen.press("Enter").await;
        screen.has("[role=listbox]", 0).await;
        screen.save().await;
        assert_eq!(site.saved(101).await["CustomerId"], id(3002).to_string());
    }
}

#[test]
async fn only_the_last_search_shows() {
    let site = Site::new(Service::Plain).await;
    let screen = site.order(101).await;
    site.wire.hold(Some(r#"$search="a""#));
    screen.type_in(&customer(), "a").await;
    site.wire.has_sent(r#"$search="a""#).await;
    screen.type_in(&customer(), "Chef's A").await;
    screen.shows(OPTIONS, "Chef's A&B + #1").await;
    site.wire.hold(None);
    site.saved(101).await;
    assert_eq!(screen.texts(OPTIONS), ["Chef's A&B + #1"]);
}

#[test]
async fn text_that_was_not_picked_never_looks_chosen() {
    let site = Site::new(Service::Workflow).await;
    let screen = site.order(101).await;
    screen.enter(&customer(), "Chef").await;
    screen
        .shows(
            &format!("{} [data-prompt=error]", customer()),
            "“Chef” was not chosen from the list.",
        )
        .await;
    screen.click("Save").await;
    screen.has_focus_in(&customer()).await;
    site.counts("commits", 0).await;
    screen.press("Escape").await;
    screen.shows(&input(&customer()), "Harbour Supplies").await;
}

#[test]
async fn the_list_pages_and_escape_closes_it() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.focus(&customer());
        screen.press("ArrowDown").await;
        screen.has(OPTIONS, 26).await;
        screen.click("Show more").await;
        screen.has(OPTIONS, 51).await;
        let titles: std::collections::BTreeSet<_> = screen.texts(OPTIONS).into_iter().collect();
        assert_eq!(titles.len(), 51);
        screen.press("Escape").await;
        screen.has("[role=listbox]", 0).await;
        screen.has_status("clean").await;
    }
}

#[test]
async fn an_optional_reference_can_be_cleared() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        screen.click("Clear Product").await;
        screen.shows(&input(&cell(0, "Product")), "").await;
        screen.save().await;
        assert!(site.saved(101).await["Lines"][0]["ProductId"].is_null(), "{service:?}");
    }
}

#[test]
async fn a_filter_narrows_the_choice() {
    let site = Site::new(Service::Plain).await;
    let content = || {
        let inactive =
            |binding| view! { <ReferencePicker binding filter=Filter::eq("Active", false) /> };
        view! { <LineGrid path="Lines" columns=[Column::field("Product").editor(inactive)] /> }
            .into_any()
    };
    let screen = site.form(101, content).await;
    screen.focus(&cell(0, "Product"));
    screen.press("Alt+ArrowDown").await;
    let product = site.read(&format!("Products({})", id(412))).await;
    until(async || screen.texts(OPTIONS), [product["Name"].as_str().unwrap()], "the options").await;
}

#[test]
async fn a_record_made_in_the_draft_is_picked_and_pasted() {
    for service in DRAFTS {
        let site = Site::new(service).await;
        let screen = site.order(101).await;
        let set =
            screen.record().schema().unwrap().field("Lines").unwrap().target().unwrap().to_owned();
        let client = screen.record().client();
        let lines = client.schema(&set).await.unwrap();
        let (set, owner) = (lines.field("Product").unwrap().target().unwrap(), Owner::new());
        let code = if service == Service::ErpNet { "PartNumber" } else { "Code" };
        let product =
            owner.with(|| DataSet::new(client, Graph::new(set).properties([code, "Name"])));
        product.create().await.unwrap();
        product.set(code, "NEW-1");
        let name = match service {
            Service::ErpNet => Multilingual::default().with("en", "Drafted hinge").into(),
            _ => Value::from("Drafted hinge"),
        };
        product.set("Name", name).await.unwrap();

        screen.type_in(&cell(0, "Product"), "Drafted").await;
        screen.shows(OPTIONS, "Drafted hinge").await;
        screen.press("Enter").await;
        screen.focus(&cell(1, "Product"));
        screen.clipboard("paste", "Drafted hinge\t2").await;
        screen.shows(&input(&cell(1, "Quantity")), "2").await;
        screen.save().await;
        let (saved, key) = (site.saved(101).await, product.key().unwrap().to_string());
        assert_eq!(
            [0, 1].map(|at| saved["Lines"][at]["ProductId"] == key),
            [true; 2],
            "{service:?}"
        );
    }
}

#[test]
async fn without_search_a_title_that_cannot_be_filtered_is_found_by_number_or_name() {
    let part = r#"{"Attributes":[
        {"Name":"DisplayText","Type":"Edm.String","BaseInfo":{"Orderable":false,"SupportedFilters":"NotFilterable"}},
        {"Name":"Code","Type":"Edm.String","BaseInfo":{"Orderable":true,"SupportedFilters":"Equals, Like"}},
        {"Name":"Name","Type":"Erp.MultilanguageString","BaseInfo":{"Nullable":false,"SupportedFilters":"Like"}}]}"#;
    let hinge = format!(r#"{{"value":[{{"Id":"{}","DisplayText":"H1 Hinge"}}]}}"#, id(2));
    let model = r#""Attributes":[],"References":[{"Name":"Part","ReferencedEntitySet":"Parts"}]"#;
    let service = Canned::erpnet_model(model, r#""Part":null"#)
        .replying("currentmodel/Parts", 200, part)
        .replying("$search", 500, r#"{"message":"Search is not supported."}"#)
        .replying("contains(Code", 200, r#"{"value":[]}"#)
        .replying("contains(Name", 200, &hinge);
    let screen = service.fields("en-US").await;
    screen.type_in(&field("Part"), "hin").await;
    screen.shows(OPTIONS, "H1 Hinge").await;
}

#[test]
async fn records_with_one_title_show_what_tells_them_apart() {
    let site = Site::new(Service::Plain).await;
    let screen = site.order(101).await;
    for code in ["H-1", "H-2"] {
        site.create("Products", &format!(r#"{{"Code":"{code}","Name":"Hinge"}}"#)).await;
    }
    screen.type_in(&cell(0, "Product"), "Hinge").await;
    screen.press("Enter").await;
    let sorted = async || std::collections::BTreeSet::from_iter(screen.texts(OPTIONS));
    until(async || Vec::from_iter(sorted().await), ["Hinge – H-1", "Hinge – H-2"], "the options")
        .await;
    assert!(site.wire.sent("PATCH").is_empty());
}

#[test]
async fn a_missing_record_is_created_only_when_the_user_goes_to_that_option() {
    for service in [Service::Workflow, Service::Plain, Service::Batch] {
        let site = Site::new(service).await;
        let screen = site.form(101, || {
            let editor = |binding| view! { <ReferencePicker binding create={NewRecord::named_with("Name", [("CreditLimit", 500)])} /> };
            view! { <PropertyComponent path="Customer" editor /> }.into_any()
        });
        let screen = screen.await;
        screen.type_in(&customer(), "Zenith Tools").await;
        screen.shows(OPTIONS, "Create “Zenith Tools”").await;
        screen.press("Enter").await;
        assert!(site.wire.sent("POST").is_empty());
        screen.press("ArrowDown").await;
        screen.press("Enter").await;
        until(
            async || {
                screen.record().get::<Reference>("Customer").unwrap().key() != &id(3001).into()
            },
            true,
            "a new key",
        )
        .await;
        screen.save().await;
        let key = site.saved(101).await["CustomerId"].clone();
        assert_eq!(
            site.read(&format!("Customers({})", key.as_str().unwrap())).await["Name"],
            "Zenith Tools"
        );
    }
}
