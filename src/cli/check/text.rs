//! Findings as a compiler shows them.

use std::collections::BTreeMap;
use std::io::{self, Write};

use annotate_snippets::{AnnotationKind, Element, Level, Origin, Renderer, Snippet};

use super::Summary;
use crate::audit::{ExternalSummary, Report, split_line};
use crate::site::Site;
use crate::source::escape::printable;
use crate::source::{Finding, Rule, Severity, SourceFile, counted};

pub fn write_findings<'a>(
    out: &mut dyn Write,
    site: &Site,
    findings: impl Iterator<Item = &'a Finding>,
    is_terminal: bool,
) -> io::Result<()> {
    let renderer = renderer(is_terminal);
    for finding in findings {
        let level = match finding.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Info => Level::INFO,
        };
        let title = level.primary_title(printable(&finding.message)).id(finding.rule.name());
        let group = title.element(excerpt(finding, site.text(&finding.path)));
        writeln!(out, "{}\n", renderer.render(&[group]))?;
    }
    Ok(())
}

fn renderer(is_terminal: bool) -> Renderer {
    if !is_terminal {
        return Renderer::plain();
    }
    let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    let width = crossterm::terminal::size().map_or(0, |(columns, _)| usize::from(columns));
    if is_plain { Renderer::plain() } else { Renderer::styled() }.term_width(width.max(60))
}

/// The finding's line with its range underlined, or just its position if it has no range.
fn excerpt<'a>(finding: &'a Finding, file: Option<&SourceFile>) -> Element<'a> {
    let path = printable(&finding.path);
    let Some([before, marked, after]) = file.and_then(|file| split_line(finding, file)) else {
        return Origin::path(path).line(finding.line).char_column(finding.column).into();
    };
    let label =
        finding.suggestion.as_deref().map(|text| format!("did you mean `{}`?", printable(text)));
    let span = before.len()..before.len() + marked.len();
    let snippet = Snippet::source([before, marked, after].concat()).line_start(finding.line);
    snippet.path(path).annotation(AnnotationKind::Primary.span(span).label(label)).into()
}

pub fn write_summary(
    out: &mut dyn Write,
    report: &Report,
    summary: &Summary,
    lists_info: bool,
) -> io::Result<()> {
    if let Some(external) = &summary.external {
        for inconclusive in &external.could_not_tell {
            writeln!(
                out,
                "could not tell: {} ({})",
                printable(&inconclusive.url),
                printable(&inconclusive.reason)
            )?;
        }
        let ExternalSummary { addresses, cached, could_not_tell } = external;
        let addresses = counted(*addresses, "URL");
        let unknown = could_not_tell.len();
        writeln!(
            out,
            "external: {addresses}, {cached} from the cache, could not tell for {unknown}"
        )?;
    }
    if summary.infos > 0 && !lists_info {
        let mut counts: BTreeMap<_, usize> = BTreeMap::new();
        for finding in report.findings.iter().filter(|finding| finding.severity == Severity::Info) {
            *counts.entry(finding.rule).or_default() += 1;
        }
        let counts: Vec<_> =
            counts.iter().map(|(rule, count)| format!("{count} {}", rule.name())).collect();
        writeln!(out, "info: {} (--info lists them)", counts.join(", "))?;
    }
    if let Some((target, count)) = commonest_target(report) {
        let advice = "if a template gives it a meaning, list it under audit.ignore in deckle.yaml";
        writeln!(
            out,
            "help: {count} broken links have the target `{}`; {advice}",
            printable(target)
        )?;
    }
    if summary.fixable > 0 {
        writeln!(out, "help: --fix mends {}", counted(summary.fixable, "link"))?;
    }
    writeln!(out, "{}", summary_line(summary))
}

/// A target that is broken this often, with no near miss in sight, is more likely a convention.
fn commonest_target(report: &Report) -> Option<(&str, usize)> {
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    let broken =
        report.findings.iter().filter(|it| it.rule == Rule::BrokenLink && it.suggestion.is_none());
    for target in broken.filter_map(|finding| finding.target.as_deref()) {
        *counts.entry(target).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).filter(|&(_, count)| count >= 20)
}

/// The last line, such as "42 pages, 310 links (2 not checked): 1 error, 0 warnings".
pub fn summary_line(summary: &Summary) -> String {
    let aside =
        |count: usize, what| if count > 0 { format!(" ({count} {what})") } else { String::new() };
    format!(
        "{}, {}{}: {}, {}{}",
        counted(summary.pages, "page"),
        counted(summary.links, "link"),
        aside(summary.not_checked, "not checked"),
        counted(summary.errors, "error"),
        counted(summary.warnings, "warning"),
        aside(summary.baselined, "more in the baseline"),
    )
}

/// The message with its suggestion, for formats that have no field for one.
pub fn full_message(finding: &Finding) -> String {
    match &finding.suggestion {
        Some(suggestion) => format!("{}; did you mean `{suggestion}`?", finding.message),
        None => finding.message.clone(),
    }
}
