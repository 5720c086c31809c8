use std::fs;

use serde_json::json;

use super::{DEPOT, depot, expect, grouped, server};
use crate::{batch::json_batch, client::Client, scratch::Scratch};

#[tokio::test]
async fn a_method_that_the_model_rules_out_gets_405() {
    let cases = [
        (r#"POST Closed {"Name":"N"}"#, "Insertable"),
        ("PATCH Closed('K1') {}", "Updatable"),
        ("DELETE Closed('K1')", "Deletable"),
        ("GET Hidden", "Readable"),
    ];
    expect(&depot(), 405, &cases).await;
}

#[tokio::test]
async fn a_path_decides_row_by_row() {
    let depot = depot();
    let on = |key| {
        let stop = format!(r#"POST Limited('{key}')/Stops {{"No":9,"Town":"T"}}"#);
        [format!("PATCH Limited('{key}') {{}}"), stop, format!("DELETE Limited('{key}')")]
    };
    for (key, statuses) in [("K3", [405; 3]), ("K1", [200, 201, 204])] {
        for (line, status) in on(key).iter().zip(statuses) {
            super::send(&depot, line).await.is(status);
        }
    }
}

#[tokio::test]
async fn a_query_that_the_model_rules_out_names_the_term() {
    let cases = [
        ("GET Closed?$filter=Open", "Filterable"),
        ("GET Closed?$orderby=Name", "Sortable"),
        ("GET Closed?$search=a", "Searchable"),
        ("GET Closed?$count=true", "Countable"),
        ("GET Closed/$count", "Countable"),
        ("GET Closed?$expand=Stops", "Expandable"),
        ("GET Closed?$select=Name", "SelectSupport"),
        ("GET Closed?$top=1", "TopSupported"),
        ("GET Closed?$skip=1", "SkipSupported"),
        ("GET Closed('K1')/Stops", "NavigationRestrictions"),
        ("GET Hidden('K1')", "IndexableByKey"),
        ("GET Filtered", "RequiresFilter"),
        ("GET Filtered?$filter=Open", "RequiredProperties"),
        ("GET Limited?$filter=Size/Width eq 1", "NonFilterableProperties"),
        ("GET Limited?$filter=Cost gt 1", "FilterExpressionRestrictions"),
        ("GET Limited?$filter=contains(tolower(Name),'k')", "FilterFunctions"),
        ("GET Limited?$orderby=Cost", "NonSortableProperties"),
        ("GET Limited?$orderby=Code desc", "AscendingOnlyProperties"),
        ("GET Limited?$search=\"a b\"", "UnsupportedExpressions"),
        ("GET Limited?$expand=Vehicle", "NonExpandableProperties"),
        ("GET Limited?$expand=Stops($expand=Route)", "MaxLevels"),
    ];
    expect(&depot(), 400, &cases).await;
    let allowed = [
        ("GET Closed", "K1"),
        ("GET Filtered?$filter=Code ne null", "K1"),
        (
            "GET Limited?$filter=Cost eq 1.5 and contains(Name,'K')&$orderby=Code&$search=k&$expand=Stops",
            "K1",
        ),
    ];
    expect(&depot(), 200, &allowed).await;
}

#[tokio::test]
async fn a_body_that_the_model_rules_out_names_the_term() {
    let cases = [
        (r#"POST Limited {"Name":"N"}"#, "Code needs a value"),
        (r#"POST Limited {"Name":"N","Code":"C","Cost":1}"#, "NonInsertableProperties"),
        (r#"POST Limited {"Name":"N","Code":"C","Parcels":[{}]}"#, "NonInsertableNavigation"),
        (r#"POST Hidden {"Name":"N","Parcels":[{}]}"#, "DeepInsertSupport"),
        (r#"PATCH Limited('K1') {"Code":"C"}"#, "NonUpdatableProperties"),
        (r#"PATCH Limited('K1') {"Vehicle@odata.bind":null}"#, "NonUpdatableNavigation"),
        ("DELETE Limited('K1')/Vehicle/$ref", "NonUpdatableNavigation"),
        ("DELETE Limited('K1')/Parcels(1)/$ref", "NonDeletableNavigation"),
    ];
    expect(&depot(), 400, &cases).await;
}

#[tokio::test]
async fn a_model_can_rule_out_batches_or_one_form() {
    let scratch = Scratch::new();
    let formats = r#""SupportedFormats"><Collection><String>multipart/mixed</String></Collection>"#;
    for (field, status) in [(r#""Supported" Bool="false">"#, 501), (formats, 400)] {
        let annotation = format!(
            r#"<Annotation Term="Org.OData.Capabilities.V1.BatchSupport"><Record>
            <PropertyValue Property={field}</PropertyValue></Record></Annotation></EntityContainer>"#
        );
        let (file, model) = (scratch.0.join("model.xml"), fs::read_to_string(DEPOT).unwrap());
        fs::write(&file, model.replace("</EntityContainer>", &annotation)).unwrap();
        let client = Client::of(server(file, None)).at("/csdl/");
        let requests = json!([grouped(1, "patch", "MainRoute", json!({}))]);
        json_batch(&client, requests).await.is(status).has("BatchSupport");
    }
}
