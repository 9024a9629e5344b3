//! Findings as workflow commands, which GitHub Actions shows beside the lines of a change.

use std::io::{self, Write};

use super::text::full_message;
use crate::source::escape::printable;
use crate::source::{Finding, Severity, paths};

/// `folder` is the site's root from the top of the repository.
pub fn write<'a>(
    out: &mut dyn Write,
    findings: impl Iterator<Item = &'a Finding>,
    folder: &str,
) -> io::Result<()> {
    for finding in findings {
        let level = match finding.severity {
            Severity::Info => "notice",
            severity => severity.name(),
        };
        let file =
            data(&paths::join(folder, &finding.path)).replace(':', "%3A").replace(',', "%2C");
        let Finding { line, column, rule, .. } = finding;
        let title = rule.name();
        let message = data(&full_message(finding));
        writeln!(out, "::{level} file={file},line={line},col={column},title={title}::{message}")?;
    }
    Ok(())
}

/// Text that cannot end its command or start another.
fn data(text: &str) -> String {
    printable(&text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")).into_owned()
}
