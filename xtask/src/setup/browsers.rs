//! Browsers and their WebDriver servers.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use super::{apt, crates};
use crate::environment::Environment;

pub fn chromium(environment: &mut Environment) -> Result<()> {
    let programs = [
        "chromium",
        "chromium-browser",
        "google-chrome",
        "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    ];
    let path = match chosen(environment, "CHROMIUM")? {
        Some(path) => path,
        None => find_or_install(environment, &programs, "chromium")?,
    };
    environment.set("CHROMIUM", path);
    Ok(())
}

pub fn chromedriver(environment: &mut Environment) -> Result<()> {
    chromium(environment)?;
    let path = match chosen(environment, "CHROMEDRIVER")? {
        Some(path) => path,
        None => find_or_install(environment, &["chromedriver"], "chromium-driver")?,
    };
    environment.set("CHROMEDRIVER", path);
    Ok(())
}

pub fn geckodriver(environment: &mut Environment) -> Result<()> {
    if !Path::new("/Applications/Firefox.app").exists() {
        find_or_install(environment, &["firefox"], "firefox-esr")?;
    }
    let path = match chosen(environment, "GECKODRIVER")? {
        Some(path) => path,
        None => {
            crates::geckodriver(environment)?;
            environment.find("geckodriver").context("geckodriver is not on PATH")?
        }
    };
    environment.set("GECKODRIVER", path);
    Ok(())
}

/// The test runner speaks to it as to Safari's driver.
pub fn webkit_driver(environment: &mut Environment) -> Result<()> {
    if cfg!(target_os = "linux") {
        find_or_install(environment, &["xvfb-run"], "xvfb")?;
        find_or_install(environment, &["xauth"], "xauth")?;
    }
    let path = match chosen(environment, "SAFARIDRIVER")? {
        Some(path) => path,
        None => find_or_install(environment, &["WebKitWebDriver"], "webkit2gtk-driver")?,
    };
    environment.set("SAFARIDRIVER", path);
    Ok(())
}

/// The program that the user named in `variable`.
fn chosen(environment: &Environment, variable: &str) -> Result<Option<PathBuf>> {
    let Some(value) = environment.get(variable).filter(|value| !value.is_empty()) else {
        return Ok(None);
    };
    let value = value.to_string_lossy();
    let path = environment.find(&value);
    path.map(Some).with_context(|| format!("{variable} is `{value}`, which is not a program"))
}

fn find_or_install(environment: &Environment, programs: &[&str], package: &str) -> Result<PathBuf> {
    let find = || programs.iter().find_map(|program| environment.find(program));
    let advice = || format!("{} is missing; install it and put it on PATH", programs[0]);
    if find().is_none() {
        apt::install(environment, &[package]).with_context(advice)?;
    }
    find().with_context(advice)
}
