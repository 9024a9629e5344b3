//! Which proxy a request goes through. The variables mean what they mean to curl.

use std::net::IpAddr;

use url::{Host, Url};

use super::Failure;

pub struct Proxy {
    /// It may hold a password, so messages name `variable` instead.
    pub url: Url,
    pub variable: String,
}

impl Proxy {
    /// `environment` gives the value of a variable.
    pub fn for_url(
        target: &Url,
        environment: impl Fn(&str) -> Option<String>,
    ) -> Result<Option<Self>, Failure> {
        let setting = |name: &str| {
            [name.to_owned(), name.to_uppercase()].into_iter().find_map(|name| {
                let value = environment(&name).filter(|value| !value.is_empty())?;
                Some((name, value))
            })
        };
        let chosen =
            setting(&format!("{}_proxy", target.scheme())).or_else(|| setting("all_proxy"));
        let Some((variable, value)) = chosen else { return Ok(None) };
        if let (Some((_, list)), Some(host)) = (setting("no_proxy"), target.host())
            && is_exempt(&host, &list)
        {
            return Ok(None);
        }
        let value = if value.contains("://") { value } else { format!("http://{value}") };
        match Url::parse(&value) {
            Ok(url) if matches!(url.scheme(), "http" | "https") => Ok(Some(Self { url, variable })),
            _ => Err(Failure::NotSent(format!("{variable} does not name an http or https proxy"))),
        }
    }

    /// Nothing that goes wrong on the way through a proxy shows that the host is gone.
    pub fn blame(&self, failure: Failure) -> Failure {
        let reason = match failure {
            Failure::Timeout | Failure::Broken(_) => return failure,
            Failure::Refused => "it refuses connections".to_owned(),
            Failure::NoSuchHost | Failure::NotSent(_) => failure.to_string(),
        };
        Failure::NotSent(format!("the proxy in {} failed: {reason}", self.variable))
    }
}

/// `list` is the value of `no_proxy`.
fn is_exempt(host: &Host<&str>, list: &str) -> bool {
    let mut entries = list.split([',', ' ', '\t']).filter(|entry| !entry.is_empty());
    list == "*"
        || entries.any(|entry| match *host {
            Host::Domain(name) => is_in_domain(name, entry),
            Host::Ipv4(address) => is_in_network(address.into(), entry),
            Host::Ipv6(address) => is_in_network(address.into(), entry),
        })
}

fn is_in_domain(name: &str, entry: &str) -> bool {
    let name = name.strip_suffix('.').unwrap_or(name);
    let entry = entry.strip_suffix('.').unwrap_or(entry);
    // Parsing gives the lower case and the Punycode that the name has.
    let Ok(Host::Domain(domain)) = Host::parse(entry.strip_prefix('.').unwrap_or(entry)) else {
        return false;
    };
    name.strip_suffix(&domain).is_some_and(|start| start.is_empty() || start.ends_with('.'))
}

/// `entry` is an address, with or without the length of a prefix.
fn is_in_network(address: IpAddr, entry: &str) -> bool {
    let (network, prefix) = entry.split_once('/').unwrap_or((entry, ""));
    let (shared, width) = match (address, network.parse()) {
        (IpAddr::V4(own), Ok(IpAddr::V4(other))) => {
            ((own.to_bits() ^ other.to_bits()).leading_zeros(), 32)
        }
        (IpAddr::V6(own), Ok(IpAddr::V6(other))) => {
            ((own.to_bits() ^ other.to_bits()).leading_zeros(), 128)
        }
        _ => return false,
    };
    // curl reads a prefix of 0 as none.
    shared >= prefix.parse().ok().filter(|bits| *bits > 0).unwrap_or(width)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chosen(target: &str, variables: &[(&str, &str)]) -> Result<Option<String>, Failure> {
        let environment = |wanted: &str| {
            let found = variables.iter().find(|(name, _)| *name == wanted);
            found.map(|(_, value)| (*value).to_owned())
        };
        let proxy = Proxy::for_url(&target.parse().unwrap(), environment)?;
        Ok(proxy.map(|proxy| proxy.variable))
    }

    #[test]
    fn the_scheme_chooses_the_variable() {
        let all = ["https_proxy", "HTTPS_PROXY", "all_proxy", "ALL_PROXY"].map(|it| (it, "p:3128"));
        for first in 0..all.len() {
            assert_eq!(chosen("https://a.test", &all[first..]).unwrap().unwrap(), all[first].0);
        }
        assert_eq!(chosen("http://a.test", &all[..2]), Ok(None));
        assert_eq!(chosen("https://a.test", &[("http_proxy", "p"), ("https_proxy", "")]), Ok(None));
        assert!(chosen("https://a.test", &[("all_proxy", "socks5://p")]).is_err());
    }

    #[test]
    fn no_proxy_names_domains_and_networks() {
        for (host, list, is_direct) in [
            ("a.test", "*", true),
            ("a.test", "b.test,*", false),
            ("www.a.test", "b.test, A.test", true),
            ("a.test", ".a.test", true),
            ("a.test.", "a.test", true),
            ("a.test", "a.test.", true),
            ("sea.test", "a.test", false),
            ("www.a.test", "*.a.test", false),
            ("a.test:81", "a.test:81", false),
            ("a.test:81", "a.test", true),
            ("bücher.test", "bücher.test", true),
            ("127.0.0.1", "localhost", false),
            ("127.0.0.1", "0.0.1", false),
            ("127.0.0.1", "127.0.0.1", true),
            ("127.0.1.9", "127.0.0.0/23", true),
            ("127.0.2.9", "127.0.0.0/23", false),
            ("127.0.0.1", "127.0.0.1/33", false),
            ("[::1]", "::1", true),
            ("[::1]", "::/64", true),
        ] {
            let proxy =
                chosen(&format!("http://{host}/"), &[("http_proxy", "p"), ("NO_PROXY", list)]);
            assert_eq!(proxy.unwrap().is_none(), is_direct, "{host} with {list}");
        }
    }
}
