//! `cargo xtask test`: runs steps and reports their outcomes and times.

use std::time::Instant;

use anyhow::{Result, ensure};

use crate::steps::{ON_REQUEST, QUICK, STEPS, Step};
use crate::{interrupt, rust_version, setup};

pub fn run(names: &[String], filters: &[String]) -> Result<()> {
    let steps = select(names);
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
    if let Some(remark) = rust_version::remark(&environment)? {
        println!("{remark}");
    }
    ensure!(failed.is_empty(), "to repeat what failed: cargo xtask test {}", failed.join(" "));
    Ok(())
}

/// What may follow `cargo xtask test`.
pub fn names() -> impl Iterator<Item = &'static str> {
    STEPS.iter().map(|step| step.name).chain(["quick"])
}

fn select(names: &[String]) -> Vec<&'static Step> {
    if names.is_empty() {
        return STEPS.iter().filter(|step| !ON_REQUEST.contains(&step.name)).collect();
    }
    let named = |name: &String| {
        let is_meant =
            |step: &&Step| step.name == name || (name == "quick" && QUICK.contains(&step.name));
        STEPS.iter().filter(is_meant).collect::<Vec<_>>()
    };
    names.iter().flat_map(named).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quick_stands_for_its_steps_beside_others() {
        let steps = select(&["quick".into(), "e2e".into()]);
        let names: Vec<_> = steps.iter().map(|step| step.name).collect();
        assert_eq!(names, [QUICK, &["e2e"]].concat());
    }
}
