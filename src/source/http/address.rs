//! Which addresses may be fetched.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use percent_encoding::{CONTROLS, percent_encode};
use serde::{Deserialize, Serialize};
use ureq::http::{Response, header};
use url::Url;

/// Who named an address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Origin {
    /// The site's own files, or a private server that they name.
    Site,
    /// A server on the internet, in a redirect or in its text.
    Public,
}

impl Origin {
    /// The rule that keeps a stranger from having the build publish what only its machine can see.
    pub fn may_reach(self, address: IpAddr) -> bool {
        self == Self::Site || is_public(address)
    }

    /// The origin of whatever the server at `address` names in turn.
    pub fn after(self, address: IpAddr) -> Self {
        if is_public(address) { Self::Public } else { self }
    }
}

fn is_public(address: IpAddr) -> bool {
    match address {
        IpAddr::V4(address) => is_public_v4(address),
        IpAddr::V6(address) => is_public_v6(address),
    }
}

fn is_public_v4(address: Ipv4Addr) -> bool {
    !matches!(
        address.octets(),
        [0 | 10 | 127 | 224.., ..]
            | [100, 64..=127, ..]
            | [169, 254, ..]
            | [172, 16..=31, ..]
            | [192, 168, ..]
            | [192, 0, 0, _]
            | [198, 18..=19, ..]
    )
}

fn is_public_v6(address: Ipv6Addr) -> bool {
    let embedded = |high: u16, low: u16| Ipv4Addr::from(u32::from(high) << 16 | u32::from(low));
    match address.segments() {
        // Mapped, NAT64 and 6to4 addresses stand for IPv4 ones.
        [0, 0, 0, 0, 0, 0xffff, high, low]
        | [0x64, 0xff9b, 0, 0, 0, 0, high, low]
        | [0x2002, high, low, ..] => is_public_v4(embedded(high, low)),
        [first, ..] => (0x2000..0x4000).contains(&first),
    }
}

/// Where a link or redirect to `reference` leads from the URL `base`, without its fragment.
/// A reference that cannot be resolved is kept, so that asking for it says what is wrong.
pub fn follow(base: &str, reference: &str) -> String {
    let Ok(mut url) = Url::parse(base).and_then(|base| base.join(reference)) else {
        return reference.to_owned();
    };
    url.set_fragment(None);
    url.into()
}

/// The reference in a redirect. Bytes outside ASCII are kept, whatever encoding they are in.
pub fn location<T>(response: &Response<T>) -> Option<String> {
    if !response.status().is_redirection() {
        return None;
    }
    Some(percent_encode(response.headers().get(header::LOCATION)?.as_bytes(), CONTROLS).to_string())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_site_may_name_a_private_address() {
        let private = "127.0.0.1 0.0.0.0 10.1.2.3 172.31.0.1 192.168.1.1 169.254.0.7 100.64.0.1 \
                       224.0.0.1 255.255.255.255 ::1 :: fe80::1 fd00::1 ff02::1 ::ffff:10.0.0.1 \
                       ::127.0.0.1 64:ff9b::a00:1 2002:c0a8:101::";
        for address in private.split(' ').map(|address| address.parse().unwrap()) {
            assert!(Origin::Site.may_reach(address) && !Origin::Public.may_reach(address));
            assert_eq!(Origin::Site.after(address), Origin::Site);
        }
        let public = "203.0.113.9 172.32.0.1 100.128.0.1 2001:db8::1 ::ffff:203.0.113.9";
        for address in public.split(' ').map(|address| address.parse().unwrap()) {
            assert!(Origin::Public.may_reach(address));
            assert_eq!(Origin::Site.after(address), Origin::Public);
        }
    }

    #[test]
    fn references_resolve_by_rfc_3986() {
        for (reference, expected) in [
            ("c?u=http://x/", "https://example.org/a/c?u=http://x/"),
            ("../c/", "https://example.org/c/"),
            ("../../../c", "https://example.org/c"),
            ("/c/./d/../e//f", "https://example.org/c/e//f"),
            (".", "https://example.org/a/"),
            ("c/..", "https://example.org/a/"),
            ("c#d/../e", "https://example.org/a/c"),
            ("#d", "https://example.org/a/b?q=/1"),
            ("", "https://example.org/a/b?q=/1"),
            ("/", "https://example.org/"),
            ("?r", "https://example.org/a/b?r"),
            ("//example.net/c", "https://example.net/c"),
            ("HTTP://b%C3%BCcher.example/é", "http://xn--bcher-kva.example/%C3%A9"),
            ("file:///c", "file:///c"),
        ] {
            assert_eq!(follow("https://example.org/a/b?q=/1", reference), expected);
        }
        assert_eq!(follow("https://example.org/a/", "?r"), "https://example.org/a/?r");
    }
}
