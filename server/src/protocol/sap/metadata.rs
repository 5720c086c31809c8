//! The `$metadata` document: Plain's properties, with the draft members and annotations.

use axum::response::Response;

use super::{
    effects,
    names::{
        self, ADMIN, ADMIN_PROPERTIES, CONTROLLED_ACTIONS, CONTROLLED_FIELDS, DRAFT_UUID,
        FIELD_CONTROL, IS_ACTIVE, MESSAGES, OPERATION_CONTROL, SIBLING,
    },
    signatures::Operation,
};
use crate::{
    domain::{member::Role, model::Set},
    settings::Settings,
    wire::{
        call::Call,
        csdl::{self, annotation, type_name},
    },
};

const MESSAGE_TYPE: &str = r#"<ComplexType Name="SAP__Message">
  <Property Name="code" Type="Edm.String" Nullable="false"/>
  <Property Name="message" Type="Edm.String" Nullable="false"/>
  <Property Name="target" Type="Edm.String"/>
  <Property Name="additionalTargets" Type="Collection(Edm.String)" Nullable="false"/>
  <Property Name="transition" Type="Edm.Boolean" Nullable="false"/>
  <Property Name="numericSeverity" Type="Edm.Byte" Nullable="false"/>
  <Property Name="longtextUrl" Type="Edm.String"/>
</ComplexType>
"#;

const NOT_INSERTABLE: &str = r#"
    <Annotation Term="Capabilities.InsertRestrictions"><Record>
      <PropertyValue Property="Insertable" Bool="false"/>
    </Record></Annotation>"#;

pub fn document(call: &Call) -> Response {
    let settings = call.settings;
    let mut elements = Set::SHARED.map(|set| entity_type(call, set)).concat();
    elements += &format!(
        "<EntityType Name=\"{ADMIN}\">\n  <Key><PropertyRef Name=\"{DRAFT_UUID}\"/></Key>\n{}\
         </EntityType>\n",
        properties(&ADMIN_PROPERTIES)
    );
    for (name, members) in [
        ("OperationControl", properties(&CONTROLLED_ACTIONS.map(|name| (name, "Edm.Boolean")))),
        ("FieldControl", properties(&CONTROLLED_FIELDS.map(|name| (name, "Edm.Byte")))),
    ] {
        elements += &format!("<ComplexType Name=\"{name}\">\n{members}</ComplexType>\n");
    }
    elements += MESSAGE_TYPE;
    elements.extend(Operation::all(settings).map(|operation| operation.declaration(settings)));
    csdl::schema(&elements, &Set::SHARED.map(|set| entity_set(call, set)).join("\n"))
}

fn properties(members: &[(&str, &str)]) -> String {
    let one = |(name, kind): &(&str, &str)| {
        format!("  <Property Name=\"{name}\" Type=\"{kind}\" Nullable=\"false\"/>\n")
    };
    members.iter().map(one).collect()
}

fn entity_type(call: &Call, set: Set) -> String {
    let keys = ["Id"].iter().chain(names::draft_keys(set, call.settings));
    let keys: Vec<_> = keys.map(|name| format!(r#"<PropertyRef Name="{name}"/>"#)).collect();
    let entity = type_name(set);
    let mut xml = format!("<EntityType Name=\"{entity}\">\n  <Key>{}</Key>\n", keys.concat());
    for member in names::members(set) {
        let element =
            if member.role == Role::Navigation { "NavigationProperty" } else { "Property" };
        let (name, facets) = (&*member.name, csdl::facets(call.dialect, &member));
        let mut children = csdl::children(call, set, &member);
        if set == Set::Order && CONTROLLED_FIELDS.contains(&name) {
            let path = format!("{FIELD_CONTROL}/{name}");
            children += &annotation("Common.FieldControl", "Path", &path);
        }
        xml += &format!("  <{element} Name=\"{name}\" {facets}>{children}</{element}>\n");
    }
    xml.extend(names::additions(set, call.settings).into_iter().map(addition));
    if names::has_drafts(set) {
        let hidden = annotation("UI.Hidden", "Bool", "true");
        xml += &format!(
            r#"  <NavigationProperty Name="{SIBLING}" Type="Sales.{entity}"/>
  <NavigationProperty Name="{ADMIN}" Type="Sales.{ADMIN}" ContainsTarget="true">{hidden}</NavigationProperty>
"#
        );
    }
    xml += &format!("  {}", annotation("Common.Label", "String", set.label()));
    if set == Set::Order {
        xml += &annotation("Common.Messages", "Path", MESSAGES);
    }
    format!("{xml}{}\n</EntityType>\n", effects::of_type(set))
}

fn addition(name: &str) -> String {
    let facets = match name {
        IS_ACTIVE => r#"Type="Edm.Boolean" Nullable="false" DefaultValue="true""#,
        DRAFT_UUID => r#"Type="Edm.Guid" Nullable="false""#,
        OPERATION_CONTROL => r#"Type="Sales.OperationControl""#,
        FIELD_CONTROL => r#"Type="Sales.FieldControl""#,
        MESSAGES => r#"Type="Collection(Sales.SAP__Message)" Nullable="false""#,
        _ => r#"Type="Edm.Boolean" Nullable="false" DefaultValue="false""#,
    };
    let tags = ["UI.Hidden", "Core.Computed"].map(|term| annotation(term, "Bool", "true")).concat();
    format!("  <Property Name=\"{name}\" {facets}>{tags}</Property>\n")
}

fn entity_set(call: &Call, set: Set) -> String {
    let navigations = names::members(set).into_iter().filter(|it| it.role == Role::Navigation);
    let targets = navigations.filter_map(|it| Some((it.field.name, it.kind().target()?)));
    let bindings = targets.chain(names::has_drafts(set).then_some((SIBLING, set)));
    let bindings = bindings.map(|(path, target)| {
        let target = call.set_name(target);
        format!("\n    <NavigationPropertyBinding Path=\"{path}\" Target=\"{target}\"/>")
    });
    let annotations = match set {
        Set::Order => draft_root(call.settings),
        _ if names::has_drafts(set) => {
            "\n    <Annotation Term=\"Common.DraftNode\"><Record Type=\"Common.DraftNodeType\"/>\
             </Annotation>"
                .into()
        }
        _ => String::new(),
    };
    format!(
        "  <EntitySet Name=\"{}\" EntityType=\"Sales.{}\">{}{annotations}\n  </EntitySet>",
        call.set_name(set),
        type_name(set),
        bindings.collect::<String>()
    )
}

fn draft_root(settings: &Settings) -> String {
    let values = Operation::all(settings).filter_map(|operation| {
        let role = match operation {
            Operation::Create => "New",
            Operation::Edit => "Edit",
            Operation::Prepare => "Preparation",
            Operation::Activate => "Activation",
            Operation::Discard => "Discard",
            Operation::Resume => "Resume",
            _ => return None,
        };
        Some(format!(
            "\n      <PropertyValue Property=\"{role}Action\" String=\"Sales.{operation:?}\"/>"
        ))
    });
    format!(
        "\n    <Annotation Term=\"Common.DraftRoot\"><Record Type=\"Common.DraftRootType\">{}\
         \n    </Record></Annotation>{}",
        values.collect::<String>(),
        if settings.draft_uuid { NOT_INSERTABLE } else { "" }
    )
}
