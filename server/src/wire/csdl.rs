//! The `$metadata` document of the Workflow and Plain services.

use axum::{
    http::header::CONTENT_TYPE,
    response::{IntoResponse, Response},
};

use super::{dialect::Dialect, operations};
use crate::domain::{
    member::{Member, Role},
    model::{CURRENCY, Kind, PRECISION, Set, Style},
    sales::CATEGORIES,
};

const OASIS: &str = "https://oasis-tcs.github.io/odata-vocabularies/vocabularies";
const SAP: &str = "https://sap.github.io/odata-vocabularies/vocabularies";
/// Location, file, namespace and alias.
const VOCABULARIES: [(&str, &str, &str, &str); 5] = [
    (OASIS, "Org.OData.Core.V1", "Org.OData.Core.V1", "Core"),
    (OASIS, "Org.OData.Measures.V1", "Org.OData.Measures.V1", "Measures"),
    (SAP, "Common", "com.sap.vocabularies.Common.v1", "Common"),
    (SAP, "UI", "com.sap.vocabularies.UI.v1", "UI"),
    (SAP, "Communication", "com.sap.vocabularies.Communication.v1", "Communication"),
];

pub fn document(dialect: Dialect) -> Response {
    let references = VOCABULARIES.map(|(location, file, namespace, alias)| {
        let include = format!(r#"<edmx:Include Namespace="{namespace}" Alias="{alias}"/>"#);
        format!(r#"<edmx:Reference Uri="{location}/{file}.xml">{include}</edmx:Reference>"#)
    });
    let categories = CATEGORIES.members.iter().enumerate();
    let categories: String =
        categories.map(|(at, name)| format!(r#"<Member Name="{name}" Value="{at}"/>"#)).collect();
    let (operations, imports) =
        if dialect == Dialect::Plain { operations::declarations() } else { Default::default() };
    let xml = format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
{references}
<edmx:DataServices>
<Schema Namespace="Sales" xmlns="http://docs.oasis-open.org/odata/ns/edm">
<EnumType Name="Category">{categories}</EnumType>
{types}{operations}
<EntityContainer Name="Container">
{sets}{imports}
</EntityContainer>
</Schema>
</edmx:DataServices>
</edmx:Edmx>
"#,
        references = references.join("\n"),
        types = Set::SHARED.map(|set| entity_type(dialect, set)).join("\n"),
        sets = Set::SHARED.map(|set| entity_set(dialect, set)).join("\n"),
    );
    ([(CONTENT_TYPE, "application/xml; charset=utf-8")], xml).into_response()
}

fn type_name(set: Set) -> &'static str {
    Dialect::Workflow.set_name(set)
}

fn entity_type(dialect: Dialect, set: Set) -> String {
    let mut xml = format!("<EntityType Name=\"{}\">\n", type_name(set));
    xml += &format!("  <Key><PropertyRef Name=\"{}\"/></Key>\n", dialect.key_name());
    for member in dialect.members(set) {
        let element =
            if member.role == Role::Navigation { "NavigationProperty" } else { "Property" };
        let (name, facets) = (&member.name, facets(dialect, &member));
        let children = children(dialect, set, &member);
        xml += &format!("  <{element} Name=\"{name}\" {facets}>{children}</{element}>\n");
    }
    format!("{xml}  {}\n</EntityType>", annotation("Common.Label", "String", set.label()))
}

fn facets(dialect: Dialect, member: &Member) -> String {
    let kind = member.kind();
    let (name, more) = match (kind, kind.target().filter(|_| member.role == Role::Navigation)) {
        (Kind::Children(..), Some(set)) => {
            return format!(r#"Type="Collection(Sales.{})" Partner="SalesOrder""#, type_name(set));
        }
        (Kind::Parent(_), Some(set)) => {
            (format!("Sales.{}", type_name(set)), r#" Partner="Lines""#)
        }
        (_, Some(set)) => (format!("Sales.{}", type_name(set)), ""),
        (Kind::Text(..) | Kind::Languages(_), _) => ("Edm.String".into(), ""),
        (Kind::Choice(_), _) => ("Sales.Category".into(), ""),
        (Kind::Boolean, _) => ("Edm.Boolean".into(), ""),
        (Kind::Integer, _) => ("Edm.Int32".into(), ""),
        (Kind::Date, _) => ("Edm.Date".into(), ""),
        (Kind::Decimal(_) | Kind::Amount(_) | Kind::Quantity(..), _) => ("Edm.Decimal".into(), ""),
        _ => ("Edm.Guid".into(), ""),
    };
    let mut xml = format!(r#"Type="{name}"{more}"#);
    // A workflow's order may be without a customer until it is committed.
    let empty_in_a_draft = dialect == Dialect::Workflow && matches!(kind, Kind::Reference(_));
    if !member.field.optional && !empty_in_a_draft {
        xml += r#" Nullable="false""#;
    }
    xml.extend(kind.max_length().map(|length| format!(r#" MaxLength="{length}""#)));
    xml.extend(kind.scale().map(|scale| format!(r#" Precision="{PRECISION}" Scale="{scale}""#)));
    xml
}

fn children(dialect: Dialect, set: Set, member: &Member) -> String {
    let tag = |term| annotation(term, "Bool", "true");
    let (name, key) = (&member.name, dialect.key_name());
    let mut xml = String::new();
    if member.role == Role::Navigation && member.kind().is_reference() {
        xml += &format!(
            r#"<ReferentialConstraint Property="{name}{key}" ReferencedProperty="{key}"/>"#
        );
    }
    xml += &annotation("Common.Label", "String", member.label);
    if member.read_only() {
        xml += &tag("Core.Computed");
    }
    if member.field.defaulted {
        xml += &tag("Core.ComputedDefaultValue");
    }
    xml += &match member.kind() {
        Kind::Key if dialect == Dialect::Plain => annotation("Common.Text", "Path", set.title()),
        Kind::Children(..) => return format!(r#"<OnDelete Action="Cascade"/>{xml}"#),
        Kind::Parent(_) => tag("Core.Immutable"),
        Kind::Amount(_) => annotation("Measures.ISOCurrency", "String", CURRENCY),
        Kind::Quantity(_, Some(unit)) => annotation("Measures.Unit", "Path", unit),
        Kind::Text(_, Style::MultiLine) => tag("UI.MultiLineText"),
        Kind::Text(_, Style::Email) => tag("Communication.IsEmailAddress"),
        Kind::Text(_, Style::Phone) => tag("Communication.IsPhoneNumber"),
        _ => String::new(),
    };
    xml
}

fn entity_set(dialect: Dialect, set: Set) -> String {
    let bindings = set.fields().iter().filter(|field| !field.hidden).filter_map(|field| {
        let (path, target) = (field.name, dialect.set_name(field.kind.target()?));
        Some(format!(r#"<NavigationPropertyBinding Path="{path}" Target="{target}"/>"#))
    });
    let (name, entity_type) = (dialect.set_name(set), type_name(set));
    let bindings: String = bindings.collect();
    format!(r#"  <EntitySet Name="{name}" EntityType="Sales.{entity_type}">{bindings}</EntitySet>"#)
}

fn annotation(term: &str, expression: &str, value: &str) -> String {
    format!(r#"<Annotation Term="{term}" {expression}="{value}"/>"#)
}
