//! The `$metadata` document of the Workflow and Plain services.

use axum::{
    http::header::CONTENT_TYPE,
    response::{IntoResponse, Response},
};

use super::{call::Call, dialect::Dialect, operations};
use crate::batch::BatchForm;
use crate::domain::{
    member::{Member, Role},
    model::{CURRENCY, Kind, PRECISION, Set, Style},
    sales::CATEGORIES,
};

const OASIS: &str = "https://oasis-tcs.github.io/odata-vocabularies/vocabularies";
const SAP: &str = "https://sap.github.io/odata-vocabularies/vocabularies";
/// Location, file, namespace and alias.
const VOCABULARIES: [(&str, &str, &str, &str); 7] = [
    (OASIS, "Org.OData.Core.V1", "Org.OData.Core.V1", "Core"),
    (OASIS, "Org.OData.Measures.V1", "Org.OData.Measures.V1", "Measures"),
    (OASIS, "Org.OData.Capabilities.V1", "Org.OData.Capabilities.V1", "Capabilities"),
    (OASIS, "Org.OData.Repeatability.V1", "Org.OData.Repeatability.V1", "Repeatability"),
    (SAP, "Common", "com.sap.vocabularies.Common.v1", "Common"),
    (SAP, "UI", "com.sap.vocabularies.UI.v1", "UI"),
    (SAP, "Communication", "com.sap.vocabularies.Communication.v1", "Communication"),
];

pub fn document(call: &Call) -> Response {
    let dialect = call.dialect;
    let (operations, imports) =
        if dialect == Dialect::Plain { operations::declarations() } else { Default::default() };
    let types = Set::SHARED.map(|set| entity_type(call, set)).join("\n");
    let sets = Set::SHARED.map(|set| entity_set(dialect, set)).join("\n");
    schema(&(types + &operations), &(sets + &imports + &capabilities(call)))
}

/// A whole document, given the schema's elements and those of its container.
pub fn schema(elements: &str, container: &str) -> Response {
    let references = VOCABULARIES.map(|(location, file, namespace, alias)| {
        let include = format!(r#"<edmx:Include Namespace="{namespace}" Alias="{alias}"/>"#);
        format!(r#"<edmx:Reference Uri="{location}/{file}.xml">{include}</edmx:Reference>"#)
    });
    let categories = CATEGORIES.members.iter().enumerate();
    let categories: String =
        categories.map(|(at, name)| format!(r#"<Member Name="{name}" Value="{at}"/>"#)).collect();
    let xml = format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
{references}
<edmx:DataServices>
<Schema Namespace="Sales" xmlns="http://docs.oasis-open.org/odata/ns/edm">
<EnumType Name="Category">{categories}</EnumType>
{elements}
<EntityContainer Name="Container">
{container}
</EntityContainer>
</Schema>
</edmx:DataServices>
</edmx:Edmx>
"#,
        references = references.join("\n"),
    );
    ([(CONTENT_TYPE, "application/xml; charset=utf-8")], xml).into_response()
}

pub fn type_name(set: Set) -> &'static str {
    Dialect::Workflow.set_name(set)
}

fn capabilities(call: &Call) -> String {
    let mut xml = String::new();
    if call.dialect != Dialect::Plain {
        return xml;
    }
    let formats = match call.settings.batch_form {
        BatchForm::Both => "<String>multipart/mixed</String><String>application/json</String>",
        BatchForm::Multipart => "<String>multipart/mixed</String>",
        BatchForm::Json => "<String>application/json</String>",
    };
    xml += &format!(
        r#"
  <Annotation Term="Capabilities.BatchSupport"><Record>
    <PropertyValue Property="Supported" Bool="true"/>
    <PropertyValue Property="ContinueOnErrorSupported" Bool="true"/>
    <PropertyValue Property="SupportedFormats"><Collection>{formats}</Collection></PropertyValue>
  </Record></Annotation>"#
    );
    if call.settings.repeatable {
        xml += &annotation("Repeatability.Supported", "Bool", "true");
    }
    xml
}

fn entity_type(call: &Call, set: Set) -> String {
    let dialect = call.dialect;
    let mut xml = format!("<EntityType Name=\"{}\">\n", type_name(set));
    xml += &format!("  <Key><PropertyRef Name=\"{}\"/></Key>\n", dialect.key_name());
    for member in dialect.members(set) {
        let element =
            if member.role == Role::Navigation { "NavigationProperty" } else { "Property" };
        let (name, facets) = (&member.name, facets(dialect, &member));
        let children = children(call, set, &member);
        xml += &format!("  <{element} Name=\"{name}\" {facets}>{children}</{element}>\n");
    }
    format!("{xml}  {}\n</EntityType>", annotation("Common.Label", "String", set.label()))
}

pub fn facets(dialect: Dialect, member: &Member) -> String {
    let kind = member.kind();
    let (name, more) = match (kind, kind.target().filter(|_| member.role == Role::Navigation)) {
        (Kind::Children(_, back), Some(set)) => {
            return format!(r#"Type="Collection(Sales.{})" Partner="{back}""#, type_name(set));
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
    if !is_nullable(dialect, member) {
        xml += r#" Nullable="false""#;
    }
    xml.extend(kind.max_length().map(|length| format!(r#" MaxLength="{length}""#)));
    xml.extend(kind.scale().map(|scale| format!(r#" Precision="{PRECISION}" Scale="{scale}""#)));
    xml
}

fn is_nullable(dialect: Dialect, member: &Member) -> bool {
    // A workflow's order may be without a customer until it is committed.
    let empty_in_a_draft =
        dialect == Dialect::Workflow && matches!(member.kind(), Kind::Reference(_));
    member.field.optional || empty_in_a_draft
}

/// Whether it is up to the user to give it a value.
fn is_mandatory(dialect: Dialect, member: &Member) -> bool {
    let structural = matches!(member.kind(), Kind::Key | Kind::Parent(_) | Kind::Children(..));
    !(structural || member.read_only() || member.field.defaulted || is_nullable(dialect, member))
}

pub fn children(call: &Call, set: Set, member: &Member) -> String {
    let dialect = call.dialect;
    let tag = |term| annotation(term, "Bool", "true");
    let (name, key) = (&member.name, dialect.key_name());
    let mut xml = String::new();
    if member.role == Role::Navigation && member.kind().is_reference() {
        xml += &format!(
            r#"<ReferentialConstraint Property="{name}{key}" ReferencedProperty="{key}"/>"#
        );
    }
    xml += &annotation("Common.Label", "String", member.label);
    let server_keys = dialect == Dialect::Plain && call.settings.server_keys;
    if member.read_only() || (server_keys && member.role == Role::Key) {
        xml += &tag("Core.Computed");
    }
    if name == "DocumentNo" {
        xml += &tag("Core.Immutable");
    }
    if is_mandatory(dialect, member) {
        xml +=
            &annotation("Common.FieldControl", "EnumMember", "Common.FieldControlType/Mandatory");
    }
    if member.field.defaulted {
        xml += &tag("Core.ComputedDefaultValue");
    }
    xml += &match member.kind() {
        Kind::Key if dialect == Dialect::Plain => annotation("Common.Text", "Path", set.title()),
        kind if kind.is_owned() => return format!(r#"<OnDelete Action="Cascade"/>{xml}"#),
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
    let bindings =
        dialect.members(set).into_iter().filter(|member| member.role == Role::Navigation);
    let bindings = bindings.filter_map(|Member { field, .. }| {
        let (path, target) = (field.name, dialect.set_name(field.kind.target()?));
        Some(format!(r#"<NavigationPropertyBinding Path="{path}" Target="{target}"/>"#))
    });
    let (name, entity_type) = (dialect.set_name(set), type_name(set));
    let bindings: String = bindings.collect();
    format!(r#"  <EntitySet Name="{name}" EntityType="Sales.{entity_type}">{bindings}</EntitySet>"#)
}

pub fn annotation(term: &str, expression: &str, value: &str) -> String {
    format!(r#"<Annotation Term="{term}" {expression}="{value}"/>"#)
}
