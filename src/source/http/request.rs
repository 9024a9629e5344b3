//! One request, which keeps to the rule on private addresses.

use std::net::{IpAddr, ToSocketAddrs};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use ureq::config::Config;
use ureq::http::{Method, Request, Response, Uri};
use ureq::unversioned::resolver::{DefaultResolver, ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{DefaultConnector, NextTimeout};
use ureq::{Agent, Body};

use super::{Origin, client_settings};

const NOT_IN_URL: &AsciiSet = &CONTROLS.add(b' ').add(b'"').add(b'<').add(b'>').add(b'`');

/// Asks for an address that `origin` named. Redirects and error statuses are left to the caller,
/// who also gets the origin of whatever the answer names.
pub fn request(
    method: Method,
    url: &str,
    origin: Origin,
    time: Duration,
) -> Result<(Response<Body>, Origin), ureq::Error> {
    let uri = utf8_percent_encode(url, NOT_IN_URL).to_string().parse::<Uri>().ok();
    let uri = uri.filter(|uri| matches!(uri.scheme_str(), Some("http" | "https")));
    let uri = uri.ok_or_else(|| ureq::Error::BadUri(url.to_owned()))?;
    let guard = Guard { target: uri.clone(), origin, next_origin: Arc::default() };
    let next_origin = Arc::clone(&guard.next_origin);
    let settings = client_settings(time).build();
    if settings.proxy().is_some_and(|proxy| !proxy.is_no_proxy(&uri)) {
        // The proxy looks the name up itself, so this machine's answer is all there is to go by.
        let host = uri.host().unwrap_or_default().trim_matches(['[', ']']);
        let addresses = (host, 0).to_socket_addrs().into_iter().flatten();
        guard.admit(addresses.map(|address| address.ip()))?;
    }
    let agent = Agent::with_parts(settings, DefaultConnector::new(), guard);
    let response = agent.run(Request::builder().method(method).uri(uri).body(())?)?;
    let next_origin = *next_origin.lock().unwrap_or_else(PoisonError::into_inner);
    Ok((response, next_origin.unwrap_or(Origin::Public)))
}

/// Why a request failed, in words that can follow a colon.
pub fn describe(cause: ureq::Error) -> String {
    match cause {
        ureq::Error::Timeout(_) => "the server took too long".to_owned(),
        ureq::Error::BadUri(_) => "only http and https addresses are fetched".to_owned(),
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
                return Err(
                    std::io::Error::new(std::io::ErrorKind::PermissionDenied, reason).into()
                );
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
