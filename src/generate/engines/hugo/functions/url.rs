//! URLs as Go reads and writes them. The `url` crate would change hosts and paths, and does not
//! take relative references.

use std::fmt;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use super::encoding::hex_byte;
use super::path;

const QUERY: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'_').remove(b'.').remove(b'~');
const USER: &AsciiSet =
    &QUERY.remove(b'$').remove(b'&').remove(b'+').remove(b'=').remove(b',').remove(b';');
pub const SEGMENT: &AsciiSet = &USER.add(b',').add(b';').remove(b':').remove(b'@');
const PATH: &AsciiSet = &USER.remove(b':').remove(b'@').remove(b'/');
const FRAGMENT: &AsciiSet = &PATH.remove(b'?').remove(b'!').remove(b'(').remove(b')').remove(b'*');
/// The punctuation that may stay as it is written in a host, and with `/@` in a path.
const ALLOWED: &str = "-_.~!$&'()*+,;=:[]%";

#[derive(Clone, Default)]
pub struct Url {
    pub scheme: String,
    /// What follows the scheme in a URL such as `mailto:a@example.org`.
    pub opaque: String,
    pub user: Option<User>,
    pub host: String,
    pub path: Part,
    pub query: Option<String>,
    pub fragment: Part,
    /// There is a scheme and a path from the root, with no `//` between them.
    pub omits_host: bool,
}

#[derive(Clone)]
pub struct User {
    pub name: String,
    pub password: Option<String>,
}

/// A path or a fragment.
#[derive(Clone, Default)]
pub struct Part {
    pub decoded: String,
    /// The spelling, if it is not the one that encoding gives.
    pub raw: String,
    pub encoded: String,
}

impl Part {
    fn new(written: &str, escaped: &'static AsciiSet) -> Option<Self> {
        let decoded = decode(written)?;
        let usual = encode(&decoded, escaped);
        let raw = if usual == written { String::new() } else { written.to_owned() };
        let is_allowed = |c: char| c.is_ascii_alphanumeric() || ALLOWED.contains(c);
        let is_valid = written.chars().all(|c| is_allowed(c) || "/@?".contains(c));
        Some(Self { decoded, raw, encoded: if is_valid { written.to_owned() } else { usual } })
    }
}

pub fn encode(text: &str, escaped: &'static AsciiSet) -> String {
    utf8_percent_encode(text, escaped).to_string()
}

/// There is no result if a `%` lacks its two digits.
pub fn decode(text: &str) -> Option<String> {
    let is_escape = |after: &str| after.as_bytes().get(..2).and_then(hex_byte).is_some();
    let is_valid = text.split('%').skip(1).all(is_escape);
    is_valid.then(|| percent_decode_str(text).decode_utf8_lossy().into_owned())
}

/// The pairs in the order of their keys.
pub fn encode_query(mut pairs: Vec<(String, String)>) -> String {
    pairs.sort_by(|a, b| a.0.cmp(&b.0));
    let escape = |text: &str| encode(text, QUERY).replace("%20", "+");
    let pairs = pairs.iter().map(|(key, value)| format!("{}={}", escape(key), escape(value)));
    pairs.collect::<Vec<_>>().join("&")
}

/// Malformed pairs are left out.
pub fn decode_query(query: &str) -> Vec<(String, String)> {
    let read = |pair: &str| {
        let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
        Some((decode(&key.replace('+', " "))?, decode(&value.replace('+', " "))?))
    };
    let pairs = query.split('&').filter(|pair| !pair.is_empty() && !pair.contains(';'));
    pairs.filter_map(read).collect()
}

impl Url {
    pub fn parse(text: &str) -> Option<Self> {
        let (text, fragment) = text.split_once('#').unwrap_or((text, ""));
        if text.contains(|c: char| c.is_ascii_control()) {
            return None;
        }
        let mut url = Self { fragment: Part::new(fragment, FRAGMENT)?, ..Self::default() };
        let mut rest = text;
        if let Some((before, query)) = rest.split_once('?') {
            url.query = Some(query.to_owned());
            rest = before;
        }
        if let Some((scheme, after)) = rest.split_once(':')
            && !scheme.contains('/')
        {
            let is_valid = scheme.starts_with(|c: char| c.is_ascii_alphabetic())
                && scheme.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c));
            if !is_valid {
                return None;
            }
            url.scheme = scheme.to_ascii_lowercase();
            if !after.starts_with('/') {
                url.opaque = after.to_owned();
                return Some(url);
            }
            rest = after;
        }
        match rest.strip_prefix("//") {
            Some(after) if !url.scheme.is_empty() || !after.starts_with('/') => {
                let (authority, path) = after.split_at(after.find('/').unwrap_or(after.len()));
                url.read_authority(authority)?;
                rest = path;
            }
            _ => url.omits_host = !url.scheme.is_empty(),
        }
        url.path = Part::new(rest, PATH)?;
        Some(url)
    }

    fn read_authority(&mut self, authority: &str) -> Option<()> {
        let mut host = authority;
        if let Some((user, after)) = authority.rsplit_once('@') {
            self.user = Some(match user.split_once(':') {
                Some((name, word)) => User { name: decode(name)?, password: Some(decode(word)?) },
                None => User { name: decode(user)?, password: None },
            });
            host = after;
        }
        let is_allowed = |c: char| {
            !c.is_ascii() || c.is_ascii_alphanumeric() || ALLOWED.contains(c) || "<>\"".contains(c)
        };
        self.host = decode(host)?;
        let has_valid_port = self.host_and_port().1.bytes().all(|byte| byte.is_ascii_digit());
        (host.chars().all(is_allowed) && has_valid_port).then_some(())
    }

    pub fn host_and_port(&self) -> (&str, &str) {
        let split = self.host.rsplit_once(':').filter(|(_, port)| !port.contains(']'));
        let (name, port) = split.unwrap_or((&self.host, ""));
        (name.trim_start_matches('[').trim_end_matches(']'), port)
    }

    pub fn request_uri(&self) -> String {
        let target = [&*self.opaque, &self.path.encoded].into_iter().find(|it| !it.is_empty());
        let target = target.unwrap_or("/");
        self.query.as_ref().map_or_else(|| target.to_owned(), |query| format!("{target}?{query}"))
    }

    /// Adds to the path and cleans it. A slash at the end of the last part stays.
    pub fn join_path(&self, parts: &[&str]) -> Option<Self> {
        let own = &*self.path.encoded;
        let mut joined = path::clean(&format!("/{own}/{}", parts.join("/")));
        if !own.starts_with('/') {
            joined.remove(0);
        }
        if parts.last().unwrap_or(&own).ends_with('/') && !joined.ends_with('/') {
            joined.push('/');
        }
        Some(Self { path: Part::new(&joined, PATH)?, ..self.clone() })
    }

    /// As in RFC 3986, section 5.2.
    pub fn resolve(&self, reference: &Self) -> Option<Self> {
        let mut url = reference.clone();
        let mut path = reference.path.encoded.clone();
        if url.scheme.is_empty() {
            url.scheme.clone_from(&self.scheme);
        }
        if reference.scheme.is_empty() && reference.host.is_empty() && reference.user.is_none() {
            url.host.clone_from(&self.host);
            url.user.clone_from(&self.user);
            if path.is_empty() {
                path.clone_from(&self.path.encoded);
                url.query = url.query.or_else(|| self.query.clone());
            } else if !path.starts_with('/') {
                path.insert_str(0, path::split(&self.path.encoded).0);
            }
        }
        url.path = Part::new(&without_dot_segments(&path), PATH)?;
        Some(url)
    }
}

fn without_dot_segments(path: &str) -> String {
    if path.is_empty() {
        return String::new();
    }
    let mut names = Vec::new();
    for name in path.strip_prefix('/').unwrap_or(path).split('/') {
        if name == ".." {
            names.pop();
        } else if name != "." {
            names.push(name);
        }
    }
    if matches!(path::split(path).1, "." | "..") {
        names.push("");
    }
    format!("/{}", names.join("/"))
}

impl fmt::Display for User {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&encode(&self.name, USER))?;
        self.password.iter().try_for_each(|password| write!(out, ":{}", encode(password, USER)))
    }
}

impl fmt::Display for Url {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let path = &self.path.encoded;
        if !self.scheme.is_empty() {
            write!(out, "{}:", self.scheme)?;
        }
        let has_empty_host = !self.scheme.is_empty() && !self.omits_host && !path.is_empty();
        if !self.opaque.is_empty() {
            out.write_str(&self.opaque)?;
        } else if !self.host.is_empty() || self.user.is_some() || has_empty_host {
            out.write_str("//")?;
            if let Some(user) = &self.user {
                write!(out, "{user}@")?;
            }
            let lacks_slash = !self.host.is_empty() && !path.is_empty() && !path.starts_with('/');
            let host = encode(&self.host, percent_encoding::CONTROLS);
            write!(out, "{host}{}{path}", if lacks_slash { "/" } else { "" })?;
        } else {
            out.write_str(path)?;
        }
        if let Some(query) = &self.query {
            write!(out, "?{query}")?;
        }
        if !self.fragment.decoded.is_empty() {
            write!(out, "#{}", self.fragment.encoded)?;
        }
        Ok(())
    }
}
