//! A service whose rows have no key of their own until they are activated.

use std::cell::RefCell;

use serde_json::{Value as Json, json};

use crate::rig::*;

const NONE: &str = "00000000-0000-0000-0000-000000000000";

/// Holds one new trip. It numbers the legs backwards, so that their order tells nothing.
fn service() -> Network {
    let draft =
        |number, no: Json| json!({"No": no, "DraftUUID": guid(number), "IsActiveEntity": false});
    let trip = RefCell::new(draft(1, "".into()));
    trip.borrow_mut()["Legs"] = json!([]);
    Network::answering(move |request| {
        let (mut trip, body) = (
            trip.borrow_mut(),
            serde_json::from_str::<Json>(request.body().unwrap_or("{}")).unwrap(),
        );
        let is_active = trip["IsActiveEntity"] == true;
        match (request.method(), resource(request)) {
            (_, "$metadata") => return ok(include_str!("../fixtures/trips.xml")),
            ("POST", "Trips") => {}
            ("POST", "Legs") => {
                let legs = trip["Legs"].as_array_mut().unwrap();
                let mut leg = draft(2 + legs.len() as u32, 0.into());
                leg["City"] = body["City"].clone();
                legs.push(leg.clone());
                return ok(&leg.to_string());
            }
            ("POST", "T.FindApprover") => {
                trip["Approver"] = format!("Head of {}", trip["Purpose"].as_str().unwrap()).into()
            }
            ("POST", "T.Store") => {
                let activate = |row: &mut Json, no| {
                    (row["No"], row["DraftUUID"], row["IsActiveEntity"]) =
                        (no, NONE.into(), true.into())
                };
                trip["Legs"].as_array_mut().unwrap().reverse();
                (1..)
                    .zip(trip["Legs"].as_array_mut().unwrap())
                    .for_each(|(no, leg)| activate(leg, no.into()));
                activate(&mut trip, "T-7".into());
            }
            (method, named) => {
                let own = format!(
                    "Trips(No='{}',DraftUUID={},IsActiveEntity={is_active})",
                    trip["No"].as_str().unwrap(),
                    trip["DraftUUID"].as_str().unwrap()
                );
                if named != own {
                    return Response::new(404, "");
                }
                if method == "PATCH" {
                    trip["Purpose"] = body["Purpose"].clone();
                }
            }
        }
        ok(&trip.to_string())
    })
}

async fn new_trip() -> Tab {
    let graph = Graph::new("Trips")
        .properties(["Purpose", "Approver"])
        .collection("Legs", |leg| leg.property("City"));
    let tab = Tab::new(SapDraft::new("/trips/").into(), service(), graph, |_| {});
    tab.create(tab.root).await.unwrap();
    tab.settle().await;
    tab
}

#[test]
fn rows_stay_the_same_rows_when_activation_numbers_them() {
    run(async {
        let tab = new_trip().await;
        let legs = ["Oslo", "Riga"].map(|city| {
            let leg = tab.add(tab.top, "Legs").unwrap();
            tab.put(leg, "City", city);
            leg
        });
        let row = tab.row_id(tab.top);

        tab.save().await.unwrap();

        assert_eq!((tab.row_id(tab.top), tab.key(tab.top)), (row, Some("T-7".into())));
        assert_eq!(tab.rows(tab.top, "Legs").unwrap(), legs);
        let shown = legs.map(|leg| format!("{} {}", tab.key(leg).unwrap(), tab.shown(leg, "City")));
        assert_eq!((shown, tab.prompts().len()), (["2 Oslo".into(), "1 Riga".into()], 0));
    });
}

#[test]
fn a_side_effects_action_runs_before_its_targets_are_read() {
    run(async {
        let tab = new_trip().await;

        tab.edit(tab.top, "Purpose", "Sales").await;

        assert_eq!(tab.shown(tab.top, "Approver"), "Head of Sales");
    });
}
