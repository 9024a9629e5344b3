//! One request, which keeps to the rule on private addresses.

use std::net::{IpAddr, SocketAddr};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use percent_encoding::percent_decode_str;
use ureq::config::{Config, ConfigBuilder};
use ureq::http::{Method, Request, Response, Uri, header, request};
use ureq::typestate::AgentScope;
use ureq::unversioned::resolver::{ResolvedSocketAddrs, Resolver};
use ureq::unversioned::transport::{Connector, DefaultConnector, NextTimeout};
use ureq::{Agent, Body};
use url::{Position, Url};

use super::forward::ForwardConnector;
use super::proxy::Proxy;
use super::{Failure, Origin, client_settings, lookup, roots};

/// The most addresses of one host that ureq has room for.
const ADDRESS_LIMIT: usize = 16;

pub struct Reply {
    pub response: Response<Body>,
    /// The origin of whatever the answer names.
    pub origin: Origin,
    /// Whether a proxy relayed it, and so may have given an error status of its own.
    pub is_relayed: bool,
}

/// Asks for an address that `origin` named. Redirects and error statuses are left to the caller.
pub fn request(
    method: Method,
    url: &str,
    origin: Origin,
    time: Duration,
) -> Result<Reply, Failure> {
    request_with(method, url, origin, time, &[], &[])
}

/// Like [`request`], with further headers and a body.
pub fn request_with(
    method: Method,
    url: &str,
    origin: Origin,
    time: Duration,
    headers: &[(String, String)],
    body: &[u8],
) -> Result<Reply, Failure> {
    let started = Instant::now();
    let left = || time.saturating_sub(started.elapsed());
    let url = parse(url)?;
    let proxy = Proxy::for_url(&url, |name| std::env::var(name).ok())?;
    let mut head = Request::builder().method(method).header(header::ACCEPT_ENCODING, "gzip");
    if let Some(credentials) = credentials(&url) {
        head = head.header(header::AUTHORIZATION, credentials);
    }
    for (name, value) in headers {
        head = head.header(name, value);
    }
    let Some(proxy) = proxy else {
        let addresses = lookup::addresses(&url, time)?;
        let origin = admit(origin, &addresses)?;
        let settings = settings(&[&url], left())?.build();
        let agent =
            Agent::with_parts(settings, DefaultConnector::new(), Pinned::new(&url, addresses));
        let response = send(&agent, head, body, &url, &url)?;
        return Ok(Reply { response, origin, is_relayed: false });
    };
    // The proxy looks the name up itself, so this machine's answer is all there is to go by.
    // Behind a proxy there is often none, and waiting for it must not use up the time.
    let origin = match lookup::addresses(&url, time / 2) {
        Ok(addresses) => admit(origin, &addresses)?,
        Err(_) => Origin::Public,
    };
    let settings = settings(&[&url, &proxy.url], left())?;
    let response = lookup::addresses(&proxy.url, left())
        .and_then(|addresses| send_by_proxy(head, body, &url, &proxy.url, addresses, settings))
        .map_err(|failure| proxy.blame(failure))?;
    Ok(Reply { response, origin, is_relayed: url.scheme() == "http" })
}

/// Reads an address as a browser does. An international host name becomes Punycode.
fn parse(url: &str) -> Result<Url, Failure> {
    let url = Url::parse(url).map_err(|cause| bad_address(&cause))?;
    if !matches!(url.scheme(), "http" | "https") {
        return Err(Failure::NotSent("only http and https addresses are fetched".to_owned()));
    }
    Ok(url)
}

fn bad_address(cause: &dyn std::error::Error) -> Failure {
    Failure::NotSent(format!("the address is not valid: {cause}"))
}

/// Gives the origin of whatever a server at these addresses names in turn.
fn admit(origin: Origin, addresses: &[IpAddr]) -> Result<Origin, Failure> {
    if !addresses.iter().all(|&address| origin.may_reach(address)) {
        let reason = "a public source may not lead to a private address";
        return Err(Failure::NotSent(reason.to_owned()));
    }
    Ok(addresses.iter().copied().fold(origin, Origin::after))
}

/// Certificates are read only if one of `peers` needs them.
fn settings(peers: &[&Url], time: Duration) -> Result<ConfigBuilder<AgentScope>, Failure> {
    let settings = client_settings(time);
    if peers.iter().all(|url| url.scheme() == "http") {
        return Ok(settings);
    }
    Ok(settings.tls_config(roots::tls_settings()?))
}

fn send_by_proxy(
    mut head: request::Builder,
    body: &[u8],
    url: &Url,
    proxy: &Url,
    proxy_addresses: Vec<IpAddr>,
    settings: ConfigBuilder<AgentScope>,
) -> Result<Response<Body>, Failure> {
    let resolver = Pinned::new(proxy, proxy_addresses);
    if url.scheme() == "https" {
        let settings = settings.proxy(Some(ureq::Proxy::new(proxy.as_str())?)).build();
        let agent = Agent::with_parts(settings, DefaultConnector::new(), resolver);
        return send(&agent, head, body, url, url);
    }
    if let Some(credentials) = credentials(proxy) {
        head = head.header(header::PROXY_AUTHORIZATION, credentials);
    }
    let origin = format!("http://{}", authority(url));
    let connector = DefaultConnector::new().chain(ForwardConnector { origin });
    send(&Agent::with_parts(settings.build(), connector, resolver), head, body, url, proxy)
}

/// Asks the host of `server` for `url`.
fn send(
    agent: &Agent,
    head: request::Builder,
    body: &[u8],
    url: &Url,
    server: &Url,
) -> Result<Response<Body>, Failure> {
    let path = &url[Position::BeforePath..Position::AfterQuery];
    let uri = format!("{}://{}{path}", server.scheme(), authority(server));
    let request = head.uri(uri).header(header::HOST, authority(url)).body(());
    let request = request.map_err(|cause| bad_address(&cause))?;
    if body.is_empty() && request.method() != Method::POST {
        return Ok(agent.run(request)?);
    }
    Ok(agent.run(request.map(|()| body))?)
}

fn authority(url: &Url) -> &str {
    &url[Position::BeforeHost..Position::AfterPort]
}

/// The value of an `Authorization` header, if the URL has a user or a password.
fn credentials(url: &Url) -> Option<String> {
    let pair = format!("{}:{}", url.username(), url.password().unwrap_or_default());
    if pair == ":" {
        return None;
    }
    let bytes: Vec<u8> = percent_decode_str(&pair).collect();
    Some(format!("Basic {}", BASE64_STANDARD.encode(bytes)))
}

/// Connects to the very addresses that were checked, so a name cannot change in between.
#[derive(Debug)]
struct Pinned {
    addresses: Vec<IpAddr>,
    port: u16,
}

impl Pinned {
    fn new(url: &Url, addresses: Vec<IpAddr>) -> Self {
        Self { addresses, port: url.port_or_known_default().unwrap_or_default() }
    }
}

impl Resolver for Pinned {
    fn resolve(
        &self,
        _: &Uri,
        _: &Config,
        _: NextTimeout,
    ) -> Result<ResolvedSocketAddrs, ureq::Error> {
        let mut resolved = self.empty();
        for &address in self.addresses.iter().take(ADDRESS_LIMIT) {
            resolved.push(SocketAddr::new(address, self.port));
        }
        Ok(resolved)
    }
}
