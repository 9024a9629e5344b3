//! The address under which a site is published.

use std::fmt;

use crate::source::paths::{percent_decode, percent_encode};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct BaseUrl {
    /// `https://example.org`, or empty if the site names no host.
    pub origin: String,
    /// The path, decoded and without the last slash: `/manual`, or empty.
    pub path: String,
}

impl BaseUrl {
    /// Takes a full `http(s)` address or a bare path. The error says what to write instead.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        const EXPECTED: &str = "write it as https://example.org/ or https://example.org/path/";
        let text = text.trim();
        let (origin, path) = match without_scheme(text) {
            Some(rest) if !rest.is_empty() && !rest.starts_with('/') => {
                text.split_at(text.len() - rest.len() + rest.find('/').unwrap_or(rest.len()))
            }
            None if text.is_empty() || text.starts_with('/') => ("", text),
            _ => return Err(EXPECTED),
        };
        let is_odd = |c: char| c.is_whitespace() || c.is_control() || "\"'<>?#\\".contains(c);
        if origin.contains(is_odd) || path.contains(['?', '#']) {
            return Err(EXPECTED);
        }
        Ok(Self {
            origin: origin.to_owned(),
            path: percent_decode(path.trim_end_matches('/')).into_owned(),
        })
    }

    /// A page's URL as a link from the host's root: encoded, with the base path in front.
    pub fn rooted(&self, url: &str) -> String {
        [percent_encode(&self.path), percent_encode(url)].concat()
    }

    /// A page's URL as a full address.
    pub fn absolute(&self, url: &str) -> String {
        [&*self.origin, &percent_encode(&self.path), &percent_encode(url)].concat()
    }

    /// The site's own URL for a decoded path from the host's root, if it lies under the base.
    pub fn strip_path<'a>(&self, path: &'a str) -> Option<&'a str> {
        match path.strip_prefix(&self.path)? {
            "" => Some("/"),
            rest => rest.starts_with('/').then_some(rest),
        }
    }

    /// The path of a full address on this site's host, over either `http` or `https`.
    pub fn strip_origin<'a>(&self, address: &'a str) -> Option<&'a str> {
        let host = without_scheme(&self.origin)?;
        let rest = without_scheme(address)?;
        let (given, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        given.eq_ignore_ascii_case(host).then_some(path)
    }
}

impl fmt::Display for BaseUrl {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.absolute("/"))
    }
}

fn without_scheme(address: &str) -> Option<&str> {
    ["https://", "http://", "//"].into_iter().find_map(|scheme| {
        let (start, rest) = address.split_at_checked(scheme.len())?;
        start.eq_ignore_ascii_case(scheme).then_some(rest)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_neighbouring_host_or_path_is_not_under_the_base() {
        let base = BaseUrl::parse("https://example.org/my%20manual").unwrap();
        assert_eq!(base.absolute("/c#/"), "https://example.org/my%20manual/c%23/");
        assert_eq!(base.strip_origin("http://EXAMPLE.org/x"), Some("/x"));
        assert_eq!(base.strip_origin("https://example.org.example.net/x"), None);
        assert_eq!(base.strip_path("/my manual"), Some("/"));
        assert_eq!(base.strip_path("/my manual-old/"), None);
    }

    #[test]
    fn only_web_addresses_are_bases() {
        for text in ["example.org", "ftp://example.org/", "https://", "https://a\"b/"] {
            assert!(BaseUrl::parse(text).is_err(), "{text}");
        }
    }
}
