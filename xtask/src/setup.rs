//! Finds the tools that a command needs, and installs the missing ones.

mod apt;
mod browsers;
mod crates;
mod debian_rust;
mod node;
mod python;
mod rust;

use anyhow::{Context, Result};

use crate::environment::Environment;
use crate::{interrupt, paths, server};

const WASM: &str = "wasm32-unknown-unknown";
const WASM_LINKER: &str = "CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER";

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Need {
    /// The wasm32-unknown-unknown target.
    Wasm,
    Rustfmt,
    Clippy,
    /// A C++ compiler.
    Cpp,
    /// Node.js and the packages in `package-lock.json`.
    NodeModules,
    /// The packages in `bench/package-lock.json`.
    BenchPeers,
    WasmOpt,
    Ruff,
    /// The outside OData servers that are written in Python.
    PythonPeers,
    Chromium,
    /// Everything to run wasm-bindgen tests in Chromium.
    ChromeDriver,
    /// Everything to run wasm-bindgen tests in Firefox.
    GeckoDriver,
    /// Everything to run wasm-bindgen tests in WebKitGTK.
    WebKitDriver,
    /// Trunk and wasm-bindgen.
    Trunk,
}

pub fn provide(needs: &[Need]) -> Result<Environment> {
    let mut needs = needs.to_vec();
    needs.sort();
    needs.dedup();

    // Commands without wasm32 use its toolchain too, or each would rebuild the other's artifacts.
    let mut environment = match rust::with_wasm()? {
        Some(environment) => environment,
        None if needs.contains(&Need::Wasm) => rust::install_wasm()?,
        None => Environment::default(),
    };
    // Whatever compiles the browser tests needs a value, even if it does not run them.
    environment.set_default("TEST_SERVER_URL", format!("http://127.0.0.1:{}", server::TEST_PORT));

    for need in needs {
        interrupt::check()?;
        meet(need, &mut environment)?;
    }
    Ok(environment)
}

fn meet(need: Need, environment: &mut Environment) -> Result<()> {
    match need {
        Need::Wasm => Ok(()),
        Need::Rustfmt => rust::component(environment, "rustfmt", "fmt"),
        Need::Clippy => rust::component(environment, "clippy", "clippy"),
        Need::Cpp => cpp(environment),
        Need::NodeModules => node::modules(environment),
        Need::BenchPeers => node::bench_peers(environment),
        Need::WasmOpt => node::wasm_opt(environment),
        Need::Ruff => python::ruff(environment),
        Need::PythonPeers => python::peers(environment),
        Need::Chromium => browsers::chromium(environment),
        Need::ChromeDriver => {
            browsers::chromedriver(environment)?;
            test_runner(environment)
        }
        Need::GeckoDriver => {
            browsers::geckodriver(environment)?;
            test_runner(environment)
        }
        Need::WebKitDriver => {
            browsers::webkit_driver(environment)?;
            test_runner(environment)
        }
        Need::Trunk => trunk(environment),
    }
}

fn cpp(environment: &Environment) -> Result<()> {
    if environment.get("CXX").is_some() || environment.find("c++").is_some() {
        return Ok(());
    }
    apt::install(environment, &["g++"]).context("libFuzzer needs a C++ compiler; install one")
}

fn test_runner(environment: &mut Environment) -> Result<()> {
    environment.set("CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUNNER", "wasm-bindgen-test-runner");
    environment.set("WASM_BINDGEN_TEST_WEBDRIVER_JSON", paths::root().join("webdriver.json"));
    // Seconds for the whole suite, not for one test.
    environment.set_default("WASM_BINDGEN_TEST_TIMEOUT", "600");
    environment.set_default("WASM_BINDGEN_TEST_DRIVER_TIMEOUT", "60");
    crates::wasm_bindgen(environment)
}

fn trunk(environment: &mut Environment) -> Result<()> {
    environment.set("TRUNK_SKIP_VERSION_CHECK", "true");
    // Trunk reads NO_COLOR as a boolean and refuses the customary `1`.
    if environment.get("NO_COLOR").is_some_and(|value| !value.is_empty()) {
        environment.set("NO_COLOR", "true");
    }
    crates::wasm_bindgen(environment)?;
    crates::trunk(environment)
}

fn announce(what: &str) {
    eprintln!("==> Installing {what}");
}

/// The first `major.minor` in the output of `--version`.
fn release(answer: &str) -> Option<(u32, u32)> {
    answer.split_whitespace().find_map(|word| {
        let mut numbers = word.trim_start_matches('v').split('.');
        Some((numbers.next()?.parse().ok()?, numbers.next()?.parse().ok()?))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn releases_are_read_as_numbers() {
        assert_eq!(release("rustc 1.100.0-nightly (ac68faa20 2026-05-25)"), Some((1, 100)));
        assert_eq!(release("v20.9.0\n"), Some((20, 9)));
        assert_eq!(release("not found"), None);
    }
}
