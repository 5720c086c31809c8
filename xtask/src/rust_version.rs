//! Holds `rust-version` to what is tested.

use anyhow::{Context, Result};

use crate::environment::Environment;
use crate::process::Run;

const CLAIMED: &str = env!("CARGO_PKG_RUST_VERSION");

/// Cargo refuses an older compiler, but a pass on a newer one says nothing about the claim.
pub fn remark(environment: &Environment) -> Result<Option<String>> {
    let answer = environment.command("rustc").arg("--version").answer();
    let answer = answer.context("rustc did not give its version")?;
    Ok((!answer.starts_with(&format!("rustc {CLAIMED}."))).then(|| {
        let used = answer.trim();
        format!("This was {used}. `cargo +{CLAIMED} xtask test` checks the oldest supported Rust.")
    }))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;
    use crate::paths;

    #[test]
    fn the_manual_names_no_other_version() {
        for page in ["README.md", "docs/getting-started.md", "docs/development.md"] {
            let text = fs::read_to_string(paths::root().join(page)).unwrap();
            let named = text.matches("Rust 1.").count();
            assert!(named > 0, "{page} names no version");
            assert_eq!(text.matches(&format!("Rust {CLAIMED}")).count(), named, "{page}");
        }
    }
}
