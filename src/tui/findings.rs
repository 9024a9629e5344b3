//! The audit of one snapshot, arranged for the questions that the panes ask on every frame.

use std::sync::Arc;

use crate::site::Site;
use crate::source::{Finding, Severity};

pub struct Findings {
    /// The snapshot in whose texts the findings' ranges count.
    pub site: Arc<Site>,
    /// By path, then by place.
    pub all: Vec<Finding>,
    pub errors: usize,
    pub warnings: usize,
    is_done: bool,
}

impl Findings {
    pub fn none(site: Arc<Site>) -> Self {
        Self { site, all: Vec::new(), errors: 0, warnings: 0, is_done: false }
    }

    /// Audits a later snapshot.
    pub fn next(&self, site: Arc<Site>) -> Self {
        let mut all = site.findings();
        all.sort_by(|a, b| (&a.path, a.line, a.column).cmp(&(&b.path, b.line, b.column)));
        let count = |severity| all.iter().filter(|finding| finding.severity == severity).count();
        Self {
            errors: count(Severity::Error),
            warnings: count(Severity::Warning),
            site,
            all,
            is_done: true,
        }
    }

    /// False until the first audit has ended.
    pub fn is_done(&self) -> bool {
        self.is_done
    }

    pub fn of_file(&self, path: &str) -> &[Finding] {
        let rest = &self.all[self.all.partition_point(|finding| *finding.path < *path)..];
        &rest[..rest.partition_point(|finding| finding.path == path)]
    }
}
