//! Elements that only a browser draws, and that are replaced and never updated from another view.
//!
//! For each type of view, `into_any` links the code to update, move and drop it unbuilt. These
//! elements need none of that, so they are built at once and all pass as one type.

use std::any::Any;

use leptos::{
    attr::any_attribute::AnyAttribute,
    prelude::*,
    tachys::{
        hydration::Cursor,
        no_attrs,
        renderer::Rndr,
        view::{Position, PositionState},
    },
};
use send_wrapper::SendWrapper;
use web_sys::{Element, Node};

/// Builds a view of one element, under the current owner.
///
/// Use it only beneath a loaded record, which a server never has. Keep to `into_any` where a
/// closure draws the same element again and it has to keep focus, its scroll position or its voice.
pub(crate) fn built(view: impl RenderHtml) -> AnyView {
    fn erase(mut elements: Vec<Element>, state: Box<dyn Any>) -> AnyView {
        debug_assert_eq!(elements.len(), 1);
        Built(SendWrapper::new(Drawn { element: elements.swap_remove(0), _state: state }))
            .into_any()
    }
    // Owned, all closures for one kind of attribute or event have one type.
    let state = view.into_owned().build();
    erase(state.elements(), Box::new(state))
}

struct Built(SendWrapper<Drawn>);

struct Drawn {
    element: Element,
    /// The element's effects and listeners last as long as this.
    _state: Box<dyn Any>,
}

impl Mountable for Drawn {
    fn unmount(&mut self) {
        Rndr::remove(&self.element);
    }

    fn mount(&mut self, parent: &Element, marker: Option<&Node>) {
        Rndr::insert_node(parent, &self.element, marker);
    }

    fn insert_before_this(&self, child: &mut dyn Mountable) -> bool {
        self.element.insert_before_this(child)
    }

    fn elements(&self) -> Vec<Element> {
        vec![self.element.clone()]
    }
}

fn replace(old: &mut dyn Mountable, new: Built) -> Drawn {
    let mut new = new.build();
    old.insert_before_this(&mut new);
    old.unmount();
    new
}

impl Render for Built {
    type State = Drawn;

    fn build(self) -> Drawn {
        self.0.take()
    }

    fn rebuild(self, state: &mut Drawn) {
        *state = replace(state, self);
    }
}

no_attrs!(Built);

/// In HTML it is the empty view.
impl RenderHtml for Built {
    type AsyncOutput = Self;
    type Owned = Self;

    const MIN_LENGTH: usize = 0;

    fn dry_resolve(&mut self) {}

    async fn resolve(self) -> Self {
        self
    }

    fn to_html_with_buf(
        self,
        html: &mut String,
        position: &mut Position,
        escape: bool,
        mark_branches: bool,
        attributes: Vec<AnyAttribute>,
    ) {
        ().to_html_with_buf(html, position, escape, mark_branches, attributes);
    }

    fn hydrate<const FROM_SERVER: bool>(self, cursor: &Cursor, position: &PositionState) -> Drawn {
        let drawn = replace(&mut ().hydrate::<FROM_SERVER>(cursor, position), self);
        cursor.set(drawn.element.clone().into());
        drawn
    }

    fn into_owned(self) -> Self {
        self
    }
}
