//! One file for each parser.

mod csdl;
mod erpnet;
mod journal;
mod json;
mod literals;
mod paste;
mod typed;

pub struct Target {
    pub name: &'static str,
    /// Panics on a finding.
    pub check: fn(&str),
    /// The inputs that the search starts from.
    pub seeds: fn() -> Vec<String>,
}

macro_rules! targets {
    ($($name:ident,)*) => {
        pub const TARGETS: &[Target] =
            &[$(Target { name: stringify!($name), check: $name::check, seeds: $name::seeds }),*];
    };
}

targets! {
    csdl,
    erpnet,
    journal,
    json,
    literals,
    paste,
    typed,
}

#[test]
fn every_seed_passes_its_check() {
    for target in TARGETS {
        for seed in (target.seeds)() {
            eprintln!("--- {}: {seed}", target.name);
            (target.check)(&seed);
        }
    }
}
