//! Chooses the Rust toolchain: one that can link for wasm32, wherever there is one.

use std::{fs, process};

use anyhow::{Context, Result, ensure};

use super::{WASM, WASM_LINKER, announce, debian_rust};
use crate::environment::Environment;
use crate::process::Run;
use crate::{interrupt, paths};

/// A toolchain that works without installing anything.
pub fn with_wasm() -> Result<Option<Environment>> {
    let own = Environment::default();
    // In a shell that has taken the exports, `cargo xtask env` should still print all of them.
    if !debian_rust::is_selected(&own) && links_wasm(&own)? {
        return Ok(Some(own));
    }
    match debian_rust::select()? {
        Some(debian) if links_wasm(&debian)? => Ok(Some(debian)),
        _ => Ok(None),
    }
}

pub fn install_wasm() -> Result<Environment> {
    let own = Environment::default();
    if own.find("rustup").is_some() {
        announce(&format!("the {WASM} target with rustup"));
        match own.command("rustup").args(["target", "add", WASM]).run_as_progress() {
            Ok(()) if links_wasm(&own)? => return Ok(own),
            Ok(()) => eprintln!("warning: the rustc on PATH still can't link for {WASM}"),
            Err(error) => {
                interrupt::check()?;
                eprintln!("warning: {error:#}");
            }
        }
    }
    let debian = debian_rust::install().with_context(|| {
        format!("Rust has no {WASM} target; add it with rustup or your package manager")
    })?;
    ensure!(links_wasm(&debian)?, "Debian's Rust is installed but can't link for {WASM}");
    Ok(debian)
}

pub fn component(environment: &Environment, name: &str, subcommand: &str) -> Result<()> {
    if environment.cargo(subcommand).arg("--version").answer().is_some() {
        return Ok(());
    }
    announce(&format!("{name} with rustup"));
    let added = environment.command("rustup").args(["component", "add", name]).run_as_progress();
    added.with_context(|| format!("`cargo {subcommand}` is missing; install {name}"))
}

/// Links an empty test program, which takes the linker, `std` and `test` of the same compiler.
fn links_wasm(environment: &Environment) -> Result<bool> {
    let folder = paths::target()?.join(format!("wasm-probe-{}", process::id()));
    fs::create_dir_all(&folder)?;
    let mut command = environment.command("rustc");
    command.args(["-", "--test", "--target", WASM, "--out-dir"]).arg(&folder);
    if let Some(linker) = environment.get(WASM_LINKER) {
        command.arg(format!("-Clinker={}", linker.display()));
    }
    let linked = command.answer().is_some();
    fs::remove_dir_all(&folder)?;
    interrupt::check()?;
    Ok(linked)
}
