//! Rows that exist only inside their parent, and whose keys are unique only there.

use super::*;

const TRAY: &str = "00000000-0000-4000-8000-000000000007";

fn graph() -> Graph {
    Graph::new("Halls")
        .navigation("Alarm", |alarm| alarm.property("Tone"))
        .collection("Cases", |case| {
            case.property("Label").collection("Trays", |tray| tray.property("Label"))
        })
}

fn hall(code: &str) -> String {
    format!(
        r#"{{"Code":"{code}","Alarm":{{"Tone":"tone {code}"}},"Cases":[
        {{"No":1,"Label":"first {code}","Trays":[{{"Id":"{TRAY}","Label":"x"}}]}},
        {{"No":2,"Label":"second {code}","Trays":[]}}]}}"#
    )
}

fn cases(tab: &Tab, hall: Handle) -> Vec<Handle> {
    tab.rows(hall, "Cases").unwrap()
}

#[test]
fn two_parents_keep_their_own_rows_of_one_key() {
    run(async {
        let tab = museum(
            graph(),
            |_| {},
            |it| ok(&hall(if it.url().contains("'A'") { "A" } else { "B" })),
        );
        let tab = tab.loaded("A").await;
        let other = tab.also(graph(), "B".into()).await;
        let firsts = [tab.top, other].map(|hall| cases(&tab, hall)[0]);
        assert_eq!(firsts.map(|case| tab.shown(case, "Label")), ["first A", "first B"]);
        assert_eq!([tab.top, other].map(|it| tab.shown(it, "Alarm.Tone")), ["tone A", "tone B"]);
        assert_eq!(tab.key(firsts[1]).unwrap().as_literal(), "'B'/1");
        assert!(tab.field(tab.top, "Cases").unwrap().unwrap().is_owned());
    });
}

#[test]
fn a_row_is_written_at_the_path_through_its_ancestors() {
    run(async {
        let tab = showing(graph(), hall("A/'1")).loaded("A/'1").await;
        let [first, second] = cases(&tab, tab.top)[..] else { panic!() };
        tab.edit(tab.rows(first, "Trays").unwrap()[0], "Label", "y").await;
        tab.edit(tab.top, "Alarm.Tone", "low").await;
        tab.remove(second).await.unwrap();
        let expected = [
            format!(r#"PATCH Halls('A%2F''1')/Cases(1)/Trays({TRAY}) {{"Label":"y"}}"#),
            r#"PATCH Halls('A%2F''1')/Alarm {"Tone":"low"}"#.into(),
            "DELETE Halls('A%2F''1')/Cases(2)".into(),
        ];
        assert_eq!(writes(&tab), expected);
    });
}

#[test]
fn later_pages_and_a_location_give_rows_their_parents_key() {
    run(async {
        let tab = museum(
            graph(),
            |_| {},
            |request| match (request.method(), resource(request)) {
                ("POST", _) => {
                    Response::new(204, "").with_header("Location", "Halls('A')/Cases(9)")
                }
                (_, "more") => ok(r#"{"value":[{"No":9,"Trays":[]}]}"#),
                _ => ok(r#"{"Code":"A","Cases":[],"Cases@odata.nextLink":"more"}"#),
            },
        );
        let tab = tab.loaded("A").await;
        assert_eq!(tab.key(cases(&tab, tab.top)[0]).unwrap().as_literal(), "'A'/9");
        let new = tab.add(tab.top, "Cases").unwrap();
        tab.edit(new, "Label", "new").await;
        assert_eq!(tab.key(new).unwrap().as_literal(), "'A'/9");
        assert_eq!(writes(&tab), [r#"POST Halls('A')/Cases {"Label":"new"}"#]);
    });
}

#[test]
fn a_service_that_refuses_a_nested_expand_is_asked_row_by_row() {
    run(async {
        let answer = |request: &Request| match resource(request) {
            _ if request.url().contains(";$expand") => Response::new(400, "No $expand in $expand"),
            "Cases(1)" => ok(&format!(r#"{{"Trays":[{{"Id":"{TRAY}","Label":"x"}}]}}"#)),
            "Cases(2)" => ok("{}"),
            _ => ok(r#"{"Code":"A","Alarm":null,"Cases":[{"No":1},{"No":2}]}"#),
        };
        let tab = museum(graph(), |_| {}, answer).loaded("A").await;
        let tray = tab.rows(cases(&tab, tab.top)[0], "Trays").unwrap()[0];
        assert_eq!(tab.key(tray).unwrap().to_string(), format!("'A'/1/{TRAY}"));
        tab.refresh(tab.root).await.unwrap();
        let statuses = tab.net.sent(Call::Read).into_iter().map(|sent| sent.status);
        assert_eq!(Vec::from_iter(statuses), [Some(200); 3]);
    });
}

#[test]
fn a_create_whose_reply_is_lost_is_looked_for_beneath_its_parent() {
    run(async {
        let tab = museum(
            graph(),
            |_| {},
            |request| match resource(request) {
                "Halls('A')" => ok(&hall("A")),
                _ => ok(r#"{"Label":"new"}"#),
            },
        );
        let tab = tab.loaded("A").await;
        tab.net.next(Call::Create, Fault::LoseReply);
        let new = tab.add(cases(&tab, tab.top)[1], "Trays").unwrap();
        tab.set(new, "Label", "new".into()).await.unwrap();
        let look = line(&tab.net.sent(Call::Read)[0].request);
        assert!(look.starts_with("GET Halls('A')/Cases(2)/Trays("), "{look}");
        assert_eq!(tab.net.count(Call::Create), 1);
    });
}

#[test]
fn a_target_finds_its_row_from_the_written_one_or_from_any_ancestor() {
    run(async {
        for target in ["Cases(2)/Label", "Halls('A')/Cases(2)/Label"] {
            for edits_hall in [true, false] {
                let tab = showing(graph().property("Name"), hall("A")).loaded("A").await;
                let body = format!(r#"{{"error":{{"message":"No.","target":"{target}"}}}}"#);
                tab.net.next(Call::Update, Fault::answer(400, &body));
                let cases = cases(&tab, tab.top);
                let (row, path) = if edits_hall { (tab.top, "Name") } else { (cases[0], "Label") };
                tab.set(row, path, "x".into()).await.unwrap_err();
                assert_eq!(tab.prompt_texts(cases[1], "Label"), ["No."], "{target} {path}");
            }
        }
    });
}

#[test]
fn a_contained_row_loads_by_its_whole_key_and_is_in_no_list() {
    run(async {
        let graph = || Graph::new("Halls/Cases").property("Label");
        let tab = showing(graph(), r#"{"No":2,"Label":"second"}"#);
        assert_fails(tab.load(tab.root, 2.into()).await, ErrorKind::InvalidValue, "its parent's");
        tab.load(tab.root, Key::from_literal("'A'/2")).await.unwrap();
        assert_eq!(line(&tab.net.sent(Call::Read)[0].request), "GET Halls('A')/Cases(2)");
        assert_fails(tab.query(Query::new(graph())).await, ErrorKind::Unsupported, "their parent");
        assert_fails(tab.create(tab.root).await, ErrorKind::Unsupported, "its parent");
        assert_eq!(
            tab.entity_sets().await.unwrap(),
            ["Halls", "Works", "Tickets", "Tours", "Stops"]
        );
    });
}

#[test]
fn types_that_contain_each_other_without_end_lose_only_their_far_tables() {
    let inside = |at| {
        format!(
            r#"<NavigationProperty Name="N{at}" Type="Collection(n.T)" ContainsTarget="true"/>"#
        )
    };
    let document = format!(
        r#"<Edmx Version="4.0"><DataServices><Schema Namespace="n"><EntityType Name="T">
        <Key><PropertyRef Name="Id"/></Key><Property Name="Id" Type="Edm.Int32"/>{}</EntityType>
        <EntityContainer Name="C"><EntitySet Name="S" EntityType="n.T"/></EntityContainer>
        </Schema></DataServices></Edmx>"#,
        (0..100).map(inside).collect::<String>()
    );
    run(async {
        let net = Network::answering(move |_| ok(&document));
        let tab = Tab::new(Plain::new("/").into(), net, Graph::new("S"), |_| {});
        for (table, kind) in [("S", FieldKind::Collection), ("S/N99", FieldKind::Unsupported)] {
            assert_eq!(tab.schema(table).await.unwrap().field("N99").unwrap().kind(), kind);
        }
    });
}
