//! `$search`: words and phrases, found in a row's strings whatever their case.

use super::tokens::{Tokens, unexpected};
use crate::csdl::{
    fault::Fault,
    model::Restrictions,
    value::{Record, Value},
};

const MAX_DEPTH: usize = 32;
const UNSUPPORTED: &str = "SearchRestrictions/UnsupportedExpressions";

pub enum Search {
    /// In lower case.
    Term(String),
    All(Vec<Search>),
    Any(Vec<Search>),
    Not(Box<Search>),
}

impl Search {
    pub fn parse(text: &str, restrictions: &Restrictions) -> Result<Self, Fault> {
        let mut parser = Parser { tokens: Tokens::new(text, '"'), restrictions };
        let search = parser.any(0)?;
        parser.tokens.expect("").map(|()| search)
    }

    pub fn finds(&self, record: &Record) -> bool {
        match self {
            Self::Term(term) => record.entries().any(|(_, value)| holds(value, term)),
            Self::All(parts) => parts.iter().all(|part| part.finds(record)),
            Self::Any(parts) => parts.iter().any(|part| part.finds(record)),
            Self::Not(part) => !part.finds(record),
        }
    }
}

fn holds(value: &Value, term: &str) -> bool {
    match value {
        Value::Text(text) => text.to_lowercase().contains(term),
        Value::List(items) => items.iter().any(|item| holds(item, term)),
        Value::Complex(record) => record.entries().any(|(_, value)| holds(value, term)),
        _ => false,
    }
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    restrictions: &'a Restrictions<'a>,
}

impl Parser<'_> {
    fn any(&mut self, depth: usize) -> Result<Search, Fault> {
        let mut alternatives = Vec::new();
        loop {
            let mut terms = vec![self.term(depth)?];
            while !["", ")", "OR"].contains(&self.tokens.peek()) {
                if self.tokens.take("AND") {
                    self.allow("AND")?;
                }
                terms.push(self.term(depth)?);
            }
            alternatives.push(Search::All(terms));
            if !self.tokens.take("OR") {
                return Ok(Search::Any(alternatives));
            }
            self.allow("OR")?;
        }
    }

    fn term(&mut self, depth: usize) -> Result<Search, Fault> {
        match self.tokens.next() {
            _ if depth > MAX_DEPTH => Err(Fault::malformed("$search is nested too deeply.")),
            "NOT" => self.allow("NOT").and(Ok(Search::Not(Box::new(self.term(depth + 1)?)))),
            "(" => {
                let group = self.allow("group").and(self.any(depth + 1))?;
                self.tokens.expect(")").map(|()| group)
            }
            token @ ("" | ")" | "AND" | "OR") => Err(unexpected(token)),
            token if token.contains('"') => {
                self.allow("phrase")?;
                // A phrase is escaped as a JSON string is.
                let phrase: String = serde_json::from_str(token).map_err(|_| unexpected(token))?;
                Ok(Search::Term(phrase.to_lowercase()))
            }
            word => Ok(Search::Term(word.to_lowercase())),
        }
    }

    fn allow(&self, form: &str) -> Result<(), Fault> {
        let mut ruled_out = self.restrictions.text(UNSUPPORTED).split_whitespace();
        match ruled_out.any(|member| member.rsplit('/').next() == Some(form)) {
            true => Err(self.restrictions.refuse(UNSUPPORTED, &format!("'{form}' in $search"))),
            false => Ok(()),
        }
    }
}
