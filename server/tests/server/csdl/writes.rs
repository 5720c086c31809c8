use leptos_dataset_server::{Server, Settings};
use serde_json::json;

use super::{DEPOT, column, count, depot, expect, grouped, send, server};
use crate::{
    batch::{json_batch, save, statuses},
    client::Client,
};

#[tokio::test]
async fn a_posted_row_is_found_at_its_location() {
    let depot = depot();
    let body =
        r#"{"Name":"a/b's #1","Cost":12345678901234567.891,"Care":"Upright,Dry","Takes":"PT90M"}"#;
    let made = depot.post("Routes", body).await.is(201);
    let read = depot.at("").get(made.header("location")).await.is(200);
    assert_eq!(read.header("etag"), made.header("etag"));
    read.has(r#""Open":true,"Cost":12345678901234567.891,"Size":null,"Tags":[]"#)
        .has(r#""Care":"Dry,Upright","Takes":"P0DT1H30M0S""#);
    depot.post("Routes", body).await.is(409);
}

#[tokio::test]
async fn a_deep_insert_ties_every_row() {
    let depot = depot();
    let body = r##"{"Name":"N","Stops":[{"No":1,"Town":"T"}],"Vehicle":{"@odata.type":"#d.Van"},
        "Parcels":[{"Scans":[{"Bin@odata.bind":"Bins(Aisle='K1',Level=1)"}]}]}"##;
    let path = "Routes?$expand=Stops,Vehicle($expand=Routes),Parcels($expand=Scans($expand=Bin))";
    let route = depot.post(path, body).await.is(201).json;
    assert_eq!(route["Stops"][0]["Town"], "T");
    assert_eq!(route["Vehicle"]["Routes"][0]["Name"], "N");
    assert_eq!(route["Parcels"][0]["RouteName"], "N");
    assert_eq!(route["Parcels"][0]["Scans"][0]["Bin"]["Place"]["Level"], 1);
}

#[tokio::test]
async fn a_post_to_a_navigation_joins_its_list() {
    let depot = depot();
    depot.post("Routes('K1')/Parcels", "{}").await.is(201).has(r#""RouteName":"K1""#);
    let stop = depot.post("Routes('K1')/Stops", r#"{"No":3,"Town":""}"#).await.is(201);
    assert_eq!(stop.header("location"), "/csdl/Routes('K1')/Stops(3)");
    assert_eq!(count(&depot, "Routes('K3')/Stops").await, 2);
}

#[tokio::test]
async fn a_bad_value_is_refused_at_its_target_and_nothing_is_stored() {
    let depot = depot();
    let before = depot.get("Routes?$expand=*").await.text;
    for (line, target) in [
        ("POST Routes {}", "Name"),
        (r#"POST Routes {"Name":"N","Colour":1}"#, "Colour"),
        (r#"POST Routes {"Name":"N","Stops":[{"No":1,"Town":"T"},{"No":2}]}"#, "Stops/1/Town"),
        (r#"POST Routes {"Name":"N","Size":{"Height":1}}"#, "Size/Width"),
        (r#"POST Scans {"Parcel@odata.bind":"Parcels(1)"}"#, "Bin"),
        (r#"POST Parcels {"RouteName":"none"}"#, "RouteName"),
        (r#"PATCH Routes('K1') {"Code":"12345"}"#, "Code"),
        (r#"PATCH Routes('K1') {"Code":"a","Open":null}"#, "Open"),
        (r#"PATCH Routes('K1') {"Cost":"1.5"}"#, "Cost"),
        (r#"PATCH Routes('K1') {"Care":"Wet"}"#, "Care"),
        (r#"PATCH Routes('K1') {"Tags":[null]}"#, "Tags"),
        (r#"PATCH Routes('K1') {"Size":{"Width":2147483648}}"#, "Size/Width"),
        (r#"PATCH Routes('K1') {"Name":"N"}"#, "Name"),
        (r#"PATCH Routes('K1') {"Vehicle@odata.bind":"Vehicles(99)"}"#, "Vehicle"),
        (r#"PATCH Routes('K1') {"Vehicle@odata.bind":"Parcels(1)"}"#, "Vehicle"),
        (r#"PATCH Routes('K1') {"Stops":[{"No":9,"Town":"T"}]}"#, "Stops/0"),
        (r#"PATCH Routes('K1') {"Stops@odata.bind":["Routes('K3')/Stops(1)"]}"#, "Stops/0"),
        (r#"PATCH Scans(1) {"Bin@odata.bind":null}"#, "Bin"),
        (r#"PATCH Vehicles(1) {"Doors":2}"#, "Doors"),
    ] {
        assert_eq!(send(&depot, line).await.is(400).json["error"]["target"], target, "{line}");
    }
    let nested = r#"{"Name":"N","Parcels":[{"Route":"#.repeat(2000) + "{}" + &"}]}".repeat(2000);
    for body in ["", "[]", "{", "null", &nested] {
        depot.post("Routes", body).await.is(400);
    }
    depot.patch("Routes('K1')?$select=Colour", r#"{"Code":"a"}"#).await.is(400);
    assert_eq!(depot.get("Routes?$expand=*").await.text, before);
}

#[tokio::test]
async fn a_patch_merges_complex_values_and_leaves_immutable_ones() {
    let body = r#"{"Size":{"Height":9},"Tags":["a"],"Since":"2030-01-01"}"#;
    let route = depot().patch("Routes('K1')", body).await.is(200);
    route.has(r#""Size":{"Width":1,"Height":9},"Tags":["a"]"#).has("2024-01-01");
}

#[tokio::test]
async fn an_abstract_type_needs_a_derived_one_named() {
    let depot = depot();
    let refused = [
        ("POST Vehicles {}", "abstract"),
        (r##"POST Vehicles {"@odata.type":"#d.Route"}"##, "derived"),
        (r##"PATCH Vehicles(1) {"@odata.type":"#d.Bike"}"##, "can't change its type"),
    ];
    expect(&depot, 400, &refused).await;
    let made = [
        (r##"POST Vehicles {"@odata.type":"#Depot.Bike","Gears":3}"##, r#""Gears":3"#),
        (r#"POST Vehicles/Depot.Van {"Doors":3}"#, r#""Doors":3"#),
    ];
    expect(&depot, 201, &made).await;
    depot.patch("Vehicles(1)", r##"{"@odata.type":"#d.Van","Doors":7}"##).await.has(r#""Doors":7"#);
}

#[tokio::test]
async fn both_ends_of_a_link_agree() {
    let depot = depot();
    let routes = async |id| column(&depot, &format!("Vehicles({id})/Routes"), "Name").await;
    depot.send("PUT", "Routes('K1')/Vehicle/$ref", r#"{"@odata.id":"Vehicles(2)"}"#).await.is(204);
    assert_eq!([routes(1).await, routes(2).await], [json!(["K'2"]), json!(["K1", "K3", "K4"])]);
    depot.post("Vehicles(1)/Routes/$ref", r#"{"@odata.id":"/csdl/Routes('K3')"}"#).await.is(204);
    depot.delete("Vehicles(2)/Routes/$ref?$id=http://localhost/csdl/Routes('K4')").await.is(204);
    depot.get("Routes('K4')/Vehicle").await.is(204);
    depot.patch("Routes('K1')", r#"{"Vehicle@odata.bind":null}"#).await.is(200);
    assert_eq!([routes(1).await, routes(2).await], [json!(["K'2", "K3"]), json!([])]);
}

#[tokio::test]
async fn a_foreign_key_follows_its_link() {
    let depot = depot().with("If-Match", "*");
    let bound = depot.patch("Parcels(1)", r#"{"Route@odata.bind":"Routes('K3')"}"#).await;
    bound.has(r#""RouteName":"K3""#);
    depot.patch("Parcels(2)", r#"{"RouteName":"K3"}"#).await.is(200);
    depot.delete("Routes('K3')/Parcels(3)/$ref").await.is(204);
    assert_eq!(column(&depot, "Routes('K3')/Parcels", "Id").await, json!([1, 2]));
    depot.get("Parcels(3)").await.has(r#""RouteName":null"#);
}

#[tokio::test]
async fn a_link_that_is_needed_or_absent_is_not_removed() {
    let cases = [
        ("DELETE Routes('K1')/Stops(1)/$ref", "contained"),
        ("DELETE Parcels(1)/Scans(1)/$ref", "Parcel needs a value"),
        ("DELETE Routes('K1')/Parcels/$ref", "$id"),
        ("PUT Routes('K1')/Vehicle/$ref {}", "@odata.id"),
    ];
    expect(&depot(), 400, &cases).await;
    depot().delete("Routes('K1')/Parcels/$ref?$id=Parcels(2)").await.is(404);
}

#[tokio::test]
async fn a_delete_cascades_clears_or_is_refused() {
    let depot = depot().with("If-Match", "*");
    depot.delete("Bins(Aisle='K1',Level=1)").await.is(409).has("Scans(1) still needs");
    depot.delete("MainRoute").await.is(405);
    depot.delete("Routes('K1')").await.is(204);
    depot.get("Parcels(1)").await.has(r#""RouteName":null"#);
    depot.post("Routes?$expand=Stops", r#"{"Name":"K1"}"#).await.has(r#""Stops":[]"#);
    depot.delete("Parcels(1)").await.is(204);
    depot.get("Scans(1)").await.is(404);
    depot.patch("Parcels(1)", "{}").await.is(404);
}

#[tokio::test]
async fn etags_guard_a_row() {
    let depot = depot();
    let guarded = depot.with("If-Match", depot.get("Parcels(1)").await.header("etag"));
    depot.patch("Parcels(1)", "{}").await.is(428);
    guarded.patch("Parcels(1)", r#"{"RouteName":"K1"}"#).await.is(200);
    guarded.patch("Parcels(1)", r#"{"RouteName":"K3"}"#).await.is(200);
    guarded.patch("Parcels(1)", "{}").await.is(412);
    guarded.delete("Parcels(1)").await.is(412);
}

#[tokio::test]
async fn a_change_set_is_all_or_nothing_in_both_forms() {
    let depot = depot();
    let route = ("POST Routes", "", r#"{"Name":"it's"}"#);
    let failed = save(&depot, &[route, ("POST $1/Stops", "", "{}")]).await.is(200);
    assert_eq!(statuses(&failed), ["400"]);
    let parts = [
        grouped(1, "post", "Routes", json!({ "Name": "it's" })),
        grouped(2, "post", "Slots", json!({})),
    ];
    assert_eq!(
        json_batch(&depot, json!(parts)).await.column("responses", "status"),
        json!([424, 400])
    );
    let saved = save(&depot, &[route, ("POST $1/Stops", "", r#"{"No":1,"Town":"T"}"#)]).await;
    assert_eq!(statuses(&saved), ["201", "201"]);
    assert_eq!(count(&depot, "Routes('it''s')/Stops").await, 1);
}

#[tokio::test]
async fn the_settings_can_take_the_rollback_away() {
    let settings = Settings { no_rollback: true, ..Settings::default() };
    let depot = Client::of(Server { settings, ..server(DEPOT, None) }).at("/csdl/");
    save(&depot, &[("POST Routes", "", r#"{"Name":"N"}"#), ("POST Routes", "", "{}")]).await;
    depot.get("Routes('N')").await.is(200);
}

#[tokio::test]
async fn each_sandbox_has_its_own_rows_and_token() {
    let depot = depot();
    let made = depot.at("/test/").post("sandboxes", r#"{"token":"t"}"#).await;
    let root = made.json["root"].as_str().unwrap();
    for (service, row) in [("/csdl/", "Routes('K1')"), ("/asp-net/odata/", "OrderLines(1)")] {
        let sandbox = depot.at(&format!("{root}{service}"));
        sandbox.delete(row).await.is(401);
        sandbox.with("Authorization", "Bearer t").delete(row).await.is(204);
        depot.at(service).get(row).await.is(200);
    }
}
