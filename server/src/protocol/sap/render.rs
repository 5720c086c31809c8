//! Writes nodes as JSON.

use axum::{
    http::{StatusCode, header::ETAG},
    response::{IntoResponse, Response},
};

use super::{
    address::Address,
    messages,
    names::{self, ADMIN, ADMIN_PROPERTIES, FIELD_CONTROL, MESSAGES, OPERATION_CONTROL},
    query::Query,
    scene::{Node, Scene},
};
use crate::{
    domain::value::Value,
    refusal::Refusal,
    wire::{
        call::Call,
        json::{Json, Object},
        render::{self as plain, context},
    },
};

const READ_ONLY: u8 = 1;
const OPTIONAL: u8 = 3;

pub struct Renderer<'a> {
    call: &'a Call<'a>,
    scene: Scene<'a>,
    plain: plain::Renderer<'a>,
}

impl<'a> Renderer<'a> {
    pub fn new(call: &'a Call<'a>, scene: Scene<'a>) -> Self {
        Self { call, scene, plain: plain::Renderer::new(call, scene.active()) }
    }

    pub fn read(&self, address: Address<'a>, query: &Query) -> Result<Response, Refusal> {
        let set = self.call.set_name(address.set());
        Ok(match address {
            Address::Row(node) => {
                let object = context(self.call, &format!("{set}/$entity"));
                ([(ETAG, node.etag())], self.row(object, node, query)?).into_response()
            }
            Address::Administrative(node) if node.documents_draft().is_some() => {
                let fragment = format!("{}/{ADMIN}/$entity", self.scene.address(node.place()));
                administrative(context(self.call, &fragment), node, query).into_response()
            }
            Address::Administrative(_) | Address::Nothing(_) => {
                StatusCode::NO_CONTENT.into_response()
            }
            Address::Set(_) | Address::Children(..) => {
                let mut reply = context(self.call, set);
                self.page(&mut reply, None, address, query)?;
                reply.into_response()
            }
        })
    }

    fn row(&self, mut object: Object, node: Node<'a>, query: &Query) -> Result<Object, Refusal> {
        self.plain.visit(1)?;
        let (set, settings) = (node.row().set, self.call.settings);
        object.put("@odata.etag", Json::of(node.etag()));
        for member in query.members() {
            object.put(&member.name, self.plain.cell(node.row(), member));
        }
        for name in names::additions(set, settings) {
            match name {
                OPERATION_CONTROL | FIELD_CONTROL => control(&mut object, name, node, query),
                _ if !query.selects(name) && !names::draft_keys(set, settings).contains(&name) => {}
                MESSAGES => object.put(name, messages::state(node)),
                _ => object.put(name, simple(node.flag(name))),
            }
        }
        for (name, query) in query.expanded() {
            match Address::navigate(node, name) {
                Some(Address::Row(to)) => object.put(name, self.row(Object::default(), to, query)?),
                Some(list @ Address::Children(..)) => {
                    self.page(&mut object, Some(name), list, query)?;
                }
                Some(Address::Administrative(_)) if node.documents_draft().is_some() => {
                    object.put(name, administrative(Object::default(), node, query));
                }
                _ => object.put(name, Json::of(())),
            }
        }
        Ok(object)
    }

    /// Adds one page of a collection, with its count and next link, as `name` or as the value.
    fn page(
        &self,
        object: &mut Object,
        name: Option<&str>,
        list: Address<'a>,
        query: &Query,
    ) -> Result<(), Refusal> {
        let (nodes, path) = match list {
            Address::Children(owner, field) => {
                let path = format!("{}/{}", self.scene.address(owner.place()), field.name);
                (owner.children(field), path)
            }
            _ => (self.scene.all(list.set()), self.call.set_name(list.set()).into()),
        };
        self.plain.visit(nodes.len())?;
        let (nodes, paging, prefix) = (query.arrange(nodes), query.paging(), name.unwrap_or(""));
        if paging.count {
            object.put(&format!("{prefix}@odata.count"), Json::of(nodes.len()));
        }
        let size = Some(self.call.settings.page_size).filter(|it| *it > 0).unwrap_or(usize::MAX);
        let wanted = nodes.into_iter().skip(paging.skip).take(paging.top.unwrap_or(usize::MAX));
        let mut rest = wanted.skip(paging.skip_token);
        let page = rest.by_ref().take(size).map(|node| self.row(Object::default(), node, query));
        let page: Vec<_> = page.collect::<Result<_, _>>()?;
        object.put(name.unwrap_or("value"), Json::array(page.into_iter().map(Json::from)));
        if rest.next().is_some() {
            let link = format!("{path}?{}", query.next_page(paging.skip_token + size));
            object.put(&format!("{prefix}@odata.nextLink"), Json::of(link));
        }
        Ok(())
    }
}

/// Adds the selected members of one of an order's two control properties.
fn control(object: &mut Object, name: &str, order: Node, query: &Query) {
    let is_open = !order.row().is_locked();
    let mut selected = None;
    for part in names::parts(name).iter().filter(|part| query.selects(&format!("{name}/{part}"))) {
        let value = match (name, *part) {
            (FIELD_CONTROL, _) => Json::of(if is_open { OPTIONAL } else { READ_ONLY }),
            (_, "Release") => Json::of(is_open && order.draft().is_none()),
            _ => Json::of(is_open),
        };
        selected.get_or_insert_with(Object::default).put(part, value);
    }
    if let Some(selected) = selected {
        object.put(name, selected);
    }
}

fn administrative(object: Object, node: Node, query: &Query) -> Object {
    let names = ADMIN_PROPERTIES.into_iter().filter(|(name, _)| query.selects(name));
    names.fold(object, |object, (name, _)| object.with(name, simple(node.administrative(name))))
}

fn simple(value: Value) -> Json {
    match value {
        Value::Boolean(boolean) => Json::of(boolean),
        text => Json::of(text.to_string()),
    }
}
