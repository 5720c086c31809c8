//! `$filter`, built from values so that user text can never become syntax.

mod rewrite;

use crate::{
    error::Result,
    model::{
        part::{Part, Parts},
        value::Value,
    },
};

/// A condition on records.
///
/// Values are escaped, and converted to their field's type. A query whose filter the protocol
/// can't express, or the model rules out, fails with [`Unsupported`](crate::ErrorKind::Unsupported) before it is sent.
#[derive(Clone, Debug, PartialEq)]
pub struct Filter(Node, pub(crate) Parts);

#[derive(Clone, Debug, PartialEq)]
enum Node {
    Compare(&'static str, String, Value),
    Call(&'static str, String, String),
    /// Holds a text, in any letter case where the service can see to that.
    /// It comes with its lower case, so that only a page that makes one links Unicode's tables.
    Folded(String, String, String),
    OneOf(String, Vec<Value>),
    Join(&'static str, Box<Node>, Box<Node>),
    Not(Box<Node>),
}

/// A filter as it is sent. Not every server takes `true` and `false`, so those are worked out here.
pub(crate) enum Condition {
    Text(String),
    Always(bool),
}

/// What a filter needs from the protocol and the schema to become text.
pub(crate) trait FilterSyntax {
    fn allow(&self, operator: &str) -> Result<()>;
    /// The path, as it is written to the left of `operator`. An error if the model rules that out.
    fn operand(&self, path: &str, operator: &str) -> Result<String>;
    fn literal(&self, path: &str, value: &Value) -> Result<String>;
    fn text(&self, text: &str) -> String;

    /// Whether the path may stand inside `tolower`.
    fn can_lower(&self, path: &str) -> bool;
}

macro_rules! comparisons {
    ($($(#[$doc:meta])* $name:ident),*) => {$(
        $(#[$doc])*
        pub fn $name(path: &str, value: impl Into<Value>) -> Self {
            Self::of(Node::Compare(stringify!($name), path.into(), value.into()))
        }
    )*};
}

impl Filter {
    comparisons!(
        /// The field equals the value.
        eq,
        /// The field differs from the value.
        ne,
        /// The field is greater than the value.
        gt,
        /// The field is at least the value.
        ge,
        /// The field is less than the value.
        lt,
        /// The field is at most the value.
        le
    );

    /// The field holds the text.
    pub fn contains(path: &str, text: &str) -> Self {
        Self::of(Node::Call("contains", path.into(), text.into()))
    }

    /// The field starts with the text.
    pub fn starts_with(path: &str, text: &str) -> Self {
        Self::of(Node::Call("startswith", path.into(), text.into()))
    }

    /// The field ends with the text.
    pub fn ends_with(path: &str, text: &str) -> Self {
        Self::of(Node::Call("endswith", path.into(), text.into()))
    }

    /// The field equals one of the values. With no values, nothing matches.
    pub fn one_of(path: &str, values: impl IntoIterator<Item = impl Into<Value>>) -> Self {
        Self::of(Node::OneOf(path.into(), values.into_iter().map(Into::into).collect()))
    }

    /// Both conditions hold.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        self.join("and", other)
    }

    /// Either condition holds.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.join("or", other)
    }

    fn of(node: Node) -> Self {
        Self(node, Parts::default())
    }

    fn join(self, operator: &'static str, other: Self) -> Self {
        Self(Node::Join(operator, Box::new(self.0), Box::new(other.0)), self.1).needing(&other.1.0)
    }

    /// Brings these parts of a compiled model along.
    #[doc(hidden)]
    #[must_use]
    pub fn needing(mut self, parts: &[&'static [Part]]) -> Self {
        self.1.0.extend_from_slice(parts);
        self
    }

    pub(crate) fn render(&self, syntax: &dyn FilterSyntax) -> Result<Condition> {
        self.0.render(syntax)
    }

    pub(crate) fn paths(&self) -> Vec<&str> {
        let (mut paths, mut nodes) = (Vec::new(), vec![&self.0]);
        while let Some(node) = nodes.pop() {
            match node {
                Node::Compare(_, path, _)
                | Node::Call(_, path, _)
                | Node::Folded(path, ..)
                | Node::OneOf(path, _) => paths.push(path.as_str()),
                Node::Join(_, left, right) => nodes.extend([&**left, &**right]),
                Node::Not(inner) => nodes.push(inner),
            }
        }
        paths
    }
}

impl std::ops::Not for Filter {
    type Output = Self;

    fn not(self) -> Self {
        Self(Node::Not(Box::new(self.0)), self.1)
    }
}

impl Node {
    fn render(&self, syntax: &dyn FilterSyntax) -> Result<Condition> {
        Ok(Condition::Text(match self {
            Self::Compare(operator, path, value) => {
                syntax.allow(operator)?;
                let literal = syntax.literal(path, value)?;
                match (syntax.operand(path, operator), syntax.operand(path, "ge")) {
                    (Err(_), Ok(operand)) if *operator == "eq" && !value.is_null() => {
                        format!("{operand} ge {literal} and {operand} le {literal}")
                    }
                    (operand, _) => format!("{} {operator} {literal}", operand?),
                }
            }
            Self::Call(function, path, text) => {
                syntax.allow(function)?;
                format!("{function}({},{})", syntax.operand(path, function)?, syntax.text(text))
            }
            Self::Folded(path, text, _) if !syntax.can_lower(path) => {
                return Self::Call("contains", path.clone(), text.clone()).render(syntax);
            }
            Self::Folded(path, _, lower) => {
                let operand = syntax.operand(path, "contains")?;
                format!("contains(tolower({operand}),{})", syntax.text(lower))
            }
            Self::OneOf(_, values) if values.is_empty() => return Ok(Condition::Always(false)),
            Self::OneOf(path, values)
                if values.len() == 1 && syntax.operand(path, "in").is_err() =>
            {
                return Self::Compare("eq", path.clone(), values[0].clone()).render(syntax);
            }
            Self::OneOf(path, values) => {
                syntax.allow("in")?;
                let literals: Result<Vec<_>> =
                    values.iter().map(|value| syntax.literal(path, value)).collect();
                format!("{} in ({})", syntax.operand(path, "in")?, literals?.join(","))
            }
            Self::Join(operator, left, right) => {
                syntax.allow(operator)?;
                let side = |node: &Self| -> Result<Condition> {
                    Ok(match (node, node.render(syntax)?) {
                        (Self::Join(inner, ..), Condition::Text(text)) if inner != operator => {
                            Condition::Text(format!("({text})"))
                        }
                        (_, condition) => condition,
                    })
                };
                match (side(left)?, side(right)?) {
                    (Condition::Text(left), Condition::Text(right)) => {
                        format!("{left} {operator} {right}")
                    }
                    (Condition::Always(holds), other) | (other, Condition::Always(holds)) => {
                        let decides = holds == (*operator == "or");
                        return Ok(if decides { Condition::Always(holds) } else { other });
                    }
                }
            }
            Self::Not(inner) => {
                syntax.allow("not")?;
                match inner.render(syntax)? {
                    Condition::Text(text) => format!("not ({text})"),
                    Condition::Always(holds) => return Ok(Condition::Always(!holds)),
                }
            }
        }))
    }
}
