//! The command line.

use clap::Parser;
use clap::builder::PossibleValuesParser;

use crate::{bench, suite};

/// The project's commands. Each one installs the tools it lacks before it starts.
#[derive(Debug, Parser, PartialEq)]
#[command(bin_name = "cargo xtask")]
pub enum Task {
    /// Serve the demo and the reference server
    Demo {
        /// 0 picks a free port
        #[arg(long, default_value_t = 8080)]
        port: u16,
        /// Build the page as for a release
        #[arg(long)]
        release: bool,
    },
    /// Run every step, or the named ones
    Test {
        #[arg(value_name = "STEP", value_parser = PossibleValuesParser::new(suite::names()))]
        steps: Vec<String>,
        /// Passed on to each step's test runner
        #[arg(value_name = "FILTER", last = true)]
        filters: Vec<String>,
    },
    /// Feed generated input to every parser, or to the named ones
    Fuzz {
        #[arg(value_name = "TARGET")]
        targets: Vec<String>,
        /// How long each target runs
        #[arg(long, default_value_t = 120, value_parser = clap::value_parser!(u32).range(1..))]
        seconds: u32,
    },
    /// Compare the order screen with its peers
    Bench(bench::Options),
    /// Print the exports for plain cargo and trunk
    Env,
}

#[cfg(test)]
pub fn parse(line: &str) -> Result<Task, clap::Error> {
    Task::try_parse_from(["xtask"].into_iter().chain(line.split_whitespace()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn demo_takes_a_port_in_either_spelling() {
        assert_eq!(parse("demo").unwrap(), Task::Demo { port: 8080, release: false });
        for line in ["demo --port 9000 --release", "demo --release --port=9000"] {
            assert_eq!(parse(line).unwrap(), Task::Demo { port: 9000, release: true });
        }
    }

    #[test]
    fn words_after_the_dashes_are_filters() {
        let expected = Task::Test { steps: vec!["browser".into()], filters: vec!["-h".into()] };
        assert_eq!(parse("test browser -- -h").unwrap(), expected);
    }

    #[test]
    fn mistakes_are_refused() {
        for line in ["serve", "env now", "demo --port", "demo --port 70000", "demo --fast"] {
            assert!(parse(line).is_err(), "{line}");
        }
        // libFuzzer takes no time for no limit.
        for line in ["test slow", "fuzz --seconds 0"] {
            assert!(parse(line).is_err(), "{line}");
        }
    }
}
