//! `cargo xtask bench`: provides the tools and a reference server for the driver in `bench/`.

use anyhow::Result;
use clap::Args;

use crate::process::Run;
use crate::setup::{self, Need};
use crate::{paths, server};

/// How the name of each contender that is built with Trunk begins.
const OURS: &str = "ours";

// The driver knows the contenders and measures, so it is the one to check their names.
#[derive(Args, Debug, PartialEq)]
pub struct Options {
    /// The contenders to run
    #[arg(long, value_name = "A,B")]
    only: Option<String>,
    /// The measures to take
    #[arg(long, value_name = "A,B")]
    measures: Option<String>,
    /// How many times to take each
    #[arg(long)]
    rounds: Option<String>,
}

impl Options {
    fn needs(&self) -> Vec<Need> {
        let picks = |is_wanted: fn(&str) -> bool| {
            self.only.as_ref().is_none_or(|names| names.split(',').any(is_wanted))
        };
        let mut needs = vec![Need::NodeModules, Need::Chromium];
        if picks(|name| name.starts_with(OURS)) {
            needs.extend([Need::Wasm, Need::Trunk, Need::WasmOpt]);
        }
        needs.extend(picks(|name| !name.starts_with(OURS)).then_some(Need::BenchPeers));
        needs
    }
}

pub fn run(options: &Options) -> Result<()> {
    let environment = setup::provide(&options.needs())?;
    // A release build, because the server's time is part of each cold load.
    environment.cargo("build --release --package leptos-dataset-server").run()?;
    let target = paths::target()?;
    let server = server::start(&target.join("release/reference-server"), 0, &["--test-api"])?;

    let mut command = environment.command("node");
    command.args(["bench/driver/main.js", "--server", &server.url, "--target"]).arg(&target);
    let Options { only, measures, rounds } = options;
    for (name, value) in [("only", only), ("measures", measures), ("rounds", rounds)] {
        command.args(value.as_ref().map(|value| format!("--{name}={value}")));
    }
    // The Trunk apps are outside the workspace, and would each fill a target folder of their own.
    command.env("CARGO_TARGET_DIR", target).run()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arguments::{self, Task};

    fn parse(line: &str) -> Result<Options> {
        let Task::Bench(options) = arguments::parse(&format!("bench {line}"))? else { panic!() };
        Ok(options)
    }

    #[test]
    fn only_the_picked_contenders_need_their_tools() {
        for (line, trunk, peers) in [
            ("--rounds 2", true, true),
            ("--only ours", true, false),
            ("--only ours-whole,ours-sap", true, false),
            ("--only=react,floor", false, true),
            ("--measures edit --only floor,ours", true, true),
        ] {
            let needs = parse(line).unwrap().needs();
            let found = (needs.contains(&Need::Trunk), needs.contains(&Need::BenchPeers));
            assert_eq!(found, (trunk, peers), "{line}");
        }
    }

    #[test]
    fn mistakes_are_refused() {
        for line in ["react", "--fast", "--only", "--only --rounds", "--only a --only b"] {
            assert!(parse(line).is_err(), "{line}");
        }
    }
}
