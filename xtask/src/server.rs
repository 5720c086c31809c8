//! Builds and starts the reference server.

use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

use crate::environment::Environment;
use crate::process::{Process, Run};
use crate::{host, interrupt, paths};

/// The browser tests have the server's address compiled in, so a steady port saves a rebuild.
pub const TEST_PORT: u16 = 18080;

const START_TIMEOUT: Duration = Duration::from_secs(30);

pub struct Server {
    pub url: String,
    pub process: Process,
}

/// Returns the path of the binary, for a test.
pub fn build(environment: &Environment) -> Result<PathBuf> {
    host::build(environment, "reference-server")
}

/// As [`build`], but on a new machine it does not wait for the rest of the workspace.
pub fn build_alone(environment: &Environment) -> Result<PathBuf> {
    environment.cargo("build --package leptos-dataset-server --bin reference-server").run()?;
    Ok(paths::target()?.join("debug/reference-server"))
}

/// Returns once the server listens. Port 0 picks a free port.
pub fn start(binary: &Path, port: u16, flags: &[&str]) -> Result<Server> {
    let mut command = Command::new(binary);
    command.args(["--port", &port.to_string()]).args(flags).stdout(Stdio::piped());
    let mut process = Process::start(&mut command)?;

    let stdout = process.take_stdout().context("the reference server has no stdout")?;
    let (announce, announced) = mpsc::channel();
    thread::spawn(move || {
        for line in BufReader::new(stdout).lines().map_while(Result::ok) {
            match line.strip_prefix("listening on ") {
                Some(url) => drop(announce.send(url.trim().to_owned())),
                None => eprintln!("{line}"),
            }
        }
    });

    let deadline = Instant::now() + START_TIMEOUT;
    let url = interrupt::poll(|| {
        process.ensure_running()?;
        ensure!(Instant::now() < deadline, "the reference server did not print its address");
        Ok(announced.try_recv().ok())
    })?;
    Ok(Server { url, process })
}
