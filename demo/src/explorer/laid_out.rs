//! Draws a record by its model's own layout.

use leptos_dataset_ui::{Field, LayoutItem, LayoutKind, prelude::*};

use super::fields::{self, Layout, is_shown};

/// A layout's groups, with each field and collection in its first place only.
#[derive(Clone)]
pub enum Node {
    Field(LayoutItem),
    Group { label: Option<String>, hidden_by: Option<String>, nodes: Vec<Node> },
    Collection(LayoutItem),
}

#[derive(Clone, Default)]
pub struct Plan {
    pub cards: Vec<Node>,
    /// The paths of its fields and collections.
    placed: Vec<String>,
    /// What to load: its fields, and the flags that hide its parts.
    pub paths: Vec<String>,
}

impl Plan {
    /// `None` if the model lays out no field of a form.
    pub fn of(schema: &EntitySchema) -> Option<Self> {
        let (layout, mut plan) = (schema.layout()?, Self::default());
        let sections = plan.nodes(layout.sections());
        let nodes = plan.nodes(layout.identification());
        if plan.paths.is_empty() {
            return None;
        }
        let main =
            (!nodes.is_empty()).then_some(Node::Group { label: None, hidden_by: None, nodes });
        plan.cards = main.into_iter().chain(sections).collect();
        plan.paths.extend(layout.title().into_iter().chain(layout.description()).map(String::from));
        Some(plan)
    }

    fn nodes(&mut self, items: &[LayoutItem]) -> Vec<Node> {
        items.iter().filter_map(|item| self.node(item)).collect()
    }

    fn node(&mut self, item: &LayoutItem) -> Option<Node> {
        let hidden_by = item.hidden_by().map(String::from);
        let node = match item.kind() {
            LayoutKind::Group => {
                let nodes = Some(self.nodes(item.items())).filter(|nodes| !nodes.is_empty())?;
                Node::Group {
                    label: item.label().map(Into::into),
                    hidden_by: hidden_by.clone(),
                    nodes,
                }
            }
            _ if self.has(item.name()) => return None,
            LayoutKind::Field => {
                self.paths.push(item.name().into());
                Node::Field(item.clone())
            }
            LayoutKind::Collection => Node::Collection(item.clone()),
            _ => return None,
        };
        self.placed.extend((item.kind() != LayoutKind::Group).then(|| item.name().into()));
        self.paths.extend(hidden_by);
        Some(node)
    }

    pub fn has(&self, path: &str) -> bool {
        self.placed.iter().any(|known| known == path)
    }

    /// The fields that it has no place for. Such a model edits a reference through its code.
    pub fn others<'a>(&self, schema: &'a EntitySchema) -> Vec<&'a Field> {
        let mut others = fields::in_order(schema, Layout::Form);
        others.retain(|it| is_shown(it) && it.target().is_none() && !self.has(it.name()));
        others
    }

    /// `rows` draws a collection.
    pub fn view(
        &self,
        rows: impl Fn(&LayoutItem) -> AnyView + Clone + Send + Sync + 'static,
    ) -> AnyView {
        let card =
            |node: &Node| view! { <div class="card record laid-out">{draw(node, &rows)}</div> };
        self.cards.iter().map(card).collect_view().into_any()
    }
}

fn draw(
    node: &Node,
    rows: &(impl Fn(&LayoutItem) -> AnyView + Clone + Send + Sync + 'static),
) -> AnyView {
    let (shown, rows) = (node.clone(), rows.clone());
    let content = move || match shown.clone() {
        Node::Field(item) => {
            let (path, label) = (item.name().to_owned(), item.label().map(String::from));
            view! { <PropertyComponent path label /> }.into_any()
        }
        Node::Collection(item) => rows(&item),
        Node::Group { label, nodes, .. } => {
            let rows = rows.clone();
            view! { <PropertyGroup title=label>{nodes.iter().map(|it| draw(it, &rows)).collect_view()}</PropertyGroup> }
                .into_any()
        }
    };
    let flag = match node {
        Node::Field(item) | Node::Collection(item) => item.hidden_by(),
        Node::Group { hidden_by, .. } => hidden_by.as_deref(),
    };
    let Some(flag) = flag.map(String::from) else { return content() };
    let record = use_data_set();
    // It may hold the user's input or an error, so it goes only while the page has neither.
    let is_hidden = Memo::new(move |was_hidden: Option<&bool>| {
        let has_error = record.user_prompts().iter().any(|it| it.level() == PromptLevel::Error);
        let is_in_use = was_hidden == Some(&false) && record.client().is_dirty();
        record.get(&flag) == Some(true) && !has_error && !is_in_use
    });
    (move || (!is_hidden.get()).then(|| untrack(&content))).into_any()
}

/// The fields among a table's items.
pub fn columns(items: &[LayoutItem]) -> Vec<&LayoutItem> {
    let mut columns = Vec::<&LayoutItem>::new();
    for item in items.iter().filter(|item| item.kind() == LayoutKind::Field) {
        if columns.iter().all(|known| known.name() != item.name()) {
            columns.push(item);
        }
    }
    columns
}
