//! What a `$metadata` document says about fields, and which documents are refused.

use leptos_dataset_core::{
    EntitySchema, Error, ErrorKind, FieldKind, Value, Violation, syntax::read_csdl,
};

pub const LIBRARY: &str = include_str!("../engine/fixtures/library.xml");

fn books() -> EntitySchema {
    read_csdl(LIBRARY).unwrap().remove(0)
}

/// Reads these types, with `sets` entity sets of the type `n.T`.
fn read_types(types: &str, sets: usize) -> Result<Vec<EntitySchema>, Error> {
    let sets: String =
        (0..sets).map(|at| format!(r#"<EntitySet Name="S{at}" EntityType="n.T"/>"#)).collect();
    read_csdl(&format!(
        r#"<Edmx Version="4.0"><DataServices><Schema Namespace="n">{types}
        <EntityContainer Name="C">{sets}</EntityContainer></Schema></DataServices></Edmx>"#
    ))
}

fn properties(count: usize, kind: &str) -> String {
    (0..count).map(|at| format!(r#"<Property Name="P{at}" Type="{kind}"/>"#)).collect()
}

#[test]
fn fields_are_inherited_flattened_and_given_their_kinds() {
    use FieldKind::*;
    let books = books();
    let fields: Vec<_> = books.fields().map(|field| (field.name(), field.kind())).collect();
    let expected = [
        ("Id", Integer),
        ("Heading", Text),
        ("Isbn", Text),
        ("Binding", Enum),
        ("Price", Amount),
        ("Currency", Text),
        ("Weight", Quantity),
        ("Stars", Integer),
        ("Score", Double),
        ("Lent", Boolean),
        ("Published", Date),
        ("Returned", DateTime),
        ("Link", Url),
        ("Pin", Password),
        ("Place.Room", Text),
        ("Place.Floor", Integer),
        ("Tags", Unsupported),
        ("Shelf", Reference),
        ("Loans", Collection),
    ];
    assert_eq!(fields, expected);
    assert_eq!(books.field("Shelf").unwrap().target(), Some("Shelves"));
}

#[test]
fn annotations_count_inline_or_in_a_block_and_under_any_alias() {
    let books = books();
    let field = |name| books.field(name).unwrap();
    assert_eq!(books.title_field(), Some(field("Heading")));
    assert!(field("Id").is_read_only() && !field("Id").is_required());
    assert_eq!(field("Stars").label(), "Rating");
    assert_eq!(field("Stars").description(), "As readers gave it");
    assert_eq!(field("Isbn").pattern(), Some("^[0-9]+$"));
    let members: Vec<_> = field("Binding").members().collect();
    assert_eq!(members, [("Paperback", "Paperback"), ("HardCover", "Cloth & board")]);
    assert_eq!(read_csdl(LIBRARY).unwrap()[1].label(), "Book shelves");
}

#[test]
fn facets_and_bounds_become_checks() {
    let books = books();
    for (name, text, violation) in [
        ("Heading", "", None),
        ("Isbn", "12345678901234", Some(Violation::TooLong(13))),
        ("Stars", "0", Some(Violation::BelowMinimum(1.into()))),
        ("Stars", "5", None),
        ("Stars", "6", Some(Violation::AboveMaximum(5.into()))),
        ("Place.Floor", "128", Some(Violation::AboveMaximum(127.into()))),
        ("Price", "1.230", None),
        ("Price", "1.234", Some(Violation::TooManyDecimals(2))),
        ("Weight", "1.23456", None),
    ] {
        let field = books.field(name).unwrap();
        let value = Value::parse(field.kind(), text).unwrap();
        assert_eq!(field.check(&value).err(), violation, "{name} = {text}");
    }
}

#[test]
fn a_byte_order_mark_is_passed_over() {
    assert_eq!(read_csdl(&format!("\u{feff}{LIBRARY}")), read_csdl(LIBRARY));
}

#[test]
fn a_document_that_is_not_csdl_4_says_what_it_is() {
    let old =
        r#"<edmx:Edmx Version="1.0"><edmx:DataServices m:DataServiceVersion="2.0"/></edmx:Edmx>"#;
    let entities = r#"<!DOCTYPE a [<!ENTITY e SYSTEM "file.txt">]><Edmx Version="4.0">&e;</Edmx>"#;
    for (document, kind, hint) in [
        (old, ErrorKind::Unsupported, "OData 2.0"),
        ("<html></html>", ErrorKind::BadReply, "starts with <html>"),
        (r#"{"$Version":"4.01"}"#, ErrorKind::BadReply, "no element"),
        (entities, ErrorKind::BadReply, "an unknown entity"),
    ] {
        let error = read_csdl(document).unwrap_err();
        assert!(error.kind() == kind && error.to_string().contains(hint), "{error:?}");
    }
}

#[test]
fn a_complex_type_that_holds_itself_is_flattened_three_levels_deep() {
    let types = r#"<EntityType Name="T"><Property Name="A" Type="n.Node"/></EntityType>
        <ComplexType Name="Node">
          <Property Name="Text" Type="Edm.String"/><Property Name="Next" Type="n.Node"/>
        </ComplexType>"#;
    let set = read_types(types, 1).unwrap().remove(0);
    let names: Vec<_> = set.fields().map(|field| field.name()).collect();
    assert_eq!(names, ["A.Text", "A.Next.Text", "A.Next.Next.Text"]);
}

#[test]
fn a_document_that_would_grow_without_bound_meets_a_limit() {
    let entity = |members: &str| format!(r#"<EntityType Name="T">{members}</EntityType>"#);
    let nodes = properties(1_000, "n.Node");
    let branching = format!(r#"{}<ComplexType Name="Node">{nodes}</ComplexType>"#, entity(&nodes));
    let many = format!(r#"<EnumType Name="Many">{}</EnumType>"#, "<Member/>".repeat(1_000));
    let deep = format!("{}{}", "<a>".repeat(100_000), "</a>".repeat(100_000));
    for (types, sets, limit) in [
        (deep, 1, "XML nesting is over the limit of 64 levels"),
        (
            r#"<EntityType Name="T" BaseType="n.T"/>"#.into(),
            1,
            "inheritance is over the limit of 64",
        ),
        (entity(&properties(5_001, "Edm.Int32")), 1, "over the limit of 5000 fields"),
        (branching, 1, "over the limit of 5000 fields"),
        (entity(""), 20_001, "over the limit of 20000 entity sets"),
        (entity(&properties(1, "n.Many")) + &many, 1_000, "over the limit of 1000000 fields"),
    ] {
        let error = read_types(&types, sets).map(drop).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.to_string().contains(limit), "{error:?}");
    }
}
