//! The command line.

use anyhow::{Context, Result, bail};

use crate::{bench, steps};

#[derive(Debug, PartialEq)]
pub enum Task {
    Demo { port: u16, release: bool },
    Test { steps: Vec<String>, filters: Vec<String> },
    Bench(bench::Options),
    Env,
    Help,
}

pub fn usage() -> String {
    format!(
        "\
Usage:
  cargo xtask demo [--port 8080] [--release]  Serve the demo and the reference server
  cargo xtask test [STEP...] [-- FILTER...]   Run every step, or the named ones
  cargo xtask bench [--only A,B] [--measures A,B] [--rounds 3]
                                              Compare the order screen with its peers
  cargo xtask env                             Print the exports for plain cargo and trunk

Steps: {}",
        steps::names()
    )
}

impl Task {
    pub fn parse(words: impl IntoIterator<Item = String>) -> Result<Self> {
        let words: Vec<String> = words.into_iter().collect();
        let mut own_words = words.iter().take_while(|word| *word != "--");
        if own_words.any(|word| word == "--help" || word == "-h") {
            return Ok(Self::Help);
        }
        let mut words = words.into_iter();
        match words.next().as_deref() {
            None | Some("help") => Ok(Self::Help),
            Some("demo") => Self::parse_demo(words),
            Some("test") => Ok(Self::Test {
                steps: words.by_ref().take_while(|word| word != "--").collect(),
                filters: words.collect(),
            }),
            Some("bench") => bench::Options::parse(words).map(Self::Bench),
            Some("env") if words.len() == 0 => Ok(Self::Env),
            Some("env") => bail!("`env` takes no arguments"),
            Some(other) => bail!("there is no command `{other}`\n\n{}", usage()),
        }
    }

    fn parse_demo(mut words: impl Iterator<Item = String>) -> Result<Self> {
        let (mut port, mut release) = (8080, false);
        while let Some(word) = words.next() {
            if word == "--release" {
                release = true;
            } else if word == "--port" {
                port = parse_port(&words.next().unwrap_or_default())?;
            } else if let Some(text) = word.strip_prefix("--port=") {
                port = parse_port(text)?;
            } else {
                bail!("`demo` has no option `{word}`\n\n{}", usage());
            }
        }
        Ok(Self::Demo { port, release })
    }
}

fn parse_port(text: &str) -> Result<u16> {
    text.parse().ok().with_context(|| format!("--port takes a number up to 65535, not `{text}`"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(line: &str) -> Result<Task> {
        Task::parse(line.split_whitespace().map(String::from))
    }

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
    }
}
