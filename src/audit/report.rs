//! The outcome of an audit.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::baseline::Baseline;
use super::graph::Graph;
use super::links::{LinkFinding, is_served};
use crate::markdown::Link;
use crate::model::PageId;
use crate::site::Site;
use crate::source::{Finding, Result, Rule, Severity, SourceFile, Splice};

#[derive(Clone)]
pub struct Report {
    pub(super) graph: Arc<Graph>,
    /// The findings in the order of path, line and column, after the site's severities and
    /// exclusions.
    pub findings: Vec<Finding>,
}

/// A link to a page in the text of another file.
#[derive(Clone, Copy)]
pub struct Backlink<'a> {
    pub file: &'a SourceFile,
    /// The page that it is published on.
    pub page: Option<PageId>,
    pub link: &'a Link,
}

impl Report {
    pub(super) fn new(graph: Arc<Graph>, findings: Vec<Finding>) -> Self {
        let mut report = Self { graph, findings: Vec::new() };
        report.add(findings);
        report
    }

    /// Adds what was found outside the audit, under the site's severities and exclusions.
    pub fn include(&mut self, mut findings: Vec<Finding>) {
        findings.retain_mut(|finding| self.graph.context.settings.admit(finding));
        self.add(findings);
    }

    pub(super) fn add(&mut self, mut findings: Vec<Finding>) {
        findings.append(&mut self.findings);
        findings.par_sort_by(|a, b| {
            let key = |it: &Finding| (it.line, it.column, it.severity, it.rule);
            a.path.cmp(&b.path).then_with(|| key(a).cmp(&key(b)))
        });
        findings.dedup();
        self.findings = findings;
    }

    /// The snapshot that was audited, in which this report's ids and ranges count.
    pub fn site(&self) -> &Site {
        &self.graph.site
    }

    pub fn count(&self, severity: Severity) -> usize {
        self.findings.iter().filter(|finding| finding.severity == severity).count()
    }

    pub fn link_count(&self) -> usize {
        self.graph.nodes.iter().map(|node| node.targets.len()).sum()
    }

    /// How many links have a target that only a foreign template could tell.
    pub fn not_checked(&self) -> usize {
        self.graph.nodes.iter().map(|node| node.not_checked).sum()
    }

    pub fn in_file(&self, path: &str) -> &[Finding] {
        let after = &self.findings[self.findings.partition_point(|it| *it.path < *path)..];
        &after[..after.partition_point(|finding| finding.path == path)]
    }

    /// The findings about links, each with its fix if it has one.
    pub fn link_findings(&self) -> impl Iterator<Item = &LinkFinding> {
        self.graph.nodes.iter().flat_map(|node| &node.link_findings)
    }

    /// The edits that surely fix links, by file.
    pub fn certain_fixes(&self) -> Edits {
        edits(
            self.link_findings()
                .filter_map(|found| Some((&found.finding, found.certain_fix()?.clone()))),
        )
    }

    /// The links to the page at `path`.
    pub fn backlinks(&self, path: &str) -> Vec<Backlink<'_>> {
        let site = self.site();
        let Some(wanted) = site.page_at(path) else { return Vec::new() };
        let backlink = |&(node, index): &(usize, usize)| {
            let node = &self.graph.nodes[node];
            if !node.is_text() || node.file == site.page(wanted).file {
                return None;
            }
            let document = site.files().document(node.file?)?;
            Some(Backlink {
                file: &document.file,
                page: node.page,
                link: document.body.links.get(index)?,
            })
        };
        self.graph.links_to(wanted).iter().filter_map(backlink).collect()
    }

    /// The findings that make a build fail. A link does so only under an `errorlevel` of `error`.
    /// With `strict`, every error and warning does that the site's baseline does not hold. What
    /// is wrong in the text of a page that the build leaves out never does.
    pub fn build_failures(&self, strict: bool) -> Result<Vec<Finding>> {
        let site = self.site();
        let mut failures = self.fatal_links();
        let mut lesser = Vec::new();
        for finding in self.findings.iter().filter(|finding| finding.severity != Severity::Info) {
            if finding.severity == Severity::Error && stops_build(finding.rule) {
                failures.push(finding.clone());
            } else if strict && site.page_at(&finding.path).is_none_or(|page| is_served(site, page))
            {
                lesser.push(finding.clone());
            }
        }
        if !lesser.is_empty() {
            let baseline = Baseline::of_site(site)?;
            baseline.unwrap_or_default().subtract_from(&mut lesser);
        }
        failures.append(&mut lesser);
        Ok(Self::new(self.graph.clone(), failures).findings)
    }

    fn fatal_links(&self) -> Vec<Finding> {
        let is_published = |page: PageId| self.site().page(page).published;
        let nodes = self.graph.nodes.iter().filter(|node| !node.link_findings.is_empty());
        let link_findings = nodes
            .filter(|node| node.page.is_some_and(is_published))
            .flat_map(|node| &node.link_findings);
        let fatal = link_findings
            .filter(|it| it.must_resolve && it.finding.rule.default_severity() == Severity::Error);
        fatal.map(|found| found.finding.clone()).collect()
    }
}

/// Splices by the path of their file.
pub type Edits = BTreeMap<String, Vec<Splice>>;

/// Gathers the splice of each finding under its file. One that repeats the last is dropped, since
/// a page's front matter can hold a link that several menus show.
pub fn edits<'a>(splices: impl Iterator<Item = (&'a Finding, Splice)>) -> Edits {
    let mut edits = Edits::new();
    for (finding, splice) in splices {
        let known = edits.entry(finding.path.clone()).or_default();
        if known.last() != Some(&splice) {
            known.push(splice);
        }
    }
    edits
}

/// Whether the site cannot be read as its author wrote it.
fn stops_build(rule: Rule) -> bool {
    matches!(rule, Rule::Config | Rule::FrontMatter | Rule::Template | Rule::UnreadableFile)
}
