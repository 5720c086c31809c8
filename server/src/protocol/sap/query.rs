//! Query options. Those that can't name a draft property are read by Plain's code.

use std::cmp::Ordering;

use super::{
    filter::{Condition, Operand},
    names::{self, ADMIN, ADMIN_PROPERTIES, DRAFT_UUID, MESSAGES, SIBLING},
    scene::Node,
};
use crate::{
    domain::{
        member::{Member, Role},
        model::Set,
    },
    refusal::Refusal,
    wire::{
        call::Call,
        query::{self as plain, MAX_EXPAND_DEPTH, split},
    },
};

type Options = Vec<(String, String)>;

#[derive(Default)]
pub struct Query {
    /// Empty without `$select`.
    select: Vec<String>,
    /// Those of Plain's that are sent.
    members: Vec<Member>,
    expand: Vec<(String, Query)>,
    filter: Option<Condition>,
    /// Each with whether it is descending.
    order_by: Vec<(Operand, bool)>,
    rest: plain::Query,
    options: Options,
}

impl Query {
    pub fn parse(call: &Call, set: Set) -> Result<Self, Refusal> {
        Self::build(call, set, plain::options(call), 0)
    }

    /// For `DraftAdministrativeData`, which takes only `$select`.
    pub fn administrative(options: &Options) -> Result<Self, Refusal> {
        let mut select = Vec::new();
        for (option, list) in options.iter().filter(|(name, _)| name != "$format") {
            let names = split(list, ',');
            let is_known = |it: &&str| *it == "*" || ADMIN_PROPERTIES.iter().any(|p| p.0 == *it);
            if option != "$select" || !names.iter().all(is_known) {
                return Err(Refusal::malformed(format!("{ADMIN} does not take {option}={list}.")));
            }
            select.extend(names.into_iter().chain([DRAFT_UUID]).map(str::to_owned));
        }
        Ok(Self { select, ..Self::default() })
    }

    pub fn members(&self) -> &[Member] {
        &self.members
    }

    pub fn expanded(&self) -> &[(String, Self)] {
        &self.expand
    }

    /// Whether a property, or a path into a complex one, is sent.
    pub fn selects(&self, path: &str) -> bool {
        let named = |name: &str| self.select.iter().any(|it| it == name);
        let implied = path != MESSAGES && (self.select.is_empty() || named("*"));
        implied || named(path) || path.split_once('/').is_some_and(|(whole, _)| named(whole))
    }

    /// Searches, filters and sorts.
    pub fn arrange<'a>(&self, mut nodes: Vec<Node<'a>>) -> Vec<Node<'a>> {
        nodes.retain(|node| self.rest.finds(node.row(), node.view()));
        nodes.retain(|node| self.filter.as_ref().is_none_or(|filter| filter.admits(*node)));
        let keys = |node| self.order_by.iter().map(|(operand, _)| operand.read(node)).collect();
        let mut keyed: Vec<(Vec<_>, _)> = nodes.into_iter().map(|it| (keys(it), it)).collect();
        keyed.sort_by(|(left, _), (right, _)| {
            let pairs = left.iter().zip(right).zip(&self.order_by);
            let mut orders =
                pairs.map(|((l, r), (_, down))| if *down { r.cmp(l) } else { l.cmp(r) });
            orders.find(|order| order.is_ne()).unwrap_or(Ordering::Equal)
        });
        keyed.into_iter().map(|(_, node)| node).collect()
    }

    /// `$top`, `$skip`, `$skiptoken` and `$count`.
    pub fn paging(&self) -> &plain::Query {
        &self.rest
    }

    pub fn next_page(&self, sent: usize) -> String {
        plain::next_page(&self.options, sent)
    }

    fn build(call: &Call, set: Set, options: Options, depth: usize) -> Result<Self, Refusal> {
        let (mut query, mut rest) = (Self::default(), Options::new());
        for (name, value) in &options {
            let items = split(value, ',').into_iter();
            match name.as_str() {
                "$select" => {
                    query.select =
                        items.map(|it| select(call, set, it)).collect::<Result<_, _>>()?;
                }
                "$expand" => {
                    let expanded = items.map(|it| expand(call, set, it, depth));
                    query.expand = expanded.collect::<Result<_, _>>()?;
                }
                "$orderby" => {
                    query.order_by =
                        items.map(|it| sort(call, set, it)).collect::<Result<_, _>>()?;
                }
                "$filter" => query.filter = Some(Condition::parse(call, set, value, 0)?),
                _ => rest.push((name.clone(), value.clone())),
            }
        }
        let mut members = names::members(set);
        members.retain(|member| match member.role {
            Role::Key => true,
            Role::Navigation => false,
            _ => query.selects(&member.name),
        });
        Ok(Self { members, rest: plain::Query::build(call, set, rest, depth)?, options, ..query })
    }
}

fn select(call: &Call, set: Set, path: &str) -> Result<String, Refusal> {
    let added = |name| names::additions(set, call.settings).contains(&name);
    let is_ours = match path.split_once('/') {
        Some((name, part)) => added(name) && names::parts(name).contains(&part),
        None if matches!(path, SIBLING | ADMIN) => names::has_drafts(set),
        None => path == "*" || added(path),
    };
    if !is_ours {
        names::member(set, path)?;
    }
    Ok(path.into())
}

fn expand(call: &Call, set: Set, item: &str, depth: usize) -> Result<(String, Query), Refusal> {
    if depth >= MAX_EXPAND_DEPTH {
        return Err(Refusal::malformed("$expand is nested too deeply."));
    }
    let invalid = || Refusal::malformed(format!("'{item}' can't be expanded."));
    let (name, options) = match item.split_once('(') {
        Some((name, rest)) => (name, rest.strip_suffix(')').ok_or_else(invalid)?),
        None => (item, ""),
    };
    let options = split(options, ';').into_iter().map(|option| {
        let (name, value) = option.split_once('=').unwrap_or((option, ""));
        (name.to_owned(), value.to_owned())
    });
    let target = match name {
        ADMIN if names::has_drafts(set) => {
            return Ok((name.into(), Query::administrative(&options.collect())?));
        }
        SIBLING if names::has_drafts(set) => set,
        _ => {
            let member = names::member(set, name)?;
            member
                .kind()
                .target()
                .filter(|_| member.role == Role::Navigation)
                .ok_or_else(invalid)?
        }
    };
    Ok((name.into(), Query::build(call, target, options.collect(), depth + 1)?))
}

fn sort(call: &Call, set: Set, item: &str) -> Result<(Operand, bool), Refusal> {
    let (path, descending) = match item.split_once(' ') {
        None => (item, false),
        Some((path, "asc")) => (path, false),
        Some((path, "desc")) => (path, true),
        Some(_) => return Err(Refusal::malformed(format!("'{item}' is not valid for $orderby."))),
    };
    Ok((Operand::parse(call, set, path)?, descending))
}
