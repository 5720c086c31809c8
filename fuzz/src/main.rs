//! Hands the target that `FUZZ_TARGET` names to libFuzzer, after putting its seeds into the folder
//! `FUZZ_SEEDS`. With no target, prints their names.

#![no_main]

use std::{env, fs, path::Path, process, sync::LazyLock};

use fuzz::{TARGETS, Target};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// What one input may allocate at once: this much, and [`BYTES_PER_BYTE`] for its length.
const BASE_BYTES: usize = 8 << 20;
const BYTES_PER_BYTE: usize = 1_000;

static TARGET: LazyLock<&Target> = LazyLock::new(|| {
    let name = env::var("FUZZ_TARGET").unwrap_or_default();
    TARGETS.iter().find(|target| target.name == name).unwrap_or_else(|| {
        TARGETS.iter().for_each(|target| println!("{}", target.name));
        process::exit(0)
    })
});

fn sow() {
    let seeds = (TARGET.seeds)();
    let Some(folder) = env::var_os("FUZZ_SEEDS") else { return };
    for (at, seed) in seeds.iter().enumerate() {
        fs::write(Path::new(&folder).join(format!("seed-{at}")), seed).unwrap();
    }
}

libfuzzer_sys::fuzz_target!(init: sow(), |bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    (TARGET.check)(&text);
    let used = HEAP.peak_usage().saturating_sub(before);
    let allowed = BASE_BYTES + BYTES_PER_BYTE * text.len();
    assert!(used <= allowed, "{} bytes of input took {used} bytes of memory", text.len());
});
