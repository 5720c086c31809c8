//! Malformed, truncated, wrongly typed and oversized replies give errors, and never a panic.

use std::{cell::Cell, rc::Rc};

use fastrand::Rng;
use serde_json::Value as Json;

use crate::rig::*;

const WRONG: [&str; 14] = [
    "null",
    "true",
    "-1",
    "1.5",
    "1e400",
    "99999999999999999999999999999999999999999",
    r#""""#,
    r#""бр'(,""#,
    r#""\ud800""#,
    r#""00000000-0000-4000-8000-000000000101""#,
    "[]",
    "[[null],{}]",
    "{}",
    r#"{"Value":{"Value":[]}}"#,
];

/// The JSON pointer of every value in a document.
fn pointers(json: &Json, at: String, all: &mut Vec<String>) {
    let members = json.as_object().into_iter().flatten().map(|(name, json)| (name.clone(), json));
    let items = json.as_array().into_iter().flatten().enumerate();
    for (step, inner) in members.chain(items.map(|(index, json)| (index.to_string(), json))) {
        pointers(inner, format!("{at}/{step}"), all);
    }
    all.push(at);
}

/// Cuts a body short, splices it, or replaces one of its values with one of another type.
pub fn damage(body: &str, random: &mut Rng) -> String {
    let mut cut = || {
        let at = random.usize(..=body.len());
        body.split_at((0..=at).rfind(|at| body.is_char_boundary(*at)).unwrap())
    };
    let (head, tail) = (cut().0, cut().1);
    match (random.u8(..5), body.parse::<Json>()) {
        (0, _) => head.into(),
        (1, _) | (_, Err(_)) => format!("{head}{tail}"),
        (_, Ok(mut json)) => {
            let mut all = Vec::new();
            pointers(&json, String::new(), &mut all);
            *json.pointer_mut(&random.choice(all).unwrap()).unwrap() = "<here>".into();
            json.to_string().replace(r#""<here>""#, random.choice(WRONG).unwrap())
        }
    }
}

/// Loads, edits and saves while one reply in three is damaged. Returns whether anything failed.
async fn work_through_damage(site: &Site, seed: u64) -> bool {
    let (tab, random) = (site.tab(|_| {}), std::cell::RefCell::new(Rng::with_seed(seed)));
    // Most runs have to get past the schema.
    if !seed.is_multiple_of(4) {
        tab.load(tab.root, key(101)).await.unwrap();
    }
    let rewrite = move |body: &str| {
        let random = &mut *random.borrow_mut();
        if random.u8(..3) == 0 { damage(body, random) } else { body.into() }
    };
    tab.net.always(Call::Any, Fault::rewrite(rewrite));
    let mut failed = tab.load(tab.root, key(101)).await.is_err();
    if let Ok(line) = tab.add(tab.top, "Lines") {
        tab.put(line, "Product", key(404));
        tab.put(line, "Quantity", 1);
        tab.put(tab.top, "Notes", format!("Run {seed}"));
        wait(2_000).await;
        drop(tab.remove(line));
        failed |= tab.save().await.is_err();
    }

    tab.net.heal();
    tab.dispose().await.unwrap();
    tab.close();
    wait(100).await;
    assert_eq!(tab.net.under_way(), 0);
    site.expire_drafts().await;
    failed
}

#[test]
fn damaged_replies_neither_panic_nor_hang_the_client() {
    for service in [Service::ErpNet, Service::Workflow, Service::Plain] {
        on(service, Settings { requests_per_minute: 0, ..Settings::default() }, async |site| {
            let mut failures = 0;
            for seed in 0..100 {
                eprintln!("--- {service:?}, seed {seed}");
                failures += u32::from(work_through_damage(&site, seed).await);
            }
            assert!((10..90).contains(&failures), "{failures} of 100 runs failed");
        });
    }
}

async fn load_book(body: String) -> Result<(), Error> {
    let paths = ["Heading", "Stars", "Price", "Lent", "Published", "Place", "Shelf", "Loans"];
    let tab = library(Graph::new("Books").properties(paths), |_| {}, move |_| ok(&body));
    let outcome = tab.load(tab.root, 1.into()).await;
    tab.close();
    outcome
}

#[test]
fn a_record_that_is_cut_short_anywhere_is_an_error() {
    run(async {
        let book =
            r#"{"Id":1,"Heading":"a\"}","Place":{"Floor":1},"Loans":[{"Year":1,"Reader":"r"}]}"#;
        load_book(book.into()).await.unwrap();
        for length in 1..book.len() {
            let error = load_book(book[..length].into()).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::BadReply, "{}", &book[..length]);
        }
    });
}

#[test]
fn a_value_of_the_wrong_type_is_an_error_that_names_its_field() {
    run(async {
        for (field, values) in [
            ("Heading", &["[]", r#"{"a":1}"#, r#""\ud800""#][..]),
            ("Stars", &["1.5", "true", r#""many""#, "{}", "[1]"]),
            ("Price", &["true", r#""1,5""#, "{}", r#"{"Value":[]}"#]),
            ("Lent", &["1", r#""yes""#, "{}"]),
            ("Published", &["20200802", r#""2020-02-30""#, r#""02/08/2020""#]),
            ("Place", &["1", "[]"]),
            ("Shelf", &["1", "[]", "{}"]),
            ("Loans", &["1", "{}", "[1]", "[null]", r#"[{"Year":1}]"#]),
        ] {
            for value in values {
                let outcome = load_book(format!(r#"{{"Id":1,"{field}":{value}}}"#)).await;
                let error = outcome.expect_err(&format!("{field} took {value}"));
                assert_eq!(error.kind(), ErrorKind::BadReply);
                assert!(error.to_string().contains(&format!("Books.{field}")), "{error}");
            }
        }
    });
}

#[track_caller]
fn assert_limit(outcome: Result<impl std::fmt::Debug, Error>, limit: &str) {
    let error = outcome.unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.to_string().ends_with(limit), "{error:?}");
}

#[test]
fn a_reply_over_the_size_limit_is_refused_and_not_asked_for_again() {
    run(async {
        let tab =
            library(Graph::new("Books"), |_| {}, |_| ok(&" ".repeat(limits::REPLY_BYTES + 1)));
        assert_limit(
            tab.load(tab.root, 1.into()).await,
            "size is over the limit of 67108864 bytes",
        );
        wait(60_000).await;
        assert_eq!(tab.net.count(Call::Read), 1);
    });
}

#[test]
fn a_web_page_in_place_of_a_record_points_at_the_services_address() {
    run(async {
        let error = load_book("<!doctype html><html>".into()).await.unwrap_err().to_string();
        assert!(
            error.contains(" from http") && error.contains("check the service's URL"),
            "{error}"
        );
    });
}

#[test]
fn json_may_nest_sixty_four_levels_and_no_more() {
    run(async {
        let nested = |n| format!(r#"{{"Id":1,"Other":{}{}}}"#, "[".repeat(n), "]".repeat(n));
        load_book(nested(63)).await.unwrap();
        load_book(format!(r#"{{"Id":1,"Heading":"\"{}"}}"#, "[".repeat(100))).await.unwrap();
        for depth in [64, 1_000_000] {
            assert_limit(load_book(nested(depth)).await, "nesting is over the limit of 64 levels");
        }
    });
}

#[test]
fn a_list_with_no_end_stops_at_the_page_limit_and_one_that_loops_at_once() {
    run(async {
        let pages = Rc::new(Cell::new(0));
        let tab = library(
            Graph::new("Books"),
            |_| {},
            move |_| {
                pages.set(pages.get() + 1);
                ok(&format!(r#"{{"value":[],"@odata.nextLink":"Books?page={}"}}"#, pages.get()))
            },
        );
        let books = || tab.query(Query::new(Graph::new("Books")));
        assert_limit(books().await, "over the limit of 2000 pages");
        assert_eq!(tab.net.count(Call::Read), 2_001);

        tab.net.forget();
        tab.net.always(Call::Read, Fault::answer(200, r#"{"value":[],"@nextLink":"Books"}"#));
        assert_eq!(books().await.unwrap_err().kind(), ErrorKind::BadReply);
        assert_eq!(tab.net.count(Call::Read), 2);
    });
}

#[test]
fn a_login_page_in_place_of_a_reply_is_never_taken_for_success() {
    on_drafts(async |site| {
        let (tab, page) = (site.open().await, || Fault::answer(200, "<html>Sign in</html>"));
        for call in [Call::Begin, Call::Update, Call::Commit] {
            tab.net.next(call, page());
        }
        drop(tab.set(tab.top, "Notes", "Mine".into()).await);
        for _ in [Call::Update, Call::Commit] {
            assert!(matches!(tab.commit().await, Err(CommitError::Failed(_))));
        }
        assert_eq!((tab.is_dirty(), site.tally("commits").await), (true, 0));
        tab.commit().await.unwrap();
        assert_eq!(site.saved().await["Notes"], "Mine");
    });
}
