//! Node.js and the npm packages.

use std::fs;

use anyhow::{Context, Result, ensure};

use super::{announce, apt, release};
use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

const OLDEST_NODE: (u32, u32) = (20, 19);
const BINARYEN: &str = "132";

pub fn modules(environment: &Environment) -> Result<()> {
    install(environment, "")
}

pub fn bench_peers(environment: &Environment) -> Result<()> {
    install(environment, "bench/")
}

/// `folder` is relative to the checkout, and is empty or ends with a slash.
fn install(environment: &Environment, folder: &str) -> Result<()> {
    runtime(environment)?;
    let root = paths::root().join(folder);
    let lock = fs::read(root.join("package-lock.json"))
        .with_context(|| format!("could not read {folder}package-lock.json"))?;
    let installed = root.join("node_modules/.installed-lock.json");
    if fs::read(&installed).is_ok_and(|installed| installed == lock) {
        return Ok(());
    }
    announce(&format!("the packages in {folder}package-lock.json into {folder}node_modules"));
    let arguments = ["ci", "--ignore-scripts", "--include=dev", "--no-audit", "--no-fund"];
    environment.command("npm").args(arguments).current_dir(root).run_as_progress()?;
    Ok(fs::write(installed, lock)?)
}

pub fn wasm_opt(environment: &mut Environment) -> Result<()> {
    let bin = paths::root().join("node_modules/.bin");
    let is_own = environment.find("wasm-opt").is_some_and(|path| path.starts_with(&bin));
    let answer = environment.command("wasm-opt").arg("--version").answer().unwrap_or_default();
    if is_own || answer.split_whitespace().nth(2) != Some(BINARYEN) {
        modules(environment)?;
        environment.prepend_path(bin);
    }
    Ok(())
}

fn runtime(environment: &Environment) -> Result<()> {
    let (major, minor) = OLDEST_NODE;
    let advice = format!("install Node.js {major}.{minor} or later, with npm, and put it on PATH");
    let missing: Vec<_> = [("node", "nodejs"), ("npm", "npm")]
        .into_iter()
        .filter_map(|(program, package)| environment.find(program).is_none().then_some(package))
        .collect();
    if !missing.is_empty() {
        apt::install(environment, &missing).context(advice.clone())?;
    }
    let answer = environment.command("node").arg("--version").answer().unwrap_or_default();
    ensure!(release(&answer) >= Some(OLDEST_NODE), "node {} is too old; {advice}", answer.trim());
    Ok(())
}
