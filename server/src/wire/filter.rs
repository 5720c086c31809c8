//! `$filter`: a property on the left, literals on the right, and logic around them.

use std::cmp::Ordering;

use super::{body::calendar_day, call::Call, dialect::Dialect, path::Path, target::key_in_id};
use crate::{
    domain::{
        member::{Comparison, Role},
        model::{Kind, Set},
        row::Row,
        timestamp,
        value::Value,
        view::View,
    },
    refusal::Refusal,
};

const MAX_DEPTH: usize = 32;
const MISSING_ON_ERPNET: [&str; 5] = ["or", "not", "ne", "gt", "lt"];

pub enum Filter {
    Any(Vec<Filter>),
    All(Vec<Filter>),
    Not(Box<Filter>),
    In(Path, Vec<Value>),
    Compare(Path, fn(Ordering) -> bool, Value),
    Text(Path, fn(&str, &str) -> bool, String),
}

impl Filter {
    pub fn parse(call: &Call, set: Set, text: &str) -> Result<Self, Refusal> {
        let mut parser = Parser { call, set, rest: text };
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
                path.texts(row, view).iter().any(|text| test(&text.to_lowercase(), part))
            }
        }
    }
}

#[derive(Clone, Copy)]
struct Parser<'a> {
    call: &'a Call<'a>,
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
            name @ "contains" => self.function(name, |text, part| text.contains(part)),
            name @ "startswith" => self.function(name, |text, part| text.starts_with(part)),
            name @ "endswith" => self.function(name, |text, part| text.ends_with(part)),
            "" => Err(unexpected("")),
            path => self.comparison(Path::parse(self.call, self.set, path)?),
        }
    }

    fn function(&mut self, name: &str, test: fn(&str, &str) -> bool) -> Result<Filter, Refusal> {
        self.expect("(")?;
        let path = Path::parse(self.call, self.set, self.next()?)?;
        path.allow_filter(name, Comparison::Like)?;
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
                path.allow_filter(operator, Comparison::Equals)?;
                let literal = self.literal(&path)?;
                let equal = Filter::In(path, vec![literal]);
                return Ok(if operator == "eq" { equal } else { Filter::Not(Box::new(equal)) });
            }
            "in" => {
                path.allow_filter(operator, Comparison::EqualsIn)?;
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
                path.allow_filter("eq", Comparison::Equals)?;
                *self = before;
                return Ok(Filter::In(path, vec![Value::Boolean(true)]));
            }
            other => return Err(unexpected(other)),
        };
        path.allow_filter(operator, Comparison::GreaterThanOrLessThan)?;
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
                id.and_then(|id| key_in_id(self.call.dialect, set, id)).map(Value::Guid)
            }
            (Some(text), _) if is_text => Value::parse(kind, &text.replace("''", "'")).ok(),
            (None, _) if kind == Kind::Time => day_of(token).map(|day| Value::Time(day.midnight())),
            (None, _) if kind == Kind::Date && self.call.dialect == Dialect::ErpNet => {
                day_of(token).map(Value::Date)
            }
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
        if self.call.dialect == Dialect::ErpNet && MISSING_ON_ERPNET.contains(&token) {
            return Err(Refusal::malformed(format!("$filter does not support '{token}'.")));
        }
        self.rest = rest;
        Ok(token)
    }
}

/// ErpNet cuts a date-time in a filter to its day.
fn day_of(literal: &str) -> Option<time::Date> {
    let (day, time) = literal.split_at_checked(10)?;
    let whole = matches!(time, "" | "Z") || timestamp::parse(literal).is_some();
    timestamp::date(day).filter(|_| whole)
}

fn unexpected(token: &str) -> Refusal {
    Refusal::malformed(match token {
        "" => "$filter ends too early.".into(),
        token => format!("$filter did not expect '{token}'."),
    })
}
