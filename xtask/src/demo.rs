//! `cargo xtask demo`: Trunk's dev server in front of the reference server.

use std::fs;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};

use crate::process::Process;
use crate::setup::{self, Need};
use crate::{interrupt, paths, server};

const DEFAULT_BACKEND: &str = "http://127.0.0.1:8081";

pub fn run(port: u16, release: bool) -> Result<()> {
    // Taken before the slow part, so that a busy port is reported at once.
    let reservation = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .with_context(|| format!("port {port} is not available; choose another with --port"))?;
    let port = reservation.local_addr()?.port();

    let mut needs = vec![Need::Wasm, Need::Trunk];
    needs.extend(release.then_some(Need::WasmOpt));
    let environment = setup::provide(&needs)?;
    let mut server = server::start(&server::build_alone(&environment)?, 0, &[])?;

    let folder = paths::target()?.join("demo").join(port.to_string());
    let (config, dist) = (folder.join("Trunk.toml"), folder.join("dist"));
    // After a failed build, Trunk would serve the page of an earlier run.
    if dist.exists() {
        fs::remove_dir_all(&dist)?;
    }
    fs::create_dir_all(&dist)?;
    let root = paths::root();
    let original =
        fs::read_to_string(root.join("Trunk.toml")).context("could not read Trunk.toml")?;
    fs::write(&config, relocate(&original, &root, &server.url)?)?;

    let mut command = environment.command("trunk");
    command.args(["serve", "--port", &port.to_string()]).args(release.then_some("--release"));
    command.arg("--config").arg(&config).arg("--dist").arg(&dist);
    drop(reservation);
    let mut trunk = Process::start(&mut command)?;

    let mut announced = false;
    let ended = interrupt::poll(|| {
        server.process.ensure_running()?;
        trunk.ensure_running()?;
        if !announced && dist.join("index.html").exists() && serves_page(port).unwrap_or(false) {
            println!("\nThe demo is at http://127.0.0.1:{port}/ (Ctrl-C stops it)\n");
            announced = true;
        }
        Ok(None)
    });
    if interrupt::requested() { Ok(()) } else { ended }
}

/// Trunk's command line can't replace the proxies of a config file, so each demo gets a copy.
fn relocate(config: &str, root: &Path, backend: &str) -> Result<String> {
    ensure!(config.contains(DEFAULT_BACKEND), "Trunk.toml has no proxy to {DEFAULT_BACKEND}");
    let root = root.to_string_lossy().replace('\\', r"\\").replace('"', "\\\"");
    Ok(config.replace(DEFAULT_BACKEND, backend).replace("\"./", &format!("\"{root}/")))
}

fn serves_page(port: u16) -> io::Result<bool> {
    let mut stream = TcpStream::connect((Ipv4Addr::LOCALHOST, port))?;
    stream.set_read_timeout(Some(Duration::from_secs(2)))?;
    write!(stream, "GET / HTTP/1.1\r\nHost: 127.0.0.1:{port}\r\nConnection: close\r\n\r\n")?;
    let mut response = Vec::new();
    stream.read_to_end(&mut response)?;
    Ok(response.starts_with(b"HTTP/1.1 200"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_copied_config_points_at_the_checkout_and_the_running_server() {
        let original = include_str!("../../Trunk.toml");
        let copy = relocate(original, Path::new("/my \"app\""), "http://127.0.0.1:4321").unwrap();
        assert!(copy.contains(r#"target = "/my \"app\"/public/index.html""#));
        assert!(copy.contains(r#"backend = "http://127.0.0.1:4321/api/""#));
        assert!(copy.contains(r#"backend = "http://127.0.0.1:4321/odata/""#));
    }
}
