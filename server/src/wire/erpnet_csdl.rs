//! The `$metadata` document of the ErpNet service. The vendor's documents show no annotations, so
//! it has none: labels, read-only marks and query limits are only in `currentmodel`.

use std::collections::BTreeMap;

use axum::{
    http::header::CONTENT_TYPE,
    response::{IntoResponse, Response},
};

use super::{
    call::Call,
    current_model,
    dialect::Dialect,
    methods::{self, Method, USER_STATUS_TYPE},
};
use crate::domain::{
    member::{Member, Role},
    model::{Kind, PRECISION, Set},
};

const COMPLEX_TYPES: &str = r#"<ComplexType Name="Amount">
  <Property Name="Value" Type="Edm.Decimal" Nullable="false" Scale="variable"/>
  <Property Name="Currency" Type="Edm.String"/>
</ComplexType>
<ComplexType Name="Quantity">
  <Property Name="Value" Type="Edm.Decimal" Nullable="false" Scale="variable"/>
  <Property Name="Unit" Type="Edm.String"/>
</ComplexType>
<ComplexType Name="MultilanguageString" OpenType="true"/>
<ComplexType Name="CustomPropertyValue">
  <Property Name="Value" Type="Edm.String"/>
  <Property Name="ValueId" Type="Edm.Guid"/>
  <Property Name="Description" Type="Erp.MultilanguageString"/>
</ComplexType>
<ComplexType Name="AllowedValue">
  <Property Name="Value" Type="Edm.String"/>
  <Property Name="Text" Type="Edm.String"/>
</ComplexType>
"#;

pub fn document(call: &Call) -> Response {
    let (mut types, mut container, mut enums) = (String::new(), String::new(), BTreeMap::new());
    for (name, set) in call.sets() {
        types += &entity_type(name, set);
        types.extend(methods::of(set).map(|method| operation(name, set, method)));
        container += &entity_set(name, set);
        for field in set.fields() {
            // Two sets of a folder may list different members of one type.
            if let Kind::Choice(choices) = field.kind {
                let known: &mut Vec<_> = enums.entry(choices.name).or_default();
                let new: Vec<_> = choices.members.iter().filter(|m| !known.contains(*m)).collect();
                known.extend(new);
            }
        }
    }
    for &set in call.known_sets().iter().filter(|set| !set.is_served()) {
        types += &entity_type(call.set_name(set), set);
    }
    let enums: String = enums.into_iter().map(enum_type).collect();
    let xml = format!(
        r#"<?xml version="1.0" encoding="utf-8"?>
<edmx:Edmx Version="4.0" xmlns:edmx="http://docs.oasis-open.org/odata/ns/edmx">
<edmx:DataServices>
<Schema Namespace="Erp" xmlns="http://docs.oasis-open.org/odata/ns/edm">
{COMPLEX_TYPES}{enums}{types}<EntityContainer Name="Container">
{container}</EntityContainer>
</Schema>
</edmx:DataServices>
</edmx:Edmx>
"#
    );
    ([(CONTENT_TYPE, "application/xml; charset=utf-8")], xml).into_response()
}

/// The vendor names a type as its set, in the singular.
fn singular(set_name: &str) -> String {
    let endings = [("ies", "y"), ("sses", "ss"), ("tuses", "tus"), ("ss", "ss"), ("s", "")];
    let shortened = |(plural, one)| Some(format!("{}{one}", set_name.strip_suffix(plural)?));
    endings.into_iter().find_map(shortened).unwrap_or_else(|| set_name.into())
}

fn type_of(set: Set) -> String {
    format!("Erp.{}", singular(Dialect::ErpNet.set_name(set)))
}

fn enum_type((name, members): (&str, Vec<&str>)) -> String {
    let member = |(at, name)| format!(r#"<Member Name="{name}" Value="{at}"/>"#);
    let members: String = members.iter().enumerate().map(member).collect();
    format!("<EnumType Name=\"{name}\">{members}</EnumType>\n")
}

fn entity_type(name: &str, set: Set) -> String {
    let bases = |set: Set| set.layout().map_or(&[][..], |layout| &layout.bases);
    let base = bases(set).iter().copied().find(|base| bases(*base).is_empty());
    let mut xml = format!("<EntityType Name=\"{}\"", singular(name));
    xml += &match base {
        Some(base) => format!(" BaseType=\"{}\">\n", type_of(base)),
        None => ">\n  <Key><PropertyRef Name=\"Id\"/></Key>\n".into(),
    };
    let inherited = base.map(|base| Dialect::ErpNet.members(base)).unwrap_or_default();
    let mut members = Dialect::ErpNet.members(set);
    members.retain(|member| inherited.iter().all(|known| known.name != member.name));
    xml.extend(members.iter().map(|member| property(set, member)));
    xml + "</EntityType>\n"
}

fn property(owner: Set, member: &Member) -> String {
    let (name, kind) = (&member.name, member.kind());
    let required = !member.field.optional && member.role != Role::Navigation;
    let mut facets = String::from(if required { r#" Nullable="false""# } else { "" });
    let (element, type_name) = match (kind, kind.target()) {
        (Kind::Children(child, back), _) => {
            if child.field(back).is_some_and(|back| back.kind.target() == Some(owner)) {
                facets += &format!(r#" Partner="{back}""#);
            }
            ("NavigationProperty", format!("Collection({})", type_of(child)))
        }
        (_, Some(target)) => {
            let leads_back = |kind| kind == Kind::Children(owner, member.field.name);
            let partner = target.fields().iter().find(|field| leads_back(field.kind));
            facets.extend(partner.map(|field| format!(r#" Partner="{}""#, field.name)));
            ("NavigationProperty", type_of(target))
        }
        (_, None) => ("Property", current_model::type_name(member)),
    };
    match (kind, kind.max_length()) {
        (Kind::Text(..), Some(length)) if member.role == Role::Value => {
            facets += &format!(r#" MaxLength="{length}""#);
        }
        (Kind::Decimal(scale), _) => {
            facets += &format!(r#" Precision="{PRECISION}" Scale="{scale}""#);
        }
        _ => {}
    }
    format!("  <{element} Name=\"{name}\" Type=\"{type_name}\"{facets}/>\n")
}

fn operation(set_name: &str, set: Set, method: &Method) -> String {
    let parameter = |name: &str, kind: &str| format!(r#"<Parameter Name="{name}" Type="{kind}"/>"#);
    let mut body = parameter("entity", &format!("Erp.{}", singular(set_name)));
    for &(name, kind) in method.parameters {
        let statuses = || set.field("UserStatus")?.kind.target();
        match kind {
            USER_STATUS_TYPE => body.extend(statuses().map(|set| parameter(name, &type_of(set)))),
            _ => body += &parameter(name, kind),
        }
    }
    body.extend(method.lists.map(|item| format!(r#"<ReturnType Type="Collection({item})"/>"#)));
    let element = if method.lists.is_some() { "Function" } else { "Action" };
    format!("<{element} Name=\"{}\" IsBound=\"true\">{body}</{element}>\n", method.name)
}

fn entity_set(name: &str, set: Set) -> String {
    let bindings = set.fields().iter().filter_map(|field| {
        let target = field.kind.target().filter(|target| target.is_served())?;
        let (path, target) = (field.name, Dialect::ErpNet.set_name(target));
        Some(format!(r#"<NavigationPropertyBinding Path="{path}" Target="{target}"/>"#))
    });
    let (entity_type, bindings) = (singular(name), bindings.collect::<String>());
    format!(
        "  <EntitySet Name=\"{name}\" EntityType=\"Erp.{entity_type}\">{bindings}</EntitySet>\n"
    )
}
