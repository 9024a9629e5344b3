//! The faults that loading a site brings to light, before any link is followed.

use super::Site;
use crate::model::Document;
use crate::source::{Finding, Rule, SourceFile};

impl Site {
    /// Faults of settings, files, front matter, markup, menu parents and contested URLs.
    pub fn findings(&self) -> Vec<Finding> {
        let config = self.config();
        let mut findings =
            [&config.findings[..], &self.unreadable, &self.structure.findings].concat();
        let settings = config.files.iter().filter(|file| self.document_at(&file.path).is_none());
        findings.extend(settings.filter_map(|file| encoding(file)));
        findings.extend(
            self.files.documents.iter().flatten().flat_map(|document| of_document(document)),
        );
        findings
    }
}

fn of_document(document: &Document) -> impl Iterator<Item = Finding> {
    let file = &document.file;
    let front_matter = document
        .front_matter
        .problems
        .iter()
        .map(|problem| file.report(Rule::FrontMatter, problem));
    let markup = document.body.problems.iter().map(|problem| file.report(Rule::Markup, problem));
    encoding(file).into_iter().chain(front_matter).chain(markup)
}

fn encoding(file: &SourceFile) -> Option<Finding> {
    if file.encoding.is_utf8() {
        return None;
    }
    let first = file.text.find(|c: char| !c.is_ascii()).unwrap_or(0);
    let message =
        format!("the file is not UTF-8 and was read as {}; save it as UTF-8", file.encoding.name());
    Some(file.finding(Rule::Encoding, first..first, message))
}
