//! The stylesheet, which the first component puts into the page.

use leptos::prelude::document;
use leptos_dataset::internal::is_browser;

/// The theme's CSS, for an app that serves it itself, as under a strict content security policy.
pub const STYLESHEET: &str = concat!(
    include_str!("style.css"),
    include_str!("outdated.css"),
    include_str!("grid/tools/arrange.css"),
    include_str!("grid/tools/preview/preview.css"),
    include_str!("grid/tools/tools.css"),
    include_str!("list/tools/tools.css"),
);

/// Puts a part of the theme into the page, once. The common part goes first in the head and the
/// others after it, so that the app's own rules win.
pub(crate) fn install(id: &str, css: &str) {
    if !is_browser() || document().get_element_by_id(id).is_some() {
        return;
    }
    if let (Some(head), Ok(style)) = (document().head(), document().create_element("style")) {
        style.set_id(id);
        style.set_text_content(Some(css));
        let _ = match document().get_element_by_id(COMMON) {
            Some(common) => common.after_with_node_1(&style),
            None => head.prepend_with_node_1(&style),
        };
    }
}

const COMMON: &str = "lds-theme";

pub(crate) fn install_common() {
    install(COMMON, include_str!("style.css"));
}
