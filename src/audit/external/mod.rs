//! Asking other sites whether the pages that this one links to are still there.

mod cache;
mod hosts;
mod probe;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use foldhash::HashMap;

use self::cache::Cache;
use self::hosts::{Hosts, host_of};
use self::probe::{Answer, Probe};
use super::Report;
use super::graph::Graph;
use super::links::LinkChecker;
use crate::markdown::Link;
use crate::site::{LinkSource, Target};
use crate::source::{Progress, Rule, paths};

/// The threads mostly wait, so there are more of them than cores.
const WORKERS: usize = 16;

#[derive(Debug, Default, serde::Serialize)]
pub struct ExternalSummary {
    /// How many different addresses the site links to.
    pub addresses: usize,
    /// How many of them were known from an earlier run.
    pub cached: usize,
    pub could_not_tell: Vec<Inconclusive>,
}

#[derive(Debug, serde::Serialize)]
pub struct Inconclusive {
    pub url: String,
    pub reason: String,
}

/// The links to each address.
type Uses<'a> = BTreeMap<String, Vec<(LinkSource<'a>, &'a Link)>>;

impl Report {
    /// Adds an `external-link` finding for each link to a page that is gone.
    pub fn check_external(
        &mut self,
        cache_folder: Option<&Path>,
        progress: &Progress,
    ) -> ExternalSummary {
        let graph = self.graph.clone();
        let uses = uses(&graph);
        let settings = &graph.context.settings;
        let mut cache = Cache::open(cache_folder, settings.external.cache_time);
        let unknown: Vec<&str> =
            uses.keys().map(String::as_str).filter(|url| !cache.has(url)).collect();
        let mut summary = ExternalSummary {
            addresses: uses.len(),
            cached: uses.len() - unknown.len(),
            ..Default::default()
        };
        let hosts = Hosts::new(settings.external.per_host);
        let answers = ask_all(
            unknown,
            &Probe { hosts: &hosts, timeout: settings.external.timeout },
            progress,
        );
        let mut findings = Vec::new();
        for (url, answer) in answers {
            let reason = match answer {
                Answer::There => {
                    cache.insert(url);
                    continue;
                }
                Answer::Gone(reason) => reason,
                // Without a network, no name at all can be looked up.
                Answer::NoSuchHost if hosts.have_answered() => "its host does not exist".to_owned(),
                Answer::NoSuchHost => {
                    summary.add_inconclusive(url, "no host could be reached".to_owned());
                    continue;
                }
                Answer::Unclear(reason) => {
                    summary.add_inconclusive(url, reason);
                    continue;
                }
            };
            findings.extend(uses[url].iter().map(|(source, link)| {
                let message = format!("{url} is gone: {reason}");
                source
                    .file
                    .finding(Rule::ExternalLink, link.range.clone(), message)
                    .with_target(&link.target)
            }));
        }
        cache.save();
        findings.retain_mut(|finding| settings.admit(finding));
        self.add(findings);
        summary
    }
}

impl ExternalSummary {
    fn add_inconclusive(&mut self, url: &str, reason: String) {
        self.could_not_tell.push(Inconclusive { url: url.to_owned(), reason });
    }
}

/// No request is made for a link whose finding the settings would leave out.
fn uses(graph: &Graph) -> Uses<'_> {
    let settings = &graph.context.settings;
    let checker = LinkChecker::new(&graph.site, &graph.context);
    let mut uses = Uses::new();
    if !settings.is_on(Rule::ExternalLink) {
        return uses;
    }
    for (source, node) in
        graph.sources().filter(|(source, _)| !settings.excludes(&source.file.path))
    {
        let links = source.links.iter().zip(&node.targets);
        for (link, _) in links.filter(|(_, target)| **target == Target::External) {
            let is_wanted =
                !settings.ignores(&link.target) && !checker.is_ignored_by_theme(&source, link);
            if is_wanted && let Some(url) = address(&link.target) {
                uses.entry(url).or_default().push((source, link));
            }
        }
    }
    uses
}

/// What a browser would ask for, unless that is no web page or only an example of one.
fn address(target: &str) -> Option<String> {
    let target = target.split('#').next()?;
    let url = match paths::scheme(target).map(str::to_ascii_lowercase).as_deref() {
        None => format!("https:{target}"),
        Some(scheme @ ("http" | "https")) => [scheme, &target[scheme.len()..]].concat(),
        Some(_) => return None,
    };
    let host = host_of(&url);
    let mut labels = host.split(':').next()?.rsplit('.');
    let is_example = matches!(
        (labels.next()?, labels.next()),
        ("example" | "invalid", _) | ("com" | "net" | "org", Some("example"))
    );
    (!is_example).then_some(url)
}

/// The answers come back in the order of the addresses.
fn ask_all<'a>(
    urls: Vec<&'a str>,
    probe: &Probe<'_>,
    progress: &Progress,
) -> BTreeMap<&'a str, Answer> {
    // Hosts take turns, so that the workers do not all wait for one of them.
    let mut turns: HashMap<String, usize> = HashMap::default();
    let mut queue = Vec::new();
    for url in urls {
        let turn = turns.entry(host_of(url)).or_default();
        queue.push((*turn, url));
        *turn += 1;
    }
    queue.sort_unstable();
    progress.begin("Asking other sites", queue.len());
    let next = AtomicUsize::new(0);
    let work = || {
        let mut answers = Vec::new();
        while let Some(&(_, url)) = queue.get(next.fetch_add(1, Ordering::Relaxed)) {
            answers.push((url, probe.ask(url)));
            progress.advance();
        }
        answers
    };
    thread::scope(|scope| {
        let start = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let others: Vec<_> = (1..WORKERS.min(queue.len())).filter_map(start).collect();
        let own = work();
        let joined = others
            .into_iter()
            .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        joined.flatten().chain(own).collect()
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_real_web_addresses_are_asked_for() {
        assert_eq!(address("//harbour.test/a?b#c").as_deref(), Some("https://harbour.test/a?b"));
        assert_eq!(address("HTTP://harbour.test/A").as_deref(), Some("http://harbour.test/A"));
        for target in ["mailto:a@harbour.test", "https://www.example.org:8080/", "http://a.invalid"]
        {
            assert_eq!(address(target), None, "{target}");
        }
    }
}
