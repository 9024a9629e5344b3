//! Putting another file's text into a page.

use std::ops::Range;

use crate::generate::content::code::CodeOptions;
use crate::generate::content::writer::Writer;
use crate::markdown::{LinkForm, NESTING_LIMIT, TargetParts};
use crate::model::{FileId, Status};
use crate::site::Target;
use crate::source::{Finding, Rule, Severity, paths};

/// Files that each include the next twice would otherwise grow without bound.
const INCLUDES_PER_PAGE: usize = 1000;

impl Writer<'_> {
    /// Markdown is rendered, HTML goes in as it is, and any other file is shown as code.
    pub fn write_include(&mut self, target: &str, range: Range<usize>, hide_heading: bool) {
        // A missing file is the audit's to report.
        let Target::File(file) = self
            .site
            .resolve_path(self.place(), TargetParts::of(target).path, LinkForm::Include)
            .target
        else {
            return self.write_failed_include(target);
        };
        if let Some(reason) = self.refusal(file) {
            self.report(
                Rule::Markup,
                Severity::Warning,
                range,
                format!("{target} is not included: {reason}"),
            );
            return self.write_failed_include(target);
        }
        let site = self.site;
        let path = self.site.files().path(file);
        self.includes += 1;
        if let Some(document) = site.files().document(file) {
            self.rendered.borrowed.documents.push(file);
            self.depth += 1;
            self.skip_heading = hide_heading;
            self.documents.push(document);
            self.write_document();
            self.documents.pop();
            self.depth -= 1;
            self.skip_heading = false;
            return;
        }
        self.rendered.borrowed.is_untracked = true;
        match site.read(path) {
            Ok(read) if matches!(paths::extension(path), "html" | "htm" | "svg") => {
                self.out.push_str(&read.text)
            }
            Ok(read) => self.write_code(
                &read.text,
                &CodeOptions {
                    language: paths::extension(path).to_owned(),
                    ..CodeOptions::default()
                },
            ),
            Err(error) => {
                self.rendered.findings.push(Finding::from_error(
                    Rule::UnreadableFile,
                    path,
                    &error,
                ));
                self.write_failed_include(target);
            }
        }
    }

    fn refusal(&self, file: FileId) -> Option<String> {
        let path = self.site.files().path(file);
        let page = self.site.page_of(file).map(|page| self.site.page(page));
        if page.is_some_and(|page| page.status == Status::Guarded) {
            Some(format!("it {}", Status::Guarded.reason()))
        } else if self.documents.iter().any(|open| open.file.path == path) {
            Some("it includes itself; break the circle".to_owned())
        } else if self.depth >= NESTING_LIMIT || self.includes >= INCLUDES_PER_PAGE {
            Some(format!("a page may have {INCLUDES_PER_PAGE} includes, {NESTING_LIMIT} deep"))
        } else {
            None
        }
    }

    fn write_failed_include(&mut self, target: &str) {
        self.element("<span class=\"include-error\" data-src=\"", target, "\"></span>");
    }
}
