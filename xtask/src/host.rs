//! Builds a program for the host from the same artifacts as `cargo test --workspace`.

use std::path::PathBuf;

use anyhow::Result;

use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

/// Returns the path of the binary.
pub fn build(environment: &Environment, name: &str) -> Result<PathBuf> {
    // Cargo picks the dependencies' features by the packages and by whether any test is among the
    // targets. `browser` is an empty one on the host.
    environment.cargo("build --workspace --test browser --bin").arg(name).run()?;
    Ok(paths::target()?.join("debug").join(name))
}
