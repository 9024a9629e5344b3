//! The findings that a site has accepted, so that only new ones fail it.

use std::collections::BTreeMap;
use std::io::ErrorKind;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::site::Site;
use crate::source::{Error, Finding, Position, Result, Rule, Severity, write_atomically};

/// The name of the baseline in the site's root.
pub const BASELINE_FILE: &str = ".deckle-baseline.json";
const VERSION: u32 = 1;

/// How often each finding occurs. Lines play no part, so that editing around one changes nothing.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Baseline {
    counts: BTreeMap<Key, usize>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Key {
    path: String,
    rule: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    target: Option<String>,
}

#[derive(Serialize, Deserialize)]
struct Entry {
    #[serde(flatten)]
    key: Key,
    count: usize,
}

#[derive(Deserialize)]
struct Stored<T> {
    version: u32,
    findings: T,
}

impl Key {
    fn of(finding: &Finding) -> Self {
        // This finding stands at the first use of its shortcode, which a new page can move.
        let is_site_wide = finding.rule == Rule::UnknownShortcode;
        let path = if is_site_wide { String::new() } else { finding.path.clone() };
        Self { path, rule: finding.rule.name().to_owned(), target: finding.target.clone() }
    }
}

impl Baseline {
    /// A baseline of the errors and warnings among `findings`.
    pub fn of(findings: &[Finding]) -> Self {
        let mut baseline = Self::default();
        for finding in findings.iter().filter(|finding| finding.severity != Severity::Info) {
            *baseline.counts.entry(Key::of(finding)).or_default() += 1;
        }
        baseline
    }

    /// The baseline in the site's root, if there is one.
    pub fn of_site(site: &Site) -> Result<Option<Self>> {
        if !site.root().join(BASELINE_FILE).exists() {
            return Ok(None);
        }
        let file = site.boundary().read(BASELINE_FILE)?;
        Self::parse(&file.text).map(Some).map_err(|error| error.in_file(BASELINE_FILE))
    }

    /// The baseline at a path that the user named.
    pub fn read_if_there(path: &Path) -> Result<Option<Self>> {
        match std::fs::read_to_string(path) {
            Ok(text) => {
                Self::parse(&text).map(Some).map_err(|error| error.in_file(path.to_string_lossy()))
            }
            Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
            Err(cause) => Err(Error::io("read", path, &cause)),
        }
    }

    fn parse(text: &str) -> Result<Self> {
        let damaged = |cause: serde_json::Error| {
            Error::new("this is not a baseline")
                .at(Position { line: cause.line(), column: cause.column().max(1) })
                .with_help("mend it, or write it again with `deckle check --write-baseline`")
        };
        let Stored::<Option<serde::de::IgnoredAny>> { version, .. } =
            serde_json::from_str(text).map_err(damaged)?;
        if version > VERSION {
            let message = format!("this baseline has version {version}, from a later Deckle");
            return Err(Error::new(message).with_help("update Deckle"));
        }
        let stored: Stored<Vec<Entry>> = serde_json::from_str(text).map_err(damaged)?;
        Ok(Self {
            counts: stored.findings.into_iter().map(|entry| (entry.key, entry.count)).collect(),
        })
    }

    pub fn write(&self, path: &Path) -> Result<()> {
        write_atomically(path, self.text().as_bytes())
            .map_err(|cause| Error::io("write", path, &cause))
    }

    /// One line for each entry, so that a diff of the file reads well.
    fn text(&self) -> String {
        let entries = self.counts.iter().map(|(key, &count)| Entry { key: key.clone(), count });
        let lines: Vec<String> =
            entries.map(|entry| format!("\n  {}", serde_json::json!(entry))).collect();
        format!("{{\"version\": {VERSION}, \"findings\": [{}\n]}}\n", lines.join(","))
    }

    pub fn forget(&mut self, rule: Rule) {
        self.counts.retain(|key, _| key.rule != rule.name());
    }

    pub fn size(&self) -> usize {
        self.counts.values().fold(0, |sum, count| sum.saturating_add(*count))
    }

    /// Takes the known findings out of `findings`. Gives the part of the baseline that is fixed.
    pub fn subtract_from(mut self, findings: &mut Vec<Finding>) -> Self {
        if !self.counts.is_empty() {
            findings.retain(|finding| match self.counts.get_mut(&Key::of(finding)) {
                Some(count) if *count > 0 => {
                    *count -= 1;
                    false
                }
                _ => true,
            });
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const VERSION_1: &str = r#"{"version": 1, "findings": [
  {"path":"a.md","rule":"broken-link","target":"/x/","count":2},
  {"path":"b.md","rule":"orphan","count":1}
]}
"#;

    #[test]
    fn version_1_is_read_and_written() {
        let link = Finding::about_file(Rule::BrokenLink, "a.md", "").with_target("/x/");
        let orphan = Finding::about_file(Rule::Orphan, "b.md", "");
        assert_eq!(Baseline::of(&[link.clone(), orphan, link.clone()]).text(), VERSION_1);
        let mut findings = vec![link.clone(); 3];
        let fixed = Baseline::parse(VERSION_1).unwrap().subtract_from(&mut findings);
        assert_eq!((findings, fixed.size()), (vec![link], 1));
    }

    #[test]
    fn a_later_version_or_a_damaged_file_is_refused() {
        assert!(Baseline::parse(r#"{"version": 2}"#).unwrap_err().message.contains("later"));
        let error = Baseline::parse("{\"version\": 1,\n<<<<<<< ours").unwrap_err();
        assert_eq!(error.position.map(|at| at.line), Some(2));
    }
}
