//! Lists that come in pages, and links that must not be followed.

use crate::{connection::tokens, rig::*};

fn shelf() -> Graph {
    Graph::new("Shelves").collection("Books", |book| book.property("Heading"))
}

/// A shelf whose first page of books links to `link`.
fn linked_by(name: &str, link: &str) -> Tab {
    let first = serde_json::json!({ "Code": "A", "Books": [{ "Id": 1 }], name: link }).to_string();
    let token = |config: &mut Config| config.token = Some(tokens("secret", "secret").0);
    library(shelf(), token, move |request| match resource(request) {
        "Shelves('A')" => ok(&first),
        "more" => ok(r#"{"value":[{"Id":2}],"@nextLink":"last"}"#),
        _ => ok(r#"{"value":[{"Id":3}]}"#),
    })
}

#[test]
fn a_hundred_and_twenty_lines_arrive_through_pages_of_fifty() {
    let settings = Settings { page_size: 50, big_order_lines: 120, ..Settings::default() };
    on_variants_of(&[Service::ErpNet, Service::Workflow, Service::Plain], settings, async |site| {
        let tab = site.tab(|_| {});
        tab.load(tab.root, key(199)).await.unwrap();
        let keys =
            || tab.lines().into_iter().map(|line| tab.key(line).unwrap()).collect::<Vec<_>>();
        let expected: Vec<_> = (100_000_001..=100_000_120).map(key).collect();
        assert_eq!((keys(), tab.net.count(Call::Read)), (expected.clone(), 3));

        tab.edit(tab.top, "DocumentDate", "2026-04-01").await;
        assert_eq!(keys(), expected);
        assert_eq!(tab.shown(tab.line(119), "RequiredDeliveryDate"), "2026-04-08");
    });
}

#[test]
fn a_link_within_the_origin_is_followed_as_it_is_written() {
    run(async {
        for (name, link, url) in [
            ("Books@odata.nextLink", "more?t=a%2Bb+c", "https://shop.test/library/more?t=a%2Bb+c"),
            ("Books@nextLink", "/other/more", "https://shop.test/other/more"),
            ("Books@nextLink", "HTTPS://Shop.test:443/more", "https://shop.test/more"),
            ("Books@nextLink", "more?u=http://x", "https://shop.test/library/more?u=http://x"),
        ] {
            let tab = linked_by(name, link);
            tab.load(tab.root, "A".into()).await.unwrap();
            assert_eq!(tab.net.sent(Call::Read)[1].request.url(), url);
            assert_eq!(tab.rows(tab.top, "Books").unwrap().len(), 3);
        }
    });
}

#[test]
fn a_link_to_another_origin_is_an_error_and_gets_no_token() {
    run(async {
        for link in [
            "https://other.test/more",
            "//other.test/more",
            "http://shop.test/more",
            "https://shop.test:8443/more",
            "https://shop.test.other.test/more",
            "https://shop.test@other.test/more",
            "https://other.test\\@shop.test/more",
        ] {
            let tab = linked_by("Books@odata.nextLink", link);
            let error = tab.load(tab.root, "A".into()).await.unwrap_err();
            assert!(error.to_string().contains("outside the service"), "{link}: {error}");
            assert_eq!(tab.load_state(tab.top), LoadState::Failed(error));
            assert_eq!(tab.net.count(Call::Read), 1);
        }
    });
}

#[test]
fn a_link_that_is_not_text_is_an_error_and_not_a_short_list() {
    run(async {
        let body = r#"{"Code":"A","Books":[],"Books@odata.nextLink":{"href":"more"}}"#;
        let tab = library(shelf(), |_| {}, |_| ok(body));
        assert_eq!(tab.load(tab.root, "A".into()).await.unwrap_err().kind(), ErrorKind::BadReply);

        let tab = library(shelf(), |_| {}, |_| ok(r#"{"value":[],"@odata.nextLink":2}"#));
        assert_eq!(tab.query(Query::new(shelf())).await.unwrap_err().kind(), ErrorKind::BadReply);
    });
}

#[test]
fn a_page_that_fails_fails_the_load() {
    run(async {
        let tab = linked_by("Books@odata.nextLink", "more");
        tab.net.next(Call::Read, Fault::SlowReply(1));
        tab.net.always(Call::Read, Fault::answer(403, ""));
        assert_eq!(tab.load(tab.root, "A".into()).await.unwrap_err().status(), Some(403));
        assert_eq!(tab.rows(tab.top, "Books").unwrap_or_default(), []);
    });
}
