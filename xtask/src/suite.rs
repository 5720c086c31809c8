//! `cargo xtask test`: runs steps and reports their outcomes and times.

use std::time::Instant;

use anyhow::{Context, Result, ensure};

use crate::steps::{self, STEPS, Step};
use crate::{interrupt, setup};

pub fn run(names: &[String], filters: &[String]) -> Result<()> {
    let steps = select(names)?;
    let needs: Vec<_> = steps.iter().flat_map(|step| step.needs).copied().collect();
    let environment = setup::provide(&needs)?;

    let mut report = Vec::new();
    let mut failed = Vec::new();
    for step in steps {
        println!("\n==> {}", step.name);
        let started = Instant::now();
        let result = (step.run)(&environment, filters);
        interrupt::check()?;
        if let Err(error) = &result {
            eprintln!("error: {error:#}");
            failed.push(step.name);
        }
        let outcome = if result.is_ok() { "ok" } else { "FAILED" };
        let seconds = started.elapsed().as_secs_f64();
        report.push(format!("{:<10}{outcome:<7}{seconds:>7.1} s", step.name));
    }

    println!("\n{}", report.join("\n"));
    ensure!(failed.is_empty(), "to repeat what failed: cargo xtask test {}", failed.join(" "));
    Ok(())
}

fn select(names: &[String]) -> Result<Vec<&'static Step>> {
    if names.is_empty() {
        return Ok(STEPS.iter().collect());
    }
    let named = |name: &String| {
        let step = STEPS.iter().find(|step| step.name == name);
        step.with_context(|| format!("there is no step `{name}`; the steps are {}", steps::names()))
    };
    names.iter().map(named).collect()
}
