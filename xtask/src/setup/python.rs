//! Packages from PyPI, each set in a virtual environment of its own in the cache.

use std::fs;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};

use super::{announce, apt, release};
use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

const OLDEST_PYTHON: (u32, u32) = (3, 10);
const RUFF: &str = "0.17.5";
const PEERS: &str = "tests/odata-peer/python/requirements.txt";

/// Sets `RUFF`. The environment's `bin` stays off `PATH`, where it would hide the user's Python.
pub fn ruff(environment: &mut Environment) -> Result<()> {
    let answer = environment.command("ruff").arg("--version").answer().unwrap_or_default();
    let program = match answer.split_whitespace().nth(1) {
        Some(RUFF) => "ruff".into(),
        _ => install(environment, &[&format!("ruff=={RUFF}")])?.join("ruff"),
    };
    environment.set("RUFF", program);
    Ok(())
}

/// Sets `PEERS_PYTHON`, the interpreter that has the outside OData servers.
pub fn peers(environment: &mut Environment) -> Result<()> {
    let pins = fs::read_to_string(paths::root().join(PEERS))
        .with_context(|| format!("could not read {PEERS}"))?;
    let bin = install(environment, &pins.split_whitespace().collect::<Vec<_>>())?;
    environment.set("PEERS_PYTHON", bin.join("python"));
    Ok(())
}

/// Returns the folder of programs. Other pins get another folder.
fn install(environment: &Environment, pins: &[&str]) -> Result<PathBuf> {
    let folder = paths::cache()?.join(folder_name(pins));
    let (bin, finished) = (folder.join("bin"), folder.join("installed"));
    // The environment links to an interpreter, which an upgrade may have taken away.
    let python = || environment.command(bin.join("python"));
    if finished.exists() && python().arg("--version").answer().is_some() {
        return Ok(bin);
    }
    runtime(environment)?;
    announce(&format!("{} into {}", pins.join(", "), folder.display()));
    let mut create = environment.command("python3");
    create.args(["-m", "venv", "--clear"]).arg(&folder).run_as_progress()?;
    let pip = "-m pip install --disable-pip-version-check --no-input --only-binary=:all:";
    python().args(pip.split(' ')).args(pins).run_as_progress()?;
    fs::write(finished, "")?;
    Ok(bin)
}

fn folder_name(pins: &[&str]) -> String {
    pins.join("-").replace("==", "-")
}

fn runtime(environment: &Environment) -> Result<()> {
    let (major, minor) = OLDEST_PYTHON;
    let advice = format!("install Python {major}.{minor} or later, with venv, as python3 on PATH");
    // Debian's python3 has `venv`, but not the `ensurepip` that it needs.
    if environment.command("python3").args(["-c", "import ensurepip, venv"]).answer().is_none() {
        apt::install(environment, &["python3", "python3-venv"]).context(advice.clone())?;
    }
    let answer = environment.command("python3").arg("--version").answer().unwrap_or_default();
    ensure!(release(&answer) >= Some(OLDEST_PYTHON), "{} is too old; {advice}", answer.trim());
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_folder_is_named_after_every_pin() {
        assert_eq!(folder_name(&["a==1.0", "b-c==2"]), "a-1.0-b-c-2");
    }
}
