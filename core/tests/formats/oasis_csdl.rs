//! The OASIS example documents.

use leptos_dataset_core::{EntitySchema, ErrorKind, FieldKind, syntax::read_csdl};

use crate::cases;

/// Reads a file, and checks that it gives one schema for each entity set that it declares.
fn load(name: &str) -> Option<Vec<EntitySchema>> {
    let document = cases::read(&format!("csdl/{name}"))?;
    let sets = read_csdl(&document).unwrap();
    let declared = document.split("<EntitySet Name=\"").skip(1).map(|rest| rest.split('"').next());
    assert!(sets.iter().map(|set| Some(set.set())).eq(declared));
    assert!(sets.iter().all(|set| set.fields().next().is_some()));
    Some(sets)
}

fn find<'a>(sets: &'a [EntitySchema], name: &str) -> &'a EntitySchema {
    sets.iter().find(|set| set.set() == name).unwrap()
}

fn kind(sets: &[EntitySchema], set: &str, field: &str) -> FieldKind {
    find(sets, set).field(field).unwrap().kind()
}

#[test]
fn northwind_loads_with_its_references_and_collections() {
    let Some(sets) = load("Northwind.xml") else { return };
    assert_eq!(sets.len(), 26);
    let orders = find(&sets, "Orders");
    assert_eq!(orders.field("Customer").unwrap().target(), Some("Customers"));
    assert_eq!(kind(&sets, "Orders", "Order_Details"), FieldKind::Collection);
    assert!(orders.is_technical(orders.field("CustomerID").unwrap()));
    assert_eq!(orders.field("Freight").unwrap().scale(), Some(4));
    assert_eq!(find(&sets, "Customers").title_field().unwrap().name(), "CompanyName");
}

#[test]
fn trippin_loads_with_its_enums_and_inherited_complex_types() {
    let Some(sets) = load("TripPin.xml") else { return };
    let people = find(&sets, "People");
    assert_eq!(people.field("Gender").unwrap().members().count(), 3);
    assert!(people.field("Concurrency").unwrap().is_read_only());
    assert_eq!(kind(&sets, "Airports", "Location.City.Name"), FieldKind::Text);
    for (set, field) in [("Airports", "Location.Loc"), ("People", "Emails")] {
        assert_eq!(kind(&sets, set, field), FieldKind::Unsupported);
    }
    assert_eq!(people.field("Trips").unwrap().target(), Some("People/Trips"));
}

#[test]
fn the_standards_own_example_loads_with_its_currency() {
    let Some(sets) = load("csdl-16.1.xml") else { return };
    assert_eq!(kind(&sets, "Products", "Price"), FieldKind::Amount);
    assert_eq!(find(&sets, "Products").field("Supplier").unwrap().target(), Some("Suppliers"));
    assert_eq!(kind(&sets, "Suppliers", "Address.ZipCode"), FieldKind::Text);
}

#[test]
fn the_annotations_example_loads() {
    let Some(sets) = load("annotations.xml") else { return };
    assert_eq!(sets.len(), 9);
}

#[test]
fn names_outside_ascii_load_even_with_a_key_that_names_no_property() {
    let Some(sets) = load("special-characters.xml") else { return };
    assert_eq!(kind(&sets, sets[0].set(), &format!("id_{}", sets[0].set())), FieldKind::Text);
}

#[test]
fn version_3_is_refused_by_name() {
    let Some(document) = cases::read("csdl/Northwind-V3.xml") else { return };
    let error = read_csdl(&document).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Unsupported);
    assert!(error.to_string().contains("OData 3.0"), "{error}");
}
