//! What the audit will say once a plan is carried out, and does not say now.

use foldhash::{HashMap, HashSet};

use super::plan::FileChange;
use super::{Move, Plan};
use crate::audit::Auditor;
use crate::markdown::TargetParts;
use crate::site::{Change, Site};
use crate::source::{Finding, Rule, Severity};

/// How many new orphans are named; the rest are counted.
const SHOWN: usize = 10;

impl Plan {
    /// Warns of the pages that readers will no longer reach, and of links that will fail for a
    /// reason that no rewriting can fix. It audits the whole site, so planning leaves it out.
    pub fn warn_of_new_faults(&mut self, site: &Site) {
        if self.is_empty() {
            return;
        }
        let auditor = Auditor::default();
        let mut findings = auditor.check(&site.with_changes(self.changes())).findings;
        findings.retain(|finding| self.is_worth_a_warning(finding));
        if findings.is_empty() {
            return;
        }
        // Messages and targets name paths that move, so findings are compared by their number.
        let moved: HashMap<_, _> =
            self.outcome().moved.into_iter().map(|Move { from, to }| (from, to)).collect();
        let mut known: HashMap<(Rule, String), Vec<Option<String>>> = HashMap::default();
        for mut finding in auditor.check(site).findings {
            if let Some(path) = moved.get(&finding.path) {
                finding.path.clone_from(path);
            }
            if self.is_worth_a_warning(&finding) {
                known.entry((finding.rule, finding.path)).or_default().push(finding.target);
            }
        }
        let mut orphans = 0;
        for in_file in findings.chunk_by(|a, b| a.path == b.path) {
            for finding in new_among(in_file, &known) {
                orphans += usize::from(finding.rule == Rule::Orphan);
                if finding.rule != Rule::Orphan || orphans <= SHOWN {
                    let Finding { path, line, message, .. } = finding;
                    self.warnings.push(format!("{path}:{line}: afterwards, {message}"));
                }
            }
        }
        if orphans > SHOWN {
            self.warnings.push(format!("and {} more, which `deckle check` lists", orphans - SHOWN));
        }
    }

    fn is_worth_a_warning(&self, finding: &Finding) -> bool {
        finding.severity != Severity::Info
            && match finding.rule {
                Rule::Orphan | Rule::UnpublishedLink | Rule::UndefinedReference => true,
                Rule::BrokenLink | Rule::BrokenAnchor | Rule::BrokenNav | Rule::MissingFile => {
                    let link = TargetParts::of(finding.target.as_deref().unwrap_or_default()).path;
                    !self.broken_links.contains(&(finding.path.clone(), link.to_owned()))
                }
                _ => false,
            }
    }

    fn changes(&self) -> Vec<Change> {
        let removals = self.outcome().removed.into_iter().map(Change::Remove);
        let renames =
            self.renames.iter().cloned().map(|Move { from, to }| Change::Rename { from, to });
        let texts = self.files.iter().filter_map(|change| match change {
            FileChange::Edit { old, new } if old.text == new.text => None,
            FileChange::Edit { new, .. } | FileChange::Create(new) => {
                Some(Change::Text(new.clone()))
            }
            _ => None,
        });
        removals.chain(renames).chain(texts).collect()
    }
}

/// The findings of one file under the rules that it breaks more often than before, but for those
/// whose targets were reported already.
fn new_among<'f>(
    in_file: &'f [Finding],
    known: &HashMap<(Rule, String), Vec<Option<String>>>,
) -> Vec<&'f Finding> {
    let mut rules: Vec<Rule> = Vec::new();
    let mut new = Vec::new();
    for first in in_file {
        if rules.contains(&first.rule) {
            continue;
        }
        rules.push(first.rule);
        let old = known.get(&(first.rule, first.path.clone())).map_or(&[][..], Vec::as_slice);
        let all: Vec<&Finding> = in_file.iter().filter(|it| it.rule == first.rule).collect();
        if all.len() > old.len() {
            let old: HashSet<&Option<String>> = old.iter().collect();
            let is_any_new = all.iter().any(|it| !old.contains(&it.target));
            new.extend(all.into_iter().filter(|it| !is_any_new || !old.contains(&it.target)));
        }
    }
    new
}
