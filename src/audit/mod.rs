//! The audit: every finding about a site, with what was probably meant.
//!
//! A [`Graph`] follows each link once. The rules about whole pages and files then read the graph.

mod anchors;
mod baseline;
mod changes;
mod context;
mod excerpt;
mod exempt;
mod external;
mod graph;
mod links;
mod name_filter;
mod names;
mod pages;
mod path_index;
mod reach;
mod relearn;
mod report;
mod settings;
mod suggest;
mod templates;
#[cfg(test)]
mod tests;
mod unused;

use std::sync::{Arc, Mutex, PoisonError};

pub use baseline::{BASELINE_FILE, Baseline};
pub use excerpt::split_line;
pub use exempt::Exemption;
pub use external::ExternalSummary;
pub use links::{LinkFinding, label_of};
pub use report::{Backlink, Edits, Report, edits};
pub use settings::Exclusions;
pub use suggest::format_fragment;

use self::context::Context;
use self::graph::{Graph, Node};
use self::links::LinkChecker;
use crate::model::PageId;
use crate::site::{LinkSource, Site, SourceKind};
use crate::source::{Finding, drop_in_background, log};

/// Audits a site once.
pub fn check(site: &Site) -> Report {
    Auditor::default().check(site)
}

/// Audits one snapshot of a site after another, and repeats only the work that a change calls
/// for. Threads can share it: no lock is held while it works.
#[derive(Default)]
pub struct Auditor {
    exclusions: Exclusions,
    context: Mutex<Option<Arc<Context>>>,
    graph: Mutex<Option<Arc<Graph>>>,
}

impl Auditor {
    /// An auditor that leaves out more than the site's own settings do.
    pub fn excluding(exclusions: Exclusions) -> Self {
        Self { exclusions, ..Self::default() }
    }

    pub fn check(&self, site: &Site) -> Report {
        let timer = log::Timer::start();
        let context = self.context(site);
        let previous = read(&self.graph);
        let is_first = previous.is_none();
        let graph = Arc::new(Graph::new(site, &context, previous.as_deref()));
        drop(previous);
        write(&self.graph, &graph);
        let candidates = &graph.candidates;
        let of_pages = || {
            let mut findings = site.findings_with(candidates.files.iter().copied());
            findings.extend_from_slice(&context.settings.findings);
            findings.extend(context.ignore_lists.findings(site));
            findings.extend(pages::missing_titles(site, candidates));
            findings.extend(pages::unknown_shortcodes(site, &context, &candidates.files));
            findings
        };
        let of_graph = || [reach::findings(&graph), unused::findings(&graph)];
        let (mut findings, more) = rayon::join(of_pages, of_graph);
        findings.extend(more.into_iter().flatten());
        findings.retain_mut(|finding| context.settings.admit(finding));
        findings.extend(graph.findings().cloned());
        let report = Report::new(graph, findings);
        // Later audits follow each keystroke, and would fill the log.
        if is_first {
            timer
                .finish(format_args!("audited the site, with {} findings,", report.findings.len()));
        }
        report
    }

    /// The findings about the links of one page, without a look at those of any other.
    pub fn check_page(&self, site: &Site, page: PageId) -> Vec<Finding> {
        let Some(document) = site.document(page) else { return Vec::new() };
        let context = self.context(site);
        let file = &document.file;
        let base = site.link_base(page);
        let links = &document.body.links;
        let source = LinkSource { kind: SourceKind::Page, file, base, links };
        Node::new(site, &LinkChecker::new(site, &context), &source).findings().cloned().collect()
    }

    fn context(&self, site: &Site) -> Arc<Context> {
        let last = read(&self.context);
        if let Some(context) = &last
            && context.fits(site)
        {
            return Arc::clone(context);
        }
        let context = Arc::new(Context::new(site, &self.exclusions, last.as_deref()));
        write(&self.context, &context);
        context
    }
}

fn read<T>(slot: &Mutex<Option<Arc<T>>>) -> Option<Arc<T>> {
    slot.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

fn write<T: Send + Sync + 'static>(slot: &Mutex<Option<Arc<T>>>, value: &Arc<T>) {
    let old = slot.lock().unwrap_or_else(PoisonError::into_inner).replace(value.clone());
    // It may be the last hold on a whole snapshot.
    drop_in_background(old);
}
