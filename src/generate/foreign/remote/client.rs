//! One download, within limits on time, size, redirects and addresses.

use std::io::Read;
use std::time::{Duration, Instant};

use ureq::Body;
use ureq::http::{Method, Response};

use super::Document;
use crate::source::Encoding;
use crate::source::http::{Origin, describe, follow, request};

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
        let time = limits.time.saturating_sub(started.elapsed());
        (response, origin) = request(Method::GET, &url, origin, time).map_err(describe)?;
        let location = response.headers().get("location").map(|value| value.as_bytes());
        match (response.status(), location) {
            (status, Some(location)) if status.is_redirection() => {
                url = follow(&url, &String::from_utf8_lossy(location));
            }
            (status, _) if status.is_success() => {
                return Ok(Document { text: text(response, limits.bytes)?, url, origin });
            }
            (status, _) => return Err(format!("the server answered {status}")),
        }
    }
    Err(format!("it redirects more than {} times", limits.redirects))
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
