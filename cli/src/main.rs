//! Pulls a service's metadata for `service!`, and checks that the service still fits the copy.

mod copy;
mod service;
mod trim;

use std::{path::PathBuf, process::ExitCode};

use anyhow::{Context, Result};
use clap::{Args, Parser, builder::PossibleValuesParser};
use leptos_dataset_core::compiled::Source;

use self::service::Service;

/// Keeps a copy of an OData service's metadata, for leptos-dataset's checked paths.
///
/// A bearer token is taken from the environment variable ODATA_TOKEN.
#[derive(Parser)]
#[command(name = "leptos-dataset", version)]
enum Command {
    /// Writes the copy.
    Pull {
        #[command(flatten)]
        place: Place,
        /// The entity sets to keep, with their rows and the sets that they refer to. With none, all are kept.
        sets: Vec<String>,
    },
    /// Fails if the service no longer fits the copy, and names each difference.
    Check {
        #[command(flatten)]
        place: Place,
    },
}

#[derive(Args)]
struct Place {
    /// The protocol, or the product.
    #[arg(value_parser = PossibleValuesParser::new(Source::NAMES))]
    protocol: String,
    /// The service root, such as https://example.com/api/domain/odata.
    root: String,
    /// The copy: a folder for erpnet, and otherwise a CSDL file.
    copy: PathBuf,
}

impl Place {
    fn service(&self) -> Result<Service> {
        Service::new(
            Source::named(&self.protocol).context("there is no such protocol")?,
            &self.root,
        )
    }
}

fn run(command: Command) -> Result<ExitCode> {
    match command {
        Command::Pull { place, sets } => {
            let count = copy::pull(&place.service()?, &place.copy, &sets)?;
            println!("Wrote {}. Entity sets: {count}", place.copy.display());
        }
        Command::Check { place } => {
            let differences = copy::check(&place.service()?, &place.copy)?;
            if !differences.is_empty() {
                println!("The service no longer fits {}:", place.copy.display());
                differences.iter().for_each(|difference| println!("  {difference}"));
                return Ok(ExitCode::FAILURE);
            }
            println!("The service fits {}.", place.copy.display());
        }
    }
    Ok(ExitCode::SUCCESS)
}

fn main() -> ExitCode {
    run(Command::parse()).unwrap_or_else(|error| {
        eprintln!("error: {error:#}");
        ExitCode::from(2)
    })
}
