//! The description of lists and forms.

use leptos_dataset_core::{LayoutItem, syntax::read_csdl};

use super::*;
use crate::cases;

fn outline(items: &[LayoutItem]) -> String {
    let line = |item: &LayoutItem| {
        let label = item.label().map(|it| format!(" '{it}'")).unwrap_or_default();
        let flag = item.hidden_by().map(|it| format!(" unless {it}")).unwrap_or_default();
        format!("{:?} {}{label}{flag} [{}]", item.kind(), item.name(), outline(item.items()))
    };
    items.iter().map(line).collect::<Vec<_>>().join(", ").replace(" []", "")
}

#[test]
fn a_layout_has_what_can_be_shown_and_no_raw_labels() {
    let schemas = read_csdl(DEPOT).unwrap();
    let layout = schemas[0].layout().unwrap();
    assert_eq!(
        [layout.singular(), layout.plural(), layout.title()],
        [Some("Trip"), None, Some("Name")]
    );
    let columns = "Field Port 'To', Action Depot.SetSail 'Set sail' unless Done";
    assert_eq!(outline(layout.columns()), columns);
    let sections = "Group GeneralInfo 'General info' [Group  'Main' [Field Carrier.Motto]], \
        Collection Legs 'Route' [Field Miles]";
    assert_eq!(outline(layout.sections()), sections);
    assert_eq!(schemas[0].field("Note").unwrap().label(), "Note");
    assert!(schemas[2].layout().is_none());
}

#[test]
fn the_roots_of_real_models_have_layouts() {
    for (file, set) in [("sap-cap", "SalesOrderManage"), ("sap-rap", "SalesOrderRequest")] {
        let Some(document) = cases::read(&format!("services/{file}.xml")) else { return };
        let schemas = read_csdl(&document).unwrap();
        let layout = schemas.iter().find(|it| it.set() == set).unwrap().layout().unwrap();
        let all = outline(layout.sections()) + &outline(layout.columns());
        println!("{all}");
        assert!(all.contains("Collection _Item") && all.contains("Action "), "{all}");
        assert!(!all.contains("i18n>"), "{all}");
    }
}
