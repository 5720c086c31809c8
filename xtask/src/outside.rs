//! Builds `examples/order-form` as a user would: outside the checkout, from the packaged crates.

use std::fs;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::PathBuf;

use anyhow::{Result, ensure};

use crate::environment::Environment;
use crate::paths;
use crate::process::Run;

const CRATES: [&str; 3] = ["leptos-dataset-core", "leptos-dataset", "leptos-dataset-ui"];
const VERSION: &str = env!("CARGO_PKG_VERSION");
const BY_PATH: &str = r#"{ path = "../../components" }"#;

/// Returns the folder of the release build.
pub fn build(environment: &Environment) -> Result<PathBuf> {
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

    let (example, app) = (paths::root().join("examples/order-form"), folder.join("app"));
    fs::create_dir_all(app.join("src"))?;
    for file in ["index.html", "Trunk.toml", "Cargo.lock", "src/main.rs"] {
        fs::copy(example.join(file), app.join(file))?;
    }
    let manifest = fs::read_to_string(example.join("Cargo.toml"))?;
    ensure!(manifest.contains(BY_PATH), "the example does not depend on {BY_PATH}");
    fs::write(
        app.join("Cargo.toml"),
        manifest.replace(BY_PATH, &format!("\"{VERSION}\"")) + &patches,
    )?;

    let dist = target.join("example/dist");
    fs::create_dir_all(&dist)?;
    let mut trunk = environment.command("trunk");
    trunk.args(["build", "--release", "--dist"]).arg(&dist);
    trunk.current_dir(&app).env("CARGO_TARGET_DIR", &target).run()?;
    fs::remove_dir_all(folder)?;
    Ok(dist)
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
