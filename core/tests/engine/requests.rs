//! What goes with every request: the app's headers, cookies, the root's options and the CSRF token.

use std::{cell::RefCell, rc::Rc};

use crate::rig::*;

fn fixed(pairs: &[(&str, &'static str)]) -> Option<OwnHeaders> {
    let header = |&(name, value): &(&str, &'static str)| {
        let provider: TokenProvider = Rc::new(move |_| Box::pin(async move { Ok(value.into()) }));
        (name.to_owned(), provider)
    };
    Some(OwnHeaders::new(pairs.iter().map(header).collect()))
}

/// A network with a browser's cookie jar.
fn with_cookies(site: &Site) -> Network {
    let (site, jar) = (site.clone(), Rc::new(RefCell::new(String::new())));
    Network::to(move |request| {
        let (site, jar) = (site.clone(), jar.clone());
        Box::pin(async move {
            let cookie = jar.borrow().clone();
            let headers: Vec<_> = request.headers().chain([("Cookie", &*cookie)]).collect();
            let path = request.url().strip_prefix("https://shop.test").unwrap();
            let reply =
                site.serve(request.method(), path, &headers, request.body().unwrap_or("")).await;
            if let Some(cookie) = reply.header("Set-Cookie") {
                jar.replace(cookie.split(';').next().unwrap().into());
            }
            reply
        })
    })
}

fn csrf() -> Settings {
    Settings { csrf: true, ..Settings::default() }
}

fn fetches(tab: &Tab) -> usize {
    let sent = tab.net.sent(Call::Any);
    sent.iter().filter(|sent| sent.request.header("X-CSRF-Token") == Some("Fetch")).count()
}

#[test]
fn the_apps_headers_and_cookies_go_with_every_request_and_the_release() {
    on_all(async |site| {
        let tab = site.tab(|config| {
            config.headers = fixed(&[("X-Tenant", "a"), ("x-tenant", "b"), ("X-None", "")]);
            config.cross_origin_cookies = true;
        });
        tab.load(tab.root, key(101)).await.unwrap();
        tab.edit(tab.top, "Notes", "Mine").await;
        tab.suspend();
        for Sent { request, .. } in tab.net.sent(Call::Any) {
            assert_eq!((request.header("X-Tenant"), request.header("X-None")), (Some("b"), None));
            assert!(request.cross_origin_cookies() && request.stays_on_origin());
        }
    });
}

#[test]
fn the_apps_preferences_follow_the_protocols() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open_with(|config| config.headers = fixed(&[("prefer", "x=1")])).await;
        tab.edit(tab.top, "Notes", "Mine").await;
        let prefers = |call| tab.net.sent(call)[0].request.header("Prefer").map(str::to_owned);
        assert_eq!(prefers(Call::Update).unwrap(), "return=representation, x=1");
        assert_eq!(prefers(Call::Read).unwrap(), "x=1");
    });
}

#[test]
fn a_header_that_cannot_be_sent_is_named_and_nothing_leaves() {
    on(Service::Plain, Settings::default(), async |site| {
        for (name, value, reason) in [
            ("X Tenant", "a", "not a header's name"),
            ("", "a", "not a header's name"),
            ("if-match", "*", "the protocol sets it"),
            ("Workflow-Id", "1", "the protocol sets it"),
            ("Cookie", "a=b", "only the browser"),
            ("Authorization", "Basic a", "the token sets it"),
            ("X-Key", "secret\r\nX: y", "printable ASCII"),
        ] {
            let tab = site.tab(|config| {
                config.headers = fixed(&[(name, value)]);
                config.token = Some(Rc::new(|_| Box::pin(async { Ok("t".into()) })));
            });
            let error = tab.load(tab.root, key(101)).await.unwrap_err();
            let text = error.to_string();
            assert!(text.contains(&format!("`{name}`")) && text.contains(reason), "{text}");
            assert!(!text.contains("secret"));
            assert_eq!((error.kind(), tab.net.count(Call::Any)), (ErrorKind::InvalidValue, 0));
        }
    });
}

#[test]
fn a_headers_provider_is_asked_again_after_a_401() {
    let settings = Settings { token: Some("new".into()), ..Settings::default() };
    on(Service::Plain, settings, async |site| {
        let provider: TokenProvider = Rc::new(|reason| {
            let value = if reason == TokenRequest::Refresh { "Bearer new" } else { "Bearer old" };
            Box::pin(async move { Ok(value.into()) })
        });
        let headers = OwnHeaders::new(vec![("Authorization".into(), provider)]);
        assert_eq!(site.open_with(|config| config.headers = Some(headers)).await.total(), "82");
    });
}

#[test]
fn the_roots_options_reach_each_next_link_once() {
    run(async {
        for (link, expected) in [
            ("Books?p=2", "p=2&sap-client=10&lang=de"),
            ("Books?lang=de&p=2&sap-client=10", "lang=de&p=2&sap-client=10"),
            ("Books?p=2&sap-client=100&xlang=de", "p=2&xlang=de&sap-client=10&lang=de"),
            ("Books?p=2#top", "p=2&sap-client=10&lang=de"),
        ] {
            let root = Plain::new("/library?sap-client=10&lang=de#home");
            let tab = library(
                Graph::new("Books"),
                |config| config.protocol = root.into(),
                move |request| match option(request, "p") {
                    Some(_) => ok(r#"{"value":[]}"#),
                    None => ok(&format!(r#"{{"value":[],"@odata.nextLink":"{link}"}}"#)),
                },
            );
            tab.query(Query::new(Graph::new("Books"))).await.unwrap();
            let last = tab.net.sent(Call::Read).pop().unwrap().request;
            assert_eq!(last.url(), format!("https://shop.test/library/Books?{expected}"));
        }
    });
}

#[test]
fn a_location_may_repeat_the_roots_options() {
    run(async {
        let made = |_: &Request| {
            Response::new(204, "").with_header("Location", "/library/Books(7)?sap-client=10#a")
        };
        let tab = library(Graph::new("Books"), |_| {}, made);
        let key = tab.create_record("Books", &[("Heading".into(), "Emma".into())]).await;
        assert_eq!(key.unwrap(), Key::from(7));
    });
}

#[test]
fn the_csrf_token_is_fetched_on_demand_kept_and_fetched_again() {
    on_variants_of(&[Service::ErpNet, Service::Workflow, Service::Plain], csrf(), async |site| {
        let tab = Tab::new(site.protocol(), with_cookies(&site), site.order_graph(), |_| {});
        let tab = tab.loaded(key(101)).await;
        tab.edit(tab.top, "Notes", "One").await;
        tab.edit(tab.line(0), "Quantity", 3).await;
        assert_eq!(fetches(&tab), 1);
        site.other_user("POST", "/test/sign-in", "").await;
        tab.edit(tab.top, "Notes", "Two").await;
        if site.service != Service::Plain {
            tab.commit().await.unwrap();
        }
        assert_eq!((site.saved().await["Notes"].as_str(), fetches(&tab)), (Some("Two"), 2));
    });
}

#[test]
fn the_release_of_a_closing_page_has_the_csrf_token() {
    on_transactions_with(csrf(), async |site| {
        let tab = Tab::new(site.protocol(), with_cookies(&site), site.order_graph(), |_| {});
        let tab = tab.loaded(key(101)).await;
        tab.edit(tab.top, "Notes", "One").await;
        tab.suspend();
        wait(1_000).await;
        assert!(tab.net.sent(Call::Close)[0].request.keepalive());
        assert_eq!(site.tally("open_drafts").await, 0);
    });
}

#[test]
fn a_csrf_token_that_is_refused_again_stops_the_page_and_keeps_the_edit() {
    on(Service::Plain, csrf(), async |site| {
        let tab = site.open().await;
        let error = tab.set(tab.top, "Notes", "Mine".into()).await.unwrap_err();
        assert!(error.kind() == ErrorKind::Unauthorized && error.to_string().contains("cookies"));
        wait(60_000).await;
        assert_eq!((tab.net.count(Call::Update), fetches(&tab)), (2, 1));
        assert_eq!(tab.shown(tab.top, "Notes"), "Mine");
    });
}

#[test]
fn a_lost_csrf_fetch_leaves_no_doubt_about_the_write() {
    on(Service::Plain, Settings { server_keys: true, ..csrf() }, async |site| {
        let tab = Tab::new(site.protocol(), with_cookies(&site), site.order_graph(), |_| {});
        let (tab, values) = (tab.loaded(key(101)).await, [("Name".into(), "A".into())]);
        tab.net.next(Call::Formality, Fault::LoseReply);
        let error = tab.create_record("Customers", &values).await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Busy);
        tab.create_record("Customers", &values).await.unwrap();
    });
}
