//! Child processes that do not outlive the command that started them.

use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::thread;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use nix::sys::signal::{Signal, killpg};
use nix::unistd::Pid;

use crate::interrupt;

const GRACE: Duration = Duration::from_secs(3);

/// A running program. Dropping it stops the program and whatever that has started.
pub struct Process {
    child: Child,
    name: String,
}

impl Process {
    pub fn start(command: &mut Command) -> Result<Self> {
        interrupt::check()?;
        let name = describe(command);
        // Outside the terminal's process group, a read from the terminal would suspend the child.
        let child = command.process_group(0).stdin(Stdio::null()).spawn();
        Ok(Self { child: child.with_context(|| format!("could not start `{name}`"))?, name })
    }

    pub fn take_stdout(&mut self) -> Option<ChildStdout> {
        self.child.stdout.take()
    }

    pub fn ensure_running(&mut self) -> Result<()> {
        match self.child.try_wait()? {
            Some(status) => bail!("`{}` stopped ({status})", self.name),
            None => Ok(()),
        }
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let group = Pid::from_raw(self.child.id().cast_signed());
        if killpg(group, Signal::SIGTERM).is_ok() {
            let deadline = Instant::now() + GRACE;
            while matches!(self.child.try_wait(), Ok(None)) && Instant::now() < deadline {
                thread::sleep(Duration::from_millis(20));
            }
            killpg(group, Signal::SIGKILL).ok();
        }
        self.child.wait().ok();
    }
}

pub trait Run {
    /// Runs to the end, and fails unless the program succeeds.
    fn run(&mut self) -> Result<()>;

    /// Like `run`, with all output on stderr, because the stdout of `cargo xtask env` is evaluated.
    fn run_as_progress(&mut self) -> Result<()>;

    /// The program's stdout, if it exists and succeeds.
    fn answer(&mut self) -> Option<String>;
}

impl Run for Command {
    fn run(&mut self) -> Result<()> {
        let mut process = Process::start(self)?;
        let status = interrupt::poll(|| Ok(process.child.try_wait()?))?;
        ensure!(status.success(), "`{}` failed ({status})", process.name);
        Ok(())
    }

    fn run_as_progress(&mut self) -> Result<()> {
        self.stdout(io::stderr()).run()
    }

    fn answer(&mut self) -> Option<String> {
        let output = self.stdin(Stdio::null()).output().ok()?;
        output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into_owned())
    }
}

fn describe(command: &Command) -> String {
    let program = Path::new(command.get_program()).file_name().unwrap_or_default();
    let words = [program].into_iter().chain(command.get_args());
    words.map(|word| word.to_string_lossy()).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use std::io::{BufRead, BufReader};

    use super::*;

    #[test]
    fn a_failure_names_the_command() {
        let error = Command::new("sh").args(["-c", "exit 3"]).run().unwrap_err();
        assert_eq!(error.to_string(), "`sh -c exit 3` failed (exit status: 3)");
    }

    #[test]
    fn dropping_a_process_stops_its_children() {
        let script = "(echo started; sleep 5; echo survived) & wait";
        let mut process =
            Process::start(Command::new("sh").args(["-c", script]).stdout(Stdio::piped())).unwrap();
        let mut lines = BufReader::new(process.take_stdout().unwrap()).lines();
        assert_eq!(lines.next().unwrap().unwrap(), "started");
        drop(process);
        assert!(lines.next().is_none());
    }
}
