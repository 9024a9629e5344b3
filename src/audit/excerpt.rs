//! Quoting the source of a finding.

use crate::source::escape::printable;
use crate::source::{Finding, SourceFile};

/// A longer line is generated text, and showing it for each of its findings would take ages.
const LINE_LIMIT: usize = 10_000;

/// The printable text of its line before, in and after its range. The result is `None` if it has no
/// range.
pub fn split_line(finding: &Finding, file: &SourceFile) -> Option<[String; 3]> {
    let line = file.lines().line_range(&file.text, finding.line);
    if finding.range == (0..0) || line.len() > LINE_LIMIT {
        return None;
    }
    let start = finding.range.start;
    let end = finding.range.end.min(line.end);
    let part = |range: std::ops::Range<usize>| {
        let text = file.text.get(range)?.replace('\t', " ");
        Some(printable(&text).into_owned())
    };
    Some([part(line.start..start)?, part(start..end)?, part(end..line.end)?])
}
