//! SAP's `Common` and `UI` terms, on a depot whose replies each test spells out.

mod layout;
mod rows;
mod value_lists;

use crate::rig::*;

const DEPOT: &str = include_str!("../fixtures/depot.xml");
const DOCKS: &str = include_str!("../fixtures/docks.xml");

const PORTS: &str = r#"{"value":[{"Code":"HAM","Name":"Hamburg","Zone":"North"},
    {"Code":"KEL","Name":"Kiel","Zone":"Baltic"}]}"#;

fn trip(level: u8) -> String {
    format!(
        r#"{{"Id":1,"Done":false,"Level":{level},"__FieldControl":{{"Note":{level}}},"Country":"D'E",
        "Port":"HAM","PortName":"Hamburg","Zone":"North","Pier":"East","CarrierCode":"A",
        "Carrier":{{"Code":"A","Name":"Acme","Motto":"On time"}},"Legs":[{{"Id":7,"Miles":3}}]}}"#
    )
}

/// A service that ignores every query option, and answers a write with no content.
fn network() -> Network {
    Network::answering(|request| match resource(request) {
        _ if request.method() != "GET" => Response::new(204, ""),
        "$metadata" => ok(if request.url().contains("/help/") { DOCKS } else { DEPOT }),
        "Ports" => ok(PORTS),
        "Trips" => ok(&format!(r#"{{"value":[{}]}}"#, trip(3))),
        "Docks" if option(request, "page").is_some() => {
            ok(r#"{"value":[{"No":"2","Words":"Wet dock"}]}"#)
        }
        "Docks" => {
            ok(r#"{"value":[{"No":"1","Words":"Dry dock"}],"@odata.nextLink":"Docks?page=2"}"#)
        }
        _ => ok(&trip(3)),
    })
}

fn graph(paths: &[&str]) -> Graph {
    Graph::new("Trips").properties(paths)
}

async fn open(graph: Graph) -> Tab {
    Tab::new(Batch::new("/depot/?sap-client=1").into(), network(), graph, |_| {}).loaded(1).await
}

fn requests(tab: &Tab) -> Vec<Request> {
    tab.net.sent(Call::Any).into_iter().map(|it| it.request).collect()
}

fn caption(tab: &Tab, path: &str) -> String {
    tab.look(tab.top, path).arrange(tab.shown(tab.top, path))
}
