//! What a site's settings say about remote resources.

use std::time::Duration;

use jiff::SignedDuration;
use regex::Regex;

use super::super::template::{Result, TemplateError};
use crate::front_matter::Node;

/// Addresses by number, on this machine or with a user's name must be allowed by the site.
const URLS: &[&str] =
    &["(?i)^https?://[a-z0-9]", r"! (?i)^https?://\d+\.", "! (?i)localhost", "! ^[^/]*//[^/?#]*@"];
const METHODS: &[&str] = &["(?i)GET|POST"];

pub struct Policy {
    pub urls: AllowList,
    pub methods: AllowList,
    /// The types that are taken at the server's word.
    pub media_types: AllowList,
    /// How long a copy in the cache counts as fresh.
    pub ttl: Duration,
}

/// Regular expressions. One that starts with `! ` denies, and wins over those that allow.
#[derive(Default)]
pub struct AllowList {
    allowed: Vec<Regex>,
    denied: Vec<Regex>,
}

impl Policy {
    pub fn new(settings: &Node) -> Result<Self> {
        let ttl = match settings.text_at("caches.getresource.maxAge").as_deref() {
            None | Some("-1") => Duration::MAX,
            Some(text) => duration(text)?,
        };
        Ok(Self {
            urls: AllowList::new(settings, "security.http.urls", URLS)?,
            methods: AllowList::new(settings, "security.http.methods", METHODS)?,
            media_types: AllowList::new(settings, "security.http.mediaTypes", &[])?,
            ttl,
        })
    }
}

impl AllowList {
    fn new(settings: &Node, key: &str, defaults: &[&str]) -> Result<Self> {
        let patterns: Vec<_> = match settings.lookup(key) {
            Some(node) => node.items().iter().filter_map(Node::text).collect(),
            None => defaults.iter().map(|&it| it.into()).collect(),
        };
        let mut list = Self::default();
        if patterns.iter().any(|it| it == "none") {
            return Ok(list);
        }
        for pattern in patterns {
            let invalid =
                |_| TemplateError::new(format!("{pattern} in {key} is not a valid pattern"));
            match pattern.strip_prefix("! ") {
                Some(denied) => list.denied.push(Regex::new(denied).map_err(invalid)?),
                None => list.allowed.push(Regex::new(&pattern).map_err(invalid)?),
            }
        }
        Ok(list)
    }

    /// A list that only denies allows all else.
    pub fn allows(&self, text: &str) -> bool {
        let matches = |patterns: &[Regex]| patterns.iter().any(|it| it.is_match(text));
        let is_open = self.allowed.is_empty() && !self.denied.is_empty();
        (is_open || matches(&self.allowed)) && !matches(&self.denied)
    }
}

/// Reads a time such as `1h30m`, or a number of seconds.
pub fn duration(text: &str) -> Result<Duration> {
    if let Ok(seconds) = text.parse() {
        return Ok(Duration::from_secs(seconds));
    }
    let duration = text.parse::<SignedDuration>().map(SignedDuration::unsigned_abs);
    duration.map_err(|_| TemplateError::new(format!("{text} is not a duration such as 10s")))
}
