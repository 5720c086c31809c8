//! Builds `examples/order-form` as a user would: outside the checkout, from the packaged crates or
//! from a git URL.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};

use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

const CRATES: [&str; 4] =
    ["leptos-dataset-core", "leptos-dataset-macros", "leptos-dataset", "leptos-dataset-ui"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
const BY_PATH: &str = r#"{ path = "../../components" }"#;
const EXAMPLE: &str = "examples/order-form";

/// A library is not linked, which is most of a release build's time once the dependencies are built.
const AS_LIBRARY: &str = "\n[lib]\npath = \"src/main.rs\"\n\n[lints.rust]\ndead_code = \"allow\"\n";

/// Returns the folder of the release build.
pub fn from_packages(environment: &Environment) -> Result<PathBuf> {
    let (target, folder) = (paths::target()?, empty_folder()?);
    let mut package = environment.cargo("package --no-verify --allow-dirty");
    package.args(CRATES.iter().flat_map(|name| ["--package", name])).run()?;

    let mut patches = String::from("\n[patch.crates-io]\n");
    for name in CRATES {
        let archive = target.join(format!("package/{name}-{VERSION}.crate"));
        // The files get today's date, or cargo would take them for those of its last build.
        environment.command("tar").arg("-xzmf").arg(archive).arg("-C").arg(&folder).run()?;
        patches += &format!("{name} = {{ path = \"../{name}-{VERSION}\" }}\n");
    }
    let read = |file: &str| Ok(fs::read_to_string(paths::root().join(EXAMPLE).join(file))?);
    let app = copy_example(&folder, read, &format!("\"{VERSION}\""), &patches)?;

    let dist = target.join("example/dist");
    fs::create_dir_all(&dist)?;
    let mut trunk = environment.command("trunk");
    trunk.args(["build", "--release", "--dist"]).arg(&dist);
    trunk.current_dir(&app).env("CARGO_TARGET_DIR", &target).run()?;
    fs::remove_dir_all(folder)?;
    Ok(dist)
}

/// Compiles the last commit's example against the last commit's crates.
pub fn from_git(environment: &Environment) -> Result<()> {
    let git = |arguments: &[&str]| {
        let answer = environment.command("git").args(arguments).answer();
        answer.with_context(|| format!("`git {}` failed", arguments.join(" ")))
    };
    let commit = git(&["rev-parse", "HEAD"])?;
    let commit = commit.trim();
    println!("This step sees only committed work: it builds {commit}.");
    if !git(&["status", "--porcelain"])?.is_empty() {
        println!("warning: the checkout has changes that this step does not see");
    }

    let folder = empty_folder()?;
    let source = format!("{{ git = \"{}\", rev = \"{commit}\" }}", file_url(&paths::root()));
    let read = |file: &str| git(&["show", &format!("{commit}:{EXAMPLE}/{file}")]);
    let app = copy_example(&folder, read, &source, AS_LIBRARY)?;
    environment
        .cargo("build --lib --release --target wasm32-unknown-unknown --quiet")
        .current_dir(app)
        .env("CARGO_TARGET_DIR", paths::target()?)
        // Cargo's own git can't fetch from a shallow clone.
        .env("CARGO_NET_GIT_FETCH_WITH_CLI", "true")
        .run()?;
    Ok(fs::remove_dir_all(folder)?)
}

/// The copy takes the library from `source`, and has `more` at the end of its manifest.
fn copy_example(
    folder: &Path,
    read: impl Fn(&str) -> Result<String>,
    source: &str,
    more: &str,
) -> Result<PathBuf> {
    let app = folder.join("app");
    fs::create_dir_all(app.join("src"))?;
    fs::create_dir_all(app.join("model"))?;
    for file in ["index.html", "Trunk.toml", "Cargo.lock", "src/main.rs"] {
        fs::write(app.join(file), read(file)?)?;
    }
    for schema in fs::read_dir(paths::root().join(EXAMPLE).join("model"))? {
        let file = format!("model/{}", schema?.file_name().display());
        fs::write(app.join(&file), read(&file)?)?;
    }
    let manifest = read("Cargo.toml")?;
    ensure!(manifest.contains(BY_PATH), "the example does not depend on {BY_PATH}");
    fs::write(app.join("Cargo.toml"), manifest.replace(BY_PATH, source) + more)?;
    Ok(app)
}

fn file_url(folder: &Path) -> String {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_');
    format!("file://{}", percent_encode(folder.as_os_str().as_encoded_bytes(), RESERVED))
}

/// Each checkout has its own, so that two can be tested at once.
fn empty_folder() -> Result<PathBuf> {
    let mut hasher = DefaultHasher::new();
    paths::root().hash(&mut hasher);
    let folder = paths::cache()?.join("outside").join(format!("{:08x}", hasher.finish() as u32));
    if folder.exists() {
        fs::remove_dir_all(&folder)?;
    }
    fs::create_dir_all(&folder)?;
    Ok(folder)
}
