//! `cargo xtask bench`: provides the tools and a reference server for the driver in `bench/`.

use anyhow::{Context, Result, bail, ensure};

use crate::process::Run;
use crate::setup::{self, Need};
use crate::{paths, server};

const OURS: &str = "ours";

/// The driver knows the contenders and measures, so it is the one to check their names.
#[derive(Debug, Default, PartialEq)]
pub struct Options {
    only: Option<String>,
    measures: Option<String>,
    rounds: Option<String>,
}

impl Options {
    pub fn parse(mut words: impl Iterator<Item = String>) -> Result<Self> {
        let mut options = Self::default();
        while let Some(word) = words.next() {
            let (name, attached) = match word.split_once('=') {
                Some((name, value)) => (name, Some(value.to_owned())),
                None => (word.as_str(), None),
            };
            let slot = match name {
                "--only" => &mut options.only,
                "--measures" => &mut options.measures,
                "--rounds" => &mut options.rounds,
                _ => bail!("`bench` has no option `{name}`; see `cargo xtask help`"),
            };
            let value = attached.or_else(|| words.next()).filter(|it| !it.starts_with("--"));
            let value = value.with_context(|| format!("{name} needs a value"))?;
            ensure!(slot.replace(value).is_none(), "{name} is given twice");
        }
        Ok(options)
    }

    fn needs(&self) -> Vec<Need> {
        let picks = |is_wanted: fn(&str) -> bool| {
            self.only.as_ref().is_none_or(|names| names.split(',').any(is_wanted))
        };
        let mut needs = vec![Need::NodeModules, Need::Chromium];
        if picks(|name| name == OURS) {
            needs.extend([Need::Wasm, Need::Trunk, Need::WasmOpt]);
        }
        needs.extend(picks(|name| name != OURS).then_some(Need::BenchPeers));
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

    fn parse(line: &str) -> Result<Options> {
        Options::parse(line.split_whitespace().map(String::from))
    }

    #[test]
    fn only_the_picked_contenders_need_their_tools() {
        for (line, trunk, peers) in [
            ("--rounds 2", true, true),
            ("--only ours", true, false),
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
