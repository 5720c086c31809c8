//! Query options, checked against the model before anything is read or written.

use std::cmp::Ordering;

use axum::http::Method;
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::{call::Call, dialect::Dialect, filter::Filter, path::Path};
use crate::{
    domain::{
        member::{Member, Role},
        model::Set,
        row::Row,
        view::View,
    },
    refusal::Refusal,
};

pub const MAX_EXPAND_DEPTH: usize = 8;
/// Where `$search` looks in a folder's row, besides its title.
const SEARCHED: [&str; 3] = ["Code", "Number", "PartNumber"];

#[derive(Default)]
pub struct Query {
    pub select: Vec<Member>,
    pub expand: Vec<(Member, Query)>,
    pub top: Option<usize>,
    pub skip: usize,
    /// How many rows the earlier pages held.
    pub skip_token: usize,
    pub count: bool,
    filter: Option<Filter>,
    /// In lower case.
    search: Option<String>,
    /// Each with whether it is descending.
    order_by: Vec<(Path, bool)>,
    /// The options as given, for links to further pages.
    options: Vec<(String, String)>,
}

impl Query {
    pub fn parse(call: &Call, set: Set) -> Result<Self, Refusal> {
        Self::build(call, set, options(call), 0)
    }

    /// Expands a navigation, unless the request already does.
    pub fn expand_also(&mut self, call: &Call, set: Set, name: &str) -> Result<(), Refusal> {
        if self.expand.iter().all(|(member, _)| member.name != name) {
            self.expand.extend(expand(call, set, name, 0)?);
        }
        Ok(())
    }

    /// Whether the row matches `$search`.
    pub fn finds(&self, row: &Row, view: View) -> bool {
        let Some(phrase) = &self.search else { return true };
        let holds = |text: String| text.to_lowercase().contains(phrase);
        let in_code = |row: &Row| SEARCHED.iter().any(|name| holds(row.get(name).to_string()));
        let has = |row: &Row| holds(view.title(row)) || (!row.set.has_rules() && in_code(row));
        let customer = || view.follow(row, row.set.field("Customer")?);
        has(row) || customer().is_some_and(has)
    }

    /// Searches, filters and sorts.
    pub fn arrange<'a>(&self, mut rows: Vec<&'a Row>, view: View<'a>) -> Vec<&'a Row> {
        rows.retain(|row| self.finds(row, view));
        if let Some(filter) = &self.filter {
            rows.retain(|row| filter.admits(row, view));
        }
        let keys = |row| self.order_by.iter().map(|(path, _)| path.read(row, view)).collect();
        let mut keyed: Vec<(Vec<_>, _)> = rows.into_iter().map(|row| (keys(row), row)).collect();
        keyed.sort_by(|(left, _), (right, _)| {
            let pairs = left.iter().zip(right).zip(&self.order_by);
            let mut orders =
                pairs.map(|((l, r), (_, down))| if *down { r.cmp(l) } else { l.cmp(r) });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        keyed.into_iter().map(|(_, row)| row).collect()
    }

    /// The query string of the page that follows `sent` rows.
    pub fn next_page(&self, sent: usize) -> String {
        next_page(&self.options, sent)
    }

    pub fn build(
        call: &Call,
        set: Set,
        options: Vec<(String, String)>,
        depth: usize,
    ) -> Result<Self, Refusal> {
        let dialect = call.dialect;
        let strict = dialect == Dialect::ErpNet && call.settings.strict_expand;
        let mut query = Self { select: select(dialect, set, None)?, ..Self::default() };
        for (name, value) in &options {
            let invalid = || Refusal::malformed(format!("'{value}' is not valid for {name}."));
            let number = || value.parse::<usize>().map_err(|_| invalid());
            match name.as_str() {
                name if is_refused(call, name) => {
                    let message = format!("The query option {name} is not allowed here.");
                    return Err(Refusal::malformed(message));
                }
                "$search" if call.settings.ignore_search => {}
                "$select" => query.select = select(dialect, set, Some(value))?,
                "$expand" => query.expand = expand(call, set, value, depth)?,
                "$top" => query.top = Some(number()?),
                "$skip" => query.skip = number()?,
                "$skiptoken" => query.skip_token = number()?,
                "$count" => query.count = value.parse().map_err(|_| invalid())?,
                "$filter" => query.filter = Some(Filter::parse(call, set, value)?),
                "$search" => query.search = Some(phrase(value).ok_or_else(invalid)?.to_lowercase()),
                "$orderby" if strict && depth > 0 => {
                    return Err(Refusal::malformed("$orderby is not supported inside $expand."));
                }
                "$orderby" => {
                    for item in split(value, ',') {
                        let (path, descending) = match item.split_once(' ') {
                            None => (item, false),
                            Some((path, "asc")) => (path, false),
                            Some((path, "desc")) => (path, true),
                            Some(_) => return Err(invalid()),
                        };
                        let path = Path::parse(call, set, path)?;
                        path.allow_sort()?;
                        query.order_by.push((path, descending));
                    }
                }
                "$format" if value.contains("json") => {}
                _ => return Err(Refusal::malformed(format!("{name} is not supported."))),
            }
        }
        let unselected = |name: &&str| query.select.iter().all(|member| member.name != *name);
        let mut expanded = query.expand.iter().map(|(member, _)| member.name.as_ref());
        if strict && let Some(name) = expanded.find(unselected) {
            return Err(Refusal::malformed(format!("{name} is expanded, but not in $select.")));
        }
        query.select.retain(|member| query.expand.iter().all(|(m, _)| m.name != member.name));
        Ok(Self { options, ..query })
    }
}

/// The request's system query options, decoded.
pub fn options(call: &Call) -> Vec<(String, String)> {
    // The vendors' web servers read a plus as a space, so a client must escape its own.
    let decode =
        |text: &str| percent_decode_str(&text.replace('+', " ")).decode_utf8_lossy().into_owned();
    let options =
        call.query.split('&').map(|option| option.split_once('=').unwrap_or((option, "")));
    let options = options.map(|(name, value)| (decode(name), decode(value)));
    options.filter(|(name, _)| name.starts_with('$')).collect()
}

pub fn next_page(options: &[(String, String)], sent: usize) -> String {
    let kept = options.iter().filter(|(name, _)| name != "$skiptoken");
    let encode = |value| utf8_percent_encode(value, NON_ALPHANUMERIC);
    let kept: String = kept.map(|(name, value)| format!("{name}={}&", encode(value))).collect();
    format!("{kept}$skiptoken={sent}")
}

fn is_refused(call: &Call, option: &str) -> bool {
    let refused = match option {
        "$select" | "$expand" => call.settings.refuse_write_select && call.method != Method::GET,
        "$count" => call.settings.refuse_count,
        _ => false,
    };
    refused && call.dialect == Dialect::Plain
}

fn select(dialect: Dialect, set: Set, list: Option<&str>) -> Result<Vec<Member>, Refusal> {
    let erpnet = dialect == Dialect::ErpNet;
    let names = list.map(|list| split(list, ',')).unwrap_or_default();
    let all = names.contains(&"*");
    let usual = list.is_none() || (erpnet && names.contains(&"default"));
    let mut members = dialect.members(set);
    for name in names.iter().filter(|name| **name != "*" && !(erpnet && **name == "default")) {
        let known = members.iter().find(|member| member.name == *name);
        known.ok_or_else(|| dialect.no_member(set, name))?;
    }
    members.retain(|member| match member.role {
        Role::Key if !erpnet => true,
        Role::Navigation if !erpnet => false,
        _ => {
            names.contains(&member.name.as_ref())
                || (all && !member.kind().is_collection())
                || (usual && dialect.sends_unasked(member))
        }
    });
    Ok(members)
}

fn expand(
    call: &Call,
    set: Set,
    list: &str,
    depth: usize,
) -> Result<Vec<(Member, Query)>, Refusal> {
    if depth >= MAX_EXPAND_DEPTH {
        return Err(Refusal::malformed("$expand is nested too deeply."));
    }
    let one = |item: &str| {
        let invalid = || Refusal::malformed(format!("'{item}' can't be expanded."));
        let (name, options) = match item.split_once('(') {
            Some((name, rest)) => (name, rest.strip_suffix(')').ok_or_else(invalid)?),
            None => (item, ""),
        };
        let member = call.dialect.member(set, name)?;
        let target = member.kind().target().filter(|_| member.role == Role::Navigation);
        let options = split(options, ';').into_iter().map(|option| {
            let (name, value) = option.split_once('=').unwrap_or((option, ""));
            (name.to_owned(), value.to_owned())
        });
        let target = target.ok_or_else(invalid)?;
        if member.kind().is_collection() && !target.is_served() {
            return Err(Refusal::no_set(call.set_name(target)));
        }
        Ok((member, Query::build(call, target, options.collect(), depth + 1)?))
    };
    split(list, ',').into_iter().map(one).collect()
}

/// Splits outside parentheses, strings and search phrases.
pub fn split(text: &str, separator: char) -> Vec<&str> {
    let (mut depth, mut quote, mut escaped) = (0_usize, None, false);
    let is_separator = |c| {
        match (quote, c) {
            _ if escaped => escaped = false,
            (Some('"'), '\\') => escaped = true,
            (Some(open), _) if open == c => quote = None,
            (Some(_), _) => {}
            (None, '\'' | '"') => quote = Some(c),
            (None, '(') => depth += 1,
            (None, ')') => depth = depth.saturating_sub(1),
            (None, _) => return depth == 0 && c == separator,
        }
        false
    };
    text.split(is_separator).map(str::trim).filter(|part| !part.is_empty()).collect()
}

/// A quoted phrase without its quotes and escapes, or a bare word.
fn phrase(text: &str) -> Option<String> {
    let Some(rest) = text.strip_prefix('"') else {
        return (!text.contains([' ', '"'])).then(|| text.into());
    };
    let (mut chars, mut phrase) = (rest.chars(), String::new());
    loop {
        match chars.next()? {
            '"' => return chars.next().is_none().then_some(phrase),
            '\\' => phrase.push(chars.next().filter(|c| matches!(c, '"' | '\\'))?),
            c => phrase.push(c),
        }
    }
}
