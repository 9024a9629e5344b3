//! The problems of the whole site, in groups.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::sync::Arc;

use ratatui::layout::{Constraint, Layout, Margin, Rect};
use ratatui::text::{Line, Span};
use unicode_width::UnicodeWidthStr;

use super::{fixes, travel};
use crate::audit;
use crate::source::{Finding, Result, Severity, counted};
use crate::tui::app::App;
use crate::tui::command::Context;
use crate::tui::dialogs::{Dialog, Reply, draw_query};
use crate::tui::editor::Editor;
use crate::tui::model::Findings;
use crate::tui::settings::Scheme;
use crate::tui::widgets::{Canvas, Fuzzy, List, Row, severity_mark};

/// What the view keeps from one opening to the next.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ViewOptions {
    grouping: Grouping,
    shows_info: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Grouping {
    #[default]
    Rule,
    Page,
    Target,
}

pub struct Problems {
    query: Editor,
    list: List,
    findings: Arc<Findings>,
    /// The query and choices that `rows` were made for.
    arranged: Option<(String, ViewOptions)>,
    rows: Vec<ProblemRow>,
    /// The places in `rows` at which groups start.
    headers: Vec<usize>,
}

/// A row holds an index into the findings. For a header, it is that of the group's first.
enum ProblemRow {
    Header { first: usize, count: usize },
    Finding(usize),
}

pub fn open(app: &mut App) -> Result<()> {
    let findings = Arc::clone(&app.model.findings);
    let mut view = Problems {
        query: Editor::default(),
        list: List::default(),
        findings,
        arranged: None,
        rows: Vec::new(),
        headers: Vec::new(),
    };
    view.refresh(app);
    if let Some(visit) = &app.memory.problems.visited {
        view.select(&visit.finding);
    }
    app.show(view);
    Ok(())
}

impl Grouping {
    fn name(self) -> &'static str {
        match self {
            Self::Rule => "rule",
            Self::Page => "page",
            Self::Target => "target",
        }
    }

    fn key(self, finding: &Finding) -> &str {
        match self {
            Self::Rule => finding.rule.name(),
            Self::Page => &finding.path,
            Self::Target => finding.target.as_deref().unwrap_or(finding.rule.name()),
        }
    }
}

impl Problems {
    pub fn offer_fixes(&mut self, app: &mut App) -> Result<Reply> {
        if let Some(finding) = self.selected() {
            fixes::offer(app, finding)?;
        }
        Ok(Reply::Stay)
    }

    pub fn regroup(&mut self, app: &mut App) -> Result<Reply> {
        let grouping = &mut app.memory.problems.view.grouping;
        *grouping = match grouping {
            Grouping::Rule => Grouping::Page,
            Grouping::Page => Grouping::Target,
            Grouping::Target => Grouping::Rule,
        };
        Ok(self.refresh(app))
    }

    pub fn toggle_info(&mut self, app: &mut App) -> Result<Reply> {
        app.memory.problems.view.shows_info ^= true;
        Ok(self.refresh(app))
    }

    pub fn step_group(&mut self, groups: isize) -> Reply {
        let row = self.list.selected().unwrap_or(0);
        let own = self.headers.partition_point(|&header| header < row).saturating_sub(1);
        if let Some(header) = own.checked_add_signed(groups).and_then(|it| self.headers.get(it)) {
            self.list.select(header + 1);
        }
        Reply::Stay
    }

    fn finding_at(&self, row: usize) -> Option<&Finding> {
        let ProblemRow::Finding(index) = self.rows.get(row)? else { return None };
        self.findings.all().get(*index)
    }

    fn selected(&self) -> Option<&Finding> {
        self.finding_at(self.list.selected()?)
    }

    fn select(&mut self, finding: &Finding) {
        let row = (0..self.rows.len()).find(|&row| self.finding_at(row) == Some(finding));
        if let Some(row) = row {
            self.list.select(row);
        }
    }

    /// The gravest groups come first; of targets, those with the most findings.
    fn arrange(&mut self, ViewOptions { grouping, shows_info }: ViewOptions) {
        let all = self.findings.all();
        let mut filter = Fuzzy::without_gaps(self.query.text());
        let mut is_shown = |it: &Finding| {
            let words = || {
                [it.rule.name(), &it.path, it.target.as_deref().unwrap_or(""), &it.message]
                    .join(" ")
            };
            (shows_info || it.severity != Severity::Info)
                && (self.query.text().is_empty() || filter.score(&words()).is_some())
        };
        let mut groups: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
        for (index, finding) in all.iter().enumerate().filter(|(_, finding)| is_shown(finding)) {
            groups.entry(grouping.key(finding)).or_default().push(index);
        }
        let mut groups: Vec<Vec<usize>> = groups.into_values().collect();
        groups.sort_by_cached_key(|group| {
            let size = if grouping == Grouping::Target { group.len() } else { 0 };
            (group.iter().map(|&index| all[index].severity).min(), Reverse(size))
        });
        self.rows.clear();
        self.headers.clear();
        for group in groups {
            self.headers.push(self.rows.len());
            self.rows.push(ProblemRow::Header { first: group[0], count: group.len() });
            self.rows.extend(group.into_iter().map(ProblemRow::Finding));
        }
        self.list.set_rows(self.rows.len(), self.headers.clone());
    }

    fn row(&self, row: usize, grouping: Grouping, width: usize, scheme: &Scheme) -> Row<'_> {
        let all = self.findings.all();
        let finding = match self.rows[row] {
            ProblemRow::Finding(index) => &all[index],
            ProblemRow::Header { first, count } => {
                let name = Span::styled(grouping.key(&all[first]), scheme.group);
                return Line::from(vec![name, Span::styled(format!(" {count}"), scheme.muted)])
                    .into();
            }
        };
        let mark = severity_mark(finding.severity, scheme);
        let mut left =
            Line::from(vec![Span::raw("  "), mark, Span::raw(" "), Span::raw(&finding.message)]);
        left.extend(
            finding.suggestion.as_ref().map(|it| Span::styled(format!(" → {it}?"), scheme.accent)),
        );
        let file = if grouping == Grouping::Page {
            String::new()
        } else {
            shortened(&finding.path, width / 3)
        };
        Row::new(left, Span::styled(format!("{file}:{}", finding.line), scheme.muted))
    }

    /// The selected finding in full, since its row may be cut, and its line of source.
    fn draw_detail(&self, canvas: &mut Canvas, area: Rect, finding: &Finding) {
        let scheme = canvas.scheme.clone();
        let Finding { path, line, column, rule, .. } = finding;
        canvas.divider(area, format!("{} · {path}:{line}:{column}", rule.name()), true);
        let message =
            Line::styled(&finding.message, severity_mark(finding.severity, &scheme).style);
        let source = self.excerpt(finding).map_or(
            Line::styled(rule.description(), scheme.muted),
            |[before, marked, after]| {
                Line::from(vec![
                    Span::raw(before),
                    Span::styled(marked, scheme.broken),
                    Span::raw(after),
                ])
            },
        );
        let below = Rect { y: area.y + 1, height: area.height.saturating_sub(1), ..area };
        canvas.lines(below.inner(Margin::new(1, 0)), [message, source]);
    }

    fn excerpt(&self, finding: &Finding) -> Option<[String; 3]> {
        let file = self.findings.site.text(&finding.path)?;
        let [before, marked, after] = audit::split_line(finding, file)?;
        let start = before.ceil_char_boundary(before.len().saturating_sub(40));
        let cut = if start > 0 { "…" } else { "" };
        Some([[cut, before[start..].trim_start()].concat(), marked, after])
    }
}

impl Dialog for Problems {
    fn draw(&mut self, canvas: &mut Canvas, app: &App) {
        let ViewOptions { grouping, shows_info } = app.memory.problems.view;
        let scheme = canvas.scheme.clone();
        let inner = canvas.popup(format!("Problems by {}", grouping.name()), 150, 44);
        let Findings { errors, warnings, report, .. } = &*self.findings;
        let infos = self.findings.all().len() - errors - warnings;
        let mut counts = vec![counted(*errors, "error"), counted(*warnings, "warning")];
        counts.extend(
            (infos > 0).then(|| format!("{infos} info{}", if shows_info { "" } else { " hidden" })),
        );
        let not_checked =
            report.as_ref().map(|report| report.not_checked()).filter(|&count| count > 0);
        counts.extend(not_checked.map(|count| format!("{count} not checked")));
        let rest = draw_query(canvas, inner, &self.query, &counts.join(" · "));
        let Some(selected) = self.selected() else {
            let note = match self.query.text() {
                _ if report.is_none() => Span::styled(" The links are being checked", scheme.muted),
                "" => Span::styled(" ✓ No errors or warnings", scheme.success),
                _ => Span::styled(" Nothing matches", scheme.muted),
            };
            canvas.line(rest, note);
            return;
        };
        let [rows, detail] =
            rest.layout(&Layout::vertical([Constraint::Fill(1), Constraint::Length(3)]));
        self.list
            .draw(canvas, rows, true, |row| self.row(row, grouping, rows.width.into(), &scheme));
        self.draw_detail(canvas, detail, selected);
    }

    fn accept(&mut self, app: &mut App) -> Result<Reply> {
        let Some(finding) = self.selected() else { return Ok(Reply::Stay) };
        travel::leave(app, |app| travel::visit(app, finding))?;
        Ok(Reply::Close)
    }

    fn context(&self) -> Option<Context> {
        Some(super::VIEW)
    }

    fn field(&mut self) -> Option<&mut Editor> {
        Some(&mut self.query)
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    /// The selection stays with its finding, or in its place once that is mended.
    fn refresh(&mut self, app: &mut App) -> Reply {
        let wanted = (self.query.text().to_owned(), app.memory.problems.view);
        if self.arranged.as_ref() == Some(&wanted)
            && Arc::ptr_eq(&self.findings, &app.model.findings)
        {
            return Reply::Stay;
        }
        let selected = self.selected().cloned();
        self.findings = Arc::clone(&app.model.findings);
        self.arrange(wanted.1);
        match (self.arranged.replace(wanted), selected) {
            (Some((query, _)), _) if query != self.query.text() => self.list.select(0),
            (_, Some(finding)) => self.select(&finding),
            _ => {}
        }
        Reply::Stay
    }
}

/// As many of the last parts of a path as fit in about `width` cells, and at least one.
fn shortened(path: &str, width: usize) -> String {
    let path = path.strip_prefix("content/").unwrap_or(path);
    let mut tails = path.match_indices('/').map(|(at, _)| &path[at..]);
    match tails.clone().find(|tail| tail.width() < width).or(tails.next_back()) {
        Some(tail) if path.width() > width => format!("…{tail}"),
        _ => path.to_owned(),
    }
}
