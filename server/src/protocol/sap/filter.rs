//! `$filter` and `$orderby` with the draft properties. Every other condition is Plain's.

use super::{
    names::{self, ADMIN, ADMIN_PROPERTIES, DRAFT_UUID, HAS_ACTIVE, HAS_DRAFT, IS_ACTIVE, SIBLING},
    scene::Node,
};
use crate::{
    domain::{
        model::{ANY_LENGTH, Kind, Set, Style},
        value::Value,
    },
    refusal::Refusal,
    wire::{call::Call, filter::Filter, path::Path, query::split},
};

const MAX_DEPTH: usize = 32;

pub enum Operand {
    Flag(&'static str),
    SiblingFlag(&'static str),
    Administrative(&'static str),
    Ordinary(Path),
}

pub enum Condition {
    Any(Vec<Condition>),
    All(Vec<Condition>),
    Not(Box<Condition>),
    Equals(Operand, Value),
    Ordinary(Filter),
}

impl Operand {
    pub fn parse(call: &Call, set: Set, text: &str) -> Result<Self, Refusal> {
        match Self::of_draft(call, set, text) {
            Some((operand, _)) => Ok(operand),
            None => Path::parse(call, set, text).map(Self::Ordinary),
        }
    }

    pub fn read(&self, node: Node) -> Value {
        match self {
            Self::Flag(name) => node.flag(name),
            Self::SiblingFlag(name) => node.sibling().map_or(Value::Null, |twin| twin.flag(name)),
            Self::Administrative(name) => node.administrative(name),
            Self::Ordinary(path) => path.read(node.row(), node.view()),
        }
    }

    fn of_draft(call: &Call, set: Set, text: &str) -> Option<(Self, Kind)> {
        let flag = |name| match name {
            DRAFT_UUID => call.settings.draft_uuid.then_some((DRAFT_UUID, Kind::Guid)),
            _ => {
                let known = [IS_ACTIVE, HAS_ACTIVE, HAS_DRAFT].into_iter().find(|it| *it == name);
                known.map(|name| (name, Kind::Boolean))
            }
        };
        match text.split_once('/') {
            _ if !names::has_drafts(set) => None,
            None => flag(text).map(|(name, kind)| (Self::Flag(name), kind)),
            Some((SIBLING, name)) => flag(name).map(|(name, kind)| (Self::SiblingFlag(name), kind)),
            Some((ADMIN, name)) => {
                let (name, kind) = ADMIN_PROPERTIES.into_iter().find(|(it, _)| *it == name)?;
                let kind = match kind {
                    "Edm.Guid" => Kind::Guid,
                    "Edm.Boolean" => Kind::Boolean,
                    "Edm.DateTimeOffset" => Kind::Time,
                    _ => Kind::Text(ANY_LENGTH, Style::OneLine),
                };
                Some((Self::Administrative(name), kind))
            }
            Some(_) => None,
        }
    }
}

impl Condition {
    pub fn parse(call: &Call, set: Set, text: &str, depth: usize) -> Result<Self, Refusal> {
        if depth > MAX_DEPTH {
            return Err(Refusal::malformed("$filter is nested too deeply."));
        }
        let inner = |words: &[&str]| Self::parse(call, set, &words.join(" "), depth + 1);
        let words = split(text, ' ');
        let joined = |by| words.split(|word| *word == by).map(inner).collect::<Result<_, _>>();
        let ordinary = || Filter::parse(call, set, text).map(Self::Ordinary);
        let (path, operator, literal) = match words[..] {
            _ if words.contains(&"or") => return joined("or").map(Self::Any),
            _ if words.contains(&"and") => return joined("and").map(Self::All),
            ["not", ref rest @ ..] => return Ok(Self::Not(Box::new(inner(rest)?))),
            [word] => match word.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')) {
                Some(enclosed) => return inner(&[enclosed]),
                None => (word, "eq", "true"),
            },
            [path, operator @ ("eq" | "ne"), literal] => (path, operator, literal),
            _ => return ordinary(),
        };
        let Some((operand, kind)) = Operand::of_draft(call, set, path) else { return ordinary() };
        let value = value(kind, literal).ok_or_else(|| {
            Refusal::malformed(format!("{path} can't be compared with \"{literal}\"."))
        })?;
        let equals = Self::Equals(operand, value);
        Ok(if operator == "eq" { equals } else { Self::Not(Box::new(equals)) })
    }

    pub fn admits(&self, node: Node) -> bool {
        match self {
            Self::Any(conditions) => conditions.iter().any(|it| it.admits(node)),
            Self::All(conditions) => conditions.iter().all(|it| it.admits(node)),
            Self::Not(condition) => !condition.admits(node),
            Self::Equals(operand, value) => operand.read(node) == *value,
            Self::Ordinary(filter) => filter.admits(node.row(), node.view()),
        }
    }
}

fn value(kind: Kind, literal: &str) -> Option<Value> {
    match kind {
        _ if literal == "null" => Some(Value::Null),
        Kind::Text(..) => {
            Some(Value::Text(literal.strip_prefix('\'')?.strip_suffix('\'')?.replace("''", "'")))
        }
        _ => Value::parse(kind, literal).ok(),
    }
}
