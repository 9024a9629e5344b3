//! The outline: the page's contents list, its links, and the links that lead to it.

use std::sync::Arc;

use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use super::Pane;
use crate::markdown::{Heading, Link};
use crate::model::Document as Parsed;
use crate::site::{Place, Target};
use crate::source::{Result, Splice};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::editor::shift;
use crate::tui::problems;
use crate::tui::widgets::{Canvas, List, Row, severity_mark};

pub const AREAS: &[Area] = &[Area {
    title: "Outline",
    context: Context::OUTLINE,
    commands: &[
        Command::new("outline.open", "Go to the selected heading or link", open).hint("go there"),
        Command::new("outline.all-levels", "Show headings of every level, or only ##", |app| {
            app.outline.shows_all_levels = !app.outline.shows_all_levels;
            app.outline.parsed = None;
            Ok(())
        })
        .hint("all levels"),
    ],
}];

const SECTIONS: [(&str, &str); 3] =
    [("Outline", "No ## headings"), ("Links", "None"), ("Linked from", "No other page")];

#[derive(Default)]
pub struct Outline {
    /// The selection, which runs through all three sections.
    pub list: List,
    /// Each section scrolls by itself.
    sections: [List; 3],
    /// The page as the site last parsed it.
    parsed: Option<Arc<Parsed>>,
    /// Indices of the headings that show.
    headings: Vec<usize>,
    shows_all_levels: bool,
    backlinks: Vec<Backlink>,
    /// The model's version, the page and the heading that the backlinks were made for.
    linked: (u64, String, Option<String>),
    /// The selection, and the heading and link at the cursor, that the sections last followed.
    followed: [Option<usize>; 3],
}

pub struct Backlink {
    pub row: Row<'static>,
    pub path: String,
    pub offset: usize,
}

impl Outline {
    /// As parsed in the last snapshot; after [`App::current_site`] that is the buffer's text.
    pub fn selected_heading(&self) -> Option<&Heading> {
        self.heading(self.selected().filter(|(section, _)| *section == 0)?.1)
    }

    pub fn selected_link(&self) -> Option<&Link> {
        self.links().get(self.selected().filter(|(section, _)| *section == 1)?.1)
    }

    pub fn scroll(&mut self, at: Position, rows: isize) {
        self.sections
            .iter_mut()
            .filter(|list| list.contains(at))
            .for_each(|list| list.scroll(rows));
    }

    fn heading(&self, index: usize) -> Option<&Heading> {
        self.parsed.as_ref()?.body.headings.get(*self.headings.get(index)?)
    }

    fn links(&self) -> &[Link] {
        self.parsed.as_ref().map_or(&[], |parsed| &parsed.body.links)
    }

    fn lengths(&self) -> [usize; 3] {
        [self.headings.len(), self.links().len(), self.backlinks.len()]
    }

    /// The section and the row within it.
    fn selected(&self) -> Option<(usize, usize)> {
        let mut index = self.list.selected()?;
        let mut lengths = self.lengths().into_iter();
        let section = lengths
            .position(|length| index.checked_sub(length).map(|rest| index = rest).is_none())?;
        Some((section, index))
    }
}

/// Takes the latest parse, and keeps the rows at the cursor in sight.
pub fn follow(app: &mut App) {
    let (path, cursor) =
        app.document().map(|it| (it.path().to_owned(), it.editor.cursor())).unwrap_or_default();
    let (outline, parsed) = (&mut app.outline, app.model.site.document_at(&path));
    if parsed.map(Arc::as_ptr) != outline.parsed.as_ref().map(Arc::as_ptr) {
        let headings = parsed.iter().flat_map(|parsed| parsed.body.headings.iter().enumerate());
        let shown = headings.filter(|(_, heading)| outline.shows_all_levels || heading.level == 2);
        outline.headings = shown.map(|(index, _)| index).collect();
        outline.parsed = parsed.cloned();
    }
    let all = parsed.map_or(&[][..], |parsed| &parsed.body.headings);
    let passed = all.partition_point(|heading| heading.range.start <= cursor);
    let heading = outline.headings.partition_point(|&index| index < passed).checked_sub(1);
    let link = outline.links().partition_point(|link| link.span.start <= cursor).checked_sub(1);

    let linked =
        (app.model.version, path, passed.checked_sub(1).map(|index| all[index].id.clone()));
    if linked != outline.linked {
        app.outline.backlinks = problems::backlinks(app, linked.2.as_deref());
        app.outline.linked = linked;
    }
    let outline = &mut app.outline;
    let lengths = outline.lengths();
    outline.list.set_length(lengths.iter().sum());
    outline.sections.iter_mut().zip(lengths).for_each(|(list, length)| list.set_length(length));
    if app.focus != Pane::Outline {
        outline.list.select(heading.unwrap_or(0));
    }
    let followed = [outline.list.selected(), heading, link];
    if std::mem::replace(&mut outline.followed, followed) != followed {
        outline.sections[1].select(link.unwrap_or(0));
        outline
            .selected()
            .into_iter()
            .for_each(|(section, row)| outline.sections[section].select(row));
    }
}

pub fn click(app: &mut App, at: Position) -> Result<()> {
    let outline = &mut app.outline;
    outline.sections.iter_mut().for_each(|list| list.set_plain(false));
    let Some(section) = outline.sections.iter_mut().position(|list| list.click(at)) else {
        return Ok(());
    };
    let above: usize = outline.lengths()[..section].iter().sum();
    outline.list.select(above + outline.sections[section].selected().unwrap_or(0));
    open(app)
}

fn open(app: &mut App) -> Result<()> {
    let outline = &app.outline;
    if let Some((2, row)) = outline.selected() {
        let Backlink { path, offset, .. } = &outline.backlinks[row];
        return app.open_at_offset(&path.clone(), *offset);
    }
    let heading = outline.selected_heading().map(|heading| heading.range.start);
    let offset = heading.or_else(|| Some(outline.selected_link()?.range.start));
    let (Some(offset), Some(parsed), Some(document)) = (offset, &outline.parsed, app.document())
    else {
        return Ok(());
    };
    let drift = Splice::between(&parsed.file.text, document.text());
    app.open_at_offset(&parsed.file.path.clone(), shift(offset, drift.as_slice()))
}

pub fn draw(app: &mut App, canvas: &mut Canvas, area: Rect) {
    let is_focused = app.focus == Pane::Outline;
    let selected = app.outline.selected().filter(|_| is_focused);
    for (section, list) in app.outline.sections.iter_mut().enumerate() {
        list.set_plain(selected.is_none_or(|(selected, _)| selected != section));
    }
    let (app, mut rest) = (&*app, canvas.frame(area, SECTIONS[0].0, is_focused));
    let (outline, lengths) = (&app.outline, app.outline.lengths());
    if outline.parsed.is_none() {
        return;
    }
    for (section, height) in share(rest.height.saturating_sub(2), lengths).into_iter().enumerate() {
        let (title, nothing) = SECTIONS[section];
        if section > 0 && rest.height > 0 {
            canvas.divider(rest, title, is_focused);
            (rest.y, rest.height) = (rest.y + 1, rest.height - 1);
        }
        let part = Rect { height: height.min(rest.height), ..rest };
        (rest.y, rest.height) = (part.bottom(), rest.height - part.height);
        if lengths[section] == 0 {
            canvas.line(part, Span::styled(format!(" {nothing}"), canvas.scheme.muted));
        }
        outline.sections[section].draw(canvas, part, is_focused, |index| match section {
            0 => heading_row(app, index, part.width.into()).unwrap_or_default(),
            1 => link_row(app, &outline.links()[index]).into(),
            _ => outline.backlinks[index].row.clone(),
        });
    }
}

/// Gives each section a row in turn, until it has enough or the rows run out.
fn share(rows: u16, lengths: [usize; 3]) -> [u16; 3] {
    let (mut heights, wanted) = ([0; 3], lengths.map(|length| length.max(1) + 1));
    for _ in 0..rows {
        let needy = (0..3).filter(|&section| usize::from(heights[section]) < wanted[section]);
        heights[needy.min_by_key(|&section| heights[section]).unwrap_or(2)] += 1;
    }
    heights
}

fn heading_row(app: &App, index: usize, width: usize) -> Option<Row<'_>> {
    let (heading, scheme) = (app.outline.heading(index)?, &app.settings.scheme);
    let indent = "  ".repeat(usize::from(heading.level.saturating_sub(2)));
    let mut left = Line::from(vec![Span::raw("  "), indent.into(), Span::raw(&heading.text)]);
    if app.outline.followed[1] == Some(index) {
        left.spans[0] = Span::raw("▸ ");
        left = left.style(scheme.accent);
    }
    // The words come first; the anchor takes the room that is left.
    let anchor = Span::styled(format!("#{}", heading.id), scheme.muted);
    if left.width() + anchor.width() + 3 <= width && anchor.width() * 2 < width {
        return Some(Row::new(left, anchor));
    }
    if left.width() + 7 <= width {
        left.extend([Span::raw(" "), anchor]);
    }
    Some(left.into())
}

fn link_row<'a>(app: &'a App, link: &'a Link) -> Line<'a> {
    let (site, scheme, path) = (&app.model.site, &app.settings.scheme, &app.outline.linked.1);
    let faults = app.model.findings.of_file(path).iter().filter(|finding| {
        finding.range.start == link.range.start || finding.target.as_ref() == Some(&link.target)
    });
    let fault = faults.min_by_key(|finding| finding.severity);
    let mark = match (fault, site.resolve(Place { path, page: site.page_at(path) }, link).target) {
        (Some(fault), _) => severity_mark(fault.severity, scheme),
        (None, Target::External) => Span::styled("↗", scheme.muted),
        (None, Target::Unchecked | Target::Missing) => Span::styled("?", scheme.muted),
        (None, _) => Span::styled("✓", scheme.success),
    };
    let mut line = Line::from(vec![
        mark,
        Span::raw(" "),
        Span::raw(link.target.trim_start_matches("https://")),
    ]);
    let suggestion = fault.and_then(|fault| fault.suggestion.as_ref());
    line.extend(suggestion.map(|target| Span::styled(format!(" → {target}?"), scheme.muted)));
    line
}
