//! What the audit will say once a plan is carried out, and does not say now.

use foldhash::HashMap;

use super::plan::FileChange;
use super::{Move, Plan};
use crate::audit::Auditor;
use crate::site::{Change, Site};
use crate::source::{Finding, Rule, Severity};

/// How many new faults are named; the rest are counted.
const SHOWN: usize = 10;

impl Plan {
    /// Warns of the pages that readers will no longer reach, and of links that will fail for a
    /// reason that no respelling can mend. It audits the whole site, so planning leaves it out.
    pub fn warn_of_new_faults(&mut self, site: &Site) {
        if self.is_empty() {
            return;
        }
        let auditor = Auditor::default();
        let mut faults = auditor.check(&site.with_changes(self.changes())).findings;
        faults.retain(|finding| self.is_worth_a_warning(finding));
        if faults.is_empty() {
            return;
        }
        // Messages and targets name paths that move, so faults are compared by their number.
        let moved: HashMap<_, _> =
            self.outcome().moved.into_iter().map(|Move { from, to }| (from, to)).collect();
        let mut known: HashMap<(Rule, String), usize> = HashMap::default();
        for Finding { rule, path, .. } in auditor.check(site).findings {
            *known.entry((rule, moved.get(&path).cloned().unwrap_or(path))).or_default() += 1;
        }
        let groups = faults.chunk_by(|a, b| a.path == b.path).flat_map(|in_file| {
            let mut counts: HashMap<Rule, usize> = HashMap::default();
            in_file.iter().for_each(|fault| *counts.entry(fault.rule).or_default() += 1);
            counts.retain(|&rule, count| {
                known.get(&(rule, in_file[0].path.clone())).is_none_or(|known| *count > *known)
            });
            in_file.iter().filter(move |fault| counts.contains_key(&fault.rule))
        });
        let new: Vec<&Finding> = groups.collect();
        let describe =
            |it: &&Finding| format!("{}:{}: afterwards, {}", it.path, it.line, it.message);
        self.warnings.extend(new.iter().take(SHOWN).map(describe));
        if new.len() > SHOWN {
            self.warnings
                .push(format!("and {} more, which `deckle check` lists", new.len() - SHOWN));
        }
    }

    fn is_worth_a_warning(&self, finding: &Finding) -> bool {
        finding.severity != Severity::Info
            && match finding.rule {
                Rule::Orphan | Rule::UnpublishedLink | Rule::UndefinedReference => true,
                // A plan that knows of links that break has named them already.
                Rule::BrokenLink | Rule::BrokenAnchor | Rule::BrokenNav | Rule::MissingFile => {
                    self.warnings.is_empty()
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
