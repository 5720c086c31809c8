//! The stylesheet, which the first component puts into the page.

use leptos::prelude::document;
use leptos_dataset::internal::is_browser;

/// The theme's CSS, for an app that serves it itself, as under a strict content security policy.
pub const STYLESHEET: &str = include_str!("style.css");

const ID: &str = "lds-theme";

/// It goes first in the head, so that the app's own rules win.
pub(crate) fn install() {
    if !is_browser() || document().get_element_by_id(ID).is_some() {
        return;
    }
    if let (Some(head), Ok(style)) = (document().head(), document().create_element("style")) {
        style.set_id(ID);
        style.set_text_content(Some(STYLESHEET));
        let _ = head.prepend_with_node_1(&style);
    }
}
