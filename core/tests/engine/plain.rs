//! Standard OData: keys, ETags, the replies that a server may choose between, and its errors.

use crate::rig::*;

const EMMA: &str = r#"{"@odata.etag":"W/\"a b,1\"","Id":1,"Heading":"Emma","Stars":3}"#;

fn books() -> Graph {
    Graph::new("Books").properties(["Heading", "Stars"])
}

/// A tab on `book`, whose writes are all answered with `reply`.
async fn open(graph: Graph, book: &'static str, reply: Response) -> Tab {
    let answer = move |request: &Request| match request.method() {
        "GET" => ok(book),
        _ => reply.clone(),
    };
    library(graph, |_| {}, answer).loaded(1).await
}

fn no_content() -> Response {
    Response::new(204, "")
}

#[test]
fn beginning_a_workflow_is_not_supported() {
    on(Service::Plain, Settings::default(), async |site| {
        let tab = site.open().await;
        let error = tab.begin_workflow().await.unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains("not supported"), "{error}");
        assert_eq!((tab.stages_edits(), tab.net.count(Call::Any)), (false, 0));
    });
}

#[test]
fn tabbing_quickly_through_a_row_and_its_order_never_meets_a_412() {
    on_variants_of(&[Service::Plain], Settings::default(), async |site| {
        let tab = site.open().await;
        tab.net.always(Call::Update, Fault::SlowReply(300));
        tab.put(tab.line(0), "Quantity", 3);
        wait(50).await;
        tab.put(tab.line(0), "Notes", "Quick");
        tab.put(tab.top, "DocumentDate", "2026-04-01");
        tab.put(tab.line(1), "Quantity", 6);
        tab.save().await.unwrap();
        let writes = tab.net.sent(Call::Update);
        assert!(
            writes.iter().all(|sent| sent.request.header("If-Match").is_some_and(|e| e != "*"))
        );
        assert!(writes.iter().all(|sent| sent.status < Some(300)));
        assert_eq!((writes.len(), tab.total().as_str()), (4, "102.5"));
    });
}

#[test]
fn an_etag_goes_back_byte_for_byte_from_the_body_or_the_header() {
    run(async {
        let bare = r#"{"Id":1,"Heading":"Emma"}"#;
        for (reply, etag) in [
            (ok(EMMA), r#"W/"a b,1""#),
            (ok(r#"{"@etag":"\"4.01\"","Id":1}"#), r#""4.01""#),
            (ok(bare).with_header("etag", r#"W/"AAA=""#), r#"W/"AAA=""#),
        ] {
            let tab = library(books(), |_| {}, move |_| reply.clone()).loaded(1).await;
            tab.edit(tab.top, "Stars", 4).await;
            assert_eq!(tab.net.sent(Call::Update)[0].request.header("If-Match"), Some(etag));
        }
    });
}

#[test]
fn a_row_that_someone_changed_is_not_deleted_unseen() {
    on_variants_of(&[Service::Plain], Settings::default(), async |site| {
        let tab = site.open().await;
        site.change("OrderLines", 201, r#"{"Quantity":9}"#).await;
        assert_eq!(tab.remove(tab.line(0)).await.unwrap_err().kind(), ErrorKind::Conflict);
        assert_eq!(tab.quantities(), ["9", "5", "4"]);
        tab.remove(tab.line(0)).await.unwrap();
        assert_eq!(site.saved_quantities().await, [5.0, 4.0]);
    });
}

#[test]
fn keys_of_each_kind_are_quoted_and_encoded_once() {
    run(async {
        let loan = Key::compound([("Reader", "O'Neil, (Jr)".into()), ("Year", 2026.into())]);
        for (set, key, path) in [
            ("Books", Key::from("42"), "Books(42)"),
            ("Books", Key::from_literal("Id=-7"), "Books(-7)"),
            ("Shelves", Key::from("A/B%30"), "Shelves('A%2FB%2530')"),
            ("Shelves", Key::from("é #?&+'"), "Shelves('%C3%A9%20%23%3F%26%2B''')"),
            ("Shelves", Key::from(""), "Shelves('')"),
            ("Loans", loan, "Loans(Year=2026,Reader='O''Neil,%20%28Jr%29')"),
        ] {
            let tab = library(Graph::new(set), |_| {}, |_| ok("{}"));
            tab.load(tab.root, key).await.unwrap();
            assert_eq!(resource(&tab.net.sent(Call::Read)[0].request), path);
        }
    });
}

#[test]
fn a_reply_that_ignores_select_or_sends_numbers_as_strings_is_read() {
    run(async {
        let reply = r#"{"Id":"1","Heading":"EMMA","Stars":"4","Extra":{"a":[1]},"Tags":["x"]}"#;
        let tab = library(books(), |_| {}, |_| ok(reply));
        tab.net.next(Call::Read, Fault::Answer(ok(EMMA)));
        let tab = tab.loaded(1).await;
        tab.edit(tab.top, "Stars", 4).await;
        assert_eq!(tab.value(tab.top, "Stars"), Ok(4.into()));
        assert_eq!((tab.shown(tab.top, "Heading").as_str(), tab.status()), ("EMMA", Status::Saved));
    });
}

#[test]
fn a_create_that_is_answered_with_only_a_location_is_read_back() {
    run(async {
        for location in ["https://shop.test/library/Books(7)", "Books(Id%3D7)"] {
            let tab = library(
                books(),
                |_| {},
                move |request| match request.method() {
                    "POST" => no_content().with_header("Location", location),
                    _ => ok(r#"{"Id":7,"Heading":"Emma","Stars":1}"#),
                },
            );
            tab.create(tab.root).await.unwrap();
            tab.settle().await;
            assert_eq!(tab.net.count(Call::Create), 0, "a required field is still empty");
            tab.edit(tab.top, "Heading", "Emma").await;
            assert_eq!(tab.net.bodies(Call::Create), [r#"{"Heading":"Emma"}"#]);
            assert_eq!(
                (tab.key(tab.top), tab.shown(tab.top, "Stars")),
                (Some(7.into()), "1".into())
            );
        }
    });
}

#[test]
fn complex_values_enums_and_references_are_written_in_the_standard_forms() {
    run(async {
        let graph = Graph::new("Books").properties(["Place", "Binding", "Lent", "Score", "Shelf"]);
        let book = r#"{"Id":1,"Place":{"Room":"East","Floor":1},"Binding":"Paperback","Shelf":{"Code":"A"}}"#;
        let tab = open(graph, book, no_content()).await;
        assert_eq!(tab.shown(tab.top, "Place.Room"), "East");
        tab.put(tab.top, "Place.Floor", -1);
        tab.put(tab.top, "Binding", "HardCover");
        tab.put(tab.top, "Place.Room", "West");
        tab.put(tab.top, "Lent", true);
        tab.put(tab.top, "Score", f64::INFINITY);
        tab.edit(tab.top, "Shelf", Key::from("O'Neil/2")).await;
        tab.edit(tab.top, "Shelf", Value::Null).await;
        let bodies = [
            r#"{"Place":{"Floor":-1,"Room":"West"},"Binding":"HardCover","Lent":true,"Score":"INF","Shelf@odata.bind":"Shelves('O''Neil%2F2')"}"#,
            r#"{"Shelf@odata.bind":null}"#,
        ];
        assert_eq!(tab.net.bodies(Call::Update), bodies);
    });
}

#[test]
fn annotations_and_types_decide_what_can_be_written() {
    run(async {
        let graph = books().properties(["Id", "Isbn", "Tags", "Binding"]);
        let tab = open(graph, r#"{"Id":1,"Tags":["a","b"]}"#, no_content()).await;
        assert_eq!(tab.value(tab.top, "Tags"), Ok(Value::Unsupported(r#"["a","b"]"#.into())));
        for path in ["Id", "Isbn", "Tags"] {
            assert!(!tab.is_writable(tab.top, path), "{path}");
        }
        for (path, value) in [("Stars", Value::from(6)), ("Binding", "Scroll".into())] {
            let error = tab.set(tab.top, path, value).await.unwrap_err();
            assert_eq!(error.kind(), ErrorKind::InvalidValue);
        }
        tab.create(tab.root).await.unwrap();
        assert!(tab.is_writable(tab.top, "Isbn"));
        assert_eq!(tab.net.count(Call::Any), 0);
    });
}

#[test]
fn an_errors_targets_place_its_prompts() {
    run(async {
        let graph = books().collection("Loans", |loan| loan.property("Days"));
        let book = r#"{"Id":1,"Loans":[{"Year":2026,"Reader":"A (b)","Days":3}]}"#;
        let error = r#"{"error":{"code":"Many","message":"See details.","details":[
            {"code":"E1","message":"Too rude.","target":"Heading"},
            {"code":"E2","message":"Overdue.","target":"Loans(Reader='A (b)',Year=2026)/Days"}]}}"#;
        let tab = open(graph, book, Response::new(400, error)).await;
        tab.set(tab.top, "Stars", 1.into()).await.unwrap_err();
        let loan = tab.rows(tab.top, "Loans").unwrap()[0];
        assert_eq!(tab.prompt_texts(tab.top, "Heading"), ["Too rude."]);
        assert_eq!(tab.prompt_texts(loan, "Days"), ["Overdue."]);
        assert_eq!((tab.prompts().len(), tab.prompts_at(loan, "Days")[0].kind()), (2, "E2"));
    });
}

#[test]
fn an_error_in_any_other_form_still_shows_at_the_field() {
    run(async {
        for (body, text) in [
            (r#"{"error":{"code":"","message":"No."}}"#, "No."),
            (r#"{"error":{"message":{"lang":"en","value":"Old style."}}}"#, "Old style."),
            (r#"{"Message":"Bare."}"#, "Bare."),
            (r#"{"error":"Only text."}"#, "Only text."),
            (r#"{"title":"Invalid","detail":"Problem details."}"#, "Problem details."),
            ("Not today\n  at Save()", "the server answered 400: Not today"),
            ("<html><script>x</script></html>", "the server answered 400"),
            ("", "the server answered 400"),
        ] {
            let tab = open(books(), EMMA, Response::new(400, body)).await;
            let error = tab.set(tab.top, "Stars", 1.into()).await.unwrap_err();
            assert_eq!((error.kind(), error.status()), (ErrorKind::Refused, Some(400)));
            assert_eq!(tab.prompt_texts(tab.top, "Stars"), [text]);
            assert_eq!(tab.shown(tab.top, "Stars"), "1");
        }
    });
}

#[test]
fn a_load_error_names_the_service_without_its_options() {
    run(async {
        let root = |config: &mut Config| config.protocol = Plain::new("../lib?key=secret").into();
        let tab = library(Graph::new("Books"), root, |_| ok("[]"));
        let error = tab.load(tab.root, 1.into()).await.unwrap_err().to_string();
        assert!(error.starts_with("reading Books(1) from https://shop.test/lib/: "), "{error}");
    });
}

#[test]
fn options_in_the_service_root_go_with_every_request() {
    run(async {
        let root = |config: &mut Config| config.protocol = Plain::new("../lib?client=100").into();
        let tab = library(Graph::new("Books"), root, |_| ok(EMMA));
        tab.load(tab.root, 1.into()).await.unwrap();
        let urls = tab.net.sent(Call::Any).into_iter().map(|sent| sent.request.url().to_owned());
        let expected = [
            "https://shop.test/lib/$metadata?client=100",
            "https://shop.test/lib/Books(1)?$select=Id,Heading&client=100",
        ];
        assert_eq!(urls.collect::<Vec<_>>(), expected);
    });
}
