//! What set-up adds to the user's environment, applied to commands or printed for a shell.

use std::collections::BTreeMap;
use std::env;
use std::ffi::{OsStr, OsString};
use std::os::unix::fs::PermissionsExt;
use std::path::{self, PathBuf};
use std::process::Command;

use crate::paths;

#[derive(Clone, Default)]
pub struct Environment {
    folders: Vec<PathBuf>,
    variables: BTreeMap<&'static str, OsString>,
}

impl Environment {
    pub fn prepend_path(&mut self, folder: PathBuf) {
        self.folders.retain(|known| *known != folder);
        self.folders.insert(0, folder);
    }

    pub fn set(&mut self, name: &'static str, value: impl Into<OsString>) {
        self.variables.insert(name, value.into());
    }

    /// Sets the variable to the user's own value, or else to `value`.
    pub fn set_default(&mut self, name: &'static str, value: impl Into<OsString>) {
        self.set(name, env::var_os(name).unwrap_or(value.into()));
    }

    pub fn get(&self, name: &str) -> Option<OsString> {
        self.variables.get(name).cloned().or_else(|| env::var_os(name))
    }

    /// Looks a program up as a shell would, by name or by path.
    pub fn find(&self, program: &str) -> Option<PathBuf> {
        let candidates = if program.contains('/') {
            vec![path::absolute(program).ok()?]
        } else {
            env::split_paths(&self.path()).map(|folder| folder.join(program)).collect()
        };
        candidates.into_iter().find(|file| {
            file.metadata().is_ok_and(|it| it.is_file() && it.permissions().mode() & 0o111 != 0)
        })
    }

    /// A command that runs in the checkout's root.
    pub fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        // `cargo run` describes xtask in these. Passed on, they would lead tools back to the cargo
        // that built xtask, and rerun build scripts that watch them.
        for (name, _) in env::vars_os() {
            let text = name.to_string_lossy();
            if text == "CARGO"
                || text.starts_with("CARGO_PKG_")
                || text.starts_with("CARGO_MANIFEST_")
            {
                command.env_remove(name);
            }
        }
        // A relative value would mean another folder once the working directory changes.
        if let Some(Ok(folder)) = env::var_os("CARGO_TARGET_DIR").map(path::absolute) {
            command.env("CARGO_TARGET_DIR", folder);
        }
        command.current_dir(paths::root()).env("PATH", self.path()).envs(&self.variables);
        command
    }

    /// A cargo command from arguments separated by spaces.
    pub fn cargo(&self, arguments: &str) -> Command {
        let mut command = self.command("cargo");
        command.args(arguments.split_whitespace());
        command
    }

    pub fn exports(&self) -> String {
        let mut script = String::new();
        if !self.folders.is_empty() {
            let folders: Vec<_> = self.folders.iter().map(|it| quote(it.as_os_str())).collect();
            script += &format!("export PATH={}:\"$PATH\"\n", folders.join(":"));
        }
        for (name, value) in &self.variables {
            script += &format!("export {name}={}\n", quote(value));
        }
        script
    }

    fn path(&self) -> OsString {
        let mut path = OsString::new();
        for folder in &self.folders {
            path.push(folder);
            path.push(":");
        }
        path.push(env::var_os("PATH").unwrap_or_default());
        path
    }
}

fn quote(value: &OsStr) -> String {
    format!("'{}'", value.to_string_lossy().replace('\'', r"'\''"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::process::Run;

    #[test]
    fn a_shell_reads_the_exports_back_unchanged() {
        let mut environment = Environment::default();
        environment.prepend_path("/second".into());
        environment.prepend_path("/Ann's tools".into());
        environment.set("GREETING", "it's $HOME");

        let script = format!("PATH=/bin\n{}echo \"$PATH|$GREETING\"", environment.exports());
        let echoed = Command::new("sh").args(["-c", &script]).answer().unwrap();
        assert_eq!(echoed, "/Ann's tools:/second:/bin|it's $HOME\n");
    }
}
