//! Derived types, complex values, collections of values and key aliases.

use super::*;

const HALL: &str = r##"{"Code":"A","Name":"East","Tags":["old","cool"],
    "Exits":[{"@odata.type":"#Museum.Postal","Street":"Elm","City":"Oslo","Zip":null},{"City":"Rome"}],
    "Address":{"@odata.type":"#Museum.Postal","Street":"Elm","City":"Oslo","Zip":"01","Map":"AA=="}}"##;

#[test]
fn an_update_states_the_type_that_the_record_was_read_with() {
    run(async {
        for control in ["@odata.type", "@type"] {
            let work = format!(r##"{{"{control}":"#Museum.Statue","Id":1}}"##);
            let tab = showing(Graph::new("Works").property("Title"), work).loaded(1).await;
            tab.edit(tab.top, "Title", "Ox").await;
            tab.update_record("Works", &1.into(), &[("Title".into(), "Ox".into())]).await.unwrap();
            let patch = r##"PATCH Works(1) {"@odata.type":"#Museum.Statue","Title":"Ox"}"##;
            assert_eq!(writes(&tab), [patch, patch]);
            assert_eq!(last_option(&tab, "$select").unwrap(), "Title,Id");
        }
    });
}

#[test]
fn a_set_of_an_abstract_type_says_where_a_record_can_be_made() {
    run(async {
        let tab = showing(Graph::new("Works"), "");
        let hint = "`Works/Museum.Painting` or `Works/Museum.Statue`";
        assert_fails(tab.create(tab.root).await, ErrorKind::Unsupported, hint);
        assert_fails(tab.create_record("Works", &[]).await, ErrorKind::Unsupported, hint);
        assert!(!tab.schema("Works").await.unwrap().is_insertable());
    });
}

#[test]
fn a_derived_type_is_read_through_a_cast_and_written_to_its_set() {
    run(async {
        let graph = || Graph::new("Works/Museum.Painting").property("Width");
        let tab = museum(graph(), |_| {}, |_| ok(r#"{"Id":4,"Width":3,"value":[]}"#));
        tab.create(tab.root).await.unwrap();
        tab.edit(tab.top, "Width", 3).await;
        tab.query(Query::new(graph())).await.unwrap();
        assert_eq!(writes(&tab), [r##"POST Works {"@odata.type":"#Museum.Painting","Width":3}"##]);
        let reads: Vec<_> = tab.net.sent(Call::Read).iter().map(|it| line(&it.request)).collect();
        assert_eq!(reads, ["GET Works(4)/Museum.Painting", "GET Works/Museum.Painting"]);
    });
}

#[test]
fn a_complex_value_goes_whole_with_what_the_page_does_not_know_of_it() {
    run(async {
        let graph = Graph::new("Halls").properties(["Name", "Address.Street", "Address.City"]);
        let tab = showing(graph, HALL).loaded("A").await;
        // No read succeeds, so the second write can know of the first only from the page.
        tab.net.always(Call::Read, Fault::answer(400, ""));
        tab.edit(tab.top, "Address.City", Value::Null).await;
        tab.edit(tab.top, "Address.Street", "Oak").await;
        tab.edit(tab.top, "Name", "West").await;
        let rest = r##"{"Address":{"@odata.type":"#Museum.Postal","##;
        let expected = [
            format!(r#"{rest}"Street":"Elm","Zip":"01","Map":"AA==","City":""}}}}"#),
            format!(r#"{rest}"Zip":"01","Map":"AA==","City":"","Street":"Oak"}}}}"#),
            r#"{"Name":"West"}"#.into(),
        ];
        assert_eq!(tab.net.bodies(Call::Update), expected);
    });
}

#[test]
fn a_complex_value_with_no_etag_keeps_what_someone_else_changed_in_it() {
    run(async {
        let tab = showing(Graph::new("Halls").property("Address.City"), HALL).loaded("A").await;
        tab.net.always(Call::Read, Fault::answer(200, &HALL.replace("Elm", "Ash")));
        tab.edit(tab.top, "Address.City", "Bern").await;
        let body = tab.net.bodies(Call::Update).concat();
        assert!(body.contains(r#""Street":"Ash""#) && body.contains("Bern"), "{body}");
    });
}

#[test]
fn a_new_record_has_empty_strings_where_null_is_forbidden() {
    run(async {
        let tab = museum(Graph::new("Halls"), |_| {}, |_| ok(HALL));
        let (code, street) = (("Code".into(), "A".into()), ("Address.Street".into(), "Elm".into()));
        tab.create_record("Halls", std::slice::from_ref(&code)).await.unwrap();
        tab.create_record("Halls", &[code, street]).await.unwrap();
        let expected = [
            r#"{"Name":"","Motto":"","Code":"A"}"#,
            r##"{"Address":{"@odata.type":"#Museum.Postal","City":"","Street":"Elm"},"Name":"","Motto":"","Code":"A"}"##,
        ];
        assert_eq!(tab.net.bodies(Call::Create), expected);
    });
}

#[test]
fn a_list_does_not_select_a_binary_for_its_neighbours_sake() {
    run(async {
        let tab = showing(Graph::new("Halls"), r#"{"value":[]}"#);
        tab.query(Query::new(Graph::new("Halls").property("Address.City"))).await.unwrap();
        assert_eq!(last_option(&tab, "$select").unwrap(), "Address/City,Code,Name");
    });
}

#[test]
fn a_collection_of_values_reads_as_a_line_and_is_never_written() {
    run(async {
        let tab =
            showing(Graph::new("Halls").properties(["Tags", "Exits"]), HALL).loaded("A").await;
        for (path, text) in [("Tags", "old, cool"), ("Exits", "Elm, Oslo; Rome")] {
            let field = tab.field(tab.top, path).unwrap().unwrap();
            assert_eq!(field.list_text(&tab.value(tab.top, path).unwrap()).unwrap(), text);
            assert!(!tab.is_writable(tab.top, path) && !field.is_sortable());
        }
    });
}

#[test]
fn a_key_inside_a_complex_value_goes_by_its_alias() {
    run(async {
        let ticket = r#"{"Seat":{"Row":"C","Number":4}}"#;
        let tab = showing(Graph::new("Tickets").property("Guest"), ticket);
        let tab = tab.loaded(Key::compound([("N", 4.into()), ("R", "C".into())])).await;
        tab.edit(tab.top, "Guest", "x").await;
        assert_eq!(writes(&tab), [r#"PATCH Tickets(R='C',N=4) {"Guest":"x"}"#]);
        let query = Query::new(Graph::new("Tickets")).filter(Filter::eq("Seat.Row", "C")).top(1);
        tab.net.next(Call::Read, Fault::answer(200, r#"{"value":[]}"#));
        tab.query(query).await.unwrap();
        assert_eq!(last_option(&tab, "$orderby").unwrap(), "Seat/Row,Seat/Number");
    });
}
