//! The `reference-server` command.

use std::{net::Ipv4Addr, process::ExitCode};

use axum::serve::ListenerExt;
use clap::Parser;
use leptos_dataset_server::Server;
use tokio::net::TcpListener;

/// Serves one sales domain over the ErpNet, Workflow and plain OData protocols, on loopback.
#[derive(Parser)]
#[command(name = "reference-server", version)]
struct Command {
    /// The port; 0 picks a free one
    #[arg(long, default_value_t = 8081)]
    port: u16,
    #[command(flatten)]
    server: Server,
}

// On one thread only a parked poll can overlap another request, so the limits act repeatably.
#[tokio::main(flavor = "current_thread")]
async fn main() -> ExitCode {
    match run(Command::parse()).await {
        Ok(()) => ExitCode::SUCCESS,
        Err(problem) => {
            eprintln!("error: {problem}");
            ExitCode::FAILURE
        }
    }
}

async fn run(Command { port, server }: Command) -> Result<(), Box<dyn std::error::Error>> {
    let router = server.router()?;
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
        .await
        .map_err(|error| format!("can't listen on port {port}: {error}; try another --port"))?;
    println!("listening on http://{}", listener.local_addr()?);
    // Without it a small reply can wait 40 ms for an acknowledgement.
    let listener = listener.tap_io(|stream| drop(stream.set_nodelay(true)));
    Ok(axum::serve(listener, router).await?)
}
