//! The server against the vendor's documented model, in `$CONFORMANCE_DIR/erpnet-model`.

use std::{
    env, fs,
    io::{Write, stderr},
    path::{Path, PathBuf},
};

use leptos_dataset_server::{Server, Settings};
use serde_json::{Value, json};

use crate::client::{Client, ERPNET};

const MODEL: &str = "/api/domain/currentmodel/";
/// Set, member, fact, and the value that we have in place of the vendor's.
const DEVIATIONS: [(&str, &str, &str, &str); 1] =
    [("Crm_Sales_SalesOrders", "PaymentDueDate", "/BaseInfo/DateTimeStorageType", "Date")];

pub fn cases(name: &str) -> Option<PathBuf> {
    let dir = env::var_os("CONFORMANCE_DIR").map(|dir| PathBuf::from(dir).join(name));
    if dir.is_none() {
        // Written past the harness, which shows nothing that a passing test prints.
        stderr().write_all(b"skipped: CONFORMANCE_DIR is not set\n").unwrap();
    }
    dir
}

fn vendors(dir: &Path, set: &str) -> Option<Value> {
    let text = fs::read_to_string(dir.join(format!("{set}.json"))).ok()?;
    Some(serde_json::from_str(&text).unwrap())
}

async fn set_names(erpnet: &Client) -> Vec<String> {
    serde_json::from_value(erpnet.get("").await.column("value", "name")).unwrap()
}

#[tokio::test]
async fn every_name_that_is_not_obsolete_is_the_vendors_or_a_custom_property() {
    let Some(dir) = cases("erpnet-model") else { return };
    let erpnet = Client::new(ERPNET, json!({}));
    let mut compared = 0;
    for set in set_names(&erpnet).await {
        let ours = erpnet.at(MODEL).get(&set).await.is(200).json;
        let theirs = vendors(&dir, &set).unwrap_or_default();
        for list in ["Attributes", "References", "ChildCollections", "Methods"] {
            for member in ours[list].as_array().unwrap() {
                let name = member["Name"].as_str().unwrap();
                let is_ours =
                    member["BaseInfo"]["Obsolete"] == true || member["IsCustomProperty"] == true;
                // The folder lists a party's key as `PartyId`, and no methods for the sets that
                // it only refers to.
                let unlisted = (set == "General_Contacts_Parties" && name == "Id")
                    || (list == "Methods" && theirs[list].as_array().is_none_or(Vec::is_empty));
                if is_ours || unlisted {
                    continue;
                }
                let mut listed = theirs[list].as_array().into_iter().flatten();
                let real = listed.find(|real| real["Name"] == name);
                compare(&set, member, real.unwrap_or_else(|| panic!("{set} has no {name}")));
                compared += 1;
            }
        }
    }
    assert!(compared > 50, "{compared}");
}

fn compare(set: &str, ours: &Value, theirs: &Value) {
    let name = ours["Name"].as_str().unwrap();
    for fact in [
        "/Type",
        "/ReferencedEntitySet",
        "/ChildEntitySet",
        "/IsAggregateParent",
        "/IsCalculatedDataAttribute",
        "/IsAction",
        "/Parameters",
        "/BaseInfo/Orderable",
        "/BaseInfo/SupportedFilters",
        "/BaseInfo/Obsolete",
        "/BaseInfo/UIVisibility",
        "/BaseInfo/DateTimeUtc",
        "/BaseInfo/DateTimeStorageType",
    ] {
        let Some(real) = theirs.pointer(fact) else { continue };
        let deviation = DEVIATIONS.iter().find(|d| (d.0, d.1, d.2) == (set, name, fact));
        let expected = deviation.map_or(real.clone(), |deviation| deviation.3.into());
        assert_eq!(ours.pointer(fact), Some(&expected), "{set}.{name}{fact}");
    }
    let names = |of: &Value| {
        let values = of["enumValues"].as_array().into_iter().flatten();
        values.map(|value| value["Name"].clone()).collect::<Vec<_>>()
    };
    assert_eq!(names(ours), names(theirs), "{set}.{name}");
}

#[tokio::test]
async fn every_set_of_the_vendors_folder_has_rows_and_takes_new_ones() {
    let Some(dir) = cases("erpnet-model") else { return };
    let settings = Settings { requests_per_minute: 0, ..Settings::default() };
    let server = Server { erpnet_model: Some(dir.clone()), settings, ..Server::default() };
    let draft = Client::of(server).at(ERPNET).transaction().await;
    let order = draft.get("Crm_Sales_SalesOrders(~101)").await.has(r#""ReadOnly":false"#);
    assert_eq!(order.json["PaymentDueDate"], "2020-05-08T00:00:00Z");
    let mut missing = 0;
    for set in set_names(&draft).await {
        let first =
            draft.get(&format!("{set}?$select=*&$top=1")).await.is(200).json["value"][0].take();
        assert_ne!(first["DisplayText"].as_str().unwrap(), "", "{set}");
        draft.post(&set, "{}").await.is(201);
        for collection in vendors(&dir, &set).unwrap()["ChildCollections"].as_array().unwrap() {
            let [name, child] =
                ["Name", "ChildEntitySet"].map(|of| collection[of].as_str().unwrap());
            let path = format!("{}?$expand={name}", first["@odata.id"].as_str().unwrap());
            let reply = draft.get(&path).await;
            if vendors(&dir, child).is_some() {
                assert!(reply.is(200).json[name][0].is_object(), "{set}.{name}");
            } else {
                reply.is(500);
                missing += 1;
            }
        }
    }
    assert_eq!(missing, 1);
    draft.end(true).await.is(200);
}
