//! One download, within limits on time, size, redirects and addresses.

use std::time::{Duration, Instant};

use ureq::http::Method;

use super::Response;
use crate::source::http::{self, Origin};

pub struct Limits {
    /// The time allowed for the whole download, redirects included.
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
pub fn download(url: &str, mut origin: Origin, limits: &Limits) -> Result<Response, String> {
    let started = Instant::now();
    let mut url = url.to_owned();
    for _ in 0..=limits.redirects {
        let time = limits.time.saturating_sub(started.elapsed());
        let reply = http::request(Method::GET, &url, origin, time);
        let reply = reply.map_err(|failure| failure.to_string())?;
        origin = reply.origin;
        let status = reply.response.status();
        if let Some(location) = http::location(&reply.response) {
            url = http::follow(&url, &location);
        } else if status.is_success() {
            let text = http::read_text(reply.response, limits.bytes)?;
            return Ok(Response { text, url, origin });
        } else {
            return Err(format!("the server answered {status}"));
        }
    }
    Err(format!("it redirects more than {} times", limits.redirects))
}
