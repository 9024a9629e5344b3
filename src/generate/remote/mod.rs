//! Content from other sites, fetched while building and kept in a cache.

mod cache;
mod client;
mod exchange;
mod oembed;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::time::Duration;

use foldhash::HashMap;

pub use crate::source::http::Origin;
pub use exchange::{Answer, Request};
pub use oembed::Provider;

use cache::Cache;
use client::Limits;

/// How long a copy counts as fresh unless the page says otherwise.
pub const DEFAULT_TTL: Duration = Duration::from_secs(3600);

const OFFLINE: &str = "the build is offline, and the cache has no copy";

pub struct Remote {
    cache: Cache,
    offline: bool,
    limits: Limits,
    /// One build asks for an address once, however many pages use it.
    attempts: Mutex<HashMap<(String, Origin), Arc<Attempt>>>,
}

type Attempt = OnceLock<Result<Response, String>>;

#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Response {
    /// The address after redirects.
    pub url: String,
    pub text: String,
    /// What the addresses that this text names may reach.
    pub origin: Origin,
}

/// What there is of an address. A stale copy comes with the reason why it is not fresh.
#[derive(Debug)]
pub struct Fetched<T> {
    pub content: Option<T>,
    pub problem: Option<String>,
}

impl<T> Fetched<T> {
    fn after_failure(url: &str, reason: &str, copy: Option<T>) -> Self {
        let outcome = if copy.is_some() { "; an older copy is used" } else { "" };
        Self { content: copy, problem: Some(format!("cannot fetch {url}: {reason}{outcome}")) }
    }
}

impl Remote {
    /// Without a cache folder nothing is kept between builds.
    pub fn new(cache: Option<&Path>, offline: bool) -> Self {
        let cache = Cache::new(cache);
        Self { cache, offline, limits: Limits::default(), attempts: Mutex::default() }
    }

    pub fn fetch(&self, url: &str, ttl: Duration, origin: Origin) -> Fetched<Response> {
        let copy = match self.cache.read(url, origin) {
            Some((document, age)) if self.offline || age < ttl => {
                return Fetched { content: Some(document), problem: None };
            }
            stale => stale.map(|(document, _)| document),
        };
        match self.attempt(url, origin) {
            Ok(document) => Fetched { content: Some(document), problem: None },
            Err(reason) => Fetched::after_failure(url, &reason, copy),
        }
    }

    /// The cached text of an address that the site names, however old.
    pub fn copy(&self, url: &str) -> Option<String> {
        self.cache.read(url, Origin::Site).map(|(document, _)| document.text)
    }

    fn attempt(&self, url: &str, origin: Origin) -> Result<Response, String> {
        if self.offline {
            return Err(OFFLINE.to_owned());
        }
        let attempt = {
            let mut attempts = self.attempts.lock().unwrap_or_else(PoisonError::into_inner);
            Arc::clone(attempts.entry((url.to_owned(), origin)).or_default())
        };
        let download = || {
            let outcome = client::download(url, origin, &self.limits);
            outcome.inspect(|document| self.cache.write(url, origin, document))
        };
        attempt.get_or_init(download).clone()
    }
}
