//! Tools that are compiled from crates and kept in the cache, one folder a version.

use std::ffi::OsStr;
use std::fs;

use anyhow::{Context, Result};

use super::announce;
use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

struct Tool<'a> {
    name: &'a str,
    version: &'a str,
    programs: &'a [&'a str],
    locked: bool,
}

pub fn trunk(environment: &mut Environment) -> Result<()> {
    Tool { name: "trunk", version: "0.21.14", programs: &["trunk"], locked: true }
        .provide(environment)
}

pub fn geckodriver(environment: &mut Environment) -> Result<()> {
    Tool { name: "geckodriver", version: "0.37.1", programs: &["geckodriver"], locked: true }
        .provide(environment)
}

pub fn wasm_bindgen(environment: &mut Environment) -> Result<()> {
    let lock = fs::read_to_string(paths::root().join("Cargo.lock"))?;
    Tool {
        name: "wasm-bindgen-cli",
        // The tool only reads modules that were built with its own version of the library.
        version: locked_version(&lock, "wasm-bindgen").context("Cargo.lock has no wasm-bindgen")?,
        programs: &["wasm-bindgen", "wasm-bindgen-test-runner"],
        // Its lock file pins versions that some registry mirrors don't serve.
        locked: false,
    }
    .provide(environment)
}

impl Tool<'_> {
    fn provide(&self, environment: &mut Environment) -> Result<()> {
        let Self { name, version, programs, locked } = *self;
        let folder = paths::cache()?.join(format!("{name}-{version}"));
        let bin = folder.join("bin");

        if !programs.iter().all(|program| self.matches(environment, bin.join(program))) {
            if programs.iter().all(|program| self.matches(environment, program)) {
                return Ok(());
            }
            announce(&format!("{name} {version} into {} (a few minutes, once)", folder.display()));
            // An unoptimized build is ready several times sooner.
            environment
                .cargo(&format!("install {name}@{version} --debug --force"))
                .args(locked.then_some("--locked"))
                .arg("--root")
                .arg(&folder)
                .env("CARGO_PROFILE_DEV_DEBUG", "0")
                .env_remove("CARGO_TARGET_DIR")
                .run_as_progress()?;
        }
        environment.prepend_path(bin);
        Ok(())
    }

    fn matches(&self, environment: &Environment, program: impl AsRef<OsStr>) -> bool {
        let answer = environment.command(program).arg("--version").answer();
        answer.is_some_and(|text| text.split_whitespace().nth(1) == Some(self.version))
    }
}

fn locked_version<'a>(lock: &'a str, package: &str) -> Option<&'a str> {
    let heading = format!("name = \"{package}\"");
    let line = lock.lines().skip_while(|line| *line != heading).nth(1)?;
    line.strip_prefix("version = \"")?.strip_suffix('"')
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_locked_version_is_that_of_the_exact_package() {
        let lock = "name = \"a-b\"\nversion = \"1.0.0\"\n\nname = \"a\"\nversion = \"0.2.3\"\n";
        assert_eq!(locked_version(lock, "a"), Some("0.2.3"));
        assert_eq!(locked_version(lock, "b"), None);
    }
}
