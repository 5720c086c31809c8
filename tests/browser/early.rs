//! Reads that the page's HTML starts, with the script that the manual gives.

use leptos_dataset_ui::EarlyReads;

use crate::rig::{test, *};

/// Runs a script in the page's own scope.
fn run(script: &str) -> String {
    let eval = js_sys::Function::new_with_args("script", "return (0, eval)(script)");
    eval.call1(&window(), &script.into()).unwrap().as_string().unwrap_or_default()
}

/// Starts a page's script, which collects the console's warnings and the URLs that are fetched.
fn start(reads: &str) {
    let manual = include_str!("../../docs/first-paint.md");
    let script = manual.split_once("<script>").unwrap().1.split_once("</script>").unwrap().0;
    run(&format!(
        "window.real = [console.warn, fetch]; window.advice = []; window.fetched = [];
        console.warn = (text) => advice.push(text);
        window.fetch = (what, how) => (fetched.push(what.url ?? what), real[1].call(window, what, how));
        {script}; {reads}"
    ));
}

/// Shows the order's notes, and returns the console's lines and how often the order was fetched.
async fn visit(site: &Site, reads: &str, token: &'static str) -> (String, String) {
    start(reads);
    let (protocol, graph) = (site.protocol(), Graph::new("Orders").property("Notes"));
    let screen = Screen::new(move || {
        view! {
            <PageScope protocol token transport=EarlyReads::new()>
                <DataGraph graph key=id(101)><PropertyComponent path="Notes" /></DataGraph>
            </PageScope>
        }
        .into_any()
    });
    screen.shows(&input(&field("Notes")), "Deliver to the rear gate.").await;
    run("[console.warn, window.fetch] = real; earlyReads = undefined");
    let advice = run("advice.filter((it) => it.includes('Orders(')).join()");
    (advice, run("String(fetched.filter((it) => it.includes('Orders(')).length)"))
}

#[test]
async fn the_line_that_the_console_gives_starts_a_read_that_the_page_takes_over() {
    run("performance.now = () => 1");
    let site = Site::new(Service::Plain).await;
    let (advice, fetches) = visit(&site, "", "secret").await;
    assert!(fetches == "1" && !advice.contains("secret"), "{advice}");
    let line = advice.split_once("early: ").unwrap().1.replace('…', "'Bearer secret'");
    assert_eq!(visit(&site, &line, "secret").await, (String::new(), "1".into()));
    // Another user's reply, a failed one and an old one are not taken.
    assert_eq!(visit(&site, &line, "other").await.1, "2");
    let failed = format!(
        "{line}; earlyReads[0].reply = Promise.resolve(new Response('', {{ status: 503 }}))"
    );
    assert_eq!(visit(&site, &failed, "secret").await.1, "2");
    run("performance.now = () => 31000");
    assert_eq!(visit(&site, &line, "secret").await.1, "2");
    run("delete performance.now");
}

#[test]
async fn no_early_reply_is_taken_after_a_write() {
    run("performance.now = () => 1");
    let site = Site::new(Service::Plain).await;
    let (protocol, graph) = (site.protocol(), Graph::new("Orders").property("Notes"));
    start("readEarly('/never-asked-for', {})");
    let screen = Screen::new(move || {
        view! {
            <PageScope protocol transport=EarlyReads::new()>
                <DataGraph graph key=id(101)><Spy /></DataGraph>
            </PageScope>
        }
        .into_any()
    });
    let screen = screen.loaded(1).await;
    assert_eq!(run("String(earlyReads.length)"), "1");
    screen.record().set("Notes", "Changed").await.unwrap();
    assert_eq!(
        run("[console.warn, window.fetch] = real; delete performance.now; typeof earlyReads"),
        "undefined"
    );
}
