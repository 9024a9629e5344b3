//! A request that a template spells out, and the whole answer to it.

use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use ureq::http::{Method, StatusCode};
use url::Url;

use super::{Fetched, OFFLINE, Origin, Remote};
use crate::source::http;

/// Pictures and fonts are larger than the pages that [`Remote::fetch`] is for.
const SIZE_LIMIT: u64 = 64 << 20;
const REDIRECT_LIMIT: usize = 10;

pub struct Request<'a> {
    pub url: &'a str,
    /// The method is in upper case.
    pub method: String,
    pub headers: Vec<(String, String)>,
    pub body: Vec<u8>,
    /// The time allowed for the whole exchange, redirects included.
    pub time: Duration,
    /// The name of its copy in the cache.
    pub key: u128,
    /// How long that copy counts as fresh.
    pub ttl: Duration,
    /// Whether a redirect may lead to an address.
    pub may_follow: &'a dyn Fn(&str) -> bool,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Answer {
    pub status: u16,
    /// The names are in lower case.
    pub headers: Vec<(String, String)>,
    #[serde(serialize_with = "to_base64", deserialize_with = "from_base64")]
    pub body: Vec<u8>,
}

impl Answer {
    /// `name` is in lower case.
    pub fn header(&self, name: &str) -> Option<&str> {
        self.headers.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    pub fn is_success(&self) -> bool {
        (200..300).contains(&self.status)
    }

    /// Such as `200 OK`.
    pub fn status_line(&self) -> String {
        StatusCode::from_u16(self.status).map_or(self.status.to_string(), |it| it.to_string())
    }
}

impl Remote {
    /// Any status is an answer, but only successes are kept in the cache.
    pub fn exchange(&self, request: &Request<'_>) -> Fetched<Answer> {
        let copy = match self.cache.read_answer(request.key) {
            Some((answer, age)) if self.offline || age < request.ttl => {
                return Fetched { content: Some(answer), problem: None };
            }
            stale => stale.map(|(answer, _)| answer),
        };
        match if self.offline { Err(OFFLINE.to_owned()) } else { send(request) } {
            Ok(answer) => {
                if answer.is_success() && !request.ttl.is_zero() {
                    self.cache.write_answer(request.key, &answer);
                }
                Fetched { content: Some(answer), problem: None }
            }
            Err(reason) => Fetched::after_failure(request.url, &reason, copy),
        }
    }
}

/// The error completes "cannot fetch …: ".
fn send(request: &Request<'_>) -> Result<Answer, String> {
    let started = Instant::now();
    let mut method = Method::from_bytes(request.method.as_bytes())
        .map_err(|_| format!("{} is not an HTTP method", request.method))?;
    let mut url = request.url.to_owned();
    let mut origin = Origin::Site;
    let mut headers = &request.headers[..];
    let mut body = &request.body[..];
    for _ in 0..=REDIRECT_LIMIT {
        let time = request.time.saturating_sub(started.elapsed());
        let reply = http::request_with(method.clone(), &url, origin, time, headers, body);
        let reply = reply.map_err(|failure| failure.to_string())?;
        origin = reply.origin;
        let Some(location) = http::location(&reply.response) else {
            let (head, body) = http::read_bytes(reply.response, SIZE_LIMIT)?.into_parts();
            let headers = head.headers.iter().map(|(name, value)| {
                (name.to_string(), String::from_utf8_lossy(value.as_bytes()).into_owned())
            });
            return Ok(Answer { status: head.status.as_u16(), headers: headers.collect(), body });
        };
        let next = http::follow(&url, &location);
        if !(request.may_follow)(&next) {
            return Err(format!("it redirects to {next}, which the site's settings do not allow"));
        }
        // The headers may hold a secret that is meant for one server alone.
        if Url::parse(&next).map(|it| it.origin()) != Url::parse(&url).map(|it| it.origin()) {
            headers = &[];
        }
        if !matches!(reply.response.status().as_u16(), 307 | 308) && method != Method::HEAD {
            method = Method::GET;
            body = &[];
        }
        url = next;
    }
    Err(format!("it redirects more than {REDIRECT_LIMIT} times"))
}

fn to_base64<S: Serializer>(bytes: &[u8], out: S) -> Result<S::Ok, S::Error> {
    out.serialize_str(&BASE64_STANDARD.encode(bytes))
}

fn from_base64<'a, D: Deserializer<'a>>(input: D) -> Result<Vec<u8>, D::Error> {
    BASE64_STANDARD.decode(String::deserialize(input)?).map_err(serde::de::Error::custom)
}
