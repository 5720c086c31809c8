//! Reads an expression, and checks its names and types against the model.

use super::{
    expression::Expression,
    path::{Path, is_identifier},
    tokens::{Tokens, unexpected},
};
use crate::csdl::{
    fault::Fault,
    model::{Kind, Model, TypeId},
    value::Value,
};

const MAX_DEPTH: usize = 32;
const COMPARISONS: [&str; 7] = ["eq", "ne", "gt", "ge", "lt", "le", "has"];
/// Each takes strings: how many, and whether it gives one.
const FUNCTIONS: [(&str, usize, bool); 6] = [
    ("contains", 2, false),
    ("startswith", 2, false),
    ("endswith", 2, false),
    ("tolower", 1, true),
    ("toupper", 1, true),
    ("trim", 1, true),
];

pub fn condition<'m>(model: &'m Model, kind: TypeId, text: &str) -> Result<Expression<'m>, Fault> {
    Parser::whole(model, kind, text)?.into_kind(&Kind::Boolean)
}

pub fn sort_key<'m>(model: &'m Model, kind: TypeId, text: &str) -> Result<Expression<'m>, Fault> {
    match Parser::whole(model, kind, text)? {
        Operand::Typed(_, Kind::Complex(_) | Kind::Spatial(_) | Kind::Stream)
        | Operand::Token(_) => Err(Fault::malformed(format!("Rows can't be sorted by '{text}'."))),
        Operand::Typed(expression, _) => Ok(expression),
    }
}

enum Operand<'m, 't> {
    /// A literal, whose type comes from what it is compared with.
    Token(&'t str),
    Typed(Expression<'m>, Kind),
}

impl<'m> Operand<'m, '_> {
    fn kind(&self) -> Kind {
        match self {
            Self::Typed(_, kind) => kind.clone(),
            Self::Token(_) => Kind::Untyped,
        }
    }

    fn into_kind(self, wanted: &Kind) -> Result<Expression<'m>, Fault> {
        match self {
            Self::Token("null") => Ok(Expression::Literal(Value::Null)),
            Self::Token(token) => {
                let value = match wanted {
                    Kind::Untyped => [Kind::Boolean, Kind::Decimal, Kind::Text]
                        .iter()
                        .find_map(|it| it.literal(token)),
                    Kind::Integer(..) => Kind::Decimal.literal(token),
                    kind => kind.literal(token),
                };
                let problem =
                    || Fault::malformed(format!("{token} has the wrong type or spelling here."));
                value.map(Expression::Literal).ok_or_else(problem)
            }
            Self::Typed(expression, kind) => {
                let fits = kind == *wanted
                    || (kind.is_number() && wanted.is_number())
                    || [&kind, wanted].contains(&&Kind::Untyped);
                let problem =
                    format!("'{}' has the wrong type here.", expression.fields().join(", "));
                fits.then_some(expression).ok_or(Fault::malformed(problem))
            }
        }
    }
}

type Parsed<'m, 't> = Result<Operand<'m, 't>, Fault>;

struct Parser<'m, 't> {
    model: &'m Model,
    /// The row, and then each lambda's variable.
    scope: Vec<(&'t str, Kind)>,
    tokens: Tokens<'t>,
}

impl<'m, 't> Parser<'m, 't> {
    fn whole(model: &'m Model, kind: TypeId, text: &'t str) -> Parsed<'m, 't> {
        let scope = vec![("$it", Kind::Complex(kind))];
        let mut parser = Self { model, scope, tokens: Tokens::new(text, '\'') };
        let operand = parser.logic("or", 0)?;
        parser.tokens.expect("").map(|()| operand)
    }

    fn logic(&mut self, operator: &'static str, depth: usize) -> Parsed<'m, 't> {
        let mut conditions = Vec::new();
        loop {
            let next =
                if operator == "or" { self.logic("and", depth)? } else { self.comparison(depth)? };
            let goes_on = self.tokens.take(operator);
            if !goes_on && conditions.is_empty() {
                return Ok(next);
            }
            conditions.push(next.into_kind(&Kind::Boolean)?);
            if !goes_on {
                return Ok(Operand::Typed(Expression::Call(operator, conditions), Kind::Boolean));
            }
        }
    }

    fn comparison(&mut self, depth: usize) -> Parsed<'m, 't> {
        let mut operands = vec![self.operand(depth)?];
        let operator = if self.tokens.take("in") {
            operands.extend(self.arguments(depth)?);
            "in"
        } else if let Some(operator) = COMPARISONS.into_iter().find(|it| self.tokens.take(it)) {
            operands.push(self.operand(depth)?);
            operator
        } else {
            return Ok(operands.remove(0));
        };
        let kind = operands.iter().map(Operand::kind).find(|kind| *kind != Kind::Untyped);
        let kind = kind.unwrap_or(Kind::Untyped);
        let operands = operands.into_iter().map(|operand| operand.into_kind(&kind));
        Ok(Operand::Typed(
            Expression::Call(operator, operands.collect::<Result<_, _>>()?),
            Kind::Boolean,
        ))
    }

    fn arguments(&mut self, depth: usize) -> Result<Vec<Operand<'m, 't>>, Fault> {
        self.tokens.expect("(")?;
        let mut arguments = vec![self.operand(depth + 1)?];
        while self.tokens.take(",") {
            arguments.push(self.operand(depth + 1)?);
        }
        self.tokens.expect(")").map(|()| arguments)
    }

    fn operand(&mut self, depth: usize) -> Parsed<'m, 't> {
        if depth > MAX_DEPTH {
            return Err(Fault::malformed("An expression is nested too deeply."));
        }
        let token = self.tokens.next();
        match token {
            "" | ")" | "," => Err(unexpected(token)),
            "(" => {
                let inner = self.logic("or", depth + 1)?;
                self.tokens.expect(")").map(|()| inner)
            }
            "not" => {
                let inner = self.operand(depth + 1)?.into_kind(&Kind::Boolean)?;
                Ok(Operand::Typed(Expression::Call("not", vec![inner]), Kind::Boolean))
            }
            _ if self.tokens.is_at_call() => match token.rsplit_once('/') {
                Some((path, "any")) => self.lambda("any", path, depth),
                Some((path, "all")) => self.lambda("all", path, depth),
                _ => self.function(token, depth),
            },
            _ if is_literal(token) => Ok(Operand::Token(token)),
            _ => match self.path(token)? {
                (_, path) if path.is_list() => {
                    Err(Fault::malformed(format!("{token} is a collection; use any or all.")))
                }
                (from, path) => {
                    let kind = path.kind().clone();
                    Ok(Operand::Typed(Expression::Path(from, path), kind))
                }
            },
        }
    }

    fn function(&mut self, name: &str, depth: usize) -> Parsed<'m, 't> {
        let known = FUNCTIONS.into_iter().find(|(known, ..)| *known == name);
        let (name, count, gives_text) = known
            .ok_or_else(|| Fault::malformed(format!("The function '{name}' is not served.")))?;
        let arguments = self.arguments(depth)?.into_iter().map(|it| it.into_kind(&Kind::Text));
        let arguments: Vec<_> = arguments.collect::<Result<_, _>>()?;
        if arguments.len() != count {
            return Err(Fault::malformed(format!("{name} takes {count} argument(s).")));
        }
        let kind = if gives_text { Kind::Text } else { Kind::Boolean };
        Ok(Operand::Typed(Expression::Call(name, arguments), kind))
    }

    fn lambda(&mut self, name: &'static str, text: &str, depth: usize) -> Parsed<'m, 't> {
        let (from, path) = self.path(text)?;
        if !path.is_list() {
            return Err(Fault::malformed(format!(
                "{name} needs a collection, and {text} is none."
            )));
        }
        self.tokens.expect("(")?;
        let mut condition = Expression::Literal(Value::Boolean(true));
        if name == "all" || !self.tokens.take(")") {
            let variable = self.tokens.until(':').filter(|variable| is_identifier(variable));
            let variable = variable.ok_or(Fault::malformed(format!("{name} needs a variable.")))?;
            self.scope.push((variable, path.kind().clone()));
            condition = self.logic("or", depth + 1)?.into_kind(&Kind::Boolean)?;
            self.scope.pop();
            self.tokens.expect(")")?;
        }
        Ok(Operand::Typed(Expression::Lambda(name, from, path, Box::new(condition)), Kind::Boolean))
    }

    fn path(&self, text: &str) -> Result<(usize, Path<'m>), Fault> {
        let (first, rest) = text.split_once('/').unwrap_or((text, ""));
        let variable = self.scope.iter().rposition(|(name, _)| *name == first);
        let (from, rest) = variable.map_or((0, text), |from| (from, rest));
        let path = Path::parse(self.model, self.scope[from].1.clone(), rest)?;
        if path.crosses_list() {
            return Err(Fault::malformed(format!(
                "{text} leads through a collection; use any or all."
            )));
        }
        Ok((from, path))
    }
}

fn is_literal(token: &str) -> bool {
    ["null", "true", "false", "INF", "NaN"].contains(&token)
        || token.contains('\'')
        || token.starts_with(|c: char| c.is_ascii_digit() || c == '-')
        || Kind::Guid.parse(token).is_some()
}
