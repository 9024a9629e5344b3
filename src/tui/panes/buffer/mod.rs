//! The buffer: the page's text, wrapped, coloured and marked where the audit has findings.

mod code;
mod colours;
mod mouse;

use std::ops::Range;
use std::sync::Arc;

pub use code::CodeColours;
use colours::Colours;
pub use colours::{block_start, within_nesting_limit};
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::site::Site;
use crate::source::{Finding, Result, Severity, Splice};
use crate::tui::app::App;
use crate::tui::document::OpenDocument;
use crate::tui::editor::{VisualRow, shift, wrap};
use crate::tui::pane::{Click, Pane, PaneId};
use crate::tui::widgets::{Canvas, severity_mark};

#[derive(Default)]
pub struct Buffer {
    /// Where the text was last drawn, without the line numbers.
    text_area: Rect,
    pub code: CodeColours,
}

impl Pane for Buffer {
    fn new(_: &Arc<Site>) -> Self {
        Self::default()
    }

    fn title(app: &App, width: usize) -> Line<'static> {
        title(app, width)
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw(app, canvas, inner);
    }

    fn can_focus(app: &App) -> bool {
        app.document().is_some()
    }

    fn click(app: &mut App, click: Click) -> Result<()> {
        mouse::select_at(app, click.at, click.count, click.has_shift);
        Ok(())
    }

    fn drag(app: &mut App, at: Position) {
        mouse::select_at(app, at, 1, true);
    }

    fn scroll(app: &mut App, _: Position, rows: isize) {
        if let Some(document) = app.document_mut() {
            document.editor.scroll(rows);
        }
    }

    fn is_for_typing(&self) -> bool {
        true
    }
}

/// A finding, and where it lies in the text as that is now.
type PlacedFinding<'a> = (Range<usize>, &'a Finding);

fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
    let Some(document) = app.files.documents.current_mut() else {
        return draw_welcome(app, canvas, inner);
    };
    let digits = (document.editor.lines().last_row() + 1).ilog10().max(2) as u16 + 1;
    let gutter = if app.settings.line_numbers && inner.width > 24 { digits + 2 } else { 1 };
    // One cell stays free for a space or the cursor at the end of a row.
    let text_area = Rect { x: inner.x + gutter, width: inner.width - gutter, ..inner };
    let rows = document.editor.layout(usize::from(text_area.width) - 1, inner.height.into());
    let (Some(first), Some(last)) = (rows.first(), rows.last()) else { return };
    let shown = first.range.start..last.range.end;
    code::request(app, &shown);
    let found = within(app.dialogs.matches(), &shown);

    let Some(document) = app.files.documents.current() else { return };
    let editor = &document.editor;
    let scheme = canvas.scheme.clone();
    let findings = findings_in_sight(app, document, &shown);
    let mut colours =
        Colours::of(document, shown.clone(), &app.panes.get::<Buffer>().code, &scheme);
    for (range, finding) in findings.iter().rev() {
        colours.paint(
            range,
            if finding.severity == Severity::Error { scheme.broken } else { scheme.doubtful },
        );
    }
    let selection = app.vim.visual_range(editor).unwrap_or(editor.selection());
    colours.paint(&selection, scheme.selected);
    for range in found {
        colours.paint(
            range,
            if range.start == selection.start { scheme.found } else { scheme.matched },
        );
    }

    let mut cursor = None;
    for (row, cells) in rows.iter().zip(text_area.rows()) {
        draw_gutter(
            canvas,
            Rect { x: inner.x, width: gutter, ..cells },
            row,
            editor.row(),
            &findings,
        );
        let end = draw_row(canvas, cells, row, editor.text(), &colours);
        if row.is_last && selection.contains(&row.range.end) {
            canvas.tint(Rect { x: end, width: 1, ..cells }.intersection(cells), scheme.selected);
        }
        if row.holds(editor.cursor()) {
            let column = editor.column_in(row, editor.cursor()).min(usize::from(cells.width) - 1);
            cursor = Some(Position::new(cells.x + column as u16, cells.y));
        }
    }
    let above = editor.floor();
    canvas.scroll_mark(inner, shown.start - above..shown.end - above, editor.text().len() - above);
    let line = editor.line_range(editor.row());
    let on_line =
        findings.iter().filter(|(range, _)| (line.start..=line.end).contains(&range.start));
    if let Some((_, finding)) =
        on_line.min_by_key(|(range, _)| range.start.abs_diff(editor.cursor()))
    {
        canvas.label_right(Rect { y: inner.bottom(), ..inner }, describe(finding, canvas));
    }
    if app.layout.focus == PaneId::BUFFER {
        canvas.cursor = cursor;
    }
    app.panes.get_mut::<Buffer>().text_area = text_area;
    app.layout.cursor = cursor;
}

/// The file, what is unusual about it, and its URL. The start of a long path goes first.
fn title(app: &App, width: usize) -> Line<'static> {
    let Some(document) = app.document() else { return "Text".into() };
    let site = &app.model.site;
    let scheme = &app.settings.scheme;
    let page = site.page_at(document.path()).map(|it| site.page(it));
    let encoding = document.saved.encoding;
    let notes = [
        (document.is_unsaved(), "●", scheme.changed),
        (document.conflict.is_some(), "changed on disk", scheme.error),
        (document.stamp.is_none(), "not on disk", scheme.warning),
        (
            document.read_only.is_some() || document.stamp.is_some_and(|it| it.is_read_only),
            "read-only",
            scheme.warning,
        ),
        (!encoding.is_utf8(), encoding.name(), scheme.warning),
    ];
    let notes = notes.into_iter().filter(|(applies, ..)| *applies);
    let mut line: Line =
        notes.map(|(_, note, style)| Span::styled(format!(" {note}"), style)).collect();
    let mut path = Span::raw(document.path().to_owned());
    while path.width() + line.width() + 4 > width
        && let Some((_, rest)) = path.content.trim_start_matches("…/").split_once('/')
    {
        path = Span::raw(format!("…/{rest}"));
    }
    line.spans.insert(0, path);
    let url = page.map(|page| Span::styled(format!(" → {}", page.url), scheme.muted.not_bold()));
    line.extend(url.filter(|url| line.width() + url.width() + 4 <= width));
    line
}

fn draw_welcome(app: &App, canvas: &mut Canvas, area: Rect) {
    let scheme = canvas.scheme.clone();
    let ways = [
        ("app.go-to-page", "open a page"),
        ("file.new", "write a new one"),
        ("app.help", "see all keys"),
    ];
    let lines = ways.map(|(command, what)| {
        let key = Span::styled(format!("{:>10}  ", app.key_for(command)), scheme.key);
        Line::from(vec![key, Span::styled(what, scheme.muted)])
    });
    let x = area.x + area.width.saturating_sub(30) / 2;
    let y = area.y + area.height / 3;
    canvas.lines(Rect { x, y, ..area }.intersection(area), lines);
}

/// The errors and warnings in sight. The audit saw an earlier text, so they move with the edits
/// since then.
fn findings_in_sight<'a>(
    app: &'a App,
    document: &OpenDocument,
    shown: &Range<usize>,
) -> Vec<PlacedFinding<'a>> {
    let audit = &app.model.findings;
    let own = audit.of_file(document.path()).iter();
    let placed =
        own.filter(|finding| finding.severity != Severity::Info && finding.range != (0..0));
    if placed.clone().next().is_none() {
        return Vec::new();
    }
    let Some(audited) = audit.site.text(document.path()) else {
        return Vec::new();
    };
    let drift = Splice::between(&audited.text, document.text());

    let moved = placed.map(|it| {
        (shift(it.range.start, drift.as_slice())..shift(it.range.end, drift.as_slice()), it)
    });
    let mut findings: Vec<PlacedFinding> =
        moved.filter(|(it, _)| it.end >= shown.start && it.start <= shown.end).collect();
    findings.sort_by_key(|(_, finding)| finding.severity);
    findings
}

fn within<'a>(ranges: &'a [Range<usize>], shown: &Range<usize>) -> &'a [Range<usize>] {
    let rest = &ranges[ranges.partition_point(|range| range.end < shown.start)..];
    &rest[..rest.partition_point(|range| range.start <= shown.end)]
}

fn describe(finding: &Finding, canvas: &Canvas) -> Line<'static> {
    let mark = severity_mark(finding.severity, &canvas.scheme);
    let suggestion = finding.suggestion.as_ref().map(|target| format!(" → {target}?"));
    Line::styled(
        format!("{} {}{}", mark.content, finding.message, suggestion.unwrap_or_default()),
        mark.style,
    )
}

fn draw_gutter(
    canvas: &mut Canvas,
    area: Rect,
    row: &VisualRow,
    cursor_line: usize,
    findings: &[PlacedFinding],
) {
    let scheme = canvas.scheme.clone();
    if row.is_first && area.width > 1 {
        let style =
            if row.line == cursor_line { scheme.line_number_current } else { scheme.line_number };
        canvas.line_right(area, Span::styled(format!("{} ", row.line + 1), style));
    }
    if let Some((_, finding)) = findings.iter().find(|(range, _)| row.holds(range.start)) {
        canvas.line(area, severity_mark(finding.severity, &scheme));
    }
}

/// Returns the cell after the last character.
fn draw_row(
    canvas: &mut Canvas,
    area: Rect,
    row: &VisualRow,
    text: &str,
    colours: &Colours,
) -> u16 {
    let mut column = row.indent;
    for (at, character) in wrap::characters(&text[row.range.clone()]) {
        let size = wrap::cells(character, column);
        let cells =
            Rect { x: area.x + column as u16, width: size as u16, ..area }.intersection(area);
        canvas.character(cells, character, colours.at(row.range.start + at));
        column += size;
    }
    area.x + column as u16
}
