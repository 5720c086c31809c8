//! Reads the documents that describe a service.

use std::{env, time::Duration};

use anyhow::{Context, Result, bail, ensure};
use leptos_dataset_core::{compiled::Source, limits::REPLY_BYTES};
use ureq::Agent;

const TOKEN: &str = "ODATA_TOKEN";

pub struct Service {
    source: Source,
    agent: Agent,
    /// With no slash at its end.
    root: String,
    /// The root's query options, which every request repeats.
    options: String,
}

impl Service {
    pub fn new(source: Source, root: &str) -> Result<Self> {
        ensure!(
            root.starts_with("https://") || root.starts_with("http://"),
            "`{root}` is not an http or https address"
        );
        let (root, options) = root.split_once('?').unwrap_or((root, ""));
        // A redirect is mostly the way to a sign-in page, and the token is for this address alone.
        let config = Agent::config_builder().http_status_as_error(false).max_redirects(0);
        let agent = config.timeout_global(Some(Duration::from_secs(300))).build().into();
        let root = root.trim_end_matches("$metadata").trim_end_matches('/').into();
        Ok(Self { source, agent, root, options: options.into() })
    }

    pub fn source(&self) -> &Source {
        &self.source
    }

    /// The document that describes a set, or `None` if the service has none for this user.
    pub fn describe(&self, set: &str) -> Result<Option<String>> {
        let address = self.source.address(set);
        let place = match (address.strip_prefix("../"), self.root.rsplit_once('/')) {
            (Some(rest), Some((above, _))) => format!("{above}/{rest}"),
            _ => format!("{}/{address}", self.root),
        };
        let joint = if self.options.is_empty() {
            ""
        } else if place.contains('?') {
            "&"
        } else {
            "?"
        };
        let kind = if self.source.is_per_set() { "application/json" } else { "application/xml" };
        let mut request =
            self.agent.get(format!("{place}{joint}{}", self.options)).header("Accept", kind);
        if let Some(token) = env::var(TOKEN).ok().filter(|token| !token.trim().is_empty()) {
            request = request.header("Authorization", format!("Bearer {}", token.trim()));
        }
        let mut reply = request.call().with_context(|| format!("{place} could not be reached"))?;
        match reply.status().as_u16() {
            200 => {}
            403 | 404 if self.source.is_per_set() => return Ok(None),
            status @ (300..=399 | 401 | 403) => {
                bail!("{place} answered {status}: it may need a valid token in {TOKEN}")
            }
            status => bail!("{place} answered {status}"),
        }
        let text = reply.body_mut().with_config().limit(REPLY_BYTES as u64).read_to_string();
        Ok(Some(text.with_context(|| format!("the reply from {place} could not be read"))?))
    }
}
