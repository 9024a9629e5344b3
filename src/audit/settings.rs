//! `audit:` in `deckle.yaml`, and what the command line adds to it.

use std::time::Duration;

use foldhash::{HashMap, HashSet};
use globset::{Glob, GlobBuilder, GlobSet, GlobSetBuilder};

use crate::dialect::Checker;
use crate::front_matter::Node;
use crate::markdown::TargetParts;
use crate::model::{FieldKind, PageId};
use crate::site::Site;
use crate::source::{Error, Finding, Result, Rule, Severity, paths};

const KEYS: [&str; 5] = ["rules", "exclude", "ignore", "standalone", "external"];
const EXTERNAL_KEYS: [&str; 3] = ["timeout", "perHost", "cacheHours"];

#[derive(Default)]
pub struct Settings {
    /// The severity is `None` for a rule that is off.
    severities: HashMap<Rule, Option<Severity>>,
    excluded: Patterns,
    /// The sources of themes and modules, which are not the author's to mend.
    foreign: Vec<String>,
    ignored: Patterns,
    standalone: Patterns,
    pub external: ExternalSettings,
    /// What is wrong with the settings themselves.
    pub findings: Vec<Finding>,
}

#[derive(Clone, Copy)]
pub struct ExternalSettings {
    pub timeout: Duration,
    /// How many requests one host gets at a time.
    pub per_host: usize,
    /// How long a page that was there is not asked for again.
    pub cache_time: Duration,
}

impl Default for ExternalSettings {
    fn default() -> Self {
        let timeout = Duration::from_secs(15);
        let cache_time = Duration::from_hours(24);
        Self { timeout, per_host: 2, cache_time }
    }
}

/// The items of `--exclude`. A page's name, such as `changelog`, lets that page stand alone, as
/// it does in lazysite's audit. Anything else is a path to leave out.
#[derive(Clone, Default)]
pub struct Exclusions(Vec<String>);

impl Exclusions {
    pub fn add(&mut self, item: &str) -> Result<()> {
        let item = item.trim();
        glob(item).map_err(|reason| Error::new(format!("cannot exclude {item}: {reason}")))?;
        if !item.is_empty() {
            self.0.push(item.to_owned());
        }
        Ok(())
    }
}

impl Settings {
    pub fn of(site: &Site, exclusions: &Exclusions) -> Self {
        let mut settings =
            Self { foreign: site.config().folders.foreign.clone(), ..Self::default() };
        let mut excluded = Vec::new();
        let mut ignored = Vec::new();
        let mut standalone = Vec::new();
        if let Some(deckle) = &site.config().deckle {
            let mut check = Checker::new(&deckle.file);
            if let Some(audit) = check.map(&deckle.root, "audit") {
                refuse_other_keys(&mut check, audit, &KEYS);
                settings.read_rules(&mut check, audit);
                settings.read_external(&mut check, audit);
                excluded = globs(&mut check, audit, "exclude");
                ignored = globs(&mut check, audit, "ignore");
                standalone = globs(&mut check, audit, "standalone");
            }
            settings.findings = check.findings;
        }
        if !exclusions.0.is_empty() {
            let names: HashSet<&str> =
                site.pages().flat_map(|(id, _)| names_of(site, id)).collect();
            for item in &exclusions.0 {
                if names.contains(item.trim_matches('/')) {
                    standalone.push(item.clone());
                } else {
                    excluded.push(item.clone());
                }
            }
        }
        settings.excluded = Patterns::new(excluded.iter().map(|path| bare(path)));
        settings.ignored = Patterns::new(ignored.iter().map(String::as_str));
        settings.standalone = Patterns::new(standalone.iter().map(|page| bare(page)));
        settings
    }

    fn read_rules(&mut self, check: &mut Checker<'_>, audit: &Node) {
        let Some(rules) = check.map(audit, "rules") else { return };
        let names: Vec<&str> = Rule::ALL.iter().map(|rule| rule.name()).collect();
        refuse_other_keys(check, rules, &names);
        for &rule in Rule::ALL {
            let severity = check.read(rules, rule.name(), |text| match text {
                "error" => Ok(Some(Severity::Error)),
                "warning" => Ok(Some(Severity::Warning)),
                "info" => Ok(Some(Severity::Info)),
                "off" | "false" => Ok(None),
                _ => Err("it must be error, warning, info or off"),
            });
            if let Some(severity) = severity {
                self.severities.insert(rule, severity);
            }
        }
    }

    fn read_external(&mut self, check: &mut Checker<'_>, audit: &Node) {
        let Some(map) = check.map(audit, "external") else { return };
        refuse_other_keys(check, map, &EXTERNAL_KEYS);
        let mut number = |key, least: u16, expected| {
            let parse =
                |text: &str| text.parse::<u16>().ok().filter(|&n| n >= least).ok_or(expected);
            check.read(map, key, parse).map(u64::from)
        };
        let timeout = number("timeout", 1, "it must be a whole number of seconds, from 1");
        let per_host = number("perHost", 1, "it must be a whole number, from 1");
        let hours = number("cacheHours", 0, "it must be a whole number of hours");
        let defaults = self.external;
        self.external = ExternalSettings {
            timeout: timeout.map_or(defaults.timeout, Duration::from_secs),
            per_host: per_host.map_or(defaults.per_host, |count| count as usize),
            cache_time: hours.map_or(defaults.cache_time, Duration::from_hours),
        };
    }

    /// Gives the finding the site's severity, and says whether it is to be reported.
    pub fn admit(&self, finding: &mut Finding) -> bool {
        if let Some(&Some(severity)) = self.severities.get(&finding.rule) {
            finding.severity = severity;
        }
        self.is_on(finding.rule)
            && !self.excludes(&finding.path)
            && !finding.target.as_deref().is_some_and(|target| self.ignores(target))
    }

    pub fn is_on(&self, rule: Rule) -> bool {
        self.severities.get(&rule) != Some(&None)
    }

    /// Whether a pattern matches the path or one of its folders.
    pub fn excludes(&self, path: &str) -> bool {
        if self.foreign.iter().any(|folder| paths::inside(folder, path).is_some()) {
            return true;
        }
        let mut folders = path.match_indices('/').map(|(at, _)| &path[..at]);
        !self.excluded.is_empty()
            && (self.excluded.matches(path) || folders.any(|folder| self.excluded.matches(folder)))
    }

    /// Whether a pattern matches the target as written, or its path alone.
    pub fn ignores(&self, target: &str) -> bool {
        !self.ignored.is_empty()
            && (self.ignored.matches(target) || self.ignored.matches(TargetParts::of(target).path))
    }

    /// Whether the page is meant to have no way leading to it.
    pub fn is_standalone(&self, site: &Site, page: PageId) -> bool {
        !self.standalone.is_empty()
            && names_of(site, page).chain(site.path(page)).any(|name| self.standalone.matches(name))
    }
}

/// A page's URL and its source paths, without their outer slashes.
fn names_of(site: &Site, page: PageId) -> impl Iterator<Item = &str> {
    let page = site.page(page);
    let names = [&page.url, &page.logical_path, paths::without_extension(&page.content_path)];
    names.into_iter().map(|name| name.trim_matches('/'))
}

fn bare(path: &str) -> &str {
    path.trim_start_matches("./").trim_matches('/')
}

fn refuse_other_keys(check: &mut Checker<'_>, map: &Node, known: &[&str]) {
    let is_known = |key: &str| known.iter().any(|known| known.eq_ignore_ascii_case(key));
    for entry in map.entries().iter().filter(|entry| !is_known(&entry.key)) {
        let key = entry.key.as_str();
        let nearest = known.iter().find(|known| strsim::osa_distance(known, key) <= 2);
        let help = match nearest {
            Some(nearest) => format!("did you mean `{nearest}`?"),
            None => format!("use one of {}", known.join(", ")),
        };
        let message = format!("`{key}` means nothing here; {help}");
        let finding = check.file.finding(Rule::Config, entry.key_range.clone(), message);
        check.findings.push(finding.with_severity(Severity::Warning));
    }
}

fn globs(check: &mut Checker<'_>, audit: &Node, key: &str) -> Vec<String> {
    let items = check.value(audit, key, FieldKind::List).map_or(&[][..], Node::items);
    let mut valid = Vec::new();
    for item in items {
        let Some(text) = item.text() else { continue };
        match glob(&text) {
            Ok(_) => valid.push(text.into_owned()),
            Err(reason) => check.refuse(item, key, &reason),
        }
    }
    valid
}

fn glob(pattern: &str) -> Result<Glob, String> {
    GlobBuilder::new(pattern)
        .backslash_escape(true)
        .build()
        .map_err(|error| error.kind().to_string())
}

#[derive(Default)]
struct Patterns(GlobSet);

impl Patterns {
    fn new<'a>(patterns: impl Iterator<Item = &'a str>) -> Self {
        let mut set = GlobSetBuilder::new();
        for pattern in patterns.filter_map(|pattern| glob(pattern).ok()) {
            set.add(pattern);
        }
        Self(set.build().unwrap_or_default())
    }

    fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    fn matches(&self, text: &str) -> bool {
        self.0.is_match(text)
    }
}
