//! The findings that loading a site brings to light, before any link is followed.

use rayon::prelude::*;

use super::Site;
use crate::front_matter::Format;
use crate::model::{Document, FileId};
use crate::source::{Finding, Rule, SourceFile, paths};

impl Site {
    /// The findings about settings, files, front matter, markup, menu parents, and contested or
    /// overlong URLs.
    pub fn findings(&self) -> Vec<Finding> {
        self.findings_with(self.files.iter().map(|(id, _)| id))
    }

    /// Like [`findings`](Self::findings), but of all documents only these are looked at.
    pub fn findings_with(&self, files: impl Iterator<Item = FileId>) -> Vec<Finding> {
        let config = self.config();
        let mut findings =
            [&config.findings[..], &self.unreadable, &self.structure.findings].concat();
        let settings = config.files.iter().filter(|file| self.document_at(&file.path).is_none());
        findings.extend(settings.filter_map(|file| encoding_finding(file)));
        let documents = files.filter_map(|file| self.files.document(file));
        findings.extend(documents.flat_map(|document| of_document(document)));
        findings.extend(self.overlong_urls());
        findings
    }

    /// The warnings for the data and i18n files among `files`. A snapshot keeps no text of these.
    pub(super) fn data_encodings(&self, files: &[String]) -> Vec<Finding> {
        let is_data = |path: &&String| {
            ["data", "i18n"].iter().any(|folder| paths::inside(folder, path).is_some())
                && Format::of_file(path).is_some()
        };
        let data: Vec<&String> = files.iter().filter(is_data).collect();
        let finding = |path: &&String| encoding_finding(&self.boundary.read(path).ok()?);
        data.par_iter().filter_map(finding).collect()
    }
}

fn of_document(document: &Document) -> impl Iterator<Item = Finding> {
    let file = &document.file;
    let front_matter = document
        .front_matter
        .findings
        .iter()
        .map(|problem| file.report(Rule::FrontMatter, problem));
    let markup = document.body.findings.iter().map(|problem| file.report(Rule::Markup, problem));
    encoding_finding(file).into_iter().chain(front_matter).chain(markup)
}

/// The warning for a file that is not UTF-8.
pub fn encoding_finding(file: &SourceFile) -> Option<Finding> {
    if file.encoding.is_utf8() {
        return None;
    }
    let first = file.text.find(|c: char| !c.is_ascii()).unwrap_or(0);
    let name = file.encoding.name();
    let doubt = if file.encoding.is_guessed() { ", which is a guess" } else { "" };
    let message = format!("the file is not UTF-8 and was read as {name}{doubt}; save it as UTF-8");
    Some(file.finding(Rule::Encoding, first..first, message))
}
