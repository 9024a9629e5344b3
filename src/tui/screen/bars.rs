//! The line at the top, about the site, and the one at the bottom, about what can be done now.

use ratatui::layout::{Margin, Rect};
use ratatui::text::{Line, Span};

use crate::source::{Severity, count_words, counted, paths};
use crate::tui::app::{App, tables};
use crate::tui::command::{Command, Context};
use crate::tui::jobs::{Event, Job};
use crate::tui::keys;
use crate::tui::pane::PaneId;
use crate::tui::widgets::{Canvas, severity_mark, wrapped};

/// These hints come last, and are the last to go when room is short.
const ESSENTIAL: [&str; 5] = ["build.run", "file.save", "app.quit", "app.palette", "app.help"];

pub fn draw_title(app: &App, canvas: &mut Canvas) {
    let scheme = canvas.scheme.clone();
    let site = &app.model.site;
    let row = Rect { height: 1, ..canvas.area() };
    canvas.tint(row, scheme.bar);
    let room = canvas.line_right(row, audit_summary(app));
    let folder = app.model.root().to_string_lossy();
    let title = Some(site.config().title()).filter(|title| !title.is_empty());
    let name = format!(" {} ", title.unwrap_or(paths::file_name(&folder)));
    let mut facts = format!(" {}", site.config().dialect);
    if app.model.is_loaded() {
        facts += &format!(" · {}", counted(app.model.page_count(), "page"));
    }
    let mut spans = vec![Span::styled(name, scheme.badge), Span::styled(facts, scheme.muted)];
    let unsaved = app.files.documents.iter().filter(|document| document.is_unsaved()).count();
    if unsaved > 0 {
        spans.push(Span::styled(format!("  ● {unsaved} unsaved"), scheme.changed));
    }
    spans.extend(app.panes.iter().filter_map(|pane| pane.status(&scheme)));
    canvas.line(Rect { width: room.width.saturating_sub(1), ..room }, spans);
}

fn audit_summary(app: &App) -> Line<'static> {
    let scheme = &app.settings.scheme;
    let findings = &app.model.findings;
    if !app.model.is_loaded() {
        let (_, done, total) = app.model.progress().read();
        return Line::styled(format!("Reading {done}/{total} "), scheme.muted);
    }
    if !findings.is_done() {
        return Line::styled("Checking links ", scheme.muted);
    }
    let counts = [(Severity::Error, findings.errors), (Severity::Warning, findings.warnings)];
    let spans = counts.into_iter().filter(|(_, count)| *count > 0).map(|(severity, count)| {
        let mark = severity_mark(severity, scheme);
        Span::styled(format!(" {} {} ", mark.content, counted(count, severity.name())), mark.style)
    });
    let line: Line = spans.collect();
    if line.spans.is_empty() { Line::styled("✓ no problems ", scheme.success) } else { line }
}

/// The key comes first, so that no window is too narrow for it.
pub fn draw_notice(app: &App, canvas: &mut Canvas, row: Rect) {
    let notices = tables::notices(app);
    let Some(first) = notices.first() else { return };
    let scheme = canvas.scheme.clone();
    canvas.clear(row);
    canvas.tint(row, scheme.bar);
    let more =
        if notices.len() > 1 { format!(" +{} more ", notices.len() - 1) } else { String::new() };
    let room = canvas.line_right(row, Span::styled(more, scheme.muted));
    let key = Span::styled(format!(" {} ", app.key_for("app.notices")), scheme.badge);
    canvas.line(room, vec![key, Span::styled(format!(" {}", first.text), scheme.warning)]);
}

pub fn draw_status(app: &mut App, canvas: &mut Canvas) {
    let scheme = canvas.scheme.clone();
    let screen = canvas.area();
    if let Some(job) = app.jobs.foreground() {
        let row = Rect { y: screen.bottom() - 1, height: 1, ..screen };
        canvas.clear(row);
        canvas.tint(row, scheme.bar);
        canvas.line(row, progress(app, job));
        return;
    }
    if let Some((severity, text)) = app.dialogs.message() {
        let mut mark = severity_mark(*severity, &scheme);
        mark.content = if *severity == Severity::Info {
            "".into()
        } else {
            format!("{} ", mark.content).into()
        };
        let rows = wrapped(&Line::from(vec![mark, text.into()]), usize::from(screen.width) - 2);
        let height = rows.len().min(4) as u16;
        let area = Rect { y: screen.bottom() - height, height, ..screen };
        if height > 1 {
            draw_notice(app, canvas, Rect { y: area.y - 1, height: 1, ..screen });
        }
        canvas.clear(area);
        canvas.tint(area, scheme.bar);
        return canvas.lines(area.inner(Margin::new(1, 0)), rows);
    }
    let row = Rect { y: screen.bottom() - 1, height: 1, ..screen };
    canvas.tint(row, scheme.bar);
    let room = canvas.line_right(row, Span::styled(position(app), scheme.muted));
    let mode = app.mode().map(|_| app.vim.label());
    let room = canvas.line(room, Span::styled(mode.unwrap_or_default(), scheme.badge));
    let pending = keys::describe(app.input.pending_keys()) + &app.vim.pending;
    if pending.is_empty() {
        canvas.line(room, hints(app, room.width.into()))
    } else {
        canvas.line(room, Span::styled(format!(" {pending} …"), scheme.key))
    };
}

/// What a foreground job is doing, for how long it has done so, and what becomes of keys.
fn progress(app: &App, job: &Job) -> Line<'static> {
    let scheme = &app.settings.scheme;
    let is_waiting = app.jobs.is_waiting_for_lock();
    let doing = if is_waiting { "Waiting for another Deckle" } else { job.name() };
    let mut line = Line::from(Span::styled(format!(" {doing}…"), scheme.accent));
    if let seconds @ 1.. = job.elapsed().as_secs() {
        line.push_span(format!(" {seconds} s"));
    }
    if is_waiting && !app.input.holds_text() {
        line.extend([Span::styled("  Esc", scheme.key), Span::raw(" cancels")]);
    }
    if app.input.held().any(Event::is_input) {
        line.push_span(Span::styled("  Your keys are kept", scheme.muted));
    }
    line
}

fn position(app: &App) -> String {
    if app.layout.focus != PaneId::BUFFER || !app.dialogs.is_empty() {
        return String::new();
    }
    let Some(document) = app.document() else { return String::new() };
    let at = document.position();
    let words = counted(document.words(), "word");
    match document.editor.selected_text() {
        "" => format!(" {}:{}  {words} ", at.line, at.column),
        selected => format!(" {}:{}  {} of {words} ", at.line, at.column, count_words(selected)),
    }
}

/// The hints of the focused pane and then the general ones, as many as fit.
fn hints(app: &mut App, width: usize) -> Line<'static> {
    let contexts = app.contexts();
    let takes_typing = app.takes_typing();
    let app = &*app;
    let scheme = &app.settings.scheme;
    let hint = |command: &Command| {
        let word = command.hint?;
        if !(command.is_useful)(app) {
            return None;
        }
        let mut keys = app.settings.keymap.keys_for(&contexts, command.name);
        let keys = keys.find(|keys| !takes_typing || keys[0].character().is_none())?;
        let key = format!(" {}", keys::describe(keys).replace("Ctrl-", "^"));
        Some(Line::from(vec![Span::styled(key, scheme.key), Span::raw(format!(" {word} "))]))
    };
    let mut areas: Vec<_> = tables::areas().collect();
    areas.sort_by_key(|area| [Context::GLOBAL, Context::DIALOG].contains(&area.context));
    let others =
        areas.iter().flat_map(|area| area.commands).filter(|it| !ESSENTIAL.contains(&it.name));
    let mut others: Vec<Line> = others.filter_map(hint).collect();
    let mut essential: Vec<Line> =
        ESSENTIAL.into_iter().filter_map(tables::command).filter_map(hint).collect();
    while others.iter().chain(&essential).map(Line::width).sum::<usize>() > width {
        if others.pop().is_none() {
            essential.remove(0);
        }
    }
    others.into_iter().chain(essential).flat_map(|line| line.spans).collect()
}
