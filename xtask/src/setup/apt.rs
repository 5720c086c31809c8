//! Installs Debian packages, with sudo when not root.

use std::io;

use anyhow::{Context, Result, ensure};
use nix::unistd::geteuid;

use super::announce;
use crate::environment::Environment;
use crate::interrupt;

pub fn install(environment: &Environment, packages: &[&str]) -> Result<()> {
    ensure!(environment.find("apt-get").is_some(), "this system has no apt-get");
    announce(&format!("with apt-get: {}", packages.join(", ")));
    // One unreachable source fails the update, though the others may have the packages.
    if let Err(error) = as_root(environment, &["apt-get", "update"]) {
        eprintln!("warning: {error:#}");
    }
    let install = "env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends";
    let words: Vec<_> = install.split(' ').chain(packages.iter().copied()).collect();
    as_root(environment, &words)
}

/// Stays in the terminal's process group, where sudo can ask for a password.
pub fn as_root(environment: &Environment, words: &[&str]) -> Result<()> {
    interrupt::check()?;
    let line = words.join(" ");
    let mut command = if geteuid().is_root() {
        environment.command("env")
    } else {
        ensure!(environment.find("sudo").is_some(), "there is no sudo; run as root: {line}");
        eprintln!("sudo {line}");
        environment.command("sudo")
    };
    let status = command.args(words).stdout(io::stderr()).status();
    let status = status.with_context(|| format!("could not start `{line}`"))?;
    ensure!(status.success(), "`{line}` failed ({status})");
    Ok(())
}
