//! Value lists, in the service itself and in documents that it refers to.

use super::*;

async fn offered(tab: &Tab, path: &str, search: &str) -> Vec<String> {
    let values = tab.allowed_values(tab.top, path, search, 0, 10).await.unwrap();
    values.iter().map(|it| format!("{} {}", it.value(), it.text())).collect()
}

#[test]
fn a_list_is_filtered_by_the_shown_values() {
    run(async {
        let tab = open(graph(&["Port"])).await;
        let filter = || option(&requests(&tab).pop().unwrap(), "$filter").unwrap();
        assert_eq!(offered(&tab, "Port", "").await, ["HAM Hamburg", "KEL Kiel"]);
        assert_eq!(filter(), "Open eq true and Land eq 'D''E'");
        tab.put(tab.top, "Country", Value::Null);
        offered(&tab, "Port", "").await;
        assert_eq!(filter(), "Open eq true");
    });
}

#[test]
fn picking_fills_the_outputs_in_one_step() {
    run(async {
        let tab = open(graph(&["Port"])).await;
        let kiel = tab.allowed_values(tab.top, "Port", "", 1, 1).await.unwrap().remove(0);
        tab.choose(tab.top, "Port", &kiel);
        let both = || [caption(&tab, "Port"), tab.shown(tab.top, "Zone")];
        assert_eq!(both(), ["KEL (Kiel)", "Baltic"]);
        tab.undo();
        assert_eq!(both(), ["HAM (Hamburg)", "North"]);
        assert!(!tab.can_undo());
    });
}

#[test]
fn a_search_that_is_ignored_or_refused_offers_only_what_matches() {
    run(async {
        let tab = open(graph(&["Port"])).await;
        assert_eq!(offered(&tab, "Port", "kie").await, ["KEL Kiel"]);
        assert_eq!(offered(&tab, "Port", "nothing").await, [""; 0]);
        tab.net.times(3, Call::Any, Fault::answer(400, "{}"));
        assert_eq!(offered(&tab, "Port", "ham").await, ["HAM Hamburg"]);

        tab.net.forget();
        tab.net.next(Call::Any, Fault::answer(200, r#"{"value":[{"Code":"KEL","Name":"Kiel"}]}"#));
        assert_eq!(offered(&tab, "Port", "Kiel").await, ["KEL Kiel"]);
        assert_eq!(requests(&tab).len(), 1);
    });
}

#[test]
fn a_referenced_document_is_read_once_and_its_own_service_lists() {
    run(async {
        let tab = open(graph(&["Dock"])).await;
        assert!(tab.field(tab.top, "Dock").unwrap().unwrap().is_limited_to_allowed_values());
        assert_eq!(offered(&tab, "Dock", "").await, ["1 Dry dock", "2 Wet dock"]);
        let sent = requests(&tab);
        assert!(sent[0].url().ends_with("/help/docks;v='1'/$metadata?sap-client=1"));
        assert_eq!(option(&sent[1], "$select").unwrap(), "Pier,Id,Name");
        assert_eq!(option(&sent[2], "$filter").unwrap(), "Pier eq 'East'");
        assert!(sent[3].url().ends_with("/help/docks;v='1'/Docks?page=2&sap-client=1"));

        tab.net.forget();
        assert_eq!(offered(&tab, "Dock", "WET").await, ["2 Wet dock"]);
        assert!(requests(&tab).iter().all(|it| resource(it) != "$metadata"));
    });
}

#[test]
fn a_document_of_another_origin_is_not_fetched_and_a_broken_one_is_an_error() {
    run(async {
        let tab = open(graph(&["Abroad", "Dock"])).await;
        assert!(tab.allowed_values(tab.top, "Abroad", "", 0, 10).await.is_err());
        assert_eq!(requests(&tab).len(), 0);
        tab.net.next(Call::Any, Fault::answer(200, "<html>"));
        assert!(tab.allowed_values(tab.top, "Dock", "", 0, 10).await.is_err());
        assert_eq!(offered(&tab, "Dock", "dry").await, ["1 Dry dock"]);
    });
}
