//! Examines a filter, and says it another way for a service that lacks an operator.

use super::{Filter, Node};
use crate::model::value::Value;

impl Filter {
    /// The field holds the text in any letter case, unless the service is known to have no `tolower`.
    #[doc(hidden)]
    pub fn contains_in_any_case(path: &str, text: &str) -> Self {
        Self::of(Node::Folded(path.into(), text.into(), text.to_lowercase()))
    }

    /// The same condition, with each `in` as an `or` of equalities.
    pub(crate) fn without_in(self) -> Self {
        Self(without_in(self.0), self.1)
    }

    fn nodes(&self) -> Vec<&Node> {
        let (mut nodes, mut next) = (vec![&self.0], 0);
        while let Some(node) = nodes.get(next) {
            match node {
                Node::Join(_, left, right) => nodes.extend([&**left, &**right]),
                Node::Not(inner) => nodes.push(inner),
                _ => {}
            }
            next += 1;
        }
        nodes
    }

    /// The operators and functions that it is sent with.
    pub(crate) fn operators(&self) -> Vec<&'static str> {
        let name = |node: &Node| match node {
            Node::Compare(name, ..) | Node::Call(name, ..) | Node::Join(name, ..) => Some(*name),
            Node::Folded(..) => Some("contains"),
            Node::OneOf(_, values) => (!values.is_empty()).then_some("in"),
            Node::Not(_) => Some("not"),
        };
        self.nodes().into_iter().filter_map(name).collect()
    }

    /// Two different paths that one `or` has beneath it, if there are any.
    pub(crate) fn alternative_paths(&self) -> Option<(String, String)> {
        self.nodes().into_iter().filter(|node| matches!(node, Node::Join("or", ..))).find_map(
            |or| {
                let or = Self::of(or.clone());
                let paths = or.paths();
                let (one, others) = paths.split_last()?;
                Some(((*one).into(), (*others.iter().find(|other| *other != one)?).into()))
            },
        )
    }
}

fn without_in(node: Node) -> Node {
    let inner = |node: Box<Node>| Box::new(without_in(*node));
    match node {
        Node::OneOf(path, values) => any_of(&path, &values),
        Node::Join(operator, left, right) => Node::Join(operator, inner(left), inner(right)),
        Node::Not(negated) => Node::Not(inner(negated)),
        other => other,
    }
}

/// Halves the list at each step, so that a long one does not make a deep tree.
fn any_of(path: &str, values: &[Value]) -> Node {
    match values {
        [] => Node::OneOf(path.into(), Vec::new()),
        [value] => Node::Compare("eq", path.into(), value.clone()),
        _ => {
            let (left, right) = values.split_at(values.len() / 2);
            Node::Join("or", Box::new(any_of(path, left)), Box::new(any_of(path, right)))
        }
    }
}
