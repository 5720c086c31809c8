//! From CSDL XML to a model. An error names the element that can't be used.

use std::{collections::HashMap, sync::Arc};

use super::{
    EntitySet, KeyPart, Kind, Model, Navigation, NavigationId, Property, Structure, TypeId,
    kind::Enumeration,
    terms::{Aliases, Annotations},
    xml::Element,
};

impl Model {
    pub fn parse(text: &str) -> Result<Self, String> {
        let root = Element::parse(text)?;
        match (root.name(), root.get("Version")) {
            ("Edmx", Some(version)) if version.starts_with("4.") => {}
            ("Edmx", version) => {
                let version = version.unwrap_or("missing");
                return Err(format!("its Edmx version is {version}, and only OData 4 is served"));
            }
            (name, _) => return Err(format!("its root is <{name}>, not the <Edmx> of $metadata")),
        }
        let schemas: Vec<_> = root.all("DataServices").flat_map(|it| it.all("Schema")).collect();
        let includes: Vec<_> = root.all("Reference").flat_map(|it| it.all("Include")).collect();
        let aliases = Aliases::of(schemas.iter().chain(&includes).copied());
        let mut reader = Reader {
            annotations: Annotations::of(&schemas, &aliases),
            aliases: &aliases,
            included: includes.iter().filter_map(|it| it.get("Namespace")).collect(),
            kinds: HashMap::new(),
            declarations: Vec::new(),
            partners: Vec::new(),
            model: Self::default(),
        };
        reader.read(&schemas)?;
        let model = reader.model;
        let mut model = Self { aliases, ..model };
        model.read_drafts(&root);
        Ok(model)
    }
}

struct Reader<'a> {
    aliases: &'a Aliases,
    annotations: Annotations<'a>,
    /// The namespaces of other documents, which are not fetched.
    included: Vec<&'a str>,
    /// Enums and type definitions.
    kinds: HashMap<String, (Kind, &'a Element)>,
    /// One for each structure.
    declarations: Vec<&'a Element>,
    partners: Vec<(NavigationId, &'a str)>,
    model: Model,
}

impl<'a> Reader<'a> {
    fn read(&mut self, schemas: &[&'a Element]) -> Result<(), String> {
        let mut named = Vec::new();
        for schema in schemas {
            for element in schema.children().iter().filter(|it| it.get("Name").is_some()) {
                let name = format!("{}.{}", schema.need("Namespace")?, element.need("Name")?);
                self.declare(&name, element, schema).map_err(|it| format!("{name}: {it}"))?;
                named.push((name, element));
            }
        }
        for step in [Self::lineage, Self::members, Self::key] {
            for kind in (0..self.declarations.len()).map(TypeId) {
                step(self, kind).map_err(|it| format!("{}: {it}", self.model.name(kind)))?;
            }
        }
        self.pair_partners();
        for (name, element) in named {
            match element.name() {
                "EntityContainer" => self.container(&name, element)?,
                "Action" | "Function" => {
                    let is_bound = element.name() == "Action" && element.is("IsBound");
                    let binding = element.all("Parameter").next().filter(|_| is_bound);
                    let bound = binding.and_then(|it| self.structure(it.get("Type")?).ok());
                    self.model.operations.push((name, bound));
                }
                _ => {}
            }
        }
        if self.model.sets.is_empty() {
            return Err("it declares no entity set and no singleton".into());
        }
        Ok(())
    }

    fn declare(
        &mut self,
        name: &str,
        element: &'a Element,
        schema: &Element,
    ) -> Result<(), String> {
        let kind = match element.name() {
            "EnumType" => Kind::Enum(Arc::new(Enumeration::read(element, schema)?)),
            "TypeDefinition" => {
                let underlying = element.need("UnderlyingType")?;
                Kind::primitive(underlying)
                    .ok_or(format!("{underlying} is not a primitive type"))?
            }
            "EntityType" | "ComplexType" => {
                self.model.types.insert(name.into(), TypeId(self.declarations.len()));
                self.declarations.push(element);
                self.model.structures.push(Structure {
                    name: name.into(),
                    is_abstract: element.is("Abstract"),
                    is_open: element.is("OpenType"),
                    ..Structure::default()
                });
                return Ok(());
            }
            _ => return Ok(()),
        };
        self.kinds.insert(name.into(), (kind, element));
        Ok(())
    }

    fn lineage(&mut self, kind: TypeId) -> Result<(), String> {
        let mut lineage = vec![kind];
        while let Some(base) = self.declarations[lineage[0].0].get("BaseType") {
            let base = self.structure(base)?;
            if lineage.contains(&base) {
                return Err("its base types form a circle".into());
            }
            lineage.insert(0, base);
        }
        self.model.structures[kind.0].lineage = lineage;
        Ok(())
    }

    fn members(&mut self, kind: TypeId) -> Result<(), String> {
        for element in self.declarations[kind.0].children() {
            if !["Property", "NavigationProperty"].contains(&element.name()) {
                continue;
            }
            let target = format!("{}/{}", self.model.name(kind), element.need("Name")?);
            let terms = self.annotations.on(element, &target);
            let declared = element.need("Type")?;
            let item = declared.strip_prefix("Collection(").and_then(|it| it.strip_suffix(')'));
            let name = self.aliases.resolve(item.unwrap_or(declared));
            let is_foreign =
                name.rsplit_once('.').is_some_and(|(it, _)| self.included.contains(&it));
            let structure = self.structure(&name);
            if element.name() == "Property" {
                let (of, definition) = match (Kind::primitive(&name), self.kinds.get(&name)) {
                    (Some(primitive), _) => (primitive, None),
                    (_, Some((of, definition))) => (of.clone(), Some(*definition)),
                    _ if is_foreign && structure.is_err() => (Kind::Untyped, None),
                    _ => (Kind::Complex(structure?), None),
                };
                let property = Property::read(element, of, definition, terms)?;
                self.model.structures[kind.0].properties.push(property);
            } else if structure.is_ok() || !(is_foreign || name == "Edm.EntityType") {
                let id = NavigationId(self.model.navigations.len());
                self.model.navigations.push(Navigation::read(element, id, structure?, terms)?);
                self.model.structures[kind.0].navigations.push(id);
                self.partners.extend(element.get("Partner").map(|partner| (id, partner)));
            }
        }
        Ok(())
    }

    fn key(&mut self, kind: TypeId) -> Result<(), String> {
        for part in self.declarations[kind.0].all("Key").flat_map(|key| key.all("PropertyRef")) {
            let part = KeyPart::read(part)?;
            if self.model.property(kind, part.path()).is_none() {
                if part.path().contains('/') {
                    return Err(format!("its key {} leads to no property", part.path()));
                }
                self.model.structures[kind.0].properties.push(Property::implied(part.path()));
            }
            self.model.structures[kind.0].key.push(part);
        }
        Ok(())
    }

    fn pair_partners(&mut self) {
        let model = &mut self.model;
        for (id, path) in &self.partners {
            let target = model.navigation(*id).target();
            let (holder, name) = match path.split_once('/') {
                Some((cast, name)) => (model.types.get(&self.aliases.resolve(cast)).copied(), name),
                None => (Some(target), *path),
            };
            let partner =
                holder.and_then(|it| model.navigation_named(it, name)).map(Navigation::id);
            let pair = partner.map(|partner| model.navigations.get_disjoint_mut([id.0, partner.0]));
            if let Some(Ok([one, other])) = pair {
                one.pair_up(other);
            }
        }
    }

    fn container(&mut self, container: &str, element: &Element) -> Result<(), String> {
        self.model.terms = self.annotations.on(element, container);
        for child in element.children().iter().filter(|child| child.name() != "Annotation") {
            let name = child.need("Name")?;
            if child.name().ends_with("Import") {
                self.model.imports.push(name.into());
                continue;
            }
            let is_singleton = child.name() == "Singleton";
            let kind =
                self.structure(child.need(if is_singleton { "Type" } else { "EntityType" })?);
            let kind = kind.map_err(|problem| format!("{name}: {problem}"))?;
            if !is_singleton && self.model.key(kind).is_empty() {
                return Err(format!("{name}: its type {} has no key", self.model.name(kind)));
            }
            let bindings = child.all("NavigationPropertyBinding").map(|binding| {
                Ok((without_casts(binding.need("Path")?), without_casts(binding.need("Target")?)))
            });
            let target = format!("{container}/{name}");
            self.model.sets.push(EntitySet {
                name: name.into(),
                bindings: bindings.collect::<Result<_, String>>()?,
                terms: self.annotations.on(child, &target),
                terms_beneath: self.annotations.beneath(&target),
                kind,
                is_singleton,
            });
        }
        Ok(())
    }

    fn structure(&self, name: &str) -> Result<TypeId, String> {
        let found = self.model.types.get(&self.aliases.resolve(name));
        found.copied().ok_or_else(|| format!("the type {name} is not declared"))
    }
}

fn without_casts(path: &str) -> String {
    path.split('/').filter(|step| !step.contains('.')).collect::<Vec<_>>().join("/")
}
