//! Cuts `$filter` and `$search` into tokens.

use crate::csdl::fault::Fault;

/// Words, quoted text, parentheses and commas.
#[derive(Clone, Copy)]
pub struct Tokens<'t> {
    rest: &'t str,
    quote: char,
}

impl<'t> Tokens<'t> {
    pub fn new(text: &'t str, quote: char) -> Self {
        Self { rest: text, quote }
    }

    /// Empty at the end.
    pub fn next(&mut self) -> &'t str {
        let text = self.rest.trim_start_matches(' ');
        let (mut quoted, mut escaped) = (false, false);
        let end = text.find(|c| {
            quoted ^= c == self.quote && !escaped;
            escaped = self.quote == '"' && c == '\\' && !escaped;
            !quoted && matches!(c, ' ' | '(' | ')' | ',')
        });
        let token;
        (token, self.rest) = text.split_at(end.map_or(text.len(), |end| end.max(1)));
        token
    }

    pub fn peek(mut self) -> &'t str {
        self.next()
    }

    pub fn take(&mut self, wanted: &str) -> bool {
        self.peek() == wanted && self.next() == wanted
    }

    pub fn expect(&mut self, wanted: &str) -> Result<(), Fault> {
        let token = self.next();
        if token == wanted { Ok(()) } else { Err(unexpected(token)) }
    }

    pub fn is_at_call(&self) -> bool {
        self.rest.starts_with('(')
    }

    pub fn until(&mut self, mark: char) -> Option<&'t str> {
        let before;
        (before, self.rest) = self.rest.split_once(mark)?;
        Some(before.trim())
    }
}

pub fn unexpected(token: &str) -> Fault {
    Fault::malformed(match token {
        "" => "An expression ends too early.".into(),
        token => format!("'{token}' is out of place in an expression."),
    })
}
