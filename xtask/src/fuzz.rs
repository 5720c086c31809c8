//! `cargo xtask fuzz`: builds `fuzz/` with coverage feedback, and runs its targets in turn.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use crate::environment::Environment;
use crate::process::Run;
use crate::setup::{self, Need};
use crate::{interrupt, paths};

/// What `cargo fuzz` passes, less the sanitizers: they need nightly, and there is no unsafe code.
const COVERAGE: &str = "-Cpasses=sancov-module \
    -Cllvm-args=-sanitizer-coverage-level=4 \
    -Cllvm-args=-sanitizer-coverage-inline-8bit-counters \
    -Cllvm-args=-sanitizer-coverage-pc-table \
    -Cllvm-args=-sanitizer-coverage-trace-compares";

const LIMITS: [&str; 3] = ["-max_len=16384", "-timeout=10", "-rss_limit_mb=2048"];
const REPORT: [&str; 3] = ["-verbosity=0", "-print_funcs=0", "-print_final_stats=1"];

pub fn run(picked: &[String], seconds: u32) -> Result<()> {
    let environment = setup::provide(&[Need::Cpp])?;
    let binary = build(&environment)?;
    let names = environment.command(&binary).env_remove("FUZZ_TARGET").answer();
    let names = names.context("the fuzzer did not list its targets")?;
    let mut targets: Vec<_> = names.lines().collect();
    for name in picked {
        let known = targets.join(", ");
        ensure!(targets.contains(&&**name), "there is no target `{name}`; the targets are {known}");
    }
    targets.retain(|name| picked.is_empty() || picked.iter().any(|picked| picked == name));

    let mut findings = String::new();
    for name in targets {
        println!("\n==> {name}");
        let folder = paths::target()?.join("fuzzing").join(name);
        if let Err(error) = search(&environment, &binary, name, &folder, seconds) {
            interrupt::check()?;
            eprintln!("error: {error:#}");
            let (binary, folder) = (binary.display(), folder.display());
            findings += &format!("\n  FUZZ_TARGET={name} {binary} {folder}/finding");
        }
    }
    ensure!(findings.is_empty(), "to repeat what was found:{findings}");
    Ok(())
}

fn build(environment: &Environment) -> Result<PathBuf> {
    let host = environment.command("rustc").args(["--print", "host-tuple"]).answer();
    let host = host.context("rustc did not name its host")?;
    // With a target, the flags do not reach build scripts and macros, which have no libFuzzer.
    environment
        .cargo(&format!("build --package fuzz --features link --profile fuzz --target {host}"))
        .env("RUSTFLAGS", COVERAGE)
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .run()?;
    Ok(paths::target()?.join(host.trim()).join("fuzz/fuzz"))
}

fn search(
    environment: &Environment,
    binary: &Path,
    name: &str,
    folder: &Path,
    seconds: u32,
) -> Result<()> {
    let corpus = folder.join("corpus");
    fs::create_dir_all(&corpus)?;
    let mut command = environment.command(binary);
    command.env("FUZZ_TARGET", name).env("FUZZ_SEEDS", &corpus).arg(&corpus).args(LIMITS);
    command.arg(format!("-exact_artifact_path={}", folder.join("finding").display()));
    command.arg(format!("-max_total_time={seconds}")).args(REPORT).run()
}
