//! Query options: `$select` and `$expand` from a shape, and the rest from a query.

use super::Wire;
use crate::{
    error::{Error, ErrorKind, Result},
    model::{
        filter::{Condition, FilterSyntax},
        query::Query,
        schema::{EntitySchema, FieldKind, FilterKind, WHOLE},
        shape::{Depth, Shape},
        value::Value,
    },
    odata::{convert::coerce, literal, url},
};

pub(crate) fn projection(shape: &Shape, depth: Depth) -> String {
    options(shape, depth, false).join("&")
}

fn options(shape: &Shape, depth: Depth, nested: bool) -> Vec<String> {
    let (mut select, mut expand) = (Vec::new(), Vec::new());
    let habits = shape.table.schema.habits;
    for member in shape.members.iter().filter(|member| !member.field.unreachable) {
        // Not every server takes a path into a complex value. An annotation comes with its field.
        let outer = member.field.name.split(['.', '@']).next().unwrap_or("");
        let is_alone =
            member.field.is_selected_alone && shape.member(&format!("{outer}.{WHOLE}")).is_none();
        let path = member.field.name.replace('.', "/");
        let name = url::encode_query(if is_alone { &path } else { outer });
        match &member.target {
            Some(_) if depth == Depth::Row && member.field.kind == FieldKind::Collection => {
                continue;
            }
            Some(_) if member.paged().is_some() => continue,
            Some(target) => {
                select.extend(habits.selects_expanded.then(|| name.clone()));
                expand.push(format!("{name}({})", options(target, depth, true).join(";")))
            }
            None if select.contains(&name) => {}
            None => select.push(name),
        }
    }
    let (selected, expanded) = &shape.table.schema.extras;
    select
        .extend(selected.iter().filter(|name| !select.contains(name)).cloned().collect::<Vec<_>>());
    expand.extend(expanded.clone().filter(|_| !nested));
    let order = shape
        .order_by
        .iter()
        .filter(|_| nested && !habits.sorts_locally)
        .map(|name| url::encode_query(&name.replace('.', "/")));
    let lists = [("$select", select), ("$expand", expand), ("$orderby", order.collect())];
    lists
        .iter()
        .filter(|(_, list)| !list.is_empty())
        .map(|(name, list)| format!("{name}={}", list.join(",")))
        .collect()
}

/// The URL of a query, or `None` if no record can match.
///
/// `scope` has every path that the query filters or sorts by.
pub(crate) fn query_url(
    wire: &dyn Wire,
    query: &Query,
    shape: &Shape,
    scope: &Shape,
) -> Result<Option<String>> {
    let mut options = vec![wire.projection(shape, Depth::Row)];
    let mut add =
        |name: &str, value: &str| options.push(format!("{name}={}", url::encode_query(value)));
    let filter = query.filter.as_ref().map(|it| it.render(&Syntax { wire, scope })).transpose()?;
    match (filter, wire.condition(query, &shape.table.schema)) {
        (Some(Condition::Always(false)), _) => return Ok(None),
        (Some(Condition::Text(text)), Some(own)) => add("$filter", &format!("{own} and ({text})")),
        (Some(Condition::Text(text)), None) => add("$filter", &text),
        (_, own) => own.into_iter().for_each(|own| add("$filter", own)),
    }
    if query.searches_word {
        add("$search", &query.search);
    } else if !query.search.is_empty() {
        add("$search", &format!("\"{}\"", query.search.replace('\\', "\\\\").replace('"', "\\\"")));
    }
    for (path, _) in &query.order {
        if !scope.route(path)?.1.field.is_sortable() {
            return Err(ruled_out(&scope.table.schema, &format!("sorting by `{path}`")));
        }
    }
    if !query.order.is_empty() {
        let term = |(path, down): &(String, bool)| {
            path.replace('.', "/") + if *down { " desc" } else { "" }
        };
        add("$orderby", &query.order.iter().map(term).collect::<Vec<_>>().join(","));
    }
    if query.skip > 0 {
        add("$skip", &query.skip.to_string());
    }
    if let Some(top) = query.top {
        // The one extra record tells whether more follow.
        add("$top", &top.saturating_add(1).to_string());
    }
    if query.count {
        add("$count", "true");
    }
    Ok(Some(format!("{}?{}", url::set_path(&query.graph.set), options.join("&"))))
}

/// Pages are only sure not to overlap if no two rows tie, so their order ends with the key.
pub(super) fn break_ties(query: &mut Query, schema: &EntitySchema) {
    let is_page = query.top.is_some() || query.skip > 0;
    for field in schema.key.iter().filter_map(|name| schema.field(name)).filter(|_| is_page) {
        let is_new = query.order.iter().all(|(path, _)| *path != field.name);
        if is_new && field.is_sortable() && field.kind != FieldKind::Unsupported {
            let is_down = schema.restrictions.only_descending.contains(&field.name);
            query.order.push((field.name.clone(), is_down));
        }
    }
}

pub(super) fn ruled_out(schema: &EntitySchema, what: &str) -> Error {
    let set = &schema.set;
    Error::new(ErrorKind::Unsupported, format!("the model of {set} does not allow {what}"))
}

struct Syntax<'a> {
    wire: &'a dyn Wire,
    scope: &'a Shape,
}

impl FilterSyntax for Syntax<'_> {
    fn allow(&self, operator: &str) -> Result<()> {
        let message = || format!("this protocol's $filter has no `{operator}`");
        self.wire
            .can_filter(operator)
            .then_some(())
            .ok_or_else(|| Error::new(ErrorKind::Unsupported, message()))
    }

    fn operand(&self, path: &str, operator: &str) -> Result<String> {
        let (hops, member) = self.scope.route(path)?;
        let kind = match operator {
            "eq" | "ne" => FilterKind::Equals,
            "in" => FilterKind::OneOf,
            "gt" | "ge" | "lt" | "le" => FilterKind::Range,
            _ => FilterKind::Contains,
        };
        let takes_only_contains = member.field.kind == FieldKind::Multilingual;
        if !member.field.can_filter(kind) || (takes_only_contains && operator.ends_with("with")) {
            return Err(ruled_out(&self.scope.table.schema, &format!("`{operator}` on `{path}`")));
        }
        let last = match &member.target {
            Some(target)
                if member.field.kind == FieldKind::Reference
                    && target.table.schema.key.len() == 1 =>
            {
                self.wire.reference_operand(&member.field, &target.table.schema)
            }
            Some(_) => {
                return Err(Error::new(
                    ErrorKind::Unsupported,
                    format!("can't filter by `{path}` as a whole"),
                ));
            }
            None => self.wire.operand(&member.field),
        };
        Ok(hops.iter().map(|hop| format!("{}/", hop.field.name)).collect::<String>() + &last)
    }

    fn can_lower(&self, path: &str) -> bool {
        // A field that is limited to certain expressions can't stand inside a function.
        let is_free = self.scope.route(path).is_ok_and(|(_, member)| {
            member.field.filters.is_none() && member.field.kind != FieldKind::Multilingual
        });
        is_free
            && self.wire.can_filter("tolower")
            && self.scope.table.schema.restrictions.has("tolower")
    }

    fn text(&self, text: &str) -> String {
        literal::quote(text)
    }

    fn literal(&self, path: &str, value: &Value) -> Result<String> {
        let (_, member) = self.scope.route(path)?;
        let mismatch = || {
            Error::new(
                ErrorKind::InvalidValue,
                format!("`{path}` can't be compared with `{value}`"),
            )
        };
        let mut value = match (member.field.kind, value) {
            (FieldKind::Multilingual, Value::Text(_)) => value.clone(),
            _ => coerce(&member.field, value.clone()).ok_or_else(mismatch)?,
        };
        if let (Value::Reference(reference), Some(target)) = (&mut value, &member.target) {
            reference.key = reference.key.canonical(&target.table.schema)?;
        }
        Ok(self.wire.literal(&member.field, &value))
    }
}
