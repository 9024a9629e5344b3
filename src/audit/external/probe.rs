//! Finding out whether one address leads to a page.

use std::time::Duration;

use jiff::Timestamp;
use ureq::http::{HeaderMap, Method, StatusCode};

use super::hosts::{Hosts, host_of};
use crate::source::http::{self, Failure, Origin, Reply};

const REDIRECT_LIMIT: usize = 10;
/// How often a request is repeated for a host that asks for a pause.
const RETRIES: u32 = 2;
/// A host that asks for a longer pause is not asked again.
const PAUSE_LIMIT: Duration = Duration::from_mins(1);

pub struct Probe<'a> {
    pub hosts: &'a Hosts,
    pub timeout: Duration,
}

pub enum Answer {
    There,
    Gone(String),
    NoSuchHost,
    Unclear(String),
}

/// What one request gives.
enum Step {
    Redirect(String, Origin),
    Status(StatusCode),
    /// The exchange broke off, as it does at some servers that dislike HEAD.
    Broken(String),
    End(Answer),
}

impl Probe<'_> {
    pub fn ask(&self, url: &str) -> Answer {
        let mut url = url.to_owned();
        let mut origin = Origin::Site;
        for _ in 0..=REDIRECT_LIMIT {
            let step = match self.request(&Method::HEAD, &url, origin) {
                // Many servers answer HEAD wrongly, so only GET can say that a page is not there.
                Step::Status(_) | Step::Broken(_) => self.request(&Method::GET, &url, origin),
                step => step,
            };
            match step {
                Step::Redirect(location, next) => {
                    url = http::follow(&url, &location);
                    origin = next;
                }
                Step::Status(status) => return answer_for(status),
                Step::Broken(reason) => return Answer::Unclear(reason),
                Step::End(answer) => return answer,
            }
        }
        Answer::Gone(format!("it redirects more than {REDIRECT_LIMIT} times"))
    }

    fn request(&self, method: &Method, url: &str, origin: Origin) -> Step {
        let unclear = |reason: &str| Step::End(Answer::Unclear(reason.to_owned()));
        let mut retries = 0;
        loop {
            let Some(permit) = self.hosts.permit(url) else {
                return unclear("its host stopped answering, or asked for a long pause");
            };
            let reply = match http::request(method.clone(), url, origin, self.timeout) {
                Ok(reply) => reply,
                Err(failure) => {
                    if failure == Failure::Timeout {
                        permit.fail();
                    }
                    return after_failure(url, failure);
                }
            };
            let status = reply.response.status();
            let Some(pause) = pause_asked_for(status, reply.response.headers(), retries) else {
                permit.succeed();
                return after_reply(&reply);
            };
            match pause {
                _ if pause > PAUSE_LIMIT => permit.give_up(),
                _ if retries == RETRIES => permit.fail(),
                _ => {
                    permit.pause(pause);
                    retries += 1;
                    continue;
                }
            }
            return unclear(&format!("the server answered {status}"));
        }
    }
}

fn after_reply(reply: &Reply) -> Step {
    let status = reply.response.status();
    if let Some(location) = http::location(&reply.response) {
        Step::Redirect(location, reply.origin)
    } else if status.is_success() || status.is_redirection() {
        Step::End(Answer::There)
    } else if reply.is_relayed && status.is_server_error() {
        // A proxy answers so when it has no way out itself.
        Step::Broken(format!("the proxy or the server answered {status}"))
    } else {
        Step::Status(status)
    }
}

fn answer_for(status: StatusCode) -> Answer {
    let reason = format!("the server answered {status}");
    match status.as_u16() {
        404 | 410 | 500 | 502 | 521..=523 | 530 => Answer::Gone(reason),
        // The others say something of this client or of this moment, and nothing of the page.
        _ => Answer::Unclear(reason),
    }
}

fn after_failure(url: &str, failure: Failure) -> Step {
    // A manual's links to `localhost` mean its reader's machine.
    let is_localhost = host_of(url).split(':').next() == Some("localhost");
    match failure {
        Failure::NoSuchHost => Step::End(Answer::NoSuchHost),
        Failure::Refused if !is_localhost => Step::End(Answer::Gone(failure.to_string())),
        Failure::Broken(reason) => Step::Broken(reason),
        _ => Step::End(Answer::Unclear(failure.to_string())),
    }
}

/// `Retry-After` holds seconds or a date. Without it, the pause after a 429 doubles each time.
fn pause_asked_for(status: StatusCode, headers: &HeaderMap, retries: u32) -> Option<Duration> {
    let asked = || {
        let value = headers.get("retry-after")?.to_str().ok()?.trim();
        value.parse().map(Duration::from_secs).ok().or_else(|| {
            let end = jiff::fmt::rfc2822::DateTimeParser::new().parse_timestamp(value).ok()?;
            Some(end.duration_since(Timestamp::now()).try_into().unwrap_or_default())
        })
    };
    match status {
        StatusCode::TOO_MANY_REQUESTS => asked().or(Some(Duration::from_secs(1 << retries))),
        StatusCode::SERVICE_UNAVAILABLE => asked(),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pause_is_given_in_seconds_or_as_a_date() {
        let pause = |value: &str| {
            let headers =
                HeaderMap::from_iter([(ureq::http::header::RETRY_AFTER, value.parse().unwrap())]);
            pause_asked_for(StatusCode::TOO_MANY_REQUESTS, &headers, 1).unwrap()
        };
        assert_eq!(pause("7"), Duration::from_secs(7));
        assert_eq!(pause("Sun, 06 Nov 1994 08:49:37 GMT"), Duration::ZERO);
        assert!(pause("Fri, 01 Jan 2100 00:00:00 GMT") > PAUSE_LIMIT);
        assert_eq!(pause("soon"), Duration::from_secs(2));
    }
}
