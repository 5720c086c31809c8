//! Cuts a CSDL document down to some entity sets. What stays keeps its text, so a later pull gives a short diff.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Context, Result};
use roxmltree::{Document, Node};

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.tag_name().name()
}

fn get<'a>(node: Node<'a, '_>, attribute: &str) -> &'a str {
    node.attribute(attribute).unwrap_or("")
}

fn children<'a, 'i>(node: Node<'a, 'i>) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(Node::is_element)
}

struct Trimmer<'a, 'i> {
    sets: &'a [&'a str],
    /// The namespace of each alias.
    aliases: BTreeMap<&'a str, &'a str>,
    /// Each type, action, function and container, under its qualified name.
    members: Vec<(String, Node<'a, 'i>)>,
    /// The types that only dropped sets have.
    beyond: BTreeSet<String>,
    kept: BTreeSet<String>,
}

impl<'a, 'i> Trimmer<'a, 'i> {
    /// The qualified name in a type's or a target's text.
    fn qualify(&self, text: &str) -> String {
        let text = text.strip_prefix("Collection(").unwrap_or(text);
        let text = text.split(['(', ')', '/']).next().unwrap_or(text);
        let (space, own) = text.rsplit_once('.').unwrap_or(("", text));
        format!("{}.{own}", self.aliases.get(space).unwrap_or(&space))
    }

    fn is_kept(&self, node: Node<'_, '_>, attribute: &str) -> bool {
        self.kept.contains(&self.qualify(get(node, attribute)))
    }

    fn leads_beyond(&self, node: Node<'_, '_>) -> bool {
        name(node) == "NavigationProperty"
            && get(node, "ContainsTarget") != "true"
            && self.beyond.contains(&self.qualify(get(node, "Type")))
    }

    /// Whether a member goes with what is kept, though nothing kept names it.
    fn follows(&self, member: Node<'_, '_>) -> bool {
        match name(member) {
            "Action" | "Function" => {
                let binding = children(member).find(|it| name(*it) == "Parameter");
                get(member, "IsBound") == "true"
                    && binding.is_some_and(|it| self.is_kept(it, "Type"))
            }
            "Term" | "EntityContainer" => true,
            _ => false,
        }
    }

    fn close(&mut self) {
        loop {
            let mut found = BTreeSet::new();
            for (own, member) in &self.members {
                let is_derived = self.is_kept(*member, "BaseType") && !self.beyond.contains(own);
                if self.follows(*member)
                    || is_derived
                    || (self.kept.contains(own) && !self.is_call(*member))
                {
                    let nodes = member.descendants().filter(|it| !self.leads_beyond(*it));
                    let types = nodes
                        .flat_map(|it| [it.attribute("Type"), it.attribute("BaseType")])
                        .flatten();
                    found.extend(types.map(|it| self.qualify(it)).chain([own.clone()]));
                }
            }
            if found.is_subset(&self.kept) {
                return;
            }
            self.kept.extend(found);
        }
    }

    /// Overloads share a name, and each stays only with the type that it is bound to.
    fn is_call(&self, member: Node<'_, '_>) -> bool {
        matches!(name(member), "Action" | "Function")
    }

    fn has_set(&self, path: &str) -> bool {
        let mut steps = path.split('/').skip_while(|step| step.contains('.'));
        steps.next().is_none_or(|set| self.sets.contains(&set))
    }

    fn stays(&self, node: Node<'_, '_>) -> bool {
        let own = || self.members.iter().find(|it| it.1 == node).map(|it| &it.0);
        match name(node) {
            "EntitySet" => self.has_set(get(node, "Name")),
            "Singleton" | "ActionImport" | "FunctionImport" => false,
            "NavigationPropertyBinding" => self.has_set(get(node, "Target")),
            "NavigationProperty" => !self.leads_beyond(node),
            "Action" | "Function" => self.follows(node),
            "EntityType" | "ComplexType" | "EnumType" | "TypeDefinition" => {
                own().is_some_and(|it| self.kept.contains(it))
            }
            "Annotations" => {
                let target = self.qualify(get(node, "Target"));
                let is_container =
                    self.members.iter().any(|it| it.0 == target && name(it.1) == "EntityContainer");
                self.kept.contains(&target) && (!is_container || self.has_set(get(node, "Target")))
            }
            _ => true,
        }
    }

    /// Adds the text before each dropped element to `out`, and moves `from` past the element.
    fn cut(&self, node: Node<'_, '_>, text: &str, from: &mut usize, out: &mut String) {
        if self.stays(node) {
            return children(node).for_each(|child| self.cut(child, text, from, out));
        }
        out.push_str(text[*from..node.range().start].trim_end());
        *from = node.range().end;
    }
}

pub fn trim(text: &str, sets: &[&str]) -> Result<String> {
    let document = Document::parse(text).context("the metadata is not well-formed XML")?;
    let all = |tag| document.descendants().filter(move |node| name(*node) == tag);
    let aliases = all("Schema")
        .filter_map(|it| Some((it.attribute("Alias")?, get(it, "Namespace"))))
        .collect();
    let members = all("Schema").flat_map(|schema| {
        let named = children(schema).filter(|it| it.has_attribute("Name"));
        named.map(move |it| (format!("{}.{}", get(schema, "Namespace"), get(it, "Name")), it))
    });
    let (beyond, kept) = Default::default();
    let mut trimmer = Trimmer { sets, aliases, members: members.collect(), beyond, kept };
    for set in all("EntitySet") {
        let entity_type = trimmer.qualify(get(set, "EntityType"));
        match trimmer.has_set(get(set, "Name")) {
            true => trimmer.kept.insert(entity_type),
            false => trimmer.beyond.insert(entity_type),
        };
    }
    trimmer.beyond = &trimmer.beyond - &trimmer.kept;
    trimmer.close();
    let (mut out, mut from) = (String::new(), 0);
    trimmer.cut(document.root_element(), text, &mut from, &mut out);
    Ok(out + &text[from..])
}
