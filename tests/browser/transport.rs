//! The default transport, on a page whose `fetch` someone has wrapped.

use js_sys::{Function, Reflect};
use leptos_dataset_ui::{ErrorKind, Fetch, Transport};

use crate::rig::{test, *};

#[test]
async fn a_fetch_that_is_rejected_with_any_value_is_a_lost_request() {
    let site = Site::new(Service::Plain).await;
    let _screen = site.form(101, || ().into_any()).await;
    let (request, name) = (site.wire.sent("GET").remove(0), "fetch".into());
    let original = Reflect::get(&window(), &name).unwrap();
    for (value, reason) in
        [("new Error('down')", "down"), ("'blocked'", "blocked"), ("{}", ""), ("undefined", "")]
    {
        let wrapped = Function::new_no_args(&format!("return Promise.reject({value})"));
        Reflect::set(&window(), &name, &wrapped).unwrap();
        let reply = Fetch::new().send(request.clone());
        Reflect::set(&window(), &name, &original).unwrap();
        let error = reply.await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Network);
        assert!(error.to_string().contains(&format!("reached ({reason})")), "{error}");
    }
}
