//! From a host's name to its addresses.

use std::net::IpAddr;
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use dns_lookup::LookupErrorKind;
use url::{Host, Url};

use super::Failure;

/// The addresses of the URL's host. There is at least one.
pub fn addresses(url: &Url, time: Duration) -> Result<Vec<IpAddr>, Failure> {
    let name = match url.host() {
        Some(Host::Domain(name)) => name.to_owned(),
        Some(Host::Ipv4(address)) => return Ok(vec![address.into()]),
        Some(Host::Ipv6(address)) => return Ok(vec![address.into()]),
        None => return Err(Failure::NoSuchHost),
    };
    // The system's resolver takes no time limit, so it is left behind on a thread of its own.
    let (sender, answer) = mpsc::channel();
    let look_up = move || sender.send(dns_lookup::lookup_host(&name).map(Vec::from_iter));
    thread::Builder::new().spawn(look_up).map_err(|_| failure(LookupErrorKind::System))?;
    match answer.recv_timeout(time) {
        Ok(Ok(addresses)) if addresses.is_empty() => Err(Failure::NoSuchHost),
        Ok(Ok(addresses)) => Ok(addresses),
        Ok(Err(cause)) => Err(failure(cause.kind())),
        Err(_) => Err(Failure::Timeout),
    }
}

/// Only a name server's own "no" says that a host is gone.
fn failure(kind: LookupErrorKind) -> Failure {
    match kind {
        LookupErrorKind::NoName | LookupErrorKind::NoData => Failure::NoSuchHost,
        _ => Failure::NotSent("its name could not be looked up just now".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_passing_failure_is_not_a_missing_host() {
        assert_eq!(failure(LookupErrorKind::NoName), Failure::NoSuchHost);
        for kind in [LookupErrorKind::Again, LookupErrorKind::Fail, LookupErrorKind::System] {
            assert!(matches!(failure(kind), Failure::NotSent(_)));
        }
    }
}
