//! Values keep every digit, day and language on their way to the server and back.

use crate::rig::*;

#[test]
fn a_long_decimal_and_a_long_key_keep_every_digit() {
    run(async {
        for (as_strings, body, content_type) in [
            (false, r#"{"Price":12345678901234567.88,"Stars":4}"#, "application/json"),
            (
                true,
                r#"{"Price":"12345678901234567.88","Stars":4}"#,
                "application/json;IEEE754Compatible=true",
            ),
        ] {
            let protocol = Plain::new("/library/").ieee754_compatible(as_strings);
            let book = r#"{"Id":9007199254740993,"Price":12345678901234567.89,"Currency":"JPY"}"#;
            let graph = Graph::new("Books").properties(["Price", "Stars"]);
            let tab = library(graph, |config| config.protocol = protocol.into(), |_| ok(book));
            let tab = tab.loaded(9_007_199_254_740_993_i64).await;
            assert_eq!(
                tab.value(tab.top, "Price").unwrap().to_string(),
                "12345678901234567.89 JPY"
            );

            tab.put(tab.top, "Price", "12345678901234567.88");
            tab.edit(tab.top, "Stars", 4).await;
            let write = tab.net.sent(Call::Update).remove(0).request;
            assert_eq!((resource(&write), write.body()), ("Books(9007199254740993)", Some(body)));
            assert_eq!(write.header("Content-Type"), Some(content_type));
        }
    });
}

#[test]
fn a_long_decimal_survives_a_save_and_a_load() {
    on_any_set(async |site| {
        let open = async || {
            let graph = Graph::new(site.customers()).property("CreditLimit");
            Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(3001)).await
        };
        let tab = open().await;
        tab.put(tab.top, "CreditLimit", "12345678901234567.89");
        tab.save().await.unwrap();
        let other = open().await;
        assert_eq!(other.shown(other.top, "CreditLimit"), "12345678901234567.89");
    });
}

#[test]
fn a_number_that_no_type_can_hold_shows_as_the_server_sent_it() {
    run(async {
        let book = r#"{"Id":1,"Weight":123456789012345678901234567890.123456789}"#;
        let tab = library(Graph::new("Books").property("Weight"), |_| {}, |_| ok(book));
        let tab = tab.loaded(1).await;
        assert_eq!(tab.shown(tab.top, "Weight"), "123456789012345678901234567890.123456789");
    });
}

#[test]
fn a_day_is_saved_and_shown_as_that_day() {
    on_all(async |site| {
        let tab = site.open().await;
        tab.put(tab.top, "DocumentDate", "2020-08-02");
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["DocumentDate"], "2020-08-02");
        let other = site.open().await;
        assert_eq!(other.shown(other.top, "DocumentDate"), "2020-08-02");
    });
}

#[test]
fn a_day_that_comes_as_midnight_in_any_zone_is_that_day() {
    on(Service::ErpNet, Settings::default(), async |site| {
        for zone in ["Z", "-04:00", "+02:00", ""] {
            let (tab, day) = (site.tab(|_| {}), format!("2020-08-02T00:00:00{zone}"));
            let moved = move |body: &str| body.replace("2026-03-02T00:00:00Z", &day);
            tab.net.next(Call::Read, Fault::rewrite(moved));
            tab.load(tab.root, key(101)).await.unwrap();
            assert_eq!(tab.shown(tab.top, "DocumentDate"), "2020-08-02");
        }
    });
}

#[test]
fn an_instant_keeps_its_offset_and_its_fraction() {
    run(async {
        let book = r#"{"Id":1,"Returned":"2020-08-02T23:30:00.1234567-04:00"}"#;
        let tab = library(Graph::new("Books").property("Returned"), |_| {}, |_| ok(book));
        let tab = tab.loaded(1).await;
        assert_eq!(tab.shown(tab.top, "Returned"), "2020-08-02T23:30:00.1234567-04:00");
        tab.edit(tab.top, "Returned", "2020-08-02T00:15-00:30").await;
        assert_eq!(tab.net.bodies(Call::Update), [r#"{"Returned":"2020-08-02T00:15:00-00:30"}"#]);
    });
}

#[test]
fn editing_one_language_writes_them_all() {
    on_variants_of(&[Service::ErpNet], Settings::default(), async |site| {
        let graph = Graph::new(site.products()).property("Name");
        let tab = Tab::new(site.protocol(), site.network(), graph, |_| {}).loaded(key(402)).await;
        let name = || Multilingual::from_value(tab.value(tab.top, "Name").unwrap()).unwrap();
        tab.put(tab.top, "Name", name().with("de", "Hahn"));
        tab.commit().await.unwrap();
        let body: serde_json::Value = tab.net.bodies(Call::Update)[0].parse().unwrap();
        let all = serde_json::json!({ "EN": "Ball valve", "DE": "Hahn", "BG": "Сферичен кран" });
        assert_eq!((&body["Name"], name().get("De")), (&all, Some("Hahn")));
    });
}

#[test]
fn text_keeps_quotes_markup_and_line_breaks() {
    on_all(async |site| {
        let text = "\"a\" \\ <img src=x onerror=1>\n\tбр 🙂 {[";
        let tab = site.open().await;
        tab.put(tab.top, "Notes", text);
        tab.save().await.unwrap();
        assert_eq!(site.saved().await["Notes"], text);
        assert_eq!(tab.confirmed_value(tab.top, "Notes"), text.into());
    });
}
