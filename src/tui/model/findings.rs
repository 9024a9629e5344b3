//! The audit of one snapshot, arranged for the questions that the panes ask on every frame.

use std::sync::Arc;

use crate::audit::{Auditor, Report};
use crate::site::Site;
use crate::source::{Finding, Severity};

pub struct Findings {
    /// The snapshot in whose texts the findings' ranges count.
    pub site: Arc<Site>,
    pub errors: usize,
    pub warnings: usize,
    /// Each audit hands it on to the next, which then repeats little.
    pub auditor: Arc<Auditor>,
    /// This is `None` until the first audit has ended.
    pub report: Option<Report>,
}

impl Findings {
    pub fn none(site: Arc<Site>) -> Self {
        Self { site, errors: 0, warnings: 0, auditor: Arc::default(), report: None }
    }

    /// Audits a later snapshot.
    pub fn next(&self, site: Arc<Site>) -> Self {
        let report = self.auditor.check(&site);
        Self {
            site,
            errors: report.count(Severity::Error),
            warnings: report.count(Severity::Warning),
            auditor: Arc::clone(&self.auditor),
            report: Some(report),
        }
    }

    pub fn is_done(&self) -> bool {
        self.report.is_some()
    }

    /// The findings are sorted by path, then by position.
    pub fn all(&self) -> &[Finding] {
        self.report.as_ref().map_or(&[], |report| &report.findings)
    }

    pub fn of_file(&self, path: &str) -> &[Finding] {
        self.report.as_ref().map_or(&[], |report| report.in_file(path))
    }
}
