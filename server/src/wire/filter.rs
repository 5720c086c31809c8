//! `$filter`: a property on the left, literals on the right, and logic around them.

use std::cmp::Ordering;

use super::{
    body::calendar_day,
    dialect::{Dialect, Member, Role},
    target::key_in_id,
};
use crate::{
    domain::{
        model::{Field, Kind, Set},
        row::Row,
        value::Value,
        view::View,
    },
    refusal::Refusal,
};

const MAX_DEPTH: usize = 32;
const MISSING_ON_ERPNET: [&str; 5] = ["or", "not", "ne", "gt", "lt"];

/// A property, perhaps reached through to-one navigations.
pub struct Path {
    through: Vec<&'static Field>,
    end: Member,
}

impl Path {
    pub fn parse(dialect: Dialect, mut set: Set, text: &str) -> Result<Self, Refusal> {
        let refused = || Refusal::malformed(format!("Rows can't be compared by '{text}'."));
        let mut names = text.split('/');
        let last = names.next_back().unwrap_or_default();
        let mut through = Vec::new();
        for name in names {
            let member = dialect.member(set, name)?;
            let to_one = member.role == Role::Navigation && member.kind() != Kind::Lines;
            set = member.kind().target().filter(|_| to_one).ok_or_else(refused)?;
            through.push(member.field);
        }
        let end = dialect.member(set, last)?;
        match end.kind() {
            Kind::Lines | Kind::Contact => Err(refused()),
            _ => Ok(Self { through, end }),
        }
    }

    pub fn read<'a>(&self, row: &'a Row, view: View<'a>) -> Value {
        let row = self.through.iter().try_fold(row, |row, field| view.follow(row, field));
        match row.map(|row| row.get(self.end.field.name)) {
            Some(value) if self.end.role == Role::Title => Value::Text(value.to_string()),
            Some(value) => value.comparable(),
            None => Value::Null,
        }
    }
}

pub enum Filter {
    Any(Vec<Filter>),
    All(Vec<Filter>),
    Not(Box<Filter>),
    In(Path, Vec<Value>),
    Compare(Path, fn(Ordering) -> bool, Value),
    Text(Path, fn(&str, &str) -> bool, String),
}

impl Filter {
    pub fn parse(dialect: Dialect, set: Set, text: &str) -> Result<Self, Refusal> {
        let mut parser = Parser { dialect, set, rest: text };
        let filter = parser.any(0)?;
        match parser.next()? {
            "" => Ok(filter),
            token => Err(unexpected(token)),
        }
    }

    pub fn admits(&self, row: &Row, view: View) -> bool {
        match self {
            Self::Any(filters) => filters.iter().any(|filter| filter.admits(row, view)),
            Self::All(filters) => filters.iter().all(|filter| filter.admits(row, view)),
            Self::Not(filter) => !filter.admits(row, view),
            Self::In(path, values) => values.contains(&path.read(row, view)),
            Self::Compare(path, test, literal) => {
                let value = path.read(row, view);
                (value == Value::Null) == (*literal == Value::Null) && test(value.cmp(literal))
            }
            Self::Text(path, test, part) => {
                matches!(path.read(row, view), Value::Text(text) if test(&text.to_lowercase(), part))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    dialect: Dialect,
    set: Set,
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn any(&mut self, depth: usize) -> Result<Filter, Refusal> {
        let mut alternatives = Vec::new();
        loop {
            let mut conditions = vec![self.condition(depth)?];
            while self.take("and")? {
                conditions.push(self.condition(depth)?);
            }
            alternatives.push(Filter::All(conditions));
            if !self.take("or")? {
                return Ok(Filter::Any(alternatives));
            }
        }
    }

    fn condition(&mut self, depth: usize) -> Result<Filter, Refusal> {
        if depth > MAX_DEPTH {
            return Err(Refusal::malformed("$filter is nested too deeply."));
        }
        match self.next()? {
            "not" => Ok(Filter::Not(Box::new(self.condition(depth + 1)?))),
            "(" => {
                let filter = self.any(depth + 1)?;
                self.expect(")").map(|()| filter)
            }
            "contains" => self.function(|text, part| text.contains(part)),
            "startswith" => self.function(|text, part| text.starts_with(part)),
            "endswith" => self.function(|text, part| text.ends_with(part)),
            "" => Err(unexpected("")),
            path => self.comparison(Path::parse(self.dialect, self.set, path)?),
        }
    }

    fn function(&mut self, test: fn(&str, &str) -> bool) -> Result<Filter, Refusal> {
        self.expect("(")?;
        let path = Path::parse(self.dialect, self.set, self.next()?)?;
        self.expect(",")?;
        let Value::Text(part) = self.literal(&path)? else {
            return Err(Refusal::malformed(format!("{} is not text.", path.end.name)));
        };
        self.expect(")").map(|()| Filter::Text(path, test, part.to_lowercase()))
    }

    fn comparison(&mut self, path: Path) -> Result<Filter, Refusal> {
        let before = *self;
        let operator = self.next()?;
        let test = match operator {
            "eq" | "ne" => {
                let literal = self.literal(&path)?;
                let equal = Filter::In(path, vec![literal]);
                return Ok(if operator == "eq" { equal } else { Filter::Not(Box::new(equal)) });
            }
            "in" => {
                self.expect("(")?;
                let mut values = vec![self.literal(&path)?];
                while self.take(",")? {
                    values.push(self.literal(&path)?);
                }
                return self.expect(")").map(|()| Filter::In(path, values));
            }
            "gt" => Ordering::is_gt,
            "ge" => Ordering::is_ge,
            "lt" => Ordering::is_lt,
            "le" => Ordering::is_le,
            _ if path.end.kind() == Kind::Boolean => {
                *self = before;
                return Ok(Filter::In(path, vec![Value::Boolean(true)]));
            }
            other => return Err(unexpected(other)),
        };
        let literal = self.literal(&path)?;
        Ok(Filter::Compare(path, test, literal))
    }

    fn literal(&mut self, path: &Path) -> Result<Value, Refusal> {
        let token = self.next()?;
        // What stands before the quote is an enum's type name.
        let quoted = token.split_once('\'').and_then(|(_, rest)| rest.strip_suffix('\''));
        let kind = path.end.kind();
        let is_text = matches!(kind, Kind::Text(..) | Kind::Languages(_) | Kind::Choice(_));
        let value = match (quoted, kind.target()) {
            _ if token == "null" => Some(Value::Null),
            (id, Some(set)) if path.end.role == Role::Navigation => {
                id.and_then(|id| key_in_id(self.dialect, set, id)).map(Value::Guid)
            }
            (Some(text), _) if is_text => Value::parse(kind, &text.replace("''", "'")).ok(),
            (None, _) if !is_text => Value::parse(kind, calendar_day(token)).ok(),
            _ => None,
        };
        value.ok_or_else(|| {
            Refusal::malformed(format!("{} can't be compared with \"{token}\".", path.end.name))
        })
    }

    fn take(&mut self, wanted: &str) -> Result<bool, Refusal> {
        let mut ahead = *self;
        let found = ahead.next()? == wanted;
        if found {
            *self = ahead;
        }
        Ok(found)
    }

    fn expect(&mut self, wanted: &str) -> Result<(), Refusal> {
        let token = self.next()?;
        if token == wanted { Ok(()) } else { Err(unexpected(token)) }
    }

    /// Empty at the end.
    fn next(&mut self) -> Result<&'a str, Refusal> {
        let text = self.rest.trim_start_matches(' ');
        let mut quoted = false;
        let end = text.find(|c| {
            quoted ^= c == '\'';
            !quoted && matches!(c, ' ' | '(' | ')' | ',')
        });
        let (token, rest) = text.split_at(end.map_or(text.len(), |end| end.max(1)));
        if quoted {
            return Err(Refusal::malformed("A string in $filter has no closing quote."));
        }
        if self.dialect == Dialect::ErpNet && MISSING_ON_ERPNET.contains(&token) {
            return Err(Refusal::malformed(format!("$filter does not support '{token}'.")));
        }
        self.rest = rest;
        Ok(token)
    }
}

fn unexpected(token: &str) -> Refusal {
    Refusal::malformed(match token {
        "" => "$filter ends too early.".into(),
        token => format!("$filter did not expect '{token}'."),
    })
}
