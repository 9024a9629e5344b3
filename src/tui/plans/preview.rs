//! Showing what a plan will do.

use ratatui::style::{Modifier, Style};
use ratatui::text::{Line, Span};

use crate::refactor::{DiffKind, DiffLine, FileChange, Plan};
use crate::source::{Severity, Splice, counted};
use crate::tui::dialogs::Confirm;
use crate::tui::settings::Scheme;
use crate::tui::widgets::severity_mark;

/// Nobody reads further, and making the rest would take long.
const FILES_SHOWN: usize = 400;
const URLS_SHOWN: usize = 8;
/// The bytes of a long line that show on each side of what changes in it.
const REACH: usize = 40;

/// A plan's warnings, URLs and diff. It can be made on any thread.
pub struct Preview {
    title: String,
    message: String,
    details: Vec<Line<'static>>,
}

impl Preview {
    /// `unsaved` are the files that applying the plan would save.
    pub fn new(plan: &Plan, unsaved: &[String], scheme: &Scheme) -> Self {
        let mut message = plan.summary();
        if !plan.urls.is_empty() {
            message += &format!(" · {} changed", counted(plan.urls.len(), "URL"));
        }
        if !unsaved.is_empty() {
            message += &format!("\nThis also saves your edits in {}.", unsaved.join(", "));
        }
        Self { title: plan.title.clone(), message, details: details(plan, scheme) }
    }

    /// The caller adds the answers.
    pub fn into_question(self) -> Confirm {
        Confirm::new(self.title, self.message).guarded().with_details(self.details)
    }
}

fn details(plan: &Plan, scheme: &Scheme) -> Vec<Line<'static>> {
    let warnings = plan.warnings.iter().map(|warning| {
        Line::from(vec![severity_mark(Severity::Warning, scheme), format!(" {warning}").into()])
    });
    let urls = plan.urls.iter().map(|url| {
        let arrow = Span::styled(" → ", scheme.muted);
        Line::from(vec![
            url.from.clone().into(),
            arrow,
            Span::styled(url.to.clone(), scheme.accent),
        ])
    });
    let mut urls: Vec<Line> = urls.collect();
    let further = urls.split_off(urls.len().min(URLS_SHOWN));
    let more = |text: String| Line::styled(text, scheme.muted);
    if !further.is_empty() {
        urls.push(more(format!("and {} more, at the end", further.len())));
    }
    // What only moves says least, so it comes last.
    let (moved, edited): (Vec<_>, Vec<_>) = plan.files.iter().partition(|change| match change {
        FileChange::Edit { old, new } => old.text == new.text,
        other => matches!(other, FileChange::Carry(_)),
    });
    let mut groups = vec![warnings.collect(), urls];
    groups.extend(edited.iter().take(FILES_SHOWN).map(|change| file_lines(change, scheme)));
    if let Some(rest @ 1..) = edited.len().checked_sub(FILES_SHOWN) {
        groups.push(vec![more(format!("and {} more", counted(rest, "file")))]);
    }
    groups.extend([moved.iter().map(|change| heading(change, scheme)).collect(), further]);
    groups.retain(|group| !group.is_empty());
    groups.join(&Line::default())
}

fn heading(change: &FileChange, scheme: &Scheme) -> Line<'static> {
    let text = match change.paths() {
        (Some(from), Some(to)) if from != to => format!("{from} → {to}"),
        (Some(path), None) => format!("{path} (deleted)"),
        (None, Some(path)) => format!("{path} (new)"),
        (path, _) => path.unwrap_or_default().to_owned(),
    };
    Line::styled(text, scheme.title)
}

fn file_lines(change: &FileChange, scheme: &Scheme) -> Vec<Line<'static>> {
    let hunks = change.hunks(0);
    let mut lines = vec![heading(change, scheme)];
    for hunk in hunks.chunk_by(|_, next| next.kind != DiffKind::Hunk) {
        let of_kind = |kind| hunk.iter().filter(|line| line.kind == kind).collect::<Vec<_>>();
        let removed = of_kind(DiffKind::Removed);
        let added = of_kind(DiffKind::Added);
        let are_pairs = removed.len() == added.len();
        for (own, others, style) in
            [(&removed, &added, scheme.removed), (&added, &removed, scheme.added)]
        {
            let line = |(index, line): (usize, &&DiffLine)| {
                let other = if are_pairs { Some(others[index]) } else { None };
                changed_line(line, other, style, scheme)
            };
            lines.extend(own.iter().enumerate().map(line));
        }
    }
    lines
}

/// Stresses what differs from the `other` version of the line, and shortens the rest.
fn changed_line(
    line: &DiffLine,
    other: Option<&DiffLine>,
    style: Style,
    scheme: &Scheme,
) -> Line<'static> {
    let tidy = |line: &DiffLine| line.text[1..].trim_end_matches('\r').replace('\t', "    ");
    let text = tidy(line);
    let number = Span::styled(format!("{:>4} ", line.number), scheme.line_number);
    let sign = Span::styled(format!("{} ", &line.text[..1]), style);
    let Some(Splice { range, .. }) = other.and_then(|other| Splice::between(&text, &tidy(other)))
    else {
        return Line::from(vec![number, sign, Span::styled(text, style)]);
    };
    let start = text.floor_char_boundary(range.start.saturating_sub(REACH));
    let end = text.ceil_char_boundary(range.end + REACH);
    let cut = |is_cut| if is_cut { "…" } else { "" };
    Line::from(vec![
        number,
        sign,
        Span::styled([cut(start > 0), &text[start..range.start]].concat(), style),
        Span::styled(
            text[range.clone()].to_owned(),
            style.add_modifier(Modifier::BOLD | Modifier::UNDERLINED),
        ),
        Span::styled([&text[range.end..end], cut(end < text.len())].concat(), style),
    ])
}
