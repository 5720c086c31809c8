use serde_json::json;

use super::{DEPOT, column, count, depot, expect};

#[tokio::test]
async fn the_root_lists_the_sets_and_metadata_is_the_file() {
    let depot = depot();
    depot.get("").await.is(200).has(r#"{"kind":"Singleton","name":"MainRoute","url":"MainRoute"}"#);
    assert_eq!(depot.get("$metadata").await.text, std::fs::read_to_string(DEPOT).unwrap());
}

#[tokio::test]
async fn every_start_has_the_same_rows() {
    let path = "Routes?$expand=*";
    assert_eq!(depot().get(path).await.is(200).text, depot().get(path).await.text);
}

#[tokio::test]
async fn keys_of_every_kind_find_their_row() {
    let cases = [
        ("GET Routes('K''2')", r#""Name":"K'2""#),
        ("GET Routes(Name='K1')/Stops(2)/Town", r#""value":"Town 2""#),
        ("GET Routes('K1')/Stops(2)/Route/Size/Width/$value", "1"),
        ("GET Slots(Shift=d.Shift'Late',Day=2024-01-02)", r#""Shift":"Late""#),
        ("GET Slots(Day=2024-01-01,Shift='Early')/$ref", "Day=2024-01-01,Shift=Depot.Shift'Early'"),
        ("GET Bins(Aisle='K3',Level=3)", r#""Place":{"Aisle":"K3","Level":3}"#),
        ("GET MainRoute/Stops/$count", "2"),
    ];
    expect(&depot(), 200, &cases).await;
}

#[tokio::test]
async fn a_misspelled_key_is_refused() {
    let paths =
        ["Routes(K1)", "Routes('K'2')", "Parcels('1')", "Slots(2024-01-01)", "Parcels(1,2)"];
    for path in paths.into_iter().chain(["Bins(Place/Aisle='K1',Place/Level=1)", "MainRoute(1)"]) {
        depot().get(path).await.is(400);
    }
}

#[tokio::test]
async fn what_does_not_exist_is_not_found() {
    let cases = [
        ("GET Stops", "no entity set"),
        ("GET Routes('none')/Stops", "no row with the key none"),
        ("GET Routes('K1')/Colour", "Colour"),
        ("GET Routes/Stops", "Stops"),
        ("GET Vehicles(2)/Depot.Van", "not a Depot.Van"),
    ];
    expect(&depot(), 404, &cases).await;
}

#[tokio::test]
async fn a_filter_picks_rows() {
    let depot = depot();
    for (filter, names) in [
        ("Cost gt 2.5 and Cost le 4.5", json!(["K3", "K4"])),
        ("2 gt Cost or Name eq 'K''2'", json!(["K1", "K'2"])),
        ("Name in ('K1','K4') and not (Size/Width ne 4)", json!(["K4"])),
        ("contains(Name,'k')", json!([])),
        ("startswith(tolower(Name),'k') and endswith(Name,'12')", json!(["K12"])),
        ("not Open and Since lt 2024-01-05", json!(["K3"])),
        ("Care has d.Care'Cold' and Takes lt duration'PT1H'", json!(["K'2"])),
        ("Vehicle/Id eq 2", json!(["K3", "K4"])),
        ("Vehicle eq null", json!([])),
        ("Parcels/any(p:p/Id eq 5) and Stops/all(s: s/No lt 3)", json!(["K5"])),
        ("Tags/any(t:t eq 'Tags 1') and Stops/$count eq 2", json!(["K1"])),
    ] {
        assert_eq!(
            column(&depot, &format!("Routes?$filter={filter}"), "Name").await,
            names,
            "{filter}"
        );
    }
}

#[tokio::test]
async fn rows_are_searched_sorted_cut_and_counted() {
    let depot = depot();
    let reply = depot.get("Routes?$orderby=Open,Cost desc&$skip=1&$top=2&$count=true").await;
    assert_eq!(reply.has(r#""@odata.count":12"#).column("value", "Name"), json!(["K9", "K6"]));
    let found = column(&depot, r#"Routes?$search=(k1 OR "K'2") NOT k10"#, "Name").await;
    assert_eq!(found, json!(["K1", "K'2", "K11", "K12"]));
}

#[tokio::test]
async fn select_and_expand_shape_the_reply() {
    let path = "Routes('K1')?$select=Size/Width&$expand=Stops($select=No;$orderby=No desc;$top=1;\
                $count=true;$expand=Route($select=Name))";
    let reply = depot().get(path).await.is(200).lacks("Height").lacks("Town");
    assert_eq!(reply.json["@odata.id"], "/csdl/Routes('K1')");
    assert_eq!(reply.json["Size"], json!({ "Width": 1 }));
    assert_eq!(reply.json["Stops@odata.count"], 2);
    assert_eq!(reply.json["Stops"][0]["No"], 2);
    assert_eq!(reply.json["Stops"][0]["Route"]["Name"], "K1");
}

#[tokio::test]
async fn derived_rows_and_values_name_their_type() {
    let depot = depot();
    let types = column(&depot, "Vehicles?$top=2", "@odata.type").await;
    assert_eq!(types, json!(["#Depot.Van", "#Depot.Bike"]));
    assert_eq!(column(&depot, "Vehicles/d.Van?$filter=Doors gt 1", "Id").await, json!([3, 5]));
    assert_eq!(
        column(&depot, "Vehicles?$top=2&$select=d.Van/Doors", "Doors").await,
        json!([1, null])
    );
    depot.get("Routes('K''2')/Size").await.has(r##""@odata.type":"#Depot.Box""##);
}

#[tokio::test]
async fn next_links_lead_through_every_row_once() {
    let depot = depot().at("").with("Prefer", "odata.maxpagesize=5");
    let (mut link, mut sizes) = (Some("/csdl/Routes?$filter=Name ne 'a%26b'".to_owned()), vec![]);
    while let Some(next) = link {
        let page = depot.get(&next).await;
        sizes.push(page.json["value"].as_array().unwrap().len());
        link = page.json["@odata.nextLink"].as_str().map(Into::into);
    }
    assert_eq!(sizes, [5, 5, 2]);
}

#[tokio::test]
async fn long_numbers_are_strings_only_when_asked() {
    let depot = depot().with("Accept", "application/json;IEEE754Compatible=true");
    depot.get("Routes('K1')").await.has(r#""Cost":"1.5""#).has(r#""Width":1"#);
}

#[tokio::test]
async fn a_bad_query_is_refused() {
    let depot = depot();
    let (deep, long) = ("(".repeat(5000), "Open or ".repeat(5000).replace(' ', "+"));
    let wide = "Vehicle/Routes/any(a:".repeat(25) + "false" + &")".repeat(25);
    let nested = "Vehicle($expand=Routes($expand=".repeat(5) + "Stops" + &"))".repeat(5);
    for (option, values) in [
        ("$select", &["Colour", "Size/Colour", "Stops/No", "Name/Name", "", "é"][..]),
        (
            "$expand",
            &["Colour", "Name", "Stops(", "Stops,Stops", "Vehicle($top=1)", "Stops(x=1)", &nested],
        ),
        (
            "$filter",
            &["Name eq 1", "Name eq 'a", "Cost", "Stops/No eq 1", "Tags eq 'a'", "Name eq", ")"],
        ),
        (
            "$filter",
            &[
                "year(Since) eq 1",
                "contains(Name)",
                "Name/any(a:true)",
                "Stops/any(é)",
                &deep,
                &long,
                &wide,
            ],
        ),
        (
            "$filter",
            &["Cost eq 1e99", "Takes eq duration'P79228162514264337593543950335D'", "Name eq Cost"],
        ),
        ("$orderby", &["Size", "Name up", "1", "Stops"]),
        ("$search", &["", "\"a", "a OR", &deep]),
        ("$top", &["-1", "99999999999999999999", "1&$top=1"]),
        ("$skiptoken", &["5", "1-1-1"]),
        ("$apply", &["x"]),
    ] {
        for value in values {
            let reply =
                depot.get(&format!("Routes?{option}={}", value.replace('é', "%C3%A9"))).await;
            assert_eq!(reply.status, 400, "{option}={value:.80}");
        }
    }
    assert_eq!(count(&depot, "Routes?$skip=18446744073709551615&sap-client=1").await, 0);
}

#[tokio::test]
async fn an_action_is_not_implemented() {
    depot().post("Routes('K1')/Depot.Dispatch", "{}").await.is(501);
}
