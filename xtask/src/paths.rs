//! Where the checkout, its build output and the installed tools are.

use std::env;
use std::path::PathBuf;

use anyhow::{Context, Result};

pub fn root() -> PathBuf {
    // Checkouts that share a target folder share this binary, so the run-time value comes first.
    let mut folder: PathBuf =
        env::var_os("CARGO_MANIFEST_DIR").unwrap_or(env!("CARGO_MANIFEST_DIR").into()).into();
    folder.pop();
    folder
}

/// Cargo's target folder, however it was configured: this binary is `<target>/<profile>/xtask`.
pub fn target() -> Result<PathBuf> {
    let binary = env::current_exe().context("could not locate the xtask binary")?;
    Ok(binary.ancestors().nth(2).context("xtask is outside a target folder")?.into())
}

pub fn cache() -> Result<PathBuf> {
    let base = env::var_os("XDG_CACHE_HOME")
        .map(PathBuf::from)
        .filter(|folder| folder.is_absolute())
        .or_else(|| Some(env::home_dir()?.join(".cache")))
        .context("there is no folder to keep tools in: set HOME or XDG_CACHE_HOME")?;
    Ok(base.join("leptos-dataset"))
}
