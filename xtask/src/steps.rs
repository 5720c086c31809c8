//! The steps of `cargo xtask test`. A new step is a row in `STEPS` and a function.

use std::fs;
use std::net::{Ipv4Addr, TcpListener};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::environment::Environment;
use crate::process::Run;
use crate::server::{self, TEST_PORT};
use crate::setup::Need::{self, *};
use crate::{host, outside, paths};

pub struct Step {
    pub name: &'static str,
    pub needs: &'static [Need],
    /// Gets the words after `--`.
    pub run: fn(&Environment, &[String]) -> Result<()>,
}

pub const STEPS: &[Step] = &[
    Step { name: "fmt", needs: &[Rustfmt], run: fmt },
    Step { name: "clippy", needs: &[Wasm, Clippy], run: clippy },
    Step { name: "eslint", needs: &[NodeModules], run: eslint },
    Step { name: "ruff", needs: &[Ruff], run: ruff },
    Step { name: "doc", needs: &[], run: doc },
    Step { name: "native", needs: &[], run: native },
    Step { name: "browser", needs: &[Wasm, ChromeDriver], run: browser },
    Step { name: "firefox", needs: &[Wasm, GeckoDriver], run: firefox },
    Step { name: "webkit", needs: &[Wasm, WebKitDriver], run: webkit },
    Step { name: "e2e", needs: &[Wasm, Trunk, NodeModules, Chromium, PythonPeers], run: e2e },
    Step { name: "modes", needs: &[Wasm, Trunk, NodeModules, Chromium], run: modes },
    Step { name: "released", needs: &[Wasm, Trunk, NodeModules, Chromium], run: released },
    Step { name: "checked", needs: &[Wasm, Trunk, NodeModules, Chromium], run: checked },
    Step { name: "example", needs: &[Wasm, Trunk, WasmOpt, NodeModules, Chromium], run: example },
    Step { name: "git", needs: &[Wasm], run: git },
];

/// What `cargo xtask test quick` runs.
pub const QUICK: &[&str] = &["fmt", "clippy", "eslint", "ruff", "native"];

/// The steps that run only when they are named.
pub const ON_REQUEST: &[&str] = &["webkit"];

const EXAMPLE: &str = "--manifest-path examples/order-form/Cargo.toml";
/// With the demo among the packages, the dependencies are those that `e2e` has built.
const WITH_DEMO: &str = "--package leptos-dataset-demo --features leptos-dataset-demo/as-in-tests";
const WASM: &str = "--target wasm32-unknown-unknown";

fn fmt(environment: &Environment, _: &[String]) -> Result<()> {
    environment.cargo("fmt --all --check").run()?;
    environment.cargo(&format!("fmt --check {EXAMPLE}")).run()
}

fn clippy(environment: &Environment, _: &[String]) -> Result<()> {
    let host_only = "--exclude leptos-dataset-server --exclude xtask --exclude fuzz --exclude leptos-dataset-cli --exclude leptos-dataset-macros";
    for scope in ["--features fuzz/driver", &format!("{WASM} {host_only}")] {
        environment
            .cargo(&format!("clippy --workspace {scope} --all-targets -- -D warnings"))
            .run()?;
    }
    Ok(())
}

fn doc(environment: &Environment, _: &[String]) -> Result<()> {
    let mut command = environment.cargo("doc --workspace --lib --no-deps");
    command.env("RUSTDOCFLAGS", "-D warnings").run()
}

fn eslint(environment: &Environment, _: &[String]) -> Result<()> {
    let mut command = environment.command(paths::root().join("node_modules/.bin/eslint"));
    // CARGO_TARGET_DIR can put generated scripts inside the checkout under any name.
    if let Ok(target) = paths::target()?.strip_prefix(paths::root()) {
        command.arg("--ignore-pattern").arg(target);
    }
    command.args(["--max-warnings", "0", "."]).run()
}

fn ruff(environment: &Environment, _: &[String]) -> Result<()> {
    let program = environment.get("RUFF").context("set-up did not find ruff")?;
    environment.command(&program).args(["check", "--no-cache"]).run()?;
    environment.command(&program).args(["format", "--check", "--no-cache"]).run()
}

fn native(environment: &Environment, filters: &[String]) -> Result<()> {
    environment.cargo("test --workspace --no-fail-fast --").args(filters).run()
}

fn browser(environment: &Environment, filters: &[String]) -> Result<()> {
    wasm_tests(environment, "CHROMEDRIVER", filters)
}

fn firefox(environment: &Environment, filters: &[String]) -> Result<()> {
    wasm_tests(environment, "GECKODRIVER", filters)
}

fn webkit(environment: &Environment, filters: &[String]) -> Result<()> {
    wasm_tests(environment, "SAFARIDRIVER", filters)
}

fn wasm_tests(environment: &Environment, driver: &str, filters: &[String]) -> Result<()> {
    let binary = server::build(environment)?;
    let is_free = TcpListener::bind((Ipv4Addr::LOCALHOST, TEST_PORT)).is_ok();
    let server = server::start(&binary, if is_free { TEST_PORT } else { 0 }, &["--test-api"])?;

    let words = format!("test --package leptos-dataset --test browser {WASM} --");
    let mut command = environment.cargo(&words);
    // WebKitGTK has no headless mode, so it gets a display of its own.
    if driver == "SAFARIDRIVER" && cfg!(target_os = "linux") {
        command = environment.command("xvfb-run");
        command
            .args(["--auto-servernum", "--server-args=-screen 0 1280x1080x24", "cargo"])
            .args(words.split(' '));
    }
    // The runner takes the first of these that is set.
    for other in ["GECKODRIVER", "SAFARIDRIVER", "CHROMEDRIVER"] {
        if other != driver {
            command.env_remove(other);
        }
    }
    command.args(filters).env("TEST_SERVER_URL", &server.url).run()
}

fn e2e(environment: &Environment, filters: &[String]) -> Result<()> {
    let files = e2e_files(filters)?;
    let dist = paths::target()?.join("e2e/dist");
    fs::create_dir_all(&dist)?;
    environment
        .command("trunk")
        .args(["build", "--features", "as-in-tests", "--dist"])
        .arg(&dist)
        .run()?;
    in_chromium(environment, &files, &dist)
}

/// The demo is the `csr` build. This renders a page under `ssr`, and takes it over under `hydrate`.
fn modes(environment: &Environment, _: &[String]) -> Result<()> {
    let program = host::build(environment, "hydration")?;
    let body = environment.command(&program).answer().with_context(|| {
        format!("the page could not be rendered; run {} to see why", program.display())
    })?;

    environment.cargo(&format!("build --package hydration --features hydrate {WASM}")).run()?;
    let shell = fs::read_to_string(paths::root().join("tests/hydration/index.html"))?;
    let page = shell.replace("<body>", &format!("<body>{body}"));
    let dist = site(environment, "hydration", &page)?;
    in_chromium(environment, &["tests/hydration/hydrate.test.mjs".into()], &dist)
}

fn released(environment: &Environment, _: &[String]) -> Result<()> {
    let targets = "--lib --bin released-order-form";
    environment.cargo(&format!("build --package released {WITH_DEMO} {targets} {WASM}")).run()?;
    let page = fs::read_to_string(paths::root().join("tests/released/order-form/index.html"))?;
    let dist = site(environment, "released-order-form", &page)?;
    in_chromium(environment, &["tests/released/order-form/saves.test.mjs".into()], &dist)
}

/// The tests run the compiler themselves, on the libraries that cargo has built.
fn checked(environment: &Environment, _: &[String]) -> Result<()> {
    let (command, folder) =
        (host::build(environment, "leptos-dataset")?, paths::target()?.join("checked"));
    let build = format!("build --package released {WITH_DEMO} --lib {WASM}");
    environment.cargo(&build).run()?;
    fs::create_dir_all(folder.join("dist"))?;
    fs::write(
        folder.join("artifacts.jsonl"),
        environment
            .cargo(&format!("{build} --message-format json"))
            .answer()
            .context("cargo did not list what it built")?,
    )?;
    fs::write(folder.join("command.txt"), command.as_os_str().as_encoded_bytes())?;
    let files =
        ["errors", "models", "command"].map(|name| format!("tests/checked/{name}.test.mjs").into());
    in_chromium(environment, &files, &folder.join("dist"))
}

fn example(environment: &Environment, _: &[String]) -> Result<()> {
    let dist = outside::from_packages(environment)?;
    in_chromium(environment, &["tests/example/order-form.test.mjs".into()], &dist)
}

fn git(environment: &Environment, _: &[String]) -> Result<()> {
    outside::from_git(environment)
}

/// Returns a folder with `page` and the wasm binary of that name.
fn site(environment: &Environment, binary: &str, page: &str) -> Result<PathBuf> {
    let target = paths::target()?;
    let dist = target.join(binary).join("dist");
    let mut bindgen = environment.command("wasm-bindgen");
    bindgen.args(["--target", "web", "--out-dir"]).arg(&dist);
    bindgen.arg(target.join(format!("wasm32-unknown-unknown/debug/{binary}.wasm"))).run()?;
    fs::write(dist.join("index.html"), page)?;
    Ok(dist)
}

/// Runs test files against the site in `dist`.
fn in_chromium(environment: &Environment, files: &[PathBuf], dist: &Path) -> Result<()> {
    let server = server::build(environment)?;
    let mut command = environment.command("node");
    command.args(["--test", "--test-concurrency=1", "--test-reporter=spec"]).args(files);
    command.env("E2E_SERVER", server).env("E2E_DIST", dist).run()
}

fn e2e_files(filters: &[String]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in
        fs::read_dir(paths::root().join("tests/e2e")).context("could not list tests/e2e")?
    {
        let entry = entry?;
        let path = format!("tests/e2e/{}", entry.file_name().display());
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_picked = |filter: &String| name.contains(filter) || path == *filter;
        if name.ends_with(".test.mjs") && (filters.is_empty() || filters.iter().any(is_picked)) {
            files.push(entry.path());
        }
    }
    ensure!(!files.is_empty(), "no file matches tests/e2e/*.test.mjs and the filters {filters:?}");
    files.sort();
    Ok(files)
}
