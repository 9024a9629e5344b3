//! One download, within limits on time, size, redirects and addresses.

use std::io::Read;
use std::net::{IpAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use ureq::config::Config;
use ureq::http::{Response, Uri};
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use ureq::{Agent, Body};

use super::{Document, Origin, address};
use crate::source::{Encoding, http};

const NOT_IN_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>');

pub struct Limits {
    /// For the whole download, redirects included.
    pub time: Duration,
    pub bytes: u64,
    pub redirects: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self { time: Duration::from_secs(15), bytes: 8 << 20, redirects: 5 }
    }
}

/// The error completes "cannot fetch …: ".
pub fn download(url: &str, mut origin: Origin, limits: &Limits) -> Result<Document, String> {
    let (started, mut url) = (Instant::now(), url.to_owned());
    for _ in 0..=limits.redirects {
        let response;
        (response, origin) = request(&url, origin, limits.time.saturating_sub(started.elapsed()))?;
        let location = response.headers().get("location").map(|value| value.as_bytes());
        match (response.status(), location) {
            (status, Some(location)) if status.is_redirection() => {
                url = address::follow(&url, &String::from_utf8_lossy(location));
            }
            (status, _) if status.is_success() => {
                return Ok(Document { text: text(response, limits.bytes)?, url, origin });
            }
            (status, _) => return Err(format!("the server answered {status}")),
        }
    }
    Err(format!("it redirects more than {} times", limits.redirects))
}

fn request(url: &str, origin: Origin, time: Duration) -> Result<(Response<Body>, Origin), String> {
    let uri = utf8_percent_encode(url, NOT_IN_URL).to_string().parse::<Uri>().ok();
    let uri = uri.filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    let uri = uri.ok_or("only http and https addresses are fetched")?;
    let guard = Guard { target: uri.clone(), origin, next_origin: Arc::default() };
    let next_origin = Arc::clone(&guard.next_origin);
    let settings = http::client_settings(time).build();
    if settings.proxy().is_some_and(|proxy| !proxy.is_no_proxy(&uri)) {
        // The proxy will look the name up itself, so this machine's answer is all there is to go by.
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let addresses = (host, 0).to_socket_addrs().into_iter().flatten();
        guard.admit(addresses.map(|address| address.ip())).map_err(describe)?;
    }
    let agent = Agent::with_parts(settings, DefaultConnector::new(), guard);
    let response = agent.get(uri).call().map_err(describe)?;
    let next_origin = *next_origin.lock().unwrap_or_else(PoisonError::into_inner);
    Ok((response, next_origin.unwrap_or(Origin::Public)))
}

fn text(response: Response<Body>, limit: u64) -> Result<String, String> {
    let mut bytes = Vec::new();
    let read = response.into_body().into_reader().take(limit + 1).read_to_end(&mut bytes);
    if read.map_err(|cause| describe(cause.into()))? as u64 > limit {
        return Err(format!("it is larger than {} kB", limit >> 10));
    }
    Encoding::decode(bytes)
        .map(|(text, _)| text)
        .map_err(|reason| format!("it is not text: {reason}"))
}

fn describe(cause: ureq::Error) -> String {
    match cause {
        ureq::Error::Timeout(_) => "the server took too long".to_owned(),
        ureq::Error::Io(cause) => {
            cause.to_string().split(" (os error").next().unwrap_or_default().to_lowercase()
        }
        other => other.to_string(),
    }
}

/// Judges the very addresses that are then connected to, so a name cannot change in between.
#[derive(Debug)]
struct Guard {
    target: Uri,
    origin: Origin,
    next_origin: Arc<Mutex<Option<Origin>>>,
}

impl Guard {
    fn admit(&self, addresses: impl Iterator<Item = IpAddr>) -> Result<(), ureq::Error> {
        let mut next = self.next_origin.lock().unwrap_or_else(PoisonError::into_inner);
        for address in addresses {
            if !self.origin.may_reach(address) {
                let reason = "a public source may not lead to a private address";
                return Err(std::io::Error::other(reason).into());
            }
            *next = Some(next.unwrap_or(self.origin).after(address));
        }
        Ok(())
    }
}

impl Resolver for Guard {
    fn resolve(
        &self,
        uri: &Uri,
        config: &Config,
        timeout: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let addresses = DefaultResolver::default().resolve(uri, config, timeout)?;
        let is_proxy = config.proxy().is_some() && uri.authority() != self.target.authority();
        if !is_proxy {
            self.admit(addresses.iter().map(|address| address.ip()))?;
        }
        Ok(addresses)
    }
}
