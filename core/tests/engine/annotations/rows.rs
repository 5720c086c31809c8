//! Field control, `UI.Hidden` and texts.

use super::*;

async fn reread(tab: &Tab, record: &str) {
    tab.net.next(Call::Any, Fault::answer(200, record));
    tab.refresh(tab.root).await.unwrap();
}

#[test]
fn what_annotations_refer_to_is_loaded_and_is_no_column() {
    run(async {
        let graph = graph(&["Note", "Odd", "CarrierCode", "Carrier"]);
        let tab = open(graph.collection("Legs", |leg| leg.property("Miles"))).await;
        tab.refresh(tab.root).await.unwrap();
        let read = requests(&tab).remove(0);
        let select = "Note,Odd,CarrierCode,__FieldControl,Level,Id,Name";
        assert_eq!(option(&read, "$select").unwrap(), select);
        let expand = "Carrier($select=Motto,Code,Name),Legs($select=Miles,Id)";
        assert_eq!(option(&read, "$expand").unwrap(), expand);
        let columns: Vec<_> = tab.columns(tab.top, None).into_iter().map(|it| it.0).collect();
        assert_eq!(columns, ["Note", "Odd", "CarrierCode", "Carrier", "Legs"]);
        assert_eq!(tab.look(tab.top, "Odd").text(), None);
        assert!(tab.is_writable(tab.top, "Odd"));
    });
}

#[test]
fn field_control_follows_the_row_and_its_owner() {
    run(async {
        let tab = open(graph(&["Note"]).collection("Legs", |leg| leg.property("Miles"))).await;
        let leg = tab.rows(tab.top, "Legs").unwrap()[0];
        let levels = [
            (7, [true, true, false]),
            (3, [true, false, false]),
            (1, [false; 3]),
            (0, [false, false, true]),
        ];
        for (level, expected) in levels {
            reread(&tab, &trip(level)).await;
            for (row, path) in [(tab.top, "Note"), (leg, "Miles")] {
                let look = tab.look(row, path);
                let found = [tab.is_writable(row, path), look.is_mandatory(), look.is_hidden()];
                assert_eq!(found, expected, "{path} at {level}");
            }
        }
        let refusal = tab.set(leg, "Miles", 4.into()).await.unwrap_err();
        assert!(refusal.to_string().contains("read-only"));
    });
}

#[test]
fn a_field_with_typed_text_stays_until_the_text_goes() {
    run(async {
        let tab = open(graph(&["Note", "Eta", "Done"])).await;
        tab.put(tab.top, "Done", true);
        assert!(tab.look(tab.top, "Eta").is_hidden());
        tab.undo();
        assert!(!tab.look(tab.top, "Eta").is_hidden());

        tab.type_in(tab.top, "Note", "half");
        reread(&tab, &trip(0)).await;
        assert!(!tab.look(tab.top, "Note").is_hidden() && tab.is_writable(tab.top, "Note"));
        tab.drop_text(tab.top, "Note");
        assert!(tab.look(tab.top, "Note").is_hidden());
    });
}

#[test]
fn a_text_shows_only_with_its_own_code() {
    run(async {
        let tab = open(graph(&["Port", "CarrierCode"])).await;
        let both = || [caption(&tab, "Port"), caption(&tab, "CarrierCode")];
        assert_eq!(both(), ["HAM (Hamburg)", "On time"]);
        tab.put(tab.top, "Port", "KEL");
        tab.put(tab.top, "CarrierCode", "B");
        assert_eq!(both(), ["KEL", "B"]);
        tab.undo();
        tab.undo();
        assert_eq!(both(), ["HAM (Hamburg)", "On time"]);

        let page = tab.query(Query::new(graph(&["Port", "CarrierCode"]))).await.unwrap();
        let text = |path| page.records()[0].look(path).unwrap().text();
        assert_eq!([text("Port"), text("CarrierCode")], [Some("Hamburg"), Some("On time")]);
    });
}

#[test]
fn a_reply_that_confirms_a_code_without_its_text_shows_none() {
    run(async {
        let tab = Tab::new(Plain::new("/depot/").into(), network(), graph(&["Port"]), |_| {});
        let tab = tab.loaded(1).await;
        let stale = trip(3).replace("HAM", "KEL");
        tab.net.always(Call::Any, Fault::answer(200, &stale));
        tab.edit(tab.top, "Port", "KEL").await;
        assert_eq!(caption(&tab, "Port"), "KEL");
        tab.net.heal();
        reread(&tab, &stale.replace("Hamburg", "Kiel")).await;
        assert_eq!(caption(&tab, "Port"), "KEL (Kiel)");
    });
}
