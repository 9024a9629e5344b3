//! The outline: the page's contents list, its links, and the links that lead to it.

mod backlinks;
mod draw;

use std::sync::Arc;

use ratatui::layout::Position;
use ratatui::layout::Rect;
use ratatui::text::Line;

use crate::markdown::{Heading, Link};
use crate::model::Document;
use crate::site::Site;
use crate::source::{Result, Splice};
use crate::tui::app::App;
use crate::tui::command::{Area, Command, Context};
use crate::tui::editor::shift;
use crate::tui::pane::{Click, Pane, PaneId, Selection};
use crate::tui::widgets::{Canvas, List, Row};

pub const AREAS: &[Area] = &[Area {
    title: "Outline",
    context: Context::OUTLINE,
    commands: &[
        Command::new("outline.open", "Go to the selected heading or link", open).hint("go there"),
        Command::new("outline.all-levels", "Show headings of every level, or only ##", |app| {
            let outline = app.panes.get_mut::<Outline>();
            outline.shows_all_levels = !outline.shows_all_levels;
            outline.parsed = None;
            Ok(())
        })
        .hint("all levels"),
    ],
}];

#[derive(Default)]
pub struct Outline {
    /// The selection, which runs through all three sections.
    list: List,
    /// Each section scrolls by itself.
    sections: [List; 3],
    /// The page as the site last parsed it.
    parsed: Option<Arc<Document>>,
    /// Indices of the headings that show.
    headings: Vec<usize>,
    shows_all_levels: bool,
    /// Whether each anchor has a row of its own, under its heading.
    is_stacked: bool,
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

impl Pane for Outline {
    fn new(_: &Arc<Site>) -> Self {
        Self::default()
    }

    fn title(_: &App, _: usize) -> Line<'static> {
        "Outline".into()
    }

    fn draw(app: &mut App, canvas: &mut Canvas, inner: Rect) {
        draw::draw(app, canvas, inner);
    }

    fn can_focus(app: &App) -> bool {
        app.document().is_some()
    }

    fn sync(app: &mut App) {
        follow(app);
    }

    fn click(app: &mut App, Click { at, .. }: Click) -> Result<()> {
        click(app, at)
    }

    fn scroll(app: &mut App, at: Position, rows: isize) {
        for list in &mut app.panes.get_mut::<Self>().sections {
            if list.contains(at) {
                list.scroll(rows);
            }
        }
    }

    fn list(&mut self) -> Option<&mut List> {
        Some(&mut self.list)
    }

    fn selection(&self) -> Option<Selection<'_>> {
        let heading = self.selected_heading().map(Selection::Heading);
        heading.or_else(|| self.selected_link().map(Selection::Link))
    }
}

impl Outline {
    /// The heading is that of the last snapshot; after [`App::current_site`] that is the buffer's
    /// text.
    fn selected_heading(&self) -> Option<&Heading> {
        self.heading(self.selected().filter(|(section, _)| *section == 0)?.1)
    }

    fn selected_link(&self) -> Option<&Link> {
        self.links().get(self.selected().filter(|(section, _)| *section == 1)?.1)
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

    fn rows_per_entry(&self, section: usize) -> usize {
        if section == 0 && self.is_stacked { 2 } else { 1 }
    }

    fn rows(&self) -> [usize; 3] {
        [0, 1, 2].map(|section| self.lengths()[section] * self.rows_per_entry(section))
    }

    /// Sizes the sections' lists, and if asked brings the selection into sight in them.
    fn arrange(&mut self, reveal: bool) {
        let rows = self.rows();
        for (list, rows) in self.sections.iter_mut().zip(rows) {
            list.set_length(rows);
        }
        if reveal && let Some((section, entry)) = self.selected() {
            let row = entry * self.rows_per_entry(section);
            self.sections[section].select(row);
        }
    }

    /// The section and the entry within it.
    fn selected(&self) -> Option<(usize, usize)> {
        let mut index = self.list.selected()?;
        for (section, length) in self.lengths().into_iter().enumerate() {
            if index < length {
                return Some((section, index));
            }
            index -= length;
        }
        None
    }
}

/// Takes the latest parse, and keeps the rows at the cursor in sight.
fn follow(app: &mut App) {
    let (path, cursor) =
        app.document().map(|it| (it.path().to_owned(), it.editor.cursor())).unwrap_or_default();
    let outline = app.panes.get_mut::<Outline>();
    let parsed = app.model.site.document_at(&path);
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
        (app.model.version(), path, passed.checked_sub(1).map(|index| all[index].id.clone()));
    if linked != outline.linked {
        app.panes.get_mut::<Outline>().backlinks = backlinks::rows(app, linked.2.as_deref());
        app.panes.get_mut::<Outline>().linked = linked;
    }
    let outline = app.panes.get_mut::<Outline>();
    outline.list.set_length(outline.lengths().iter().sum());
    outline.arrange(false);
    if app.layout.focus != PaneId::OUTLINE {
        outline.list.select(heading.unwrap_or(0));
    }
    let followed = [outline.list.selected(), heading, link];
    if std::mem::replace(&mut outline.followed, followed) != followed {
        outline.sections[1].select(link.unwrap_or(0));
        outline.arrange(true);
    }
}

fn click(app: &mut App, at: Position) -> Result<()> {
    let outline = app.panes.get_mut::<Outline>();
    for list in &mut outline.sections {
        list.set_plain(false);
    }
    let Some(section) = outline.sections.iter_mut().position(|list| list.click(at)) else {
        return Ok(());
    };
    let above: usize = outline.lengths()[..section].iter().sum();
    let row = outline.sections[section].selected().unwrap_or(0);
    outline.list.select(above + row / outline.rows_per_entry(section));
    open(app)
}

fn open(app: &mut App) -> Result<()> {
    let outline = app.panes.get::<Outline>();
    if let Some((2, row)) = outline.selected() {
        let Backlink { path, offset, .. } = &outline.backlinks[row];
        return app.open_at_offset(&path.clone(), *offset);
    }
    let heading = outline.selected_heading().map(|heading| heading.range.start);
    let offset = heading.or_else(|| Some(outline.selected_link()?.range.start));
    let Some(offset) = offset else { return Ok(()) };
    let Some(parsed) = &outline.parsed else { return Ok(()) };
    let Some(document) = app.document() else { return Ok(()) };
    let drift = Splice::between(&parsed.file.text, document.text());
    app.open_at_offset(&parsed.file.path.clone(), shift(offset, drift.as_slice()))
}
