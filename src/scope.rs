//! The component that gives a page its client.

use std::time::Duration;

use leptos::{context::Provider, prelude::*};
use leptos_dataset_core::{Protocol, Saving};

use crate::{
    builder::{AnyTransport, RecoveryUser, Token},
    client::ODataClient,
    session::{Headers, OnSignedOut},
};

/// Makes one [`ODataClient`] and provides it to its children only. When it goes, so does the draft.
///
/// Two scopes on a page are two isolated transactions. The props are read once: to change service
/// or user, render a new scope. It uses the [`SchemaCache`](crate::SchemaCache) in context, if any.
#[component]
pub fn PageScope(
    /// The service: an [`ErpNet`](crate::ErpNet), a [`Workflow`](crate::Workflow) or a [`Plain`](crate::Plain).
    #[prop(into)]
    protocol: Protocol,
    /// When edits are saved. By default, the first edit begins a workflow.
    #[prop(optional)]
    saving: Saving,
    /// The bearer token: a string, a signal or [`Token::new`].
    #[prop(optional, into)]
    token: Option<Token>,
    /// Headers of the app's own: [`Headers`], or an array of names and values.
    #[prop(optional, into)]
    headers: Option<Headers>,
    /// Whether cookies go to a service on another origin. Its CORS must allow credentials.
    #[prop(optional)]
    cross_origin_cookies: bool,
    /// Called when the user has to sign in. The edits go on when its future ends.
    #[prop(optional, into)]
    on_signed_out: Option<OnSignedOut>,
    /// A user's name. Unsaved edits are then kept in the browser's storage, and offered after a reload.
    #[prop(optional, into)]
    recovery: Option<RecoveryUser>,
    /// Replaces `fetch`, for instance to test a page with no server.
    #[prop(optional, into)]
    transport: Option<AnyTransport>,
    /// How long a request may take. The default is 30 seconds.
    #[prop(optional)]
    timeout: Option<Duration>,
    /// Whether a link, the Back button or closing the tab asks first while there are unsaved changes.
    #[prop(default = true)]
    warn_on_leave: bool,
    /// The question that a link or the Back button asks.
    #[prop(optional, into)]
    leave_warning: Option<String>,
    children: Children,
) -> impl IntoView {
    let mut builder = ODataClient::builder(protocol).saving(saving).warn_on_leave(warn_on_leave);
    (builder.token, builder.recovery, builder.transport) = (token, recovery, transport);
    (builder.timeout, builder.leave_warning) = (timeout, leave_warning);
    (builder.headers, builder.on_signed_out) = (headers, on_signed_out);
    builder.cross_origin_cookies = cross_origin_cookies;
    view! { <Provider value=builder.build()>{children()}</Provider> }
}

/// The client of the nearest [`PageScope`].
///
/// # Panics
/// If there is no `PageScope` above the caller.
#[track_caller]
pub fn use_client() -> ODataClient {
    try_use_client().expect("there is no <PageScope> above this component")
}

/// The client of the nearest [`PageScope`], if there is one.
pub fn try_use_client() -> Option<ODataClient> {
    use_context()
}
