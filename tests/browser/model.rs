//! What the service's model decides: time zones, units, locks, filters and missing paths.

use crate::rig::{test, *};

const DUE: &str = r#"{"Name":"Due","Type":"Edm.DateTimeOffset","BaseInfo":{"DateTimeUtc":false}}"#;

fn error_of(path: &str) -> String {
    format!("{} [data-prompt=error]", field(path))
}

#[test]
async fn a_time_with_no_zone_shows_and_goes_out_as_it_is_written() {
    let cases = [
        ("2020-05-08T00:00:00Z", "08.05.2020", "9.5.2020 14:30", "2020-05-09T14:30:00Z"),
        ("2020-05-08T23:15:00-11:00", "08.05.2020 23:15", "9.5.2020", "2020-05-09T00:00:00Z"),
    ];
    for (stored, shown, typed, sent) in cases {
        let service = Canned::erpnet(DUE, &format!(r#""Due":"{stored}""#));
        let screen = service.fields("de-DE").await;
        screen.shows("input", shown).await;
        screen.enter(&field("Due"), "2020-05-09T14:30:00+02:00").await;
        screen.shows(&error_of("Due"), "Enter a date, such as 31.12.2026.").await;
        screen.enter(&field("Due"), typed).await;
        service.wrote(&format!(r#"{{"Due":"{sent}"}}"#)).await;
    }
}

#[test]
async fn a_native_date_input_sets_a_time_with_no_zone() {
    let service = Canned::erpnet(DUE, r#""Due":null"#);
    let editor = |field: Binding| {
        view! { <button on:click=move |_| { field.set("2020-05-08"); }>"Pick"</button> }
    };
    let screen =
        service.form(move || view! { <PropertyComponent path="Due" editor /> }.into_any()).await;
    screen.click("Pick").await;
    service.wrote(r#"{"Due":"2020-05-08T00:00:00Z"}"#).await;
}

#[test]
async fn another_unit_is_taken_only_where_the_row_holds_it() {
    let model = r#""Attributes":[{"Name":"Quantity","Type":"Erp.Quantity"},{"Name":"Weight","Type":"Erp.Quantity"}],
        "References":[{"Name":"QuantityUnit","ReferencedEntitySet":"Units"}]"#;
    let record = r#""Quantity":{"Value":1,"Unit":"g"},"Weight":{"Value":1,"Unit":"g"}"#;
    let service = Canned::erpnet_model(model, record);
    let screen = service.fields("en-US").await;
    for (typed, value, unit) in
        [("2", 2, "g"), ("3 kg", 3, "kg"), ("4", 4, "kg"), ("5 m3", 5, "m3"), ("6бр", 6, "бр")]
    {
        screen.enter(&field("Quantity"), typed).await;
        service.wrote(&format!(r#"{{"Quantity":{{"Value":{value},"Unit":"{unit}"}}}}"#)).await;
    }
    screen.enter(&field("Quantity"), "1O0").await;
    screen.shows(&error_of("Quantity"), "Enter a number, such as 1,234.5.").await;
    screen.enter(&field("Weight"), "3 kg").await;
    screen.shows(&error_of("Weight"), "This is in g, which can't be changed here.").await;
    assert_eq!(service.writes().len(), 5);
}

#[test]
async fn a_field_that_the_page_names_shows_whatever_the_model_says() {
    let old = r#"{"Name":"Old","Type":"Edm.String","BaseInfo":{"Obsolete":true,"UIVisibility":"CannotBeShown"}}"#;
    Canned::erpnet(old, r#""Old":"kept""#).fields("en-US").await.shows("input", "kept").await;
}

#[test]
async fn a_locked_record_gives_its_reason_once_in_the_apps_words() {
    let site = Site::new(Service::ErpNet).await;
    let form = |mode: Mode, path: &'static str| {
        view! {
            <DataGraph graph=order_graph(Service::ErpNet) key=id(112) mode>
                <Spy /><PropertyComponent path />
            </DataGraph>
        }
    };
    let screen = site.scope(move || {
        let words = Words::new().with(Word::LockedByState, "Gesperrt: {0}");
        view! {
            <FormSettings words>
                {form(Mode::View, "DocumentNo")}{form(Mode::Edit, "Customer")}{form(Mode::Edit, "Lines")}
            </FormSettings>
        }
        .into_any()
    });
    let screen = screen.loaded(3).await;
    until(async || screen.texts("[data-lock=state]"), ["Gesperrt: Released"], "the reasons").await;
    screen.has("[data-lock] + [data-path=Customer]", 1).await;
    screen.has("input,textarea,button", 0).await;
    screen.has("[role=grid][tabindex='0']", 1).await;
}

#[test]
async fn a_pruned_path_renders_nothing() {
    let site = Site::new(Service::Workflow).await;
    let graph = Graph::new("SalesOrder")
        .properties(["Notes", "Margin"])
        .collection("Lines", |line| line.properties(["Quantity", "Cost"]))
        .collection("Audits", |audit| audit.property("Text"))
        .pruned();
    let list = Graph::new("Product").properties(["Cost", "Code"]).pruned();
    let screen = site.scope(move || {
        view! {
            <DataGraph graph key=id(101)>
                <Spy />
                <PropertyGroup paths=["Margin", "Notes", "Audits"] />
                <LineGrid path="Lines" columns=[Column::field("Cost"), Column::field("Quantity")] />
            </DataGraph>
            <EntityList graph=list />
        }
        .into_any()
    });
    let screen = screen.loaded(1).await;
    let names = async || screen.texts(".lds-label,[role=columnheader][title],th,[role=alert]");
    until(names, ["Notes", "Lines", "Quantity", "Actions", "Code"], "the labels").await;
}

#[test]
async fn a_list_filters_each_column_in_the_way_that_it_allows() {
    let attribute = |name: &str, edm_type: &str, filters: &str| {
        format!(
            r#"{{"Name":"{name}","Type":"Edm.{edm_type}","BaseInfo":{{"Orderable":false,"SupportedFilters":"{filters}"}}}}"#
        )
    };
    let attributes = [
        attribute("Code", "String", "Equals"),
        attribute("Size", "Int32", "EqualsIn"),
        attribute("Notes", "String", "NotFilterable"),
    ];
    let page = |code: &str| format!(r#"{{"value":[{{"Id":"{}","Code":"{code}"}}]}}"#, id(2));
    let service = Canned::erpnet(&attributes.join(","), r#""Code":"A""#)
        .replying("Size%20in%20(5)", 200, &page("in"))
        .replying("Code%20eq%20", 200, &page("eq"))
        .replying("Things?", 200, &page("all"));
    let list = || {
        let graph = Graph::new("Things").properties(["Code", "Size", "Notes"]);
        view! { <EntityList graph /> }.into_any()
    };
    let screen = service.form(list).await;
    screen.shows("td[data-path=Code]", "all").await;
    screen.click("Filters").await;
    assert_eq!((screen.all("th button").len(), screen.all("thead input").len()), (0, 2));
    screen.enter("thead td:nth-child(1)", "A").await;
    screen.shows("td[data-path=Code]", "eq").await;
    screen.enter("thead td:nth-child(2)", "1..5").await;
    screen.shows("[role=alert]", "Size: The service can't filter this way. Use =").await;
    screen.enter("thead td:nth-child(2)", "=5").await;
    screen.shows("td[data-path=Code]", "in").await;
}

#[test]
async fn a_customer_is_edited_under_its_real_names() {
    const PATHS: [&str; 4] = ["Number", "Party.PartyName", "CreditLimit", "DefaultPaymentTermDays"];
    let site = Site::new(Service::ErpNet).await;
    let screen = site.scope(|| {
        let graph = Graph::new("Crm_Sales_Customers").properties(PATHS);
        view! { <DataGraph graph key=id(3001)><Spy /><PropertyGroup paths=PATHS /></DataGraph><WorkflowBar /> }
            .into_any()
    });
    let screen = screen.loaded(1).await;
    screen.shows(&input(&field("Party.PartyName")), "Harbour Supplies").await;
    screen.enter(&field("Party.PartyName"), "Harbour Ltd").await;
    screen.enter(&field("DefaultPaymentTermDays"), "45").await;
    screen.save().await;
    let saved = site.read(&format!("Customers({})", id(3001))).await;
    assert_eq!((&saved["Name"], &saved["PaymentDays"]), (&"Harbour Ltd".into(), &45.into()));
}
