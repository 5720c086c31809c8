//! The project's commands. Each one installs the tools it lacks before it starts.

#[cfg(not(unix))]
compile_error!("`cargo xtask` needs Linux or macOS. On Windows, run it in WSL.");

mod arguments;
mod bench;
mod demo;
mod environment;
mod interrupt;
mod outside;
mod paths;
mod process;
mod server;
mod setup;
mod steps;
mod suite;

use std::process::ExitCode;

use anyhow::Result;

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
    match Task::parse(std::env::args().skip(1))? {
        Task::Demo { port, release } => demo::run(port, release),
        Task::Test { steps, filters } => suite::run(&steps, &filters),
        Task::Bench(options) => bench::run(&options),
        Task::Env => print_exports(),
        Task::Help => {
            println!("{}", arguments::usage());
            Ok(())
        }
    }
}

fn print_exports() -> Result<()> {
    let needs = [Need::Wasm, Need::Trunk, Need::WasmOpt, Need::ChromeDriver];
    print!("{}", setup::provide(&needs)?.exports());
    Ok(())
}
