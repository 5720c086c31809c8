//! The toolchain of last resort, for machines where rustup can't download a target: Debian's
//! compiler, with a wasm32 standard library compiled from Debian's sources.

use std::fs;
use std::io::ErrorKind;
use std::os::unix::fs::symlink;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use super::{WASM, WASM_LINKER, announce, apt, release};
use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

const RUSTC: &str = "/usr/bin/rustc";
const SOURCES: &str = "/usr/lib/rustlib/src/rust/library";
const PACKAGES: &[&str] =
    &["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web"];
const PROGRAMS: &[&str] =
    &["cargo", "cargo-clippy", "cargo-fmt", "clippy-driver", "rustc", "rustdoc", "rustfmt"];

pub fn is_selected(environment: &Environment) -> bool {
    environment.find("rustc").is_some_and(|rustc| links().is_ok_and(|it| rustc.starts_with(it)))
}

/// An environment with Debian's toolchain first on PATH, if a recent enough one is installed.
pub fn select() -> Result<Option<Environment>> {
    let Some(llvm) = llvm_version().filter(|_| is_debian() && has_programs()) else {
        return Ok(None);
    };
    // Putting /usr/bin itself first would also hide the user's other tools.
    let links = links()?;
    fs::create_dir_all(&links).with_context(|| format!("could not create {}", links.display()))?;
    for program in PROGRAMS {
        match symlink(Path::new("/usr/bin").join(program), links.join(program)) {
            Err(error) if error.kind() != ErrorKind::AlreadyExists => return Err(error.into()),
            _ => {}
        }
    }
    let mut environment = Environment::default();
    environment.prepend_path(links);
    environment.set(WASM_LINKER, format!("wasm-ld-{llvm}"));
    Ok(Some(environment))
}

pub fn install() -> Result<Environment> {
    ensure!(is_debian(), "the only automatic alternative to rustup is for Debian");
    let own = Environment::default();
    if llvm_version().is_none() || !has_programs() || !Path::new(SOURCES).exists() {
        apt::install(&own, PACKAGES)?;
    }
    let too_old = concat!("Debian's Rust is older than ", env!("CARGO_PKG_RUST_VERSION"));
    // An older linker can't read the compiler's object files.
    let llvm = llvm_version().context(too_old)?;
    if own.find(&format!("wasm-ld-{llvm}")).is_none() {
        apt::install(&own, &[&format!("lld-{llvm}")])?;
    }
    let environment = select()?.context("Debian's Rust packages are incomplete")?;
    install_std(&environment)?;
    Ok(environment)
}

fn install_std(environment: &Environment) -> Result<()> {
    let destination = format!("/usr/lib/rustlib/{WASM}/lib");
    announce(&format!("the {WASM} standard library into {destination} (about a minute, once)"));

    let project = paths::cache()?.join("std-build");
    if project.exists() {
        fs::remove_dir_all(&project)?;
    }
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("src/lib.rs"), "")?;
    let manifest = "[package]\nname = \"empty\"\nedition = \"2021\"\n\n[workspace]\n";
    fs::write(project.join("Cargo.toml"), manifest)?;
    environment
        .cargo("build --release --target-dir target -Zbuild-std=std,panic_abort,panic_unwind,test")
        .args(["--target", WASM])
        .current_dir(&project)
        .env("RUSTC_BOOTSTRAP", "1")
        // LTO needs the bitcode. The metadata tells std's dependencies from an application's own
        // copies of the same crates.
        .env("RUSTFLAGS", "-Cembed-bitcode=yes -Cmetadata=sysroot")
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .run_as_progress()?;

    let staged = project.join("lib");
    fs::create_dir(&staged)?;
    for entry in fs::read_dir(project.join(format!("target/{WASM}/release/deps")))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if name.ends_with(".rlib") && !name.starts_with("libempty-") {
            fs::rename(entry.path(), staged.join(name))?;
        }
    }
    // Libraries left by an earlier compiler would be rival candidates for the same crates.
    apt::as_root(environment, &["rm", "-rf", &destination])?;
    apt::as_root(environment, &["mkdir", "-p", &destination])?;
    apt::as_root(environment, &["cp", "-RT", &staged.to_string_lossy(), &destination])?;
    Ok(fs::remove_dir_all(&project)?)
}

/// The major version of the LLVM in Debian's compiler, if that compiler can build the workspace.
fn llvm_version() -> Option<u32> {
    let answer = Environment::default().command(RUSTC).arg("-vV").answer()?;
    let (llvm, _) = release(answer.split_once("LLVM version:")?.1)?;
    (release(&answer) >= release(env!("CARGO_PKG_RUST_VERSION"))).then_some(llvm)
}

fn has_programs() -> bool {
    PROGRAMS.iter().all(|program| Path::new("/usr/bin").join(program).exists())
}

fn is_debian() -> bool {
    fs::read_to_string("/etc/os-release").is_ok_and(|text| text.lines().any(|it| it == "ID=debian"))
}

fn links() -> Result<PathBuf> {
    Ok(paths::cache()?.join("debian-rust/bin"))
}
