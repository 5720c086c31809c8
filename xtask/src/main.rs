//! The project's commands. Each one installs the tools it lacks before it starts.

#[cfg(not(unix))]
compile_error!("`cargo xtask` needs Linux or macOS. On Windows, run it in WSL.");

mod arguments;
mod bench;
mod demo;
mod environment;
mod fuzz;
mod host;
mod interrupt;
mod outside;
mod paths;
mod process;
mod rust_version;
mod server;
mod setup;
mod steps;
mod suite;

use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use arguments::Task;
use setup::Need;

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(_) if interrupt::requested() => ExitCode::from(130),
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<()> {
    interrupt::listen()?;
    match Task::parse() {
        Task::Demo { port, release } => demo::run(port, release),
        Task::Test { steps, filters } => suite::run(&steps, &filters),
        Task::Fuzz { targets, seconds } => fuzz::run(&targets, seconds),
        Task::Bench(options) => bench::run(&options),
        Task::Env => print_exports(),
    }
}

fn print_exports() -> Result<()> {
    let needs = [Need::Wasm, Need::Trunk, Need::WasmOpt, Need::ChromeDriver, Need::PythonPeers];
    print!("{}", setup::provide(&needs)?.exports());
    Ok(())
}
